//! One independent part of a cover, and the race between the engines that solve it.
//!
//! The engines take turns, as the [`Schedule`] deals them.

use super::independent_set::IndependentSet;
use super::local_search::LocalSearch;
use super::maxsat::MaxSat;
use super::schedule::{Schedule, Standing};
use super::subset_search::{Search, Verdict};
use crate::cover::pairs::Partners;
use crate::cover::{Cost, Cover, greedy, packing};
use crate::lists::Lists;
use crate::symmetry::Symmetries;
use crate::{Control, Meter, Result, Technique, Work};

pub struct Part {
    pub cover: Cover,
    pub best: Vec<u32>,
    pub lower: Cost,
    pub spent: Work,
    /// Must be set before the first turn, if rows are to be added later.
    pub may_grow: bool,
    race: Option<Box<Race>>,
}

#[derive(Default)]
struct Race {
    columns: Lists,
    local: Option<LocalSearch>,
    maxsat: Option<MaxSat>,
    search: Option<Search>,
    /// Takes the place of the subset search where all rows are pairs.
    pairs: Option<IndependentSet>,
    standing: Standing,
    /// Whether the cover has grown since the engines last saw it.
    behind: bool,
    symmetry_tried: bool,
    /// What MaxSAT may still spend, or has overspent.
    maxsat_credit: i64,
    duals_tried: bool,
}

impl Part {
    /// Finds first bounds. `hint` marks elements that are likely to be in a good solution.
    pub fn new(cover: Cover, hint: &[bool], meter: &mut Meter) -> Result<Self> {
        let columns = cover.columns(meter)?;
        let mut best = greedy::solution(&cover, &columns, &[], meter)?;
        let lower = if meter.control.uses(Technique::Packing) { packing::bound(&cover) } else { 0 };
        if lower < cover.cost_of(&best) && !hint.is_empty() {
            let hinted = |&c: &u32| hint[cover.elements[c as usize] as usize];
            let seed: Vec<u32> = (0..cover.candidates() as u32).filter(hinted).collect();
            let other = greedy::solution(&cover, &columns, &seed, meter)?;
            if cover.cost_of(&other) <= cover.cost_of(&best) {
                best = other;
            }
        }
        let race =
            (lower < cover.cost_of(&best)).then(|| Box::new(Race { columns, ..Race::default() }));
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
        self.race.get_or_insert_default().behind = true;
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
        let schedule = Schedule::new(self.spent, self.cover.rows.entries(), control);
        self.enter_engines(race, &schedule, symmetries, control)?;
        let Race { columns, local, maxsat, search, pairs, standing, maxsat_credit, .. } = race;
        let (cover, lower, upper) = (&self.cover, self.lower, self.upper());
        let racing = (search.is_some() || pairs.is_some(), maxsat.is_some());
        let has_jobs_out = search.as_ref().is_some_and(Search::has_jobs_out);
        let turn = schedule.turn(most, (standing, lower), racing, has_jobs_out);
        *maxsat_credit += turn.maxsat as i64;

        let mut found = [self.best.clone(), self.best.clone(), self.best.clone()];
        let [by_local, by_maxsat, by_search] = &mut found;
        let improve = || {
            let Some(local) = local else { return Ok(()) };
            local.run((cover, columns), by_local, lower, turn.local, &mut Meter::new(control))
        };
        let prove = || {
            if let Some(maxsat) = maxsat.as_mut().filter(|_| *maxsat_credit > 0) {
                let work = maxsat.run(cover, by_maxsat, *maxsat_credit as Work, control)?;
                *maxsat_credit -= work as i64;
            }
            Ok(())
        };
        let refute = || {
            if let Some(pairs) = pairs {
                let result =
                    pairs.run(cover, (lower, by_search), turn.search, &mut Meter::new(control));
                standing.searched = pairs.lower();
                return result;
            }
            let Some(search) = search else { return Ok(()) };
            deepen(search, cover, (lower, &mut standing.searched), by_search, turn.search, control)
        };
        let half = (turn.maxsat + turn.search) / 2;
        let ((improving, proving), refuting) =
            control.join(half, || control.join(half, improve, prove), refute);

        self.spent += turn.maxsat + turn.search + turn.local;
        self.best = found.into_iter().min_by_key(|set| cover.cost_of(set)).unwrap_or_default();
        if let Some(maxsat) = maxsat.as_ref().filter(|maxsat| maxsat.lower > standing.proven) {
            (standing.proven, standing.risen_at) = (maxsat.lower, self.spent);
        }
        if self.upper() < upper {
            standing.improved_at = self.spent;
        }
        self.lower = lower.max(standing.searched).max(standing.proven);
        improving.and(proving).and(refuting)
    }

    /// Sets up each engine that the schedule admits by now.
    fn enter_engines(
        &self,
        race: &mut Race,
        schedule: &Schedule,
        symmetries: Option<&Symmetries>,
        control: &Control,
    ) -> Result<()> {
        if race.behind {
            race.columns = self.cover.columns(&mut Meter::new(control))?;
            race.search =
                race.search.take().and_then(|search| search.reloaded(&self.cover, self.upper()));
            (race.local, race.duals_tried, race.behind) = (None, false, false);
        }
        let searching = control.uses(Technique::SubsetSearch) || !control.uses(Technique::MaxSat);
        let is_first_turn = self.spent == 0 && race.pairs.is_none();
        if is_first_turn
            && !self.may_grow
            && control.uses(Technique::IndependentSet)
            && Partners::describe(&self.cover)
        {
            race.pairs = Some(IndependentSet::new(&self.cover, &mut Meter::new(control))?);
        }
        if searching && race.search.is_none() && race.pairs.is_none() {
            race.search = Search::new(&self.cover, self.upper(), !self.may_grow);
        }
        let alone = race.search.is_none() && race.pairs.is_none();
        if race.maxsat.is_none()
            && (alone || control.uses(Technique::MaxSat) && schedule.admits_maxsat())
        {
            race.standing.proven = race.maxsat.insert(MaxSat::new(&self.cover)).lower;
        }
        if race.local.is_none()
            && control.uses(Technique::LocalSearch)
            && (alone || schedule.admits_local_search())
        {
            race.local =
                Some(LocalSearch::new(&self.cover, &race.columns, &self.best, control.seed));
        }
        let Some(search) = &mut race.search else { return Ok(()) };
        if !race.duals_tried && control.uses(Technique::Duals) && schedule.admits_duals() {
            search.use_duals(self.upper(), control);
            race.duals_tried = true;
        }
        if let Some(symmetries) = symmetries.filter(|_| control.uses(Technique::Symmetry))
            && !race.symmetry_tried
            && symmetries.source.symmetry_work().is_some_and(|work| schedule.has_waited(work))
        {
            search.use_symmetry(symmetries.of(&self.cover, control)?);
            race.symmetry_tried = true;
        }
        Ok(())
    }
}

/// Refutes ever larger budgets, each about one member above the last, until one is met.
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
