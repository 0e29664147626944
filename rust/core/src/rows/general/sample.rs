//! Finds some of the rows that a set misses, and prefers narrow ones, which say most.
//!
//! A few *scouts*, picked at random, tell how wide a row will be: about the share of them that is
//! in it. Where the set confuses more pairs than can be looked at, those that it confuses even with
//! the scouts' help come first.

use std::ops::ControlFlow::Continue;

use metricdim_hitting::lists::flagged;
use metricdim_hitting::{Lists, Meter, Result};

use super::GeneralRows;
use super::probe::Finding;
use super::suspects::Suspects;
use super::teams::{Team, Teams};
use crate::distances::Distance;
use crate::distances::sketch::scrambled;
use crate::question::Item;
use crate::rows::known::Known;

const SCOUTS: usize = 24;

/// With more suspects than this for each item, so many scouts help the set in turn, until that
/// leaves enough pairs.
const MANY_SUSPECTS: usize = 24;
const HELPING: [usize; 2] = [SCOUTS, 3];
const ENOUGH_PAIRS: usize = 32;

/// At first each item is paired with only so many others, and with this many times more whenever
/// none of those pairs gives a row.
const FIRST_PARTNERS: usize = 4;
const MORE_PARTNERS: usize = 16;

/// Rows that lie within this many vertices of their pair are taken before all others.
const NEAR_REACH: usize = 50;

/// The work that a sample may take for each entry that is asked for, once it has a row.
const WORK_PER_ENTRY: u64 = 50;

impl<D: Distance> GeneralRows<D> {
    /// Rows of about so many `entries`, and the pair of each. There is one if any is missed.
    pub fn sample(
        &mut self,
        set: &[u32],
        entries: usize,
        meter: &mut Meter,
    ) -> Result<(Lists, Vec<[Item; 2]>)> {
        let landmarks = self.landmarks(set, meter)?;
        let (mut found, mut owners) = (Known::new(self.is_usable.len()), Vec::new());
        let (mut partners, mut is_in_row) = (FIRST_PARTNERS, vec![false; self.is_usable.len()]);
        let suspects = self.suspects(&landmarks.teams, meter)?;
        let mut are_many =
            suspects.count() > meter.control.threshold(MANY_SUSPECTS) * self.items.len();
        loop {
            let mut pairs = Vec::new();
            for count in HELPING.into_iter().filter(|_| are_many) {
                if pairs.len() < ENOUGH_PAIRS {
                    let mut helped = landmarks.teams.clone();
                    helped.firm.splice(..0, self.scouts(meter)?.iter().take(count).cloned());
                    pairs =
                        self.gather(&self.suspects(&helped, meter)?, &helped, partners, meter)?.0;
                }
            }
            let mut is_whole = false;
            if !std::mem::take(&mut are_many) || pairs.len() < ENOUGH_PAIRS {
                let more;
                (more, is_whole) = self.gather(&suspects, &landmarks.teams, partners, meter)?;
                pairs.extend(more);
            }
            self.rank(&landmarks.teams, &mut pairs, meter)?;
            for places in self.fringe.clone() {
                pairs.splice(..0, self.open_pair(places, &landmarks.teams, meter)?);
            }
            for reach in [meter.control.threshold(NEAR_REACH), usize::MAX] {
                let end = meter.spent + WORK_PER_ENTRY * entries as u64;
                let mut waiting = Vec::new();
                for (i, &pair) in pairs.iter().enumerate() {
                    let may_stop = !owners.is_empty() || reach < usize::MAX;
                    if found.rows.entries() >= entries || may_stop && meter.spent > end {
                        waiting.extend(&pairs[i..]);
                        break;
                    }
                    let limits = (reach, None);
                    let finding =
                        self.probe.run(pair, &landmarks, limits, &mut self.columns, meter)?;
                    waiting.extend(matches!(finding, Finding::Unfinished(_)).then_some(pair));
                    for row in self.probe.rows.iter() {
                        row.iter().for_each(|&v| is_in_row[v as usize] = true);
                        if !found.has_one_within(row.iter().copied(), |v| is_in_row[v as usize]) {
                            found.add(row);
                            owners.push(pair);
                        }
                        row.iter().for_each(|&v| is_in_row[v as usize] = false);
                    }
                }
                pairs = waiting;
            }
            if is_whole || !owners.is_empty() {
                return Ok((found.rows, owners));
            }
            partners = partners.saturating_mul(MORE_PARTNERS);
        }
    }

    /// Pairs that the teams confuse, and whether those are all.
    fn gather(
        &mut self,
        suspects: &Suspects<D>,
        teams: &Teams<D>,
        partners: usize,
        meter: &mut Meter,
    ) -> Result<(Vec<[Item; 2]>, bool)> {
        let mut pairs = Vec::new();
        let is_whole = suspects.each(partners, |places| {
            let pair = self.open_pair(places, teams, meter)?;
            pairs.extend(pair);
            Ok(Continue(pair.is_some()))
        })?;
        Ok((pairs, is_whole))
    }

    fn scouts(&mut self, meter: &mut Meter) -> Result<&[Team<D>]> {
        if self.scouts.is_empty() {
            let mut usable = flagged(&self.is_usable);
            usable.sort_unstable_by_key(|&v| scrambled(v));
            usable.truncate(SCOUTS);
            self.scouts = Team::singles(&usable, &mut self.columns, meter)?;
        }
        Ok(&self.scouts)
    }

    /// Puts the pairs whose rows look narrowest first.
    fn rank(&mut self, teams: &Teams<D>, pairs: &mut [[Item; 2]], meter: &mut Meter) -> Result<()> {
        if pairs.len() <= meter.control.threshold(SCOUTS) {
            return Ok(());
        }
        self.scouts(meter)?;
        let (readings, windows) = (&self.question.readings, self.question.windows());
        meter.spend(pairs.len() * 4 * (SCOUTS + teams.firm.len()))?;
        pairs.sort_by_cached_key(|&pair| {
            let mut span = teams.firm_span(pair, readings, &windows).expect("a confused pair");
            let outside = self.scouts.iter().filter(|scout| {
                let wider = span.with(scout.gap(pair, readings));
                span = if windows.can_hold(wider) { wider } else { span };
                span != wider
            });
            // Rows are narrowest at the fringe. Other ties are broken at random, so that a short
            // sample is not all from one place.
            let degree = |&v: &u32| self.graph.as_ref().map_or(0, |graph| graph.degree(v));
            (
                outside.count(),
                pair.as_flattened().iter().map(degree).max(),
                scrambled(pair[0][0] ^ pair[1][1].rotate_left(16)),
            )
        });
        Ok(())
    }
}
