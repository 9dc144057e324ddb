"""The plant's performance as items go out of service and come back."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline, kernel
from knockon.engine.sampling.kernels.draws import Normals, empty_normals
from knockon.engine.sampling.kernels.records import LANES, Network, Settings, StageRecord, Tables
from knockon.engine.sampling.kernels.typed import F8, I4, Array, Index, Record, Table
from knockon.engine.sampling.kernels.vectors import ones_if_less

_ROUNDING = 1e-9


class Work(Record):
    """An item that needs work in the sample at hand."""

    key: F8
    days: F8
    item: I4
    state: I4


class Repairs(NamedTuple):
    """Room for the recovery of one sample."""

    stage_has: NDArray[np.float64]
    flow_capacity: NDArray[np.float64]
    flow_next_day: NDArray[np.float64]
    work: Table[Work]
    crew_free_day: NDArray[np.float64]
    item_mark: NDArray[np.float64]
    unsorted: Table[Work]
    sort_keys: NDArray[np.int64]
    merged_keys: NDArray[np.int64]
    first_free: NDArray[np.int64]
    normals: Normals


def empty_repairs(tables: Tables, network: Network) -> Repairs:
    count = len(tables.items)
    stages, flows = np.zeros(len(network.stages)), np.zeros(len(network.flows))
    work, days, mark = Work.zeros(count), np.zeros(count), np.zeros(count)
    keys, first_free, normals = (
        np.zeros(count + LANES, np.int64),
        np.zeros(2 * count, np.int64),
        empty_normals(2 * count),
    )
    return Repairs(stages, flows, flows.copy(), work, days, mark, work.copy(), keys, keys.copy(), first_free, normals)


@inline
def stage_capacity(stage: StageRecord, has: float) -> float:
    """Kalemi et al. 2023, section 4.2."""
    whole = float(ones_if_less(stage.needed - _ROUNDING, has) & 1)
    return max(whole, min(has, 1.0) * (stage.parallel & (has > _ROUNDING)))


@inline
def lost_storage_performance(settings: Settings, lost_share: float, adapted: bool) -> float:
    """Tan et al. 2024, Eqs. 5 to 11."""
    working = 1.0 - lost_share
    if adapted:
        working = (1.0 + settings.turnover_gain) * (working + settings.spare_share)
    return min(1.0 - working, 1.0) if working < 1.0 - 1e-13 else 0.0


@inline
def change_service(tables: Tables, network: Network, repairs: Repairs, at: Index, sign: float) -> None:
    """Put an item back into service in its stages (+1), or take it out (-1)."""
    item = tables.items[np.uint32(at)]
    for place in range(np.uint32(item.first_membership), np.uint32(item.end_membership)):
        member = network.memberships[place]
        repairs.stage_has[np.uint32(member.stage)] += sign * member.share


@inline
def take_out_of_service(tables: Tables, network: Network, repairs: Repairs, count: int) -> None:
    """Start from whole stages, less the first `count` items of the work list."""
    for at in range(len(network.stages)):
        repairs.stage_has[at] = network.stages[at].total
    for place in range(count):
        change_service(tables, network, repairs, repairs.work[place].item, -1.0)


@inline
def assess_flows(network: Network, repairs: Repairs) -> float:
    """Set each flow's capacity from its stages, and give the lost performance: Kalemi et al. 2023, Eqs. 6 and 7."""
    lost = 0.0
    for at in range(len(network.flows)):
        flow, capacity = network.flows[at], 1.0
        for stage in range(np.uint32(flow.first_stage), np.uint32(flow.end_stage)):
            capacity = min(capacity, stage_capacity(network.stages[stage], repairs.stage_has[stage]))
        repairs.flow_capacity[at] = capacity
        lost += flow.performance_share * (1.0 - capacity)
    return min(lost, 1.0)


@kernel
def lose_one_by_one(tables: Tables, network: Network, repairs: Repairs, order: Array, lost: Array) -> None:
    """Fill `lost` with the performance lost as each of the items in `order` goes out of service."""
    take_out_of_service(tables, network, repairs, 0)
    lost_share = 0.0
    for place in range(len(order)):
        if len(network.flows) > 0:
            change_service(tables, network, repairs, order[place], -1.0)
            lost[place] = assess_flows(network, repairs)
        else:
            lost_share += tables.items[order[place]].storage_share
            lost[place] = lost_storage_performance(tables.settings[0], lost_share, False)
