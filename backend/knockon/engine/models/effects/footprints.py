"""Each distinct flame is evaluated once, on a polar grid; any place and wind direction is then read from that grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.compiled import compiled
from knockon.engine.models.effects.consequences import Burner, Consequences, Fire
from knockon.engine.models.effects.flame import Flame, SolidFlame, engulfed_kw_m2, flux_on_rings_kw_m2, view_factors
from knockon.engine.models.effects.outlines import anticlockwise, view_of_walls, way_to_outline
from knockon.engine.models.effects.spreading import shapes_of
from knockon.engine.threads import on_granted_threads
from knockon.study.errors import InputError

RINGS, SPOKES = 56, 21
# Rings lie at gaps of radius × _FIRST_GAP × (exp(ring × _RING_STEP) - 1) from the pool's edge: out to 300 radii.
_FIRST_GAP, _RING_STEP = 0.3, 0.125
_RING_RADII = 1 + 1e-6 + _FIRST_GAP * np.expm1(_RING_STEP * np.arange(RINGS))[:, None]
# Spokes are even in sin(angle from downwind / 2), which needs no arc function to look up.
_SPOKE_RAD = 2 * np.arcsin(np.linspace(0, 1, SPOKES))
_DOWNWIND_RADII, _CROSSWIND_RADII = _RING_RADII * np.cos(_SPOKE_RAD), _RING_RADII * np.sin(_SPOKE_RAD)
_SPREADING_OFFSET = 4.0
_FLAMES_AT_ONCE = 64
ENGULFED = -1


class Footprints(NamedTuple):
    """F fires in S wind speeds, which make K distinct flames."""

    centre_m: Floats  # [F, 2]
    reach_m: Floats  # [F] the radius of a round flame that gives as much heat far away, at most
    radius_m: Floats  # [F]
    margin_m: Floats  # [F]
    is_raised: NDArray[np.bool_]  # [F] so that nothing on the ground is inside it; or a jet, whose grid says what is
    wall_m: Floats  # [F] the height of a flame that has its outline's shape; else 0
    round_view: Floats  # [F, RINGS] for such a one, the view factor of a round flame as high, stored as the grid is
    first_corner: NDArray[np.int64]  # [F + 1]
    corners_m: Floats  # [C, 2]
    flame: NDArray[np.int32]  # [F, S]
    engulfed_kw_m2: Floats  # [K]
    grid: NDArray[np.float32]  # [K, RINGS, SPOKES] flux with its inverse-square fall taken out, which leaves it smooth


def _grids(flames: Sequence[tuple[Flame, float]], name: str) -> Floats:
    """Of flames, each with its pool's radius. Plain solid ones are evaluated together, and without the GIL."""
    flux = np.empty((len(flames), RINGS, SPOKES))
    solid = {}
    for at, (flame, radius_m) in enumerate(flames):
        if type(flame) is SolidFlame and flame.pool.diameter_m == 2 * radius_m:
            solid[at] = flame
        else:
            own = np.asarray(flame.flux_kw_m2(radius_m * _DOWNWIND_RADII, radius_m * _CROSSWIND_RADII), dtype=float)
            flux[at] = own if own.shape == (RINGS, SPOKES) else math.nan
    flux[list(solid)] = flux_on_rings_kw_m2(list(solid.values()), _RING_RADII[:, 0], _SPOKE_RAD)
    if not 0 <= flux.min() <= flux.max() < math.inf:
        raise InputError.at("effects.fire_model", f"{name!r} must give one finite flux of 0 or more for each place")
    return flux * (_RING_RADII**2 + _SPREADING_OFFSET)


@lru_cache(maxsize=256)
def _round_view(height_radii: float) -> Floats:
    rings = _RING_RADII[:, 0]
    factors = view_factors(1.0, height_radii, 0.0, 0.0, rings.copy(), np.zeros(RINGS))
    return np.linalg.norm(factors, axis=1) * (rings**2 + _SPREADING_OFFSET)


def build_footprints(
    physics: Consequences, fires: Sequence[Fire], speeds_m_s: Sequence[float], *, on_ground: bool
) -> Footprints:
    burners = [fire.burner(on_ground=on_ground) for fire in fires]
    flames_of: dict[Burner, list[int]] = {burner: [] for burner in burners}
    flames: list[tuple[Flame, float]] = []
    for burner, numbers in flames_of.items():
        last = None
        for speed_m_s in speeds_m_s:
            flame = physics.flame_of(burner, speed_m_s)
            if not (isinstance(flame, SolidFlame) and flame == last):  # light winds leave a large flame as it is
                flames.append((flame, burner.pool.diameter_m / 2))
            last = flame
            numbers.append(len(flames) - 1)
    grid, model = np.empty((len(flames), RINGS, SPOKES), np.float32), physics.study.effects.fire_model
    parts = [slice(first, first + _FLAMES_AT_ONCE) for first in range(0, len(flames), _FLAMES_AT_ONCE)]
    for part, grids in zip(parts, on_granted_threads(lambda part: _grids(flames[part], model), parts), strict=True):
        grid[part] = grids
    spills, radius_m = [fire.spill for fire in fires], np.array([each.pool.diameter_m / 2 for each in burners], float)
    wall_m, round_view, reach_m = np.zeros(len(fires)), np.zeros((len(fires), RINGS)), radius_m.copy()
    shaped = [at for at, spill in enumerate(spills) if spill.own_shape]
    for at in shaped:
        wall_m[at] = getattr(physics.calm_flame(fires[at]), "length_m", 2 * radius_m[at])
        round_view[at] = _round_view(wall_m[at] / radius_m[at])
    widest_m = shapely.minimum_bounding_radius(shapes_of([spills[at] for at in shaped]))
    reach_m[shaped] = np.sqrt(radius_m[shaped] * widest_m)
    return Footprints(
        centre_m=np.array([(spill.x_m, spill.y_m) for spill in spills], float).reshape(-1, 2),
        reach_m=reach_m,
        radius_m=radius_m,
        margin_m=np.array([spill.margin_m for spill in spills], float),
        is_raised=np.array([each.pool.height_m > 0 or each.jet is not None for each in burners], bool),
        wall_m=wall_m,
        round_view=round_view,
        first_corner=np.cumsum([0] + [len(spill.outline_m) for spill in spills], dtype=np.int64),
        corners_m=np.array([corner for spill in spills for corner in anticlockwise(spill.outline_m)], float).reshape(
            -1, 2
        ),
        flame=np.array([flames_of[each] for each in burners], np.int32).reshape(len(fires), len(speeds_m_s)),
        engulfed_kw_m2=np.array([engulfed_kw_m2(flame) for flame, _ in flames], float),
        grid=grid,
    )


@compiled(error_model="numpy")
def sight(prints: Footprints, fire: int, places_m: Floats, ring: NDArray[np.int32], rest: NDArray[np.float32]) -> None:
    """Fill a fire's sightlines to `places_m`: rows of x, y and the radius of what stands there.

    `ring` gets the ring inside each place, or ENGULFED. `rest` [4, P] gets the weights of that ring and the next,
    and the unit vector from the fire. A pool that burns in its own shape is read as a round one at the same gap,
    times the ratio of their view factors. One that burns as a circle is as near as its wall or that circle.
    """
    radius_m, first, end = prints.radius_m[fire], prints.first_corner[fire], prints.first_corner[fire + 1]
    centre_x, centre_y, margin_m = prints.centre_m[fire, 0], prints.centre_m[fire, 1], prints.margin_m[fire]
    corners_m, is_raised = prints.corners_m, prints.is_raised[fire]
    wall_m, factors = prints.wall_m[fire], np.zeros(3)
    for at in range(len(places_m)):
        east_m, north_m = places_m[at, 0] - centre_x, places_m[at, 1] - centre_y
        distance_m = math.sqrt(east_m * east_m + north_m * north_m)
        edge_m, to_x, to_y = distance_m, 0.0, 0.0
        if end > first:
            edge_m, to_x, to_y = way_to_outline(corners_m, first, end, places_m[at, 0], places_m[at, 1])
        gap_m = edge_m - margin_m - places_m[at, 2]
        if gap_m <= 0 and not is_raised:
            ring[at] = ENGULFED
            continue
        gap = max(gap_m if wall_m > 0 else min(gap_m, distance_m - radius_m - places_m[at, 2]), 0.0) / radius_m
        position = min(math.log(1 + gap / _FIRST_GAP) / _RING_STEP, RINGS - 1.000001)
        ring[at] = int(position)
        spreading = 1 / ((1 + gap) ** 2 + _SPREADING_OFFSET)
        rest[0, at], rest[1, at] = (1 - position + ring[at]) * spreading, (position - ring[at]) * spreading
        rest[2, at], rest[3, at] = east_m / max(distance_m, 1e-9), north_m / max(distance_m, 1e-9)
        if wall_m > 0:
            to_shell = places_m[at, 2] / edge_m
            x_m, y_m = places_m[at, 0] + to_shell * to_x, places_m[at, 1] + to_shell * to_y
            view = view_of_walls(corners_m, first, end, wall_m, x_m, y_m, factors)
            inner, outer = prints.round_view[fire, ring[at]], prints.round_view[fire, ring[at] + 1]
            ratio = view / (rest[0, at] * inner + rest[1, at] * outer)
            level = max(math.hypot(factors[0], factors[1]), 1e-30)
            rest[0, at], rest[1, at] = rest[0, at] * ratio, rest[1, at] * ratio
            rest[2, at], rest[3, at] = -factors[0] / level, -factors[1] / level


@compiled(fastmath=True)
def read_flux(
    grid: NDArray[np.float32],
    engulfed_kw_m2: float,
    ring: NDArray[np.int32],
    rest: NDArray[np.float32],
    towards_east: float,
    towards_north: float,
    flux_kw_m2: NDArray[np.float32],
) -> None:
    """Fill `flux_kw_m2` along sightlines from one flame's grid, in a wind that blows towards a unit vector."""
    east, north, half = np.float32(towards_east), np.float32(towards_north), np.float32(0.5)
    for at in range(len(flux_kw_m2)):  # kept apart from the look-ups, this loop runs on vectors
        sine_squared = half - half * (rest[2, at] * east + rest[3, at] * north)
        flux_kw_m2[at] = np.float32(SPOKES - 1) * np.sqrt(min(max(sine_squared, np.float32(0)), np.float32(0.999999)))
    for at in range(len(flux_kw_m2)):
        inner, position = ring[at], flux_kw_m2[at]
        spoke, near = np.uint32(position), np.uint32(max(inner, 0))
        next_spoke, far = np.uint32(spoke + 1), np.uint32(near + 1)
        before = rest[0, at] * grid[near, spoke] + rest[1, at] * grid[far, spoke]
        after = rest[0, at] * grid[near, next_spoke] + rest[1, at] * grid[far, next_spoke]
        flux = before + (position - np.float32(spoke)) * (after - before)
        flux_kw_m2[at] = np.float32(engulfed_kw_m2) if inner == ENGULFED else flux


@compiled()
def fill_flux(
    prints: Footprints,
    places_m: Floats,
    first: NDArray[np.int64],
    towards: Floats,
    speed: NDArray[np.int32],
    flux_kw_m2: NDArray[np.float32],
) -> None:
    """Fill [V, entries] for V winds, each with its unit vector `towards` and the index of its `speed`.

    Fire f has the entries, and the places, from first[f] to first[f + 1].
    """
    ring, rest = np.empty(len(places_m), np.int32), np.zeros((4, len(places_m)), np.float32)
    for fire in range(len(prints.radius_m)):
        start, end = first[fire], first[fire + 1]
        sight(prints, fire, places_m[start:end], ring, rest)
        for wind in range(len(towards)):
            flame = prints.flame[fire, speed[wind]]
            inside_kw_m2, east, north = prints.engulfed_kw_m2[flame], towards[wind, 0], towards[wind, 1]
            read_flux(prints.grid[flame], inside_kw_m2, ring, rest, east, north, flux_kw_m2[wind][start:end])


def inverse_square_kw(prints: Footprints) -> Floats:
    """[F] a bound on each fire's flux × distance², in any wind."""
    return prints.grid.max(axis=(1, 2))[prints.flame].max(axis=1, initial=0) * prints.reach_m**2


def reach_of_flux_m(prints: Footprints, flux_kw_m2: float) -> Floats:
    """[F] a gap from each fire's edge beyond which it gives less than this flux, in any wind."""
    rings = _RING_RADII[:, 0]
    most_kw_m2 = prints.grid.max(axis=2)[prints.flame].max(axis=1) / (rings**2 + _SPREADING_OFFSET)
    reaches = most_kw_m2 * (prints.reach_m / prints.radius_m)[:, None] ** 2 >= flux_kw_m2
    beyond = np.where(reaches.any(axis=1), RINGS - reaches[:, ::-1].argmax(axis=1), 0)
    return prints.radius_m * (rings[np.minimum(beyond, RINGS - 1)] - 1)
