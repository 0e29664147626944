"""Reports the bounds while a search runs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .._model import Progress
from .._model.options import check_progress

Reporter = Callable[[Progress], object]


@contextmanager
def reporter(progress: Any) -> Iterator[Reporter | None]:
    """Yield the caller's callback, or for `True` one that draws a bar on standard error."""
    check_progress(progress)
    if progress is not True:
        yield progress or None
        return

    from tqdm import tqdm

    layout = "{desc} |{bar}| {elapsed}"
    with tqdm(total=1.0, desc="searching", bar_format=layout, leave=False) as bar:

        def draw(state: Progress) -> None:
            bar.n = state.lower_bound / state.cost if state.cost else 1.0
            bar.set_description_str(f"lower bound {state.lower_bound}, best {state.cost}")

        yield draw
