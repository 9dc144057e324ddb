"""What one shock does to each item: to its shell by PGA, and to its roof by the wave that sloshing raises."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline
from knockon.engine.sampling.kernels.draws import (
    Normals,
    Purpose,
    empty_normals,
    normal_quantile,
    normal_quantiles,
    uniform,
)
from knockon.engine.sampling.kernels.records import LANES, NONE, Fate, Sample, Tables
from knockon.engine.sampling.kernels.typed import F4, F8, I4, Array, Flag, Index, Record, Table
from knockon.engine.sampling.kernels.vectors import ones_if_less, padded

_NO_CHANCE = 6.5  # standard deviations


class FillRecord(Record):
    """An item at one level of fill."""

    ln_strength: F4
    ln_wave_per_g: F4
    ln_highest_wave_m: F4
    ln_overtopping_m: F4
    period: F4  # of its sloshing, as a place among the spectra's: below the last
    first_loading: F4
    second_loading: F4
    third_loading: F4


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


class Shaken(NamedTuple):
    """What every shock reads of every item, packed close; and room for their draws, which are made as vector code."""

    keys: NDArray[np.uint64]
    ln_median: NDArray[np.float64]  # [state]
    beta: NDArray[np.float64]
    fill_draws: NDArray[np.float64]
    normals: Normals  # of the shells, then of overtopping, then of the roofs


def to_be_shaken(tables: Tables) -> Shaken:
    keys, states = np.append(tables.items["key"], np.zeros(LANES, np.uint64)), tables.states
    ln_median, beta = states["ln_median_g"].copy(), states["beta"].copy()
    return Shaken(keys, ln_median, beta, np.zeros(len(keys)), empty_normals(3 * len(keys)))


@inline
def _normal(key: np.uint64, purpose: Purpose, repeat: int) -> float:
    return normal_quantile(uniform(key, purpose, repeat))


@inline
def _three_normals(key: np.uint64, purpose: Purpose, shock: int) -> tuple[float, float, float]:
    return _normal(key, purpose, 3 * shock), _normal(key, purpose, 3 * shock + 1), _normal(key, purpose, 3 * shock + 2)


@inline
def _draw_each(shaken: Shaken, key: np.uint64, purpose: Purpose, repeat: int, draws: Array) -> None:
    for at in range(padded(len(shaken.keys) - LANES)):
        draws[at] = uniform(key + shaken.keys[at], purpose, repeat)


@inline
def _fill_of(damage: Damage, shaken: Shaken, at: Index) -> FillRecord:
    design = damage.designs[at]
    return damage.fills[np.uint32(design.first_fill + int(shaken.fill_draws[at] * design.fills))]


@inline
def _worst_state(shaken: Shaken, first: Index, end: Index, z: float, ln_load: float) -> Index:
    """The last of these whose curve lies above an item's draw, or NONE."""
    worst, number = NONE, np.uint32(first)
    while number < end:
        worst += (int(number) - worst) & ones_if_less(shaken.ln_median[number] + shaken.beta[number] * z, ln_load)
        number = np.uint32(number + 1)
    return worst


@inline
def _slosh(
    tables: Tables,
    damage: Damage,
    shaken: Shaken,
    sample: Sample,
    fates: Table[Fate],
    shock: int,
    ln_pga: float,
    shared: float,
) -> None:
    settings, last_level = damage.settings[0], len(damage.size_reach) - 1.0
    level = int(min(max((ln_pga - settings.first_ln_pga) * settings.levels_per_ln + 0.5, 0.0), last_level))
    size, draw = 0, uniform(sample.key, Purpose.EARTHQUAKE_SIZE, shock)
    while size < damage.size_reach.shape[1] - 1 and draw >= damage.size_reach[level, size]:
        size += 1
    ln_ratio, sigma = damage.ln_ratio[level, size], damage.sigma[level, size]
    first_z, second_z, third_z = _three_normals(sample.key, Purpose.SPECTRUM, shock)
    own_weight, most_sigmas = settings.own_weight, settings.most_sigmas
    rim_z, roof_z = shaken.normals.z[len(fates) :], shaken.normals.z[2 * len(fates) :]
    for at in range(np.uint64(len(fates))):
        item, sloshing_states, fate = tables.items[at], damage.designs[at].sloshing_states, fates[at]
        if sloshing_states == 0 or item.first_state == item.end_state:
            continue
        fill = _fill_of(damage, shaken, at)
        below = np.uint32(fill.period)
        above, along = np.uint32(below + 1), np.float64(fill.period) - below
        z = fill.first_loading * first_z + fill.second_loading * second_z + fill.third_loading * third_z
        z = min(max(z, -most_sigmas), most_sigmas)
        shorter, longer = ln_ratio[below] + z * sigma[below], ln_ratio[above] + z * sigma[above]
        ln_wave = min(ln_pga + shorter + along * (longer - shorter) + fill.ln_wave_per_g, fill.ln_highest_wave_m)

        first, z = item.first_state - sloshing_states, max(own_weight * rim_z[at], -_NO_CHANCE) + shared
        spills = ones_if_less(fill.ln_overtopping_m + shaken.beta[np.uint32(first)] * z, ln_wave)
        z = max(own_weight * roof_z[at], -_NO_CHANCE) + shared
        roof = _worst_state(shaken, first + 1, item.first_state, z, ln_wave)
        fate.overtopping |= -sloshing_states & spills
        # Without their sign, the offsets keep their order and none is the least.
        fate.roof = max(fate.roof & 0xFFFF, (roof - item.first_state) & ~(roof >> 63) & 0xFFFF)
        fate.state = max(fate.state, first | ~spills, roof)


@inline
def shake(
    tables: Tables, damage: Damage, shaken: Shaken, sample: Sample, fates: Table[Fate], shock: int, ln_pga: float
) -> None:
    """Each item draws one number for its shell and two for sloshing."""
    key, settings, normals = sample.key, damage.settings[0], shaken.normals
    _draw_each(shaken, key, Purpose.DAMAGE, shock, normals.p)
    if settings.sloshes:
        _draw_each(shaken, key, Purpose.OVERTOPPING, shock, normals.p[len(fates) :])
        _draw_each(shaken, key, Purpose.ROOF, shock, normals.p[2 * len(fates) :])
    if len(damage.fills) > len(fates):
        _draw_each(shaken, key, Purpose.FILL, 0, shaken.fill_draws)
    normal_quantiles(normals, len(fates) * (1 + 2 * settings.sloshes))
    of_kinds = _three_normals(key, Purpose.LIKENESS, shock) if settings.shared_weight > 0 else (0.0, 0.0, 0.0)
    for at in range(np.uint64(len(fates))):
        item, z, ln_load = tables.items[at], normals.z[at], ln_pga
        if settings.items_differ:
            z = settings.own_weight * z + settings.shared_weight * of_kinds[damage.designs[at].kind]
            ln_load -= _fill_of(damage, shaken, at).ln_strength
        worst = _worst_state(shaken, item.first_state, item.end_state, z, ln_load)
        fates[at].state = max(fates[at].state, worst)
    if settings.sloshes:
        _slosh(tables, damage, shaken, sample, fates, shock, ln_pga, settings.shared_weight * of_kinds[0])
