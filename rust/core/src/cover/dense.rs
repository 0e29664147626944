//! Subsumption and dominance on rows that are still bitsets, and that need one candidate each.
//!
//! A few hundred wide rows shrink to a fraction of their entries this way, in less time than it
//! takes to write them out as lists.

use multiversion::multiversion;

use super::{Cost, Replacement};
use crate::bits::{BitRows, count, ones};
use crate::control::{Meter, Result, Technique};

/// Every row is compared with every other.
pub const MOST_ROWS: usize = 2000;

/// Rows over fewer candidates, whose solutions are solutions of those given and include an optimum.
pub struct Shrunk {
    pub rows: BitRows,
    /// The vertex of each candidate.
    pub vertices: Vec<u32>,
    pub replaced: Vec<Replacement>,
}

/// Reduces rows of usable vertices, for as long as that removes a good share.
pub fn shrink(mut rows: BitRows, costs: &[Cost], meter: &mut Meter) -> Result<Shrunk> {
    let control = meter.control;
    let mut replaced = Vec::new();
    let mut vertices: Vec<u32> = (0..costs.len() as u32).collect();
    loop {
        let before = rows.entries;
        if control.uses(Technique::Subsumption) {
            rows = minimal(&rows);
        }
        if control.uses(Technique::Dominance) {
            let columns = rows.transposed(vertices.len());
            let kept = undominated((&rows, &columns), &vertices, costs, &mut replaced);
            rows = columns.select(&kept).transposed(rows.len());
            vertices = kept.iter().map(|&c| vertices[c as usize]).collect();
        }
        meter.spend(2 * before + rows.len() * rows.len())?;
        if 8 * rows.entries >= 7 * before {
            return Ok(Shrunk { rows, vertices, replaced });
        }
    }
}

/// The rows that contain no other, narrowest first.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn minimal(rows: &BitRows) -> BitRows {
    let mut order = Vec::with_capacity(rows.len());
    for (row, r) in rows.iter().zip(0u32..) {
        order.push(u64::from(count(row)) << 32 | u64::from(r));
    }
    order.sort_unstable();
    let sampler = Sampler::new(rows.width);
    let (mut kept, mut samples) = (Vec::new(), Vec::<u64>::new());
    for r in order.into_iter().map(|key| key as u32) {
        let sample = sampler.of(&rows[r]);
        let mut others = samples.iter().zip(&kept);
        if !others.any(|(other, &o)| other & !sample == 0 && is_subset(&rows[o], &rows[r])) {
            kept.push(r);
            samples.push(sample);
        }
    }
    rows.select(&kept)
}

/// The candidates that are in some row, and that no other can replace: see `Rules::dominated`.
fn undominated(
    (rows, columns): (&BitRows, &BitRows),
    vertices: &[u32],
    costs: &[Cost],
    replaced: &mut Vec<Replacement>,
) -> Vec<u32> {
    let cost = |c: u32| costs[vertices[c as usize] as usize];
    let sampler = Sampler::new(columns.width);
    // A candidate that is gone gets an empty sample, which spares most tests of `gone`.
    let mut samples: Vec<u64> = columns.iter().map(|column| sampler.of(column)).collect();
    let (mut gone, mut kept) = (vec![false; vertices.len()], Vec::new());
    for (column, a) in columns.iter().zip(0..) {
        let Some(narrowest) = ones(column).next() else { continue };
        let sample = samples[a as usize];
        let replaces = |&b: &u32| {
            sample & !samples[b as usize] == 0
                && b != a
                && !gone[b as usize]
                && cost(b) <= cost(a)
                && is_subset(column, &columns[b])
        };
        // Vertices with close numbers tend to be close in the graph, and so alike.
        let (row, word) = (&rows[narrowest], a as usize / 64);
        let later = ones(&row[word..]).map(|b| b + 64 * word as u32).find(replaces);
        match later.or_else(|| ones(&row[..word]).find(replaces)) {
            Some(b) => {
                (gone[a as usize], samples[a as usize]) = (true, 0);
                replaced.push(Replacement {
                    vertex: vertices[a as usize],
                    by: vertices[b as usize],
                    alike: cost(a) == cost(b) && *column == columns[b],
                });
            }
            None => kept.push(a),
        }
    }
    kept
}

/// Picks 64 bits, spread over a bitset. A subset's sample is a subset of its superset's.
struct Sampler(Vec<u64>);

impl Sampler {
    fn new(width: usize) -> Self {
        let comb = (0..64).step_by(width).fold(0u64, |comb, bit| comb | 1 << bit);
        Self((0..width as u32).map(|i| comb.unbounded_shl(i)).collect())
    }

    #[inline(always)]
    fn of(&self, words: &[u64]) -> u64 {
        words.iter().zip(&self.0).fold(0, |sample, (word, mask)| sample | word & mask)
    }
}

#[inline(always)]
fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(small, large)| small & !large == 0)
}
