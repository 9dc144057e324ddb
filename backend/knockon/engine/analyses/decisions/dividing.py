"""Where one straight wall parts a shared bund in two, each of which holds its spills as the whole did."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import split

from knockon.engine.models.effects.spreading import footprint_m2
from knockon.study.catalogue.bund_groups import USUAL_HIGHEST_WALL_M
from knockon.study.catalogue.estimators import BUND_CAPACITY_SHARE
from knockon.study.site import SiteBund, SiteItem

HIGHEST_WALL_M = USUAL_HIGHEST_WALL_M  # unless the bund's own is higher already
_LEAST_GAP_M = 2.0  # between shells, for a wall to be built there: our judgement
_DIRECTIONS = (2, 36)  # square to the bund where that can be done, else aslant


class Compartment(NamedTuple):
    items: list[SiteItem]
    outline_m: list[list[float]]
    height_m: float


class Division(NamedTuple):
    whole: SiteBund
    parts: list[Compartment]
    wall_m: float  # the length of the new wall
    new_wall_m2: float  # its face, and what is added on top of the old walls


def _floor(bund: SiteBund) -> shapely.Polygon:
    if bund.outline_m:
        return shapely.Polygon(bund.outline_m)
    return shapely.Point(bund.x_m, bund.y_m).buffer(math.sqrt(bund.area_m2 / math.pi), quad_segs=12)


def _depth_m(area_m2: float, items: Sequence[SiteItem]) -> float:
    """Of the largest item's whole volume, on the floor that the others leave."""
    largest = max(items, key=lambda item: item.volume_m3)
    free_m2 = area_m2 - sum(map(footprint_m2, items)) + footprint_m2(largest)
    return largest.volume_m3 / free_m2 if free_m2 > footprint_m2(largest) else math.inf


def _walls(floor: shapely.Polygon, items: Sequence[SiteItem], directions: int) -> Iterator[shapely.LineString]:
    """Lines half-way between shells, at even steps from the bund's longest side, so that they turn with the plan."""
    sides = np.diff(floor.exterior.coords, axis=0)
    east, north = sides[np.argmax(np.hypot(*sides.T))]
    centres, radii = np.array([(item.x_m, item.y_m) for item in items]), np.array([i.diameter_m / 2 for i in items])
    middle = centres.mean(axis=0)
    for angle in math.atan2(north, east) + np.arange(directions) * math.pi / directions:
        across, along = np.array([math.cos(angle), math.sin(angle)]), np.array([-math.sin(angle), math.cos(angle)])
        places = (centres - middle) @ across
        order = np.argsort(places - radii)
        ends, starts = np.maximum.accumulate((places + radii)[order])[:-1], (places - radii)[order][1:]
        for offset_m in ((ends + starts) / 2)[starts - ends >= _LEAST_GAP_M]:
            yield shapely.LineString([middle + offset_m * across + side * floor.length * along for side in (-1, 1)])


def _divided(bund: SiteBund, items: Sequence[SiteItem], wall: shapely.LineString) -> Division | None:
    floor = _floor(bund)
    floors = list(split(floor, wall).geoms)
    members = [[item for item in items if shapely.contains_xy(each, item.x_m, item.y_m)] for each in floors]
    if len(floors) != 2 or not all(members) or sum(map(len, members)) != len(items):
        return None
    held = min(bund.height_m / _depth_m(floor.area, items), BUND_CAPACITY_SHARE)
    needed_m = [held * _depth_m(each.area, inside) for each, inside in zip(floors, members, strict=True)]
    if not all(each <= max(HIGHEST_WALL_M, bund.height_m) for each in needed_m):
        return None
    heights_m = [max(math.ceil(100 * each) / 100, bund.height_m) for each in needed_m]
    wall_m = (floors[0].length + floors[1].length - floor.length) / 2
    raised_m2 = sum(
        (each.length - wall_m) * (high - bund.height_m) for each, high in zip(floors, heights_m, strict=True)
    )
    outlines_m = [np.round(each.exterior.coords[:-1], 3).tolist() for each in floors]
    parts = sorted(map(Compartment, members, outlines_m, heights_m), key=lambda part: items.index(part.items[0]))
    return Division(bund, parts, wall_m, wall_m * max(heights_m) + raised_m2)


def divide(items: Sequence[SiteItem]) -> Division | None:
    """Of the items of one bund: the division that takes least wall for the pairs of cubic metres that it parts."""
    bund = items[0].bund
    assert bund is not None

    def wall_for_its_use(division: Division) -> float:
        return division.new_wall_m2 / math.prod(sum(item.volume_m3 for item in part.items) for part in division.parts)

    for directions in _DIRECTIONS:
        divisions = (_divided(bund, items, wall) for wall in _walls(_floor(bund), items, directions))
        if best := min(filter(None, divisions), key=wall_for_its_use, default=None):
            return best
    return None
