//! The EBC tree, laid out as flat lists for the recurrence in Python.

use std::sync::{Arc, Mutex};

use metricdim_core::tree::{Decomposition, EbcSolvers, Kind, Plan};
use metricdim_core::{Cost, Graph, Work};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::control::Control;
use crate::question::Question;

#[pyclass(frozen)]
struct Tree {
    graph: Arc<Graph>,
    tree: Arc<Decomposition>,
}

#[pymethods]
impl Tree {
    #[new]
    fn new(py: Python, question: &Question, control: &Control) -> PyResult<Self> {
        let graph = question.graph()?.clone();
        let tree = Arc::new(control.run(py, |control| Decomposition::new(&graph, control))?);
        Ok(Self { graph, tree })
    }

    fn kinds(&self) -> Vec<&'static str> {
        let name = |kind: &Kind| match kind {
            Kind::Ebc => "ebc",
            Kind::Bridge => "bridge",
            Kind::Leg => "leg",
        };
        self.tree.kinds.iter().map(name).collect()
    }

    fn members(&self) -> Vec<&[u32]> {
        self.tree.members.iter().collect()
    }

    /// A byte for each vertex.
    fn is_amalgamation(&self) -> Vec<u8> {
        self.tree.is_amalgamation.iter().map(|&is| is.into()).collect()
    }

    fn isolated_vertices(&self) -> Vec<u32> {
        self.graph.vertices().filter(|&v| self.graph.degree(v) == 0).collect()
    }

    fn rooted(
        &self,
        py: Python,
        roots: Vec<u32>,
        bound: Option<usize>,
        start: Vec<u32>,
    ) -> RootedTree {
        let (graph, tree) = (self.graph.clone(), self.tree.clone());
        let solvers = py.detach(|| {
            EbcSolvers::new(graph, tree.clone(), Plan::new(&tree, &roots), bound, &start)
        });
        RootedTree { tree: self.tree.clone(), solvers: Mutex::new(solvers) }
    }
}

/// The mutex only makes it `Sync`; Python's borrow check already keeps callers apart.
#[pyclass]
struct RootedTree {
    tree: Arc<Decomposition>,
    solvers: Mutex<EbcSolvers>,
}

/// The batches of components from the leaves up; each component's parent vertex; the leaf of each
/// leg or child vertex of each bridge; and the amalgamation vertices that are roots.
type PyPlan<'a> = (Vec<&'a [u32]>, &'a [u32], Vec<u32>, &'a [u32]);

/// The costs `closed` and `open`, by how much either may be too high, and the two sets. Unlike
/// lists, tuples of ints do not make Python's collector go over all of the caller's objects.
type PyAnswer<'py> = (u64, u64, u64, Bound<'py, PyTuple>, Bound<'py, PyTuple>);

#[pymethods]
impl RootedTree {
    fn plan(&mut self) -> PyPlan<'_> {
        let tree = self.tree.clone();
        let plan = self.solvers().plan();
        let far_end = |(members, children): (&[u32], &[u32])| {
            *children.first().unwrap_or(&members[members.len() - 1])
        };
        let far_ends = tree.members.iter().zip(plan.children.iter()).map(far_end).collect();
        (plan.batches.iter().collect(), &plan.parent, far_ends, &plan.root_vertices)
    }

    fn children(&mut self, component: u32) -> &[u32] {
        &self.solvers().plan().children[component]
    }

    /// Solves EBCs given what each vertex saves by being open. A cost of `infinite` or more, going
    /// in or coming out, means that no set exists or none is known.
    fn solve<'py>(
        &mut self,
        ebcs: Vec<u32>,
        savings: &Bound<'py, PyList>,
        infinite: Cost,
        effort: Work,
        must_answer: bool,
        control: &Control,
    ) -> PyResult<Vec<PyAnswer<'py>>> {
        let solvers = self.solvers();
        let saving = |&v: &u32| {
            let saving = Cost::from(savings.get_item(v as usize)?.extract::<u64>()?);
            Ok((saving < infinite).then_some(saving))
        };
        let job = |c: u32| {
            Ok((c, solvers.plan().children[c].iter().map(saving).collect::<PyResult<_>>()?))
        };
        let batch = ebcs.into_iter().map(job).collect::<PyResult<_>>()?;
        let answers = control
            .run(savings.py(), |control| solvers.solve(batch, effort, must_answer, control))?;
        let flatten = |answer: metricdim_core::tree::Answer| {
            let gap = answer.gap().min(infinite);
            let (open, open_set) = answer.open.best.unwrap_or((infinite, Vec::new()));
            let (closed, closed_set) = answer.closed.best.unwrap_or((open + infinite, Vec::new()));
            let tuple = |set| PyTuple::new(savings.py(), set);
            Ok((closed as u64, open as u64, gap as u64, tuple(closed_set)?, tuple(open_set)?))
        };
        answers.into_iter().map(flatten).collect()
    }
}

impl RootedTree {
    fn solvers(&mut self) -> &mut EbcSolvers {
        self.solvers.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<RootedTree>()?;
    module.add_class::<Tree>()
}
