"""What one shock does to each item: to its shell by PGA, and to its roof by the wave that sloshing raises."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline, prefetch
from knockon.engine.sampling.kernels.draws import Normals, Purpose, normal_quantile, normal_quantiles, uniform
from knockon.engine.sampling.kernels.records import NONE, Fate, Sample, Tables
from knockon.engine.sampling.kernels.typed import F8, I4, Flag, Record, Table
from knockon.engine.sampling.kernels.vectors import ones_if_less

_NO_CHANCE = 6.5  # standard deviations
_FILLS_THAT_STAY_CACHED = 3000


class FillRecord(Record):
    """An item at one level of fill. Its sloshing period lies `along` the way from `period` to the next."""

    ln_strength: F8
    ln_wave_per_g: F8
    ln_highest_wave_m: F8
    ln_overtopping_m: F8
    along: F8
    first_loading: F8
    second_loading: F8
    third_loading: F8
    period: I4


class DesignRecord(Record):
    """An item's sloshing states lie just before its first state: overtopping, then those of a floating roof."""

    first_fill: I4
    fills: I4
    sloshing_states: I4
    kind: I4


class DamageSettings(Record):
    own_weight: F8  # of an item's own normal in its strength
    shared_weight: F8  # of that of its kind
    first_ln_pga: F8
    levels_per_ln: F8
    most_sigmas: F8
    items_differ: Flag  # from their plain curves
    sloshes: Flag


class Damage(NamedTuple):
    settings: Table[DamageSettings]  # one
    designs: Table[DesignRecord]
    fills: Table[FillRecord]
    size_reach: NDArray[np.float64]  # [level of PGA, size of earthquake] cumulative chance
    ln_ratio: NDArray[np.float64]  # [level, size, period] of Sa to PGA
    sigma: NDArray[np.float64]


@inline
def _normal(key: np.uint64, purpose: Purpose, repeat: int) -> float:
    return normal_quantile(uniform(key, purpose, repeat))


@inline
def _three_normals(key: np.uint64, purpose: Purpose, shock: int) -> tuple[float, float, float]:
    return _normal(key, purpose, 3 * shock), _normal(key, purpose, 3 * shock + 1), _normal(key, purpose, 3 * shock + 2)


@inline
def _draw_fill(design: DesignRecord, key: np.uint64) -> np.uint64:
    return np.uint64(design.first_fill + (int(uniform(key, Purpose.FILL, 0) * design.fills) if design.fills > 1 else 0))


@inline
def _fill_of(damage: Damage, design: DesignRecord, key: np.uint64) -> FillRecord:
    return damage.fills[_draw_fill(design, key)]


@inline
def _gives_way(margin: float, own_weight: float, key: np.uint64, purpose: Purpose, shock: int) -> bool:
    if margin <= -_NO_CHANCE:
        return False
    # Φ(-x) is below exp(-x² / 2), which settles most draws without their quantile.
    draw, half_square = uniform(key, purpose, shock), 0.5 * min(margin, 0.0) ** 2
    may = draw * (1 + half_square * (1 + half_square * (0.5 + 0.166 * half_square))) < 1
    return may and own_weight * normal_quantile(draw) < margin


@inline
def _slosh(
    tables: Tables, damage: Damage, sample: Sample, fates: Table[Fate], shock: int, ln_pga: float, shared: float
) -> None:
    settings, last_level = damage.settings[0], len(damage.size_reach) - 1.0
    level = int(min(max((ln_pga - settings.first_ln_pga) * settings.levels_per_ln + 0.5, 0.0), last_level))
    size, draw = 0, uniform(sample.key, Purpose.EARTHQUAKE_SIZE, shock)
    while size < damage.size_reach.shape[1] - 1 and draw >= damage.size_reach[level, size]:
        size += 1
    ln_ratio, sigma = damage.ln_ratio[level, size], damage.sigma[level, size]
    first_z, second_z, third_z = _three_normals(sample.key, Purpose.SPECTRUM, shock)
    for at in range(np.uint64(len(fates))):
        item, design, fate = tables.items[at], damage.designs[at], fates[at]
        if design.sloshing_states == 0 or item.first_state == item.end_state:
            continue
        key = sample.key + item.key
        fill = _fill_of(damage, design, key)
        below, above = np.uint32(fill.period), np.uint32(fill.period + 1)
        z = fill.first_loading * first_z + fill.second_loading * second_z + fill.third_loading * third_z
        z = min(max(z, -settings.most_sigmas), settings.most_sigmas)
        shorter, longer = ln_ratio[below] + z * sigma[below], ln_ratio[above] + z * sigma[above]
        ln_wave = min(ln_pga + shorter + fill.along * (longer - shorter) + fill.ln_wave_per_g, fill.ln_highest_wave_m)

        first = item.first_state - design.sloshing_states
        margin = (ln_wave - fill.ln_overtopping_m) / tables.states[first].beta - shared
        if _gives_way(margin, settings.own_weight, key, Purpose.OVERTOPPING, shock):
            fate.overtopping, fate.state = -design.sloshing_states, max(fate.state, first)
        for number in range(first + 1, item.first_state):
            margin = (ln_wave - tables.states[number].ln_median_g) / tables.states[number].beta - shared
            if _gives_way(margin, settings.own_weight, key, Purpose.ROOF, shock):
                offset = number - item.first_state
                fate.roof, fate.state = max(fate.roof, offset) if fate.roof else offset, max(fate.state, number)


@inline
def shake(
    tables: Tables, damage: Damage, normals: Normals, sample: Sample, fates: Table[Fate], shock: int, ln_pga: float
) -> None:
    """Each item draws one number and takes the worst state whose curve lies above it."""
    key, settings = sample.key, damage.settings[0]
    for at in range(np.uint64(len(fates))):
        normals.p[at] = uniform(key + tables.items[at].key, Purpose.DAMAGE, shock)
    if len(damage.fills) > _FILLS_THAT_STAY_CACHED:
        for at in range(np.uint64(len(fates))):
            prefetch(damage.fills, _draw_fill(damage.designs[at], key + tables.items[at].key))
    normal_quantiles(normals, len(fates))
    of_kinds = _three_normals(key, Purpose.LIKENESS, shock) if settings.shared_weight > 0 else (0.0, 0.0, 0.0)
    for at in range(np.uint64(len(fates))):
        item, worst, z, ln_load = tables.items[at], NONE, normals.z[at], ln_pga
        if settings.items_differ:
            design = damage.designs[at]
            z = settings.own_weight * z + settings.shared_weight * of_kinds[design.kind]
            ln_load -= _fill_of(damage, design, key + item.key).ln_strength
        for number in range(item.first_state, item.end_state):
            state = tables.states[np.uint32(number)]
            worst += (number - worst) & ones_if_less(state.ln_median_g + state.beta * z, ln_load)
        fates[at].state = max(fates[at].state, worst)
    if settings.sloshes:
        _slosh(tables, damage, sample, fates, shock, ln_pga, settings.shared_weight * of_kinds[0])
