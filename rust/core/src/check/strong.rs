//! The check for the strong variant in an undirected network, without a look at all pairs.
//!
//! A set fails just if it holds too few of two vertices whose shortest paths go on at neither end:
//! see `docs/algorithm.md`. Paths go on beyond a cut vertex.

use metricdim_hitting::lists::flags;
use metricdim_hitting::{Control, Meter, Result, Work};

use crate::distances::blocks::cut_vertices;
use crate::distances::{Arcs, Distance, Graph};

pub fn unresolved_pair<D: Distance>(
    (graph, arcs): (&Graph, &Arcs<D>),
    landmarks: &[u32],
    need: usize,
    control: &Control,
) -> Result<Option<[u32; 2]>> {
    let is_landmark = flags(graph.order(), landmarks);
    let is_cut = cut_vertices(graph, &mut Meter::new(control))?;
    let hits = |v: u32| usize::from(is_landmark[v as usize]);
    let open: Vec<u32> =
        graph.vertices().filter(|&v| !is_cut[v as usize] && hits(v) < need).collect();
    let partner = |u: u32| {
        control.check()?;
        let from = arcs.distances(u);
        let is_end =
            |v: u32| arcs.out_of(v).all(|(w, step)| from[w as usize] != from[v as usize] + step);
        let mut others: Vec<u32> = open
            .iter()
            .copied()
            .filter(|&v| v != u && hits(u) + hits(v) < need && is_end(v))
            .collect();
        for (w, step) in arcs.out_of(u) {
            if !others.is_empty() {
                let onward = arcs.distances(w);
                others.retain(|&v| onward[v as usize] != from[v as usize] + step);
            }
        }
        Ok(others.first().map(|&v| [u.min(v), u.max(v)]))
    };
    // Of a pair with too few landmarks, one has less than half of what is needed.
    let firsts: Vec<u32> = open.iter().copied().filter(|&u| 2 * hits(u) < need).collect();
    for batch in firsts.chunks(32) {
        let found = control.map((batch.len() * 2 * arcs.work()) as Work, batch.to_vec(), partner);
        if let Some(found) = found.into_iter().find(|found| *found != Ok(None)) {
            return found;
        }
    }
    Ok(None)
}
