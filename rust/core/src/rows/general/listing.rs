//! Lists rows that imply all that a set misses, if that is not too much work.

use std::ops::ControlFlow::{Break, Continue};

use metricdim_hitting::proof::NamedRows;
use metricdim_hitting::{Listing, Meter, Result, Technique, Work, ensure_memory};

use super::GeneralRows;
use super::probe::{Finding, Landmarks};
use super::suspects::Suspects;
use crate::distances::Distance;
use crate::question::Question;
use crate::rows::MOST_ENTRIES;
use crate::rows::known::Known;
use crate::rows::sieve::Sieve;

/// With no more vertices than this, or fewer landmarks, rows are worked out whole as bitsets.
const MOST_DENSE_VERTICES: usize = 128;
const FEWEST_SPARSE_LANDMARKS: usize = 8;

/// A probe that has looked at this many vertices waits until the narrow rows are known.
const FIRST_REACH: usize = 40;

/// With inexact readings or `relax`, a small share of the rows decides the optimum, and samples
/// find those this many times sooner.
const INEXACT_PENALTY: usize = 20;

/// A guess, for windows that slide and have a width.
const WINDOWS_PER_PAIR: usize = 20;

/// The estimate of the work may be too low by this factor before the listing is given up.
const OVERRUN: Work = 4;

impl<D: Distance> GeneralRows<D> {
    pub(super) fn list(
        &mut self,
        set: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<Listing>> {
        let (n, control) = (self.is_usable.len(), meter.control);
        let landmarks = self.landmarks(set, meter)?;
        let suspects = self.suspects(&landmarks.teams, meter)?;
        let helpers = self.virtuals + self.components + set.len();
        let is_dense = n <= control.threshold(MOST_DENSE_VERTICES)
            || helpers < control.threshold(FEWEST_SPARSE_LANDMARKS)
            || self.question.readings.space.arcs().is_none();
        // A row that no landmark hits is about as wide as the spaces between landmarks.
        let (whole, nearby) = (40 + n * size_of::<D>() / 16, 100 + 20 * n / (1 + helpers));
        let Question { slack, relax, .. } = self.question;
        let per_pair = match (slack > D::ZERO && self.question.windows().slide, is_dense) {
            (true, _) => (100 + 4 * whole) * WINDOWS_PER_PAIR,
            (_, true) => whole,
            _ => nearby.min(100 + 4 * whole),
        } * if slack > D::ZERO || relax.is_some() { INEXACT_PENALTY } else { 1 };
        if suspects.count().saturating_mul(per_pair) as Work > effort {
            return Ok(None);
        }
        let end = meter.spent.saturating_add(effort.saturating_mul(OVERRUN));
        if is_dense {
            self.list_whole(&landmarks, &suspects, (effort, end), meter)
        } else {
            let listed = self.list_nearby(&landmarks, &suspects, end, meter)?;
            Ok(listed.map(|named| Listing::Sparse(named.rows)))
        }
    }

    /// As [`Self::list`], with the pair of each row.
    pub(super) fn list_named(
        &mut self,
        set: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<NamedRows>> {
        let landmarks = self.landmarks(set, meter)?;
        let suspects = self.suspects(&landmarks.teams, meter)?;
        if suspects.count().saturating_mul(self.is_usable.len()) as Work > effort {
            return Ok(None);
        }
        self.list_nearby(&landmarks, &suspects, meter.spent + effort, meter)
    }

    fn list_whole(
        &mut self,
        landmarks: &Landmarks<D>,
        suspects: &Suspects<D>,
        (effort, end): (Work, Work),
        meter: &mut Meter,
    ) -> Result<Option<Listing>> {
        let mut sieve = Sieve::new(self.is_usable.len().div_ceil(64).max(1), meter.control);
        let is_whole = suspects.each(usize::MAX, |places| {
            if let Some(pair) = self.open_pair(places, &landmarks.teams, meter)? {
                let keep = |row: &[u64]| sieve.offer(row);
                self.probe.everywhere(
                    pair,
                    landmarks.real,
                    true,
                    &mut self.columns,
                    meter,
                    keep,
                )?;
            }
            let goes_on = meter.spent < end && !sieve.is_full() && sieve.work() as Work <= effort;
            Ok(if goes_on { Continue(true) } else { Break(()) })
        })?;
        Ok(is_whole.then(|| Listing::Dense(sieve.finish())))
    }

    fn list_nearby(
        &mut self,
        landmarks: &Landmarks<D>,
        suspects: &Suspects<D>,
        end: Work,
        meter: &mut Meter,
    ) -> Result<Option<NamedRows>> {
        let (control, mut names) = (meter.control, Vec::new());
        let (mut known, nothing) =
            (Known::new(self.is_usable.len()), Known::new(self.is_usable.len()));
        let most_entries = control.threshold(MOST_ENTRIES);
        // Returns the finding, or `None` once the listing is too much.
        let mut probe = |this: &mut Self, pair, reach: usize, meter: &mut Meter| {
            let seen = if control.uses(Technique::Subsumption) { &known } else { &nothing };
            let finding =
                this.probe.run(pair, landmarks, (reach, Some(seen)), &mut this.columns, meter)?;
            let before = known.rows.entries();
            this.probe.rows.iter().for_each(|row| known.add(row));
            names.resize(known.rows.len(), pair);
            if known.rows.entries() >> 20 > before >> 20 {
                ensure_memory(24 * known.rows.entries())?;
            }
            Ok((meter.spent < end && known.rows.entries() <= most_entries).then_some(finding))
        };
        let mut waiting = Vec::new();
        let is_whole = suspects.each(usize::MAX, |places| {
            if let Some(pair) = self.open_pair(places, &landmarks.teams, meter)? {
                match probe(self, pair, control.threshold(FIRST_REACH), meter)? {
                    Some(Finding::Unfinished(width)) => waiting.push((width, pair)),
                    Some(_) => {}
                    None => return Ok(Break(())),
                }
            }
            Ok(Continue(true))
        })?;
        if !is_whole {
            return Ok(None);
        }
        // Most wide rows contain a narrow one, and are given up as soon as that shows.
        waiting.sort_unstable();
        for (_, pair) in waiting {
            if probe(self, pair, usize::MAX, meter)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(NamedRows { rows: known.rows, names }))
    }
}
