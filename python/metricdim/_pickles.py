"""Keeps pickles loadable when code moves. A pickle names the module of each class in it."""

import sys

from ._read.formats import molecules
from ._read.tables import column

# Where release 511bedb had its public names, less the modules that still have them.
_FORMER_MODULES = (
    *("_bases", "_batch.many", "_check", "_codes", "_decompose", "_distance_matrix", "_draw"),
    *("_ebc_bound", "_errors", "_graph", "_output", "_output.codes", "_read.limits", "_solution"),
)


def give_lasting_names() -> None:
    """Make new pickles say `metricdim.X`, and lead the modules that old ones name there."""
    package = sys.modules["metricdim"]
    inside_graphs = {"_Column": column.Column, "_Depiction": molecules._Depiction}
    vars(package).update(inside_graphs)
    for name in (*package.__all__, *inside_graphs):
        if callable(thing := getattr(package, name)):
            thing.__module__, thing.__qualname__ = "metricdim", name
    former = {"_read.column": column, "_read.molecules": molecules}
    for name, module in (dict.fromkeys(_FORMER_MODULES, package) | former).items():
        sys.modules[f"metricdim.{name}"] = module
