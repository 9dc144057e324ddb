"""How near the outline of a pool is, and how much of its flame is seen."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.compiled import compiled
from knockon.engine.models.effects.flame import add_edge
from knockon.engine.models.effects.spreading import Corners


def anticlockwise(corners: Corners) -> Corners:
    twice_m2 = sum(corners[at - 1][0] * y - corners[at - 1][1] * x for at, (x, y) in enumerate(corners))
    return corners if twice_m2 >= 0 else corners[::-1]


@compiled()
def way_to_outline(corners_m: Floats, first: int, end: int, x_m: float, y_m: float) -> tuple[float, float, float]:
    """How far a point lies outside a polygon, 0 within; and the step east and north to its nearest point."""
    nearest_m2, to_x, to_y, is_inside = math.inf, 0.0, 0.0, False
    ax, ay = corners_m[end - 1, 0] - x_m, corners_m[end - 1, 1] - y_m
    for corner in range(first, end):
        bx, by = corners_m[corner, 0] - x_m, corners_m[corner, 1] - y_m
        dx, dy = bx - ax, by - ay
        along = min(max(-(ax * dx + ay * dy) / max(dx * dx + dy * dy, 1e-30), 0.0), 1.0)
        px, py = ax + along * dx, ay + along * dy
        if px * px + py * py < nearest_m2:
            nearest_m2, to_x, to_y = px * px + py * py, px, py
        if (ay > 0) != (by > 0) and ax - ay * dx / dy > 0:
            is_inside = not is_inside
        ax, ay = bx, by
    return 0.0 if is_inside else math.sqrt(nearest_m2), to_x, to_y


@compiled()
def _add_wall(ax: float, ay: float, bx: float, by: float, turn: float, height_m: float, factors: Floats) -> None:
    factors[2] += turn  # the wall's foot, in the receiver's own plane
    add_edge(bx, by, 0.0, bx, by, height_m, factors)
    add_edge(bx, by, height_m, ax, ay, height_m, factors)
    add_edge(ax, ay, height_m, ax, ay, 0.0, factors)


@compiled(error_model="numpy")
def _add_nearest_walls(
    corners_m: Floats, x_m: float, y_m: float, bearings: Floats, height_m: float, factors: Floats
) -> None:
    """Between the bearings of any two corners, the nearest wall hides all that are behind it."""
    high = -math.inf
    for _ in range(len(bearings)):
        low, high = high, math.inf
        for bearing in bearings:  # the next in order; numba's sort takes seconds to compile
            high = min(high, bearing) if bearing > low else high
        if not 1e-9 <= high - low < math.inf:
            continue
        low_x, low_y, high_x, high_y = math.cos(low), math.sin(low), math.cos(high), math.sin(high)
        low_m = high_m = math.inf
        for at in range(len(corners_m)):
            if bearings[at + 1] <= low and bearings[at] >= high:
                ax, ay = corners_m[at - 1, 0] - x_m, corners_m[at - 1, 1] - y_m
                dx, dy = corners_m[at, 0] - x_m - ax, corners_m[at, 1] - y_m - ay
                cross = ax * dy - ay * dx
                one_m, other_m = cross / (low_x * dy - low_y * dx), cross / (high_x * dy - high_y * dx)
                if one_m + other_m < low_m + high_m:
                    low_m, high_m = one_m, other_m
        if low_m < math.inf:
            _add_wall(high_m * high_x, high_m * high_y, low_m * low_x, low_m * low_y, low - high, height_m, factors)


@compiled()
def view_of_walls(
    corners_m: Floats, first: int, end: int, height_m: float, x_m: float, y_m: float, factors: Floats
) -> float:
    """The view factor of upright walls on an anticlockwise outline, for a receiver on the ground that faces them.

    `factors` gets its three components.
    """
    factors[0] = factors[1] = factors[2] = facing = 0.0
    bearings = np.empty(end - first + 1)
    ax, ay = corners_m[end - 1, 0] - x_m, corners_m[end - 1, 1] - y_m
    bearings[0] = least = most = math.atan2(ay, ax)
    for at in range(end - first):
        bx, by = corners_m[first + at, 0] - x_m, corners_m[first + at, 1] - y_m
        turn = math.atan2(ax * by - ay * bx, ax * bx + ay * by)
        bearings[at + 1] = bearings[at] + turn
        least, most = min(least, bearings[at + 1]), max(most, bearings[at + 1])
        if turn < 0:
            facing -= turn
            _add_wall(ax, ay, bx, by, turn, height_m, factors)
        ax, ay = bx, by
    if facing > 1.001 * (most - least):  # some wall stands behind another
        factors[0] = factors[1] = factors[2] = 0.0
        _add_nearest_walls(corners_m[first:end], x_m, y_m, bearings, height_m, factors)
    for axis in range(3):
        factors[axis] /= -2 * math.pi
    return math.sqrt(factors[0] ** 2 + factors[1] ** 2 + factors[2] ** 2)
