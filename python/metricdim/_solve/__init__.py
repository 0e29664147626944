"""Answers to a question: the best set, all bases, checks and codes, and the paper's objects."""

from .api import metric_basis, metric_dimension, solve

__all__ = ["metric_basis", "metric_dimension", "solve"]
