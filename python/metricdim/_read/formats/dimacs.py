"""DIMACS and PACE, which share a `p` line, and METIS. All number their vertices from 1."""

import re
from collections.abc import Iterator

from ..._model import Graph
from ..builder import Builder, shown, whole_number
from ..source.file import Source


def read_dimacs(source: Source) -> Iterator[Graph]:
    builder = Builder(source, "dimacs")
    declared, problem = None, ""
    for number, line in source.lines():
        if not line or line[0] in "c%#":
            continue
        kind, *fields = words = line.split()
        if kind == "p":
            if builder.order is not None:
                raise source.error("there is a second 'p' line; put one graph in a file", number)
            problem, declared = _problem(builder, fields, number)
        elif builder.order is None:
            raise source.error(f"expected a line like 'p edge 5 4', not {shown(line)}", number)
        elif kind in ("e", "a") or kind.isdecimal():
            if kind.isdecimal():
                builder.format, fields = "pace", words
            if len(fields) < 2 or (kind.isdecimal() and len(fields) > 3):
                raise source.error(f"expected an edge, but found {shown(line)}", number)
            u, v = builder.numbered(fields[0], number), builder.numbered(fields[1], number)
            keys = ("lower", "capacity", "cost") if problem == "min" else ("weight",)
            builder.edge(u, v, dict(zip(keys, fields[2:], strict=False)), kind == "a")
        elif kind == "v" and len(fields) >= 3:
            builder.place(builder.numbered(fields[0], number), fields[1], fields[2])
        elif kind not in ("n", "v", "d", "x") and words[:2] != ["-1", "-1"]:
            raise source.error(f"expected an edge, but found {shown(line)}", number)
    if builder.order is not None:
        # Some files count each edge in both directions, or list it so.
        if declared is not None and declared not in (len(builder), 2 * len(builder)):
            builder.notes.append(
                f"The file declares {declared:,} edges but lists {len(builder):,}"
                + ("; it may be cut short." if declared > len(builder) else ".")
            )
        yield builder.graph()


def _problem(builder: Builder, fields: list[str], line: int) -> tuple[str, int | None]:
    """Read `p KIND n m`, and return the kind and the number of edges."""
    source = builder.source
    kind = fields.pop(0) if fields and not fields[0].isdecimal() else ""
    if kind in ("cnf", "wcnf", "hs", "htd") or not fields:
        raise source.error(f"'p {kind}' does not declare a graph", line)
    if kind == "ocr" and len(fields) > 2:  # two sides, numbered one after the other
        fields[:2] = [str(sum(whole_number(source, side, line) for side in fields[:2]))]
    builder.declare(fields[0], line)
    return kind, whole_number(source, fields[1], line) if len(fields) > 1 else None


def read_metis(source: Source) -> Iterator[Graph]:
    """After `n m [fmt [ncon]]`, line i lists the neighbours of vertex i, and may be empty."""
    lines = ((number, line.split()) for number, line in source.lines() if line[:1] != "%")
    first, header = next(((number, fields) for number, fields in lines if fields), (0, []))
    if not header:
        return
    if not (layout := _metis_layout([whole_number(source, text, first) for text in header])):
        raise source.error("expected the METIS header 'n m [fmt [ncon]]'; check --format", first)
    order, size, skipped, step = layout
    builder = Builder(source, "metis")
    builder.declare(header[0], first)
    unmatched: dict[tuple[int, int], int] = {}
    for u, (number, fields) in enumerate(lines):
        if u >= order and fields:
            raise source.error(f"there are more lines than the {order} vertices declared", number)
        if len(fields := fields[skipped:]) % step:
            raise source.error("a neighbour has no edge weight", number)
        for at in range(0, len(fields), step):
            v = builder.numbered(fields[at], number)
            if unmatched.pop((v, u), None) is None:
                builder.edge(u, v, {"weight": fields[at + 1]} if step == 2 else None)
                if u != v:
                    unmatched.setdefault((u, v), number)
    for (u, v), number in unmatched.items():
        raise source.error(f"{u + 1} lists {v + 1} as a neighbour, but not the reverse", number)
    if size not in (len(builder), 2 * len(builder)):
        raise source.error(f"the header declares {size} edges, but there are {len(builder)}", first)
    yield builder.graph(symmetric=True)


def _metis_layout(header: list[int]) -> tuple[int, int, int, int] | None:
    """Vertices, edges, the numbers before a line's neighbours, and the numbers for each."""
    order, size, flags, weights = [*header, 0, 0, 0][:4]
    if not 2 <= len(header) <= 4 or flags not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    return order, size, flags // 100 + flags // 10 % 10 * (weights or 1), 1 + flags % 10


def is_metis(lines: list[str], complete: bool) -> bool:
    """Whether these first lines are METIS, whose counts and symmetry no edge list has by chance."""
    text = "\n".join(line for line in lines if not line.startswith("%")).lstrip()
    if not text or re.search(r"[^0-9\s]|[0-9]{19}", text):
        return False
    header, *rows = ([int(word) for word in line.split()] for line in text.split("\n"))
    if not (layout := _metis_layout(header)):
        return False
    order, size, skipped, step = layout
    arcs = {(u, v) for u, row in enumerate(rows, 1) for v in row[skipped::step]}
    inside = [(u, v) for u, v in arcs if v <= len(rows)]
    return (
        all(1 <= v <= order and u <= order and u != v for u, v in arcs)
        and all((v, u) in arcs for u, v in inside)
        and bool(inside)
        and (len(inside) == len(arcs) == 2 * size or (not complete and len(inside) > 20))
    )
