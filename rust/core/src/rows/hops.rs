//! Rows of the plain problem, in memory linear in the graph.
//!
//! Among many landmarks, nearly every pair is told apart by one close by, and the rows that
//! remain are small neighbourhoods. So instead of one search per landmark there is one from all
//! of them at once, and then a short search around each pair that it leaves together.
//! Where rows turn out wide, and the graph is small enough, a [`Table`] takes over.

use super::classes::Classes;
use super::probe::{Probe, STEP};
use super::table::Table;
use super::{Listing, MOST_ENTRIES, Rows, coarse, counting};
use crate::ball::Ball;
use crate::bits::words_of;
use crate::control::{Meter, PARALLEL_WORK, Result, Technique, Work};
use crate::graph::{Graph, NONE};
use crate::lists::{Lists, flagged, flags};

pub struct Hops {
    graph: Graph,
    allowed: Vec<bool>,
    table: Option<Table>,
    /// What the table would cost. It is built once the searches have cost a good share of that.
    table_work: Option<Work>,
    searched: Work,
}

impl Hops {
    /// `allowed` marks the vertices that may yet be chosen.
    pub fn new(graph: Graph, allowed: Vec<bool>) -> Self {
        Self { graph, allowed, table: None, table_work: None, searched: 0 }
    }

    /// Builds the table if the searches, with `expected` more work, would not be cheaper.
    fn consider_table(&mut self, expected: Work, meter: &mut Meter) -> Result<()> {
        if self.table.is_some() || self.graph.order() < 2 || !meter.control.uses(Technique::Table) {
            return Ok(());
        }
        let worth = |work: Work| self.searched + expected >= work / 2;
        if self.table_work.is_none() && Table::work(&self.graph, 1).is_some_and(worth) {
            let reached = self.graph.distances(0).into_iter().filter(|&d| d != NONE);
            self.table_work = Table::work(&self.graph, reached.max().unwrap_or(0) as usize);
        }
        if self.table_work.is_some_and(worth) {
            self.table = Some(Table::new(&self.graph, meter)?);
        }
        Ok(())
    }

    /// The rows that `landmarks` miss: those of all pairs or of a chain through each class, until
    /// `enough` says so. Also says whether it got to the end.
    fn collect(
        &self,
        landmarks: &[u32],
        mut classes: Classes,
        every_pair: bool,
        enough: impl Fn(&Lists, Work) -> bool,
        meter: &mut Meter,
    ) -> Result<(Lists, bool)> {
        let (graph, mut probe) = (&self.graph, Probe::new(self.graph.order()));
        let mut ball = Ball::new(graph);
        let is_landmark = flags(graph.order(), landmarks);
        let (mut rows, mut wasted) = (Lists::default(), 0);
        let mut settled = Vec::new();
        let began = meter.spent;
        // Chains first, since they settle which classes are real.
        while let Some(class) = classes.open.pop() {
            let members = classes.members(&class);
            let (mut splitter, known) = (None, rows.len());
            for pair in members.windows(2) {
                let (found, work) = probe.run(graph, (pair[0], pair[1]), &is_landmark);
                meter.spend(work)?;
                if found.is_some() {
                    (splitter, wasted) = (found, wasted + work);
                    rows.truncate(known);
                    break;
                }
                rows.push(probe.row().iter().copied());
                if enough(&rows, meter.spent - began) {
                    return Ok((rows, false));
                }
            }
            match splitter {
                None => settled.push(class),
                // Far landmarks are dear to find by probing, and each is likely to split many classes.
                Some((landmark, _)) if wasted > 2 * STEP * graph.volume() => {
                    let distances = graph.distances(landmark);
                    classes.open.push(class);
                    meter
                        .spend(STEP * graph.volume() + classes.refine(|v| distances[v as usize]))?;
                    wasted = 0;
                }
                Some(_) if members.len() == 2 => {}
                Some((landmark, distance)) => {
                    ball.centre_on(landmark);
                    let work = classes.halve(class, |v| ball.is_within(v, distance));
                    let work = work + STEP * std::mem::take(&mut ball.steps);
                    wasted += work;
                    meter.spend(work)?;
                }
            }
        }
        for members in settled.iter().filter(|_| every_pair).map(|class| classes.members(class)) {
            for (i, &u) in members.iter().enumerate().skip(2) {
                for &v in &members[..i - 1] {
                    meter.spend(probe.run(graph, (u, v), &is_landmark).1)?;
                    rows.push(probe.row().iter().copied());
                    if enough(&rows, meter.spent - began) {
                        return Ok((rows, false));
                    }
                }
            }
        }
        Ok((rows, true))
    }
}

impl Rows for Hops {
    fn missed(&mut self, landmarks: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        self.consider_table((30 * STEP * self.graph.volume()) as Work, meter)?;
        if let Some(table) = &self.table {
            return table.missed(landmarks, entries, meter);
        }
        let began = meter.spent;
        let classes = coarse::classes(&self.graph, landmarks, meter)?;
        let patience = (200 * STEP * self.graph.volume()) as Work;
        let enough = |rows: &Lists, work| rows.entries() >= entries || work > patience;
        let (rows, _) = self.collect(landmarks, classes, false, enough, meter)?;
        self.searched += meter.spent - began;
        Ok(rows)
    }

    fn all(
        &mut self,
        landmarks: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<Listing>> {
        if self.table.is_none() {
            let began = meter.spent;
            let classes = coarse::classes(&self.graph, landmarks, meter)?;
            // A row that no landmark hits is about as wide as the gaps between landmarks.
            let per_pair = STEP * self.graph.volume() / (1 + landmarks.len() / 4);
            let expected = classes.pairs().saturating_mul(per_pair) as Work;
            self.consider_table(expected.min(effort), meter)?;
            if self.table.is_none() && expected / 4 <= effort {
                let limit = self.table_work.map_or(effort, |table| effort.min(2 * table));
                let enough = |rows: &Lists, work| rows.entries() > MOST_ENTRIES || work > limit;
                // Classes are independent, so each thread takes a share of them.
                let control = meter.control;
                let shares = if expected >= 3 * PARALLEL_WORK { control.threads() } else { 1 };
                let listed = control.map(expected, classes.deal(shares), |classes| {
                    let mut meter = Meter::new(control);
                    let listed = self.collect(landmarks, classes, true, enough, &mut meter)?;
                    Ok((listed, meter.spent))
                });
                let (mut rows, mut finished) = (Lists::default(), true);
                for share in listed {
                    let ((more, whole), work) = share?;
                    more.iter().for_each(|row| rows.push(row.iter().copied()));
                    (finished, meter.spent) = (finished && whole, meter.spent + work);
                }
                if finished {
                    return Ok(Some(Listing::Sparse(rows)));
                }
                self.searched += meter.spent - began;
                self.consider_table(0, meter)?;
            }
        }
        let Some(table) = &self.table else { return Ok(None) };
        let allowed = words_of(self.graph.order(), flagged(&self.allowed));
        Ok(table.all(landmarks, &allowed, effort, meter)?.map(Listing::Dense))
    }

    fn fewest(
        &mut self,
        landmarks: &[u32],
        candidates: &[u32],
        meter: &mut Meter,
    ) -> Result<usize> {
        let graph = &self.graph;
        let column =
            |v, meter: &mut Meter| meter.spend(STEP * graph.volume()).map(|()| graph.distances(v));
        counting::fewest_landmarks(graph.order(), (landmarks, candidates), column, meter)
    }

    fn graph(&self) -> Option<&Graph> {
        Some(&self.graph)
    }
}
