"""Where a spill comes to lie: around its tank, over its bund's floor, or beyond the wall."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from knockon.study.effects import Effects
from knockon.study.site import Site, SiteBund, SiteItem

_ROUND_UP_TO = 0.25  # of its bund: the wall hardly changes the shape of a smaller pool

Corners = tuple[tuple[float, float], ...]

# Scaling these gives the very polygons that buffering a point does, several times as fast.
_CIRCLE, _ROUGH_CIRCLE = (shapely.get_coordinates(shapely.Point(0, 0).buffer(1, quad_segs=each)) for each in (8, 4))


@dataclass(frozen=True)
class Spill:
    """A pool. Its edge lies `margin_m` outside `outline_m`, or outside its centre where it has no outline."""

    x_m: float
    y_m: float
    area_m2: float
    margin_m: float
    outline_m: Corners = ()
    fills_bund: bool = False
    overflows: bool = False
    own_shape: bool = False  # it burns in its outline, which then has no margin, and not as a circle
    dry_m2: float = 0.0  # under the tanks that stand in it

    @property
    def diameter_m(self) -> float:
        """Of the circle with the same area."""
        return 2 * math.sqrt(self.area_m2 / math.pi)

    @property
    def is_circle(self) -> bool:
        return not self.outline_m and self.margin_m > 0

    @cached_property
    def shape(self) -> shapely.Geometry:
        if self.is_circle:
            return shapely.polygons((self.x_m, self.y_m) + self.margin_m * _CIRCLE)
        core = shapely.polygons(self.outline_m) if self.outline_m else shapely.points((self.x_m, self.y_m))
        return core.buffer(self.margin_m, quad_segs=8) if self.margin_m else core

    @cached_property
    def flame_diameter_m(self) -> float:
        """Four times area over perimeter (Yellow Book, recalled): a long pool's flame goes by its width."""
        return 4 * self.shape.area / self.shape.convex_hull.length if self.own_shape else self.diameter_m


def shapes_of(spills: Sequence[Spill]) -> NDArray[np.object_]:
    """The `shape` of each. Circles, which are most of them, are made in one go."""
    circles = [spill for spill in spills if spill.is_circle and "shape" not in vars(spill)]
    sizes_m = np.array([(spill.x_m, spill.y_m, spill.margin_m) for spill in circles], float).reshape(-1, 1, 3)
    for spill, shape in zip(circles, shapely.polygons(sizes_m[..., :2] + sizes_m[..., 2:] * _CIRCLE), strict=True):
        vars(spill)["shape"] = shape
    return np.fromiter((spill.shape for spill in spills), object, len(spills))


def of_shape(shape: shapely.Polygon, *, own_shape: bool, **more: Any) -> Spill:
    area_m2, ((x_m, y_m),) = shape.area, shapely.get_coordinates(shape.centroid).tolist()
    ring_m = shapely.get_coordinates(shape.simplify(0.003 * math.sqrt(area_m2)).exterior).tolist()
    return Spill(x_m, y_m, area_m2, 0.0, tuple(map(tuple, ring_m[:-1])), own_shape=own_shape, **more)


def footprint_m2(item: SiteItem) -> float:
    return math.pi * item.diameter_m**2 / 4


def around(item: SiteItem, area_m2: float) -> Spill:
    """A pool centred on an item. One smaller than the item lies at its shell, on whichever side is asked about."""
    return Spill(item.x_m, item.y_m, area_m2, max(math.sqrt(area_m2 / math.pi), item.diameter_m / 2))


def _over_bund(bund: SiteBund, outside_m2: float) -> Spill:
    area_m2, corners = bund.area_m2 + outside_m2, bund.outline_m or ()
    margin_m = math.sqrt(area_m2 / math.pi)
    if corners:  # what overflows lies in a band of even width along the wall
        wall_m = sum(math.dist(corner, corners[at - 1]) for at, corner in enumerate(corners))
        margin_m = (math.sqrt(wall_m**2 + 4 * math.pi * outside_m2) - wall_m) / (2 * math.pi)
    return Spill(bund.x_m, bund.y_m, area_m2, margin_m, corners, fills_bund=True, overflows=outside_m2 > 0)


def _nearest_part(floor: shapely.Polygon, item: SiteItem, area_m2: float) -> shapely.Polygon:
    """So much of a bund's floor as lies nearest to an item."""
    centre_m = np.array([item.x_m, item.y_m])

    def within(radius_m: float) -> shapely.Geometry:
        return shapely.intersection(floor, shapely.polygons(centre_m + radius_m * _ROUGH_CIRCLE))

    low_m, high_m = math.sqrt(area_m2 / math.pi), shapely.Point(centre_m).hausdorff_distance(floor)
    for _ in range(12):
        middle_m = (low_m + high_m) / 2
        low_m, high_m = (middle_m, high_m) if within(middle_m).area < area_m2 else (low_m, middle_m)
    return max(shapely.get_parts(within(high_m)), key=lambda part: part.area)


class Ground:
    """The site's bunds, and who stands in each."""

    def __init__(self, site: Site, effects: Effects) -> None:
        self._site, self._own_shape = site, effects.bund_fire_shape == "own"
        self._shells_m = np.array([(item.x_m, item.y_m, item.diameter_m / 2) for item in site]).T.copy()
        self._depth_m = effects.pool_depth_m
        self._widest_m2 = math.pi * effects.widest_spill_m**2 / 4
        members: defaultdict[SiteBund, list[int]] = defaultdict(list)
        for at, item in enumerate(site):
            if item.bund is not None:
                members[item.bund].append(at)
        self.shared_bunds = [items for items in members.values() if len(items) > 1]
        self.shared_bund_of = {at: number for number, items in enumerate(self.shared_bunds) for at in items}
        self._covered_m2 = [sum(footprint_m2(site[at]) for at in items) for items in self.shared_bunds]
        # Many of an item's events make the same pool, and its shape is dear.
        self._filled, self._partly = cache(self._filling), cache(self._within)
        self.at_the_shell = cache(lambda at: around(site[at], footprint_m2(site[at])))
        self._floor = cache(lambda bund: _over_bund(bund, 0.0).shape)
        self._room_m = cache(self._gap_to_outsiders_m)

    def spill(self, at: int, volume_m3: float, most_m2: float = math.inf) -> Spill:
        """The pool that a volume from item `at` makes. A fire that eats it as it comes holds it to `most_m2`."""
        item, free_m2 = self._site[at], min(volume_m3 / self._depth_m, most_m2)
        if item.bund is None:
            return around(item, min(free_m2, self._widest_m2))
        bund, own_m2 = item.bund, footprint_m2(item)
        covered_m2 = self._covered_m2[self.shared_bund_of[at]] if at in self.shared_bund_of else own_m2
        others_m2 = covered_m2 - own_m2
        if free_m2 < bund.area_m2 - others_m2:
            return self._partly(at, free_m2)
        held_m3 = max(bund.area_m2 - others_m2, 0) * bund.height_m
        excess_m3 = volume_m3 - held_m3 if volume_m3 > held_m3 * (1 + 1e-9) else 0.0
        outside_m2 = max(min(excess_m3 / self._depth_m, self._widest_m2, most_m2 - bund.area_m2), 0)
        members = self._members(at)
        # The same for every tank of the bund, so that they share one fire.
        return self._filled(members[0], outside_m2, covered_m2 * (1 - 1 / len(members)))

    def _bund_of(self, at: int) -> SiteBund:
        bund = self._site[at].bund
        assert bund is not None
        return bund

    def _filling(self, at: int, outside_m2: float, dry_m2: float) -> Spill:
        spill = _over_bund(self._bund_of(at), outside_m2)
        if not self._own_shape:
            return spill
        if spill.outline_m:
            return of_shape(spill.shape, own_shape=True, fills_bund=True, overflows=spill.overflows, dry_m2=dry_m2)
        return replace(spill, dry_m2=dry_m2)

    def _gap_to_outsiders_m(self, at: int) -> float:
        """From an item's centre to the nearest shell that is not in its bund."""
        x_m, y_m, radius_m = self._shells_m
        gap_m = np.sqrt((x_m - x_m[at]) ** 2 + (y_m - y_m[at]) ** 2) - radius_m
        gap_m[self._members(at)] = math.inf
        return float(gap_m.min())

    def _members(self, at: int) -> list[int]:
        return self.shared_bunds[self.shared_bund_of[at]] if at in self.shared_bund_of else [at]

    def _within(self, at: int, area_m2: float) -> Spill:
        """A pool that covers part of a bund's floor."""
        item, bund = self._site[at], self._bund_of(at)
        spill = around(item, area_m2)
        if area_m2 <= footprint_m2(item) or (bund.outline_m is None and (bund.x_m, bund.y_m) == (item.x_m, item.y_m)):
            return spill
        if area_m2 <= _ROUND_UP_TO * bund.area_m2 and spill.margin_m < self._room_m(at):
            return spill
        floor = self._floor(bund)
        return (
            spill
            if floor.covers(spill.shape)
            else of_shape(_nearest_part(floor, item, area_m2), own_shape=self._own_shape)
        )
