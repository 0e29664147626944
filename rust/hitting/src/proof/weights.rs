//! A lower bound from row weights, in a form that one `pol` step can state.
//!
//! Add up multiples of the rows and of the budget. Each candidate is left with its cost less the
//! weights of its rows, and if even the best choice falls short, no set is within the budget. The
//! weights are found by subgradient steps in floating point, and then rounded and tried exactly.

use super::log::Id;
use super::rest::Rest;
use crate::cover::{Cost, Cover};
use crate::{Meter, Result};

const FIRST_STEPS: usize = 1500;
const ESTIMATE_STEPS: usize = 200;
const LATER_STEPS: usize = 40;

/// The later steps end early where the bound falls short by this many mean costs.
const HOPELESS: f32 = 0.7;

/// The narrowest rows get a weight, until they have this many entries for each candidate.
const ENTRIES_PER_CANDIDATE: usize = 40;

/// The bits that the largest cost is given. Fewer make a shorter proof, where they are enough.
const PRECISIONS: [u32; 3] = [4, 9, 20];

/// Rounded weights.
pub struct Dual {
    /// Multiples of rows.
    pub summands: Vec<(Id, Cost)>,
    /// The multiple of the budget that goes with them.
    pub scale: Cost,
    /// The rest counts this many units, each `1 / scale` of a cost of 1.
    unit: Cost,
    bound: i128,
    /// What each candidate costs beyond the weights of its rows.
    surplus: Vec<i128>,
}

impl Dual {
    fn new(rest: &Rest, bits: u32) -> Self {
        let Cover { rows, needs, costs, .. } = &rest.cover;
        let used = Cost::BITS - costs.iter().max().unwrap_or(&0).leading_zeros();
        let (scale, unit): (Cost, Cost) =
            (1 << bits.saturating_sub(used), 1 << used.saturating_sub(bits));
        let mut surplus: Vec<i128> = costs.iter().map(|&c| (c * scale / unit) as i128).collect();
        let (mut summands, mut bound) = (Vec::new(), 0);
        for (r, &weight) in rest.weights.iter().enumerate().filter(|&(_, &weight)| weight > 0.0) {
            let weight = (f64::from(weight) * scale as f64 / unit as f64).round() as i128;
            let weight = weight.min(1 << bits);
            if weight > 0 {
                rows[r as u32].iter().for_each(|&c| surplus[c as usize] -= weight);
                bound += weight * i128::from(needs[r]);
                summands.push((rest.ids[r], weight as Cost * unit));
            }
        }
        bound += surplus.iter().map(|&surplus| surplus.min(0)).sum::<i128>();
        Self { summands, scale, unit, bound, surplus }
    }

    /// What the budget leaves beyond the bound.
    fn room(&self, budget: Cost) -> i128 {
        (budget.saturating_mul(self.scale) / self.unit).min(1 << 100) as i128 - self.bound
    }

    pub fn refutes(&self, budget: Cost) -> bool {
        self.room(budget) < 0
    }

    /// The candidates whose surplus alone would break the budget.
    pub fn too_dear(&self, budget: Cost) -> Vec<u32> {
        let room = self.room(budget);
        (0..).zip(&self.surplus).filter(|&(_, &surplus)| surplus > room).map(|(c, _)| c).collect()
    }
}

/// A bound that takes no branching, given that some set costs `upper`.
pub fn bound(rest: &mut Rest, upper: Cost, meter: &mut Meter) -> Result<Cost> {
    improve(rest, upper.saturating_sub(1), FIRST_STEPS, meter)?;
    let Dual { bound, unit, scale, .. } = Dual::new(rest, PRECISIONS[2]);
    Ok((bound.max(0) as Cost * unit).div_ceil(scale))
}

/// Roughly the best bound that weights can give, if some set costs `upper`.
pub fn estimate(rest: &mut Rest, upper: Cost, meter: &mut Meter) -> Result<f64> {
    improve(rest, upper, ESTIMATE_STEPS, meter)?;
    let Dual { bound, unit, scale, .. } = Dual::new(rest, PRECISIONS[2]);
    Ok(bound as f64 * unit as f64 / scale as f64)
}

/// Weights for this budget, unless they stand no chance of ruling anything out.
pub fn dual(rest: &mut Rest, budget: Cost, meter: &mut Meter) -> Result<Option<Dual>> {
    let Cover { rows, needs, costs, .. } = &rest.cover;
    // Taking this share of every candidate meets all rows, so no bound exceeds its cost.
    let shares = rows.iter().zip(needs).map(|(row, &need)| f64::from(need) / row.len() as f64);
    let ceiling = shares.fold(0.0, f64::max) * costs.iter().sum::<Cost>() as f64;
    if ceiling <= budget as f64 {
        return Ok(None);
    }
    let is_enough = improve(rest, budget, LATER_STEPS, meter)?;
    let coarse = PRECISIONS.iter().filter(|_| is_enough).map(|&bits| Dual::new(rest, bits));
    let found = coarse.into_iter().find(|dual| dual.refutes(budget));
    Ok(Some(found.unwrap_or_else(|| Dual::new(rest, PRECISIONS[2]))))
}

/// Improves the weights, and says whether their bound came to exceed the budget.
fn improve(rest: &mut Rest, budget: Cost, steps: usize, meter: &mut Meter) -> Result<bool> {
    const MOMENTUM: f32 = 0.7;
    let Rest { cover: Cover { rows, needs, costs, .. }, weights, .. } = rest;
    let mut spare = ENTRIES_PER_CANDIDATE * costs.len();
    let mut active = rows.by_length();
    if needs.iter().any(|&need| need > 1) {
        active.sort_by_key(|&r| rows[r].len() / needs[r as usize] as usize);
    }
    active.retain(|&r| {
        spare = spare.saturating_sub(rows[r].len());
        spare > 0 || weights[r as usize] > 0.0
    });
    let entries: usize = active.iter().map(|&r| rows[r].len()).sum();

    // Costs are taken as shares of their mean, so that squares stay within range.
    let mean = costs.iter().sum::<Cost>() as f32 / costs.len() as f32;
    let costs: Vec<f32> = costs.iter().map(|&cost| cost as f32 / mean).collect();
    let limit = budget as f32 / mean + 0.002;
    let mut trial: Vec<f32> = active.iter().map(|&r| weights[r as usize] / mean).collect();
    let (mut direction, mut surplus) = (vec![0.0f32; active.len()], costs.clone());
    let (mut best, mut pace, mut stalled) = (f32::MIN, 1.0, 0);
    for step in 0..steps {
        meter.spend(2 * entries + 10 * active.len() + costs.len())?;
        surplus.copy_from_slice(&costs);
        let mut bound = 0.0;
        for (&r, &weight) in active.iter().zip(&trial).filter(|&(_, &weight)| weight > 0.0) {
            rows[r].iter().for_each(|&c| surplus[c as usize] -= weight);
            bound += weight * needs[r as usize] as f32;
        }
        bound += surplus.iter().map(|surplus| surplus.min(0.0)).sum::<f32>();
        stalled += 1;
        if bound > best {
            (best, stalled) = (bound, 0);
            active.iter().zip(&trial).for_each(|(&r, weight)| weights[r as usize] = weight * mean);
        } else if stalled > 3 + steps / 48 {
            (pace, stalled) = (pace * 0.6, 0);
        }
        let is_hopeless = step >= steps / 8 && limit - best > HOPELESS.max(limit / 8.0);
        if best > limit || pace < 1e-3 || is_hopeless && steps == LATER_STEPS {
            break;
        }
        // Rows that the bargains leave short get heavier, and those hit too often lighter.
        for ((&r, direction), &weight) in active.iter().zip(&mut direction).zip(&trial) {
            let hits = rows[r].iter().filter(|&&c| surplus[c as usize] < 0.0).count();
            let lack = needs[r as usize] as f32 - hits as f32;
            let next = MOMENTUM * *direction + (1.0 - MOMENTUM) * lack;
            *direction = if weight == 0.0 { next.max(0.0) } else { next };
        }
        let norm: f32 = direction.iter().map(|direction| direction * direction).sum();
        let length = pace * (1.0 - MOMENTUM) * (limit - bound + 0.1) / (norm + 1e-3);
        for (weight, direction) in trial.iter_mut().zip(&direction) {
            *weight = (*weight + length * direction).max(0.0);
        }
    }
    Ok(best > limit)
}
