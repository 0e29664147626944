"""A molecule as a chemist draws it."""

from dataclasses import dataclass
from typing import Any

from ..._model import Graph
from ..._model.errors import require
from ..._read.formats.molecules import _Depiction
from .layout import Positions


@dataclass(frozen=True)
class Formula:
    positions: Positions
    names: list[str]
    orders: dict[frozenset[int], int]
    """The order of each bond, by the indices of its two vertices."""


def formula(G: Any, graph: Graph) -> Formula | None:
    """Give the structural formula, if `G` is an RDKit molecule or was read from a file of one."""
    if isinstance(graph.positions, _Depiction):
        source = graph.positions._molecule
        atoms = [graph.positions._atoms[v] for v in graph.vertices]
    elif hasattr(G, "GetBonds"):
        source, atoms = G, list(graph.vertices)
    else:
        return None
    chem = require("rdkit.Chem", "chemistry", "Drawing a molecule")
    molecule = chem.Mol(source)
    molecule.UpdatePropertyCache(strict=False)
    chem.KekulizeIfPossible(molecule)
    positions = graph.positions
    if not positions:
        depictor = require("rdkit.Chem.rdDepictor", "chemistry", "Drawing a molecule")
        depictor.Compute2DCoords(molecule)
        points = molecule.GetConformer().GetPositions().tolist()
        positions = {atom: (points[atom][0], points[atom][1]) for atom in atoms}
    symbols = [molecule.GetAtomWithIdx(atom).GetSymbol() for atom in atoms]
    orders = {}
    for u, v in graph._simple_edges.tolist():
        bond = molecule.GetBondBetweenAtoms(atoms[u], atoms[v])
        orders[frozenset((u, v))] = int(bond.GetBondTypeAsDouble())
    names = [f"{symbol}{vertex}" for symbol, vertex in zip(symbols, graph.vertices, strict=True)]
    return Formula(positions, names, orders)
