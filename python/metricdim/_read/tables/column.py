"""A column of cells that costs next to nothing until it is used."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any


class Column(Sequence[Any]):
    """Cells packed in one string, each followed by a NUL. An empty cell is `None`.

    Making a million strings takes longer than reading the edges, and few attributes are asked for.
    """

    def __init__(self, packed: str, length: int) -> None:
        self.packed = packed
        self._length = length

    @cached_property
    def _cells(self) -> list[str | None]:
        return [cell or None for cell in self.packed.split("\0")[:-1]]

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._cells[index]

    def __iter__(self) -> Iterator[str | None]:
        return iter(self._cells)

    def __eq__(self, other: object) -> bool:
        return self._cells == (other._cells if isinstance(other, Column) else other)

    def __repr__(self) -> str:
        return repr(self._cells)
