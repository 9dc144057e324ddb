"""Asks early for what will soon be read. None of this changes a result.

A large plant's tables outgrow the processor's cache, and its events leap from place to place. Fetched one by one as
they are needed, their records take longer to come than to use.
"""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.compiling import inline, prefetch
from knockon.engine.sampling.kernels.records import Block, Tables
from knockon.engine.sampling.kernels.thermal.records import Blaze, Fireground, Phase
from knockon.engine.sampling.kernels.typed import Index

_TARGETS_IN_A_LINE, _LINES = 16, 4  # of the cache; the processor goes on from there by itself


@inline
def _fetch_records(ground: Fireground, blaze: Blaze, fire: Index) -> None:
    prefetch(ground.flames, fire)
    prefetch(ground.fires, fire)
    prefetch(blaze.fires, fire)
    prefetch(ground.engulfed_kw_m2[blaze.clock[0].wind], fire)


@inline
def fetch_releases(tables: Tables, ground: Fireground, blaze: Blaze, block: Block, row: int) -> None:
    for place in range(np.uint32(block.samples[row].damaged)):
        event = np.uint64(max(block.fates[row][np.uint32(block.damaged[row, place])].event, 0))
        prefetch(ground.touches, np.uint64(ground.releases[event].first_touch))
        _fetch_records(ground, blaze, np.uint64(max(tables.events[event].fire, 0)))


@inline
def fetch_fire(ground: Fireground, wind: int, fire: int) -> None:
    """Its lists."""
    flame = ground.flames[np.uint64(fire)]
    prefetch(ground.overlaps, np.uint64(ground.fires[np.uint64(fire)].first_overlap))
    prefetch(ground.touches, np.uint64(flame.first_touch))
    for line in range(_LINES):
        entry = np.uint64(flame.first_target + _TARGETS_IN_A_LINE * line)
        prefetch(ground.targets, entry)
        prefetch(ground.flux_kw_m2[wind], entry)


@inline
def fetch_next(tables: Tables, ground: Fireground, blaze: Blaze) -> None:
    """What the next timer will need; and of the two after it, what it takes to know that."""
    items, fires = np.uint64(len(blaze.heats)), np.uint64(len(blaze.fires))
    for place in range(1, min(blaze.clock[0].timers, 3) + 1):
        timer = blaze.heap[place].number
        if timer >= items:
            if place > 1:
                _fetch_records(ground, blaze, timer - items)
            elif timer - items < fires:
                fetch_fire(ground, blaze.clock[0].wind, int(np.int64(timer - items)))
        elif place > 1:
            prefetch(blaze.heats, timer)
            prefetch(ground.shells, timer)
        else:
            heat, shell = blaze.heats[timer], ground.shells[timer]
            event = np.uint64(max(shell.bund_event if heat.phase == Phase.TOP_BURNS.value else shell.heat_event, 0))
            prefetch(ground.sources, np.uint64(shell.first_source))
            prefetch(ground.releases, event)
            prefetch(tables.events, event)
            _fetch_records(ground, blaze, np.uint64(max(heat.top_fire, 0)))
