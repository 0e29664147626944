"""The colour of each vertex and edge, from the component that it lies in."""

from collections import defaultdict

from matplotlib.lines import Line2D

from ..._model import Graph
from ..._model.words import KIND_NAMES
from ..._solve.decompose import decompose
from .canvas import EBC_COLOURS, GREY, KIND_COLOURS, line_key


class Colouring:
    """A directed graph has no decomposition, and stays grey."""

    def __init__(self, graph: Graph) -> None:
        components = [] if graph.directed else list(decompose(graph).components)
        components.sort(key=lambda component: -len(component.vertices))
        homes: defaultdict[int, set[int]] = defaultdict(set)
        shades_at: defaultdict[int, set[str]] = defaultdict(set)
        colours = []
        for i, component in enumerate(components):
            members = graph._indices(component.vertices, "component")
            colour = KIND_COLOURS[component.kind]
            if component.kind == "ebc":  # those that touch get different shades, while they last
                taken = {shade for v in members for shade in shades_at.get(v, ())}
                free = [shade for shade in EBC_COLOURS if shade not in taken]
                colour = (free or EBC_COLOURS[1:])[0]
                for v in members:
                    shades_at[v].add(colour)
            colours.append(colour)
            for v in members:
                homes[v].add(i)

        def first(shared: set[int]) -> str:
            return colours[min(shared)] if shared else GREY

        self.vertices = [first(homes[v]) for v in range(len(graph.vertices))]
        self.edges = [first(homes[u] & homes[v]) for u, v in graph._simple_edges.tolist()]
        self.amalgamation = [v for v, shared in homes.items() if len(shared) > 1]
        self.keys: dict[str, Line2D | tuple[Line2D, ...]] = {}
        for kind, name in KIND_NAMES.items():
            shades = EBC_COLOURS if kind == "ebc" else (KIND_COLOURS[kind],)
            if used := tuple(line_key(shade) for shade in shades if shade in colours):
                self.keys[name] = used
