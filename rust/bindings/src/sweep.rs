//! Many small graphs in one call. They travel as graph6, which is also cheap to send to a worker.

use std::sync::{Mutex, mpsc};

use metricdim_formats::Limits;
use metricdim_hitting as core;
use metricdim_sweep::{Extent, Format, MOST_VERTICES, Rows, Rules, Small, Solver};
use numpy::PyReadonlyArray2;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString, PyTuple};

use crate::control::{Control, locked};
use crate::dicts::arcs_if_numbered;
use crate::general::variant_named;
use crate::indexing::edge_rows;

/// The variant, the redundancy, the truncation, and the limits on vertices and edges.
type PyRules = (String, u32, Option<i32>, (u32, usize));

/// Whether they are CSV, the first index, the least and greatest size, the ending for each
/// variant, and whether they count bases and give times.
type PyRows = (bool, u64, (u32, u32), Vec<String>, (bool, bool));

/// Bytes, lines and graphs.
type PyExtent = (usize, usize, usize);

fn rules_of((variant, redundancy, truncate, (vertices, edges)): PyRules) -> PyResult<Rules> {
    let limits = Limits { vertices, edges };
    Ok(Rules { variant: variant_named(&variant)?, redundancy, truncate, limits })
}

fn extent_of(Extent { bytes, lines, graphs }: Extent) -> PyExtent {
    (bytes, lines, graphs)
}

/// The extent of the first `most` graphs from `start` on.
#[pyfunction]
fn first_graphs(py: Python, text: &[u8], start: usize, most: usize) -> PyExtent {
    let text = text.get(start..).unwrap_or_default();
    extent_of(py.detach(|| metricdim_sweep::first_graphs(text, most)))
}

/// Solves from `start` on, under each of the `rules`, for as long as that is easy. Returns the
/// extent, the counts by rules and size, and the rows.
#[pyfunction]
fn sweep_text<'py>(
    py: Python<'py>,
    text: &[u8],
    start: usize,
    rules: Vec<PyRules>,
    rows: Option<PyRows>,
    control: &Control,
) -> PyResult<(PyExtent, Vec<Vec<u64>>, Bound<'py, PyBytes>)> {
    let text = text.get(start..).unwrap_or_default();
    let rules = rules.into_iter().map(rules_of).collect::<PyResult<Vec<_>>>()?;
    let counts_bases = rows.as_ref().is_some_and(|(.., (counts_bases, _))| *counts_bases);
    let rows = rows.map(|(csv, first_index, (least, most), endings, (_, timed))| {
        let format = if csv { Format::Csv } else { Format::JsonLines };
        Rows { format, first_index, sizes: least..=most, endings, timed }
    });
    let swept = control.run(py, |control| {
        let solver = |&rules| Solver::new(rules, control).counting_bases(counts_bases);
        let mut solvers: Vec<_> = rules.iter().map(solver).collect();
        Ok(metricdim_sweep::sweep(text, &mut solvers, rows.as_ref()))
    })?;
    let counts = swept.counts.iter().map(|counts| {
        counts[..counts.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1)].to_vec()
    });
    Ok((extent_of(swept.extent), counts.collect(), PyBytes::new(py, &swept.rows)))
}

/// For each item a bit for each landmark; and the places of those that are not easy, which get 0.
type Sets = (Vec<u64>, Vec<usize>);

/// The line of each item that is one, or is a tuple that starts with one. Others get a blank.
struct Lines {
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Lines {
    fn of(items: &Bound<PyList>) -> Self {
        let mut lines = Self { text: Vec::new(), ends: Vec::with_capacity(items.len()) };
        for item in items {
            let first = item.cast_exact::<PyTuple>().ok().and_then(|tuple| tuple.get_item(0).ok());
            let item = first.unwrap_or(item);
            if let Ok(line) = item.cast_exact::<PyString>() {
                lines.text.extend(line.to_str().unwrap_or_default().as_bytes());
            } else if let Ok(line) = item.cast::<PyBytes>() {
                lines.text.extend(line.as_bytes());
            }
            lines.ends.push(lines.text.len());
        }
        lines
    }

    fn solve(&self, rules: Rules, control: &core::Control) -> Sets {
        let (mut solver, mut left, mut start) = (Solver::new(rules, control), Vec::new(), 0);
        let solve = |(i, &end): (usize, &usize)| {
            let solved = solver.solve(&self.text[std::mem::replace(&mut start, end)..end]);
            left.extend(solved.is_none().then_some(i));
            solved.map_or(0, |solved| solved.landmarks)
        };
        (self.ends.iter().enumerate().map(solve).collect(), left)
    }
}

#[pyfunction]
fn sweep_lines(items: &Bound<PyList>, rules: PyRules, control: &Control) -> PyResult<Sets> {
    let (lines, rules) = (Lines::of(items), rules_of(rules)?);
    control.run(items.py(), |control| Ok(lines.solve(rules, control)))
}

/// [`sweep_lines`] on a thread of the pool, which starts at once and never waits for the GIL.
#[pyclass(frozen)]
struct HeadStart(Mutex<mpsc::Receiver<Sets>>);

#[pymethods]
impl HeadStart {
    #[new]
    fn new(items: &Bound<PyList>, rules: PyRules, control: &Control) -> PyResult<Self> {
        let (lines, rules) = (Lines::of(items), rules_of(rules)?);
        let (sender, receiver) = mpsc::channel();
        control.spawn(move |control| drop(sender.send(lines.solve(rules, control))));
        Ok(Self(Mutex::new(receiver)))
    }

    /// Waits for the sets. They can be had once.
    fn take(&self, py: Python) -> Option<Sets> {
        py.detach(|| locked(&self.0).recv().ok())
    }
}

/// The places of the bits of a set.
#[pyfunction]
fn members(py: Python<'_>, set: u64) -> PyResult<Bound<'_, PyTuple>> {
    PyTuple::new(py, metricdim_sweep::members(set))
}

/// The line of a graph, or `None` if it is not small.
#[pyfunction]
fn line_of_edges(
    order: usize,
    edges: PyReadonlyArray2<u32>,
    directed: bool,
) -> PyResult<Option<Vec<u8>>> {
    if order > MOST_VERTICES {
        return Ok(None);
    }
    Ok(Small::new(order, &edge_rows(order, &edges)?, directed).map(|small| small.to_line()))
}

/// The line of a dict of dicts, in a pair with its vertices unless they are 0, 1, 2 and so on.
/// `None` if it is no such dict, or not small.
#[pyfunction]
fn line_of_adjacency<'py>(
    adjacency: &Bound<'py, PyAny>,
    directed: bool,
) -> Option<Bound<'py, PyAny>> {
    let adjacency = adjacency.cast_exact::<PyDict>().ok().filter(|d| d.len() <= MOST_VERTICES)?;
    let (order, mut edges) = (adjacency.len(), Vec::new());
    let mut names = None;
    if !arcs_if_numbered(adjacency, &mut edges) {
        let vertices = names.insert(adjacency.keys());
        edges = arcs_by_name(&vertices.iter().collect::<Vec<_>>(), &adjacency.values())?;
    }
    let (py, line) = (adjacency.py(), Small::new(order, &edges, directed)?.to_line());
    match names {
        Some(names) => (line, names).into_bound_py_any(py).ok(),
        None => line.into_bound_py_any(py).ok(),
    }
}

fn arcs_by_name(vertices: &[Bound<PyAny>], rows: &Bound<PyList>) -> Option<Vec<[u32; 2]>> {
    let mut arcs = Vec::new();
    for (row, u) in rows.iter().zip(0..) {
        for neighbour in row.cast_exact::<PyDict>().ok()?.keys() {
            // A vertex is nearly always the very same object wherever it appears.
            let same = vertices.iter().position(|known| known.is(&neighbour));
            let equal = || vertices.iter().position(|known| known.eq(&neighbour).unwrap_or(false));
            arcs.push([u, same.or_else(equal)? as u32]);
        }
    }
    Some(arcs)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<HeadStart>()?;
    module.add_function(wrap_pyfunction!(members, module)?)?;
    module.add_function(wrap_pyfunction!(first_graphs, module)?)?;
    module.add_function(wrap_pyfunction!(sweep_text, module)?)?;
    module.add_function(wrap_pyfunction!(sweep_lines, module)?)?;
    module.add_function(wrap_pyfunction!(line_of_edges, module)?)?;
    module.add_function(wrap_pyfunction!(line_of_adjacency, module)?)
}
