"""Counts chains of damage by the bund in which they start and the bunds that they take.

A chain is an item that the trigger damaged, with all that is followed back to it through each failure's strongest
cause. One accident may hold many, so a sample counts once for each start, and once for each bund that a start takes.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline, kernel
from knockon.engine.sampling.kernels.counting import Counter, add_weights, entry_of, weights_of
from knockon.engine.sampling.kernels.records import NONE, Block, Fate, Sample, StratumRecord
from knockon.engine.sampling.kernels.typed import Index, Table

KEYS_OF_A_START = 1 << 16  # an entry's key is the start times this, plus its `Reach`


class Reach(IntEnum):
    ANY_ITEM = 0
    ANOTHER_BUND = 1
    BUND = 2  # plus the number of that bund


class Spreads(NamedTuple):
    bund_of: NDArray[np.int32]  # by item
    start_of: NDArray[
        np.int32
    ]  # by item: the bund in which its chain started, once that is known of the sample at hand
    counter: Counter
    counted_in: NDArray[np.int64]  # by entry: 1 + the last sample that was added to it


@inline
def _count_once(spreads: Spreads, key: int, sample: Sample, probability: float, annual: float) -> None:
    number = entry_of(spreads.counter, np.uint64(key), sample)
    if spreads.counted_in[number] != sample.number + 1:
        spreads.counted_in[number] = sample.number + 1
        add_weights(spreads.counter.entries[number], probability, annual)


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
def count_spreads(strata: Table[StratumRecord], block: Block, spreads: Spreads) -> None:
    for row in range(len(block.samples)):
        sample, fates = block.samples[row], block.fates[row]
        probability, annual = weights_of(strata, sample)
        for place in range(np.uint32(sample.damaged)):
            at = np.uint32(block.damaged[row, place])
            spreads.start_of[at] = spreads.bund_of[at] if fates[at].cause == NONE else NONE
        has_left = NONE  # the start that was last seen to leave its bund, and so is counted already
        for place in range(np.uint32(sample.damaged)):
            at = np.uint32(block.damaged[row, place])
            if fates[at].cause == NONE:
                continue
            start = spreads.start_of[at] = _start_of(spreads, sample, fates, at)
            keys, taken = start * KEYS_OF_A_START, spreads.bund_of[at]
            if start != has_left:
                _count_once(spreads, keys + Reach.ANY_ITEM.value, sample, probability, annual)
                if taken != start:
                    _count_once(spreads, keys + Reach.ANOTHER_BUND.value, sample, probability, annual)
                    has_left = start
            if taken != start:
                _count_once(spreads, keys + Reach.BUND.value + taken, sample, probability, annual)
