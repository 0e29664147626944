//! The order of the candidates, which decides what cliques the search finds.

use std::cmp::Reverse;

use fastrand::Rng;

use crate::bits::{BitRows, count, has, ones};
use crate::{Cost, Meter, Result};

/// Regrouping ends after a round without gain for every so many candidates, or after this work.
const CANDIDATES_PER_FUTILE_ROUND: usize = 16;
const MOST_WORK: u64 = 300_000_000;

/// Where less than one pair in so many is a row, cliques are too small for the order to matter.
const SPARSE: usize = 32;

/// An order in which greedy finds few cliques.
///
/// Greedy never needs more cliques for an order that keeps those it has found together. So they
/// are rearranged and found anew, for as long as that helps (Culberson's iterated greedy).
pub fn by_cliques(partners: &BitRows, costs: &[Cost], meter: &mut Meter) -> Result<Vec<u32>> {
    let mut best = fewest_partners_first(partners, costs, meter)?;
    if SPARSE * partners.entries < costs.len().pow(2) {
        return Ok(best);
    }
    let mut cliques = greedy_cliques(partners, &best, meter)?;
    let (mut rng, mut futile, end) = (Rng::with_seed(0), 0, meter.spent + MOST_WORK);
    while futile < costs.len() / CANDIDATES_PER_FUTILE_ROUND && meter.spent < end {
        match rng.u8(..3) {
            0 => cliques.sort_by_key(|clique| Reverse(clique.len())),
            1 => cliques.reverse(),
            _ => rng.shuffle(&mut cliques),
        }
        let before = cliques.len();
        cliques = greedy_cliques(partners, &cliques.concat(), meter)?;
        futile += 1;
        if cliques.len() < before {
            let mut sorted = cliques.clone();
            sorted.sort_by_key(|clique| Reverse(clique.len()));
            (best, futile) = (sorted.concat(), 0);
        }
    }
    Ok(best)
}

/// Puts each candidate in turn into the first clique that it fits.
fn greedy_cliques(partners: &BitRows, order: &[u32], meter: &mut Meter) -> Result<Vec<Vec<u32>>> {
    let (mut cliques, mut common) = (Vec::<Vec<u32>>::new(), Vec::<Vec<u64>>::new());
    for &c in order {
        let place = common.iter().position(|common| has(common, c)).unwrap_or(cliques.len());
        if place == cliques.len() {
            cliques.push(Vec::new());
            common.push(partners[c].to_vec());
        }
        cliques[place].push(c);
        common[place].iter_mut().zip(&partners[c]).for_each(|(word, own)| *word &= own);
        meter.spend(20 + place + partners.width)?;
    }
    Ok(cliques)
}

/// From the back, each candidate has the most partners among those before it. The search branches
/// on the last first, where it leaves little to choose from.
fn fewest_partners_first(
    partners: &BitRows,
    costs: &[Cost],
    meter: &mut Meter,
) -> Result<Vec<u32>> {
    let mut degrees: Vec<u32> = partners.iter().map(count).collect();
    let mut order: Vec<u32> = (0..costs.len() as u32).collect();
    for last in (0..order.len()).rev() {
        let rank = |c: u32| (degrees[c as usize], Reverse(costs[c as usize]));
        let busiest = (0..=last).max_by_key(|&i| rank(order[i])).unwrap_or(last);
        order.swap(busiest, last);
        ones(&partners[order[last]]).for_each(|other| degrees[other as usize] -= 1);
        meter.spend(2 * order.len())?;
    }
    Ok(order)
}
