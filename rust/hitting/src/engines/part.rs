//! One independent part of a cover, and the race between the engines that solve it.
//!
//! The engines take turns of growing length. Whichever exact engine has proven the higher bound
//! gets most of the next turn.

use super::local_search::LocalSearch;
use super::maxsat::MaxSat;
use crate::control::{Control, Meter, Result, Technique, Work};
use crate::cover::{Cost, Cover, greedy, packing};
use crate::lists::Lists;
use crate::search::{Search, Symmetries, Verdict};

const FIRST_TURN: Work = 150_000;
const LONGEST_TURN: Work = 200_000_000;

/// These take a while to set up, so they join only parts that have lasted longer.
const MAXSAT_AFTER: Work = 150_000;
const DUALS_AFTER: Work = 500_000;

pub struct Part {
    pub cover: Cover,
    pub best: Vec<u32>,
    pub lower: Cost,
    pub spent: Work,
    /// Must be set before the first turn, if rows are to be added later.
    pub may_grow: bool,
    race: Option<Box<Race>>,
}

struct Race {
    columns: Lists,
    local: Option<LocalSearch>,
    maxsat: Option<MaxSat>,
    search: Option<Search>,
    /// The lower bound that the subset search has proven by itself.
    searched: Cost,
    /// Whether the cover has grown since the engines last saw it.
    behind: bool,
    symmetry_tried: bool,
    /// What MaxSAT may still spend, or has overspent.
    maxsat_credit: i64,
    duals_tried: bool,
    /// The part's work when the bound of MaxSAT last rose.
    risen_at: Work,
    /// The part's work when its best solution last improved.
    improved_at: Work,
}

impl Part {
    /// Finds first bounds. `hint` marks vertices that are likely to be in a good solution.
    pub fn new(cover: Cover, hint: &[bool], meter: &mut Meter) -> Result<Self> {
        let columns = cover.columns(meter)?;
        let mut best = greedy::solution(&cover, &columns, &[], meter)?;
        let lower = if meter.control.uses(Technique::Packing) { packing::bound(&cover) } else { 0 };
        if lower < cover.cost_of(&best) && !hint.is_empty() {
            let hinted = |&c: &u32| hint[cover.vertices[c as usize] as usize];
            let seed: Vec<u32> = (0..cover.candidates() as u32).filter(hinted).collect();
            let other = greedy::solution(&cover, &columns, &seed, meter)?;
            if cover.cost_of(&other) <= cover.cost_of(&best) {
                best = other;
            }
        }
        let race = (lower < cover.cost_of(&best)).then(|| Race::new(columns));
        Ok(Self { cover, best, lower, spent: 0, may_grow: false, race })
    }

    /// For a cover whose optimum is known.
    pub fn solved(cover: Cover, best: Vec<u32>) -> Self {
        Self { lower: cover.cost_of(&best), cover, best, spent: 0, may_grow: false, race: None }
    }

    /// An optimal solution of a feasible cover, without reductions or symmetry.
    pub fn optimum(cover: Cover, control: &Control) -> Result<Vec<u32>> {
        let mut part = Self::new(cover, &[], &mut Meter::new(control))?;
        part.advance(Work::MAX, None, control)?;
        Ok(part.best)
    }

    pub fn upper(&self) -> Cost {
        self.cover.cost_of(&self.best)
    }

    pub fn is_solved(&self) -> bool {
        self.lower >= self.upper()
    }

    /// Adds rows, given a `solution` that meets them too. The exact engines keep what they know.
    pub fn grow(&mut self, more: &Cover, solution: Vec<u32>) {
        more.rows.iter().for_each(|row| self.cover.rows.push(row.iter().copied()));
        self.cover.needs.extend(&more.needs);
        self.best = solution;
        let race = self.race.get_or_insert_with(|| Race::new(Lists::default()));
        race.behind = true;
    }

    /// Frees the engines of a part that will not grow.
    pub fn retire(&mut self) {
        self.race = None;
    }

    /// Works for about `effort`, or until solved.
    pub fn advance(
        &mut self,
        effort: Work,
        symmetries: Option<&Symmetries>,
        control: &Control,
    ) -> Result<()> {
        let end = self.spent.saturating_add(effort);
        while !self.is_solved() && self.spent < end {
            let mut race = self.race.take().expect("an unsolved part has engines");
            let turn = self.turn(&mut race, end - self.spent, symmetries, control);
            self.race = Some(race);
            turn?;
        }
        Ok(())
    }

    fn turn(
        &mut self,
        race: &mut Race,
        most: Work,
        symmetries: Option<&Symmetries>,
        control: &Control,
    ) -> Result<()> {
        control.check()?;
        let patient = control.uses(Technique::Patience);
        let length = if patient {
            self.spent.min(most).clamp(FIRST_TURN, LONGEST_TURN)
        } else {
            1 + self.spent / 4
        };
        self.enter_engines(race, symmetries, control)?;
        let Race {
            columns,
            local,
            maxsat,
            search,
            searched,
            improved_at,
            risen_at,
            maxsat_credit,
            ..
        } = race;

        let maxsat_share = match (&search, &maxsat) {
            (None, _) => 64,
            (_, None) => 0,
            (_, Some(maxsat)) => self.maxsat_share(maxsat.lower, *searched, *risen_at),
        };
        let is_promising = self.spent < 8 * (*improved_at).max(FIRST_TURN);
        // With jobs out, this thread has workers to supply, and may share its core with them.
        let is_free = !search.as_ref().is_some_and(Search::has_jobs_out);
        let local_share = if is_promising && is_free { 16 } else { 4 };
        let share = |share: Work| (length * share).div_ceil(64);

        *maxsat_credit += share(maxsat_share) as i64;
        let proven = maxsat.as_ref().map(|maxsat| maxsat.lower);
        let (cover, lower, upper) = (&self.cover, self.lower, self.upper());
        let mut found = [self.best.clone(), self.best.clone(), self.best.clone()];
        let [by_local, by_maxsat, by_search] = &mut found;
        let ((improving, proving), searching) = control.join(
            length / 2,
            || {
                let improve = || match local {
                    Some(local) => local.run(
                        (cover, columns),
                        by_local,
                        lower,
                        share(local_share),
                        &mut Meter::new(control),
                    ),
                    None => Ok(()),
                };
                let prove = || match maxsat {
                    Some(maxsat) if *maxsat_credit > 0 => {
                        let work = maxsat.run(cover, by_maxsat, *maxsat_credit as Work, control)?;
                        *maxsat_credit -= work as i64;
                        Ok(())
                    }
                    _ => Ok(()),
                };
                control.join(length / 2, improve, prove)
            },
            || match search {
                Some(search) => deepen(
                    search,
                    cover,
                    (lower, searched),
                    by_search,
                    share(64 - maxsat_share),
                    control,
                ),
                None => Ok(()),
            },
        );

        self.spent += length + share(local_share);
        self.lower = lower.max(*searched).max(maxsat.as_ref().map_or(0, |maxsat| maxsat.lower));
        self.best = found.into_iter().min_by_key(|set| cover.cost_of(set)).unwrap_or_default();
        if maxsat.as_ref().map(|maxsat| maxsat.lower) > proven {
            *risen_at = self.spent;
        }
        if self.upper() < upper {
            *improved_at = self.spent;
        }
        improving.and(proving).and(searching)
    }

    /// Of 64, given the bounds that MaxSAT and the subset search have proven.
    fn maxsat_share(&self, proven: Cost, searched: Cost, risen_at: Work) -> Work {
        // The search starts from any bound that is known, which MaxSAT has to prove again.
        let gap = self.lower.saturating_sub(proven);
        // It catches up only where landmarks are many.
        let slack = if self.lower > 12 { self.lower / 8 } else { 0 };
        match gap {
            0 if proven > searched && self.spent < 4 * risen_at => 48,
            _ if gap <= slack => 32,
            1 if self.spent < 100 * FIRST_TURN => 24,
            _ => 2,
        }
    }

    /// Sets each engine up once the part has lasted long enough to repay that.
    fn enter_engines(
        &self,
        race: &mut Race,
        symmetries: Option<&Symmetries>,
        control: &Control,
    ) -> Result<()> {
        if race.behind {
            race.columns = self.cover.columns(&mut Meter::new(control))?;
            race.search =
                race.search.take().and_then(|search| search.reloaded(&self.cover, self.upper()));
            (race.local, race.duals_tried, race.behind) = (None, false, false);
        }
        let after = |work: Work| self.spent >= work || !control.uses(Technique::Patience);
        let searching = control.uses(Technique::SubsetSearch) || !control.uses(Technique::MaxSat);
        if searching && race.search.is_none() {
            race.search = Search::new(&self.cover, self.upper(), !self.may_grow);
        }
        let alone = race.search.is_none();
        if race.maxsat.is_none()
            && (alone
                || control.uses(Technique::MaxSat)
                    && after(MAXSAT_AFTER + 4 * self.cover.rows.entries() as Work))
        {
            race.maxsat = Some(MaxSat::new(&self.cover));
        }
        if race.local.is_none()
            && control.uses(Technique::LocalSearch)
            && (alone || after(FIRST_TURN))
        {
            race.local =
                Some(LocalSearch::new(&self.cover, &race.columns, &self.best, control.seed));
        }
        if let Some(search) = &mut race.search
            && !race.duals_tried
            && control.uses(Technique::Duals)
            && after(DUALS_AFTER + 500 * self.cover.rows.entries().min(50_000) as Work)
        {
            search.use_duals(self.cover.cost_of(&self.best), control);
            race.duals_tried = true;
        }
        if let (Some(search), Some(symmetries)) = (&mut race.search, symmetries)
            && !race.symmetry_tried
            && control.uses(Technique::Symmetry)
            && symmetries.work().is_some_and(after)
        {
            search.use_symmetry(symmetries.of(&self.cover, control)?);
            race.symmetry_tried = true;
        }
        Ok(())
    }
}

impl Race {
    fn new(columns: Lists) -> Box<Self> {
        Box::new(Self {
            columns,
            local: None,
            maxsat: None,
            search: None,
            searched: 0,
            behind: false,
            maxsat_credit: 0,
            symmetry_tried: false,
            duals_tried: false,
            risen_at: 0,
            improved_at: 0,
        })
    }
}

/// Refutes ever larger budgets, each about one landmark above the last, until one is met.
fn deepen(
    search: &mut Search,
    cover: &Cover,
    (lower, searched): (Cost, &mut Cost),
    best: &mut Vec<u32>,
    effort: Work,
    control: &Control,
) -> Result<()> {
    let end = search.spent + effort;
    loop {
        let (lower, upper) = (lower.max(*searched), cover.cost_of(best));
        if lower >= upper || search.spent >= end {
            return Ok(());
        }
        if !search.is_running() || search.budget < lower {
            search.restart(lower + (upper / best.len() as Cost).saturating_sub(1));
        }
        search.budget = search.budget.min(upper - 1);
        match search.run(end - search.spent, control)? {
            Verdict::Found(set) => *best = set,
            Verdict::Refuted => *searched = search.budget + 1,
            Verdict::Paused => {}
        }
    }
}
