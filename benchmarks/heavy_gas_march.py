"""A steady heavy plume marched down the wind, to check Knockon's clouds by. It shares no code and no method with them.

The equations are those of ALOHA's heavy gas model, a simplified DEGADIS (second-hand), without heat from the ground.
The tests hold it to ALOHA's own runs.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

# By class: the power of the wind's profile, Briggs's sigma_y over the distance, and 10 m over the Obukhov length.
_AIR = {"D": (0.142, 0.08, 0.0), "E": (0.203, 0.06, 10 / 43), "F": (0.253, 0.04, 10 / 14.3)}
_KARMAN, _ROUGHNESS_M, _FRONT, _OVER_SOURCE = 0.35, 0.03, 1.15, 2.15 / 1.15


@dataclass(frozen=True)
class HeavyPlume:
    rate_kg_s: float
    radius_m: float
    source_kg_m3: float  # of the substance, as it leaves
    excess: float  # of its density then over the air's, as a share
    wind_m_s: float
    stability: str

    def _depth_m(self, flow_m2_s: float) -> float:
        """Of the layer in which the wind carries so much past each metre of its width."""
        power = 1 + _AIR[self.stability][0]
        return 10 * math.pow(power * flow_m2_s / (10 * self.wind_m_s), 1 / power) * math.gamma(1 / power) / power

    def _weight_m2_s2(self, kg_m3: float, flow_m2_s: float) -> float:
        return 9.81 * self.excess * kg_m3 / self.source_kg_m3 * self._depth_m(flow_m2_s)

    def _intake_m_s(self, kg_m3: float, flow_m2_s: float) -> float:
        power, _, stable = _AIR[self.stability]
        friction_m_s = _KARMAN * self.wind_m_s / (math.log(10 / _ROUGHNESS_M) + 4.7 * stable)
        richardson = self._weight_m2_s2(kg_m3, flow_m2_s) / friction_m_s**2
        return _KARMAN * friction_m_s * (1 + power) / (0.88 + 0.099 * math.pow(richardson, 1.04))

    def _leaving_kg_m3(self, radius_m: float, kg_m3: float) -> float:
        """How rich the air must leave a source to carry it all, if it is `kg_m3` rich on its way across."""
        flow_m2_s, step_m = 0.0, 2 * radius_m / 30
        for _ in range(30):
            halfway = flow_m2_s + _OVER_SOURCE * self._intake_m_s(kg_m3, flow_m2_s) * step_m / 2
            flow_m2_s += _OVER_SOURCE * self._intake_m_s(kg_m3, halfway) * step_m
        return self.rate_kg_s / (flow_m2_s * math.pi * radius_m / 2)

    def march(self) -> tuple[list[float], list[float]]:
        """(m from the source's centre, kg/m³ on the axis)"""
        x_m, kg_m3 = max(self.radius_m, 0.02), self.source_kg_m3
        while self._leaving_kg_m3(x_m, kg_m3) > kg_m3:  # a blanket grows until the wind can take it all
            x_m *= 1.03
        for _ in range(20):
            kg_m3 = self._leaving_kg_m3(x_m, kg_m3)
        width_m, path = math.pi * x_m / 2, [(x_m, kg_m3)]
        flow_m2_s = self.rate_kg_s / (width_m * kg_m3)
        while x_m < 10_000:
            step_m, speed_m_s = x_m / 100, flow_m2_s / self._depth_m(flow_m2_s)
            wider_m = 2 * _FRONT * math.sqrt(self._weight_m2_s2(kg_m3, flow_m2_s)) / speed_m_s * step_m
            passive_m = math.sqrt(2 * math.pi / (1 + x_m / 10_000)) * _AIR[self.stability][1] * x_m
            flow_m2_s += self._intake_m_s(kg_m3, flow_m2_s) * step_m
            if width_m > passive_m:  # slumping takes in no air
                flow_m2_s *= width_m / (width_m + wider_m)
            x_m, width_m = x_m + step_m, width_m + wider_m
            kg_m3 = self.rate_kg_s / (flow_m2_s * max(width_m, passive_m))
            path.append((x_m, kg_m3))
        return [x_m for x_m, _ in path], [kg_m3 for _, kg_m3 in path]

    def reach_m(self, kg_m3: float) -> float:
        distances_m, falling = self.march()
        return float(np.interp(-math.log(kg_m3), -np.log(falling), distances_m, left=self.radius_m))
