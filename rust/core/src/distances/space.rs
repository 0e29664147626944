//! The distances between all vertices: along a network, or given as a table.

use metricdim_hitting::NONE;

use super::{Arcs, Distance, Graph};

enum Source<D> {
    /// `backward` is `None` if the network is undirected.
    Network { forward: Arcs<D>, backward: Option<Arcs<D>> },
    /// A row for each of the first vertices, and the column that each vertex has, if any.
    Table { entries: Vec<D>, width: usize, column_of: Vec<u32> },
}

pub struct Space<D> {
    source: Source<D>,
    /// The vertices that have a place to be found. Others of a table can only be landmarks.
    pub targets: Vec<u32>,
    /// The distinct edges, without loops. Undirected ones have their smaller end first.
    pub edges: Vec<[u32; 2]>,
}

impl<D: Distance> Space<D> {
    pub fn network(
        order: usize,
        edges: &[[u32; 2]],
        lengths: Option<&[D]>,
        directed: bool,
    ) -> Self {
        let proper = edges.iter().zip(0u32..).filter(|([u, v], _)| u != v);
        let along = proper.map(|(&[u, v], place)| (u, v, place));
        let against = along.clone().map(|(u, v, place)| (v, u, place));
        let source = if directed {
            let backward = Some(Arcs::new(order, against, lengths));
            Source::Network { forward: Arcs::new(order, along.clone(), lengths), backward }
        } else {
            let forward = Arcs::new(order, along.clone().chain(against), lengths);
            Source::Network { forward, backward: None }
        };
        let oriented = |(u, v, _)| if directed || u < v { [u, v] } else { [v, u] };
        let mut edges: Vec<[u32; 2]> = along.map(oriented).collect();
        edges.sort_unstable();
        edges.dedup();
        Self { source, targets: (0..order as u32).collect(), edges }
    }

    /// `entries` holds, row by row, the distances from the first vertices to the `targets`.
    pub fn table(order: usize, targets: Vec<u32>, entries: Vec<D>) -> Self {
        let mut column_of = vec![NONE; order];
        targets.iter().zip(0..).for_each(|(&v, column)| column_of[v as usize] = column);
        let source = Source::Table { entries, width: targets.len(), column_of };
        Self { source, targets, edges: Vec::new() }
    }

    pub fn order(&self) -> usize {
        match &self.source {
            Source::Network { forward, .. } => forward.order(),
            Source::Table { column_of, .. } => column_of.len(),
        }
    }

    /// The arcs as they run, and reversed. A table has none.
    pub fn arcs(&self) -> Option<[&Arcs<D>; 2]> {
        let Source::Network { forward, backward } = &self.source else { return None };
        Some([forward, backward.as_ref().unwrap_or(forward)])
    }

    /// The arcs of a network whose edges run both ways.
    pub fn undirected(&self) -> Option<&Arcs<D>> {
        let Source::Network { forward, backward: None } = &self.source else { return None };
        Some(forward)
    }

    /// The shape of an undirected network, without its lengths.
    pub fn graph(&self) -> Option<Graph> {
        self.undirected().map(|arcs| Graph::from_simple_edges(arcs.order(), &self.edges))
    }

    /// Roughly what [`Self::from`] or [`Self::to`] costs.
    pub fn work(&self) -> usize {
        self.arcs().map_or(4 * self.order(), |[forward, _]| forward.work())
    }

    /// The distance from `source` to each vertex.
    pub fn from(&self, source: u32) -> Vec<D> {
        let entries = || (0..self.order() as u32).map(|v| self.entry(source, v)).collect();
        self.arcs().map_or_else(entries, |[forward, _]| forward.distances(source))
    }

    /// The distance from each vertex to `target`.
    pub fn to(&self, target: u32) -> Vec<D> {
        let entries = || (0..self.order() as u32).map(|v| self.entry(v, target)).collect();
        self.arcs().map_or_else(entries, |[_, backward]| backward.distances(target))
    }

    /// What a table says, and infinite where it is silent.
    pub fn entry(&self, source: u32, target: u32) -> D {
        let Source::Table { entries, width, column_of } = &self.source else { return D::INFINITE };
        let column = column_of[target as usize];
        let entry = entries.get(source as usize * width + column as usize);
        entry.filter(|_| column != NONE).copied().unwrap_or(D::INFINITE)
    }

    /// A possible landmark and a target that it does not reach, if there are any.
    pub fn unreachable_pair(&self) -> Option<(u32, u32)> {
        let first = |all: &[D]| all.iter().position(|&d| d == D::INFINITE);
        if let Source::Table { entries, width, .. } = &self.source {
            return first(entries).map(|i| ((i / width) as u32, self.targets[i % width]));
        }
        self.targets.first()?;
        let outward = first(&self.from(0)).map(|v| (0, v as u32));
        outward.or_else(|| first(&self.to(0)).map(|v| (v as u32, 0)))
    }
}
