//! Collects the rows that some landmarks miss, by probing the pairs of each class.

use metricdim_hitting::lists::flags;
use metricdim_hitting::{Lists, Meter, Result, Technique, Work};

use super::probe::{Finding, Probe, STEP};
use crate::Graph;
use crate::distances::ball::Ball;
use crate::rows::classes::Classes;
use crate::rows::known::Known;

/// A probe that has visited this many vertices waits until the narrow rows are known.
const FIRST_REACH: usize = 50;

/// Its methods say whether they got to the end, within the `most` entries and work.
pub struct Collector<'a> {
    graph: &'a Graph,
    is_landmark: Vec<bool>,
    probe: Probe,
    known: Known,
    most: (usize, Work),
    wasted: Work,
    pub meter: Meter<'a>,
}

impl<'a> Collector<'a> {
    pub fn new(graph: &'a Graph, landmarks: &[u32], most: (usize, Work), meter: Meter<'a>) -> Self {
        let n = graph.order();
        let is_landmark = flags(n, landmarks);
        Self {
            graph,
            is_landmark,
            probe: Probe::new(n),
            known: Known::new(n),
            most,
            wasted: 0,
            meter,
        }
    }

    pub fn rows(self) -> Lists {
        self.known.rows
    }

    /// Finds rows that imply those of all pairs in `classes`.
    pub fn all_pairs(&mut self, mut classes: Classes) -> Result<bool> {
        // A false class costs a probe for each of its pairs, unless a chain splits it first.
        let patience = 10 * STEP * self.graph.volume();
        let is_sparse = classes.pairs() <= self.graph.order();
        Ok(is_sparse && self.pairs(classes.all_pairs(), patience as Work)?
            || self.chains(&mut classes)? && self.pairs(classes.pairs_apart(2), Work::MAX)?)
    }

    /// Gives up once pairs that a landmark resolves have cost `patience` more than the others.
    fn pairs(&mut self, pairs: impl Iterator<Item = (u32, u32)>, patience: Work) -> Result<bool> {
        let is_futile = |this: &Self| 2 * this.wasted > this.meter.spent.saturating_add(patience);
        let mut waiting = Vec::new();
        for pair in pairs {
            if self.try_pair(pair, self.meter.control.threshold(FIRST_REACH))?
                == Finding::Unfinished
            {
                waiting.push((self.probe.row().len(), pair));
            }
            if is_futile(self) || self.has_enough(4 * waiting.len()) {
                return Ok(false);
            }
        }
        // Most wide rows contain a narrow one, and are given up as soon as that shows.
        waiting.sort_unstable();
        for (_, pair) in waiting {
            self.try_pair(pair, usize::MAX)?;
            if is_futile(self) || self.has_enough(0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds the rows of a chain through each class, and splits the classes that prove false.
    pub fn chains(&mut self, classes: &mut Classes) -> Result<bool> {
        let (graph, mut ball) = (self.graph, Ball::new(self.graph));
        let (mut settled, mut wasted) = (Vec::new(), 0);
        'classes: while let Some(class) = classes.open.pop() {
            let rows = self.known.rows.len();
            for i in 1..class.len() {
                let pair = (classes.members(&class)[i - 1], classes.members(&class)[i]);
                let (finding, work) = self.probe.run(graph, pair, &self.is_landmark, None);
                self.meter.spend(work)?;
                let Finding::Resolved { landmark, distance } = finding else {
                    self.known.rows.push(self.probe.row().iter().copied());
                    if self.has_enough(0) {
                        return Ok(false);
                    }
                    continue;
                };
                self.known.rows.truncate(rows);
                wasted += work;
                if wasted > 2 * STEP * graph.volume() {
                    // Far landmarks are dear to find by probing, and each splits many classes.
                    let distances = graph.distances(landmark);
                    classes.open.push(class);
                    let work = classes.refine(|v| distances[v as usize]);
                    self.meter.spend(STEP * graph.volume() + work)?;
                    wasted = 0;
                } else if class.len() > 2 {
                    ball.centre_on(landmark);
                    let work = classes.halve(class, |v| ball.is_within(v, distance));
                    let work = work + STEP * std::mem::take(&mut ball.steps);
                    wasted += work;
                    self.meter.spend(work)?;
                }
                continue 'classes;
            }
            settled.push(class);
        }
        classes.open = settled;
        Ok(true)
    }

    fn try_pair(&mut self, pair: (u32, u32), reach: usize) -> Result<Finding> {
        let limits =
            self.meter.control.uses(Technique::Subsumption).then_some((&self.known, reach));
        let (finding, work) = self.probe.run(self.graph, pair, &self.is_landmark, limits);
        match finding {
            Finding::Row => self.known.add(self.probe.row()),
            Finding::Resolved { .. } => self.wasted += work as Work,
            Finding::Implied | Finding::Unfinished => {}
        }
        self.meter.spend(work).map(|()| finding)
    }

    fn has_enough(&self, other_entries: usize) -> bool {
        self.known.rows.entries() + other_entries >= self.most.0 || self.meter.spent > self.most.1
    }
}
