"""The first stage: shaking, weather and response time, then direct damage, release and ignition."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.sampling.kernels.compiling import inline, kernel
from knockon.engine.sampling.kernels.draws import (
    NEXT_SEQUEL,
    WEATHER_STRIDE,
    Purpose,
    draw_amount,
    draw_in_sequel,
    normal_quantile,
    sample_key,
    turned,
    uniform,
)
from knockon.engine.sampling.kernels.records import (
    NEVER,
    NONE,
    Block,
    Conditions,
    Fate,
    Sample,
    Settings,
    Tables,
    ignites,
)
from knockon.engine.sampling.kernels.shaking import Damage, Shaken, shake
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.engine.sampling.kernels.vectors import ones_if_less

_NO_SHAKING = -1e9  # as ln PGA


@inline
def _first_above(rising: Array, value: float, sign: float) -> int:
    """The first index at which sign * entry is above sign * value, or the last one."""
    low, high = 0, len(rising) - 1
    while low < high:
        middle = (low + high) >> 1
        if sign * rising[middle] > sign * value:
            high = middle
        else:
            low = middle + 1
    return low


@inline
def _ln_pga_at(conditions: Conditions, rate: float) -> float:
    """The shaking that is exceeded at `rate`: none above the curve's first rate, the last level below its last."""
    ln_rates, ln_pgas, ln_rate = conditions.curve_ln_rate, conditions.curve_ln_pga, math.log(rate)
    if ln_rate > ln_rates[0]:
        return _NO_SHAKING
    if ln_rate <= ln_rates[len(ln_rates) - 1]:
        return ln_pgas[len(ln_pgas) - 1]
    above = _first_above(ln_rates, ln_rate, -1.0)
    along = (ln_rate - ln_rates[above - 1]) / (ln_rates[above] - ln_rates[above - 1])
    return ln_pgas[above - 1] + along * (ln_pgas[above] - ln_pgas[above - 1])


@inline
def _draw_ln_pga(settings: Settings, conditions: Conditions, sample: Sample, shock: int) -> float:
    if len(conditions.curve_ln_rate) == 0:
        if settings.sigma_ln == 0:
            return settings.ln_median_g
        inside = 1.0 - 2.0 * settings.scatter_floor
        draw = settings.scatter_floor + inside * uniform(sample.key, Purpose.SHAKING, shock)
        return settings.ln_median_g + settings.sigma_ln * normal_quantile(draw)
    stratum = conditions.strata[sample.stratum]
    width, draw = stratum.high_rate - stratum.low_rate, uniform(sample.key, Purpose.SHAKING, 0)
    if stratum.fresh_shocks:
        # The rate of the strongest shaking in T years is exponential with mean 1 / T. The least of k such rates
        # is that of kT years, and lies in this band; each of the others is above it by a new draw.
        years = settings.shocks * settings.exposure_years
        rate = stratum.low_rate - math.log1p(draw * math.expm1(-width * years)) / years
        if shock > 0:
            rate -= math.log(uniform(sample.key, Purpose.SHAKING, shock)) / settings.exposure_years
    else:
        sample.tilt = stratum.tilt_scale * math.exp(-width * draw * stratum.tilt_years)
        rate = stratum.low_rate + width * draw
    return _ln_pga_at(conditions, rate)


@inline
def _strike(tables: Tables, sample: Sample, fates: Table[Fate]) -> None:
    # A blast tests the same resistance that later explosions will.
    key, purpose = sample.key, Purpose.BLAST_RESISTANCE if tables.settings[0].trigger_is_blast else Purpose.DAMAGE
    for at in range(np.uint64(len(fates))):
        item = tables.items[at]
        fates[at].state = item.trigger_state | ~ones_if_less(
            uniform(key + item.key, purpose, 0), item.trigger_probability
        )


@inline
def _gravity(tables: Tables, event: int) -> int:
    if event == NONE:
        return 0
    return 3 if tables.events[np.uint32(event)].empties else 1 + ignites(tables.events[np.uint32(event)])


@inline
def _add_sloshing(tables: Tables, fate: Fate, number: int, key: np.uint64, purpose: Purpose, sequel: int) -> None:
    """An item has one repair and one event: the longer repair, and the graver event, or else the earlier."""
    if tables.states[number].mean_days > tables.states[fate.state].mean_days:
        fate.severity, fate.state = fate.severity + number - fate.state, number
    event = draw_in_sequel(tables.branches, tables.states[number], key, purpose, sequel)
    if _gravity(tables, event) > _gravity(tables, fate.event):
        fate.event = event


@inline
def _release(tables: Tables, sample: Sample, fates: Table[Fate], damaged: Array, sequel: int) -> None:
    count = 0
    for at in range(np.uint64(len(fates))):
        damaged[np.uint64(count)] = at
        count += fates[at].state != NONE
    sample.damaged = count
    for place in range(count):
        struck = np.uint32(damaged[place])
        fate, item = fates[struck], tables.items[struck]
        fate.level, fate.severity, fate.damage_s, fate.event_s = 0, fate.state - item.first_state, 0.0, 0.0
        state, key, fate.shaken = tables.states[np.uint32(fate.state)], sample.key + item.key, fate.severity
        fate.event = draw_in_sequel(tables.branches, state, key, Purpose.RELEASE, sequel) if fate.shaken >= 0 else NONE
        if fate.roof:
            _add_sloshing(tables, fate, item.first_state + fate.roof, key, Purpose.ROOF_RELEASE, sequel)
        if fate.overtopping:
            _add_sloshing(tables, fate, item.first_state + fate.overtopping, key, Purpose.OVERTOPPING_RELEASE, sequel)
        if fate.event != NONE and ignites(tables.events[np.uint32(fate.event)]):
            fate.out_s, sample.ignited = NEVER, True
            fate.state = fate.state if tables.events[np.uint32(fate.event)].spares else item.wrecked_state
        fate.direct_state, fate.direct_event = fate.state, fate.event


@inline
def draw_response_s(tables: Tables, sample: Sample) -> float:
    settings = tables.settings[0]
    if settings.response_min == NONE:
        return NEVER
    minutes = draw_amount(tables.amounts[settings.response_min], sample.key, Purpose.RESPONSE)
    minutes += draw_amount(tables.amounts[settings.response_delay_min], sample.key, Purpose.RESPONSE_DELAY)
    return 60.0 * (minutes + settings.response_delay_min_per_g * sample.pga_g)


@inline
def _draw_weather(conditions: Conditions, key: np.uint64, sequel: int) -> int:
    draw = turned(uniform(key, Purpose.WEATHER, 0), sequel * WEATHER_STRIDE)
    return _first_above(conditions.weather_reach, draw, 1.0)


@kernel
def foresee_weather(tables: Tables, conditions: Conditions, numbers: Array, weather: Array) -> None:
    for at in range(len(numbers)):
        weather[at] = _draw_weather(conditions, sample_key(tables.settings[0].seed, numbers[at]), 0)


@kernel
def trigger_damage(
    tables: Tables, conditions: Conditions, damage: Damage, shaken: Shaken, numbers: Array, block: Block
) -> None:
    """Start the samples with these numbers.

    A sequel turns its sample's draws of the releases and the weather, and draws all that follows anew.
    """
    settings = tables.settings[0]
    for row in range(len(numbers)):
        sample, fates = block.samples[row], block.fates[row]
        sample.number, sample.key = numbers[row], sample_key(settings.seed, numbers[row] & (NEXT_SEQUEL - 1))
        sample.stratum = int(np.uint32(numbers[row]) % np.uint32(len(conditions.strata)))
        sample.tilt, sample.pga_g, sample.weather, sample.response_s = 1.0, 0.0, 0, NEVER
        sample.ignited, sample.escalated = False, False
        for at in range(np.uint64(len(fates))):
            fate = fates[at]
            fate.state, fate.event, fate.direct_state, fate.direct_event = NONE, NONE, NONE, NONE
            fate.level, fate.cause, fate.overtopping, fate.roof, fate.hot_s = NONE, NONE, 0, 0, NEVER
        if settings.shocks == 0:
            _strike(tables, sample, fates)
        for shock in range(settings.shocks):
            ln_pga = _draw_ln_pga(settings, conditions, sample, shock)
            sample.pga_g = max(sample.pga_g, math.exp(ln_pga))
            shake(tables, damage, shaken, sample, fates, shock, ln_pga)
        sequel = numbers[row] // NEXT_SEQUEL
        _release(tables, sample, fates, block.damaged[row], sequel)
        if len(conditions.weather_reach) > 1:
            sample.weather = _draw_weather(conditions, sample.key, sequel)
        if sequel and not settings.trigger_is_blast:  # whose resistances later blasts meet again
            sample.key = sample_key(settings.seed, numbers[row])
        if sample.ignited:
            sample.response_s = draw_response_s(tables, sample)
