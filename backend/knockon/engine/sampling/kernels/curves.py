"""The steps of performance from the accident to the last repair, once every repair has its day."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.compiling import inline
from knockon.engine.sampling.kernels.draws import Purpose, draw_amount
from knockon.engine.sampling.kernels.performance import Repairs, lost_storage_performance, stage_capacity
from knockon.engine.sampling.kernels.records import NEVER, FlowRecord, Network, Sample, Step, Tables
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.engine.sampling.kernels.vectors import choose_if_less

BEFORE_THE_ACCIDENT = -1.0  # not 0, since a repair may take no time


@inline
def _add_step(steps: Table[Step], sample: Sample, day: float, lost: float, lost_margin_per_day: float) -> None:
    step = steps[np.uint32(sample.steps)]
    step.day, step.lost, step.lost_margin_per_day = day, lost, lost_margin_per_day
    sample.steps += sample.steps == 0 or steps[np.uint32(sample.steps - 1)].lost != lost


@inline
def follow_plain_storage(tables: Tables, repairs: Repairs, sample: Sample, steps: Table[Step], count: int) -> float:
    """Storage without adaptation, where each repair gives back its volume. Gives the performance lost at first."""
    margin_per_day, lost = tables.settings[0].margin_per_day, 0.0
    for place in range(count, 0, -1):
        entry, step = repairs.work[np.uint32(place - 1)], steps[np.uint32(place)]
        step.day, step.lost, step.lost_margin_per_day = entry.key, lost, lost * margin_per_day
        lost = min(lost + tables.items[np.uint32(entry.item)].storage_share, 1.0)
    steps[0].day, steps[0].lost, steps[0].lost_margin_per_day = 0.0, lost, lost * margin_per_day
    sample.steps = count + 1
    return lost


@inline
def follow_adapting_storage(
    tables: Tables, repairs: Repairs, sample: Sample, steps: Table[Step], count: int
) -> tuple[float, float]:
    """Gives the performance lost at first, and what adaptation would leave of that loss."""
    settings, work, lost_share = tables.settings[0], repairs.work, 0.0
    for place in range(count):
        lost_share += tables.items[work[place].item].storage_share
    at_first = lost_storage_performance(settings, lost_share, False)
    after_adaptation = lost_storage_performance(settings, lost_share, True)
    adaptation_day = draw_amount(tables.amounts[settings.adaptation_start_days], sample.key, Purpose.ADAPTATION)
    adapted = adaptation_day <= 0
    lost, sample.steps = after_adaptation if adapted else at_first, 0
    _add_step(steps, sample, 0.0, lost, lost * settings.margin_per_day)
    for place in range(count):
        day, last = work[place].key, place == count - 1
        if not adapted and adaptation_day <= day:
            adapted, lost = True, lost_storage_performance(settings, lost_share, True)
            _add_step(steps, sample, adaptation_day, lost, lost * settings.margin_per_day)
        lost_share -= tables.items[work[place].item].storage_share
        if last or work[place + 1].key > day:
            lost = 0.0 if last else lost_storage_performance(settings, lost_share, adapted)
            _add_step(steps, sample, day, lost, lost * settings.margin_per_day)
    return at_first, after_adaptation


@inline
def restart_day(network: Network, flow: FlowRecord, back_day: Array) -> float:
    """When the last of a flow's stages that need all of their items, or any one, works again."""
    day = BEFORE_THE_ACCIDENT
    for at in range(np.uint32(flow.first_stage), np.uint32(flow.first_graded_stage)):
        stage, first_back, last_back = network.stages[at], NEVER, BEFORE_THE_ACCIDENT
        place = np.uint32(stage.first_member)
        while place < stage.end_member:
            back = back_day[np.uint32(network.members[place].item)]
            first_back, last_back, place = min(first_back, back), max(last_back, back), np.uint32(place + 1)
        day = max(day, first_back if stage.needed == 1 else last_back)
    return day


@inline
def graded_capacity(network: Network, flow: FlowRecord, back_day: Array, day: float) -> tuple[float, float]:
    """The capacity of the weakest of a flow's other stages on this day, and the next day on which it may change."""
    capacity, next_day = 1.0, NEVER
    for at in range(np.uint32(flow.first_graded_stage), np.uint32(flow.end_stage)):
        stage = network.stages[at]
        has, place = stage.total, np.uint32(stage.first_member)
        while place < stage.end_member:
            member, place = network.members[place], np.uint32(place + 1)
            back = back_day[np.uint32(member.item)]
            has -= choose_if_less(day, back, member.share, 0.0)
            next_day = min(next_day, choose_if_less(day, back, back, NEVER))
        capacity = min(capacity, stage_capacity(stage, has))
    return capacity, next_day


@inline
def follow_flows(network: Network, repairs: Repairs, sample: Sample, steps: Table[Step], count: int) -> float:
    """Kalemi et al. 2023, Eqs. 6, 7 and 10. Gives the performance lost at first.

    Most repairs end while their flow still waits for another, so this visits only the days on which a flow can change.
    """
    back_day = repairs.item_mark
    for at in range(np.uint64(len(back_day))):
        back_day[at] = BEFORE_THE_ACCIDENT
    for place in range(np.uint64(count)):
        back_day[np.uint32(repairs.work[place].item)] = repairs.work[place].key
    for at in range(np.uint64(len(network.flows))):
        repairs.flow_capacity[at], repairs.flow_next_day[at] = 0.0, restart_day(network, network.flows[at], back_day)
    day, sample.steps = BEFORE_THE_ACCIDENT, 0
    while day < NEVER:
        lost, lost_margin_per_day, next_day = 0.0, 0.0, NEVER
        for at in range(np.uint64(len(network.flows))):
            flow = network.flows[at]
            if repairs.flow_next_day[at] <= day:
                repairs.flow_capacity[at], repairs.flow_next_day[at] = graded_capacity(network, flow, back_day, day)
            lost += flow.performance_share * (1.0 - repairs.flow_capacity[at])
            lost_margin_per_day += flow.margin_per_day * (1.0 - repairs.flow_capacity[at])
            next_day = min(next_day, repairs.flow_next_day[at])
        _add_step(steps, sample, max(day, 0.0), min(lost, 1.0), lost_margin_per_day)
        day = next_day
    return steps[0].lost


@inline
def lost_between(steps: Table[Step], count: int, from_day: float, to_day: float) -> tuple[float, float]:
    """Lost days of full performance, and lost margin."""
    days, margin = 0.0, 0.0
    for at in range(count - 1):
        overlap_days = max(min(steps[at + 1].day, to_day) - max(steps[at].day, from_day), 0.0)
        days, margin = days + steps[at].lost * overlap_days, margin + steps[at].lost_margin_per_day * overlap_days
    return days, margin
