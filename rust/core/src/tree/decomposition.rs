//! Splits a graph into EBCs, bridges and ordinary legs, in linear time and without recursion.

use metricdim_hitting::{Control, Lists, Meter, NONE, Result, ensure_memory};

use crate::Graph;
use crate::distances::blocks::blocks;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ebc,
    Bridge,
    /// An ordinary leg, from its root to its leaf, or a connected component that is a path.
    Leg,
}

pub struct Decomposition {
    pub kinds: Vec<Kind>,
    /// The vertices of each component. No vertex comes later than first in two of them.
    pub members: Lists,
    pub is_amalgamation: Vec<bool>,
}

impl Decomposition {
    pub fn new(graph: &Graph, control: &Control) -> Result<Self> {
        Self::of(graph, false, control)
    }

    /// Takes most paths of bridges for one bridge between their ends, since the recurrence only
    /// hands a cost along them. The vertices in between are then in no component.
    pub fn shortened(graph: &Graph, control: &Control) -> Result<Self> {
        Self::of(graph, true, control)
    }

    fn of(graph: &Graph, shorten: bool, control: &Control) -> Result<Self> {
        ensure_memory(160 * graph.order())?;
        let mut meter = Meter::new(control);
        let (legs, in_leg) = legs(graph, &mut meter)?;
        let blocks = blocks(graph, &[], &in_leg, shorten, &mut meter)?;

        let mut components_at = vec![0u32; graph.order()];
        let mut leg_at = vec![NONE; graph.order()];
        for (leg, i) in legs.iter().zip(0..) {
            components_at[leg[0] as usize] += 1;
            leg_at[leg[0] as usize] = i;
        }
        blocks.iter().flatten().for_each(|&v| components_at[v as usize] += 1);

        let count = blocks.len() + legs.len();
        let mut kinds = Vec::with_capacity(count);
        let mut members = Lists::with_capacity(count, blocks.entries() + legs.entries());
        let mut hooked = vec![false; legs.len()];
        let mut vertices = Vec::new();
        for block in blocks.iter() {
            vertices.extend(block);
            for &v in block {
                // A root has degree 3 or more, so its only other component is never a bridge.
                let leg = leg_at[v as usize];
                if leg != NONE && components_at[v as usize] == 2 {
                    components_at[v as usize] = 1;
                    hooked[leg as usize] = true;
                    vertices.extend(&legs[leg][1..]);
                }
            }
            kinds.push(if block.len() == 2 { Kind::Bridge } else { Kind::Ebc });
            members.push(vertices.drain(..));
        }
        for (leg, _) in legs.iter().zip(hooked).filter(|(_, hooked)| !hooked) {
            kinds.push(Kind::Leg);
            members.push(leg.iter().copied());
        }
        let is_amalgamation = components_at.iter().map(|&count| count > 1).collect();
        Ok(Self { kinds, members, is_amalgamation })
    }
}

/// Every leg from root to leaf, every path component, and which vertices belong to them alone.
fn legs(graph: &Graph, meter: &mut Meter) -> Result<(Lists, Vec<bool>)> {
    let mut legs = Lists::with_capacity(graph.order() / 4, graph.order());
    let mut in_leg = vec![false; graph.order()];
    let mut path = Vec::new();
    for leaf in graph.vertices() {
        if graph.degree(leaf) != 1 || in_leg[leaf as usize] {
            continue;
        }
        let (mut previous, mut v) = (leaf, graph.neighbours(leaf)[0]);
        path.extend([leaf, v]);
        while let &[a, b] = graph.neighbours(v) {
            (previous, v) = (v, if a == previous { b } else { a });
            path.push(v);
        }
        path.iter().for_each(|&u| in_leg[u as usize] = graph.degree(u) <= 2);
        meter.spend(20 * path.len())?;
        legs.push(path.drain(..).rev());
    }
    Ok((legs, in_leg))
}
