//! Finds rows whose optimal solutions are just the optimal sets, for listing and counting those.

use super::confirmed::Confirmed;
use super::{Solver, schedule};
use crate::cover::Cover;
use crate::{
    Halt, Lists, Meter, NONE, Optima, Result, RowSource, Technique, Terms, Work, ensure_memory,
};

/// Where the rows are too many to list, the optima are checked one by one, up to these limits.
const MOST_MEMBERS: usize = 16;
const MOST_OPTIMA: usize = 1_000_000;

/// This many times more may pass without a check, by what others have shown.
const MOST_SEEN: usize = 50;

/// Until a longer listing has been tried, so many are checked.
const FIRST_OPTIMA: usize = 2_000;

impl Solver {
    /// The sets of least cost, or `None` if no set exists. No element may be taken.
    ///
    /// Each of `groups` holds interchangeable candidates of one price, of which a solution lacks
    /// one at most.
    pub fn optima(
        rows: Box<dyn RowSource>,
        mut terms: Terms,
        groups: &Lists,
        meter: &mut Meter,
    ) -> Result<Option<Optima>> {
        terms.taken = groups.iter().flat_map(|group| &group[1..]).copied().collect();
        let mut solver = Self::new(rows, terms, &[], 0);
        let first = schedule::first_listing(solver.pool.elements());
        let mut optima = solver.decisive_rows((first, FIRST_OPTIMA), meter);
        if matches!(optima, Err(Halt::OutOfMemory)) {
            optima = solver.decisive_rows((Work::MAX / 8, MOST_OPTIMA), meter);
        }
        if groups.is_empty() || !matches!(optima, Ok(Some(_))) {
            return optima;
        }
        let Terms { free, allowed, .. } = solver.terms();
        let closed = (0..).zip(allowed).filter(|(_, allowed)| !**allowed).map(|(v, _)| v);
        let closed: Vec<u32> = closed.chain(free.iter().copied()).collect();
        let cover = with_whole_groups(&solver.pool.cover, groups).restricted(&[], &closed, &[]);
        Optima::new(&cover, meter.control).map(Some)
    }

    /// Adds to the pool until its optimal solutions are true ones, and returns those. It gives up
    /// if a listing takes more than `effort`, and more than `most` would have to be checked.
    fn decisive_rows(
        &mut self,
        (effort, most): (Work, usize),
        meter: &mut Meter,
    ) -> Result<Option<Optima>> {
        let control = meter.control;
        let is_complete =
            control.uses(Technique::AllRows) && self.complete(effort, false, meter)?;
        let confirmed = &mut Confirmed::default();
        loop {
            ensure_memory(12 * self.pool.cover.rows.entries())?;
            let cover = self.pool.rows_from(0);
            if !cover.is_feasible() {
                return Ok(None);
            }
            let optima = Optima::new(&cover, control)?;
            if is_complete || self.all_are_true(optima.restarted(), (confirmed, most), meter)? {
                return Ok(Some(optima));
            }
        }
    }

    /// Whether the optimal solutions of the pool miss no row. Then they are just the optimal sets,
    /// since every true solution is one of the pool. If not, the pool gains rows.
    fn all_are_true(
        &mut self,
        mut optima: Optima,
        (confirmed, most): (&mut Confirmed, usize),
        meter: &mut Meter,
    ) -> Result<bool> {
        if optima.size() > MOST_MEMBERS {
            return Err(Halt::OutOfMemory);
        }
        let known = self.pool.cover.rows.len();
        let mut seen = 0;
        while let Some(mut set) = optima.next_set(meter.control)? {
            seen += 1;
            if confirmed.len() > most || seen > MOST_SEEN * most {
                return Err(Halt::OutOfMemory);
            }
            set.sort_unstable();
            // Members that cost nothing multiply the optima, and cannot spoil one.
            let paid: Vec<u32> =
                set.iter().copied().filter(|&v| self.terms().costs[v as usize] > 0).collect();
            if !confirmed.covers(&set) && !confirmed.covers(&paid) {
                self.confirm(set, confirmed, meter)?;
            }
            if self.pool.cover.rows.len() > known + known / 4 {
                break;
            }
        }
        Ok(self.pool.cover.rows.len() == known)
    }
}

/// Rows that were found with all but the first of each group taken, for when none is.
///
/// A solution lacks one of a group at most, and it may as well be the first. So where a row counts
/// that one, it now counts the whole group, and needs as many more.
fn with_whole_groups(cover: &Cover, groups: &Lists) -> Cover {
    let mut group_of = vec![NONE; cover.candidates()];
    groups.iter().zip(0..).for_each(|(group, i)| group_of[group[0] as usize] = i);
    let mut whole = Cover { rows: Lists::default(), needs: Vec::new(), ..cover.clone() };
    let firsts = groups.iter().map(|group| (&group[..1], 0));
    for (row, need) in cover.rows.iter().zip(cover.needs.iter().copied()).chain(firsts) {
        let named = row.iter().map(|&v| group_of[v as usize]).filter(|&i| i != NONE);
        let mut members: Vec<u32> =
            named.flat_map(|i| &groups[i][1..]).chain(row).copied().collect();
        members.sort_unstable();
        whole.needs.push(need + (members.len() - row.len()) as u32);
        whole.rows.push(members);
    }
    whole
}
