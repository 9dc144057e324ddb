"""Random numbers as a hash of seed, sample, item and purpose, so that any one of them can be had on its own."""

from __future__ import annotations

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline
from knockon.engine.sampling.kernels.records import LANES, NONE, AmountRecord, BranchRecord, Shape, StateRecord
from knockon.engine.sampling.kernels.typed import Table
from knockon.engine.sampling.kernels.vectors import padded


class Purpose(IntEnum):
    """Stored runs are replayed from these numbers: add to them, never change one."""

    SHAKING = 1
    WEATHER = 2
    RESPONSE = 3
    RESPONSE_DELAY = 4
    DAMAGE = 5
    RELEASE = 6
    DOMINO_RELEASE = 7
    BLAST_RESISTANCE = 8
    HEAT_RESISTANCE = 9
    SPRAY = 10
    HEAT_TEST = 11
    IGNITION = 12
    REPAIR_DAYS = 13
    REPAIR_COST = 14
    PREPARATION_DAYS = 15
    PREPARATION_COST = 16
    ADAPTATION = 17
    KEEP_SCENARIO = 18
    STAGE = 19
    FIRE_WATER = 20
    FOAM_SETUP = 21
    FOAM_SUCCESS = 22
    FRAGMENT = 23
    FILL = 40
    LIKENESS = 41
    EARTHQUAKE_SIZE = 42
    SPECTRUM = 43
    OVERTOPPING = 44
    ROOF = 45
    OVERTOPPING_RELEASE = 46
    ROOF_RELEASE = 47


class Normals(NamedTuple):
    """Room for turning many uniform numbers into normal ones at once."""

    p: NDArray[np.float64]
    z: NDArray[np.float64]
    tails: NDArray[np.uint32]


def empty_normals(count: int) -> Normals:
    return Normals(np.full(count + LANES, 0.5), np.zeros(count + LANES), np.zeros(count + LANES, np.uint32))


# A sample's sequels turn its draws of releases by one step each, and that of its weather by 13. Two Fibonacci numbers
# spread those pairs evenly over the square.
SEQUELS, WEATHER_STRIDE = 34, 13
NEXT_SEQUEL = 2**32  # added to a sample's number

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_PURPOSES = 64
_CENTRAL = 0.47575  # how far from one half the central formula of the quantile holds


@inline
def mix(bits: np.uint64) -> np.uint64:
    """The SplitMix64 finaliser (Steele, Lea and Flood 2014, with Stafford's constants)."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def sample_key(seed: np.uint64, number: int) -> np.uint64:
    return mix(mix(seed + _GOLDEN) + np.uint64(number) * _GOLDEN)


@inline
def uniform(key: np.uint64, purpose: Purpose, repeat: int) -> float:
    """Strictly between 0 and 1. `key` is the sample's, plus the item's where the number belongs to one."""
    bits = mix(key + np.uint64(purpose.value + _PURPOSES * repeat) * _GOLDEN)
    return (float(np.int64(bits >> np.uint64(12))) + 0.5) * 2.0**-52


@inline
def _central_quantile(p: float) -> float:
    centred = p - 0.5
    r = centred * centred
    above = ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.3577518672690
    above = (above * r - 30.66479806614716) * r + 2.506628277459239
    below = ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972
    return above * centred / ((below * r - 13.28068155288572) * r + 1.0)


@inline
def _tail_quantile(p: float) -> float:
    q = math.sqrt(-2.0 * math.log(max(min(p, 1.0 - p), 1e-17)))
    above = ((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q - 2.549732539343734
    above = (above * q + 4.374664141464968) * q + 2.938163982698783
    below = ((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q + 3.754408661907416
    return math.copysign(above / (below * q + 1.0), p - 0.5)


@inline
def normal_quantile(p: float) -> float:
    """Acklam's rational approximation; its relative error is below 1.2e-9."""
    return _central_quantile(p) if abs(p - 0.5) <= _CENTRAL else _tail_quantile(p)


@inline
def normal_quantiles(normals: Normals, count: int) -> None:
    """The same for the first `count` of `normals.p`, as vector code with the few tails mended afterwards."""
    for at in range(padded(count)):
        normals.z[at] = _central_quantile(normals.p[at])
    tails = 0
    for at in range(np.uint64(count)):
        normals.tails[tails] = at
        tails += abs(normals.p[at] - 0.5) > _CENTRAL
    for place in range(tails):
        normals.z[normals.tails[place]] = _tail_quantile(normals.p[normals.tails[place]])


@inline
def amount_chance(amount: AmountRecord, key: np.uint64, purpose: Purpose) -> float:
    return amount.floor + (1.0 - amount.floor) * uniform(key, purpose, 0)


@inline
def amount_at(amount: AmountRecord, z: float) -> float:
    """Amounts are drawn by inversion, so that a larger one in a variant of a plant is larger in every sample."""
    value = amount.centre + amount.spread * z
    return math.exp(value) if amount.shape == Shape.LOGNORMAL else max(value, 0.0)


@inline
def draw_amount(amount: AmountRecord, key: np.uint64, purpose: Purpose) -> float:
    if amount.shape == Shape.FIXED:
        return amount.centre
    return amount_at(amount, normal_quantile(amount_chance(amount, key, purpose)))


@inline
def turned(draw: float, steps: int) -> float:
    """A draw, moved around the circle from 0 to 1. It is as uniform as before."""
    draw += steps % SEQUELS / SEQUELS
    return draw - (draw >= 1)


@inline
def draw_in_sequel(
    branches: Table[BranchRecord], state: StateRecord, key: np.uint64, purpose: Purpose, sequel: int
) -> int:
    if state.first_branch < state.end_branch:
        if branches[np.uint32(state.first_branch)].reach >= 1:
            return branches[np.uint32(state.first_branch)].event
        draw = uniform(key, purpose, 0)
        draw = turned(draw, sequel) if sequel else draw
        for at in range(state.first_branch, state.end_branch):
            if draw < branches[at].reach:
                return branches[at].event
    return NONE


@inline
def draw_event(branches: Table[BranchRecord], state: StateRecord, key: np.uint64, purpose: Purpose) -> int:
    """The leaf of a state's event tree that happens, or NONE."""
    return draw_in_sequel(branches, state, key, purpose, 0)
