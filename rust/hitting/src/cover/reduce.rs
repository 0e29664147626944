//! Applies the reduction rules until none fires, and splits what is left.

use super::Cover;
use super::pairs::Partners;
use super::rules::{self, Rules};
use crate::{Meter, Result, Technique, ensure_memory};

/// Each round costs a pass over the cover, and a long chain would take a round per link.
const MOST_ROUNDS: usize = 100;

/// Once the rounds have passed over this many entries, they go on only while they remove one entry
/// in so many.
const PATIENCE: usize = 10_000_000;
const LEAST_YIELD: usize = 50;

/// Which optimal solutions must survive.
#[derive(Clone, Copy)]
pub enum Keep<'a> {
    One,
    /// One, for every way of choosing among the elements marked here.
    ChoiceOf(&'a [bool]),
    All,
}

/// Everything here is in elements, not in the candidates of the cover that was reduced.
#[derive(Default)]
pub struct Reduced {
    pub taken: Vec<u32>,
    pub parts: Vec<Cover>,
    /// Each dominated element, in the order of removal.
    pub replaced: Vec<Replacement>,
}

#[derive(Clone, Copy)]
pub struct Replacement {
    pub element: u32,
    pub by: u32,
    /// Whether the two were interchangeable, so that the choice between them was arbitrary.
    pub alike: bool,
}

/// Reduces a feasible cover.
pub fn reduce(cover: &Cover, keep: Keep, meter: &mut Meter) -> Result<Reduced> {
    ensure_memory(24 * cover.rows.entries())?;
    let mut reduced = Reduced::default();
    let mut cover = cover.compacted();
    let mut passed = 0;
    for _ in 0..MOST_ROUNDS {
        let before = cover.rows.entries();
        if cover.rows.is_empty() || !reduced.round(&mut cover, keep, meter)? {
            break;
        }
        passed += before;
        if passed > PATIENCE && LEAST_YIELD * (before - cover.rows.entries()) < before {
            break;
        }
    }
    reduced.parts = if meter.control.uses(Technique::Parts) || cover.rows.is_empty() {
        cover.split()
    } else {
        vec![cover.compacted()]
    };
    Ok(reduced)
}

impl Reduced {
    /// Tries each rule once, and says whether any fired.
    fn round(&mut self, cover: &mut Cover, keep: Keep, meter: &mut Meter) -> Result<bool> {
        let control = meter.control;
        let optimising = !matches!(keep, Keep::All);
        meter.spend(10 * cover.rows.entries() + 20 * cover.candidates())?;

        let mut changed = self.take(cover, &rules::forced(cover));
        if matches!(keep, Keep::One) {
            changed |= self.take(cover, &rules::free_of_charge(cover));
            if control.uses(Technique::Exchange) && Partners::are_dense(cover) {
                let exchangeable =
                    Partners::new(cover, |c| c)?.exchangeable(&cover.costs, meter)?;
                if self.take(cover, &exchangeable) {
                    *cover = cover.compacted();
                }
                // No other rule can fire on pairs, except to drop a repeated one.
                return Ok(false);
            }
        }
        let mut rules = Rules::new(cover, meter)?;
        if control.uses(Technique::Subsumption) {
            let implied = rules.subsumed(meter)?;
            if !implied.is_empty() {
                *cover = cover.restricted(&[], &[], &implied).compacted();
                rules = Rules::new(cover, meter)?;
                changed = true;
            }
        }
        let movable = |c: u32| match keep {
            Keep::ChoiceOf(fixed) => !fixed[cover.elements[c as usize] as usize],
            _ => true,
        };
        if optimising && control.uses(Technique::Dominance) {
            let pairs = rules.outnumbered(u32::MAX, movable, meter)?;
            if !pairs.is_empty() {
                self.replaced.extend(pairs.iter().map(|&(a, b)| Replacement {
                    element: cover.elements[a as usize],
                    by: cover.elements[b as usize],
                    alike: rules.alike(a, b),
                }));
                let dropped: Vec<u32> = pairs.iter().map(|&(a, _)| a).collect();
                *cover = cover.restricted(&[], &dropped, &[]);
                return Ok(true);
            }
        }
        if optimising && control.uses(Technique::Exchange) {
            let exchangeable = rules.exchangeable(movable, meter)?;
            changed |= self.take(cover, &exchangeable);
        }
        Ok(changed)
    }

    fn take(&mut self, cover: &mut Cover, candidates: &[u32]) -> bool {
        if !candidates.is_empty() {
            self.taken.extend(cover.elements_of(candidates));
            *cover = cover.restricted(candidates, &[], &[]);
        }
        !candidates.is_empty()
    }
}
