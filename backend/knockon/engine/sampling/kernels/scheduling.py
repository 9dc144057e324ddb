"""Which repair comes when: Kalemi et al. 2023, Eq. 8, with a limited number of crews."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.performance import (
    Repairs,
    Work,
    assess_flows,
    change_service,
    stage_capacity,
    take_out_of_service,
)
from knockon.engine.sampling.kernels.records import LANES, NEVER, NONE, Fate, ItemRecord, Network, Order, Tables
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.engine.sampling.kernels.vectors import ordinal, padded
from knockon.study.plant import MOST_ITEMS

_PLACES = 1 << MOST_ITEMS.bit_length()  # a key's last bits give way to its place, so that no two are equal
_RUN = 4 * LANES
_PLANNED, _UNPLANNED, _TRIED = 0.0, 1.0, 2.0


@inline
def _move_forward(work: Table[Work], source: int, target: int) -> None:
    key, days, item, state = work[source].key, work[source].days, work[source].item, work[source].state
    for place in range(source, target, -1):
        work[place] = work[place - 1]
    entry = work[target]
    entry.key, entry.days, entry.item, entry.state = key, days, item, state


@inline
def _merge(runs: Array, merged: Array, start: int, middle: int, end: int) -> None:
    left, right, place = np.uint64(start), np.uint64(middle), np.uint64(start)
    while (left < np.uint64(middle)) & (right < np.uint64(end)):
        merged[place], is_left = min(runs[left], runs[right]), runs[left] < runs[right]
        left, right, place = left + np.uint64(is_left), right + np.uint64(not is_left), place + np.uint64(1)
    rest = left if left < np.uint64(middle) else right
    for step in range(np.uint64(end) - place):
        merged[place + step] = runs[rest + step]


@subroutine
def _sort_by_key(repairs: Repairs, count: int) -> None:
    """A stable sort of keys that are not negative. In a short run each counts the smaller ones, with no branch."""
    work, ordinals, runs = repairs.work, repairs.sort_keys, repairs.merged_keys
    for place in range(np.uint64(count)):
        repairs.unsorted[place] = work[place]
        ordinals[place] = ordinal(work[place].key) & -_PLACES | np.int64(place)
    for place in range(count, count + LANES):
        ordinals[place] = ordinal(np.inf)
    for start in range(0, count, _RUN):
        run, length = ordinals[start:], min(_RUN, count - start)
        for place in range(np.uint64(length)):
            rank, own = start, run[place]
            for other in range(padded(length)):
                rank += run[other] < own
            runs[np.uint64(rank)] = own
    width = _RUN
    while width < count:
        for start in range(0, count, 2 * width):
            _merge(runs, ordinals, start, min(start + width, count), min(start + 2 * width, count))
        runs, ordinals, width = ordinals, runs, 2 * width
    for place in range(np.uint64(count)):
        work[place] = repairs.unsorted[np.uint64(runs[place] & (_PLACES - 1))]


@subroutine
def _try_raising(tables: Tables, network: Network, repairs: Repairs, flow: int, capacity: float) -> float:
    """Put back the quickest set of items that lifts a flow above `capacity`, mark them tried, and give their days."""
    days = 0.0
    for at in range(network.flows[flow].first_stage, network.flows[flow].end_stage):
        stage = network.stages[at]
        while stage_capacity(stage, repairs.stage_has[at]) <= capacity + 1e-9:
            best, least_days_per_share = NONE, np.inf
            for place in range(stage.first_member, stage.end_member):
                member = network.members[place]
                unplanned = repairs.item_mark[member.item] == _UNPLANNED and member.share > 0
                if unplanned and repairs.crew_free_day[member.item] / member.share < least_days_per_share:
                    best, least_days_per_share = member.item, repairs.crew_free_day[member.item] / member.share
            if best == NONE:
                break
            change_service(tables, network, repairs, best, 1.0)
            repairs.item_mark[best] = _TRIED
            days += repairs.crew_free_day[best]
    return days


@subroutine
def _order_by_flow_gain(tables: Tables, network: Network, repairs: Repairs, count: int) -> None:
    """Most capacity regained per day first. Items in series regain nothing alone, so sets of repairs are compared."""
    work = repairs.work
    for at in range(len(repairs.item_mark)):
        repairs.item_mark[at] = _PLANNED
    for place in range(count):  # until the crews start, their array holds each item's mean days
        repairs.item_mark[work[place].item] = _UNPLANNED
        repairs.crew_free_day[work[place].item] = tables.states[work[place].state].mean_days
    take_out_of_service(tables, network, repairs, count)
    planned = 0
    while True:
        best, best_gain_per_day = NONE, 0.0
        for flow in range(len(network.flows)):
            lost = assess_flows(network, repairs)
            if repairs.flow_capacity[flow] < 1:
                days = _try_raising(tables, network, repairs, flow, repairs.flow_capacity[flow])
                gain_per_day = (lost - assess_flows(network, repairs)) / max(days, 1e-9)
                if gain_per_day > best_gain_per_day:
                    best, best_gain_per_day = flow, gain_per_day
                for place in range(planned, count):
                    if repairs.item_mark[work[place].item] == _TRIED:
                        repairs.item_mark[work[place].item] = _UNPLANNED
                        change_service(tables, network, repairs, work[place].item, -1.0)
        if best == NONE:
            return
        assess_flows(network, repairs)
        _try_raising(tables, network, repairs, best, repairs.flow_capacity[best])
        first_of_set = planned
        for place in range(first_of_set, count):
            if repairs.item_mark[work[place].item] == _TRIED:
                repairs.item_mark[work[place].item] = _PLANNED
                _move_forward(work, place, first_of_set)  # longest first, which suits several crews
                planned += 1


@inline
def _start_crews(repairs: Repairs, crews: int, day: float) -> None:
    """The crews play a knockout for being free first: place p holds the winner of 2p and 2p + 1, place 1 of all."""
    for crew in range(crews):
        repairs.crew_free_day[crew], repairs.first_free[crews + crew] = day, crew
    for place in range(crews - 1, 0, -1):
        repairs.first_free[place] = min(repairs.first_free[2 * place], repairs.first_free[2 * place + 1])


@inline
def _play_again(repairs: Repairs, crews: int, crew: int) -> None:
    """After a crew was booked. Of two that are free on one day, the lower number wins."""
    place, day = np.uint64(crews + crew), ordinal(repairs.crew_free_day[crew])
    while place > np.uint64(1):
        other = repairs.first_free[place ^ np.uint64(1)]
        other_day, place = ordinal(repairs.crew_free_day[np.uint64(other)]), place >> np.uint64(1)
        crew += (other - crew) & (other_day - day - (other < crew)) >> 63
        repairs.first_free[place], day = crew, min(day, other_day)


@inline
def _book(repairs: Repairs, entry: Work, fate: Fate, crew: int, start_day: float) -> None:
    fate.crew, fate.start_day, fate.end_day = crew, start_day, start_day + entry.days
    entry.key, repairs.crew_free_day[crew] = fate.end_day, fate.end_day


@subroutine
def _book_with_predecessors(
    items: Table[ItemRecord], network: Network, repairs: Repairs, fates: Table[Fate], count: int, crews: int
) -> None:
    """A free crew takes the first item that is ready, or else the one that will be ready soonest."""
    finished_day = repairs.item_mark
    for at in range(len(finished_day)):
        finished_day[at] = 0.0
    for place in range(count):
        finished_day[repairs.work[place].item] = NEVER
    for booked in range(count):
        crew = repairs.first_free[1]
        best, best_day = booked, np.inf
        for place in range(booked, count):
            item, ready_day = items[repairs.work[place].item], repairs.crew_free_day[crew]
            for at in range(item.first_predecessor, item.end_predecessor):
                ready_day = max(ready_day, finished_day[network.predecessors[at]])
            if ready_day < best_day:
                best, best_day = place, ready_day
            if best_day <= repairs.crew_free_day[crew]:
                break
        _move_forward(repairs.work, best, booked)
        entry = repairs.work[booked]
        _book(repairs, entry, fates[entry.item], crew, best_day)
        _play_again(repairs, crews, crew)
        finished_day[entry.item] = entry.key


@inline
def schedule(
    tables: Tables, network: Network, repairs: Repairs, fates: Table[Fate], count: int, start_day: float
) -> float:
    """Give each item on the work list its crew and days, and its last day as its key. Gives the last day of all.

    A storage plant's list is left in order of finishing.
    """
    settings, work = tables.settings[0], repairs.work
    crews = min(settings.crews, count)
    if settings.order != Order.AS_TABLED and crews < count:
        for place in range(count):
            work[place].key = tables.states[work[place].state].priority
        _sort_by_key(repairs, count)
        if settings.order == Order.BY_FLOW_GAIN:
            _order_by_flow_gain(tables, network, repairs, count)
    _start_crews(repairs, crews, start_day)
    if len(network.predecessors) > 0:
        _book_with_predecessors(tables.items, network, repairs, fates, count, crews)
    elif crews == 1:
        for place in range(count):
            _book(repairs, work[place], fates[np.uint32(work[place].item)], 0, start_day)
            start_day += work[place].days
    else:
        for place in range(count):
            crew = place if place < crews else repairs.first_free[1]
            _book(repairs, work[place], fates[work[place].item], crew, repairs.crew_free_day[crew])
            if crews < count:
                _play_again(repairs, crews, crew)
    if crews > 1 and len(network.flows) == 0:
        _sort_by_key(repairs, count)
    last_day = 0.0
    for crew in range(crews):
        last_day = max(last_day, repairs.crew_free_day[crew])
    return last_day
