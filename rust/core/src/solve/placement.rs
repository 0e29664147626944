//! The least radius for each of some budgets.
//!
//! A set has a radius of r or less just if it is a solution under `relax = r`. So each budget has
//! an interval for its radius, which trials at values of r narrow. Rows are kept from one trial to
//! the next, and what a trial shows is used for every budget. A trial that runs out of work is
//! tried again with more, once the easy ones on both sides of it are done.

use metricdim_hitting::lists::flagged;
use metricdim_hitting::{Control, Cost, Meter, Result, Resumable, Solver, Terms, Work};

use crate::check::Confusion;
use crate::distances::Distance;
use crate::question::Question;
use crate::rows::Stock;

/// The work of a trial at first: for each vertex, and at least. It grows by the factor.
const FIRST_EFFORT_PER_VERTEX: usize = 20_000;
const LEAST_EFFORT: usize = 2_000_000;
const EFFORT_GROWTH: Work = 3;

/// A trial starts with the narrowest known rows, of this many entries for each vertex.
const KNOWN_PER_VERTEX: usize = 30;

/// An interval that is this many times narrower than its values is no longer halved.
const NARROW: i128 = 24;

/// What is known for one budget.
#[derive(Clone)]
pub struct Placement<D> {
    /// Without the required vertices.
    pub landmarks: Vec<u32>,
    pub radius: D,
    pub lower: D,
}

struct Point<D> {
    budget: Cost,
    known: Placement<D>,
    effort: Work,
    /// The least and greatest value at which a trial with that effort has run out.
    hard: Option<(i128, i128)>,
    spent: Work,
}

pub struct Placer<D> {
    question: Question<D>,
    stock: Stock<D>,
    terms: Terms,
    points: Vec<Point<D>>,
}

impl<D: Distance> Placer<D> {
    /// Finds a first placement for each of the rising budgets. Past the deadline, that of the one
    /// before will do. `terms.free` are the required vertices, and the
    /// `budgets` are what is left after paying for those.
    pub fn new(
        question: &Question<D>,
        terms: Terms,
        budgets: &[Cost],
        control: &Control,
    ) -> Result<Self> {
        let (patient, n) = (control.without_deadline(), terms.allowed.len());
        let meter = &mut Meter::new(&patient);
        let mut is_usable = terms.allowed.clone();
        terms.free.iter().for_each(|&v| is_usable[v as usize] = true);
        let stock = Stock::new(question, is_usable, meter)?;
        let mut placer = Self { question: question.clone(), stock, terms, points: Vec::new() };
        let effort = control.threshold(LEAST_EFFORT + FIRST_EFFORT_PER_VERTEX * n) as Work;
        for &budget in budgets {
            let landmarks = match placer.points.last() {
                Some(last) if control.check().is_err() => last.known.landmarks.clone(),
                _ => placer.spread_out(budget, meter)?,
            };
            let known = match placer.points.last().filter(|last| last.known.landmarks == landmarks)
            {
                Some(last) => last.known.clone(),
                None => Placement {
                    radius: placer.radius(&landmarks, meter)?,
                    landmarks,
                    lower: D::ZERO,
                },
            };
            placer.points.push(Point {
                budget,
                known: known.clone(),
                effort,
                hard: None,
                spent: 0,
            });
            placer.offer(known.landmarks, known.radius);
        }
        // Too few landmarks confuse every pair, which rows would show only slowly.
        let fewest = question.redundancy as usize + usize::from(question.windows().slide);
        let Terms { free, allowed, costs, .. } = &placer.terms;
        let cheapest = flagged(allowed).into_iter().map(|v| costs[v as usize]).min().unwrap_or(0);
        let least = cheapest * fewest.saturating_sub(free.len()) as Cost;
        for point in placer.points.iter_mut().filter(|point| point.budget < least) {
            point.known.lower = point.known.radius;
        }
        for point in placer.placements() {
            placer.offer(point.landmarks, point.radius);
        }
        Ok(placer)
    }

    pub fn placements(&self) -> Vec<Placement<D>> {
        self.points.iter().map(|point| point.known.clone()).collect()
    }

    /// Works for about `effort`, on the open budgets in turn.
    pub fn advance(&mut self, effort: Work, control: &Control) -> Result<()> {
        let meter = &mut Meter::new(control);
        while meter.spent < effort {
            let open = self.points.iter().zip(0..).filter(|(p, _)| p.known.lower < p.known.radius);
            let Some((_, i)) = open.min_by_key(|(point, _)| point.spent) else { break };
            let before = meter.spent;
            control.check()?;
            self.trial(i, meter)?;
            self.points[i].spent += meter.spent - before;
        }
        Ok(())
    }

    fn trial(&mut self, i: usize, meter: &mut Meter) -> Result<()> {
        let point = &mut self.points[i];
        let relax = point.next_value();
        self.stock.set_relax(D::of(relax));
        let entries = KNOWN_PER_VERTEX * self.terms.allowed.len();
        let known = self.stock.known(&self.terms.free, entries, meter)?;
        let (rows, terms) = (Box::new(self.stock.clone()), self.terms.clone());
        let mut solver = Solver::new(rows, terms, &point.known.landmarks, 0);
        solver.know(known.iter());
        meter.spent += 1 + solver.decide(point.budget, point.effort, meter.control)?;

        let (bounds, closest) = (solver.bounds(), self.stock.closest());
        if bounds.lower <= point.budget && point.budget < bounds.upper() {
            let (least, most) = point.hard.unwrap_or((relax, relax));
            point.hard = Some((least.min(relax), most.max(relax)));
        }
        for point in self.points.iter_mut().filter(|point| point.budget < bounds.lower) {
            point.known.lower = point.known.lower.max(closest);
        }
        if let Some((_, set)) = &bounds.best {
            let radius = self.radius(set, meter)?;
            self.offer(set.clone(), radius);
        }
        Ok(())
    }

    fn offer(&mut self, landmarks: Vec<u32>, radius: D) {
        let cost = self.terms.cost_of(&landmarks);
        for Point { known, .. } in self.points.iter_mut().filter(|point| point.budget >= cost) {
            if radius < known.radius {
                (known.landmarks, known.radius) = (landmarks.clone(), radius);
            }
        }
    }

    fn radius(&self, landmarks: &[u32], meter: &mut Meter) -> Result<D> {
        let confusion =
            Confusion::new(&self.question, &[&self.terms.free, landmarks].concat(), meter)?;
        Ok(confusion.farthest(meter)?.map_or(D::ZERO, |(radius, _)| radius))
    }

    /// A first set: each candidate that can be afforded is the farthest from those before.
    fn spread_out(&self, mut budget: Cost, meter: &mut Meter) -> Result<Vec<u32>> {
        let Terms { free, allowed, costs, .. } = &self.terms;
        let mut open = flagged(allowed);
        open.retain(|v| !free.contains(v));
        if self.terms.cost_of(&open) <= budget {
            return Ok(open);
        }
        let mut away = self.stock.distances_from(open[0], meter)?.to_vec();
        let (mut placed, mut measured) = (free.clone(), 0);
        loop {
            for &v in &placed[measured..] {
                let from = self.stock.distances_from(v, meter)?;
                for (away, &distance) in away.iter_mut().zip(from.iter()) {
                    *away = if measured == 0 { distance } else { distance.min(*away) };
                }
                measured += 1;
            }
            open.retain(|&v| costs[v as usize] <= budget && placed.last() != Some(&v));
            let Some(&next) = open.iter().max_by_key(|&&v| away[v as usize]) else {
                return Ok(placed.split_off(free.len()));
            };
            budget -= costs[next as usize];
            placed.push(next);
        }
    }
}

impl<D: Distance> Point<D> {
    /// The value of `relax` to try next: at least the lower bound, and less than the radius.
    fn next_value(&mut self) -> i128 {
        let (lower, radius): (i128, i128) = (self.known.lower.into(), self.known.radius.into());
        let is_wide = |(from, to): (i128, i128)| to - from > 1 + to / NARROW;
        let middle = |(from, to): (i128, i128)| from + (to - from) / 2;
        // Any finite radius is progress, and half of infinity is no use as a guess.
        if self.known.radius < D::INFINITE {
            match self.hard.filter(|&(least, most)| lower <= most && least < radius) {
                None if is_wide((lower, radius)) => return middle((lower, radius)),
                None => return radius - 1,
                Some((least, most)) => {
                    let sides = [(most.min(radius), radius), (lower, least.max(lower))];
                    let widest = sides.into_iter().max_by_key(|(from, to)| to - from);
                    if let Some(side) = widest.filter(|&side| is_wide(side)) {
                        return middle(side);
                    }
                }
            }
        }
        if self.hard.take().is_some() {
            self.effort = self.effort.saturating_mul(EFFORT_GROWTH);
        }
        radius - 1
    }
}
