//! Finds vertices that have nearly the same distances from everywhere, such as the rim of a wheel.
//!
//! Most paths to the vertices around a hub go through the hub. So there is a usual code among
//! those at one distance from it, from which each departs in a short sight. Whatever is taken as
//! usual, two vertices with no landmark in their sights have the same code. So the choice of hubs
//! and codes can cost time, but never a solution.

use std::collections::BTreeSet;

use metricdim_hitting::{Lists, Meter, Outline, Result};

use super::sights::{LEAST_GROUP, SHORT, Sights};
use crate::distances::Graph;

/// So many layers are tried around each of so many hubs, until one is of no use.
const MOST_LAYERS: u32 = 3;
const MOST_HUBS: usize = 8;

/// Every vertex of a layer takes a search.
const MOST_WORK: usize = 2_000_000_000;

/// A layer is given up once the long sights outnumber the short ones by this many.
const MOST_MISFITS: usize = 2;

/// The rows that `set` misses around the hubs, if those concern at least half the graph.
pub fn outline(graph: &Graph, set: &[u32], meter: &mut Meter) -> Result<Option<Outline>> {
    let least = meter.control.threshold(LEAST_GROUP);
    // Among more landmarks than it has neighbours, a hub leaves few rows.
    let is_hub = |&v: &u32| graph.degree(v) >= least.max(set.len());
    let mut hubs: Vec<u32> = graph.vertices().filter(is_hub).collect();
    if hubs.is_empty() {
        return Ok(None);
    }
    hubs.sort_by_key(|&v| std::cmp::Reverse(graph.degree(v)));
    let (mut outline, mut is_covered) = (Outline::default(), vec![false; graph.order()]);
    'hubs: for &hub in hubs.iter().take(MOST_HUBS) {
        if is_covered[hub as usize] {
            continue;
        }
        let distances = graph.distances(hub);
        for hops in 1..=MOST_LAYERS {
            let layer: Vec<u32> =
                graph.vertices().filter(|&v| distances[v as usize] == hops).collect();
            let Some(sights) = short_sights(graph, &layer, meter)? else {
                if hops == 1 { break 'hubs } else { break }
            };
            let Outline { rows, groups, .. } = sights.outline((set, 1), true, meter)?;
            rows.iter().for_each(|row| outline.rows.push(row.iter().copied()));
            for group in groups.into_iter().filter(|group| group.len() >= least) {
                group.iter().flatten().for_each(|&w| is_covered[w as usize] = true);
                if !outline.groups.iter().any(|known| are_alike(known, &group)) {
                    outline.groups.push(group);
                }
            }
        }
    }
    let covered = is_covered.into_iter().filter(|&is_covered| is_covered).count();
    Ok((2 * covered >= graph.order()).then_some(outline))
}

/// The sights of those in `layer` whose sights are short, unless they are few.
fn short_sights(graph: &Graph, layer: &[u32], meter: &mut Meter) -> Result<Option<Sights<i32>>> {
    let (least, work) = (meter.control.threshold(LEAST_GROUP), 3 * graph.volume());
    if layer.len() < least || layer.len() * work > MOST_WORK {
        return Ok(None);
    }
    let longest = graph.order() / meter.control.threshold(SHORT);
    let mut code = |v: u32| meter.spend(work).map(|()| graph.distances(v));
    let [a, b, c] = [1, 3, 5].map(|sixths| layer[layer.len() * sixths / 6]);
    let samples = code(a)?.into_iter().zip(code(b)?).zip(code(c)?);
    let usual: Vec<u32> = samples.map(|((a, b), c)| a.min(b).max(a.max(b).min(c))).collect();
    let (mut sights, mut misfits) = (Sights::new(graph.order()), 0);
    for &v in layer {
        let unusual = (0..).zip(code(v)?).filter(|&(w, hops)| hops != usual[w as usize]);
        let sight: Vec<(u32, i32)> = unusual.map(|(w, hops)| (w, hops as i32)).collect();
        if sight.len() <= longest {
            sights.push(&sight);
        } else if misfits == MOST_MISFITS + sights.landmarks.len() {
            return Ok(None);
        } else {
            misfits += 1;
        }
    }
    Ok((sights.landmarks.len() >= least).then_some(sights))
}

/// Whether two groups have the same rows.
fn are_alike(a: &Lists, b: &Lists) -> bool {
    a.iter().collect::<BTreeSet<_>>() == b.iter().collect()
}
