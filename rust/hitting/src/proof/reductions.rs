//! The reductions, with the reason for each, and the rows that those reasons use.
//!
//! They are written down only once it is known which rows the formula keeps. A row that is dropped
//! because another implies it is never kept, and so takes no step.

use super::log::{Id, Log, X};
use super::rest::Rest;
use crate::cover::rules::{self, Rules};
use crate::cover::{Cover, Replacement};
use crate::lists::{flagged, flags};
use crate::{Lists, Meter, NONE, Result, Technique};

enum Step {
    /// A row needs all that it has.
    Forced(u32),
    Free(u32),
    Dominated(Replacement),
    Exchanged {
        element: u32,
        instead_of: u32,
    },
}

pub struct Reductions {
    steps: Vec<Step>,
    /// The rows that the steps rely on.
    reasons: Vec<Id>,
    /// A solution, changed as the steps say, so that it stays one and costs no more.
    pub best: Vec<bool>,
}

impl Reductions {
    pub fn new(best: Vec<bool>) -> Self {
        Self { steps: Vec::new(), reasons: Vec::new(), best }
    }

    /// Applies the rules until none fires. If it is stopped, those so far hold.
    pub fn shrink(&mut self, rest: &mut Rest, meter: &mut Meter) -> Result<()> {
        let control = meter.control;
        let free = rules::free_of_charge(&rest.cover);
        self.steps.extend(rest.cover.elements_of(&free).map(Step::Free));
        *rest = rest.restricted(&free, &[], &[]);
        loop {
            let before = self.steps.len();
            self.force(rest);
            *rest = rest.restricted(&[], &[], &implied(&rest.cover, meter)?);
            rest.cover = rest.cover.compacted();
            if control.uses(Technique::Dominance) {
                self.dominate(rest, meter)?;
            }
            if control.uses(Technique::Exchange) && self.steps.len() == before {
                self.exchange(rest, meter)?;
            }
            if self.steps.len() == before {
                return Ok(());
            }
        }
    }

    fn force(&mut self, rest: &mut Rest) {
        let Rest { cover, ids, .. } = &*rest;
        let mut is_taken = vec![false; cover.candidates()];
        for ((row, &need), &id) in cover.rows.iter().zip(&cover.needs).zip(ids) {
            if row.len() == need as usize && row.iter().any(|&c| !is_taken[c as usize]) {
                row.iter().for_each(|&c| is_taken[c as usize] = true);
                self.reasons.push(id);
            }
        }
        let taken = flagged(&is_taken);
        self.steps.extend(cover.elements_of(&taken).map(Step::Forced));
        *rest = rest.restricted(&taken, &[], &[]);
    }

    fn dominate(&mut self, rest: &mut Rest, meter: &mut Meter) -> Result<()> {
        let rules = Rules::new(&rest.cover, meter)?;
        let pairs = rules.dominated(|_| true, meter)?;
        for &(a, b) in &pairs {
            let [element, by] = [a, b].map(|c| rest.cover.elements[c as usize]);
            self.best[by as usize] |= std::mem::take(&mut self.best[element as usize]);
            self.steps.push(Step::Dominated(Replacement { element, by, alike: rules.alike(a, b) }));
        }
        *rest = rest.restricted(&[], &pairs.iter().map(|&(a, _)| a).collect::<Vec<_>>(), &[]);
        Ok(())
    }

    /// The rule of [`Rules::exchangeable`]. A solution without `b` has all that share a row of two
    /// with it. If each row of one such `a` holds `b` or another of them, `b` can replace `a`.
    fn exchange(&mut self, rest: &mut Rest, meter: &mut Meter) -> Result<()> {
        let (Cover { rows, needs, costs, elements }, ids) = (&rest.cover, &rest.ids);
        let columns = rest.cover.columns(meter)?;
        meter.spend(10 * rows.entries())?;
        let mut is_taken = vec![false; costs.len()];
        // The `b` that each was last seen to be paired with, and in which row.
        let mut paired = vec![(NONE, 0); costs.len()];
        for (column, b) in columns.iter().zip(0..) {
            let partners = column.iter().filter_map(|&r| match rows[r] {
                [x, y] if !is_taken[(x ^ y ^ b) as usize] => Some((x ^ y ^ b, r)),
                _ => None,
            });
            partners.clone().for_each(|(a, r)| paired[a as usize] = (b, r));
            let can_go = |&(a, _): &(u32, u32)| {
                let settles = |&c: &u32| {
                    c == b || is_taken[c as usize] || c != a && paired[c as usize].0 == b
                };
                let survives = |&r: &u32| needs[r as usize] == 1 && rows[r].iter().any(settles);
                costs[b as usize] <= costs[a as usize] && columns[a].iter().all(survives)
            };
            if let Some((a, _)) = partners.clone().find(can_go) {
                self.reasons.extend(partners.map(|(_, r)| ids[r as usize]));
                let [element, instead_of] = [b, a].map(|c| elements[c as usize]);
                self.best[instead_of as usize] &= self.best[element as usize];
                self.steps.push(Step::Exchanged { element, instead_of });
                is_taken[b as usize] = true;
            }
        }
        *rest = rest.restricted(&flagged(&is_taken), &[], &[]);
        Ok(())
    }

    /// Which of so many `rows` the formula must have, in increasing order.
    pub fn rows_needed(&self, rest: &Rest, rows: usize) -> Vec<u32> {
        let needed: Vec<u32> = self.reasons.iter().chain(&rest.ids).map(|&r| r as u32).collect();
        flagged(&flags(rows, &needed))
    }

    pub fn replacements(&self) -> impl Iterator<Item = Replacement> {
        self.steps.iter().filter_map(|step| match step {
            Step::Dominated(replacement) => Some(*replacement),
            _ => None,
        })
    }

    /// Returns the elements that were taken, each with the constraint that says so.
    pub fn write(&self, formula: &Lists, log: &mut Log) -> Vec<(Id, u32)> {
        let mut occurs = vec![false; self.best.len()];
        formula.iter().flatten().for_each(|&v| occurs[v as usize] = true);
        let mut taken = Vec::new();
        for step in &self.steps {
            match *step {
                Step::Forced(v) => write!(log, "rup 1 {} >= 1", X(v)),
                Step::Free(v) => write!(log, "red 1 {0} >= 1 : {0} 1", X(v)),
                Step::Exchanged { element, instead_of } => {
                    write!(log, "red 1 {0} >= 1 : {0} 1 {1} 0", X(element), X(instead_of));
                }
                Step::Dominated(Replacement { element, by, .. }) if occurs[element as usize] => {
                    write!(log, "red 1 ~{0} >= 1 : {0} 0 {1} 1", X(element), X(by));
                }
                Step::Dominated(_) => continue,
            }
            let id = log.end();
            if let Step::Forced(v) | Step::Free(v) | Step::Exchanged { element: v, .. } = *step {
                taken.push((id, v));
            }
        }
        taken
    }
}

/// Every row that contains another which needs no less. Unlike [`Rules::subsumed`] it never gives
/// up, since what is left must have the symmetries of the problem.
fn implied(cover: &Cover, meter: &mut Meter) -> Result<Vec<u32>> {
    let Cover { rows, needs, .. } = cover;
    let (mut is_member, mut implied) = (vec![false; cover.candidates()], Vec::new());
    // Each row that stays is listed under one of its candidates.
    let mut listed: Vec<Vec<u32>> = vec![Vec::new(); cover.candidates()];
    for r in rows.by_length() {
        let (row, mut work) = (&rows[r], 0);
        row.iter().for_each(|&c| is_member[c as usize] = true);
        let lies_within = |&other: &u32| {
            work += 20;
            needs[other as usize] >= needs[r as usize]
                && rows[other].iter().all(|&c| is_member[c as usize])
        };
        if row.iter().flat_map(|&c| &listed[c as usize]).any(lies_within) {
            implied.push(r);
        } else if let Some(&c) = row.iter().min_by_key(|&&c| listed[c as usize].len()) {
            listed[c as usize].push(r);
        }
        row.iter().for_each(|&c| is_member[c as usize] = false);
        meter.spend(work + 3 * row.len())?;
    }
    Ok(implied)
}
