//! One independent part of a cover, with its bounds.

use super::race::Race;
use crate::cover::{Cost, Cover, greedy, packing};
use crate::symmetry::Symmetries;
use crate::{Control, Meter, Result, Technique, Work};

pub struct Part {
    pub cover: Cover,
    pub best: Vec<u32>,
    pub lower: Cost,
    pub spent: Work,
    /// Must be set before the first turn, if rows are to be added later.
    pub may_grow: bool,
    /// Cleared by a caller that has a local search of its own.
    pub searches_locally: bool,
    race: Option<Box<Race>>,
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
        let race = (lower < cover.cost_of(&best)).then(|| Box::new(Race::new(columns)));
        Ok(Self { cover, best, lower, spent: 0, may_grow: false, searches_locally: true, race })
    }

    /// For a cover whose optimum is known.
    pub fn solved(cover: Cover, best: Vec<u32>) -> Self {
        Self {
            lower: cover.cost_of(&best),
            cover,
            best,
            spent: 0,
            may_grow: false,
            searches_locally: true,
            race: None,
        }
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

    /// Whether symmetries could yet be of use.
    pub fn awaits_symmetry(&self) -> bool {
        self.race.as_ref().is_none_or(|race| self.spent == 0 || race.awaits_symmetry())
    }

    /// Adds rows, given a `solution` that meets them too. The exact engines keep what they know.
    pub fn grow(&mut self, more: &Cover, solution: Vec<u32>) {
        more.rows.iter().for_each(|row| self.cover.rows.push(row.iter().copied()));
        self.cover.needs.extend(&more.needs);
        self.best = solution;
        self.race.get_or_insert_default().fall_behind();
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
            let turn = race.turn(self, end - self.spent, symmetries, control);
            self.race = Some(race);
            turn?;
        }
        Ok(())
    }
}
