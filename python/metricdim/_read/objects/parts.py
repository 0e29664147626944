"""What the conversions share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ..._model import InvalidInput, Vertex


def edge_array(pairs: Any) -> NDArray[np.uint32]:
    return np.asarray(pairs, dtype=np.uint32).reshape(-1, 2)


def numbered(pairs: list[tuple[Any, ...]]) -> tuple[list[Vertex], NDArray[np.uint32]]:
    """The vertices of some edges `(u, v)` as they first appear, and the edges by their places."""
    try:
        indexed = _core.index_pairs(pairs)
    except TypeError as error:
        raise InvalidInput(f"a vertex must be hashable: {error}") from None
    assert indexed is not None
    return indexed


def lengths_in(weight: Any, data: Iterable[Any]) -> dict[str, Sequence[Any]]:
    """Pick `weight` out of each edge's data. Data that is no mapping is the length itself."""
    if weight is None:
        return {}
    return {weight: [item.get(weight) if isinstance(item, Mapping) else item for item in data]}


def same(a: NDArray[Any], b: NDArray[Any]) -> bool:
    return bool((a == b).all())
