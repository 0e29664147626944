//! A graph with a variant: what can be checked, searched and enumerated as a whole.

use std::sync::{Arc, Mutex};

use metricdim_core as core;
use metricdim_core::{AllBases, Distance, Graph, Item, Readings, Solvable, Variant};
use metricdim_hitting::{Bounds, Cost, Resumable, Terms, Work};
use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::control::{Control, ensure_memory, locked};
use crate::indexing::{edge_rows, long_list};

/// The required vertices, the candidates (or all), and the prices (or all 1).
type PyTerms = (Vec<u32>, Option<Vec<u32>>, Option<Vec<Cost>>);

/// The lower bound (or `None` if no set exists), and the best set with its cost.
type PyBounds = (Option<Cost>, Option<(Cost, Vec<u32>)>);

#[derive(Clone)]
enum Kind {
    Plain(Arc<Graph>),
    Hops(Arc<core::Question<i32>>),
    Lengths(Arc<core::Question<i128>>),
}

#[pyclass(frozen)]
pub struct Question {
    kind: Kind,
    order: usize,
    /// Vertices and edges.
    pub size: usize,
    redundancy: u32,
}

#[pymethods]
impl Question {
    #[staticmethod]
    fn plain(py: Python, order: usize, edges: PyReadonlyArray2<u32>) -> PyResult<Self> {
        let edges = edge_rows(order, &edges)?;
        let size = order + edges.len();
        let graph = Control::build(py, size, move || Graph::new(order, &edges))?;
        Ok(Self { kind: Kind::Plain(Arc::new(graph)), order, size, redundancy: 1 })
    }

    #[staticmethod]
    fn network(
        py: Python,
        order: usize,
        edges: PyReadonlyArray2<u32>,
        lengths: Option<Vec<i128>>,
        directed: bool,
        rules: (String, u32, Option<i128>),
    ) -> PyResult<Self> {
        let edges = edge_rows(order, &edges)?;
        let (size, redundancy) = (order + edges.len(), rules.1);
        let kind = Control::build(py, size, move || match lengths {
            None => {
                problem(Readings::network(order, &edges, None, directed), &rules).map(Kind::Hops)
            }
            Some(lengths) => {
                problem(Readings::network(order, &edges, Some(&lengths), directed), &rules)
                    .map(Kind::Lengths)
            }
        })??;
        Ok(Self { kind, order, size, redundancy })
    }

    /// `None` stands for unreachable.
    #[staticmethod]
    fn matrix(
        order: usize,
        entries: Vec<Option<i128>>,
        rules: (String, u32, Option<i128>),
    ) -> PyResult<Self> {
        let entries = entries.into_iter().map(|entry| entry.unwrap_or(i128::INFINITE)).collect();
        Ok(Self {
            kind: Kind::Lengths(problem(Readings::matrix(order, entries), &rules)?),
            order,
            size: order * order,
            redundancy: rules.1,
        })
    }

    /// A metric basis, if the problem is plain and so small that the tree is not worth building.
    fn tiny_basis(&self) -> PyResult<Option<Vec<u32>>> {
        Ok(core::tiny_basis(self.graph()?))
    }

    fn unresolved(
        &self,
        py: Python,
        landmarks: Vec<u32>,
        control: &Control,
    ) -> PyResult<Option<(Item, Item)>> {
        let question = self.core();
        control.run_sized(py, self.size, move |control| question.unresolved(&landmarks, control))
    }

    fn unreachable_pair(&self) -> Option<(u32, u32)> {
        match &self.kind {
            Kind::Plain(_) => None,
            Kind::Hops(problem) => problem.readings.unreachable_pair(),
            Kind::Lengths(problem) => problem.readings.unreachable_pair(),
        }
    }

    fn items<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let items = match &self.kind {
            Kind::Plain(graph) => graph.vertices().map(|v| [v, v]).collect(),
            Kind::Hops(problem) => problem.items(),
            Kind::Lengths(problem) => problem.items(),
        };
        long_list(py, items.into_iter().map(|[u, v]| Ok((u, v))))
    }

    /// The distance of each item from `landmark`, with -1 for unreachable.
    fn codes_from<'py>(&self, py: Python<'py>, landmark: u32) -> PyResult<Bound<'py, PyAny>> {
        fn marked<D: Distance + From<i8>>(mut codes: Vec<D>) -> Vec<D> {
            codes
                .iter_mut()
                .filter(|code| **code == D::INFINITE)
                .for_each(|code| *code = D::from(-1));
            codes
        }
        let size = self.size;
        match self.kind.clone() {
            Kind::Plain(graph) => {
                let hops = Control::build(py, size, move || graph.distances(landmark))?;
                marked(hops.into_iter().map(i32::of_hops).collect()).into_pyobject(py)
            }
            Kind::Hops(problem) => {
                marked(Control::build(py, size, move || problem.codes_from(landmark))?)
                    .into_pyobject(py)
            }
            Kind::Lengths(problem) => {
                marked(Control::build(py, size, move || problem.codes_from(landmark))?)
                    .into_pyobject(py)
            }
        }
    }

    fn search(
        &self,
        py: Python,
        terms: PyTerms,
        start: Vec<u32>,
        control: &Control,
    ) -> PyResult<Search> {
        let (question, terms, size) = (self.core(), self.terms(terms)?, self.size);
        let solver =
            control.run_sized(py, size, move |control| question.solver(terms, &start, control))?;
        Ok(Search { known: solver.bounds().clone(), solver: Arc::new(Mutex::new(solver)), size })
    }

    /// `None` if no set exists.
    fn bases(&self, py: Python, terms: PyTerms, control: &Control) -> PyResult<Option<Bases>> {
        let (question, terms) = (self.core(), self.terms(terms)?);
        let bases = control.run_sized(py, self.size, move |control| question.bases(terms, control));
        Ok(bases?.map(Bases))
    }
}

impl Question {
    pub fn graph(&self) -> PyResult<&Arc<Graph>> {
        match &self.kind {
            Kind::Plain(graph) => Ok(graph),
            _ => Err(PyValueError::new_err("not the plain problem")),
        }
    }

    fn core(&self) -> Arc<dyn Solvable> {
        match self.kind.clone() {
            Kind::Plain(graph) => graph,
            Kind::Hops(problem) => Arc::new(problem),
            Kind::Lengths(problem) => Arc::new(problem),
        }
    }

    fn terms(&self, (required, candidates, prices): PyTerms) -> PyResult<Terms> {
        // The terms, and the tables by vertex and by edge that every solver starts with.
        ensure_memory(160 * self.order + 48 * self.size)?;
        let mut allowed = vec![candidates.is_none(); self.order];
        candidates.into_iter().flatten().for_each(|v| allowed[v as usize] = true);
        let costs = prices.unwrap_or_else(|| vec![1; self.order]);
        Ok(Terms { free: required, taken: Vec::new(), allowed, costs, redundancy: self.redundancy })
    }
}

pub fn variant_named(name: &str) -> PyResult<&'static Variant> {
    Variant::named(name).ok_or_else(|| PyValueError::new_err(name.to_owned()))
}

fn problem<D: Distance + TryFrom<i128>>(
    metric: Readings<D>,
    (variant, redundancy, truncate): &(String, u32, Option<i128>),
) -> PyResult<Arc<core::Question<D>>> {
    let variant = variant_named(variant)?;
    let cap = truncate.map(|cap| D::try_from(cap).unwrap_or(D::INFINITE));
    Ok(Arc::new(core::Question {
        readings: metric.truncated(cap),
        variant,
        redundancy: *redundancy,
    }))
}

#[pyclass]
struct Search {
    solver: Arc<Mutex<Box<dyn Resumable>>>,
    /// The last bounds seen, for when Ctrl-C has left a task behind that still holds the solver.
    known: Bounds,
    size: usize,
}

#[pymethods]
impl Search {
    fn advance(&mut self, py: Python, effort: Work, control: &Control) -> PyResult<()> {
        let solver = self.solver.clone();
        control.run_sized(py, self.size, move |control| locked(&solver).advance(effort, control))
    }

    fn bounds(&mut self) -> PyBounds {
        if let Ok(solver) = self.solver.try_lock() {
            self.known.clone_from(solver.bounds());
        }
        let Bounds { best, lower } = self.known.clone();
        ((lower != Bounds::INFEASIBLE).then_some(lower), best)
    }
}

#[pyclass]
struct Bases(AllBases);

#[pymethods]
impl Bases {
    fn next_set(&mut self, py: Python, control: &Control) -> PyResult<Option<Vec<u32>>> {
        control.run(py, |control| self.0.next_set(control))
    }

    /// The count, as bytes from the least significant on.
    fn count(&mut self, py: Python, control: &Control) -> PyResult<Vec<u8>> {
        Ok(control.run(py, |control| self.0.count(control))?.to_bytes_le())
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Search>()?;
    module.add_class::<Bases>()?;
    module.add_class::<Question>()
}
