"""A sketch of what each event of the trigger could do to people, by itself and in each kind of weather."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from knockon.engine.models.effects.air import DIRECTIONS, Sector, sector_width_deg
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import WeatherState
from knockon.engine.sampling.kernels.records import NONE
from knockon.engine.sampling.kernels.sequels import STAKES, Stake, Stakes
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.risk.assess import deaths_among_people
from knockon.engine.sampling.risk.dangers import DangerCatalogue, Happenings
from knockon.engine.sampling.risk.kernel import Indices
from knockon.study.effects import Risk
from knockon.study.notes import Notes
from knockon.study.weather import Stability

_UNLIT = 1e-5  # of an event: no rule lets an unlit spill start anything, but only a stake above zero is ever sampled
_OF_VESSELS_WORST = 0.18
_CELLS_OF_PEOPLE = 400
_WEATHER_STEPS = 8192
_BIN_DEG = 360 / DIRECTIONS


def catalogue_of(prepared: Prepared, physics: Consequences) -> DangerCatalogue:
    """Of every event that the effect models know."""
    tables, events = prepared.consequences.effect_tables, prepared.consequences.modelled_events
    speeds_m_s = np.array([state.speed_m_s for state in tables.weather])
    return DangerCatalogue(physics, prepared.study.risk or Risk(), events, speeds_m_s, tables)


def _kinds_of_weather(states: Sequence[WeatherState], *, by_direction: bool) -> tuple[list[Sector], Indices]:
    """The kinds, and each state's: stable air or not, each at its commonest speed; day or night; 16 directions."""
    chances: defaultdict[tuple[float, Stability], float] = defaultdict(float)
    for state in states:
        chances[state.speed_m_s, state.stability] += state.probability
    commonest = {climate[1] >= "E": climate for climate in sorted(chances, key=chances.__getitem__)}
    kinds: dict[object, tuple[int, Sector]] = {}
    column = np.zeros(len(states), np.int64)
    for at in np.argsort([-state.probability for state in states], kind="stable"):
        state, is_stable = states[at], states[at].stability >= "E"
        key = is_stable, by_direction and (state.is_day, round(state.from_deg / _BIN_DEG) % DIRECTIONS)
        kind = Sector(0.0, state.from_deg, *commonest[is_stable], state.is_day, max(sector_width_deg(state), _BIN_DEG))
        column[at] = kinds.setdefault(key, (len(kinds), kind))[0]
    return [kind for _, kind in kinds.values()], column


def stakes_of(prepared: Prepared, catalogue: DangerCatalogue) -> Stakes:
    study, made, records = prepared.study, prepared.consequences, prepared.tables.events
    kinds, column = _kinds_of_weather(made.effect_tables.weather, by_direction=bool(study.plant.population))
    of_event = np.zeros((len(records) + 1, len(kinds), STAKES), np.float32)  # the last is for no event
    bursts = np.isin(made.modelled_number[:-1], np.flatnonzero(made.effect_tables.event_burst_tnt_kg))
    matters = records["harms"] | records["burns"] | records["explodes"] | bursts
    of_event[:-1, :, Stake.EVENTS] = np.where(matters, 1, _UNLIT)[:, None]

    leaves = np.setdiff1d(prepared.tables.branches["event"], [NONE])
    harmful = leaves[records["harms"][leaves]]
    event, kind = np.repeat(harmful, len(kinds)), np.tile(np.arange(len(kinds)), len(harmful))
    alone = Happenings(np.ones(len(event)), kind, np.arange(len(event)), made.modelled_number[event].astype(np.int64))
    dangers = catalogue.dangers(kinds, alone, as_sketch=True)
    scenario = np.repeat(alone.scenario, np.diff(dangers.accidents.first_patch))
    reach_m = dangers.patches.place_m[dangers.accidents.patch, 3]
    np.maximum.at(of_event[:, :, Stake.REACH_M], (event[scenario], kind[scenario]), reach_m)
    if study.plant.population:
        deaths = deaths_among_people(dangers, study, prepared.site, Notes(), _CELLS_OF_PEOPLE)
        of_event[event, kind, Stake.DEATHS] = deaths
    # A vessel that burns may burst, and its pieces may open the next one.
    item = np.array([each.item for each in made.events], np.int64)
    worst = np.zeros((len(prepared.site), *of_event.shape[1:]), np.float32)
    np.maximum.at(worst, item[harmful], of_event[harmful])
    risky = np.flatnonzero(matters & np.array([each.is_vessel for each in prepared.site])[item])
    of_event[risky] = np.maximum(of_event[risky], _OF_VESSELS_WORST * worst[item[risky]])

    steps = (np.arange(_WEATHER_STEPS) + 0.5) / _WEATHER_STEPS
    weather = np.searchsorted(prepared.conditions.weather_reach[:-1], steps)
    return Stakes(column[weather].astype(np.uint32), of_event[prepared.tables.branches["event"]])
