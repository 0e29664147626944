//! The rows of the strong variant.
//!
//! In an undirected network, if a shortest path from `u` to `v` goes on to a farther `w`, whatever
//! strongly resolves `u` and `w` does so for `u` and `v`. So only the pairs matter whose shortest
//! paths go on at neither end, and only those two resolve such a pair (Oellermann and
//! Peters-Fransen). Paths go on beyond a cut vertex, so none is in any row.

use std::sync::Arc;

use metricdim_hitting::bits::{ones, words_of};
use metricdim_hitting::lists::{flagged, flags};
use metricdim_hitting::proof::{NamedRows, Premises};
use metricdim_hitting::{
    Control, Cost, Listing, Lists, Meter, Permutation, Result, RowSource, Terms, Work,
    ensure_memory,
};

use super::MOST_ENTRIES;
use crate::distances::blocks::cut_vertices;
use crate::distances::{Arcs, Columns, Distance, Graph, Space, automorphisms};
use crate::question::Question;

/// So many searches are made at once, on all threads.
const BATCH: usize = 64;

pub struct StrongRows<D> {
    space: Arc<Space<D>>,
    need: usize,
    is_usable: Vec<bool>,
    hop_graph: Option<Graph>,
    /// The vertices that can be in a pair that matters, those of the lowest degree first.
    ends: Vec<u32>,
    /// For each of those, once it is known: the places in `ends` at which its shortest paths end.
    far_ends: Vec<Option<Vec<u64>>>,
    columns: Columns<D>,
}

impl<D: Distance> StrongRows<D> {
    pub fn new(question: &Question<D>, is_usable: Vec<bool>, meter: &mut Meter) -> Result<Self> {
        let space = question.readings.space.clone();
        let mut ends = space.targets.clone();
        if let Some(graph) = space.graph() {
            let is_cut = cut_vertices(&graph, meter)?;
            ends.retain(|&v| !is_cut[v as usize]);
            ends.sort_by_key(|&v| graph.degree(v));
        }
        Ok(Self {
            need: question.redundancy as usize,
            is_usable,
            hop_graph: question.readings.hop_graph(),
            far_ends: vec![None; ends.len()],
            ends,
            columns: Columns::new(space.clone(), meter.control),
            space,
        })
    }

    /// Any two leaves are a pair that matters, so all but one of them are landmarks.
    pub fn bound_by_leaves(&self, terms: &Terms) -> Cost {
        let Some(arcs) = self.space.undirected() else { return 0 };
        let is_free = flags(self.is_usable.len(), &terms.free);
        let leaves =
            self.ends.iter().filter(|&&v| arcs.heads(v).len() == 1 && !is_free[v as usize]);
        let prices = leaves.map(|&v| terms.costs[v as usize]);
        prices.clone().sum::<Cost>() - prices.max().unwrap_or(0)
    }

    /// Rows that `set` misses, until they hold `entries` entries. They have names unless each is
    /// its own pair.
    fn rows(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<NamedRows> {
        let (space, is_landmark) = (self.space.clone(), flags(self.is_usable.len(), set));
        let Some(arcs) = space.undirected() else { return self.of_all_pairs(set, entries, meter) };
        let hits = |place: u32| usize::from(is_landmark[self.ends[place as usize] as usize]);
        let open: Vec<u32> = (0..self.ends.len() as u32).filter(|&i| hits(i) < self.need).collect();
        let (is_open, mut rows) = (flags(self.ends.len(), &open), Lists::default());
        for batch in open.chunks(BATCH) {
            let unknown = batch.iter().filter(|&&i| self.far_ends[i as usize].is_none());
            let unknown: Vec<u32> = unknown.copied().collect();
            let work = 2 * unknown.len() * arcs.work();
            ensure_memory(16 * rows.entries() + 2 * BATCH * self.ends.len())?;
            let search = |i: u32| (i, far_ends(arcs, self.ends[i as usize], &self.ends));
            for (i, found) in meter.control.map(work as Work, unknown, search) {
                self.far_ends[i as usize] = Some(found);
            }
            meter.spend(work + batch.len() * self.ends.len())?;
            let far = |i: u32| self.far_ends[i as usize].as_deref().unwrap_or_default();
            for &i in batch {
                for j in ones(far(i)).take_while(|&j| j < i).filter(|&j| is_open[j as usize]) {
                    if far(j)[i as usize / 64] >> (i % 64) & 1 != 0 && hits(i) + hits(j) < self.need
                    {
                        let [u, v] = [i, j].map(|place| self.ends[place as usize]);
                        rows.push([u.min(v), u.max(v)]);
                    }
                }
                if rows.entries() >= entries {
                    return Ok(NamedRows { rows, names: Vec::new() });
                }
            }
        }
        Ok(NamedRows { rows, names: Vec::new() })
    }

    /// As [`Self::rows`], by the definition, where distances need not be symmetric.
    fn of_all_pairs(
        &mut self,
        set: &[u32],
        entries: usize,
        meter: &mut Meter,
    ) -> Result<NamedRows> {
        let (usable, mut found) = (flagged(&self.is_usable), NamedRows::default());
        for (i, &u) in self.ends.iter().enumerate() {
            ensure_memory(16 * found.rows.entries())?;
            for &v in &self.ends[..i] {
                let (to_u, to_v) = (self.columns.to(u, meter)?, self.columns.to(v, meter)?);
                let resolves = |&w: &u32| {
                    let gap = to_u[w as usize] - to_v[w as usize];
                    gap == to_u[v as usize] || -gap == to_v[u as usize]
                };
                meter.spend(20 + set.len())?;
                if set.iter().copied().filter(resolves).nth(self.need - 1).is_none() {
                    meter.spend(2 * usable.len())?;
                    found.push([[u, u], [v, v]], usable.iter().copied().filter(resolves));
                    if found.rows.entries() >= entries {
                        return Ok(found);
                    }
                }
            }
        }
        Ok(found)
    }
}

/// The places among `ends` at which the shortest paths from `source` go no farther.
fn far_ends<D: Distance>(arcs: &Arcs<D>, source: u32, ends: &[u32]) -> Vec<u64> {
    let distances = arcs.distances(source);
    let goes_on = |v: u32| {
        arcs.out_of(v).any(|(w, length)| distances[w as usize] == distances[v as usize] + length)
    };
    words_of(ends.len(), (0..).zip(ends).filter(|&(_, &v)| !goes_on(v)).map(|(place, _)| place))
}

impl<D: Distance> RowSource for StrongRows<D> {
    fn missed(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<Lists> {
        Ok(self.rows(set, entries.max(1), meter)?.rows)
    }

    fn all(&mut self, set: &[u32], effort: Work, meter: &mut Meter) -> Result<Option<Listing>> {
        let (count, most) = (self.ends.len(), meter.control.threshold(MOST_ENTRIES));
        let work = match self.space.undirected() {
            Some(arcs) => {
                self.far_ends.iter().filter(|far| far.is_none()).count() * arcs.work() / 4
            }
            None => count.saturating_pow(3) / 4,
        };
        if work as Work > effort {
            return Ok(None);
        }
        let rows = self.rows(set, most + 1, meter)?.rows;
        Ok((rows.entries() <= most).then_some(Listing::Sparse(rows)))
    }

    /// Both of every pair, which takes no search.
    fn guess(&mut self, set: &[u32], _: &mut Meter) -> Result<Option<Vec<u32>>> {
        let is_landmark = flags(self.is_usable.len(), set);
        let will_do = self.space.arcs().is_some()
            && self.need <= 2
            && self.ends.iter().all(|&v| self.is_usable[v as usize]);
        let others = self.ends.iter().copied().filter(|&v| !is_landmark[v as usize]);
        Ok(will_do.then(|| others.collect()))
    }

    fn symmetry_work(&self) -> Option<Work> {
        automorphisms::work(self.hop_graph.as_ref()?)
    }

    fn symmetries(&self, colours: &[u32], control: &Control) -> Result<Vec<Permutation>> {
        let of = |graph| automorphisms::generators(graph, colours, control);
        self.hop_graph.as_ref().map_or(Ok(Vec::new()), of)
    }
}

impl<D: Distance> Premises for StrongRows<D> {
    fn some(&mut self, set: &[u32], entries: usize, meter: &mut Meter) -> Result<NamedRows> {
        let mut found = self.rows(set, entries.max(1), meter)?;
        if found.names.is_empty() {
            found.names = found.rows.iter().map(|pair| [[pair[0]; 2], [pair[1]; 2]]).collect();
        }
        Ok(found)
    }

    fn every(&mut self, set: &[u32], _: Work, meter: &mut Meter) -> Result<Option<NamedRows>> {
        let found = self.some(set, MOST_ENTRIES + 1, meter)?;
        Ok((found.rows.entries() <= MOST_ENTRIES).then_some(found))
    }
}
