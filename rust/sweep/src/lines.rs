//! Text with one graph a line. A blank line holds none, and every line ends in `\n`.
//!
//! A NUL may follow a graph. The rest of that line is carried into the graph's rows as it stands.

use std::time::Instant;

use metricdim_formats::graph6::without_banner;

use crate::rows::{Entry, Rows};
use crate::small::MOST_VERTICES;
use crate::solver::Solver;

/// A start of the text that ends with the line of a graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub bytes: usize,
    pub lines: usize,
    pub graphs: usize,
}

/// Each graph's line, with the extent of the text up to its end.
fn graphs(text: &[u8]) -> impl Iterator<Item = (&[u8], Extent)> {
    let mut extent = Extent::default();
    text.split_inclusive(|&byte| byte == b'\n').filter_map(move |line| {
        extent.bytes += line.len();
        extent.lines += 1;
        let line = line.trim_ascii();
        extent.graphs += usize::from(!line.is_empty());
        (!line.is_empty()).then_some((line, extent))
    })
}

/// The extent of the first `most` graphs, or of all if there are fewer.
pub fn first_graphs(text: &[u8], most: usize) -> Extent {
    graphs(text).take(most).last().map(|(_, extent)| extent).unwrap_or_default()
}

pub struct Swept {
    pub extent: Extent,
    /// For each solver, how many graphs have each dimension.
    pub counts: Vec<[u64; MOST_VERTICES + 1]>,
    pub rows: Vec<u8>,
}

/// Gives graph after graph to all the `solvers`, up to the first graph that one of them leaves.
pub fn sweep(text: &[u8], solvers: &mut [Solver], rows: Option<&Rows>) -> Swept {
    let counts = vec![[0; MOST_VERTICES + 1]; solvers.len()];
    let mut swept = Swept { extent: Extent::default(), counts, rows: Vec::new() };
    let (timed, mut answers) = (rows.is_some_and(|rows| rows.timed), Vec::new());
    for (line, extent) in graphs(text) {
        let end = line.iter().position(|&byte| byte == 0).unwrap_or(line.len());
        let (line, carried) = (&line[..end], line.get(end + 1..).unwrap_or_default());
        for solver in solvers.iter_mut() {
            let began = timed.then(Instant::now);
            let Some(solved) = solver.solve(line) else { return swept };
            answers.push((solved, began.map(|began| began.elapsed())));
        }
        for (variant, (solved, time)) in answers.drain(..).enumerate() {
            swept.counts[variant][solved.landmarks.count_ones() as usize] += 1;
            if let Some(rows) = rows {
                let (place, name) = (swept.extent.graphs, without_banner(line));
                rows.write(&Entry { place, name, variant, solved, time, carried }, &mut swept.rows);
            }
        }
        swept.extent = extent;
    }
    swept
}

#[cfg(test)]
mod tests {
    use metricdim_core::Variant;
    use metricdim_formats::Limits;
    use metricdim_hitting::Control;

    use super::*;
    use crate::Rules;

    #[test]
    fn an_extent_ends_with_a_graph() {
        let text = b"\nBw\n \nC~\n\n";
        assert_eq!(first_graphs(text, 0), Extent::default());
        assert_eq!(first_graphs(text, 1), Extent { bytes: 4, lines: 2, graphs: 1 });
        assert_eq!(first_graphs(text, 9), Extent { bytes: 9, lines: 4, graphs: 2 });
    }

    #[test]
    fn a_sweep_stops_before_a_bad_line() {
        let rules =
            Rules { variant: Variant::METRIC, redundancy: 1, truncate: None, limits: Limits::NONE };
        let control = Control::default();
        let swept = sweep(b"Bw\nC~\nC\nBw\n", &mut [Solver::new(rules, &control)], None);
        assert_eq!(swept.extent, Extent { bytes: 6, lines: 2, graphs: 2 });
        assert_eq!(swept.counts[0][..5], [0, 0, 1, 1, 0]);
    }
}
