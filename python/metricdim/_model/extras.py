"""Optional dependencies, imported when first needed."""

import importlib
from types import ModuleType

from .errors import MissingExtra


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import `module`, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtra(
            f"{purpose} needs {module.partition('.')[0]}. "
            f'In your clone of metricdim, run: pip install ".[{extra}]"'
        ) from error
