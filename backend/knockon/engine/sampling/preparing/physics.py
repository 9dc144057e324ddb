"""The tables of events and fires, from the effect models or from the user's own flux table."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from knockon.engine.models.effects.consequences import Fire
from knockon.engine.models.effects.events import Event, total_release
from knockon.engine.models.effects.overlaps import Overlaps
from knockon.engine.sampling.kernels.records import NEVER, NONE, EventRecord, FireRecord, OverlapRecord, Physics
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.engine.sampling.preparing.effect_tables import EffectTables, build_effect_tables
from knockon.study.notes import Notes
from knockon.study.site import Site
from knockon.study.study import Study

BURNING_OUTCOMES = ("pool_fire", "tank_fire", "rim_fire", "flash_fire", "fireball")
_EMPTYING_FRACTION = 0.5  # our judgement: an item that keeps more has enough left for a second accident


@dataclass(frozen=True)
class ConsequenceTables:
    events: list[Event]
    event_records: Table[EventRecord]
    physics: Physics
    # The effect models know only the events of items that hold something. Any other burns by the flux table alone.
    modelled_events: list[Event]
    modelled_number: NDArray[np.int32]  # [event], and a last entry that keeps NONE as NONE
    effect_tables: EffectTables

    def fire_of(self, event: int) -> Fire | None:
        """The model's lasting fire, whatever a flux table says."""
        fires, modelled = self.effect_tables.fires, self.modelled_number[event]
        return fires.fires[fires.of_event[modelled]] if modelled != NONE and fires.of_event[modelled] != NONE else None


def prepare_consequences(study: Study, site: Site, events: list[Event], notes: Notes) -> ConsequenceTables:
    is_modelled = np.array([site[event.item].substance is not None for event in events], bool)
    modelled = [event for event, known in zip(events, is_modelled, strict=True) if known]
    table = study.plant.heat_flux_kw_m2
    computes_flux = table is None and study.escalation.rule != "none"
    tables = build_effect_tables(study, site, modelled, notes, with_flux=computes_flux)

    records = EventRecord.zeros(len(events))
    records["fire"], records["burn_s"] = NONE, NEVER
    records["mass_kg"][is_modelled] = tables.event_mass_kg
    records["fire"][is_modelled] = tables.fires.of_event
    records["burn_s"][is_modelled] = np.where(
        tables.fires.of_event == NONE, NEVER, np.minimum(tables.fires.burn_s, NEVER)
    )
    _describe(events, site, records)
    records["charge"][is_modelled], blast = tables.event_charge, tables.charges
    is_thermal = study.escalation.rule == "thermal"
    if table is None:
        fires = tables.fires.fires
        shape = len(tables.flux.kw_m2), len(fires), len(site) * (computes_flux and not is_thermal)
        flux = tables.flux.kw_m2.reshape(shape) if shape[2] else np.zeros(shape, np.float32)
        winds, engulfed = tables.weather_wind.astype(np.int32), tables.flux.engulfed_kw_m2
        physics = Physics(_fire_records(tables), _overlap_records(tables.overlaps), winds, flux, engulfed, blast)
        if computes_flux and not is_thermal:
            _mark_small_fires(events, records, physics)
    else:
        physics = _from_users_table(table, site, blast, with_rim_fires=records["spares"].any())
        for event, record in zip(events, records, strict=True):
            burns_back = event.outcome == "flash_fire" and record["fire"] != NONE
            # A row for a vessel says that it goes on burning after its fireball.
            has_row = event.outcome == "fireball" and any(table.get(site[event.item].id, {}).values())
            lasts = burns_back or has_row or event.outcome in ("pool_fire", "tank_fire")
            record["fire"] = len(site) + event.item if record["spares"] else event.item if lasts else NONE
            record["leaves_standing"] = record["spares"] and not is_thermal
        if study.escalation.rule != "none":
            notes.use_model("heat flux between items", "Your own table", "Given in the study")
    numbers = np.append(np.where(is_modelled, np.cumsum(is_modelled) - 1, NONE), NONE).astype(np.int32)
    return ConsequenceTables(events, records, physics, modelled, numbers, tables)


def _describe(events: list[Event], site: Site, records: Array) -> None:
    """What each event is, and what product it costs."""
    item, outcome = np.array([event.item for event in events], int), np.array([event.outcome for event in events], str)
    records["burns"], records["explodes"] = np.isin(outcome, BURNING_OUTCOMES), outcome == "explosion"
    spares, is_unlit = outcome == "rim_fire", outcome == "no_ignition"
    records["spares"], records["mass_kg"][spares] = spares, 0
    records["empties"] = [
        event.heated or (event.mode != "hole" and event.fraction > _EMPTYING_FRACTION and event.outcome != "rim_fire")
        for event in events
    ]
    has_substance = np.array([each.substance is not None for each in site])[item]
    is_toxic = np.array([bool(each.substance and each.substance.toxic_probit is not None) for each in site])[item]
    contents_m3, price_per_m3, density_kg_m3 = np.array(
        [(each.contents_m3, each.price_per_m3, each.substance.density_kg_m3 if each.substance else 1) for each in site]
    )[item].T
    records["burn_s"][has_substance & (contents_m3 == 0)] = 0
    records["harms"] = has_substance & (~is_unlit | is_toxic)
    lost_m3 = np.where(is_unlit | spares, records["mass_kg"] / density_kg_m3, contents_m3)
    records["product_loss"] = np.minimum(lost_m3, contents_m3) * price_per_m3


def _mark_small_fires(events: list[Event], records: Array, physics: Physics) -> None:
    """A burning leak must not spare its tank the fate of a sound one. It does not heat that tank itself."""
    whole_fire = {
        event.item: record["fire"]
        for event, record in zip(events, records, strict=True)
        if event == total_release(event.item, "pool_fire")
    }
    for event, record in zip(events, records, strict=True):
        fire = record["fire"]
        is_small = fire not in (NONE, whole_fire.get(event.item)) and not physics.fires["fills_bund"][fire]
        if is_small and event.outcome in ("pool_fire", "rim_fire") and not record["empties"]:
            record["leaves_standing"], physics.flux_kw_m2[:, fire, event.item] = True, 0


def _lone_fires(count: int) -> Table[FireRecord]:
    fires = FireRecord.zeros(count)
    fires["first_in_bund"], fires["end_in_bund"] = np.arange(count), np.arange(count) + 1
    return fires


def _fire_records(tables: EffectTables) -> Table[FireRecord]:
    bund = tables.fires.bund
    fires = _lone_fires(len(bund))
    fires["fills_bund"] = tables.fires.fills_bund
    fires["first_overlap"], fires["end_overlap"] = tables.overlaps.first[:-1], tables.overlaps.first[1:]
    fires["first_in_bund"][bund != NONE] = np.searchsorted(bund, bund, "left")[bund != NONE]
    fires["end_in_bund"][bund != NONE] = np.searchsorted(bund, bund, "right")[bund != NONE]
    return fires


def _overlap_records(overlaps: Overlaps) -> Table[OverlapRecord]:
    records = OverlapRecord.zeros(len(overlaps.other))
    records["other"], records["mask"] = overlaps.other, overlaps.mask
    return records


def _from_users_table(
    table: dict[str, dict[str, float]], site: Site, blast: NDArray[np.float32], *, with_rim_fires: bool
) -> Physics:
    """Each item has one fire. Rim fires come after those, and heat nothing."""
    index, count = {item.id: at for at, item in enumerate(site)}, len(site) * (1 + with_rim_fires)
    flux = np.zeros((1, count, len(site)), np.float32)
    for source, row in table.items():
        flux[0, index[source], [index[target] for target in row]] = list(row.values())
    winds, no_limit = np.zeros(len(blast), np.int32), np.full((1, count), NEVER, np.float32)
    return Physics(_lone_fires(count), OverlapRecord.zeros(0), winds, flux, no_limit, blast)
