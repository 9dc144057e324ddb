"""The heat of each fire on the equipment that it reaches, in each wind."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import downwind
from knockon.engine.models.effects.consequences import Burner, Consequences, Fire
from knockon.engine.models.effects.footprints import Footprints, build_footprints, fill_flux, reach_of_flux_m
from knockon.engine.models.effects.spreading import shapes_of
from knockon.engine.threads import on_granted_threads
from knockon.study.errors import InputError
from knockon.study.site import Site

Indices = NDArray[np.int64]
Wind = tuple[float, float]  # from_deg, speed_m_s

MOST_TABLE_BYTES = 1.6e9
_FIRES_IN_A_BATCH = 64  # so that the grids of only a few flames are held at a time


def shells_m(site: Site) -> Floats:
    """[N, 3] x, y and radius."""
    return np.array([(item.x_m, item.y_m, item.diameter_m / 2) for item in site], float)


class Flux(NamedTuple):
    """The heat of F fires on the near shells of equipment, in V winds.

    Fire f reaches the items target[first[f] : first[f + 1]]. Where all reach all, `target` is empty.
    """

    first: NDArray[np.int64]
    target: NDArray[np.int32]
    kw_m2: NDArray[np.float32]  # [V, entries]
    engulfed_kw_m2: NDArray[np.float32]  # [V, F]


def _share_of_own_shell(physics: Consequences, fire: Fire) -> float:
    """How much of an item its own fire covers. Our judgement: as much as the square of their widths."""
    if fire.item < 0 or fire.kind in ("tank_fire", "rim_fire"):
        return float(fire.item < 0)
    item, width_m = physics.site[fire.item], getattr(physics.calm_flame(fire), "tip_width_m", fire.spill.diameter_m)
    return min(1.0, width_m**2 / (item.diameter_m * item.length_m))


def _batches(fires: Sequence[Fire]) -> list[list[int]]:
    """Fires that have the same flame stay together, as far as a batch holds them."""
    alike: defaultdict[Burner, list[int]] = defaultdict(list)
    for number, fire in enumerate(fires):
        alike[fire.burner(on_ground=False)].append(number)
    ordered = [number for numbers in alike.values() for number in numbers]
    return [ordered[first : first + _FIRES_IN_A_BATCH] for first in range(0, len(ordered), _FIRES_IN_A_BATCH)]


class _Lighting:
    """A site's equipment in some winds."""

    def __init__(self, physics: Consequences, winds: Sequence[Wind], least_kw_m2: float) -> None:
        self._physics, self._least_kw_m2, self._shells_m = physics, least_kw_m2, shells_m(physics.site)
        self._speeds_m_s = sorted({speed_m_s for _, speed_m_s in winds})
        self._speed = np.array([self._speeds_m_s.index(speed_m_s) for _, speed_m_s in winds], np.int32)
        self._towards = np.array([downwind(from_deg) for from_deg, _ in winds])
        x_m, y_m, radius_m = self._shells_m.T
        self._squares = shapely.STRtree(shapely.box(x_m - radius_m, y_m - radius_m, x_m + radius_m, y_m + radius_m))

    def _within_reach(self, prints: Footprints, fires: Sequence[Fire]) -> tuple[Indices, Indices]:
        """(fire, item) of every pair that may reach the least flux in some wind, by fire."""
        reach_m = reach_of_flux_m(prints, self._least_kw_m2)
        bounds_m = shapely.bounds(shapes_of([fire.spill for fire in fires]))
        fire, item = self._squares.query(shapely.box(*(bounds_m + np.outer(reach_m, (-1, -1, 1, 1))).T))
        centres_m = self._shells_m[item, :2]
        beyond_m = np.maximum(np.maximum(bounds_m[fire, :2] - centres_m, centres_m - bounds_m[fire, 2:]), 0)
        is_near = np.hypot(*beyond_m.T) <= reach_m[fire] + self._shells_m[item, 2]
        return np.divmod(np.sort((fire * len(self._shells_m) + item)[is_near]), len(self._shells_m))

    def of(self, fires: Sequence[Fire]) -> Flux:
        physics, items = self._physics, len(self._shells_m)
        prints = build_footprints(physics, fires, self._speeds_m_s, on_ground=False)
        if self._least_kw_m2:
            source, target = self._within_reach(prints, fires)
        else:
            source, target = np.divmod(np.arange(len(fires) * items), items)
        first = np.searchsorted(source, np.arange(len(fires) + 1))
        flux_kw_m2 = np.empty((len(self._speed), len(target)), np.float32)
        fill_flux(prints, self._shells_m[target], first, self._towards, self._speed, flux_kw_m2)
        inside_kw_m2 = prints.engulfed_kw_m2[prints.flame[:, self._speed]].T.astype(np.float32)
        counts = flux_kw_m2.max(axis=0) >= self._least_kw_m2
        bunds = physics.ground.shared_bunds
        own = [
            number * items + item
            for number, fire in enumerate(fires)
            for item in ([fire.item] if fire.item >= 0 else bunds[fire.shared_bund])
        ]
        entries, owner = np.searchsorted(source * items + target, own), np.array(own) // items
        shares = np.array(
            [_share_of_own_shell(physics, fire) if self._least_kw_m2 else 1 for fire in fires], np.float32
        )
        flux_kw_m2[:, entries], counts[entries] = (shares * inside_kw_m2)[:, owner], True
        first = np.append(0, np.cumsum(counts))[first]
        return Flux(first, target[counts].astype(np.int32), flux_kw_m2.compress(counts, axis=1), inside_kw_m2)


class _GrowingTable:
    """A table that gains columns where it lies. It is a large plant's largest, and gathering parts would double it."""

    def __init__(self, rows: int) -> None:
        self._flat, self._rows, self._room, self.columns = np.empty(0, np.float32), rows, 0, 0

    def _row(self, row: int, room: int) -> NDArray[np.float32]:
        return self._flat[row * room : row * room + self.columns]

    def append(self, block: NDArray[np.float32]) -> None:
        end = self.columns + block.shape[1]
        if end > self._room:
            room = end + end // 4
            self._flat.resize(self._rows * room, refcheck=False)  # no view of it outlives a statement
            for row in reversed(range(self._rows)):
                self._row(row, room)[:] = self._row(row, self._room)
            self._room = room
        self._flat.reshape(self._rows, self._room)[:, self.columns : end] = block
        self.columns = end

    def finished(self, order: Indices) -> NDArray[np.float32]:
        """With its columns in this order."""
        for row in range(self._rows):
            self._row(row, self.columns)[:] = self._row(row, self._room)[order]
        self._flat.resize((self._rows, self.columns), refcheck=False)
        return self._flat


def _refuse_if_too_large(pairs: int, winds: int, items: int, cure: str) -> None:
    if (table_bytes := 4 * pairs * winds) > MOST_TABLE_BYTES:
        raise InputError.at(
            "weather",
            f"the heat table for {items:,} items in {winds:,} winds would take {table_bytes / 1e9:.1f} GB or more, "
            f"above the limit of {MOST_TABLE_BYTES / 1e9:g} GB: {cure}, or give one wind_from_deg or a rose with "
            "fewer directions and speeds",
        )


def flux_on_equipment(
    physics: Consequences, fires: Sequence[Fire], winds: Sequence[Wind], least_kw_m2: float = 0.0
) -> Flux:
    """With `least_kw_m2`, pairs that reach it in no wind are left out, and a small fire heats its own item less."""
    lighting, batches = _Lighting(physics, winds, least_kw_m2), _batches(fires)
    parts = on_granted_threads(lighting.of, ([fires[number] for number in batch] for batch in batches))
    items, inside_kw_m2 = len(physics.site), np.empty((len(winds), len(fires)), np.float32)
    if not least_kw_m2:
        _refuse_if_too_large(len(fires) * items, len(winds), items, "choose the thermal rule, which goes by neighbours")
        flux_kw_m2 = np.empty((len(winds), len(fires), items), np.float32)
        for batch, part in zip(batches, parts, strict=True):
            flux_kw_m2[:, batch], inside_kw_m2[:, batch] = (
                part.kw_m2.reshape(len(winds), -1, items),
                part.engulfed_kw_m2,
            )
        first = items * np.arange(len(fires) + 1)
        return Flux(first, np.empty(0, np.int32), flux_kw_m2.reshape(len(winds), -1), inside_kw_m2)
    table, targets = _GrowingTable(len(winds)), [np.empty(0, np.int32)]
    starts, sizes = np.zeros((2, len(fires)), np.int64)
    for batch, part in zip(batches, parts, strict=True):
        pairs = table.columns + len(part.target)
        _refuse_if_too_large(pairs, len(winds), items, "check the positions, since very many items stand close")
        starts[batch], sizes[batch] = table.columns + part.first[:-1], np.diff(part.first)
        inside_kw_m2[:, batch] = part.engulfed_kw_m2
        table.append(part.kw_m2)
        targets.append(part.target)
    first = np.append(0, np.cumsum(sizes))
    order = np.arange(first[-1]) + np.repeat(starts - first[:-1], sizes)
    return Flux(first, np.concatenate(targets)[order], table.finished(order), inside_kw_m2)
