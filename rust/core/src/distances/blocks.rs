//! Biconnected components and cut vertices, by Hopcroft and Tarjan's search.

use metricdim_hitting::{Lists, Meter, NONE, Result};

use super::Graph;

/// The biconnected components and bridges among the vertices not `in_leg`. Each begins with its
/// vertex nearest to the root, and comes after those farther out. The search starts from `roots`.
///
/// With `shorten`, most paths of bridges count as one bridge between their ends.
pub fn blocks(
    graph: &Graph,
    roots: &[u32],
    in_leg: &[bool],
    shorten: bool,
    meter: &mut Meter,
) -> Result<Lists> {
    struct Visit<'a> {
        vertex: u32,
        unseen: std::slice::Iter<'a, u32>,
        /// The vertex's place among those not yet in a block.
        place: u32,
        /// The lowest place that its subtree has an edge to.
        low: u32,
    }
    const UNSEEN: u32 = NONE - 1;

    let mut place: Vec<u32> = in_leg.iter().map(|&leg| if leg { NONE } else { UNSEEN }).collect();
    let n = graph.order();
    let mut blocks = Lists::with_capacity(n / 4, n + n / 4);
    let (mut waiting, mut stack) = (Vec::with_capacity(n), Vec::with_capacity(n / 2));
    let enter = |vertex: u32, place: &mut [u32], waiting: &mut Vec<u32>| {
        let at = waiting.len() as u32;
        place[vertex as usize] = at;
        waiting.push(vertex);
        Visit { vertex, unseen: graph.neighbours(vertex).iter(), place: at, low: at }
    };
    for root in roots.iter().copied().chain(graph.vertices()) {
        if place[root as usize] == UNSEEN {
            stack.push(enter(root, &mut place, &mut waiting));
        }
        while let Some(visit) = stack.last_mut() {
            let is_unseen = |&&v: &&u32| {
                visit.low = visit.low.min(place[v as usize]);
                place[v as usize] == UNSEEN
            };
            if let Some(&v) = visit.unseen.find(is_unseen) {
                meter.spend(10 * graph.degree(v))?;
                stack.push(enter(v, &mut place, &mut waiting));
                continue;
            }
            let (at, low) = (visit.place, visit.low);
            stack.pop();
            match stack.last_mut() {
                Some(parent) if low < parent.place => parent.low = parent.low.min(low),
                Some(parent) => {
                    // A bridge to a vertex of degree 2 comes right after that vertex's other one.
                    if let [inner] = waiting[at as usize..]
                        && shorten
                        && graph.degree(inner) == 2
                    {
                        let last = blocks.len() - 1;
                        waiting[at as usize] = blocks[last as u32][1];
                        blocks.truncate(last);
                    }
                    blocks.push([parent.vertex].into_iter().chain(waiting.drain(at as usize..)));
                }
                None => waiting.clear(),
            }
        }
    }
    Ok(blocks)
}

pub fn cut_vertices(graph: &Graph, meter: &mut Meter) -> Result<Vec<bool>> {
    let mut count = vec![0u32; graph.order()];
    let blocks = blocks(graph, &[], &vec![false; graph.order()], false, meter)?;
    blocks.iter().flatten().for_each(|&v| count[v as usize] += 1);
    Ok(count.into_iter().map(|count| count > 1).collect())
}
