"""How restless the air is: its class by day and night, and how far the wind wanders."""

from __future__ import annotations

import math
from bisect import bisect_right
from typing import Literal

from knockon.engine.models.effects.air import ROUGHNESS_M
from knockon.study.weather import Stability

# Pasquill's table for moderate sun and for a clear night, taking the stabler of two classes (recalled, unchecked).
_UP_TO_M_S = (2, 3, 5, 6)
_CLASSES: dict[str, tuple[Stability, ...]] = {"day": ("B", "B", "C", "D", "D"), "night": ("F", "F", "E", "D", "D")}
# The standard deviation of the wind's direction, and the least of its crosswind speed (recalled, unchecked).
_SIGMA_DEG = {"A": 25, "B": 20, "C": 15, "D": 10, "E": 5, "F": 2.5}
_MEANDER_M_S = 0.5
# The Obukhov length is a × roughness^b metres: ALOHA's technical documentation (F second-hand, the others unchecked).
_OBUKHOV = {"A": (-11.4, 0.1), "B": (-26, 0.17), "C": (-123, 0.3), "D": (math.inf, 0), "E": (123, 0.3), "F": (26, 0.17)}


def pasquill_class(wind_m_s: float, period: Literal["day", "night"]) -> Stability:
    return _CLASSES[period][bisect_right(_UP_TO_M_S, wind_m_s)]


def friction_m_s(wind_m_s: float, stability: Stability) -> float:
    """How hard the wind at 10 m stirs the air on the ground, by the profiles of Businger et al. 1971 (second-hand)."""
    a, b = _OBUKHOV[stability]
    height = 10 / (a * ROUGHNESS_M**b)
    if height >= 0:
        bend = -4.7 * height
    else:
        x = (1 - 15 * height) ** 0.25
        bend = math.log((1 + x) ** 2 * (1 + x * x) / 8) - 2 * math.atan(x) + math.pi / 2
    return 0.4 * wind_m_s / (math.log(10 / ROUGHNESS_M) - bend)


def wander_rad(wind_m_s: float, stability: Stability) -> float:
    """To each side, 19 times out of 20. In a calm it is all the way round."""
    return min(2 * max(math.radians(_SIGMA_DEG[stability]), _MEANDER_M_S / max(wind_m_s, 1e-9)), math.pi)
