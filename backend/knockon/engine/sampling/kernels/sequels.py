"""Looks at what each of a sample's sequels would release, without playing any of them out."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import kernel, subroutine
from knockon.engine.sampling.kernels.draws import SEQUELS, WEATHER_STRIDE, Purpose, turned, uniform
from knockon.engine.sampling.kernels.records import Block, StateRecord, Tables
from knockon.engine.sampling.kernels.typed import Array


class Stake(IntEnum):
    """What an event puts at stake. These only steer the sampling, so a rough value biases nothing."""

    EVENTS = 0  # 1 if it can harm or escalate
    REACH_M = 1  # of its clouds, blast or fireball
    DEATHS = 2  # if nothing else happened


STAKES = len(Stake)


class Stakes(NamedTuple):
    kind: NDArray[np.uint32]  # of weather, for each of many equal steps in its draw
    of_branch: NDArray[np.float32]  # [branch, kind of weather, Stake]


@subroutine
def _add_tree(tables: Tables, stakes: Stakes, state: StateRecord, draw: float, kinds: Array, sums: Array) -> None:
    """Takes the sequels in the order of their draws, and so walks the tree's leaves only once."""
    first, branch = SEQUELS - int(draw * SEQUELS), state.first_branch
    for step in range(first, first + SEQUELS):
        sequel = np.uint32(step - SEQUELS * (step >= SEQUELS))
        while turned(draw, step) >= tables.branches[np.uint32(branch)].reach:
            branch += 1
            if branch == state.end_branch:
                return
        own = stakes.of_branch[np.uint32(branch), kinds[sequel]]
        for stake in range(STAKES):
            sums[stake, sequel] += own[stake]


@kernel
def sum_stakes(tables: Tables, stakes: Stakes, block: Block, kinds: Array, sums: Array) -> None:
    """Add to `sums` [sample, Stake, sequel] those of every event drawn, though an item keeps only its gravest.

    `kinds` is room for the weather of a sample's sequels.
    """
    for row in range(len(block.samples)):
        sample, is_ready = block.samples[row], False
        for place in range(sample.damaged):
            at = np.uint32(block.damaged[row, place])
            fate, item = block.fates[row, at], tables.items[at]
            for offset, is_reached, purpose in (
                (fate.shaken, fate.shaken >= 0, Purpose.RELEASE),
                (fate.roof, fate.roof < 0, Purpose.ROOF_RELEASE),
                (fate.overtopping, fate.overtopping < 0, Purpose.OVERTOPPING_RELEASE),
            ):
                state = tables.states[item.first_state + offset * is_reached]
                if not is_reached or state.first_branch == state.end_branch:
                    continue
                for sequel in range(0 if is_ready else SEQUELS):
                    draw = turned(uniform(sample.key, Purpose.WEATHER, 0), sequel * WEATHER_STRIDE)
                    kinds[sequel] = stakes.kind[np.uint32(draw * len(stakes.kind))]
                is_ready = True
                _add_tree(tables, stakes, state, uniform(sample.key + item.key, purpose, 0), kinds, sums[row])
