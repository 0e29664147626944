//! All hop distances of a graph of moderate size, one bit plane at a time.
//!
//! Bit `w` of plane `b` of vertex `v` is bit `b` of some code for the distance from `v` to `w`, so
//! a row is an OR of XORs.

mod elimination;
mod levels;

use std::hash::Hasher;

use multiversion::multiversion;

use super::classes::Classes;
use super::sieve::Sieve;
use crate::bits::{BitRows, Bits, ones, words_of};
use crate::control::{Meter, Result, Technique, Work, ensure_memory};
use crate::graph::{Graph, NONE};
use crate::lists::Lists;
use elimination::Elimination;
use levels::Levels;

const MOST_VERTICES: usize = 12_000;

/// No distance is more than twice the depth of a search.
const MOST_BYTE_DEPTH: usize = 127;

/// The sources that are searched from at once. A bit for each fills one vector register.
const SOURCES: usize = 256;
type Block = Bits<{ SOURCES / 64 }>;

/// How far a search from one vertex gets.
#[derive(Clone, Copy)]
pub struct Depth {
    hops: usize,
    reaches_all: bool,
}

impl Depth {
    pub const LEAST: Self = Self { hops: 1, reaches_all: true };

    pub fn of(graph: &Graph) -> Self {
        let distances = graph.distances(0);
        let reached = distances.iter().filter(|&&distance| distance != NONE);
        Self {
            hops: reached.max().map_or(0, |&hops| hops as usize),
            reaches_all: !distances.contains(&NONE),
        }
    }
}

pub struct Table {
    order: usize,
    width: usize,
    /// Each plane has `width` words per vertex.
    planes: Vec<Vec<u64>>,
}

impl Table {
    /// Roughly what [`Self::new`] costs.
    pub fn work(graph: &Graph, depth: Depth) -> Option<Work> {
        let by_levels = work_by_levels(graph, depth);
        let least = work_by_elimination(graph, depth).map_or(by_levels, |work| work.min(by_levels));
        (graph.order() <= MOST_VERTICES).then_some(least)
    }

    pub fn new(graph: &Graph, depth: Depth, meter: &mut Meter) -> Result<Self> {
        let (order, width) = (graph.order(), graph.order().div_ceil(64));
        ensure_memory(8 * 14 * order * width)?;
        let mut table = Self { order, width, planes: Vec::new() };
        let by_levels = work_by_levels(graph, depth);
        let wanted = work_by_elimination(graph, depth)
            .is_some_and(|work| work < by_levels || !meter.control.uses(Technique::Patience));
        let firsts = (0..order).step_by(SOURCES);
        if wanted
            && meter.control.uses(Technique::Elimination)
            && let Some(elimination) = Elimination::new(graph, 10_000 + by_levels / 3, meter)?
        {
            table.add_planes((2 * depth.hops).ilog2() as usize + 1);
            for first in firsts {
                elimination.block(first, |v, blocks| table.store(v, first, blocks), meter)?;
            }
        } else {
            let levels = Levels::new(graph);
            for first in firsts {
                let planes = levels.block(first, meter)?;
                table.add_planes(planes.len());
                for (plane, blocks) in table.planes.iter_mut().zip(planes) {
                    let places = plane.chunks_exact_mut(width);
                    places
                        .zip(blocks)
                        .for_each(|(words, block)| put(block, &mut words[first / 64..]));
                }
            }
        }
        table.planes.retain(|plane| plane.iter().any(|&word| word != 0));
        Ok(table)
    }

    fn add_planes(&mut self, count: usize) {
        let words = self.order * self.width;
        self.planes.resize_with(self.planes.len().max(count), || vec![0; words]);
    }

    #[inline(always)]
    fn store(&mut self, v: usize, first: usize, blocks: &[Block]) {
        for (plane, &block) in self.planes.iter_mut().zip(blocks) {
            put(block, &mut plane[v * self.width + first / 64..(v + 1) * self.width]);
        }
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

fn work_by_levels(graph: &Graph, depth: Depth) -> Work {
    let per_level = (graph.volume() + 2 * graph.order()) * graph.order().div_ceil(SOURCES);
    (per_level * (depth.hops + depth.hops / 3 + 1)) as Work
}

/// `None` if a distance may not fit in a byte, or if edges are so many that shortcuts will be too.
fn work_by_elimination(graph: &Graph, depth: Depth) -> Option<Work> {
    let work = graph.volume() * (40 + 20 * graph.order().div_ceil(SOURCES));
    let is_sparse = 5 * graph.volume() <= 19 * graph.order() + 200;
    (is_sparse && depth.reaches_all && depth.hops <= MOST_BYTE_DEPTH).then_some(work as Work)
}

/// Writes as much of `block` as `words` has room for.
#[inline(always)]
fn put(block: Block, words: &mut [u64]) {
    match words.first_chunk_mut() {
        Some(chunk) => *chunk = block.0,
        None => words.iter_mut().zip(block.0).for_each(|(to, from)| *to = from),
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
