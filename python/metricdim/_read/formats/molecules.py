"""SMILES and SDF, through RDKit. A molecule is the graph of its heavy atoms."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from ..._model import Graph, InvalidInput
from ..._model.errors import require
from ..builder import finish, shown
from ..source.file import Source
from ..tables.headings import folded, named_ends

_SMILES = re.compile(
    r"(?:\[[^\[\]\s]{1,30}\]|Cl|Br|[BCNOPSFIbcnops*])"
    r"(?:\[[^\[\]\s]{1,30}\]|Cl|Br|[BCNOPSFIbcnops*0-9%()=#$:/\\.+<>~-])*"
)
_COUNTS = re.compile(r"[ \d]{6}.*V[23]000 *$")
_RING_CLOSURE = re.compile(r"\[[^\]]*\]|(%[0-9][0-9]|[0-9])")
_TELLING = re.compile(
    r"[CNOSPcn]\(|[CNO)][=#][CNO]|[cn][0-9]?[cn][cn0-9]|C1C|\[[A-Z][a-z]?[H@+-]|CCC|CCO"
)


class _Depiction(Mapping[int, tuple[float, float]]):
    """The 2D coordinates of a molecule, worked out only if it is drawn."""

    def __init__(self, molecule: Any, atoms: list[int], shown: Sequence[int] | None = None) -> None:
        """`atoms` has the atom of each vertex, and `shown` the vertices that the graph keeps."""
        self._molecule, self._atoms = molecule, atoms
        self._shown = range(len(atoms)) if shown is None else shown

    def restricted(self, vertices: list[int]) -> _Depiction:
        return _Depiction(self._molecule, self._atoms, vertices)

    @cached_property
    def _points(self) -> dict[int, tuple[float, float]]:
        molecule = self._molecule
        if not _is_flat(molecule):
            molecule = _rdkit("Chem").RemoveAllHs(molecule, sanitize=False)
            molecule.UpdatePropertyCache(strict=False)
            _rdkit("Chem.rdDepictor").Compute2DCoords(molecule)
        points = molecule.GetConformer().GetPositions()[:, :2]
        points = points if len(points) == len(self._atoms) else points[self._atoms]
        return {v: (float(points[v, 0]), float(points[v, 1])) for v in self._shown}

    def __getitem__(self, vertex: int) -> tuple[float, float]:
        return self._points[vertex]

    def __iter__(self) -> Iterator[int]:
        return iter(self._shown)

    def __len__(self) -> int:
        return len(self._shown)


def _is_flat(molecule: Any) -> bool:
    if not molecule.GetNumConformers():
        return False
    points = molecule.GetConformer().GetPositions()
    return bool(points[:, :2].any() and not points[:, 2].any())


def _rdkit(module: str) -> Any:
    return require(f"rdkit.{module}", "chemistry", "Reading molecules")


def _graph(source: Source, molecule: Any, name: str, format: str, line: int) -> Graph:
    elements = [molecule.GetAtomWithIdx(i).GetAtomicNum() for i in range(molecule.GetNumAtoms())]
    atoms = [i for i, element in enumerate(elements) if element != 1]
    index = {atom: i for i, atom in enumerate(atoms)}
    edges, orders = [], []
    for bond in map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())):
        u, v = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        if u in index and v in index:
            edges.append((index[u], index[v]))
            orders.append(bond.GetBondType().name.lower())
    source.check("vertices", len(atoms), line)
    source.check("edges", len(edges), line)
    hydrogens = len(elements) - len(atoms)
    graph = Graph(
        vertices=range(len(atoms)),
        edge_index=np.array(edges, np.uint32).reshape(-1, 2),
        edge_attributes={"bond": orders},
        positions=_Depiction(molecule, atoms),
        name=name or None,
        format=format,
        notes=(f"Left out hydrogen atoms ({hydrogens}).",) if hydrogens else (),
    )
    return finish(source, graph, symmetric=True)


def _parse(parser: str, text: str, **options: bool) -> Any:
    """Parse without sanitising: an unusual valence leaves the graph as it is."""
    quiet = _rdkit("rdBase").BlockLogs()
    try:
        return getattr(_rdkit("Chem"), parser)(text, sanitize=False, **options)
    except (RuntimeError, ValueError):
        return None
    finally:
        del quiet


def _could_be_smiles(text: str) -> bool:
    if not _SMILES.fullmatch(text) or text.count("(") != text.count(")"):
        return False
    closures = list(filter(None, _RING_CLOSURE.findall(text)))
    return all(closures.count(label) % 2 == 0 for label in set(closures))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter))]
    except csv.Error:  # a cell longer than the module allows
        return line.split(delimiter)


class _Layout(NamedTuple):
    delimiter: str
    column: int
    header: int | None
    """The place of the header among the lines."""


def _layout(lines: list[str], given: str | None) -> _Layout:
    """Find a column headed SMILES, or else the one that looks most like it."""
    best, most = _Layout(given or " ", 0, None), 0
    for delimiter in given or "\t;, ":
        if not given and delimiter != " " and 3 * sum(delimiter in s for s in lines) <= len(lines):
            continue
        rows = [_split(line, delimiter) for line in lines]
        for column in range(min(max(map(len, rows)), 100)):
            cells = [row[column] if column < len(row) else "" for row in rows]
            found = [at for at, cell in enumerate(cells) if _could_be_smiles(cell)]
            headed = [at for at in range(min(found, default=0)) if "smiles" in folded(cells[at])]
            if headed:
                return _Layout(delimiter, column, headed[-1])
            if len(found) > most:
                best, most = _Layout(delimiter, column, None), len(found)
    return best


def _is_filled(line: str) -> bool:
    return bool(line.strip(",; \t")) and line[0] != "#"


def is_smiles(lines: list[str]) -> bool:
    """Whether these first lines are molecules, as opposed to edges with names such as `C1`."""
    lines = [line[:2000] for line in lines[:20] if _is_filled(line)]
    if not lines:
        return False
    delimiter, _, header = _layout(lines, None)
    rows = [_split(line, delimiter) for line in lines]
    if any(map(named_ends, rows)):
        return False
    found = [[cell for cell in row if _could_be_smiles(cell)] for row in rows]
    singles = [cells[0] for cells in found if len(cells) == 1]
    telling = sum(bool(_TELLING.search(cell)) for cell in singles)
    return header is not None or (3 * len(singles) >= 2 * len(rows) and 3 * telling >= len(rows))


def read_smiles(source: Source) -> Iterator[Graph | InvalidInput]:
    """One molecule a line, with its name before or after it, or in a table with a header."""
    _rdkit("Chem")
    lines = ((number, line) for number, line in source.lines() if _is_filled(line))
    head = list(islice(lines, 20))
    if not head:
        return
    delimiter, column, header = _layout([line for _, line in head], source.options.delimiter)
    if source.options.header is not None:
        header = (header or 0) if source.options.header else None
    title = int(column == 0)
    if header is not None:
        words = map(folded, _split(head[header][1], delimiter))
        title = next((i for i, word in enumerate(words) if word.endswith(("name", "id"))), title)
        del head[: header + 1]
    for number, line in chain(head, lines):
        cells = _split(line, delimiter)
        text = cells[column] if column < len(cells) else ""
        # RDKit would stop at a space or a foreign character, and keep what came before it.
        whole = text.isascii() and len(text.partition(" |")[0].split()) == 1
        molecule = _parse("MolFromSmiles", text) if whole else None
        if molecule is None:
            yield source.error(f"{shown(text or line)} is not valid SMILES", number)
            continue
        last = len(cells) if delimiter == " " and title > column else title + 1
        yield _graph(source, molecule, " ".join(cells[title:last]), "smiles", number)


def read_sdf(source: Source) -> Iterator[Graph | InvalidInput]:
    _rdkit("Chem")
    for first, record in _molfiles(source):
        if any(map(str.strip, record)):
            record = _with_three_header_lines(record)
            block = "\n".join(record) + "\n"
            molecule = _parse("MolFromMolBlock", block, removeHs=False, strictParsing=False)
            if molecule is None:
                yield source.error("the molecule that starts here is not a valid molfile", first)
            else:
                yield _graph(source, molecule, record[0].strip(), "sdf", first)


def _molfiles(source: Source) -> Iterator[tuple[int, list[str]]]:
    """Yield the first line and the lines of each. Files that were joined have no `$$$$`."""
    record: list[str] = []
    end = None
    lines = chain.from_iterable(block[:-1].split("\n") for block in source.blocks())
    for number, line in enumerate(chain(lines, ["$$$$"]), 1):
        if line.startswith("$$$$"):
            yield number - len(record), record
            record, end = [], None
            continue
        if end is not None and _COUNTS.match(line):
            start = max(end, len(record) - 3)
            yield number - len(record), record[:start]
            record, end = record[start:], None
        record.append(line)
        if line.startswith("M  END"):
            end = len(record)


def _with_three_header_lines(record: list[str]) -> list[str]:
    """An empty title is easily lost, and an empty line easily gained."""
    counts = (i for i, line in enumerate(record[:10]) if line.rstrip().endswith(("V2000", "V3000")))
    at = next(counts, 3)
    return record[at - 3 :] if at >= 3 else [""] * (3 - at) + record
