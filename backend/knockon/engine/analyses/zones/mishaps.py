"""What can happen to each item, and the events that a zone request chooses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event, as_it_happens, total_fire, total_release
from knockon.engine.results.zones import Mishap, Offer, Scenario
from knockon.study.catalogue.event_trees import is_liquefied_gas
from knockon.study.notes import Notes, name_some
from knockon.study.resolve import resolve
from knockon.study.site import SiteBund, SiteItem
from knockon.study.study import PlantStudy
from knockon.study.zones import ZoneRequest

_OUTCOMES: dict[str, Any] = {"none": "no_ignition", "at_once": "pool_fire", "late": "explosion"}


def burns(item: SiteItem) -> bool:
    return item.contents_m3 > 0 and item.substance is not None and item.substance.burns


def is_toxic(item: SiteItem) -> bool:
    substance = item.substance
    return (
        item.contents_m3 > 0 and substance is not None and bool(substance.toxic_probit or substance.exposure_limits_ppm)
    )


def substance_label(item: SiteItem) -> str:
    return (item.substance.label if item.substance else None) or item.substance_name or "nothing"


def bund_label(physics: Consequences, bund: SiteBund) -> str:
    given = any(bund.id == each.id for each in physics.study.plant.bunds)
    if given:
        return bund.id if "bund" in bund.id.lower() else f"{bund.id} bund"
    return f"Bund of {name_some([item.id for item in physics.site if item.bund == bund], 2)}"


def mishaps_of(item: SiteItem) -> list[Mishap]:
    """Its own worst first: the cloud of what kills by poisoning or boils at once, else its fire."""
    fuel = item.substance
    if fuel is None or not burns(item):
        return ["release", "leak"]
    fires: list[Mishap] = ["fire"] if item.kind == "pressurised_tank" or fuel.compressed_gas else ["fire", "top"]
    clouds: list[Mishap] = ["release", "leak"]
    cloud_first = fuel.toxic_probit is not None or (is_liquefied_gas(fuel) and not item.is_vessel)
    return (
        [*clouds, *fires, "leak_fire", "blast", "leak_blast"]
        if cloud_first
        else [*fires, "leak_fire", *clouds, "blast", "leak_blast"]
    )


def label_of(item: SiteItem, mishap: Mishap) -> str:
    cloud = "Toxic " if is_toxic(item) and (not burns(item) or mishaps_of(item)[0] == "release") else ""
    return {
        "fire": "Fireball (BLEVE)" if total_fire(0, item).outcome == "fireball" else "Bund fire",
        "top": "Tank-top fire",
        "blast": "Explosion",
        "release": f"{cloud}cloud, whole contents".capitalize() if cloud or burns(item) else "Spill",
        "leak": f"{cloud}cloud from a leak".capitalize() if cloud or burns(item) else "Leak",
        "leak_fire": "Jet fire" if item.is_vessel else "Burning leak",
        "leak_blast": "Leak that explodes",
    }[mishap]


def offers(study: PlantStudy) -> dict[str, list[Offer]]:
    return {
        item.id: [Offer(mishap=mishap, label=label_of(item, mishap)) for mishap in mishaps_of(item)]
        for item in resolve(study, Notes(), with_costs=False)
    }


def mishap_of(event: Event) -> Mishap:
    whole: dict[str, Mishap] = {"no_ignition": "release", "explosion": "blast", "tank_fire": "top", "rim_fire": "top"}
    holed: dict[str, Mishap] = {"no_ignition": "leak", "explosion": "leak_blast"}
    return whole.get(event.outcome, "fire") if event.mode == "instantaneous" else holed.get(event.outcome, "leak_fire")


def asked_events(physics: Consequences, request: ZoneRequest) -> list[Event]:
    """Also those that cannot happen, such as a fire of water."""
    site, place = physics.site, {item.id: at for at, item in enumerate(physics.site)}
    events = [total_fire(place[name], site[place[name]]) for name in request.burning]
    events += [total_release(place[name], "tank_fire") for name in request.tank_fires]
    events += [total_release(place[name], "explosion") for name in request.exploding]
    for leak in request.releasing:
        at = place[leak.item]
        if leak.hole_mm is None and leak.ignition == "at_once":
            events.append(total_fire(at, site[at]))
        else:
            events.append(
                Event(at, "hole" if leak.hole_mm else "instantaneous", 1.0, leak.hole_mm, _OUTCOMES[leak.ignition])
            )
    if request.separately and not events and request.charge is None:
        events = [total_fire(at, item) for at, item in enumerate(site) if burns(item)]
    return list(dict.fromkeys(as_it_happens(event, site[event.item]) for event in events))


def possible(physics: Consequences, events: Sequence[Event]) -> list[Event]:
    site = physics.site
    inert = [event for event in events if event.outcome != "no_ignition" and not burns(site[event.item])]
    if names := list(dict.fromkeys(site[event.item].id for event in inert)):
        physics.notes.warn(f"Nothing that burns is held in {name_some(names)}, so no zone is drawn there.")
    return [event for event in events if event not in inert and site[event.item].contents_m3 > 0]


def scenario_of(physics: Consequences, event: Event) -> Scenario:
    item, mishap = physics.site[event.item], mishap_of(event)
    released = physics.outflow(event, is_stopped=event.outcome in ("no_ignition", "explosion"))
    return Scenario(
        item=item.id,
        mishap=mishap,
        label=label_of(item, mishap),
        substance=substance_label(item),
        hole_mm=event.hole_mm,
        mass_kg=released.mass_kg,
        rate_kg_s=released.rate_kg_s if math.isfinite(released.rate_kg_s) else None,
    )
