"""Answers to a question: the best set, all bases, checks and codes, and the paper's objects."""

# Pickles made by release 511bedb look for these here.
from .api import metric_basis, metric_dimension, solve

__all__ = ["metric_basis", "metric_dimension", "solve"]
