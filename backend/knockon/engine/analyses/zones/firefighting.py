"""The foam and water that the chosen fires take, and where the water goes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from knockon.engine.analyses.zones.mishaps import bund_label
from knockon.engine.models.effects.consequences import Consequences, Fire
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.fires import gather_fires
from knockon.engine.models.effects.spreading import footprint_m2
from knockon.engine.models.heating.brigade import attack_on, cooling_m3_h
from knockon.engine.results.zones import Cooling, Firefighting, FoamAttack, Neighbour, RunOff, Supply
from knockon.study.catalogue.event_trees import is_liquefied_gas
from knockon.study.notes import name_some
from knockon.study.site import SiteBund, SiteItem

COOLED_FROM_KW_M2 = 8.0  # IP 19 (second-hand)
_RATES = (
    "foam_l_min_m2",
    "foam_duration_min",
    "foam_concentration",
    "tank_cooling_l_min_m2",
    "vessel_cooling_l_min_m2",
)
_KINDS = {"pool_fire": "Pool", "tank_fire": "Top", "rim_fire": "Rim", "jet_fire": "Jet"}


def _is_gas(fire: Fire) -> bool:
    return fire.jet is not None or is_liquefied_gas(fire.contents.substance)


def _owner(physics: Consequences, fire: Fire) -> SiteItem:
    return physics.site[fire.item if fire.item >= 0 else physics.ground.shared_bunds[fire.shared_bund][0]]


def _fire_name(physics: Consequences, fire: Fire) -> str:
    item = _owner(physics, fire)
    return (
        bund_label(physics, item.bund) if item.bund and fire.spill.fills_bund else f"{_KINDS[fire.kind]} of {item.id}"
    )


def _run_off(physics: Consequences, events: Sequence[Event], inflows: Sequence[tuple[SiteItem, float]]) -> list[RunOff]:
    """No credit is taken for what boils away or burns."""
    site, found = physics.site, []
    inflow_m3_h: defaultdict[SiteBund, float] = defaultdict(float)
    for item, m3_h in inflows:
        if item.bund:
            inflow_m3_h[item.bund] += m3_h
    for bund, m3_h in inflow_m3_h.items():
        spilling = [one for one in events if site[one.item].bund == bund and one.outcome == "pool_fire"]
        emptied = {one.item for one in spilling if one.mode == "instantaneous"}
        standing_m2 = sum(footprint_m2(item) for at, item in enumerate(site) if item.bund == bund and at not in emptied)
        room_m3 = max((bund.area_m2 - standing_m2) * bund.height_m - sum(site[at].contents_m3 for at in emptied), 0)
        found.append(
            RunOff(bund=bund_label(physics, bund), room_m3=room_m3, inflow_m3_h=m3_h, minutes=60 * room_m3 / m3_h)
        )
    return sorted(found, key=lambda one: one.minutes)


def firefighting_of(
    physics: Consequences, events: Sequence[Event], fires: Sequence[Fire], neighbours: Sequence[Neighbour]
) -> Firefighting | None:
    if not fires:
        return None
    site, settings, remarks = physics.site, physics.study.escalation, []
    of_gas = [fire for fire in fires if _is_gas(fire)]
    attacks = [(fire, attack_on(fire.surface_m2, settings)) for fire in fires if fire not in of_gas]
    hot = {one.id for one in neighbours if one.flux_kw_m2 >= COOLED_FROM_KW_M2 or one.minutes_left is not None}
    hot |= {site[one.item].id for one in events if one.mode == "hole" and one.outcome == "pool_fire"}
    engulfed = {one.id for one in neighbours if one.engulfed}  # so both halves of a tank's shell face the fire
    cooled = [
        (item, cooling_m3_h(item, settings) * (2 if item.id in engulfed and not item.is_vessel else 1))
        for item in site
        if item.id in hot
    ]
    seconds = [attack.setup_s + attack.duration_s for _, attack in attacks]
    if cooled and (hours := max((attack.setup_s for _, attack in attacks), default=0) / 3600) >= 2:
        remarks.append(f"Cooling goes on until the foam has been applied, and mounting it takes about {hours:.0f} h.")
    if of_gas:
        lasting = gather_fires(physics, [one for one in events if one.outcome != "explosion"])
        seconds += [
            float(burn_s)
            for at, burn_s in zip(lasting.of_event, lasting.burn_s, strict=True)
            if at >= 0 and _is_gas(lasting.fires[at])
        ]
        remarks.append("Burning gas takes no foam. Put out, it would make a cloud: cool, and shut off its supply.")
    if any((fire.contents.substance.soot_fraction or 0) < 0.3 for fire, _ in attacks):
        remarks.append("A fuel that mixes with water needs alcohol-resistant foam, at its maker's rate.")
    inflows = cooled + [
        (_owner(physics, fire), attack.water_m3_h) for fire, attack in attacks if fire.kind == "pool_fire"
    ]
    if loose := list(dict.fromkeys(item.id for item, _ in inflows if item.bund is None)):
        remarks.append(f"No bund holds the run-off from {name_some(loose, 3)}.")
    physics.notes.assume_defaults("escalation", settings, *_RATES, "foam_setup_min_per_m")
    cooling = sum(m3_h for _, m3_h in cooled)
    return Firefighting(
        foam=[
            FoamAttack(
                fire=_fire_name(physics, fire),
                area_m2=fire.surface_m2,
                solution_m3_h=attack.water_m3_h,
                minutes=attack.duration_s / 60,
                concentrate_m3=attack.foam_m3,
            )
            for fire, attack in attacks
        ],
        cooling=[Cooling(item=item.id, water_m3_h=m3_h) for item, m3_h in cooled],
        cooling_minutes=max(seconds) / 60,
        water_m3_h=Supply(
            needed=cooling + sum(attack.water_m3_h for _, attack in attacks), available=settings.fire_water_m3_h
        ),
        concentrate_m3=Supply(needed=sum(attack.foam_m3 for _, attack in attacks), available=settings.foam_m3),
        water_m3=(cooling * max(seconds) + sum(attack.water_m3_h * attack.duration_s for _, attack in attacks)) / 3600,
        run_off=_run_off(physics, events, inflows),
        rates={key: getattr(settings, key) for key in _RATES},
        remarks=remarks,
    )
