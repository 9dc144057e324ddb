"""Takes samples through the compiled stages, a block at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.accident import empty_accident
from knockon.engine.sampling.kernels.levels_rule import escalate_levels
from knockon.engine.sampling.kernels.performance import empty_repairs
from knockon.engine.sampling.kernels.probit_rule import escalate_probit
from knockon.engine.sampling.kernels.records import Block, empty_block
from knockon.engine.sampling.kernels.recovery import recover
from knockon.engine.sampling.kernels.shaking import to_be_shaken
from knockon.engine.sampling.kernels.thermal.records import Blaze, empty_blaze
from knockon.engine.sampling.kernels.thermal.rule import escalate_thermal
from knockon.engine.sampling.kernels.timed_rule import escalate_timed
from knockon.engine.sampling.kernels.trigger import foresee_weather, trigger_damage
from knockon.engine.sampling.preparing.prepare import Prepared

# A block should stay in the processor's cache from one stage to the next. In a large plant the tables matter more.
_FATES_IN_A_BLOCK, _FEWEST_IN_A_BLOCK = 8192, 32
_CACHED_BYTES, _CACHED_ITEMS = 32_000_000, 100
RULES: dict[str, Callable[..., None]] = {
    "thermal": escalate_thermal,
    "timed": escalate_timed,
    "probit": escalate_probit,
    "levels": escalate_levels,
}


def in_a_quick_order(prepared: Prepared, numbers: NDArray[np.int64]) -> NDArray[np.int64]:
    """By wind or by stratum, where the flux table or the tally is so large that only one part stays in the cache."""
    physics = prepared.consequences.physics
    if prepared.fireground is not None and len(prepared.site) > _CACHED_ITEMS:
        return numbers[np.argsort(numbers % len(prepared.conditions.strata), kind="stable")]
    if physics.flux_kw_m2.nbytes <= _CACHED_BYTES:
        return numbers
    weather = np.empty(len(numbers), np.int64)
    foresee_weather(prepared.tables, prepared.conditions, numbers, weather)
    return numbers[np.argsort(physics.weather_wind[weather], kind="stable")]


def _escalation_of(prepared: Prepared, blaze: Blaze | None) -> Callable[[Block], None]:
    tables, physics, ground = prepared.tables, prepared.consequences.physics, prepared.fireground
    if ground is not None:
        return partial(escalate_thermal, tables, physics, ground, blaze or empty_blaze(ground))
    if (rule := prepared.study.escalation.rule) not in ("thermal", "none"):
        return partial(RULES[rule], tables, physics, empty_accident(tables.items, len(physics.fires)))
    return lambda _: None


def run_blocks(
    prepared: Prepared,
    numbers: NDArray[np.int64],
    *,
    with_escalation: bool = True,
    with_recovery: bool = True,
    blaze: Blaze | None = None,
) -> Iterator[Block]:
    """The samples with these numbers, in order. Each block is overwritten by the next.

    A replay under the thermal rule brings its own `blaze`, to read the journal.
    """
    tables, network = prepared.tables, prepared.network
    numbers = np.array(numbers, np.int64)  # one type and layout, or numba would compile again
    size = max(min(max(_FATES_IN_A_BLOCK // len(tables.items), _FEWEST_IN_A_BLOCK), len(numbers)), 1)
    block, shaken, repairs = empty_block(size, len(tables.items)), to_be_shaken(tables), empty_repairs(tables, network)
    escalate = _escalation_of(prepared, blaze) if with_escalation else lambda _: None
    for first in range(0, len(numbers), size):
        some = numbers[first : first + size]
        if len(some) < size:
            block = Block._make(array[: len(some)] for array in block)
        trigger_damage(tables, prepared.conditions, prepared.damage, shaken, some, block)
        escalate(block)
        if with_recovery:
            recover(tables, network, repairs, block)
        yield block
