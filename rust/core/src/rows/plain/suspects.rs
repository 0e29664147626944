//! A quick first split of a graph's vertices by their hop distances to some landmarks.

use std::hint::select_unpredictable;

use metricdim_hitting::{Meter, NONE, Result};

use super::probe::STEP;
use crate::Graph;
use crate::distances::sketch::{FAR, TEAMS, mix_in, sketches};
use crate::rows::classes::Classes;

/// Classes that are at least as coarse as those of the distances to `landmarks`.
///
/// All that is hashed here follows from a vertex's code, and a clash only leaves more to probe.
pub fn classes(graph: &Graph, landmarks: &[u32], meter: &mut Meter) -> Result<Classes> {
    let (mut hashes, mut is_deep) = (vec![0; graph.order()], true);
    if !landmarks.is_empty() {
        let sketches = sketches(graph, landmarks, meter)?;
        hashes.iter_mut().zip(&sketches).for_each(|(hash, sketch)| *hash = sketch.hash());
        let far = meter.control.threshold(FAR.into()) as u8;
        is_deep = sketches.iter().any(|sketch| sketch.reaches(far));
    }
    // A sketch does not say which of a large team is the nearest, nor anything of far ones.
    if is_deep || landmarks.len() > meter.control.threshold(16 * TEAMS) {
        mix_in(&mut hashes, nearest_landmarks(graph, landmarks));
        meter.spend(STEP * graph.volume())?;
    }
    let searches = if is_deep { landmarks.len().min(4) } else { 0 };
    for i in 0..searches {
        let distances = graph.distances(landmarks[i * landmarks.len() / searches]);
        mix_in(&mut hashes, distances);
        meter.spend(STEP * graph.volume())?;
    }
    let (classes, work) = Classes::of_hashes(&hashes);
    meter.spend(work)?;
    Ok(classes)
}

/// For each vertex, a hash of its distance to the nearest landmarks and of which those are.
fn nearest_landmarks(graph: &Graph, landmarks: &[u32]) -> Vec<u64> {
    #[derive(Clone, Copy)]
    struct Nearest {
        distance: u32,
        lowest: u32,
        highest: u32,
    }
    let mut nearest = vec![Nearest { distance: NONE, lowest: NONE, highest: 0 }; graph.order()];
    let mut queue = vec![0; graph.order() + 1];
    queue[..landmarks.len()].copy_from_slice(landmarks);
    for &v in landmarks {
        nearest[v as usize] = Nearest { distance: 0, lowest: v, highest: v };
    }
    // A connected component with an edge needs a landmark for its own pairs, which then tells it
    // from all others. So one that has none yet gets a class to itself.
    let mut roots = graph.vertices().filter(|&v| graph.degree(v) > 0);
    let (mut level, mut distance) = (0..landmarks.len(), 0);
    while level.start < graph.order() {
        if level.is_empty() {
            let Some(root) = roots.find(|&v| nearest[v as usize].distance == NONE) else { break };
            distance = NONE - 1;
            nearest[root as usize] = Nearest { distance, lowest: root, highest: root };
            queue[level.end] = root;
            level.end += 1;
        }
        distance = (distance + 1).min(NONE - 1);
        let (seen, next) = queue.split_at_mut(level.end);
        let mut found = 0;
        graph.for_each_neighbour(seen[level.start..].iter().map(|&u| (u, u)), |u, v| {
            let (from, to) = (nearest[u as usize], nearest[v as usize]);
            let (lowest, highest) = (to.lowest.min(from.lowest), to.highest.max(from.highest));
            nearest[v as usize] = select_unpredictable(
                to.distance >= distance,
                Nearest { distance, lowest, highest },
                to,
            );
            next[found] = v;
            found += usize::from(to.distance == NONE);
        });
        level = level.end..level.end + found;
    }
    let hash = |n: Nearest| {
        (u64::from(n.lowest) << 32 | u64::from(n.highest))
            ^ u64::from(n.distance).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    nearest.into_iter().map(hash).collect()
}
