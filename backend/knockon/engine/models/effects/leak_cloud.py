"""The cloud of one release: what flashes off it and what its pool gives off, added up."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import downwind
from knockon.engine.models.effects.dispersion import Cloud, reach_m

ALL_AROUND = -2.0  # below any cosine
_OUTLINE_STEPS = np.sin(np.linspace(0, math.pi / 2, 48)) ** 2  # closer together at the source and the tip
_LONGEST_ARC_RAD = math.radians(4)
_FLANK_STEPS = np.linspace(0, 1, 40)[:, None]


@dataclass(frozen=True)
class LeakCloud:
    """Clouds that leave one place together. Distances count from that place, in any direction that the cloud covers."""

    parts: tuple[Cloud, ...]

    @property
    def distance_m(self) -> Floats:
        return min(self.parts, key=lambda part: part.distance_m[0]).distance_m

    def concentration_kg_m3(
        self, distance_m: Floats, aside_m: Floats | float = 0.0, air_changes_per_s: float = math.inf
    ) -> Floats:
        """The peak outdoors; or in a well-mixed room, which fills while the cloud passes, as in ALOHA (second-hand)."""
        return np.sum(
            [
                part.concentration_kg_m3(distance_m, aside_m)
                * -np.expm1(-air_changes_per_s * part.at(part.passage_s, distance_m))
                for part in self.parts
            ],
            axis=0,
        )

    def toxic_load(self, power: float, longest_s: float, distance_m: Floats, aside_m: Floats | float = 0.0) -> Floats:
        """The integral of (mg/m³)^power over minutes. The parts arrive together, and each leaves in its own time."""
        mg_m3 = [1e6 * part.concentration_kg_m3(distance_m, aside_m) for part in self.parts]
        ends_s = [np.minimum(part.at(part.passage_s, distance_m), longest_s) for part in self.parts]
        load, since_s = np.zeros_like(mg_m3[0]), 0.0
        for until_s in np.sort(ends_s, axis=0):
            present = sum(one * (end_s >= until_s) for one, end_s in zip(mg_m3, ends_s, strict=True))
            load, since_s = load + present**power * (until_s - since_s) / 60, until_s
        return load

    def reach_m(self, concentration_kg_m3: float, air_changes_per_s: float = math.inf) -> float:
        centre_kg_m3 = self.concentration_kg_m3(self.distance_m, 0.0, air_changes_per_s)
        return reach_m(self.distance_m, np.maximum.accumulate(centre_kg_m3[::-1])[::-1], concentration_kg_m3)

    def arrival_s(self, distance_m: Floats) -> Floats:
        return np.min([part.at(part.arrival_s, distance_m) for part in self.parts], axis=0)

    def across_m(self, distance_m: Floats) -> Floats:
        """[steps, distances] from the axis to well beyond the flanks, closest where the concentration changes."""
        rows = [
            part.at(part.core_half_width_m, distance_m) + 7 * _FLANK_STEPS * part.at(part.sigma_m, distance_m)
            for part in self.parts
        ]
        return np.sort(np.vstack([np.zeros_like(distance_m), *rows]), axis=0)

    def half_width_m(
        self, distance_m: Floats, concentration_kg_m3: float, air_changes_per_s: float = math.inf
    ) -> Floats:
        aside_m = self.across_m(distance_m)
        thinness = -np.log(np.maximum(self.concentration_kg_m3(distance_m, aside_m, air_changes_per_s), 1e-300))
        level = -np.log(concentration_kg_m3)
        # Interpolated in all columns at once: a plant has thousands of clouds.
        outer, column = np.clip(np.sum(thinness <= level, axis=0), 1, len(aside_m) - 1), np.arange(aside_m.shape[1])
        before, after = thinness[outer - 1, column], thinness[outer, column]
        share = np.clip((level - before) / np.maximum(after - before, 1e-200), 0, 1)
        return aside_m[outer - 1, column] + share * (aside_m[outer, column] - aside_m[outer - 1, column])

    def fan_cosine(self, distance_m: Floats, half_width_m: Floats) -> Floats:
        """Of the angle from the wind within which the cloud lies. One that is wider than it is far from its source
        also lies as far upwind as it can creep."""
        distance_m = np.maximum(distance_m, 1e-9)
        sine, upwind_m = half_width_m / distance_m, max(part.upwind_m for part in self.parts)
        cosine = np.where(sine < 1, np.sqrt(np.maximum(1 - sine**2, 0)), np.maximum(-upwind_m / distance_m, -1.001))
        return np.where(distance_m <= self.distance_m[0], ALL_AROUND, cosine)

    def flammable(self, limit_kg_m3: float) -> tuple[float, float]:
        """(the mass richer than the limit, how far downwind its centre lies). Parts burn as far as their sum does."""
        limits = [limit_kg_m3] * len(self.parts)
        if len(self.parts) > 1:
            tip_m = np.array([self.reach_m(limit_kg_m3)])
            limits = [float(part.concentration_kg_m3(tip_m)[0]) for part in self.parts] if tip_m[0] else limits
        mass_kg, centre_m = np.array([part.flammable(one) for part, one in zip(self.parts, limits, strict=True)]).T
        return float(mass_kg.sum()), float(mass_kg @ centre_m / max(mass_kg.sum(), 1e-300))


@lru_cache(maxsize=256)
def _fan(cloud: LeakCloud, concentration_kg_m3: float, air_changes_per_s: float) -> tuple[Floats, Floats]:
    """(distances up to the reach, the angle from the wind within which it is that rich)"""
    tip_m = cloud.reach_m(concentration_kg_m3, air_changes_per_s)
    distance_m = np.sort(np.append(tip_m * _OUTLINE_STEPS, min(cloud.distance_m[0], tip_m)))  # and the source's edge
    cosine = cloud.fan_cosine(distance_m, cloud.half_width_m(distance_m, concentration_kg_m3, air_changes_per_s))
    return distance_m, np.arccos(np.maximum(cosine, -1))


@dataclass(frozen=True)
class PlacedCloud:
    x_m: float
    y_m: float
    cloud: LeakCloud

    def ground_above(
        self,
        concentration_kg_m3: float,
        from_deg: float | None,
        wander_rad: float = 0.0,
        air_changes_per_s: float = math.inf,
    ) -> shapely.Geometry:
        """Where it gets this rich in a wind that stays within `wander_rad` of a direction, or in any wind."""
        distance_m, angle_rad = _fan(self.cloud, concentration_kg_m3, air_changes_per_s)
        angle_rad = np.minimum(angle_rad + wander_rad, math.pi)
        if from_deg is None or angle_rad[-1] == math.pi:
            return shapely.Point(self.x_m, self.y_m).buffer(distance_m[-1], quad_segs=24)
        first = np.flatnonzero(angle_rad == math.pi).max()
        distance_m, angle_rad = np.append(distance_m[first:], distance_m[-1]), np.append(angle_rad[first:], 0)
        steps = np.append(0, np.cumsum(np.ceil(np.abs(np.diff(angle_rad)) / _LONGEST_ARC_RAD + 1e-9)))
        distance_m, angle_rad = (np.interp(np.arange(steps[-1] + 1), steps, one) for one in (distance_m, angle_rad))
        side = distance_m * np.exp(1j * angle_rad)
        edge = complex(self.x_m, self.y_m) + complex(*downwind(from_deg)) * np.append(side, side[-2:0:-1].conj())
        return shapely.make_valid(shapely.Polygon(np.column_stack([edge.real, edge.imag])), method="structure")
