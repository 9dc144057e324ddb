"""The last stage: adds a block of samples to sums whose size does not depend on their number."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline, kernel, prefetch
from knockon.engine.sampling.kernels.draws import mix
from knockon.engine.sampling.kernels.records import (
    MEASURES,
    NONE,
    Block,
    Fate,
    ItemRecord,
    Measure,
    Sample,
    Step,
    StratumRecord,
    Tables,
)
from knockon.engine.sampling.kernels.typed import F8, I8, U8, Array, Index, Record, Table


class Moment(IntEnum):
    """Sums over a stratum of a quantity x, plain for annual figures and by the tilt w for the exposure time."""

    X = 0
    XX = 1
    WX = 2
    WXX = 3
    WWX = 4
    WWXX = 5


class ItemMeasure(IntEnum):
    DIRECT = 0
    DOMINO = 1
    FIRE = 2
    EXPLOSION = 3
    FIRE_MINUTES = 4
    LOSS = 5


# Histograms are kept of these; the first two lie between 0 and 1, the others are binned by their logarithm.
BINNED = (
    Measure.LOST_RESILIENCE.value,
    Measure.LOST_AFTER_ESCALATION.value,
    Measure.RECOVERY_DAYS.value,
    Measure.TOTAL.value,
    Measure.GROSS.value,
)
BINS = 4096  # and bin 0, for exactly zero
STRATUM_BIN_WIDTH = 8
CURVE_STEPS = 200
BAND_STEPS = 400
MINUTES = np.array([*range(31), *range(35, 61, 5), 75, 90, 120, 180, 240, 360, 720, 1440, 2880, 4320, 7200, 10080])
_MINUTE_BIN = np.searchsorted(MINUTES, np.arange(MINUTES[-1] + 2)).astype(np.uint8)


class Keyed(Record):
    key: U8
    sample: I8
    probability: F8
    probability_square: F8
    annual: F8
    annual_square: F8


class Sums(NamedTuple):
    """Everything that merges by adding."""

    strata: NDArray[np.float64]  # [stratum, Moment] of the constant 1
    measures: NDArray[np.float64]  # [stratum, Measure, Moment]
    items: NDArray[np.float64]  # [stratum, item, ItemMeasure, Moment]
    curve: NDArray[np.float64]  # [stratum, day, Moment] of lost performance, as changes from the day before
    bands: NDArray[np.float64]  # [day, lost performance] probability, as changes from the day before
    flows: NDArray[np.float64]  # [flow, day] lost capacity times probability, likewise; empty for fewer than two
    histograms: NDArray[np.float64]  # [BINNED, bin, (probability, times x, times x²)]
    annual_histograms: NDArray[np.float64]  # the same with annual rates
    stratum_histograms: NDArray[np.float64]  # [stratum, BINNED, wide bin, (count, x, x²)]; empty without a curve
    fire_minutes: NDArray[np.float64]  # [item, MINUTES and later] probability
    spreads: NDArray[np.float64]  # [bund, Reach, (probability, its square, annual rate, its square)]
    states: NDArray[
        np.float64
    ]  # [state, (probability, its square)] by shaking; a wrecked state's row counts any of its item's


class Counter(NamedTuple):
    """A hash table of weights by key."""

    slots: NDArray[np.int32]  # a power of two; 1 + the entry's index, or 0
    entries: Table[Keyed]
    used: NDArray[np.int64]  # one


class Counters(NamedTuple):
    direct_chains: Counter  # of the samples in which nothing more was damaged
    domino_chains: Counter
    domino_starts: Counter  # the direct damage of the other samples
    links: Counter


@inline
def _add(moments: Array, x: float, square: float, tilt: float, tilted: bool) -> None:
    moments[Moment.X.value] += x
    moments[Moment.XX.value] += square
    if tilted:
        moments[Moment.WX.value] += tilt * x
        moments[Moment.WXX.value] += tilt * square
        moments[Moment.WWX.value] += tilt * tilt * x
        moments[Moment.WWXX.value] += tilt * tilt * square


@inline
def _first_slot(counter: Counter, key: np.uint64) -> np.uint64:
    return mix(key) & np.uint64(len(counter.slots) - 1)


@inline
def _count(counter: Counter, key: np.uint64, sample: Sample, probability: float, annual: float) -> None:
    mask = np.uint64(len(counter.slots) - 1)
    slot = _first_slot(counter, key)
    number = np.uint32(counter.slots[slot])
    while number != 0 and counter.entries[number - np.uint32(1)].key != key:
        slot = (slot + np.uint64(1)) & mask
        number = np.uint32(counter.slots[slot])
    if number == 0:
        counter.entries[counter.used[0]].key, counter.entries[counter.used[0]].sample = key, sample.number
        counter.used[0] += 1
        counter.slots[slot] = number = np.uint32(counter.used[0])
    entry = counter.entries[number - np.uint32(1)]
    entry.probability += probability
    entry.probability_square += probability * probability
    if annual > 0:
        entry.annual += annual
        entry.annual_square += annual * annual


@inline
def weights_of(strata: Table[StratumRecord], sample: Sample) -> tuple[float, float]:
    """What a sample adds to a probability, and to an annual rate."""
    return strata[sample.stratum].probability_weight * sample.tilt, strata[sample.stratum].annual_weight


@inline
def _bin(which: int, value: float, money_scale: float) -> int:
    if value <= 0:
        return 0
    if which < 2:
        return min(int(value * BINS), BINS - 1) + 1
    value *= money_scale if which > 2 else 1.0
    # A double's exponent and first six mantissa bits make 64 bins to an octave, here from 1/16 up.
    return min(max(int(np.float64(value).view(np.int64) >> 46) - (1023 - 4) * 64, 0), BINS - 1) + 1


@inline
def rounded_up(value: float, most: float) -> np.uint32:
    return np.uint32(min(value, most) + (1 - 1e-9))


@inline
def _add_to_bin(bin_sums: Array, value: float, weight: float) -> None:
    bin_sums[0] += weight
    bin_sums[1] += weight * value
    bin_sums[2] += weight * value * value


@inline
def _count_measures(
    sums: Sums, sample: Sample, measures: Array, probability: float, annual: float, money_scale: float
) -> None:
    stratum, tilt, tilted = np.uint32(sample.stratum), sample.tilt, len(sums.stratum_histograms) > 0
    for at in range(MEASURES):
        _add(sums.measures[stratum, at], measures[at], measures[at] * measures[at], tilt, tilted)
    for which in range(len(BINNED)):
        value = measures[BINNED[which]]
        at = _bin(which, value, money_scale)
        if at > 0:
            _add_to_bin(sums.histograms[which, at], value, probability)
            if annual > 0:
                _add_to_bin(sums.annual_histograms[which, at], value, annual)
            if tilted:
                wide = (at + STRATUM_BIN_WIDTH - 1) // STRATUM_BIN_WIDTH
                _add_to_bin(sums.stratum_histograms[stratum, which, wide], value, 1.0)


@inline
def _count_curve(sums: Sums, sample: Sample, steps: Table[Step], probability: float, horizon_days: float) -> None:
    stratum, tilt, tilted = np.uint32(sample.stratum), sample.tilt, len(sums.stratum_histograms) > 0
    lost_before, band_before, steps_per_day = 0.0, np.uint32(0), CURVE_STEPS / horizon_days
    for at in range(sample.steps):
        lost, day = steps[at].lost, rounded_up(steps[at].day * steps_per_day, CURVE_STEPS + 1.0)
        change, square_change = lost - lost_before, lost * lost - lost_before * lost_before
        _add(sums.curve[stratum, day], change, square_change, tilt, tilted)
        band = np.uint32(lost * BAND_STEPS + 0.5)
        sums.bands[day, band_before] -= probability
        sums.bands[day, band] += probability
        lost_before, band_before = lost, band


@inline
def _count_outcome(tables: Tables, sums: Sums, sample: Sample, fate: Fate, at: Index, probability: float) -> None:
    moments, tilt, tilted = sums.items[np.uint32(sample.stratum), at], sample.tilt, len(sums.stratum_histograms) > 0
    _add(moments[ItemMeasure.DIRECT.value + (fate.level > 0)], 1.0, 1.0, tilt, tilted)
    _add(moments[ItemMeasure.LOSS.value], fate.loss, fate.loss * fate.loss, tilt, tilted)
    if fate.event == NONE:
        return
    event = tables.events[np.uint32(fate.event)]
    if event.burns:
        _add(moments[ItemMeasure.FIRE.value], 1.0, 1.0, tilt, tilted)
        if fate.event_s == 0 or fate.burned_small:
            sums.fire_minutes[at, 0] += probability
            return
        minutes = fate.event_s / 60.0
        _add(moments[ItemMeasure.FIRE_MINUTES.value], minutes, minutes * minutes, tilt, tilted)
        sums.fire_minutes[at, _MINUTE_BIN[rounded_up(minutes, len(_MINUTE_BIN) - 1.0)]] += probability
    elif event.explodes:
        _add(moments[ItemMeasure.EXPLOSION.value], 1.0, 1.0, tilt, tilted)


@inline
def _count_states(item: ItemRecord, sums: Sums, fate: Fate, probability: float) -> None:
    for number, reached in (
        (item.wrecked_state + 0, True),
        (item.first_state + fate.shaken, fate.shaken >= 0),
        (item.first_state + fate.roof, fate.roof < 0),
        (item.first_state + fate.overtopping, fate.overtopping < 0),
    ):
        if reached:
            sums.states[np.uint32(number), 0] += probability
            sums.states[np.uint32(number), 1] += probability * probability


@inline
def _count_items(
    tables: Tables, sums: Sums, counters: Counters, block: Block, row: int, probability: float, annual: float
) -> tuple[np.uint64, np.uint64]:
    """Gives the keys of the direct damage and of the rest."""
    sample, fates = block.samples[row], block.fates[row]
    domino_key, direct_key = np.uint64(0), np.uint64(0)
    for place in range(np.uint32(sample.damaged)):
        at = np.uint32(block.damaged[row, place])
        fate, item_key = fates[at], tables.items[at].key
        _count_outcome(tables, sums, sample, fate, at, probability)
        if fate.level == 0:
            direct_key += item_key
            if tables.settings[0].shocks:
                _count_states(tables.items[at], sums, fate, probability)
        else:
            domino_key += mix(item_key + np.uint64(fate.level))
        if fate.cause != NONE:
            _count(counters.links, np.uint64(fate.cause * len(fates) + at), sample, probability, annual)
    return direct_key, domino_key


@inline
def _count_chain(
    counters: Counters, sample: Sample, direct_key: np.uint64, domino_key: np.uint64, probability: float, annual: float
) -> None:
    if domino_key == 0:
        _count(counters.direct_chains, direct_key, sample, probability, annual)
    else:
        _count(counters.domino_chains, direct_key + domino_key, sample, probability, annual)
        _count(counters.domino_starts, direct_key, sample, probability, annual)


@kernel
def count_block(tables: Tables, strata: Table[StratumRecord], block: Block, sums: Sums, counters: Counters) -> None:
    for row in range(len(block.samples)):
        sample = block.samples[row]
        _add(sums.strata[sample.stratum], 1.0, 1.0, sample.tilt, len(sums.stratum_histograms) > 0)
        if sample.damaged:
            probability, annual = weights_of(strata, sample)
            direct_key, domino_key = _count_items(tables, sums, counters, block, row, probability, annual)
            # The tables of chains outgrow the cache, so the other sums are made while their parts are fetched.
            chains = counters.direct_chains if domino_key == 0 else counters.domino_chains
            slot = _first_slot(chains, direct_key + domino_key)
            prefetch(chains.slots, slot)
            _count_measures(sums, sample, block.measures[row], probability, annual, tables.settings[0].money_scale)
            prefetch(chains.entries, np.uint64(max(chains.slots[slot] - 1, 0)))
            _count_curve(sums, sample, block.steps[row], probability, tables.settings[0].horizon_days)
            _count_chain(counters, sample, direct_key, domino_key, probability, annual)
