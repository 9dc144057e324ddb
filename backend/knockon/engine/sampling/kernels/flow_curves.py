"""Adds up how much of each flow is lost on each day of the recovery."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.compiling import kernel
from knockon.engine.sampling.kernels.counting import CURVE_STEPS, rounded_up, weights_of
from knockon.engine.sampling.kernels.curves import BEFORE_THE_ACCIDENT, graded_capacity, restart_day
from knockon.engine.sampling.kernels.records import NEVER, Block, Network, StratumRecord
from knockon.engine.sampling.kernels.typed import Array, Table


@kernel
def count_flows(
    network: Network, strata: Table[StratumRecord], horizon_days: float, block: Block, back_day: Array, changes: Array
) -> None:
    """`changes` is `Sums.flows`. `back_day`, by item, comes and is left with all `BEFORE_THE_ACCIDENT`."""
    steps_per_day = CURVE_STEPS / horizon_days
    for row in range(len(block.samples)):
        sample = block.samples[row]
        if not sample.damaged:
            continue
        probability, _ = weights_of(strata, sample)
        for place in range(np.uint32(sample.damaged)):
            item = np.uint32(block.damaged[row, place])
            back_day[item] = block.fates[row][item].end_day
        for at in range(np.uint64(len(network.flows))):
            flow, capacity_before = network.flows[at], 0.0
            day = restart_day(network, flow, back_day)
            changes[at, 0] += probability
            while day < NEVER:
                capacity, next_day = graded_capacity(network, flow, back_day, day)
                step = rounded_up(max(day, 0.0) * steps_per_day, CURVE_STEPS + 1.0)
                changes[at, step] -= probability * (capacity - capacity_before)
                day, capacity_before = next_day, capacity
        for place in range(np.uint32(sample.damaged)):
            back_day[np.uint32(block.damaged[row, place])] = BEFORE_THE_ACCIDENT
