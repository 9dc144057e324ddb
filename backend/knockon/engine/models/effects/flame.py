"""The shapes of flames, and the heat that each sends to the ground."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from knockon.engine.arrays import Floats
from knockon.engine.compiled import compiled
from knockon.engine.models.effects.contents import Contents

Transmissivity = Callable[[Floats], Floats]

# Eight-point Gauss-Legendre rule on [-1, 1], which is symmetric.
_NODES = (0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363)
_WEIGHTS = (0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763)


@dataclass(frozen=True)
class Pool:
    """A round burning surface, `height_m` above those who receive its heat."""

    diameter_m: float
    height_m: float
    contents: Contents

    @property
    def area_m2(self) -> float:
        return math.pi * self.diameter_m**2 / 4


class Flame(Protocol):
    """What a fire model gives. Its heat must be the same on both sides of the wind."""

    @property
    def burning_rate_kg_m2_s(self) -> float: ...

    @property
    def emissive_power_kw_m2(self) -> float:
        """Also the flux on an item inside the flame, unless it has an `engulfed_kw_m2`."""

    def flux_kw_m2(self, downwind_m: Floats, crosswind_m: Floats) -> Floats:
        """The flux on a surface that faces the fire, at places outside the pool, measured from its centre."""


@compiled()
def add_edge(ax: float, ay: float, az: float, bx: float, by: float, bz: float, total: Floats) -> None:
    """Add the straight edge from a to b, both measured from the receiver."""
    nx, ny, nz = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
    size = math.sqrt(nx * nx + ny * ny + nz * nz)
    if size > 0:
        angle = math.atan2(size, ax * bx + ay * by + az * bz) / size
        total[0] += angle * nx
        total[1] += angle * ny
        total[2] += angle * nz


@compiled(error_model="numpy")
def _add_rim_point(x: float, y: float, z: float, out_x: float, out_y: float, turn: float, total: Floats) -> None:
    """Add the part `turn` of a level circle around (x, y, z), where it lies (out_x, out_y) from its centre."""
    px, py = x + out_x, y + out_y
    step = turn / (px * px + py * py + z * z)
    total[0] -= step * z * out_x
    total[1] -= step * z * out_y
    total[2] += step * (px * out_x + py * out_y)


@compiled(error_model="numpy")
def view_factors_of_many(cylinders: Floats, xs: Floats, ys: Floats) -> Floats:
    """[C, P, 3] view factors of cylinders of radius 1 sheared towards +x, from receivers on the ground that face x, y
    and up. A row of `cylinders` has how far the top leans, the heights of top and base, and base × tan(tilt).

    By Stokes' theorem the sum over the flame's visible surface is an integral around its outline: two straight
    sides and two arcs. It equals Mudan's formula on the wind's axis, and holds in every other direction too.
    """
    factors, arc = np.zeros((len(cylinders), len(xs), 3)), np.zeros((2 * len(_NODES), 3))
    for at in range(len(xs)):
        x, y, arc_slide = xs[at], ys[at], math.nan
        ax = ay = bx = by = 0.0
        for number in range(len(cylinders)):
            lean, top, base = cylinders[number, 0], cylinders[number, 1], cylinders[number, 2]
            slide, total = cylinders[number, 3], factors[number, at]
            distance = math.sqrt((x + slide) ** 2 + y * y)  # of the receiver, slid along the axis to the base's level
            if distance <= 1:
                continue
            if slide != arc_slide:  # of all flames on the ground the same arc is seen
                # It has its middle at (near_x, near_y), and goes `half` to either side.
                arc_slide, near_x, near_y, cos = slide, (x + slide) / distance, y / distance, 1 / distance
                half, sin = math.acos(cos), math.sqrt(1 - cos * cos)
                ax, ay = near_x * cos + near_y * sin - x, near_y * cos - near_x * sin - y
                bx, by = near_x * cos - near_y * sin - x, near_y * cos + near_x * sin - y
                for node in range(len(arc)):
                    sin = -sin if node % 2 else math.sin(half * _NODES[node // 2])
                    cos = math.sqrt(1 - sin * sin)
                    arc[node, 0], arc[node, 1] = near_x * cos - near_y * sin, near_y * cos + near_x * sin
                    arc[node, 2] = half * _WEIGHTS[node // 2]
            add_edge(ax, ay, base, ax + lean, ay, top, total)
            add_edge(bx + lean, by, top, bx, by, base, total)
            if base <= 0:  # seen from its own plane, the rim is as good as its chord, which spans 2 asin(1 / distance)
                total[2] += math.pi - 2 * half
            for node in range(len(arc)):
                _add_rim_point(lean - x, -y, top, arc[node, 0], arc[node, 1], arc[node, 2], total)
                if base > 0:
                    _add_rim_point(-x, -y, base, arc[node, 0], arc[node, 1], -arc[node, 2], total)
            for axis in range(3):
                total[axis] /= 2 * math.pi
    return factors


def _cylinder(radius: float, length: float, tilt: float, base: float) -> tuple[float, ...]:
    sizes = length * math.sin(tilt), base + length * math.cos(tilt), base, base * math.tan(tilt)
    return tuple(size / radius for size in sizes)


def view_factors(radius: float, length: float, tilt: float, base: float, xs: Floats, ys: Floats) -> Floats:
    """[P, 3] those of one cylinder."""
    cylinders = np.array([_cylinder(radius, length, tilt, base)], float)
    return np.asarray(view_factors_of_many(cylinders, xs / radius, ys / radius)[0])


def engulfed_kw_m2(flame: Flame) -> float:
    return getattr(flame, "engulfed_kw_m2", None) or flame.emissive_power_kw_m2


def _flat(values: ArrayLike) -> Floats:
    return np.ascontiguousarray(values, dtype=np.float64).ravel()


@dataclass(frozen=True)
class SolidFlame:
    """A cylinder of flame that the wind shears, and whose surface radiates evenly."""

    pool: Pool
    burning_rate_kg_m2_s: float
    length_m: float
    tilt_rad: float  # from the vertical
    emissive_power_kw_m2: float
    transmissivity: Transmissivity = field(compare=False)  # of the air, from the path's length in metres
    engulfed_kw_m2: float | None = None  # on a shell inside it, where that is not its emissive power

    def flux_kw_m2(self, downwind_m: Floats, crosswind_m: Floats) -> Floats:
        x_m, y_m, radius_m = _flat(downwind_m), _flat(crosswind_m), self.pool.diameter_m / 2
        factors = view_factors(radius_m, self.length_m, self.tilt_rad, self.pool.height_m, x_m, y_m)
        flux_kw_m2 = self.brightness_kw_m2(np.sqrt(x_m**2 + y_m**2)) * _sizes(factors)
        return flux_kw_m2.reshape(np.shape(downwind_m))

    def brightness_kw_m2(self, distance_m: Floats) -> Floats:
        """Its emissive power, as seen through the air from so far off the pool's centre."""
        path_m = np.maximum(np.hypot(distance_m - self.pool.diameter_m / 2, self.pool.height_m), 1e-3)
        return self.emissive_power_kw_m2 * self.transmissivity(path_m)


def _sizes(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("...a,...a->...", vectors, vectors)))


def flux_on_rings_kw_m2(flames: Sequence[SolidFlame], ring_radii: Floats, from_downwind_rad: Floats) -> Floats:
    """[flame, ring, angle] on rings that are measured in the radius of each flame's own pool."""
    cylinders = [
        _cylinder(each.pool.diameter_m / 2, each.length_m, each.tilt_rad, each.pool.height_m) for each in flames
    ]
    xs, ys = (np.outer(ring_radii, side(from_downwind_rad)).ravel() for side in (np.cos, np.sin))
    flux_kw_m2 = _sizes(view_factors_of_many(np.array(cylinders, float).reshape(-1, 4), xs, ys))
    flux_kw_m2 = flux_kw_m2.reshape(len(flames), len(ring_radii), len(from_downwind_rad))
    brightness_kw_m2 = np.empty((len(flames), len(ring_radii)))
    for row, flame in zip(brightness_kw_m2, flames, strict=True):
        row[:] = flame.brightness_kw_m2(flame.pool.diameter_m / 2 * ring_radii)
    return flux_kw_m2 * brightness_kw_m2[..., None]


@dataclass(frozen=True)
class PointFlame:
    """All the heat leaves from the flame's middle. No place gets more than the flame's own surface gives off."""

    pool: Pool
    burning_rate_kg_m2_s: float
    length_m: float
    tilt_rad: float
    radiated_kw: float
    transmissivity: Transmissivity

    @property
    def emissive_power_kw_m2(self) -> float:
        return self.radiated_kw / (math.pi * self.pool.diameter_m * self.length_m + self.pool.area_m2)

    def flux_kw_m2(self, downwind_m: Floats, crosswind_m: Floats) -> Floats:
        lean_m = self.length_m / 2 * math.sin(self.tilt_rad)
        up_m = self.pool.height_m + self.length_m / 2 * math.cos(self.tilt_rad)
        distance_m = np.sqrt((downwind_m - lean_m) ** 2 + crosswind_m**2 + up_m**2)
        through = self.transmissivity(np.maximum(distance_m - self.pool.diameter_m / 2, 1e-3))
        return np.minimum(self.radiated_kw * through / (4 * math.pi * distance_m**2), self.emissive_power_kw_m2)
