//! Roots the EBC tree, and orders it so that EBCs become ready in whole batches.

use std::cmp::Reverse;

use metricdim_hitting::Lists;

use super::{Decomposition, Kind};

/// The directed EBC tree. A component without a parent vertex has the vertex count in its place.
#[derive(Default)]
pub struct Plan {
    /// The parent vertex of each component.
    pub parent: Vec<u32>,
    /// The child vertices of each component.
    pub children: Lists,
    /// The legs; then bridges and EBCs by turns. Each list needs only those before it, and a
    /// bridge needs the bridges before it in its own list.
    pub batches: Lists,
    /// The amalgamation vertices that are roots.
    pub root_vertices: Vec<u32>,
}

impl Plan {
    /// Each connected component is rooted at the first of `roots` in it, else at its largest EBC,
    /// which is then solved once instead of twice, else at any amalgamation vertex.
    pub fn new(tree: &Decomposition, roots: &[u32]) -> Self {
        let Decomposition { kinds, members, is_amalgamation } = tree;
        let n = is_amalgamation.len();
        let amalgamations =
            |c: u32| members[c].iter().copied().filter(|&v| is_amalgamation[v as usize]);
        let components = 0..kinds.len() as u32;
        let at = Lists::grouped(
            n,
            components.clone().flat_map(|c| amalgamations(c).map(move |v| (v, c))),
        );

        let mut plan = Self { parent: vec![n as u32; kinds.len()], ..Self::default() };
        let mut ebcs: Vec<u32> =
            components.clone().filter(|&c| kinds[c as usize] == Kind::Ebc).collect();
        ebcs.sort_by_key(|&c| Reverse(members[c].len()));

        let mut top_down = Vec::with_capacity(kinds.len());
        let mut placed = vec![false; kinds.len()];
        let asked = roots.iter().map(|&v| (at[v][0], Some(v)));
        let trees = components.clone().map(|c| (c, amalgamations(c).next()));
        for (first, vertex) in asked.chain(ebcs.iter().map(|&c| (c, None))).chain(trees) {
            if placed[first as usize] {
                continue;
            }
            let mut next = top_down.len();
            match vertex {
                Some(v) => {
                    plan.root_vertices.push(v);
                    at[v].iter().for_each(|&c| plan.parent[c as usize] = v);
                    top_down.extend(&at[v]);
                }
                None => top_down.push(first),
            }
            while let Some(&c) = top_down.get(next) {
                next += 1;
                placed[c as usize] = true;
                let above = plan.parent[c as usize];
                for v in amalgamations(c).filter(|&v| v != above) {
                    for &below in at[v].iter().filter(|&&other| other != c) {
                        plan.parent[below as usize] = v;
                        top_down.push(below);
                    }
                }
            }
        }
        for c in components {
            plan.children.push(amalgamations(c).filter(|&v| v != plan.parent[c as usize]));
        }
        plan.batches = plan.batch(kinds, &top_down, n);
        plan
    }

    fn batch(&self, kinds: &[Kind], top_down: &[u32], n: usize) -> Lists {
        // The most EBCs on any path down from a vertex.
        let mut height = vec![0; n + 1];
        let mut batch_of = Vec::with_capacity(kinds.len());
        for &c in top_down.iter().rev() {
            let below = self.children[c].iter().map(|&v| height[v as usize]).max().unwrap_or(0);
            let (own, batch) = match kinds[c as usize] {
                Kind::Leg => (0, 0),
                Kind::Bridge => (below, 2 * below + 1),
                Kind::Ebc => (below + 1, 2 * below + 2),
            };
            let above = &mut height[self.parent[c as usize] as usize];
            *above = own.max(*above);
            batch_of.push((batch, c));
        }
        let tallest = height.into_iter().max().unwrap_or(0) as usize;
        Lists::grouped(2 * tallest + 3, batch_of.into_iter())
    }
}
