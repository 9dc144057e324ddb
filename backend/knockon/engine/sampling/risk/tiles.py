"""Lays the dangers of scenarios over places, a tile of neighbours at a time and on every granted thread."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.footprints import Footprints, inverse_square_kw
from knockon.engine.sampling.risk.kernel import (
    CORNERS,
    SAFE_KW_M2,
    Accidents,
    Harm,
    Indices,
    PatchArrays,
    Sightlines,
    Singles,
    Tile,
    sight_all,
    sum_harm,
)
from knockon.engine.threads import on_granted_threads

HARMLESS_KW_M2 = 2.5  # every heat probit gives less than one in a million
LEVELS_KW_M2 = SAFE_KW_M2 / 2.0 ** np.arange(10)
_PLACES_IN_A_TILE, _MOST_TILES = 100, 512
_NOBODY = np.zeros((0, 2, 0))


def tiles_of(places_m: Floats) -> list[Indices]:
    """Halves the places across their longer side, until few are left in each part."""
    tiles = [np.arange(len(places_m))] if len(places_m) else []
    while 0 < len(tiles) < _MOST_TILES and len(tiles[-1]) > _PLACES_IN_A_TILE:
        halved = []
        for tile in tiles:
            along_m = places_m[tile, np.ptp(places_m[tile], axis=0).argmax()]
            ordered = tile[np.argsort(along_m, kind="stable")]
            halved += [ordered[: len(tile) // 2], ordered[len(tile) // 2 :]]
        tiles = halved
    return tiles


def _gaps_m(points_m: Floats, box_m: Floats) -> Floats:
    return np.hypot(*(points_m - np.clip(points_m, *box_m)).T)


def _on_ground(places_m: Floats) -> Floats:
    return np.column_stack([places_m, np.zeros(len(places_m))])


@dataclass(frozen=True)
class Dangers:
    accidents: Accidents
    prints: Footprints
    burning: Indices  # the fires of `prints` that burn in any scenario
    reach_m: Floats  # [burning, level] from its centre: beyond that it gives less than each of LEVELS_KW_M2
    far_kw_m2: float  # a fire that gives no more on a tile is interpolated from the corners; 0 for none
    patches: PatchArrays
    heat_death: Singles  # [Exposure, HEAT_STEPS + 2]
    causes: list[tuple[str, str]]  # (item, effect) of each fire, then of each patch

    def individual_risk(self, places_m: Floats) -> Harm:
        """At [P, 2] places. Only the answer's `risk` is filled."""
        harm, tiles = self._no_harm(len(places_m)), tiles_of(places_m)

        def on_tile(places: Indices) -> Floats:
            return self._sum(self._tile(places_m[places], _NOBODY), self._no_harm(len(places))).risk

        for places, risk in zip(tiles, on_granted_threads(on_tile, tiles), strict=True):
            harm.risk[places] = risk
        return harm

    def risk_and_causes(self, places_m: Floats) -> tuple[Harm, list[tuple[str, str]]]:
        """At a few places, with no heat interpolated; and the (item, effect) of each row of `by_cause`."""
        tile, count = self._tile(places_m, _NOBODY, is_exact=True), len(places_m)
        causes = np.append(self.burning, len(tile.fire_row) + np.flatnonzero(tile.patch_row >= 0))
        by_scenario = np.zeros((len(self.accidents.weight), count), np.float32)
        harm = self._no_harm(count)._replace(by_scenario=by_scenario, by_cause=np.zeros((len(causes), count)))
        return self._sum(tile, harm), [self.causes[at] for at in causes]

    def deaths(self, places_m: Floats, outdoors: Floats, indoors: Floats) -> Floats:
        """[S] expected deaths among the [night or day, P] people at those places."""
        people, count = np.array([outdoors, indoors]), len(self.accidents.weight)

        def on_tile(places: Indices) -> Floats:
            tile = self._tile(places_m[places], np.ascontiguousarray(people[:, :, places]))
            return self._sum(tile, self._no_harm(0)._replace(deaths=np.zeros(count))).deaths

        return sum(on_granted_threads(on_tile, tiles_of(places_m)), np.zeros(count))

    def bounds_m(self) -> Floats:
        """[lowest or highest, x or y] of a box outside which nobody is harmed; shape [0, 2] if nothing is dangerous."""
        prints, patches, burning = self.prints, self.patches, self.burning
        heat_m = math.sqrt(inverse_square_kw(prints)[burning].sum() / HARMLESS_KW_M2)
        heat_m += prints.margin_m[burning].max(initial=0)
        fire_of_corner = np.repeat(np.arange(len(prints.centre_m)), np.diff(prints.first_corner))
        corners_m = prints.corners_m[np.isin(fire_of_corner, burning)]
        centres_m = np.concatenate([prints.centre_m[burning], corners_m, patches.place_m[:, :2]])
        reach_m = np.full(len(centres_m), heat_m)
        reach_m[len(centres_m) - len(patches.place_m) :] = patches.place_m[:, 2] + patches.place_m[:, 3]
        if len(centres_m) == 0:
            return centres_m
        return np.array([(centres_m - reach_m[:, None]).min(axis=0), (centres_m + reach_m[:, None]).max(axis=0)])

    @staticmethod
    def _no_harm(places: int) -> Harm:
        return Harm(np.zeros(places), np.zeros((0, 0), np.float32), np.zeros((0, 0)), np.zeros(0))

    def _sum(self, tile: Tile, harm: Harm) -> Harm:
        sum_harm(self.accidents, self.prints, self.patches, self.heat_death, tile, harm)
        return harm

    def _sightlines(self, fires: Indices, places_m: Floats) -> Sightlines:
        rows, count = len(fires), len(places_m)
        ring, rest = np.empty((rows, count), np.int32), np.zeros((rows, 4, count), np.float32)
        sight_all(self.prints, fires, _on_ground(places_m), ring, rest)
        return Sightlines(ring, rest, np.empty((rows, count), np.float32), np.full(rows, -1), np.zeros(count, "f4"))

    def _tile(self, places_m: Floats, people: Floats, *, is_exact: bool = False) -> Tile:
        box_m, count = np.array([places_m.min(axis=0), places_m.max(axis=0)]), len(places_m)
        east, north = ((places_m - box_m[0]) / np.maximum(box_m[1] - box_m[0], 1e-9)).T
        corners_m = np.array([(x_m, y_m) for x_m in box_m[:, 0] for y_m in box_m[:, 1]])
        of_corners = np.array([along * up for along in (1 - east, east) for up in (1 - north, north)], np.float32)

        most_kw_m2 = np.full(len(self.prints.flame), math.inf)
        if self.far_kw_m2 and not is_exact and count > CORNERS:
            beyond = np.sum(_gaps_m(self.prints.centre_m[self.burning], box_m)[:, None] > self.reach_m, axis=1)
            most_kw_m2[self.burning] = np.append(math.inf, LEVELS_KW_M2)[beyond]
        is_near = most_kw_m2[self.burning] > self.far_kw_m2
        near, far, fire_row = self.burning[is_near], self.burning[~is_near], np.zeros(len(self.prints.flame), np.int64)
        fire_row[near], fire_row[far] = np.arange(len(near)), ~np.arange(len(far))

        place_m, exposures = self.patches.place_m, max(len(people), 1)
        reaches = _gaps_m(place_m[:, :2], box_m) <= np.abs(place_m[:, 2]) + place_m[:, 3]
        rows = exposures * np.count_nonzero(reaches)
        return Tile(
            places_m=_on_ground(places_m),
            people=people,
            of_corners=of_corners,
            fire_row=fire_row,
            most_kw_m2=most_kw_m2,
            near=self._sightlines(near, places_m),
            far=self._sightlines(far, corners_m),
            patch_row=np.where(reaches, exposures * (np.cumsum(reaches) - 1), -1),
            laid=np.empty((rows, count), np.float32),
            laid_for=np.full(rows, -1),
            touches=np.zeros(rows, bool),
            heat=np.zeros(count, np.float32),
            death=np.zeros(count, np.float32),
        )
