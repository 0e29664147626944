//! The planes of a sparse graph, in time that does not depend on its diameter.
//!
//! Vertices of low degree are removed one by one, and their neighbours joined by shortcuts. Every
//! distance is then that of a path that goes up the order of removal and down again, so one pass
//! each way finds the distances from a whole block of sources, a byte for each.

use metricdim_hitting::{Meter, NONE, Result, Work};
use multiversion::multiversion;
use smallvec::SmallVec;

use super::{Block, SOURCES, Slab};
use crate::Graph;

/// The shortcuts that a removed vertex had: the other end, and the length.
type Arcs = SmallVec<[(u32, u8); 5]>;

/// One byte for each source.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Distances([u8; SOURCES]);

pub struct Elimination {
    removed: Vec<u32>,
    arcs: Vec<Arcs>,
}

impl Elimination {
    /// No distance may reach 255. `None` if shortcuts multiply until `most` work is not enough.
    pub fn new(graph: &Graph, most: Work, meter: &mut Meter) -> Result<Option<Self>> {
        let own = |v| graph.neighbours(v).iter().map(|&w| (w, 1)).collect();
        let mut arcs: Vec<Arcs> = graph.vertices().map(own).collect();
        let (mut left, mut removed): (Vec<u32>, _) = (graph.vertices().collect(), Vec::new());
        let mut place = vec![NONE; graph.order()];
        let (mut degree, end) = (2, meter.spent + most);
        while !left.is_empty() {
            let (before, mut work) = (left.len(), 0);
            left.retain(|&v| {
                let stays = arcs[v as usize].len() > degree || meter.spent + work as Work > end;
                if !stays {
                    work += remove(v, &mut arcs, &mut place);
                    removed.push(v);
                }
                stays
            });
            meter.spend(work + 2 * before)?;
            if meter.spent > end {
                return Ok(None);
            }
            degree += usize::from(8 * left.len() > 7 * before);
        }
        Ok(Some(Self { removed, arcs }))
    }

    /// For the block of sources from `first` on. Every distance must fit in `planes` bits.
    pub(super) fn slab(&self, first: usize, planes: usize, meter: &mut Meter) -> Result<Slab> {
        meter.spend(self.arcs.iter().map(|arcs| 30 + 12 * arcs.len()).sum())?;
        Ok(slab(self, first, planes))
    }
}

/// Joins the neighbours of `v` to each other instead of to it, and returns the work done.
fn remove(v: u32, arcs: &mut [Arcs], place: &mut [u32]) -> usize {
    let (own, mut work) = (std::mem::take(&mut arcs[v as usize]), 30);
    for &(a, to_a) in &own {
        let list = &mut arcs[a as usize];
        list.iter().zip(0..).for_each(|(&(w, _), i)| place[w as usize] = i);
        if let Some((last, _)) = list.last() {
            place[*last as usize] = place[v as usize];
        }
        list.swap_remove(place[v as usize] as usize);
        for &(b, to_b) in own.iter().filter(|&&(b, _)| b != a) {
            let length = to_a.saturating_add(to_b);
            // Places in other lists are left lying, and known by what is found there.
            match list.get_mut(place[b as usize] as usize) {
                Some((end, known)) if *end == b => *known = length.min(*known),
                _ => list.push((b, length)),
            }
        }
        work += 10 + list.len() + 2 * own.len();
    }
    arcs[v as usize] = own;
    work
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn slab(elimination: &Elimination, first: usize, planes: usize) -> Slab {
    let Elimination { removed, arcs } = elimination;
    let mut distances = vec![Distances([u8::MAX; SOURCES]); arcs.len()];
    let mut is_above_a_source = vec![false; arcs.len()];
    for (v, source) in (first..arcs.len()).zip(0..SOURCES) {
        // This is the byte whose bits `planes` moves to the source's own place.
        distances[v].0[source % 8 * (SOURCES / 8) + source / 8] = 0;
        is_above_a_source[v] = true;
    }
    for v in removed.iter().map(|&v| v as usize) {
        if is_above_a_source[v] {
            let own = distances[v];
            for &(above, length) in &arcs[v] {
                distances[above as usize].improve(&own, length);
                is_above_a_source[above as usize] = true;
            }
        }
    }
    for v in removed.iter().rev().map(|&v| v as usize) {
        let mut own = distances[v];
        for &(above, length) in &arcs[v] {
            own.improve(&distances[above as usize], length);
        }
        distances[v] = own;
    }
    let mut blocks = Vec::with_capacity(arcs.len() * planes + 8);
    for own in &distances {
        // Copying a fixed number is quicker.
        blocks.extend_from_slice(&own.planes());
        blocks.truncate(blocks.len() - 8 + planes);
    }
    Slab { planes, blocks }
}

impl Distances {
    #[inline(always)]
    fn improve(&mut self, other: &Self, length: u8) {
        for i in 0..SOURCES {
            self.0[i] = self.0[i].min(other.0[i].saturating_add(length));
        }
    }

    /// Exchanges bit `b` of each byte of block `j` with bit `j` of that byte of block `b`.
    #[inline(always)]
    fn planes(&self) -> [Block; 8] {
        let mut blocks = [Block::EMPTY; 8];
        for (i, &bytes) in self.0.as_chunks().0.iter().enumerate() {
            blocks[i / (SOURCES / 64)].0[i % (SOURCES / 64)] = u64::from_le_bytes(bytes);
        }
        exchange::<4>(&mut blocks);
        exchange::<2>(&mut blocks);
        exchange::<1>(&mut blocks);
        blocks
    }
}

#[inline(always)]
fn exchange<const GAP: usize>(blocks: &mut [Block; 8]) {
    let mask = u64::MAX / ((1 << GAP) + 1);
    for pair in 0..4 {
        let low = pair / GAP * 2 * GAP + pair % GAP;
        for i in 0..SOURCES / 64 {
            let differing = (blocks[low].0[i] >> GAP ^ blocks[low + GAP].0[i]) & mask;
            blocks[low].0[i] ^= differing << GAP;
            blocks[low + GAP].0[i] ^= differing;
        }
    }
}
