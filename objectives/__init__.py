"""Non-negative submodular functions."""

from . import sums as sums  # which gives every objective its + and *
