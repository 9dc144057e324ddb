"""A gas heavier than air, near its source: Britter and McQuaid's workbook of 1988.

Their correction for cold gas is contained in diluting the source's mass concentration.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.evaporation import Vapour

DENSE_DRIFT = 0.4  # a dense cloud's speed over the wind's at 10 m (unchecked)
# The workbook calls a source dense where a number exceeds 0.15 for a plume and 0.2 for a puff (unchecked). That number
# falls as the cloud thins. Handing over to the passive model where it is down to half is Knockon's judgement.
_PASSIVE_PLUME, _PASSIVE_PUFF = 0.15 / 2, 0.2 / 2

# Britter and McQuaid's charts, as straight pieces (CCPS 1999, second-hand). For each dilution: the corners' log10 of
# the buoyancy number, and their log10 of the scaled distance.
_Chart = dict[float, tuple[tuple[float, ...], tuple[float, ...]]]
_PLUME_CHART: _Chart = {
    0.1: ((-0.55, -0.14, 1), (1.75, 1.85, 1.28)),
    0.05: ((-0.68, -0.29, -0.18, 1), (1.92, 2.06, 2.06, 1.40)),
    0.02: ((-0.69, -0.31, -0.16, 1), (2.08, 2.25, 2.25, 1.62)),
    0.01: ((-0.70, -0.29, -0.20, 1), (2.25, 2.45, 2.45, 1.83)),
    0.005: ((-0.67, -0.28, -0.15, 1), (2.40, 2.63, 2.63, 2.07)),
    0.002: ((-0.69, -0.25, -0.13, 1), (2.60, 2.77, 2.77, 2.21)),
}
_PUFF_CHART: _Chart = {
    0.1: ((-0.44, 0.43, 1), (0.70, 0.93, 0.93)),
    0.05: ((-0.56, 0.31, 1), (0.85, 1.08, 1.00)),
    0.02: ((-0.66, 0.32, 1), (0.95, 1.30, 1.12)),
    0.01: ((-0.71, 0.37, 1), (1.15, 1.52, 1.28)),
    0.005: ((-0.52, 0.24, 1), (1.48, 1.68, 1.45)),
    0.002: ((0.27, 1), (1.83, 1.60)),
    0.001: ((-0.10, 1), (2.075, 1.78)),
}


def _between(x: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> float:
    """`np.interp` for one number, at a tenth of its cost: a large plant has thousands of clouds."""
    at = bisect_right(xs, x)
    if at in (0, len(xs)):
        return ys[-1] if at else ys[0]
    return (ys[at] - ys[at - 1]) / (xs[at] - xs[at - 1]) * (x - xs[at - 1]) + ys[at - 1]


@dataclass(frozen=True)
class Slumping:
    """The stretch of a cloud's way on which its weight shapes it."""

    chart: _Chart
    buoyancy: float
    scale_m: float
    passive_dilution: float  # source gas to air, at which its weight no longer matters

    @property
    def last_dilution(self) -> float:
        return max(self.passive_dilution / (1 + self.passive_dilution), min(self.chart))

    @property
    def weight(self) -> float:
        """From 0 for a cloud that is passive at once, to 1 for one that follows the chart to its end."""
        return math.log(self.last_dilution) / math.log(min(self.chart))

    @cached_property
    def _log_distances_m(self) -> Floats:
        log_buoyancy = math.log10(max(self.buoyancy, 1e-9))
        scaled = [_between(log_buoyancy, *corners) for corners in self.chart.values()]
        return np.array(scaled) + math.log10(self.scale_m)

    def dilution(self, distance_m: Floats) -> Floats:
        """The share of the source's concentration. Before the chart begins, the workbook's near-field form."""
        corners = self._log_distances_m
        near = 1 / (1 + 9 * (distance_m / 10 ** corners[0]) ** 2)
        charted = 10 ** np.interp(np.log10(np.maximum(distance_m, 1e-9)), corners, np.log10(list(self.chart)))
        return np.where(near > 0.1, near, charted)

    def distance_m(self, dilution: float) -> float:
        corners = self._log_distances_m
        if dilution > 0.1:
            return float(10 ** corners[0] * math.sqrt((1 / dilution - 1) / 9))
        return float(10 ** np.interp(-math.log10(dilution), -np.log10(list(self.chart)), corners))


def plume(vapour: Vapour, gravity_m_s2: float, wind_m_s: float) -> Slumping:
    """A plume's number goes with the cube root of its width, and so with the sixth root of its dilution."""
    flow_m3_s = vapour.flow_m3_s
    scale_m = math.sqrt(flow_m3_s / wind_m_s)
    number = (gravity_m_s2 * flow_m3_s / (wind_m_s**3 * scale_m)) ** (1 / 3)
    buoyancy = (gravity_m_s2**2 * flow_m3_s / wind_m_s**5) ** 0.2
    return Slumping(_PLUME_CHART, buoyancy, scale_m, (_PASSIVE_PLUME / max(number, 1e-9)) ** 6)


def puff(vapour: Vapour, gravity_m_s2: float, wind_m_s: float) -> Slumping:
    """A puff's number goes with the cube root of its dilution."""
    scale_m = vapour.volume_m3 ** (1 / 3)
    number = math.sqrt(gravity_m_s2 * scale_m) / wind_m_s
    return Slumping(_PUFF_CHART, number, scale_m, (_PASSIVE_PUFF / max(number, 1e-9)) ** 3)


def slumped_aside_m(slumping_m: float, distance_m: Floats) -> Floats:
    """How far its weight has spread a plume to each side. `slumping_m` is its flux of buoyancy over the wind cubed."""
    return np.asarray(2.5 * slumping_m ** (1 / 3) * distance_m ** (2 / 3))


def plume_outline_m(vapour: Vapour, gravity_m_s2: float, wind_m_s: float, distance_m: Floats) -> tuple[float, Floats]:
    """(how far it creeps upwind, its half-width at each distance)"""
    slumping_m = vapour.flow_m3_s * gravity_m_s2 / wind_m_s**3
    radius_m = max(vapour.radius_m, math.sqrt(vapour.flow_m3_s / wind_m_s) / 2)
    return radius_m + 2 * slumping_m, 2 * radius_m + 8 * slumping_m + slumped_aside_m(slumping_m, distance_m)


def puff_outline_m(vapour: Vapour, gravity_m_s2: float, wind_m_s: float, distance_m: Floats) -> tuple[float, Floats]:
    """(how far it creeps upwind, its radius when its front is at each distance): a disc that slumps while it drifts."""
    first_radius_m = (vapour.volume_m3 / math.pi) ** (1 / 3)
    # The front arrives when drift × t + radius = distance, where radius² = first radius² + growth × drift × t.
    growth_m = 1.2 * math.sqrt(gravity_m_s2 * vapour.volume_m3) / (DENSE_DRIFT * wind_m_s)
    distance_m = np.maximum(distance_m, first_radius_m)
    radius_m = np.sqrt(growth_m**2 / 4 + growth_m * distance_m + first_radius_m**2) - growth_m / 2
    return first_radius_m + growth_m / 4, radius_m
