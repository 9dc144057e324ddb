"""Lights and ends fires, and keeps the heat flux on each item summed."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.accident import Accident, Course
from knockon.engine.sampling.kernels.compiling import inline, prefetch, subroutine
from knockon.engine.sampling.kernels.overlaps import fed_until_s, visible_share, weight
from knockon.engine.sampling.kernels.records import NEVER, NONE, EventRecord, Fate, Physics
from knockon.engine.sampling.kernels.typed import Array, Index
from knockon.engine.sampling.kernels.vectors import ones_if_less, stored_plainly

_ITEM_BITS = 16
_SINGLES_IN_A_CACHE_LINE = 16


@inline
def _add_heat(course: Course, flux: Array, fire: Index, owner: int) -> None:
    course.lit_s[np.uint32(owner)], course.fire[np.uint32(owner)], row = course.now_s, fire, flux[fire]
    if course.watched == len(row):
        _add_by_slot(course, row, owner)
    else:
        for at in range(np.uint64(0), np.uint64(len(row)), np.uint64(_SINGLES_IN_A_CACHE_LINE)):
            prefetch(row, at)
        for slot in range(np.uint64(course.watched)):
            course.one_fire_kw_m2[slot] = row[course.item[slot]]
        _add_by_slot(course, course.one_fire_kw_m2, owner)


@inline
def _add_by_slot(course: Course, row: Array, owner: int) -> None:
    for at in range(np.uint64(course.watched)):
        flux_kw_m2, strongest, before = np.float64(row[at]), course.strongest[at], course.strongest_from[at]
        course.flux_kw_m2[at] += flux_kw_m2
        course.strongest[at] = stored_plainly(max(strongest, flux_kw_m2))
        stronger = ones_if_less(strongest, flux_kw_m2)
        course.strongest_from[at] = before << (_ITEM_BITS & stronger) | (owner + 1) & stronger


@inline
def _heat_given_kj_m2(flux: Array, accident: Accident, owner: int, at: int) -> float:
    course = accident.course[0]
    fire = course.fire[owner]
    until_s = course.now_s if accident.fires[fire].burning else min(course.now_s, accident.fires[fire].end_s)
    return flux[fire, at] * (until_s - course.lit_s[owner])


@subroutine
def _heated_most_by(flux: Array, accident: Accident, at: int) -> int:
    course, cause, most_kj_m2 = accident.course[0], 0, -1.0
    for place in range(course.queue_head):
        owner = course.queue[place]
        if course.fire[owner] == NONE:
            continue
        heat_kj_m2 = _heat_given_kj_m2(flux, accident, owner, at)
        if heat_kj_m2 > most_kj_m2:
            cause, most_kj_m2 = owner, heat_kj_m2
    return cause


@inline
def heated_by(flux: Array, accident: Accident, at: int) -> int:
    """The item whose fire has given this one the most heat.

    While all burn, only the last four that were in turn its strongest are asked. A spent one may have kept out others.
    """
    course, cause, most_kj_m2 = accident.course[0], 0, -1.0
    if course.has_burnt_out:
        return _heated_most_by(flux, accident, at)
    owners = np.uint64(course.strongest_from[course.slot[np.uint32(at)]])
    if owners >> np.uint64(_ITEM_BITS) == 0:
        return int(np.int64(owners)) - 1
    while owners != 0:
        owner = int(np.int64(owners & np.uint64(2**_ITEM_BITS - 1))) - 1
        heat_kj_m2 = _heat_given_kj_m2(flux, accident, owner, at)
        if heat_kj_m2 > most_kj_m2:
            cause, most_kj_m2 = owner, heat_kj_m2
        owners >>= np.uint64(_ITEM_BITS)
    return cause


@inline
def _reshine(physics: Physics, accident: Accident, at: int) -> None:
    course, state = accident.course[0], accident.fires[at]
    share = visible_share(physics.fires, physics.overlaps, accident.fires, at)
    if share == state.share:
        return
    row, engulfed_kw_m2 = physics.flux_kw_m2[course.wind, at], physics.engulfed_kw_m2[course.wind, at]
    for slot in range(course.watched):
        flux_kw_m2 = row[course.item[slot]]
        change = weight(share, flux_kw_m2, engulfed_kw_m2) - weight(state.share, flux_kw_m2, engulfed_kw_m2)
        course.one_fire_kw_m2[slot] = change * flux_kw_m2
        if state.share > 0:
            course.flux_kw_m2[slot] += course.one_fire_kw_m2[slot]
    if state.share == 0:
        course.lit_s[state.owner], course.fire[state.owner] = course.now_s, at
        _add_by_slot(course, course.one_fire_kw_m2, state.owner)
    state.share = share


@subroutine
def _settle(physics: Physics, accident: Accident, fire: int) -> None:
    """Let what can be seen shine, of a fire that was lit or ended and of those on the same ground."""
    first, end = physics.fires[fire].first_overlap, physics.fires[fire].end_overlap
    for entry in range(first - 1, end):
        _reshine(physics, accident, fire if entry < first else physics.overlaps[entry].other)


@inline
def light(physics: Physics, accident: Accident, event: EventRecord, fate: Fate, owner: int) -> bool:
    """Start an event's lasting fire, or feed it if it burns already. True if a fire that was not seen now shines."""
    if event.fire == NONE:
        return False
    course, at = accident.course[0], np.uint32(event.fire)
    fire, state = physics.fires[at], accident.fires[at]
    fate.out_s = state.end_s = fed_until_s(physics.fires, accident.fires, event.fire, course.now_s, event.burn_s)
    if state.burning:
        return False
    state.burning, state.owner = True, owner
    accident.lit[np.uint64(course.lit_count)] = event.fire
    course.lit_count += 1
    course.brightest_kw_m2 = max(course.brightest_kw_m2, physics.engulfed_kw_m2[np.uint64(course.wind), at])
    if fire.end_overlap > fire.first_overlap:
        _settle(physics, accident, int(np.int64(event.fire)))
    else:
        state.share = 1.0
        _add_heat(course, physics.flux_kw_m2[np.uint64(course.wind)], at, owner)
    return state.share > 0


@subroutine
def put_out(physics: Physics, accident: Accident, fire: int) -> None:
    course = accident.course[0]
    for at in range(course.lit_count):
        if accident.lit[at] == fire:
            course.lit_count -= 1
            accident.lit[at] = accident.lit[course.lit_count]
            accident.fires[fire].burning = False
            _settle(physics, accident, fire)
            return


@subroutine
def burn_out_before(physics: Physics, accident: Accident, limit_s: float) -> float:
    """End the first fire whose fuel is spent before `limit_s`, and give the time of that; NEVER if there is none."""
    course, first = accident.course[0], 0
    for at in range(course.lit_count):
        if accident.fires[accident.lit[at]].end_s < accident.fires[accident.lit[first]].end_s:
            first = at
    if course.lit_count == 0:
        return NEVER
    spent = int(np.int64(accident.lit[first]))
    if accident.fires[spent].end_s >= limit_s:
        return NEVER
    course.now_s = accident.fires[spent].end_s  # a fire that it hid shines from this moment
    course.has_burnt_out = True
    put_out(physics, accident, spent)
    return course.now_s
