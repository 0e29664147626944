//! Numbers the vertices of Python's own containers, which is too slow in Python.

use metricdim_formats::Limits;
use metricdim_formats::names::{Name, Names};
use metricdim_hitting::Halt;
use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::control::{ensure_memory, raise, reserve};
use crate::dicts::ends_among_integers;

type Indexed<'py> = (Bound<'py, PyList>, Bound<'py, PyArray2<u32>>);

const CHECK_SIGNALS_EVERY: usize = 1 << 14;

/// The rows of an edge array, checked against the number of vertices.
pub fn edge_rows(order: usize, edges: &PyReadonlyArray2<u32>) -> PyResult<Vec<[u32; 2]>> {
    // A slice of an array that is stored by columns would pair the wrong ends.
    if !edges.is_c_contiguous() || edges.shape()[1] != 2 {
        return Err(PyValueError::new_err("edges must be stored as rows of two"));
    }
    let rows: &[[u32; 2]] = edges.as_slice()?.as_chunks().0;
    ensure_memory(64 * rows.len() + 32 * order)?;
    if rows.as_flattened().iter().any(|&v| v as usize >= order) {
        return Err(PyValueError::new_err("an edge has an end that is not a vertex"));
    }
    Ok(rows.to_vec())
}

fn indexed<'py>(vertices: Bound<'py, PyList>, ends: Vec<u32>) -> PyResult<Indexed<'py>> {
    let shape = [ends.len() / 2, 2];
    let edges = PyArray1::from_vec(vertices.py(), ends).reshape(shape)?;
    Ok((vertices, edges))
}

/// A list that may take long to make, and so heeds Ctrl-C.
pub fn long_list<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    items: impl Iterator<Item = PyResult<T>>,
) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for (i, item) in items.enumerate() {
        list.append(item?)?;
        if i % CHECK_SIGNALS_EVERY == 0 {
            py.check_signals()?;
        }
    }
    Ok(list)
}

fn number(numbers: &Bound<PyDict>, vertex: &Bound<PyAny>) -> PyResult<u32> {
    if let Some(known) = numbers.get_item(vertex)? {
        return known.extract();
    }
    let next = numbers.len() as u32;
    numbers.set_item(vertex, next).map(|()| next)
}

/// The vertices and edges of a dict of dicts, as networkx keeps them.
#[pyfunction]
fn index_adjacency<'py>(adjacency: &Bound<'py, PyDict>, directed: bool) -> PyResult<Indexed<'py>> {
    // Copies, so that no `__hash__` or signal handler can change what is being iterated.
    let (vertices, neighbourhoods) = (adjacency.keys(), adjacency.values());
    if let Some(ends) = ends_among_integers(&vertices, &neighbourhoods, directed)? {
        return indexed(vertices, ends);
    }
    let numbers = PyDict::new(adjacency.py());
    for (u, vertex) in vertices.iter().enumerate() {
        numbers.set_item(vertex, u)?;
        if u % CHECK_SIGNALS_EVERY == 0 {
            adjacency.py().check_signals()?;
        }
    }
    let mut ends = Vec::new();
    for (neighbours, u) in neighbourhoods.iter().zip(0u32..) {
        for neighbour in neighbours.try_iter()? {
            let v = number(&numbers, &neighbour?)?;
            if directed || u <= v {
                reserve(&mut ends, 2)?;
                ends.extend([u, v]);
            }
        }
        if (u as usize).is_multiple_of(CHECK_SIGNALS_EVERY) {
            adjacency.py().check_signals()?;
        }
    }
    indexed(numbers.keys(), ends)
}

/// The vertices and edges of a list of tuples `(u, v)`, or `None` if it holds anything else.
#[pyfunction]
fn index_pairs<'py>(pairs: &Bound<'py, PyList>) -> PyResult<Option<Indexed<'py>>> {
    let numbers = PyDict::new(pairs.py());
    let mut ends = Vec::new();
    reserve(&mut ends, 2 * pairs.len())?;
    for (i, pair) in pairs.iter().enumerate() {
        let Some(pair) = pair.cast::<PyTuple>().ok().filter(|pair| pair.len() == 2) else {
            return Ok(None);
        };
        for end in pair.iter() {
            ends.push(number(&numbers, &end)?);
        }
        if i % CHECK_SIGNALS_EVERY == 0 {
            pairs.py().check_signals()?;
        }
    }
    indexed(numbers.keys(), ends).map(Some)
}

/// As [`index_pairs`], for the ends of edges in an array, one edge after another.
#[pyfunction]
fn index_integers<'py>(given: PyReadonlyArray1<'py, i64>) -> PyResult<Indexed<'py>> {
    let (py, mut names, mut ends) = (given.py(), Names::default(), Vec::new());
    reserve(&mut ends, given.len())?;
    for chunk in given.as_slice()?.chunks(CHECK_SIGNALS_EVERY) {
        for &end in chunk {
            let number = names.index_of_number(end.cast_unsigned(), Limits::NONE);
            ends.push(number.map_err(|_| raise(Halt::OutOfMemory))?);
        }
        py.check_signals()?;
    }
    let vertices = names.new.iter().filter_map(|name| match name {
        Name::Number(number) => Some(Ok(number.cast_signed())),
        Name::Text(_) => None,
    });
    indexed(long_list(py, vertices)?, ends)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(index_integers, module)?)?;
    module.add_function(wrap_pyfunction!(index_adjacency, module)?)?;
    module.add_function(wrap_pyfunction!(index_pairs, module)?)
}
