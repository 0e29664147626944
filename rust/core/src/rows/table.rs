//! All hop distances of a graph of moderate size, one bit plane at a time.
//!
//! Bit `w` of plane `b` of vertex `v` is bit `b` of the Gray code of the distance from `v` to `w`, so a
//! row is an OR of XORs. Each breadth-first search runs from 256 sources at once.

use std::hash::Hasher;

use multiversion::multiversion;

use super::classes::Classes;
use super::sieve::Sieve;
use crate::bits::{BitRows, Bits, insert, ones, words_of};
use crate::control::{Meter, Result, Work, ensure_memory};
use crate::graph::Graph;
use crate::lists::Lists;

const MOST_VERTICES: usize = 12_000;

/// The sources of one search fill one vector register.
const BLOCK: usize = 4;
type Block = Bits<BLOCK>;

pub struct Table {
    order: usize,
    width: usize,
    /// Each plane has `width` words per vertex.
    planes: Vec<Vec<u64>>,
}

impl Table {
    /// Roughly what [`Self::new`] costs, given the depth of one search.
    pub fn work(graph: &Graph, depth: usize) -> Option<Work> {
        let n = graph.order();
        let per_level = (graph.volume() + 2 * n) * n.div_ceil(64 * BLOCK);
        (n <= MOST_VERTICES).then_some((per_level * (depth + depth / 3 + 1)) as Work)
    }

    pub fn new(graph: &Graph, meter: &mut Meter) -> Result<Self> {
        let (order, width) = (graph.order(), graph.order().div_ceil(64));
        ensure_memory(8 * 14 * order * width)?;
        // In order of degree, the length of each loop over neighbours can be predicted.
        let mut by_degree: Vec<u32> = graph.vertices().collect();
        by_degree.sort_by_key(|&v| graph.degree(v));
        let mut adjacency = Lists::with_capacity(order, graph.volume());
        by_degree.iter().for_each(|&v| adjacency.push(graph.neighbours(v).iter().copied()));
        let mut planes: Vec<Vec<u64>> = Vec::new();
        for word in (0..width).step_by(BLOCK) {
            let blocks = block_planes(graph, (&by_degree, &adjacency), 64 * word as u32, meter)?;
            planes.resize_with(planes.len().max(blocks.len()), || vec![0; order * width]);
            for (plane, blocks) in planes.iter_mut().zip(blocks) {
                for (words, block) in plane.chunks_exact_mut(width).zip(blocks) {
                    words[word..].iter_mut().zip(block.0).for_each(|(to, from)| *to = from);
                }
            }
        }
        planes.retain(|plane| plane.iter().any(|&word| word != 0));
        Ok(Self { order, width, planes })
    }

    /// The classes of vertices with one hash of their distances to `landmarks`.
    fn classes(&self, landmarks: &[u64], meter: &mut Meter) -> Result<Classes> {
        let mut hashes = vec![rustc_hash::FxHasher::default(); self.order];
        for (i, mask) in landmarks.iter().enumerate().filter(|(_, mask)| **mask != 0) {
            for plane in &self.planes {
                for (hash, words) in hashes.iter_mut().zip(plane.chunks_exact(self.width)) {
                    hash.write_u64((words[i] & mask) ^ (words[i] & mask) >> 32);
                }
            }
        }
        let (classes, work) =
            Classes::of_hashes(&hashes.iter().map(Hasher::finish).collect::<Vec<_>>());
        meter.spend(work + self.order * self.width * self.planes.len())?;
        Ok(classes)
    }

    /// Fills in the row of a pair, and says whether `landmarks` miss it.
    #[inline(always)]
    fn row(&self, (u, v): (u32, u32), landmarks: &[u64], row: &mut [u64]) -> bool {
        row.fill(0);
        for plane in &self.planes {
            let of = |v: u32| &plane[v as usize * self.width..][..self.width];
            row.iter_mut().zip(of(u).iter().zip(of(v))).for_each(|(row, (a, b))| *row |= a ^ b);
        }
        row.iter().zip(landmarks).fold(0, |hit, (row, landmarks)| hit | row & landmarks) == 0
    }

    /// The narrowest of the rows looked at.
    pub fn missed(&self, landmarks: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        let landmarks = words_of(self.order, landmarks.iter().copied());
        let classes = self.classes(&landmarks, meter)?;
        let mut row = vec![0; self.width];
        let mut missed = Vec::new();
        let mut look = |pair, missed: &mut Vec<_>| {
            if self.row(pair, &landmarks, &mut row) {
                missed.push((crate::bits::count(&row), pair));
            }
        };
        let mut pairs = classes.all_pairs();
        if classes.pairs() <= 8 * self.order {
            pairs.by_ref().for_each(|pair| look(pair, &mut missed));
        } else {
            classes.spread_pairs().for_each(|pair| look(pair, &mut missed));
        }
        // Equal hashes need not mean equal distances.
        while let Some(pair) = missed.is_empty().then(|| pairs.next()).flatten() {
            look(pair, &mut missed);
        }
        missed.sort_unstable();
        meter.spend(missed.len() * (40 + self.width * self.planes.len()))?;
        let mut rows = Lists::default();
        for (_, pair) in missed {
            self.row(pair, &landmarks, &mut row);
            rows.push(ones(&row));
            if rows.entries() >= entries {
                break;
            }
        }
        meter.spend(2 * rows.entries())?;
        Ok(rows)
    }

    pub fn all(
        &self,
        landmarks: &[u32],
        allowed: &[u64],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<BitRows>> {
        let landmarks = words_of(self.order, landmarks.iter().copied());
        let classes = self.classes(&landmarks, meter)?;
        let per_pair = 20 + self.width * (2 + self.planes.len()) / 3;
        if (classes.pairs() * per_pair) as Work > effort {
            return Ok(None);
        }
        sift(self, &classes, (&landmarks, allowed), (per_pair, effort), meter)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn sift(
    table: &Table,
    classes: &Classes,
    masks: (&[u64], &[u64]),
    work: (usize, Work),
    meter: &mut Meter,
) -> Result<Option<BitRows>> {
    let ((landmarks, allowed), (per_pair, effort)) = (masks, work);
    let mut sieve = Sieve::new(table.width, meter.control);
    let mut row = vec![0; table.width];
    for members in classes.iter() {
        for (i, &u) in members.iter().enumerate() {
            for &v in &members[..i] {
                if table.row((u, v), landmarks, &mut row) {
                    row.iter_mut().zip(allowed).for_each(|(row, allowed)| *row &= allowed);
                    sieve.offer(&row);
                }
            }
            meter.spend(i * per_pair)?;
            if sieve.is_full() || sieve.work() as Work > effort {
                return Ok(None);
            }
        }
    }
    Ok(Some(sieve.finish()))
}

/// The planes for the sources from `first` on, as many as one block holds. `sorted` has the
/// vertices in any order, and their neighbours.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn block_planes(
    graph: &Graph,
    sorted: (&[u32], &Lists),
    first: u32,
    meter: &mut Meter,
) -> Result<Vec<Vec<Block>>> {
    let n = graph.order();
    let (mut seen, mut sources) = (vec![Block::EMPTY; n], Block::EMPTY);
    for (v, bit) in (first as usize..n).zip(0..64 * BLOCK as u32) {
        insert(&mut seen[v].0, bit);
        insert(&mut sources.0, bit);
    }
    let mut next = seen.clone();
    let mut planes = Vec::new();
    // In a Gray code each step flips one bit, so each level touches one plane: that of all the
    // sources not reached before it. Those never reached end up one level past the last.
    for distance in 1usize.. {
        let bit = distance.trailing_zeros() as usize;
        if bit == planes.len() {
            planes.push(vec![Block::EMPTY; n]);
        }
        let (mut grown, plane) = (Block::EMPTY, &mut planes[bit][..]);
        for (neighbours, &v) in sorted.1.iter().zip(sorted.0) {
            let before = seen[v as usize];
            let mut reached = before;
            for &w in neighbours {
                reached = reached | seen[w as usize];
            }
            next[v as usize] = reached;
            plane[v as usize] = plane[v as usize] ^ (sources - before);
            grown = grown | (reached - before);
        }
        meter.spend(graph.volume() + 2 * n)?;
        if grown.is_empty() {
            break;
        }
        std::mem::swap(&mut seen, &mut next);
    }
    Ok(planes)
}
