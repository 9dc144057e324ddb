"""Pools that overlap are one fire: each shines only with the part of it that no larger one covers.

A pool is stood for by 63 even points, and what another covers of it is a mask of as many bits.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.consequences import Fire
from knockon.engine.models.effects.spreading import Spill, shapes_of

POINTS = 63
ALL = 2**POINTS - 1
_GOLDEN = (math.sqrt(5) - 1) / 2
_BITS = 1 << np.arange(POINTS, dtype=np.int64)
_PAIRS_AT_ONCE = 4096

Indices = NDArray[np.int64]
Points = NDArray[np.complex128]  # east + i north, in metres


class Overlaps(NamedTuple):
    """Fire f overlaps the fires other[first[f] : first[f + 1]], each of which hides the points in its `mask`."""

    first: NDArray[np.int64]
    other: NDArray[np.int64]
    mask: NDArray[np.int64]  # 0 where it is f that hides the other


def no_overlaps(fires: int) -> Overlaps:
    return Overlaps(np.zeros(fires + 1, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64))


def _points_in_circles(spills: Sequence[Spill], towards: Sequence[Spill]) -> Points:
    """[spill, POINTS]. Each pattern turns with the plan, so that turning the plan changes nothing."""
    centres, targets = (np.array([complex(one.x_m, one.y_m) for one in each], complex) for each in (spills, towards))
    spokes = np.exp(1j * np.angle(targets - centres)) * [spill.margin_m for spill in spills]
    steps = np.arange(POINTS)
    return centres[:, None] + np.outer(spokes, np.sqrt((steps + 0.5) / POINTS) * np.exp(2j * math.pi * _GOLDEN * steps))


def _points_in_outline(spill: Spill) -> Points:
    """[POINTS]. This pattern turns with the outline's first side."""
    (first_x, first_y), (next_x, next_y) = spill.outline_m[:2]
    turn, centre = np.exp(1j * math.atan2(next_y - first_y, next_x - first_x)), complex(spill.x_m, spill.y_m)
    edge = (shapely.get_coordinates(spill.shape) @ [1, 1j] - centre) / turn
    back_m, right_m = edge.real.min(), edge.imag.min()
    width_m, depth_m = edge.real.max() - back_m, edge.imag.max() - right_m
    steps = np.arange(min(math.ceil(4 * POINTS * width_m * depth_m / spill.shape.area), 100_000))
    along, across = (steps + 0.5) / len(steps), (0.5 + _GOLDEN * steps) % 1
    points = centre + turn * (back_m + width_m * along + 1j * (right_m + depth_m * across))
    inside = np.append(points[shapely.contains_xy(spill.shape, points.real, points.imag)], centre)
    return np.asarray(inside[((np.arange(POINTS) + 0.5) / POINTS * (len(inside) - 1)).astype(int)])


def _points(spills: Sequence[Spill], over: Indices, under: Indices, rank: Indices) -> Points:
    """[spill, POINTS] of those that lie under another. A circle's turn towards the largest that is not concentric."""
    order = np.argsort(-rank[over], kind="stable")
    leads: dict[int, Spill] = {}
    for upper, lower in zip(over[order].tolist(), under[order].tolist(), strict=True):
        one, other = spills[upper], spills[lower]
        if lower not in leads or math.hypot(one.x_m - other.x_m, one.y_m - other.y_m) > 1e-6:
            leads[lower] = one
    points, circles = np.zeros((len(spills), POINTS), complex), [at for at in leads if not spills[at].outline_m]
    points[circles] = _points_in_circles([spills[at] for at in circles], [leads[at] for at in circles])
    for at in leads.keys() - circles:
        points[at] = _points_in_outline(spills[at])
    return points


def find_overlaps(fires: Sequence[Fire], brightness_kw_m2: Sequence[float]) -> Overlaps:
    """The larger pool hides the smaller, and the brighter its equal. A fire at a tank's top hides none."""
    spills = [fire.spill for fire in fires]
    shapes = np.where([fire.jet is None for fire in fires], shapes_of(spills), np.array(None))
    rank = np.argsort(np.lexsort((-np.array(brightness_kw_m2), -np.round([spill.area_m2 for spill in spills], 3))))
    over, under = shapely.STRtree(shapes).query(shapes)
    on_ground = np.array([fire.kind == "pool_fire" for fire in fires], bool)
    hides = (rank[over] < rank[under]) & on_ground[over]
    over, under = over[hides], under[hides]
    shapely.prepare(shapes[over])
    meet = shapely.intersects(shapes[over], shapes[under])
    over, under = over[meet], under[meet]
    points = _points(spills, over, under, rank)
    bunds = np.array([fire.shared_bund for fire in fires])
    fills = np.array([spill.fills_bund for spill in spills], bool) & (bunds >= 0)
    masks = np.full(len(over), ALL, np.int64)
    partly = np.flatnonzero(~(fills[over] & (bunds[over] == bunds[under])))
    for pairs in np.split(partly, range(_PAIRS_AT_ONCE, len(partly), _PAIRS_AT_ONCE)):
        lower = points[under[pairs]]
        masks[pairs] = shapely.contains_xy(shapes[over[pairs], None], lower.real, lower.imag) @ _BITS
    over, under, masks = over[masks != 0], under[masks != 0], masks[masks != 0]
    own, other = np.concatenate([under, over]), np.concatenate([over, under])
    order = np.lexsort((other, own))
    first = np.searchsorted(own[order], np.arange(len(fires) + 1))
    return Overlaps(first, other[order].astype(np.int64), np.concatenate([masks, 0 * masks])[order])


def visible_shares(overlaps: Overlaps, scenario: NDArray[np.int64], fire: NDArray[np.int64]) -> Floats:
    """The share that shines of each fire of each scenario. The pairs are distinct and sorted."""
    hiding = overlaps.mask != 0
    first = np.append(0, np.cumsum(hiding))[overlaps.first]
    count, fires = np.diff(first)[fire], len(first) - 1
    pair = np.repeat(np.arange(len(fire)), count)
    entry = np.arange(len(pair)) + np.repeat(first[fire] - (np.cumsum(count) - count), count)
    burning, wanted = scenario * fires + fire, scenario[pair] * fires + overlaps.other[hiding][entry]
    burns = burning[np.minimum(np.searchsorted(burning, wanted), len(burning) - 1)] == wanted
    hidden = np.zeros(len(fire), np.int64)
    np.bitwise_or.at(hidden, pair[burns], overlaps.mask[hiding][entry[burns]])
    return 1 - np.bitwise_count(hidden) / POINTS
