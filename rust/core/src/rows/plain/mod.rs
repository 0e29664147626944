//! Rows of the plain problem, in memory linear in the graph.
//!
//! Among many landmarks, nearly every pair is told apart by one close by, and the rows that
//! remain are small neighbourhoods. So instead of one search per landmark there is a coarse split
//! by all of them at once, and then a short search around each pair that it leaves together.
//! Where rows turn out wide, and the graph is small enough, a [`Table`] takes over.

mod collect;
mod probe;
mod suspects;
mod table;

use metricdim_hitting::bits::BitRows;
use metricdim_hitting::{
    Control, Listing, Lists, Meter, Outline, PARALLEL_WORK, Permutation, Result, RowSource,
    Technique, Work,
};

use super::{MOST_ENTRIES, corners, counting, hubs};
use crate::distances::automorphisms;
use crate::{Graph, GraphTechnique};
use collect::Collector;
pub use probe::STEP;
use table::{Depth, Table};

/// Limits on the rows of close pairs, and on the table that they come from.
const MOST_NEAR_BITS: usize = 1 << 28;
const NEAR_TABLE_WORK: Work = 150_000_000;

pub struct PlainRows {
    graph: Graph,
    allowed: Vec<bool>,
    table: Option<Table>,
    /// Known once the table is worth a thought.
    depth: Option<Depth>,
    searched: Work,
}

impl PlainRows {
    /// `allowed` marks the vertices that may yet be chosen.
    pub fn new(graph: Graph, allowed: Vec<bool>) -> Self {
        Self { graph, allowed, table: None, depth: None, searched: 0 }
    }

    /// Builds the table if the searches, with `expected` more work, would not be cheaper.
    fn consider_table(&mut self, expected: Work, meter: &mut Meter) -> Result<()> {
        let sizes = 2..=meter.control.threshold(table::MOST_VERTICES);
        if self.table.is_some()
            || !sizes.contains(&self.graph.order())
            || !meter.control.uses(GraphTechnique::Table)
        {
            return Ok(());
        }
        let worth = |work: Work| self.searched + expected >= work / 2;
        if self.depth.is_none() && Table::work(&self.graph, Depth::LEAST).is_some_and(worth) {
            self.depth = Some(Depth::of(&self.graph));
        }
        if let Some(depth) = self.depth.filter(|_| self.table_work().is_some_and(worth)) {
            self.table = Some(Table::new(&self.graph, depth, meter)?);
        }
        Ok(())
    }

    fn table_work(&self) -> Option<Work> {
        Table::work(&self.graph, self.depth?)
    }

    /// Rows that imply all that `landmarks` miss, or `None` if a table should find them, or nothing.
    fn all_by_probes(
        &mut self,
        landmarks: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<Lists>> {
        let (began, control) = (meter.spent, meter.control);
        let classes = suspects::classes(&self.graph, landmarks, meter)?;
        // A row that no landmark hits is about as wide as the gaps between landmarks.
        let per_pair = STEP * self.graph.volume() / (1 + landmarks.len() / 2);
        let expected = classes.pairs().saturating_mul(per_pair) as Work;
        self.consider_table(expected.min(effort), meter)?;
        if self.table.is_some() || expected / 2 > effort {
            return Ok(None);
        }
        let most = (
            control.threshold(MOST_ENTRIES),
            self.table_work().map_or(effort, |table| effort.min(2 * table)),
        );
        // Classes are independent, so each thread takes a share of them.
        let likely = expected.max(1500 * classes.pairs() as Work);
        let shares = if likely >= PARALLEL_WORK { control.threads() } else { 1 };
        let listed = control.map(likely, classes.deal(shares), |classes| {
            let mut collector = Collector::new(&self.graph, landmarks, most, Meter::new(control));
            Ok((collector.all_pairs(classes)?, collector.meter.spent, collector.rows()))
        });
        let (mut rows, mut finished) = (Lists::default(), true);
        for share in listed {
            let (whole, work, more) = share?;
            more.iter().for_each(|row| rows.push(row.iter().copied()));
            (finished, meter.spent) = (finished && whole, meter.spent + work);
        }
        if !finished {
            self.searched += meter.spent - began;
            self.consider_table(0, meter)?;
        }
        Ok(finished.then_some(rows))
    }
}

impl RowSource for PlainRows {
    fn missed(&mut self, landmarks: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        self.consider_table((30 * STEP * self.graph.volume()) as Work, meter)?;
        if let Some(table) = &self.table {
            return table.missed(landmarks, entries, meter);
        }
        let began = meter.spent;
        let mut classes = suspects::classes(&self.graph, landmarks, meter)?;
        let most = (entries, (200 * STEP * self.graph.volume()) as Work);
        let mut collector = Collector::new(&self.graph, landmarks, most, Meter::new(meter.control));
        collector.chains(&mut classes)?;
        meter.spent += collector.meter.spent;
        self.searched += meter.spent - began;
        Ok(collector.rows())
    }

    fn all(
        &mut self,
        landmarks: &[u32],
        effort: Work,
        meter: &mut Meter,
    ) -> Result<Option<Listing>> {
        if self.table.is_none()
            && let Some(rows) = self.all_by_probes(landmarks, effort, meter)?
        {
            return Ok(Some(Listing::Sparse(rows)));
        }
        let Some(table) = &self.table else { return Ok(None) };
        Ok(table.all(landmarks, &self.allowed, effort, meter)?.map(Listing::Dense))
    }

    fn outline(&mut self, landmarks: &[u32], meter: &mut Meter) -> Result<Option<Outline>> {
        hubs::outline(&self.graph, landmarks, meter)
    }

    fn likeliest(&mut self, landmarks: &[u32], meter: &mut Meter) -> Result<Option<BitRows>> {
        let (graph, n) = (&self.graph, self.graph.order());
        let pairs: usize = graph.vertices().map(|v| graph.degree(v).pow(2) / 2).sum();
        let is_small_share = 30 * pairs <= n * n && pairs * n <= MOST_NEAR_BITS;
        if !is_small_share && meter.control.uses(Technique::Patience) {
            return Ok(None);
        }
        self.consider_table(NEAR_TABLE_WORK / 2, meter)?;
        let near = |table: &Table| table.near(&self.graph, landmarks, &self.allowed, meter);
        self.table.as_ref().map(near).transpose()
    }

    fn guess(&mut self, landmarks: &[u32], meter: &mut Meter) -> Result<Option<Vec<u32>>> {
        if landmarks.len() > corners::MOST_FIXED {
            return Ok(None);
        }
        corners::guess(&self.graph, (landmarks, &self.allowed), meter)
    }

    fn fewest(
        &mut self,
        landmarks: &[u32],
        candidates: &[u32],
        meter: &mut Meter,
    ) -> Result<usize> {
        let graph = &self.graph;
        let column = (|v| graph.distances(v), STEP * graph.volume());
        counting::fewest_landmarks(graph.order(), (landmarks, candidates), column, meter)
    }

    fn symmetry_work(&self) -> Option<Work> {
        automorphisms::work(&self.graph)
    }

    fn symmetries(&self, colours: &[u32], control: &Control) -> Result<Vec<Permutation>> {
        automorphisms::generators(&self.graph, colours, control)
    }
}
