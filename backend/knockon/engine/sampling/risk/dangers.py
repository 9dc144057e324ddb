"""Turns scenarios into flat arrays of what is dangerous in each: its visible fires and its patches."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import note_wind, sector_width_deg
from knockon.engine.models.effects.clouds import Explosion
from knockon.engine.models.effects.consequences import Consequences, Fire
from knockon.engine.models.effects.events import Event, WeatherState
from knockon.engine.models.effects.fires import gather_fires
from knockon.engine.models.effects.footprints import Footprints, build_footprints, reach_of_flux_m
from knockon.engine.models.effects.overlaps import visible_shares
from knockon.engine.models.people import probits
from knockon.engine.sampling.preparing.effect_tables import EffectTables
from knockon.engine.sampling.risk.kernel import HEAT_STEPS, Accidents, Indices, PatchArrays
from knockon.engine.sampling.risk.patches import NODES, Patch, Patches
from knockon.engine.sampling.risk.scenarios import Scenarios
from knockon.engine.sampling.risk.tiles import LEVELS_KW_M2, Dangers
from knockon.engine.threads import on_granted_threads
from knockon.study.effects import Risk
from knockon.study.study import Study
from knockon.study.trigger import BlastTrigger

# A narrow cloud blown only along the rose's directions would draw a star, so scenarios take turns across the sector,
# and each turn stands for a ninth of it.
_TURNS = np.array([0, 4, -1, 3, -2, 2, -3, 1, -4]) / 9
_FIRES_AT_ONCE = 20_000  # each is set against all that could cover it


class Happenings(NamedTuple):
    """S scenarios, and their events as pairs in the order of the scenarios."""

    weight: Floats  # [S]
    weather: Indices  # [S]
    scenario: Indices
    event: Indices


def _starts(scenario: Indices, count: int) -> Indices:
    return np.searchsorted(scenario, np.arange(count + 1))


def _runs(order: Indices, *keys: Floats | Indices) -> Indices:
    """A number for each entry, which changes along `order` wherever a key does."""
    numbers = np.zeros(len(order), np.int64)
    numbers[order[1:]] = np.cumsum(np.any([np.diff(key[order]) != 0 for key in keys], axis=0))
    return numbers


def _patch_arrays(patches: list[Patch]) -> PatchArrays:
    numbers = {profile: number for number, profile in enumerate(dict.fromkeys(patch.profile for patch in patches))}
    places = [(patch.x_m, patch.y_m, patch.drift_m, patch.scale * patch.profile.reach_m) for patch in patches]
    rows = np.array([profile.rows for profile in numbers], np.float32).reshape(-1, 4, NODES)
    return PatchArrays(
        place_m=np.array(places, float).reshape(-1, 4),
        profile=np.array([numbers[patch.profile] for patch in patches], np.int64),
        rows=rows,
        harms=np.ascontiguousarray(rows[:, :3].max(axis=2) > 0),
    )


def _fire_cause(physics: Consequences, fire: Fire) -> tuple[str, str]:
    if fire.item >= 0:
        return physics.site[fire.item].id, fire.kind.replace("_", " ")
    bund = physics.site[physics.ground.shared_bunds[fire.shared_bund][0]].bund
    assert bund is not None
    return bund.id, "bund fire"


def _towards(from_deg: Floats) -> Floats:
    return -np.column_stack([np.sin(np.radians(from_deg)), np.cos(np.radians(from_deg))])


def _reach_m(prints: Footprints) -> Floats:
    """[F, level] from each fire's centre: farther away it gives less than each of LEVELS_KW_M2, in any wind."""
    if len(prints.centre_m) == 0:
        return np.zeros((0, len(LEVELS_KW_M2)))
    fire = np.repeat(np.arange(len(prints.centre_m)), np.diff(prints.first_corner))
    outline_m = np.zeros(len(prints.centre_m))
    np.maximum.at(outline_m, fire, np.hypot(*(prints.corners_m - prints.centre_m[fire]).T))
    edge_m = np.maximum(outline_m + prints.margin_m, prints.radius_m)
    return np.column_stack([edge_m + reach_of_flux_m(prints, level) for level in LEVELS_KW_M2])


class DangerCatalogue:
    """The fires of some events, and their patches as they are asked for. It serves many sets of scenarios."""

    def __init__(
        self,
        physics: Consequences,
        risk: Risk,
        events: Sequence[Event],
        speeds_m_s: Floats,
        tables: EffectTables | None = None,
    ) -> None:
        """With the `tables` of just these events, their fires and clouds are not worked out again."""
        note_wind(physics.study.weather, physics.notes)
        self._physics, self._speeds_m_s = physics, np.unique(speeds_m_s)
        self._maker = Patches(physics, risk, tables.clouds if tables else None)
        if tables and len(tables.overlaps.other):  # where there are none, they may never have been looked for
            self._fires, self._overlaps = tables.fires, tables.overlaps
        else:
            self._fires = gather_fires(physics, events)
            self._overlaps = self._fires.overlaps()
        self._fire_causes = [_fire_cause(physics, each) for each in self._fires.fires]
        self._prints = build_footprints(physics, self._fires.fires, self._speeds_m_s.tolist(), on_ground=True)
        self._reach_m = _reach_m(self._prints)
        self._has_patches = np.array([self._maker.may_have_any(event) for event in events], bool)
        self._patches = cache(lambda event, wind: self._maker.of_event(events[event], *wind))
        flux_kw_m2 = np.arange(HEAT_STEPS + 2) * probits.CERTAIN_DEATH_KW_M2 / HEAT_STEPS
        self._heat_death = probits.heat_death_by_exposure(flux_kw_m2, math.inf, risk.heat_probit).astype(np.float32)

    def borrow_patches(self, other: DangerCatalogue, twins: Indices) -> None:
        """`twins` has, for each event, the number of one in `other` that does just the same; or a negative one."""
        own, theirs = self._patches, other._patches
        self._patches = cache(
            lambda event, wind: theirs(int(twins[event]), wind) if twins[event] >= 0 else own(event, wind)
        )

    def dangers(
        self,
        states: Sequence[WeatherState],
        happenings: Happenings,
        turn_numbers: Indices | None = None,
        *,
        as_sketch: bool = False,
    ) -> Dangers:
        """A sketch spreads each cloud over its whole sector, and leaves out the charge of a blast trigger."""
        study, site, (weight, weather, scenario, event) = self._physics.study, self._physics.site, happenings
        count, always = len(weight), []
        fire_scenario, fire, fire_share = self._visible_fires(scenario, event)
        scenario, event = scenario[self._has_patches[event]], event[self._has_patches[event]]
        patches, pair, patch = self._patches_of(states, event, weather[scenario])
        first_patch = _starts(scenario[pair], count)
        if isinstance(study, Study) and isinstance(study.trigger, BlastTrigger) and not as_sketch:
            charge = Explosion(study.trigger.x_m, study.trigger.y_m, 0.0, study.trigger.tnt_kg)
            always = self._maker.of_charge(-1, charge)

        from_deg, speed_m_s, width_deg, is_day = np.array(
            [(state.from_deg, state.speed_m_s, sector_width_deg(state), state.is_day) for state in states], float
        )[weather].T
        if turn_numbers is None and not as_sketch:  # scenarios that are alike get different turns
            leading_patch = np.append(patch, -1)[np.where(np.diff(first_patch) > 0, first_patch[:-1], -1)]
            turn_numbers = np.argsort(np.lexsort((weather, leading_patch)))
        turn_deg = width_deg * (0 if turn_numbers is None else _TURNS[turn_numbers % len(_TURNS)])
        order = np.lexsort((width_deg, turn_deg, from_deg, speed_m_s))
        accidents = Accidents(
            order=order,
            weight=np.ascontiguousarray(weight, float),
            is_day=is_day.astype(np.int64),
            speed=np.array(np.searchsorted(self._speeds_m_s, speed_m_s), np.int64),
            flames_wind=_runs(order, speed_m_s, from_deg * (speed_m_s > 0)),
            flames_towards=_towards(np.where(speed_m_s > 0, from_deg, 0.0)),
            clouds_wind=_runs(order, from_deg + turn_deg, width_deg),
            clouds_towards=_towards(from_deg + turn_deg),
            clouds_within_rad=np.radians(width_deg) / (2 if as_sketch else 2 * len(_TURNS)),
            first_fire=_starts(fire_scenario, count),
            fire=fire,
            fire_share=fire_share.astype(np.float32),
            first_patch=first_patch + len(always) * np.arange(count + 1),
            patch=np.insert(
                patch, np.repeat(first_patch[1:], len(always)), np.tile(len(patches) + np.arange(len(always)), count)
            ),
        )
        patches += always
        burning = np.flatnonzero(np.bincount(self._fires.of_event[happenings.event] + 1)[1:])
        causes = [(site[each.item].id if each.item >= 0 else "the charge", each.effect) for each in patches]
        return Dangers(
            accidents=accidents,
            prints=self._prints,
            burning=burning,
            reach_m=self._reach_m[burning],
            far_kw_m2=study.default("risk.far_heat_kw_m2").value,
            patches=_patch_arrays(patches),
            heat_death=self._heat_death,
            causes=self._fire_causes + causes,
        )

    def _visible_fires(self, scenario: Indices, event: Indices) -> tuple[Indices, Indices, Floats]:
        """(scenario, fire, the share of it that no other pool covers) of every fire that shines, once each."""
        fire, count = self._fires.of_event[event].astype(np.int64), max(len(self._fires.fires), 1)
        keys = np.sort(scenario[fire >= 0] * count + fire[fire >= 0])
        scenario, fire = np.divmod(keys[np.diff(keys, prepend=-1) > 0], count)
        cuts = np.searchsorted(scenario, scenario[_FIRES_AT_ONCE::_FIRES_AT_ONCE])
        parts = zip(np.split(scenario, cuts), np.split(fire, cuts), strict=True)
        share = np.concatenate(list(on_granted_threads(lambda part: visible_shares(self._overlaps, *part), parts)))
        return scenario[share > 0], fire[share > 0], share[share > 0]

    def _patches_of(
        self, states: Sequence[WeatherState], event: Indices, state: Indices
    ) -> tuple[list[Patch], Indices, Indices]:
        """The distinct patches of (event, weather state) pairs; then each patch of each pair as (pair, patch)."""
        by_direction = self._maker.needs_direction
        winds = [(each.speed_m_s, each.stability, each.from_deg if by_direction else 0.0) for each in states]
        climates = list(dict.fromkeys(winds))
        climate = np.array([climates.index(wind) for wind in winds])
        cases, case_of_pair = np.unique(event * len(climates) + climate[state], return_inverse=True)
        numbers: dict[Patch, int] = {}
        made = [
            [numbers.setdefault(patch, len(numbers)) for patch in self._patches(at, climates[climate_at])]
            for at, climate_at in (divmod(case, len(climates)) for case in cases.tolist())
        ]
        table = np.full((len(made), max(map(len, made), default=0)), -1, np.int32)
        for row, patches in zip(table, made, strict=True):
            row[: len(patches)] = patches
        pair, column = np.nonzero(table[case_of_pair] >= 0)
        return list(numbers), pair, table[case_of_pair[pair], column].astype(np.int64)


def gather_dangers(
    physics: Consequences,
    risk: Risk,
    events: Sequence[Event],
    states: Sequence[WeatherState],
    scenarios: Scenarios,
    turn_numbers: Indices | None = None,
) -> Dangers:
    """For one set of scenarios: only their own events are worked out."""
    scenario, item = np.nonzero(scenarios.event >= 0)
    used, event = np.unique(scenarios.event[scenario, item], return_inverse=True)
    speeds_m_s, weather = np.array([state.speed_m_s for state in states]), scenarios.weather.astype(np.int64)
    catalogue = DangerCatalogue(physics, risk, [events[at] for at in used], speeds_m_s[weather])
    return catalogue.dangers(states, Happenings(scenarios.weight, weather, scenario, event), turn_numbers)
