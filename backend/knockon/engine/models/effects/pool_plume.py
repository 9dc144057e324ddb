"""The vapour of a wide pool: a shallow layer that takes in air through its top, over the pool and beyond it.

Air comes in at 0.65 u* (Britter and Hanna 2002), slowed by the layer's weight as 1 / (1 + 0.2 Ri) (unchecked).
"""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.britter_mcquaid_1988 import DENSE_DRIFT, slumped_aside_m
from knockon.engine.models.effects.evaporation import Vapour
from knockon.engine.models.effects.stability import friction_m_s
from knockon.study.weather import Stability

SOURCE = "Britter and Hanna 2002; the layer's weight, Briggs et al. 2001 (unchecked)"


def dilution(vapour: Vapour, gravity_m_s2: float, wind_m_s: float, stability: Stability, distance_m: Floats) -> Floats:
    """The share of the pool's own concentration, at rising distances of which the first is the pool's edge."""
    flow_m3_s, stirring_m_s = vapour.flow_m3_s, friction_m_s(wind_m_s, stability)
    aside_m = slumped_aside_m(flow_m3_s * gravity_m_s2 / wind_m_s**3, distance_m - distance_m[0])
    width_m = math.pi / 2 * vapour.radius_m + 2 * aside_m  # at first, of the strip with the pool's length and area
    # Air makes the layer as much deeper as it makes it lighter, so its Richardson number goes by its width alone.
    richardson = gravity_m_s2 * flow_m3_s / (DENSE_DRIFT * wind_m_s * width_m * stirring_m_s**2)
    intake_m2_s = 0.65 * stirring_m_s / (1 + 0.2 * richardson) * width_m
    steps_m3_s = np.diff(distance_m) * (intake_m2_s[1:] + intake_m2_s[:-1]) / 2
    air_m3_s = 2 * vapour.radius_m * intake_m2_s[0] + np.append(0, np.cumsum(steps_m3_s))
    return np.asarray(flow_m3_s / (flow_m3_s + air_m3_s))
