//! Twins have the same neighbours apart from each other, so only they can tell themselves apart.
//!
//! Every resolving set holds all but one of a class of twins, and it does not matter which one is
//! left out, since swapping two twins is an automorphism.

use metricdim_hitting::lists::maybe_repeated;
use metricdim_hitting::{Cost, NONE};

use crate::Graph;

/// All but the dearest of each class of twins. `price` is `None` for a vertex that cannot be
/// chosen; those marked `free` are landmarks already.
pub fn all_but_one(graph: &Graph, free: &[bool], price: impl Fn(u32) -> Option<Cost>) -> Vec<u32> {
    let scramble = |v: u32| {
        let x = (u64::from(v) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (x ^ x >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    // For each vertex, its open and its closed neighbourhood.
    let mut hashes: Vec<u64> = Vec::with_capacity(2 * graph.order());
    for v in graph.vertices() {
        let open = graph.neighbours(v).iter().fold(0u64, |sum, &w| sum.wrapping_add(scramble(w)));
        hashes.extend([open, open.wrapping_add(scramble(v))]);
    }
    let suspects = maybe_repeated(&hashes);
    let mut kept = rustc_hash::FxHashMap::default();
    kept.reserve(suspects.len());
    let mut beside = vec![NONE; graph.order()];
    let mut taken = Vec::new();
    let rank = |v: u32| price(v).unwrap_or(Cost::MAX);
    for own in suspects.chunk_by(|a, b| a / 2 == b / 2).filter(|own| !free[own[0] as usize / 2]) {
        let v = own[0] / 2;
        for &neighbourhood in own {
            let dearest = kept.entry(hashes[neighbourhood as usize]).or_insert(v);
            let u = *dearest;
            if u == v || graph.degree(u) != graph.degree(v) {
                continue;
            }
            graph.neighbours(v).iter().for_each(|&w| beside[w as usize] = v);
            let are_twins = graph.neighbours(u).iter().all(|&w| w == v || beside[w as usize] == v);
            let (cheaper, dearer) = if rank(v) <= rank(u) { (v, u) } else { (u, v) };
            if are_twins && price(cheaper).is_some() {
                *dearest = dearer;
                taken.push(cheaper);
                break;
            }
        }
    }
    taken
}
