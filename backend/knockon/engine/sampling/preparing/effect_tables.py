"""Evaluates the physics once, into the tables that the sample loop reads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import downwind, note_wind, weather_states
from knockon.engine.models.effects.clouds import Clouds, KnownClouds
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event, WeatherState
from knockon.engine.models.effects.fires import Fires, gather_fires
from knockon.engine.models.effects.flux import Flux, flux_on_equipment
from knockon.engine.models.effects.overlaps import Overlaps, no_overlaps
from knockon.engine.models.effects.spreading import Spill, shapes_of
from knockon.study.notes import Notes
from knockon.study.site import Site
from knockon.study.study import PlantStudy
from knockon.study.weather import Stability

LEAST_KW_M2 = 0.1  # a fire that gives an item less in every wind is not its neighbour: a tenth of sunshine


@dataclass(frozen=True)
class EffectTables:
    """Shapes: W weather states, V distinct winds, E events, F lasting fires, N items.

    Tanks whose spills fill the same bund share one fire. The fires of one bund are numbered consecutively.
    """

    weather: tuple[WeatherState, ...]
    weather_wind: NDArray[np.int32]  # [W] first index into flux_kw_m2
    event_mass_kg: NDArray[np.float64]  # [E] released
    event_flow_s: Floats  # [E] how long that takes
    event_burst_tnt_kg: Floats  # [E] under the thermal rule
    event_fireball_m: Floats  # [E] its radius, under the thermal rule
    event_charge: NDArray[np.int64]  # [E] its place in `charges`; the first is no blast
    charges: NDArray[np.float32]  # [W, 1 + explosions, (x_m, y_m, tnt_kg)]
    clouds: KnownClouds | None  # those behind the charges, kept for the risk to people
    fires: Fires
    overlaps: Overlaps
    flux: Flux  # with no entries if none was asked for
    spills: dict[int, Spill]  # under the thermal rule: of the events whose fuel lies on the ground, unlit


def _blast_table(clouds: Clouds, events: Sequence[Event], weather: Sequence[WeatherState]) -> NDArray[np.float32]:
    physics = clouds.physics
    exploding = dict(enumerate((event for event in events if event.outcome == "explosion"), start=1))
    table = np.zeros((len(weather), 1 + len(exploding), 3), np.float32)
    alike: defaultdict[tuple[float, Stability, float], list[int]] = defaultdict(list)
    is_congested = bool(physics.study.plant.congested_areas)  # other blasts just turn with the wind
    for at, state in enumerate(weather):
        alike[state.speed_m_s, state.stability, state.from_deg if is_congested else 0.0].append(at)
    for wind, states in alike.items() if exploding else ():
        charges = np.zeros((1 + len(exploding), 4))
        for at, event in exploding.items():
            if charge := clouds.strongest_charge(event, *wind):
                charges[at] = charge.x_m, charge.y_m, charge.drift_m, charge.tnt_kg
        x_m, y_m, drift_m, tnt_kg = charges.T
        for row in states:
            east, north = downwind(weather[row].from_deg)
            table[row].T[:] = x_m + drift_m * east, y_m + drift_m * north, tnt_kg
    blasting = {exploding[at].item for at in np.flatnonzero(table[..., 2].any(axis=0)).tolist()}
    for reason in clouds.why_no_blast(event for event in exploding.values() if event.item not in blasting):
        physics.notes.warn(reason, moves=1.1, field="weather")
    return table


def _unlit_spills(physics: Consequences, events: Sequence[Event]) -> dict[int, Spill]:
    spills = {at: spill for at, event in enumerate(events) if (spill := physics.unlit_spill(event))}
    shapes_of(list(spills.values()))  # each keeps its own, for finding the fires that touch it
    return spills


def build_effect_tables(
    study: PlantStudy, site: Site, events: Sequence[Event], notes: Notes, *, with_flux: bool
) -> EffectTables:
    physics, weather = Consequences(study, site, notes), weather_states(study.weather)
    state_winds = [(state.from_deg if state.speed_m_s > 0 else 0.0, state.speed_m_s) for state in weather]
    winds = {wind: number for number, wind in enumerate(dict.fromkeys(state_winds))}
    # What cannot change a result is still worked out, for replays, but its models and defaults are not listed.
    unlisted, escalation = Consequences(study, site, Notes()), study.escalation
    is_thermal = escalation.rule == "thermal"
    burns_out = is_thermal or (escalation.burn_out and escalation.has_clock)
    blast_matters = escalation.rule != "none" or study.counts_people
    fires = gather_fires(physics if with_flux or burns_out else unlisted, events)
    explodes = np.array([event.outcome == "explosion" for event in events], bool)
    if (explodes.any() and blast_matters) or (with_flux and fires.fires):
        note_wind(study.weather, notes)
    count = len(fires.fires)
    if with_flux:
        flux = flux_on_equipment(physics, fires.fires, list(winds), LEAST_KW_M2 if is_thermal else 0.0)
    else:
        nothing = np.zeros((len(winds), 0), np.float32)
        flux = Flux(
            np.zeros(count + 1, np.int64), np.zeros(0, np.int32), nothing, np.zeros((len(winds), count), np.float32)
        )
    released = [physics.released(event) for event in events]
    thermal_events = events if is_thermal else ()
    fireballs = map(physics.fireball, thermal_events)
    clouds = Clouds(physics if blast_matters else unlisted)
    tables = EffectTables(
        weather=weather,
        weather_wind=np.array([winds[wind] for wind in state_winds], np.int32),
        event_mass_kg=np.array([each.mass_kg for each in released], float),
        event_flow_s=np.array([each.duration_s for each in released], float),
        event_burst_tnt_kg=np.array([physics.burst_tnt_kg(event) for event in thermal_events], float),
        event_fireball_m=np.array([each.radius_m if each else 0.0 for each in fireballs], float),
        event_charge=np.cumsum(explodes) * explodes,
        charges=_blast_table(clouds, events, weather),
        clouds=clouds.known if study.counts_people else None,
        fires=fires,
        overlaps=fires.overlaps() if with_flux else no_overlaps(count),
        flux=flux,
        spills=_unlit_spills(physics, thermal_events),
    )
    physics.note_warnings()
    return tables
