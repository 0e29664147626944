//! Groups of vertices that may have the same code. Any two in different groups do not, and
//! a landmark is in none, being alone at distance 0 from itself.

use std::hint::select_unpredictable;

use metricdim_hitting::lists::flags;
use metricdim_hitting::{Meter, NONE, Result};
use rustc_hash::FxHashMap;

use super::split;
use crate::Graph;
use crate::distances::sketch::{Sketch, sketches};

pub fn suspects(graph: &Graph, landmarks: &[u32], meter: &mut Meter) -> Result<Vec<Vec<u32>>> {
    let groups = by_sketch(graph, landmarks, meter)?;
    // Most sets leave next to nothing here. Long paths and huge teams leave more.
    if groups.iter().map(Vec::len).sum::<usize>() <= graph.order() / 32 {
        return Ok(groups);
    }
    let nearest = nearest(graph, landmarks, meter)?;
    Ok(split(groups, |v| nearest[v as usize]))
}

fn by_sketch(graph: &Graph, landmarks: &[u32], meter: &mut Meter) -> Result<Vec<Vec<u32>>> {
    let sketches = sketches(graph, landmarks, meter)?;
    // The search uses sketches too, so they are checked: only true ones come out of this again.
    let mut again = Sketch::seeds(graph.order(), landmarks);
    let steps = graph.for_each_neighbour(graph.vertices().map(|v| (v, v)), |v, w| {
        again[v as usize] = again[v as usize].or_via(&sketches[w as usize]);
    });
    assert!(again == sketches, "the sketches are wrong");
    meter.spend(3 * steps)?;

    let mut first_with = FxHashMap::with_capacity_and_hasher(graph.order(), Default::default());
    let is_landmark = flags(graph.order(), landmarks);
    let mut repeats = Vec::new();
    for (sketch, v) in sketches.iter().zip(0..).filter(|&(_, v)| !is_landmark[v as usize]) {
        let first = *first_with.entry(sketch.hash()).or_insert(v);
        repeats.extend((first != v).then_some((first, v)));
        meter.spend(30)?;
    }
    repeats.sort_unstable();
    let group = |run: &[(u32, u32)]| run.iter().map(|&(_, v)| v).chain([run[0].0]).collect();
    Ok(repeats.chunk_by(|a, b| a.0 == b.0).map(group).collect())
}

/// Each vertex's distance to the landmarks as a set, and the first and last of those at it.
fn nearest(graph: &Graph, landmarks: &[u32], meter: &mut Meter) -> Result<Vec<(u32, u32, u32)>> {
    let n = graph.order();
    let mut label = vec![(NONE, NONE, 0); n];
    landmarks.iter().for_each(|&v| label[v as usize] = (0, v, v));
    let (mut level, mut next, mut distance) = (landmarks.to_vec(), vec![0u32; n + 1], 0);
    while !level.is_empty() {
        let mut found = 0;
        distance += 1;
        let steps = graph.for_each_neighbour(level.iter().map(|&u| (u, u)), |u, v| {
            let ((_, first, last), known) = (label[u as usize], label[v as usize]);
            let joined = (distance, known.1.min(first), known.2.max(last));
            label[v as usize] = select_unpredictable(known.0 >= distance, joined, known);
            next[found] = v;
            found += usize::from(known.0 == NONE);
        });
        next[..found].clone_into(&mut level);
        meter.spend(5 * steps)?;
    }
    Ok(label)
}
