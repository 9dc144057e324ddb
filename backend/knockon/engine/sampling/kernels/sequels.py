"""Looks at what each of a sample's sequels would release, without playing any of them out."""

from __future__ import annotations

from enum import IntEnum
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import kernel, subroutine
from knockon.engine.sampling.kernels.draws import Purpose, sample_key, uniform
from knockon.engine.sampling.kernels.records import Block, StateRecord, Tables
from knockon.engine.sampling.kernels.trigger import NEXT_SEQUEL
from knockon.engine.sampling.kernels.typed import Array, Record, Table

SEQUELS = 32


class Stake(IntEnum):
    """What an event puts at stake. These only steer the sampling, so a rough value biases nothing."""

    EVENTS = 0  # 1 if it can harm or escalate
    REACH_M = 1  # of its clouds, blast or fireball
    DEATHS = 2  # if nothing else happened


STAKES = len(Stake)


class Stakes(NamedTuple):
    kind: NDArray[np.uint32]  # of weather, for each of many equal steps in its draw
    of_branch: NDArray[np.float32]  # [branch and then one for no event, kind of weather, Stake]


class Room(Record):
    key: Annotated[Table[np.uint64], ("u8", SEQUELS)]
    draw: Annotated[Table[float], ("f8", SEQUELS)]
    branch: Annotated[Table[int], ("i8", SEQUELS)]
    kind: Annotated[Table[int], ("u4", SEQUELS)]


@subroutine
def _add_tree(
    tables: Tables, stakes: Stakes, state: StateRecord, item_key: np.uint64, purpose: Purpose, room: Room, sums: Array
) -> None:
    """The draws of `draw_event`, for all sequels at once and with no jump to mispredict."""
    for sequel in range(SEQUELS):
        room.draw[sequel], room.branch[sequel] = uniform(room.key[sequel] + item_key, purpose, 0), state.first_branch
    for branch in range(state.first_branch, state.end_branch):
        reach = tables.branches[branch].reach
        step = 1 if branch < state.end_branch - 1 else len(tables.branches) - branch
        for sequel in range(SEQUELS):
            room.branch[sequel] += step if room.draw[sequel] >= reach else 0
    for sequel in range(SEQUELS):
        own = stakes.of_branch[np.uint64(room.branch[sequel]), room.kind[sequel]]
        for stake in range(STAKES):
            sums[stake, sequel] += own[stake]


@kernel
def sum_stakes(tables: Tables, stakes: Stakes, block: Block, rooms: Table[Room], sums: Array) -> None:
    """Add to `sums` [sample, Stake, sequel] those of every event drawn, though an item keeps only its gravest."""
    room = rooms[0]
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
                    key = room.key[sequel] = sample_key(tables.settings[0].seed, sample.number + sequel * NEXT_SEQUEL)
                    room.kind[sequel] = stakes.kind[np.uint32(uniform(key, Purpose.WEATHER, 0) * len(stakes.kind))]
                is_ready = True
                _add_tree(tables, stakes, state, item.key, purpose, room, sums[row])
