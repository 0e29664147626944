"""A vertex in the caller's own terms: anything hashable."""

from typing import Any, TypeAlias

Vertex: TypeAlias = Any
