//! Drops rows that the bound does not need, where that may let a sparse part fall apart.
//!
//! A few wide rows can tie many small clusters together and block their reductions, while adding
//! nothing to the optimum. The engines find that out far sooner than a proof could get round it.

use super::rest::Rest;
use super::weights;
use crate::cover::{Cost, Cover, Keep, reduce};
use crate::engines::Part;
use crate::{Meter, Result, Work};

/// The work for trying one row, and for all of a part.
const PER_ROW: Work = 20_000_000;
const PER_PART: Work = 1_000_000_000;

/// A part is sparse if a row holds no more than one candidate in so many, on average. In a dense
/// one the search is shallow, and every row helps to prune it.
const SPARSE: usize = 6;

/// The positions of rows without which the parts still cost as much as `best` does in them.
pub fn needless(rest: &Rest, best: &[bool], meter: &mut Meter) -> Result<Vec<u32>> {
    let mut needless = Vec::new();
    let numbered = Rest { ids: (0..rest.ids.len() as u64).collect(), ..rest.clone() };
    for mut part in numbered.split() {
        let (Cover { rows, costs, .. }, upper) = (&part.cover, part.cost_of_marked(best));
        if SPARSE * rows.entries() > rows.len() * costs.len()
            || weights::bound(&mut part, upper, meter)? >= upper
        {
            continue;
        }
        let (mut dropped, end) = (Vec::new(), meter.spent + PER_PART);
        let holds_without = |dropped: &[u32], meter: &mut Meter| {
            costs_at_least(part.cover.restricted(&[], &[], dropped), upper, best, meter)
        };
        if !holds_without(&[], meter)? {
            continue;
        }
        for r in part.cover.rows.by_length().into_iter().rev() {
            if meter.spent > end {
                break;
            }
            dropped.push(r);
            if !holds_without(&dropped, meter)? {
                dropped.pop();
            }
        }
        needless.extend(dropped.iter().map(|&r| part.ids[r as usize] as u32));
    }
    Ok(needless)
}

/// Whether that is soon seen.
fn costs_at_least(cover: Cover, goal: Cost, best: &[bool], meter: &mut Meter) -> Result<bool> {
    let reduced = reduce(&cover, Keep::One, meter)?;
    let price = |v| cover.costs[cover.elements.partition_point(|other| other < v)];
    let mut lower: Cost = reduced.taken.iter().map(price).sum();
    for cover in reduced.parts {
        let mut part = Part::new(cover, best, meter)?;
        part.advance(PER_ROW, None, meter.control)?;
        meter.spend(part.spent as usize)?;
        lower += part.lower;
    }
    Ok(lower >= goal)
}
