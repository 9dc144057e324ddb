"""Counts chains of damage by the bund in which they start and the bunds that they take.

A chain is an item that the trigger damaged, with all that is followed back to it through each failure's strongest
cause. One accident may hold many, so a sample counts once for each start, and once for each bund that a start takes.
Only a start's nearest bunds are told apart, so that the sums grow with the plant and not with its square.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline, kernel
from knockon.engine.sampling.kernels.counting import weights_of
from knockon.engine.sampling.kernels.records import NONE, Block, Fate, Sample, StratumRecord
from knockon.engine.sampling.kernels.typed import F8, I8, Array, Index, Record, Table


class Reach(IntEnum):
    ANY_ITEM = 0
    ANOTHER_BUND = 1
    FARTHER = 2  # a bund that is not among the start's nearest
    NEAR = 3  # plus the place of a bund among those


class Example(Record):
    """The likeliest sample with a chain from one start. One that leaves the bund ranks above all that do not."""

    rank: F8
    sample: I8


class Spreads(NamedTuple):
    bund_of: NDArray[np.int32]  # by item
    nearest: NDArray[np.int32]  # [bund, place]
    start_of: NDArray[np.int32]  # by item: where its chain started, once that is known of the sample at hand
    counted_in: NDArray[np.int64]  # [start, Reach] 1 + the last sample that was added
    examples: Table[Example]  # by start


@inline
def _count_once(
    spreads: Spreads, sums: Array, start: int, reach: int, sample: Sample, probability: float, annual: float
) -> None:
    if spreads.counted_in[start, reach] == sample.number + 1:
        return
    spreads.counted_in[start, reach] = sample.number + 1
    sums[start, reach, 0] += probability
    sums[start, reach, 1] += probability * probability
    sums[start, reach, 2] += annual
    sums[start, reach, 3] += annual * annual
    rank = probability + (reach != Reach.ANY_ITEM.value)
    if rank > spreads.examples[start].rank:
        spreads.examples[start].rank, spreads.examples[start].sample = rank, sample.number


@inline
def _reach_of(spreads: Spreads, start: int, taken: int) -> int:
    for place in range(spreads.nearest.shape[1]):
        if spreads.nearest[start, place] == taken:
            return Reach.NEAR.value + place
    return Reach.FARTHER.value


@inline
def _start_of(spreads: Spreads, sample: Sample, fates: Table[Fate], at: Index) -> int:
    earlier, first_damaged = np.uint32(at), np.uint32(at)
    for _ in range(sample.damaged):
        if spreads.start_of[earlier] != NONE:
            return spreads.start_of[earlier]
        if fates[earlier].level == 0:
            first_damaged = earlier
        earlier = np.uint32(fates[earlier].cause)
    return spreads.bund_of[first_damaged]  # it was wrecked in turn by what it had set off


@kernel
def count_spreads(strata: Table[StratumRecord], block: Block, spreads: Spreads, sums: Array) -> None:
    """`sums` is `Sums.spreads`."""
    for row in range(len(block.samples)):
        sample, fates = block.samples[row], block.fates[row]
        probability, annual = weights_of(strata, sample)
        for place in range(np.uint32(sample.damaged)):
            at = np.uint32(block.damaged[row, place])
            spreads.start_of[at] = spreads.bund_of[at] if fates[at].cause == NONE else NONE
        for place in range(np.uint32(sample.damaged)):
            at = np.uint32(block.damaged[row, place])
            if fates[at].cause == NONE:
                continue
            start = spreads.start_of[at] = _start_of(spreads, sample, fates, at)
            _count_once(spreads, sums, start, Reach.ANY_ITEM.value, sample, probability, annual)
            if spreads.bund_of[at] != start:
                _count_once(spreads, sums, start, Reach.ANOTHER_BUND.value, sample, probability, annual)
                _count_once(
                    spreads, sums, start, _reach_of(spreads, start, spreads.bund_of[at]), sample, probability, annual
                )
