//! What row weights prove, in exact arithmetic.
//!
//! A solution collects each row's weight at least as often as the row needs, and each candidate
//! collects the weights of its rows. Call what a candidate costs beyond that its surplus. Then a
//! solution costs at least the weights needed plus the surpluses of its members. This holds for
//! any weights, so no rounding error in finding them can make it false.

use crate::cover::{Cost, Cover};

/// Costs are scaled so that the largest has this many bits, and rounded down.
const COST_BITS: u32 = 40;

pub struct Proof {
    /// Scaled: the weights needed, plus all negative surpluses.
    bound: i128,
    surpluses: Vec<i128>,
    /// The bits of the largest cost.
    bits: u32,
}

impl Proof {
    /// `weights` pairs rows with weights in the unit of the costs.
    pub fn new(cover: &Cover, weights: impl Iterator<Item = (u32, f64)>) -> Self {
        let bits = Cost::BITS - cover.costs.iter().max().unwrap_or(&0).leading_zeros();
        let mut proof = Self { bound: 0, surpluses: Vec::new(), bits };
        proof.surpluses = cover.costs.iter().map(|&cost| proof.scaled(cost)).collect();
        let scale = 2f64.powi(COST_BITS as i32 - bits as i32);
        for (r, weight) in weights.filter(|&(_, weight)| weight > 0.0) {
            let weight = i128::from(((weight * scale) as u64).min(1 << COST_BITS));
            proof.bound += weight * i128::from(cover.needs[r as usize]);
            cover.rows[r].iter().for_each(|&c| proof.surpluses[c as usize] -= weight);
        }
        proof.bound += proof.surpluses.iter().map(|&surplus| surplus.min(0)).sum::<i128>();
        proof
    }

    pub fn beats(&self, other: &Self) -> bool {
        self.bound > other.bound
    }

    pub fn lower(&self) -> Cost {
        self.unscaled(self.bound)
    }

    /// The candidates that every solution cheaper than `upper` holds, or lacks: to do otherwise
    /// would add the size of their surplus to the bound.
    pub fn fixed(&self, upper: Cost) -> impl Iterator<Item = (u32, bool)> {
        let decides = move |surplus: i128| self.unscaled(self.bound + surplus.abs()) >= upper;
        let surpluses = (0..).zip(self.surpluses.iter().copied());
        surpluses.filter(move |&(_, surplus)| decides(surplus)).map(|(c, surplus)| (c, surplus < 0))
    }

    fn scaled(&self, cost: Cost) -> i128 {
        match self.bits.checked_sub(COST_BITS) {
            Some(excess) => (cost >> excess) as i128,
            None => (cost << (COST_BITS - self.bits)) as i128,
        }
    }

    /// The least cost that is at least `scaled`.
    fn unscaled(&self, scaled: i128) -> Cost {
        let scaled = scaled.max(0) as Cost;
        match self.bits.checked_sub(COST_BITS) {
            Some(excess) => scaled << excess,
            None => scaled.div_ceil(1 << (COST_BITS - self.bits)),
        }
    }
}
