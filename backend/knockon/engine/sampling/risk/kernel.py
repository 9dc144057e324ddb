"""Sums the chance of death over scenarios, for one tile of places.

Scenarios come sorted by wind, so a fire or patch is laid over the tile once for each wind and then only added.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.compiled import compiled
from knockon.engine.models.effects.footprints import Footprints, read_flux, sight
from knockon.engine.models.people.probits import CERTAIN_DEATH_KW_M2, Exposure
from knockon.engine.sampling.kernels.compiling import inline, kernel, subroutine

Singles = NDArray[np.float32]
Indices = NDArray[np.int64]

CORNERS = 4
HEAT_STEPS = 4096
IN_FLAME_KW_M2 = 1000.0  # death is certain in a flame, however dull
SAFE_KW_M2 = 2.0  # every heat probit gives less than 1e-14
_UNPROTECTED, _CLOTHED = int(Exposure.UNPROTECTED), int(Exposure.CLOTHED)


class Accidents(NamedTuple):
    """S scenarios. The fires of scenario s are fire[first_fire[s] : first_fire[s + 1]], and so for patches."""

    order: Indices
    weight: Floats
    is_day: Indices
    speed: Indices
    flames_wind: Indices  # the same where the speed and the next are
    flames_towards: Floats  # [S, 2]
    clouds_wind: Indices  # the same where the next two are
    clouds_towards: Floats  # [S, 2]
    clouds_within_rad: Floats  # [S] the wind is anywhere within this angle of that direction
    first_fire: Indices
    fire: Indices
    fire_share: Singles  # of it that shines
    first_patch: Indices
    patch: Indices


class PatchArrays(NamedTuple):
    place_m: Floats  # [patches, 4] x, y, drift downwind, reach
    profile: Indices  # [patches]
    rows: Singles  # [profiles, 4, nodes]
    harms: NDArray[np.bool_]  # [profiles, Exposure]


class Sightlines(NamedTuple):
    """From some fires, each in a row, to P places."""

    ring: NDArray[np.int32]  # [row, P]
    rest: Singles  # [row, 4, P]
    flux_kw_m2: Singles  # [row, P] in the wind `laid_for`
    laid_for: Indices  # [row]
    total_kw_m2: Singles  # [P] in one scenario


class Tile(NamedTuple):
    """P places that lie together, and room to work on them."""

    places_m: Floats  # [P, 3]
    people: Floats  # [clothed or indoors, night or day, P], or no rows
    of_corners: Singles  # [CORNERS, P] the weights that interpolate between those of a box around the places
    fire_row: Indices  # [fires] in `near`; or for one that is read at the corners alone, ~row in `far`
    most_kw_m2: Floats  # [fires] a bound on the heat of each, at any of the places and in any wind
    near: Sightlines
    far: Sightlines
    patch_row: Indices  # [patches] the first of its rows, one for each exposure; -1 if it is out of reach
    laid: Singles  # [row, P] the chance of death in a patch, in the wind `laid_for`
    laid_for: Indices
    touches: NDArray[np.bool_]
    heat: Singles  # [P] the chance of death by heat in one scenario
    death: Singles  # [P] and by anything


class Harm(NamedTuple):
    """Each but the first may have no rows, and is then left out."""

    risk: Floats  # [P] sum of weight × chance of death
    by_scenario: Singles  # [S, P] the chance of death
    by_cause: Floats  # [the rows of near fires and then of patches, P]
    deaths: Floats  # [S]


@compiled()
def sight_all(prints: Footprints, fires: Indices, places_m: Floats, ring: NDArray[np.int32], rest: Singles) -> None:
    for row in range(len(fires)):
        sight(prints, fires[row], places_m, ring[row], rest[row])


@inline
def _share_in_fan(cosine: float, fan_cosine: float, within_rad: float) -> float:
    """The share of the winds within an angle that put a place in a cloud's fan. Both cosines are from their middle."""
    if fan_cosine <= -1 or abs(cosine - fan_cosine) >= within_rad:
        return 1.0 if cosine >= fan_cosine or fan_cosine <= -1 else 0.0
    angle, fan = math.acos(min(max(cosine, -1.0), 1.0)), math.acos(min(fan_cosine, 1.0))
    return max(min(angle + within_rad, fan) - max(angle - within_rad, -fan), 0.0) / (2 * within_rad)


@subroutine
def _lay_patch(
    place_m: Floats, rows: Singles, exposure: int, towards: Floats, within_rad: float, places_m: Floats, death: Singles
) -> bool:
    """Fill in a patch's chance of death at each place. False if it touches none."""
    east, north, touches = towards[0], towards[1], False
    x_m, y_m, reach_m = place_m[0] + place_m[2] * east, place_m[1] + place_m[2] * north, place_m[3]
    for at in range(len(places_m)):
        dx, dy = places_m[at, 0] - x_m, places_m[at, 1] - y_m
        death[at] = 0
        if dx * dx + dy * dy < reach_m * reach_m:
            distance_m = math.sqrt(dx * dx + dy * dy)
            position = (rows.shape[1] - 1.000001) * math.sqrt(distance_m / reach_m)
            node = int(position)
            share = position - node
            fan_cosine = rows[3, node] + share * (rows[3, node + 1] - rows[3, node])
            covered = _share_in_fan((dx * east + dy * north) / max(distance_m, 1e-9), fan_cosine, within_rad)
            if covered > 0:
                death[at] = covered * (rows[exposure, node] + share * (rows[exposure, node + 1] - rows[exposure, node]))
                touches = True
    return touches


@inline
def _shine(accidents: Accidents, prints: Footprints, scenario: int, entry: int, lines: Sightlines, row: int) -> None:
    flux_kw_m2, share = lines.flux_kw_m2[row], accidents.fire_share[entry]
    if lines.laid_for[row] != accidents.flames_wind[scenario]:
        lines.laid_for[row] = accidents.flames_wind[scenario]
        grid = prints.grid[prints.flame[accidents.fire[entry], accidents.speed[scenario]]]
        east, north = accidents.flames_towards[scenario, 0], accidents.flames_towards[scenario, 1]
        read_flux(grid, IN_FLAME_KW_M2, lines.ring[row], lines.rest[row], east, north, flux_kw_m2)
    for at in range(len(flux_kw_m2)):
        lines.total_kw_m2[at] += flux_kw_m2[at] * (np.float32(1) if flux_kw_m2[at] >= IN_FLAME_KW_M2 else share)


@inline
def _clear(values: Singles) -> None:
    for at in range(len(values)):
        values[at] = 0


@inline
def _sum_heat(accidents: Accidents, prints: Footprints, scenario: int, tile: Tile) -> bool:
    """Into the total of the near sightlines. False, and nothing there, if it is safe everywhere."""
    total_kw_m2, corners_kw_m2, most_kw_m2 = tile.near.total_kw_m2, tile.far.total_kw_m2, 0.0
    first, end = accidents.first_fire[scenario], accidents.first_fire[scenario + 1]
    for entry in range(first, end):
        most_kw_m2 += tile.most_kw_m2[accidents.fire[entry]] * accidents.fire_share[entry]
    if most_kw_m2 <= SAFE_KW_M2:
        return False
    _clear(corners_kw_m2)
    for entry in range(first, end):
        row = tile.fire_row[accidents.fire[entry]]
        if row < 0:
            _shine(accidents, prints, scenario, entry, tile.far, ~row)
    _clear(total_kw_m2)
    for corner in range(CORNERS):
        weights, there_kw_m2 = tile.of_corners[corner], corners_kw_m2[corner]
        for at in range(len(total_kw_m2)):
            total_kw_m2[at] += there_kw_m2 * weights[at]
    for entry in range(first, end):
        row = tile.fire_row[accidents.fire[entry]]
        if row >= 0:
            _shine(accidents, prints, scenario, entry, tile.near, row)
    return True


@inline
def _heat_to_death(table: Singles, tile: Tile) -> None:
    for at in range(len(tile.heat)):
        position = min(tile.near.total_kw_m2[at] * np.float32(HEAT_STEPS / CERTAIN_DEATH_KW_M2), np.float32(HEAT_STEPS))
        step = np.uint32(position)
        chance = table[step] + (position - np.float32(step)) * (table[np.uint32(step + 1)] - table[step])
        tile.heat[at], tile.death[at] = chance, chance


@inline
def _add_patches(
    accidents: Accidents, patches: PatchArrays, scenario: int, kind: int, tile: Tile, is_harmed: bool
) -> bool:
    """To the tile's chance of death, which holds nothing yet unless it `is_harmed`. Gives whether it now is."""
    death, exposure = tile.death, _CLOTHED + kind if len(tile.people) else _UNPROTECTED
    for entry in range(accidents.first_patch[scenario], accidents.first_patch[scenario + 1]):
        patch = accidents.patch[entry]
        if tile.patch_row[patch] < 0:
            continue
        row, profile = tile.patch_row[patch] + kind, patches.profile[patch]
        laid = tile.laid[row]
        if tile.laid_for[row] != accidents.clouds_wind[scenario]:
            tile.laid_for[row] = accidents.clouds_wind[scenario]
            towards, within_rad = accidents.clouds_towards[scenario], accidents.clouds_within_rad[scenario]
            tile.touches[row] = patches.harms[profile, exposure] and _lay_patch(
                patches.place_m[patch], patches.rows[profile], exposure, towards, within_rad, tile.places_m, laid
            )
        if tile.touches[row]:
            if not is_harmed:
                _clear(death)
            is_harmed = True
            for at in range(len(death)):
                death[at] += (np.float32(1) - death[at]) * laid[at]
    return is_harmed


@inline
def _blame(accidents: Accidents, scenario: int, tile: Tile, is_hot: bool, by_cause: Floats) -> None:
    """Share a scenario's risk among its causes by the chance that each would kill alone; heat by each fire's flux."""
    first, end = accidents.first_patch[scenario], accidents.first_patch[scenario + 1]
    for at in range(len(tile.death)):
        if tile.death[at] <= 0:
            continue
        alone = heat = np.float64(tile.heat[at]) if is_hot else 0.0
        for entry in range(first, end):
            row = tile.patch_row[accidents.patch[entry]]
            alone += tile.laid[row, at] if row >= 0 and tile.touches[row] else 0.0
        risk = accidents.weight[scenario] * tile.death[at] / alone
        for entry in range(first, end):
            row = tile.patch_row[accidents.patch[entry]]
            if row >= 0 and tile.touches[row]:
                by_cause[len(tile.near.ring) + row, at] += risk * tile.laid[row, at]
        risk *= heat / max(np.float64(tile.near.total_kw_m2[at]), 1e-30)
        for entry in range(accidents.first_fire[scenario], accidents.first_fire[scenario + 1]):
            row = tile.fire_row[accidents.fire[entry]]  # causes are asked for only where every fire is near
            by_cause[row, at] += risk * tile.near.flux_kw_m2[row, at]


@kernel
def sum_harm(
    accidents: Accidents, prints: Footprints, patches: PatchArrays, heat_tables: Singles, tile: Tile, harm: Harm
) -> None:
    """Add up the risk to an unprotected person; or the deaths, where the tile has people.

    The heat of a scenario's fires is summed before the probit, and a person dies only once.
    """
    death = tile.death
    for scenario in accidents.order:
        is_hot = _sum_heat(accidents, prints, scenario, tile)
        for kind in range(max(len(tile.people), 1)):
            if is_hot:
                _heat_to_death(heat_tables[_CLOTHED + kind if len(tile.people) else _UNPROTECTED], tile)
            if not _add_patches(accidents, patches, scenario, kind, tile, is_hot):
                continue
            if len(tile.people):
                deaths, people = 0.0, tile.people[kind, accidents.is_day[scenario]]
                for at in range(len(death)):
                    deaths += people[at] * death[at]
                harm.deaths[scenario] += deaths
                continue
            weight = accidents.weight[scenario]
            for at in range(len(death)):
                harm.risk[at] += weight * death[at]
            if len(harm.by_scenario):
                for at in range(len(death)):
                    harm.by_scenario[scenario, at] = death[at]
                _blame(accidents, scenario, tile, is_hot, harm.by_cause)
