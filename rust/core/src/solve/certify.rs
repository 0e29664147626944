//! Supplies a proof with rows that are named by their pairs, so that anyone can recompute them.

use metricdim_hitting::proof::Premises;
use metricdim_hitting::{Meter, Result, Terms};

use crate::distances::{Distance, Graph, Space};
use crate::question::{Question, Readings, Separation, Variant};
use crate::rows::{GeneralRows, PresenceRows, StrongRows};

/// The rows hold whatever is virtual: a cut vertex only decides which of them are worth giving.
pub fn premises<D: Distance>(
    question: &Question<D>,
    terms: &Terms,
    meter: &mut Meter,
) -> Result<Box<dyn Premises>> {
    let mut is_usable = terms.allowed.clone();
    terms.free.iter().for_each(|&v| is_usable[v as usize] = true);
    Ok(match question.variant.separation {
        Separation::Readings | Separation::Differences => {
            Box::new(GeneralRows::new(question, is_usable, meter)?)
        }
        Separation::ShortestPaths => Box::new(StrongRows::new(question, is_usable, meter)?),
        Separation::Presence { .. } => Box::new(PresenceRows::new(question, meter)?),
        Separation::Multisets => unreachable!("no rows describe multisets"),
    })
}

/// The plain problem in the general form, whose rows come with their pairs.
pub fn plain(graph: &Graph) -> Question<i32> {
    let edges = graph.vertices().flat_map(|u| graph.neighbours(u).iter().map(move |&v| [u, v]));
    let edges: Vec<[u32; 2]> = edges.filter(|[u, v]| u < v).collect();
    let space = Space::network(graph.order(), &edges, None, false);
    Question::new(Readings::new(space, None), Variant::METRIC, 1)
}
