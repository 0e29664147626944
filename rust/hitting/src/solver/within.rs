//! Decides whether some solution is within a budget, which is less work than finding the cheapest.

use super::Solver;
use super::schedule::FIRST_GLANCE;
use crate::lists::flagged;
use crate::{Control, Cost, Meter, Result, Work};

impl Solver {
    /// Adds rows that are known from elsewhere. The free and taken elements must not meet them.
    pub fn know<'a>(&mut self, rows: impl Iterator<Item = &'a [u32]>) {
        rows.for_each(|row| self.pool.add(row.iter().copied()));
        self.note_feasibility();
    }

    /// Works until the bounds show on which side of `budget` the optimum lies, or for about
    /// `effort`. Returns the work done.
    pub fn decide(&mut self, budget: Cost, effort: Work, control: &Control) -> Result<Work> {
        let meter = &mut Meter::new(control);
        let left = budget.saturating_sub(self.pool.cost_taken());
        let usable = flagged(&self.pool.usable());
        if usable.iter().all(|&v| 2 * self.terms().costs[v as usize] > left) {
            return self.decide_alone(usable, left, effort, meter).map(|()| meter.spent);
        }
        while self.bounds.lower <= budget && self.bounds.upper() > budget && meter.spent < effort {
            let (mut parts, mut turn) = (self.split(meter)?, FIRST_GLANCE);
            let mut set = self.assemble(&parts);
            while self.terms().cost_of(&set) > left {
                if self.bounds.lower > budget || meter.spent >= effort {
                    return Ok(meter.spent);
                }
                let (work, result) = self.advance_parts(&mut parts, turn, control);
                (meter.spent, turn) = (meter.spent + work + 1, turn + turn / 2);
                set = self.assemble(&parts);
                result?;
            }
            let known = self.pool.cover.rows.len();
            (self.start, self.parts) = (set.clone(), Some(parts));
            self.repair(set, left, meter)?;
            self.catch_up(known);
        }
        Ok(meter.spent)
    }

    /// Where no two candidates are affordable, each row just rules out those that it lacks.
    fn decide_alone(
        &mut self,
        mut open: Vec<u32>,
        left: Cost,
        effort: Work,
        meter: &mut Meter,
    ) -> Result<()> {
        open.retain(|&v| self.terms().costs[v as usize] <= left);
        let mut set = Vec::new();
        while meter.spent < effort {
            self.pool.clear(0, 0);
            if !self.learn_from(&set, meter)? {
                self.offer(&set);
                break;
            }
            for (row, &need) in self.pool.cover.rows.iter().zip(&self.pool.cover.needs) {
                open.retain(|v| need == 1 && row.binary_search(v).is_ok());
                meter.spend(10 * open.len())?;
            }
            let Some(&next) = open.get(open.len() / 2) else {
                self.raise(left + 1);
                break;
            };
            set = vec![next];
        }
        Ok(())
    }
}
