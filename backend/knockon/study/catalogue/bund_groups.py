"""Where the bunds of a bare layout would stand, by the rules that the codes share.

GB 50074 (6.5, opened; 6.1, recalled), NFPA 30, HSG176 and OISD 118 (recalled): tanks are grouped in at most two rows,
the wall stands half a shell's height from them, and it holds the largest. Drawn bunds were not at hand to check this.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from knockon.study.catalogue.estimators import BUND_CAPACITY_SHARE, LEAST_GAP_TO_WALL_M, LOWEST_WALL_M, circle_m2

MOST_TANKS, MOST_VOLUME_M3, USUAL_HIGHEST_WALL_M = 12, 120_000, 3.2
_WIDENINGS = (
    1,
    1.25,
    1.5,
    2,
    2.5,
    3,
    4,
    5,
    6.5,
    8,
    10,
)  # of the wall's distance, tried in turn until the wall is low enough
_WIDEST_AMONG_OTHERS = 3  # else a bund at the edge of a farm would stretch far into the open
_ROUND_CORNERS = 16
_SHARED_WALL_M = 0.1  # more than an outline's rounding, so that adopting one estimate moves no other

Corner = tuple[float, float]
Corners = tuple[Corner, ...]


class Shell(NamedTuple):
    id: str
    x_m: float
    y_m: float
    diameter_m: float
    height_m: float
    volume_m3: float
    company: str | None  # tanks share a bund only with their like; None for an item that needs no estimate


class Group(NamedTuple):
    members: tuple[int, ...]
    outline_m: Corners
    height_m: float


class _Box(NamedTuple):
    """A rectangle whose sides run along and across a unit vector."""

    east: float
    north: float
    along_m: tuple[float, float]
    across_m: tuple[float, float]

    @property
    def sides_m(self) -> tuple[float, float]:
        return self.along_m[1] - self.along_m[0], self.across_m[1] - self.across_m[0]

    def corners(self, margin_m: float) -> list[Corner]:
        back, front = self.along_m[0] - margin_m, self.along_m[1] + margin_m
        right, left = self.across_m[0] - margin_m, self.across_m[1] + margin_m
        turned = ((back, right), (front, right), (front, left), (back, left))
        return [(u * self.east - v * self.north, u * self.north + v * self.east) for u, v in turned]

    def touches(self, shell: Shell) -> bool:
        along, across = shell.x_m * self.east + shell.y_m * self.north, shell.y_m * self.east - shell.x_m * self.north
        outside = [max(low - at, at - high, 0) for at, (low, high) in ((along, self.along_m), (across, self.across_m))]
        return math.hypot(*outside) < shell.diameter_m / 2


def _gap_m(one: Shell, other: Shell) -> float:
    return math.hypot(one.x_m - other.x_m, one.y_m - other.y_m) - (one.diameter_m + other.diameter_m) / 2


def _smallest_box(shells: Sequence[Shell]) -> _Box:
    centres = np.array([(shell.x_m, shell.y_m) for shell in shells])
    radii = np.array([shell.diameter_m / 2 for shell in shells])
    lines = (centres[:, None] - centres)[np.triu_indices(len(shells), 1)]
    angle = np.arctan2(lines[:, 1], lines[:, 0])[:, None]
    along = centres[:, 0] * np.cos(angle) + centres[:, 1] * np.sin(angle)
    across = centres[:, 1] * np.cos(angle) - centres[:, 0] * np.sin(angle)
    ends = np.array([[(each - radii).min(axis=1), (each + radii).max(axis=1)] for each in (along, across)])
    best = int(np.argmin(np.prod(ends[:, 1] - ends[:, 0], axis=0).round(3)))
    (back, front), (right, left) = ends[:, :, best].tolist()
    return _Box(math.cos(angle[best, 0]), math.sin(angle[best, 0]), (back, front), (right, left))


def _area_m2(corners: list[Corner]) -> float:
    (x0, y0), sides = corners[0], pairwise(corners)
    return abs(sum((ax - x0) * (by - y0) - (ay - y0) * (bx - x0) for (ax, ay), (bx, by) in sides)) / 2


def _clipped(corners: list[Corner], own: Shell, other: Shell) -> list[Corner]:
    """The part of a convex outline on this side of the line half-way between two shells."""
    distance_m = math.hypot(other.x_m - own.x_m, other.y_m - own.y_m)
    gap_m = distance_m - (own.diameter_m + other.diameter_m) / 2
    if gap_m <= 0:  # shells that overlap have no line between them
        return corners
    east, north = (other.x_m - own.x_m) / distance_m, (other.y_m - own.y_m) / distance_m
    limit_m = own.diameter_m / 2 + gap_m / 2
    beyond = [(x - own.x_m) * east + (y - own.y_m) * north - limit_m for x, y in corners]
    if max(beyond, default=0) <= 0:
        return corners
    kept = []
    for at, (x, y) in enumerate(corners):
        if (beyond[at] > 0) != (beyond[at - 1] > 0):
            share, (last_x, last_y) = beyond[at] / (beyond[at] - beyond[at - 1]), corners[at - 1]
            kept.append((x + share * (last_x - x), y + share * (last_y - y)))
        if beyond[at] <= 0:
            kept.append((x, y))
    return kept


class _Plan:
    def __init__(self, shells: Sequence[Shell], drawn: Sequence[Corners], fence_m: Corners | None) -> None:
        self._shells, self._fence = shells, shapely.Polygon(fence_m) if fence_m else None
        self._drawn = shapely.STRtree([shapely.Polygon(outline) for outline in drawn])
        self._points = shapely.points([(shell.x_m, shell.y_m) for shell in shells])
        self._box, self._bearing_rad = cache(self._box_of), cache(self._bearing_to_nearest_rad)
        self._tree, self._widest_m = shapely.STRtree(self._points), max(shell.diameter_m for shell in shells)

    def _box_of(self, members: tuple[int, ...]) -> _Box:
        return _smallest_box([self._shells[at] for at in members])

    def _bearing_to_nearest_rad(self, at: int) -> float:
        shell, nearest = self._shells[at], self._tree.query_nearest(self._points[at], exclusive=True)
        other = min((self._shells[each] for each in nearest), default=shell)
        return math.atan2(other.y_m - shell.y_m, other.x_m - shell.x_m)

    def _outsiders(self, members: Sequence[int], corners: list[Corner], within_m: float) -> list[Shell]:
        near = self._tree.query(shapely.polygons(corners), "dwithin", within_m + self._widest_m / 2)
        return sorted(self._shells[at] for at in near.tolist() if at not in members)

    def _may_share(self, members: tuple[int, ...]) -> bool:
        shells = [self._shells[at] for at in members]
        if len(shells) > MOST_TANKS or sum(shell.volume_m3 for shell in shells) > MOST_VOLUME_M3:
            return False
        box = self._box(members)
        # Two rows, with a gap of up to one diameter, leave every tank open to one side.
        if min(box.sides_m) > 3 * max(shell.diameter_m for shell in shells) * (1 + 1e-9):
            return False
        return not any(map(box.touches, self._outsiders(members, box.corners(0), 0)))

    def groups(self) -> list[tuple[int, ...]]:
        """Nearest neighbours join first. Ties go by id, so the order of the list does not matter."""
        shells, pairs = self._shells, []
        reach_m = [2 * shell.diameter_m if shell.company else 0 for shell in shells]
        for one, other in self._tree.query(self._points, "dwithin", reach_m).T.tolist():
            first, second = sorted((shells[one], shells[other]))
            gap_m = round(_gap_m(first, second), 2)
            if one != other and first.company == second.company and gap_m <= max(first.diameter_m, second.diameter_m):
                pairs.append((gap_m, first.id, second.id, one, other))
        group_of: dict[int, tuple[int, ...]] = {at: (at,) for at, shell in enumerate(shells) if shell.company}
        refused: set[tuple[int, ...]] = set()
        # A second round joins what a tank between them kept apart until it had joined one of them.
        for *_, one, other in 2 * sorted(pair for pair in pairs if pair[3] in group_of):
            joined = tuple(sorted({*group_of[one], *group_of[other]}, key=lambda at: shells[at].id))
            if group_of[one] != group_of[other] and joined not in refused:
                if self._may_share(joined):
                    group_of.update(dict.fromkeys(joined, joined))
                else:
                    refused.add(joined)
        return list(dict.fromkeys(group_of.values()))

    def _wall(self, members: tuple[int, ...], setback_m: float) -> list[Corner]:
        """Where the wall would stand on free ground."""
        if len(members) > 1:
            return self._box(members).corners(setback_m)
        shell = self._shells[members[0]]
        # One side faces the nearest neighbour, so that turning the plan turns the bund with it.
        first = self._bearing_rad(members[0]) + math.pi / _ROUND_CORNERS
        radius_m = (shell.diameter_m / 2 + setback_m) / math.cos(math.pi / _ROUND_CORNERS)
        angles = (first + 2 * math.pi * at / _ROUND_CORNERS for at in range(_ROUND_CORNERS))
        return [(shell.x_m + radius_m * math.cos(angle), shell.y_m + radius_m * math.sin(angle)) for angle in angles]

    def _floor(self, members: tuple[int, ...], setback_m: float) -> shapely.Polygon:
        wall = self._wall(members, setback_m)
        outsiders, cells = self._outsiders(members, wall, 2 * setback_m + self._widest_m), []
        for at in members:
            cell = wall
            for other in outsiders:
                cell = _clipped(cell, self._shells[at], other)
            cells.append(shapely.polygons(cell))
        # The slight swelling closes the seams between the cells.
        floor = shapely.union_all(shapely.buffer(cells, 1e-3, join_style="mitre"))
        if not isinstance(floor, shapely.Polygon):
            floor = floor.convex_hull
        met = self._drawn.query(floor.buffer(-_SHARED_WALL_M), "intersects") if len(self._drawn) else []
        taken = [self._drawn.geometries[at] for at in met]
        taken += [floor.difference(self._fence)] if self._fence else []
        for ground in taken:
            centres = shapely.multipoints(self._points[list(members)])
            floor = next((part for part in shapely.get_parts(floor.difference(ground)) if part.covers(centres)), floor)
        return shapely.polygons(floor.exterior).simplify(0.05)

    def bund(self, members: tuple[int, ...]) -> Group:
        shells = [self._shells[at] for at in members]
        largest = max(shells, key=lambda shell: shell.volume_m3)
        others_m2 = sum(circle_m2(shell.diameter_m) for shell in shells) - circle_m2(largest.diameter_m)
        setback_m = max(max(shell.height_m for shell in shells) / 2, LEAST_GAP_TO_WALL_M)
        floor_at = cache(lambda widening: self._floor(members, widening * setback_m))

        def wall_m(area_m2: float) -> float:
            return BUND_CAPACITY_SHARE * largest.volume_m3 / max(area_m2 - others_m2, circle_m2(largest.diameter_m))

        for widening in _WIDENINGS:
            wall = self._wall(members, widening * setback_m)
            if widening > _WIDEST_AMONG_OTHERS and self._outsiders(members, wall, 0):
                break
            chosen, most_m2 = widening, 1.01 * _area_m2(wall)  # a floor is dear, and never larger
            if wall_m(most_m2) <= USUAL_HIGHEST_WALL_M and wall_m(floor_at(chosen).area) <= USUAL_HIGHEST_WALL_M:
                break
        floor = floor_at(chosen)
        corners = tuple((round(x, 2), round(y, 2)) for x, y in shapely.get_coordinates(floor)[:-1].tolist())
        height_m = wall_m(floor.area)
        return Group(members, corners, max(math.ceil(100 * height_m) / 100, LOWEST_WALL_M))


@lru_cache(maxsize=2)  # the variants of a plant ask again and again
def estimate_bunds(shells: tuple[Shell, ...], drawn: tuple[Corners, ...], fence_m: Corners | None) -> list[Group]:
    """Bunds that keep clear of other items, of each other, of those that are drawn, and of the fence."""
    plan = _Plan(shells, drawn, fence_m)
    return [plan.bund(members) for members in plan.groups()]
