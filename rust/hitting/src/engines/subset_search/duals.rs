//! A lower bound from row weights: the Lagrangian relaxation of the cover.
//!
//! Give each row a weight. Every solution collects each row's weight as often as the row needs, and
//! a candidate collects the weights of its rows. So a solution costs at least the total weight,
//! less what candidates collect beyond their own cost. That holds for any weights, which are
//! improved by subgradient steps and handed down the search. The bound itself is exact in integers.

use crate::bits::{insert, ones};
use crate::cover::Cost;
use crate::lists::Lists;

/// Only so many of the narrowest rows get a weight. With costs below 2^20, sums then fit 31 bits.
pub const MOST_ROWS: usize = 1024;
const COST_BITS: u32 = 20;

/// Costs in fixed point, rounded down.
pub struct Prices {
    scaled: Vec<i32>,
    /// The bits of the largest cost.
    bits: u32,
}

impl Prices {
    pub fn new(costs: &[Cost]) -> Self {
        let bits = Cost::BITS - costs.iter().max().unwrap_or(&0).leading_zeros();
        let mut prices = Self { scaled: Vec::new(), bits };
        prices.scaled = costs.iter().map(|&cost| prices.scale(cost) as i32).collect();
        prices
    }

    pub fn scale(&self, cost: Cost) -> i64 {
        let scaled = match self.bits.checked_sub(COST_BITS) {
            Some(excess) => cost >> excess,
            None => cost << (COST_BITS - self.bits),
        };
        scaled as i64
    }
}

/// The rows being weighed, and buffers.
#[derive(Default)]
pub struct Duals {
    /// The allowed candidates of each row, as a list and as words.
    rows: Lists,
    words: Vec<u64>,
    needs: Vec<u32>,
    allowed: Vec<u64>,
    /// What each candidate costs beyond what it collects.
    surplus: Vec<i32>,
    /// The candidates with a negative surplus.
    bargains: Vec<u64>,
    pub work: usize,
}

impl Duals {
    pub fn load<'a>(&mut self, rows: impl Iterator<Item = (&'a [u64], u32)>, allowed: &[u64]) {
        self.rows.truncate(0);
        self.words.clear();
        self.needs.clear();
        allowed.clone_into(&mut self.allowed);
        rows.take(MOST_ROWS).for_each(|(words, need)| self.push(words, need));
        self.work += self.rows.entries() + self.words.len();
    }

    #[inline(never)]
    fn push(&mut self, words: &[u64], need: u32) {
        let start = self.words.len();
        self.words.extend(words.iter().zip(&self.allowed).map(|(word, allowed)| word & allowed));
        self.rows.push(ones(&self.words[start..]));
        self.needs.push(need);
    }

    /// Improves `weights` for up to `steps`, or until the bound exceeds `limit`. Returns the bound.
    pub fn improve(
        &mut self,
        prices: &Prices,
        weights: &mut [i32],
        limit: i64,
        steps: usize,
    ) -> i64 {
        const MOMENTUM: f32 = 0.7;
        let mut trial = weights.to_vec();
        let mut direction = vec![0.0; weights.len()];
        let (mut best, mut pace, mut stalled) = (i64::MIN, 1.0, 0);
        for _ in 0..steps {
            let bound = self.evaluate(prices, &trial);
            stalled += 1;
            if bound > best {
                (best, stalled) = (bound, 0);
                weights.copy_from_slice(&trial);
            } else if stalled > 3 + steps / 32 {
                (pace, stalled) = (pace * 0.6, 0);
            }
            if best > limit {
                return best;
            }
            // Rows that the bargains leave short get heavier, and those hit too often lighter.
            let rows = self.words.chunks_exact(self.allowed.len()).zip(&self.needs);
            for (((row, &need), direction), &weight) in rows.zip(&mut direction).zip(&trial) {
                let hits: u32 =
                    row.iter().zip(&self.bargains).map(|(a, b)| (a & b).count_ones()).sum();
                let next = MOMENTUM * *direction + (1.0 - MOMENTUM) * (need as f32 - hits as f32);
                *direction = if weight == 0 { next.max(0.0) } else { next };
            }
            let norm: f32 = direction.iter().map(|d| d * d).sum();
            let aim = (limit - bound + (1 << COST_BITS) / 20) as f32;
            let length = pace * (1.0 - MOMENTUM) * aim / (norm + 1e-3);
            for (weight, direction) in trial.iter_mut().zip(&direction) {
                *weight = (*weight as f32 + length * direction).clamp(0.0, (1 << COST_BITS) as f32)
                    as i32;
            }
            self.work += 6 * trial.len() + 2 * self.words.len();
        }
        self.evaluate(prices, weights)
    }

    /// The candidates whose surplus exceeds `room`, under the weights last improved.
    pub fn dearer_than(&self, room: i64) -> impl Iterator<Item = u32> {
        ones(&self.allowed).filter(move |&c| i64::from(self.surplus[c as usize]) > room)
    }

    fn evaluate(&mut self, prices: &Prices, weights: &[i32]) -> i64 {
        self.surplus.clone_from(&prices.scaled);
        let mut bound = 0;
        for ((row, &need), &weight) in self.rows.iter().zip(&self.needs).zip(weights) {
            if weight > 0 {
                bound += i64::from(weight) * i64::from(need);
                row.iter().for_each(|&c| self.surplus[c as usize] -= weight);
                self.work += row.len();
            }
        }
        self.bargains.clear();
        self.bargains.resize(self.allowed.len(), 0);
        for (&surplus, c) in self.surplus.iter().zip(0..).filter(|(surplus, _)| **surplus < 0) {
            bound += i64::from(surplus);
            insert(&mut self.bargains, c);
        }
        self.work += weights.len() + self.surplus.len();
        bound
    }
}
