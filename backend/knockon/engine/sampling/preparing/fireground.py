"""The tables of the thermal rule."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np
import shapely

from knockon.engine.arrays import Floats
from knockon.engine.models.effects import vessel_burst
from knockon.engine.models.effects.blast import scaled_reach
from knockon.engine.models.effects.consequences import Fire
from knockon.engine.models.effects.contents import Contents
from knockon.engine.models.effects.events import Event, total_release
from knockon.engine.models.effects.flux import Flux
from knockon.engine.models.effects.outflow import inventory_kg
from knockon.engine.models.effects.spreading import footprint_m2
from knockon.engine.models.heating import brigade, stages
from knockon.engine.models.heating.shell import EMISSIVITY, heating_s, holding_kw_m2
from knockon.engine.sampling.kernels.records import NEVER, NONE, Physics, Shape, Tables
from knockon.engine.sampling.kernels.thermal.records import (
    BURST_FRACTIONS,
    HEATING_STEPS,
    Fireground,
    FlameRecord,
    Forces,
    Form,
    ReleaseRecord,
    ShellRecord,
    SourceRecord,
    TouchRecord,
)
from knockon.engine.sampling.kernels.typed import Table
from knockon.engine.sampling.preparing.event_trees import EventTrees
from knockon.engine.sampling.preparing.physics import ConsequenceTables
from knockon.engine.sampling.preparing.rows import Rows
from knockon.study.catalogue.event_trees import is_liquefied_gas
from knockon.study.notes import Notes
from knockon.study.site import Site, SiteItem
from knockon.study.study import Study

_TEMPERATURES_K = (stages.LIGHTS_K, stages.BUCKLES_K, stages.BURSTS_K)
_FRAGMENT_REACH_M = 10 * vessel_burst.FRAGMENT_RANGE_M  # one piece in 22,000 flies farther
_NEGLIGIBLE_SIGMAS = 5.0
_FORMS = {"no_ignition": Form.SPILL, "rim_fire": Form.RIM_FIRE, "tank_fire": Form.TANK_FIRE}


class StageEvents(NamedTuple):
    """The events that this rule adds to those of the trees, by item; and what each spill becomes when it is lit."""

    heat: dict[int, int]
    bund: dict[int, int]
    lit: dict[int, int]


def add_stage_events(site: Site, trees: EventTrees) -> StageEvents:
    heat, bund, lit = dict(trees.fire), {}, {}
    for at, item in enumerate(site):
        if stages.lights_at_its_roof(item):
            heat[at] = trees.number(total_release(at, "tank_fire"))
        if item.substance and item.substance.burns and at in trees.spill:
            bund[at] = trees.number(total_release(at, "pool_fire"))
        if item.is_vessel and item.substance and at in trees.spill:
            flashes = (
                item.kind == "pressurised_tank" or item.substance.compressed_gas or is_liquefied_gas(item.substance)
            )
            burst = total_release(
                at, ("fireball" if flashes else "pool_fire") if item.substance.burns else "no_ignition"
            )
            heat[at], *_ = (trees.number(replace(burst, fraction=share, heated=True)) for share in BURST_FRACTIONS)
    for number, event in enumerate(trees.events):
        substance = site[event.item].substance
        is_puff = substance is not None and substance.compressed_gas and event.mode == "instantaneous"
        if event.delay_s > 0:
            lit[number] = number
        elif event.outcome == "no_ignition" and event.item in bund and not is_puff:
            lit[number] = trees.number(replace(event, outcome="pool_fire"))
    return StageEvents(heat, bund, lit)


def _shells(study: Study, site: Site, tables: Tables, added: StageEvents, notes: Notes) -> Table[ShellRecord]:
    shells, air_k = Rows(ShellRecord), study.weather.air_temperature_c + 273.15
    for at, (given, item, row) in enumerate(zip(study.plant.equipment, site, tables.items, strict=True)):
        endurance, fuel = stages.endurance(item, air_k), item.substance
        needs_main = bool(given.water_spray and given.water_spray.earthquake_failure_probability is None)
        shells.add(
            key=row["key"],
            critical_kw_m2=endurance.critical_kw_m2,
            thickness_mm=endurance.thickness_mm,
            layer_kw_s_m2=endurance.layer_kj_m2 / EMISSIVITY,
            fireproofing_s=endurance.fireproofing_s,
            spray_passes=row["spray_passes"],
            spray_failure=item.water_spray.failure_probability
            if item.water_spray and needs_main
            else row["spray_failure"],
            spray_needs_main=needs_main,
            cooling_m3_h=brigade.cooling_m3_h(item, study.escalation),
            boil_over_s=min(stages.boil_over_s(item), NEVER),
            target_m2=vessel_burst.target_m2(item),
            heating_curve=_TEMPERATURES_K.index(endurance.shell_k),
            heat_event=added.heat.get(at, NONE),
            bund_event=added.bund.get(at, NONE),
            bursts=item.is_vessel and item.contents_m3 > 0,
            gives_vapour=endurance.shell_k == stages.LIGHTS_K and (fuel and fuel.flash_point_k or 0) <= air_k,
        )
    notes.withdraw("equipment.water_spray.earthquake_failure_probability")
    return shells.array()


def _heating_curves(air_k: float) -> Floats:
    weakness = np.clip(np.arange(HEATING_STEPS + 1) / HEATING_STEPS, 1e-9, 1 - 0.25 / HEATING_STEPS)
    fluxes_kw_m2 = [holding_kw_m2(shell_k, air_k) / weakness for shell_k in _TEMPERATURES_K]
    return np.array(
        [
            flux * heating_s(flux, 1.0, shell_k, air_k)
            for flux, shell_k in zip(fluxes_kw_m2, _TEMPERATURES_K, strict=True)
        ]
    )


def _rank(event: Event, item: SiteItem, fire: Fire | None, *, empties: bool) -> int:
    """An item that goes through several events is known by the one that reaches farthest."""
    if event.outcome in ("flash_fire", "explosion"):
        return 7 if empties else 5
    if event.outcome == "pool_fire":
        is_wide = fire is not None and fire.surface_m2 > footprint_m2(item)
        return 6 if empties else 4 if is_wide else 2
    return {"no_ignition": 0, "rim_fire": 1, "tank_fire": 3, "fireball": 8}[event.outcome]


def _releases(site: Site, consequences: ConsequenceTables, added: StageEvents, air_k: float) -> Table[ReleaseRecord]:
    releases, tables = Rows(ReleaseRecord), consequences.effect_tables
    for number, event in enumerate(consequences.events):
        item, modelled, record = (
            site[event.item],
            consequences.modelled_number[number],
            consequences.event_records[number],
        )
        flow_s, tnt_kg, fireball_m, share = 0.0, 0.0, 0.0, event.fraction
        fire = consequences.fire_of(number)
        if modelled != NONE:
            flow_s, tnt_kg = tables.event_flow_s[modelled], tables.event_burst_tnt_kg[modelled]
            fireball_m = tables.event_fireball_m[modelled]
        if event.outcome == "no_ignition" and item.substance and item.contents_m3 > 0:  # an unlit leak is stopped
            share = record["mass_kg"] / inventory_kg(item, Contents(item.id, item.substance), air_k)
        releases.add(
            share=max(share, 1e-12),
            flow_s=flow_s,
            delay_s=event.delay_s,
            tnt_kg=tnt_kg,
            fireball_m=fireball_m,
            fragments=vessel_burst.fragment_count(item) * (tnt_kg > 0),
            form=_FORMS.get(event.outcome, Form.LEAK_FIRE),
            rank=_rank(event, item, fire, empties=record["empties"]),
            is_jet=bool(fire and fire.jet),
            lit_event=added.lit.get(number, NONE),
        )
    return releases.array()


def _fires_of(consequences: ConsequenceTables) -> list[Fire | None]:
    """The model's fire behind each of the kernel's. One of a flux table is its item's largest."""
    found: list[Fire | None] = [None] * len(consequences.physics.fires)
    for event, number in enumerate(consequences.event_records["fire"]):
        if number != NONE and (fire := consequences.fire_of(event)):
            known = found[number]
            found[number] = fire if known is None or fire.surface_m2 > known.surface_m2 else known
    return found


def _flames(study: Study, fires: list[Fire | None], flux: Flux) -> Table[FlameRecord]:
    flames = Rows(FlameRecord)
    for at, fire in enumerate(fires):
        # A gas that is put out would make a cloud, so its fire is left to burn.
        takes_foam = fire is not None and not fire.jet and not is_liquefied_gas(fire.contents.substance)
        attack = (
            brigade.attack_on(fire.surface_m2, study.escalation)._asdict()
            if fire and takes_foam
            else {"water_m3_h": NEVER}
        )
        flames.add(**attack, first_target=flux.first[at], end_target=flux.first[at + 1])
    return flames.array()


def _touches(
    consequences: ConsequenceTables,
    fires: list[Fire | None],
    releases: Table[ReleaseRecord],
    flames: Table[FlameRecord],
) -> Table[TouchRecord]:
    """Which fire lies on or over which unlit spill, listed both ways."""
    numbers = np.flatnonzero(consequences.modelled_number[:-1] != NONE)
    spills = {int(numbers[at]): spill.shape for at, spill in consequences.effect_tables.spills.items()}
    tree = shapely.STRtree([fire and fire.spill.shape for fire in fires])
    found, fire = tree.query(np.array(list(spills.values()), object), "intersects")
    touches = TouchRecord.zeros(len(fire))
    touches["fire"], touches["spill"] = fire, np.array(list(spills), int)[found]
    touches["item"] = np.array([event.item for event in consequences.events], int)[touches["spill"]]
    by_spill = touches[np.lexsort((fire, found))]
    by_fire = by_spill[np.lexsort((by_spill["item"], by_spill["fire"]))]  # it lights spills in the order of the list
    for records, keys, offset in ((releases, by_spill["spill"], 0), (flames, by_fire["fire"], len(touches))):
        starts = offset + np.searchsorted(keys, np.arange(len(records) + 1))
        records["first_touch"], records["end_touch"] = starts[:-1], starts[1:]
    return cast("Table[TouchRecord]", np.concatenate([by_spill, by_fire], dtype=TouchRecord.dtype))


def _listed(physics: Physics) -> Flux:
    """The user's table as lists of neighbours."""
    fire, target = np.nonzero(physics.flux_kw_m2[0])
    first = np.searchsorted(fire, np.arange(len(physics.fires) + 1))
    return Flux(
        first,
        target.astype(np.int32),
        np.ascontiguousarray(physics.flux_kw_m2[:, fire, target]),
        physics.engulfed_kw_m2,
    )


def _sources(flux: Flux, shells: Table[ShellRecord]) -> Table[SourceRecord]:
    """The lists of neighbours turned round: which fires reach each item."""
    most_kw_m2, sources = flux.kw_m2.max(axis=0), SourceRecord.zeros(len(flux.target))
    places = np.lexsort((-most_kw_m2, flux.target))
    starts = np.append(0, np.cumsum(np.bincount(flux.target, minlength=len(shells))))
    shells["first_source"], shells["end_source"] = starts[:-1], starts[1:]
    fire = np.repeat(np.arange(len(flux.first) - 1), np.diff(flux.first))
    sources["most_kw_m2"], sources["fire"], sources["entry"] = most_kw_m2[places], fire[places], places
    return sources


def _blast_reach(tables: Tables) -> float:
    amounts = tables.amounts[np.unique(tables.items["blast_resistance_pa"])]
    lowest = amounts["centre"] - _NEGLIGIBLE_SIGMAS * amounts["spread"]
    lowest_pa = np.where(amounts["shape"] == Shape.LOGNORMAL, np.exp(np.minimum(lowest, 700)), lowest).min()
    return scaled_reach(max(lowest_pa, 1.0), int(tables.settings["blast_curve"][0]))


def prepare_fireground(
    study: Study, site: Site, tables: Tables, consequences: ConsequenceTables, added: StageEvents, notes: Notes
) -> Fireground:
    escalation, physics = study.escalation, consequences.physics
    flux = consequences.effect_tables.flux if study.plant.heat_flux_kw_m2 is None else _listed(physics)
    shells, fires = _shells(study, site, tables, added, notes), _fires_of(consequences)
    air_k = study.weather.air_temperature_c + 273.15
    releases, flames = _releases(site, consequences, added, air_k), _flames(study, fires, flux)
    forces = Rows(Forces)
    forces.add(
        **brigade.supplies(site, escalation, Notes() if escalation.response_min is None else notes)._asdict(),
        outside_m3_h=escalation.outside_water_m3_h,
        outside_s=60 * escalation.outside_help_min if escalation.outside_water_m3_h else NEVER,
        least_cooling_m3_h=shells["cooling_m3_h"].min(),
        cooled_passes=1 - escalation.cooling_flux_reduction,
        water_fails_ln_g=math.log(escalation.fire_water_fails_g or NEVER),
        threshold_kw_m2=escalation.threshold_kw_m2,
        heat_factor=1,
        blast_reach=_blast_reach(tables),
        fragment_reach_m=_FRAGMENT_REACH_M,
        widest_radius_m=tables.items["radius_m"].max(),
    )
    return Fireground(
        forces=forces.array(),
        shells=shells,
        releases=releases,
        fires=physics.fires,
        overlaps=physics.overlaps,
        flames=flames,
        touches=_touches(consequences, fires, releases, flames),
        targets=flux.target,
        sources=_sources(flux, shells),
        flux_kw_m2=flux.kw_m2,
        engulfed_kw_m2=flux.engulfed_kw_m2,
        critical_kw_m2=shells["critical_kw_m2"].copy(),
        heating=_heating_curves(air_k),
        by_east=np.argsort(tables.items["x_m"], kind="stable").astype(np.int32),
    )
