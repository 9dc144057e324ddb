"""Small aids that keep hot loops free of branches, whose wrong guesses would cost more than the arithmetic."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.compiling import inline
from knockon.engine.sampling.kernels.records import LANES
from knockon.engine.sampling.kernels.typed import Index


@inline
def padded(count: int) -> Index:
    """`count` rounded up to whole groups of lanes. Arrays that are looped over this far need that much room."""
    return np.uint64((count + LANES - 1) & -LANES)


@inline
def ones_if_less(value: float, limit: float) -> Index:
    """All bits set if value < limit, else none. The compiler would turn a comparison back into a branch."""
    return np.float64(value - limit).view(np.int64) >> 63


@inline
def sign_bit(value: float) -> Index:
    """1 if it is negative, else 0."""
    return np.float64(value).view(np.uint64) >> np.uint64(63)


@inline
def choose_if_less(value: float, limit: float, then: float, otherwise: float) -> float:
    ones = ones_if_less(value, limit)
    return np.int64(ordinal(then) & ones | ordinal(otherwise) & ~ones).view(np.float64)


@inline
def ordinal(value: float) -> Index:
    """An integer that sorts as a positive float does."""
    return np.float64(value).view(np.int64)


@inline
def stored_plainly(value: float) -> float:
    """For a value that is not negative. Storing "new or old" would compile to a masked store, slow on AMD's chips."""
    return abs(value)
