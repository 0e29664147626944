//! Checks a set against the definitions. Of the search's code it trusts only the graph, its
//! single-source distances and balls, and the arithmetic of one sketch. No verdict rests on the
//! decomposition, or on two hashes being equal.

mod general;
mod plain;
mod suspects;

pub use general::unresolved_items;
pub use plain::unresolved_pair;

/// Splits each group by `key`, and keeps the pieces of two or more.
fn split<K: Ord>(groups: Vec<Vec<u32>>, key: impl Fn(u32) -> K) -> Vec<Vec<u32>> {
    let mut pieces = Vec::new();
    for mut group in groups {
        if group.iter().all(|&member| key(member) == key(group[0])) {
            pieces.extend((group.len() > 1).then_some(group));
            continue;
        }
        group.sort_unstable_by_key(|&member| key(member));
        let runs = group.chunk_by(|&a, &b| key(a) == key(b));
        pieces.extend(runs.filter(|run| run.len() > 1).map(<[u32]>::to_vec));
    }
    pieces
}
