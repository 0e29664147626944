"""When a pair is told apart: by the rule of the variant, and how many times over."""

from .._model.options import whole_number
from .._model.variants import METRIC, Traits


class Separation:
    def __init__(self, variant: Traits, redundancy: int) -> None:
        self.variant, self.redundancy = variant, whole_number("redundancy", redundancy, 1)
        self.is_plain = variant is METRIC and redundancy == 1

    def rules(self, order: int, cap: int | None) -> tuple[str, int, int | None]:
        """As the core takes them. Any redundancy above `order` is equally infeasible."""
        return self.variant.name, min(self.redundancy, order + 1), cap
