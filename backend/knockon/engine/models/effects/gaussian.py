"""A gas that the wind alone mixes: Gaussian plumes and puffs on the ground, and how a light one lifts off it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import get_args

import numpy as np
from scipy.special import erf

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import GRAVITY_M_S2
from knockon.engine.models.effects.evaporation import Vapour
from knockon.study.weather import Stability

EDGE_SIGMAS = 2.15  # where a Gaussian is down to a tenth
ROOT_TWO_PI = math.sqrt(2 * math.pi)

# sigma_y = a x^b and sigma_z = c x^d in metres: Yellow Book, chapter 4 (second-hand).
_SPREAD = {
    "A": (0.527, 0.865, 0.28, 0.90),
    "B": (0.371, 0.866, 0.23, 0.85),
    "C": (0.209, 0.897, 0.22, 0.80),
    "D": (0.128, 0.905, 0.20, 0.76),
    "E": (0.098, 0.902, 0.15, 0.73),
    "F": (0.065, 0.902, 0.12, 0.67),
}
# sigma_x = a x^b along the wind: Beals 1971, as in ALOHA (unchecked).
_STRETCH = {
    "A": (0.02, 1.22),
    "B": (0.02, 1.22),
    "C": (0.02, 1.22),
    "D": (0.04, 1.14),
    "E": (0.17, 0.97),
    "F": (0.17, 0.97),
}
_JET_LENGTHS = 3.0  # a buoyant jet turns into a plume within one to five momentum lengths (unchecked)
_TRIAL_M = np.geomspace(1e-3, 1e6, 250)
_LN_TRIAL_M = np.log(_TRIAL_M)


def spread_m(stability: Stability, distance_m: Floats) -> tuple[Floats, Floats, Floats]:
    """(sigma_x, sigma_y, sigma_z) of a point source."""
    a, b, c, d = _SPREAD[stability]
    stretch, power = _STRETCH[stability]
    return stretch * distance_m**power, a * distance_m**b, c * distance_m**d


_TRIAL_SPREADS_M = {stability: spread_m(stability, _TRIAL_M) for stability in get_args(Stability)}


def centre_kg_m3(kg_per_m: Floats | float, sigma_y_m: Floats, sigma_z_m: Floats) -> Floats:
    """On the axis of a cloud on the ground, which reflects it."""
    return kg_per_m / (math.pi * sigma_y_m * sigma_z_m)


@dataclass(frozen=True)
class Passive:
    """A steady plume or a puff that starts as wide as its source, and deep enough to be no richer than its source."""

    vapour: Vapour
    wind_m_s: float
    stability: Stability

    def sigmas_m(self, distance_m: Floats) -> tuple[Floats, Floats, Floats]:
        return self._widened_m(*spread_m(self.stability, distance_m))

    def _widened_m(self, along_m: Floats, across_m: Floats, up_m: Floats) -> tuple[Floats, Floats, Floats]:
        vapour = self.vapour
        if vapour.is_puff:
            first_x_m = first_y_m = first_z_m = (2 * vapour.volume_m3) ** (1 / 3) / ROOT_TWO_PI
        else:
            first_x_m, first_y_m = 0.0, max(vapour.radius_m, 0.01) / EDGE_SIGMAS
            first_z_m = vapour.rate_kg_s / (math.pi * self.wind_m_s * first_y_m * vapour.concentration_kg_m3)
            first_y_m, first_z_m = (
                (first_y_m, first_z_m) if first_z_m < first_y_m else [math.sqrt(first_y_m * first_z_m)] * 2
            )
        return np.hypot(along_m, first_x_m), np.hypot(across_m, first_y_m), np.hypot(up_m, first_z_m)

    def centre_kg_m3(self, distance_m: Floats) -> Floats:
        return self.spread_kg_m3(*self.sigmas_m(distance_m))

    def spread_kg_m3(self, along_m: Floats, across_m: Floats, up_m: Floats) -> Floats:
        """At its centre, where it has these sigmas."""
        kg_per_m = (
            self.vapour.mass_kg / (ROOT_TWO_PI * along_m)
            if self.vapour.is_puff
            else self.vapour.rate_kg_s / self.wind_m_s
        )
        return centre_kg_m3(kg_per_m, across_m, up_m)

    def distance_m(self, centre_kg_m3: Floats) -> Floats:
        """How far it goes to get this thin: the distance of a virtual source."""
        trial_kg_m3 = self.spread_kg_m3(*self._widened_m(*_TRIAL_SPREADS_M[self.stability]))
        return np.exp(np.interp(-np.log(centre_kg_m3), -np.log(trial_kg_m3), _LN_TRIAL_M))


def ended_kg_m3(plume_kg_m3: Floats, puff_kg_m3: Floats) -> Floats:
    """The peak of a plume whose two ends smear along the wind, from the plume that never ends and the puff of its mass.

    It grows with both, and comes to the leaner of the two.
    """
    return np.asarray(plume_kg_m3 * erf(math.sqrt(math.pi) / 2 * puff_kg_m3 / plume_kg_m3))


def share_on_ground(
    vapour: Vapour, air_kg_m3: float, wind_m_s: float, distance_m: Floats, sigma_y_m: Floats, passage_s: Floats
) -> Floats:
    """What buoyancy leaves on the ground of a light gas: Hanna, Briggs and Chang 1998 (unchecked).

    A jet, taken as level, does not rise until its buoyancy has overtaken its momentum.
    """
    lift_m4_s3 = GRAVITY_M_S2 * (1 - vapour.density_kg_m3 / air_kg_m3) * vapour.volume_m3 / passage_s
    jet_m = (vapour.mass_kg / passage_s * vapour.speed_m_s / air_kg_m3) ** 0.75 / np.sqrt(lift_m4_s3)
    lift = lift_m4_s3 / (math.pi * wind_m_s**3 * ROOT_TWO_PI * sigma_y_m)
    return np.exp(-np.minimum(6 * lift**0.4 / (1 + (_JET_LENGTHS * jet_m / distance_m) ** 4), 50))
