//! Numbers the vertices of Python's own containers, which is too slow in Python.

use std::iter;
use std::ptr::null_mut;

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyTuple};
use pyo3::{Borrowed, ffi};

type Indexed<'py> = (Bound<'py, PyList>, Bound<'py, PyArray2<u32>>);

const CHECK_SIGNALS_EVERY: usize = 1 << 14;

/// The rows of an edge array, checked against the number of vertices.
pub fn edge_rows(order: usize, edges: &PyReadonlyArray2<u32>) -> PyResult<Vec<[u32; 2]>> {
    metricdim_core::ensure_memory(32 * edges.as_slice()?.len() + 32 * order)
        .map_err(crate::control::raise)?;
    let (rows, rest) = edges.as_slice()?.as_chunks();
    if !rest.is_empty() || rows.as_flattened().iter().any(|&v| v as usize >= order) {
        return Err(PyValueError::new_err("an edge has an end that is not a vertex"));
    }
    Ok(rows.to_vec())
}

fn indexed<'py>(numbers: &Bound<'py, PyDict>, ends: Vec<u32>) -> PyResult<Indexed<'py>> {
    let shape = [ends.len() / 2, 2];
    Ok((numbers.keys(), PyArray1::from_vec(numbers.py(), ends).reshape(shape)?))
}

fn number(numbers: &Bound<PyDict>, vertex: &Bound<PyAny>) -> PyResult<u32> {
    if let Some(known) = numbers.get_item(vertex)? {
        return known.extract();
    }
    let next = numbers.len() as u32;
    numbers.set_item(vertex, next).map(|()| next)
}

/// The ends of the edges, if the vertices are small ints and their neighbours plain dicts. A table
/// then stands in for hashing, and no Python code runs that could change a dict.
fn ends_among_integers(adjacency: &Bound<PyDict>, directed: bool) -> PyResult<Option<Vec<u32>>> {
    const ABSENT: u32 = u32::MAX;
    const CHUNK: usize = 256;
    let py = adjacency.py();
    let value = |object: &Bound<PyAny>| object.cast_exact::<PyInt>().ok()?.extract::<isize>().ok();
    let value = |object: &Bound<PyAny>| usize::try_from(value(object)?).ok();
    let mut numbers = vec![ABSENT; 4 * adjacency.len() + 64];
    let mut neighbourhoods = Vec::with_capacity(adjacency.len());
    for ((vertex, neighbours), u) in adjacency.iter().zip(0..) {
        let number = value(&vertex).and_then(|value| numbers.get_mut(value));
        let (Some(number), Ok(neighbours)) = (number, neighbours.cast_into_exact::<PyDict>())
        else {
            return Ok(None);
        };
        *number = u;
        neighbourhoods.push(neighbours);
    }
    let (mut ends, mut arcs) = (Vec::with_capacity(4 * adjacency.len()), Vec::new());
    for (chunk, first) in neighbourhoods.chunks(CHUNK).zip((0u32..).step_by(CHUNK)) {
        // Gathering the keys before reading any lets their cache misses overlap.
        for (neighbours, u) in chunk.iter().zip(first..) {
            arcs.extend(key_addresses(neighbours).map(|key| (u, key)));
        }
        for (u, key) in arcs.drain(..) {
            // SAFETY: a dict of the chunk owns the key, and no Python code has run since it did.
            let key = unsafe { Borrowed::from_ptr(py, key) };
            match value(&key).and_then(|value| numbers.get(value)) {
                None | Some(&ABSENT) => return Ok(None),
                Some(&v) if directed || u <= v => ends.extend([u, v]),
                Some(_) => {}
            }
        }
        py.check_signals()?;
    }
    Ok(Some(ends))
}

/// Where the keys of a dict lie. With a safe iterator, packing a molecule takes 40% longer.
pub fn key_addresses(dict: &Bound<PyDict>) -> impl Iterator<Item = *mut ffi::PyObject> {
    let (mut position, mut key) = (0, null_mut());
    iter::from_fn(move || {
        // SAFETY: `dict` is a live dict, and the GIL is held.
        let found = unsafe { ffi::PyDict_Next(dict.as_ptr(), &mut position, &mut key, null_mut()) };
        (found != 0).then_some(key)
    })
}

/// The vertices and edges of a dict of dicts, as networkx keeps them.
#[pyfunction]
fn index_adjacency<'py>(adjacency: &Bound<'py, PyDict>, directed: bool) -> PyResult<Indexed<'py>> {
    if let Some(ends) = ends_among_integers(adjacency, directed)? {
        return indexed(adjacency, ends);
    }
    let numbers = PyDict::new(adjacency.py());
    // Copies, so that no `__hash__` or signal handler can change what is being iterated.
    let (vertices, neighbourhoods) = (adjacency.keys(), adjacency.values());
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
                ends.extend([u, v]);
            }
        }
        if (u as usize).is_multiple_of(CHECK_SIGNALS_EVERY) {
            adjacency.py().check_signals()?;
        }
    }
    indexed(&numbers, ends)
}

/// The vertices and edges of a list of tuples `(u, v)`, or `None` if it holds anything else.
#[pyfunction]
fn index_pairs<'py>(pairs: &Bound<'py, PyList>) -> PyResult<Option<Indexed<'py>>> {
    let numbers = PyDict::new(pairs.py());
    let mut ends = Vec::with_capacity(2 * pairs.len());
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
    indexed(&numbers, ends).map(Some)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(index_adjacency, module)?)?;
    module.add_function(wrap_pyfunction!(index_pairs, module)?)
}
