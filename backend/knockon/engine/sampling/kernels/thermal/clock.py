"""The timers of one sample, as a binary heap; and its journal."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.records import NEVER
from knockon.engine.sampling.kernels.thermal.records import Blaze, Clock, Entry, Timer
from knockon.engine.sampling.kernels.typed import Array, Index, Table
from knockon.engine.sampling.kernels.vectors import ordinal


@inline
def _is_before(time_s: Index, timer: Index, other: Timer) -> Index:
    """1 or 0, with no branch. Of two that are due at once, the lower number is first."""
    return np.uint64(time_s - (timer < other.number) < ordinal(other.time_s))


@inline
def _move(heap: Table[Timer], places: Array, source: Index, target: Index) -> None:
    heap[target].time_s, heap[target].number = heap[source].time_s, heap[source].number
    places[heap[source].number] = target


@subroutine
def _set(clock: Clock, heap: Table[Timer], places: Array, timer: Index, time_s: float) -> None:
    place, one = np.uint64(places[timer]), np.uint64(1)
    if time_s >= NEVER:
        if place == 0:
            return
        last = heap[np.uint64(clock.timers)]
        places[timer], timer, time_s = 0, last.number, last.time_s
        clock.timers -= 1
        if place > np.uint64(clock.timers):
            return
    elif place == 0:
        clock.timers += 1
        place = np.uint64(clock.timers)
    key, count = ordinal(time_s), np.uint64(clock.timers)
    while place > one and _is_before(key, timer, heap[place >> one]):
        _move(heap, places, place >> one, place)
        place >>= one
    while place + place <= count:
        child = place + place
        second = heap[min(child + one, count)]
        child += _is_before(ordinal(second.time_s), second.number, heap[child])
        if _is_before(key, timer, heap[child]):
            break
        _move(heap, places, child, place)
        place = child
    heap[place].time_s, heap[place].number, places[timer] = time_s, timer, place


@inline
def set_timer(blaze: Blaze, timer: int, time_s: float) -> None:
    """NEVER takes it off."""
    _set(blaze.clock[0], blaze.heap, blaze.places, np.uint64(timer), time_s)


@inline
def record(blaze: Blaze, kind: Entry, item: int, number: int, cause: int, share: float = 1.0) -> None:
    clock = blaze.clock[0]
    if clock.entries < len(blaze.journal):
        entry = blaze.journal[clock.entries]
        entry.time_s, entry.kind, entry.item, entry.number, entry.cause = clock.now_s, kind.value, item, number, cause
        entry.share = share
        clock.entries += 1
