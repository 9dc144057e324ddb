"""The tables of a planner's sheet. Every quantity on it is written by one of the functions at the top."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from knockon.engine.results.zones import Firefighting, Scenario, Supply, ZoneProperties, Zones
from knockon.figures.markup import Content, Markup, tag
from knockon.figures.numbers import SPACE, number, percent
from knockon.figures.units import shown, symbol
from knockon.study.notes import name_some

_MOST_ROWS = 7
_NOBODY_REACHED = "No listed place is in a drawn zone. Clear the cordon all the same, and mind what is not drawn."
_ORDERS = {"leave": "Leave", "shelter": "Shelter indoors", "prepare": "Be ready to leave"}


def quantity(value: float, unit: str, digits: int = 3) -> str:
    return f"{number(shown(value, unit), digits)}{SPACE}{symbol(unit)}"


def distance(metres: float) -> str:
    return quantity(metres / 1000, "km") if shown(metres / 1000, "km") >= 1 else quantity(math.ceil(metres), "m")


def time_left(minutes: float) -> str:
    """Rounded down: nobody should count on time that is not there."""
    if minutes < 1:
        return "now" if minutes == 0 else f"<{SPACE}1{SPACE}min"
    return quantity(math.floor(minutes), "min") if minutes < 120 else quantity(math.floor(minutes / 60), "h")


def people(day: float, night: float) -> str:
    return f"{math.ceil(day):,} / {math.ceil(night):,}"


def _table(heads: Sequence[str], align: str, rows: Iterable[Sequence[Content]], most: int = _MOST_ROWS) -> list[Markup]:
    rows, sides = list(rows), ["number" if side == "r" else None for side in align]
    body = (
        tag("tr", (tag("td", cell, class_=side) for cell, side in zip(row, sides, strict=True))) for row in rows[:most]
    )
    head = tag("tr", (tag("th", words, class_=side) for words, side in zip(heads, sides, strict=True)))
    more = [tag("p", f"And {len(rows) - most} more.", class_="fine")] if len(rows) > most else []
    return [tag("table", tag("thead", head), tag("tbody", body)), *more] if rows else []


def scenario_in_words(scenario: Scenario) -> str:
    hole = f" ({quantity(scenario.hole_mm, 'mm')} hole)" if scenario.hole_mm else ""
    return f"{scenario.label}{hole}"


def level_in_words(zone: ZoneProperties) -> str:
    name = zone.substance if zone.effect == "toxic" else zone.effect.capitalize()
    level = "under the ball" if zone.threshold is None else quantity(zone.threshold, zone.unit)
    return f"{name} {level}{' (unchecked)' * zone.is_unchecked}"


def reach(zone: ZoneProperties) -> str:
    return "over " * zone.goes_farther + distance(zone.distance_m)


def actions(answer: Zones, *, is_peopled: bool) -> Content:
    rows = [
        (
            one.place + " (part)" * one.is_part,
            tag("b", _ORDERS[one.action]),
            time_left(one.minutes),
            people(one.people_day, one.people_night),
            one.reason,
        )
        for one in answer.actions
    ]
    nobody = _NOBODY_REACHED if is_peopled else "Nobody is counted: the layout has no populated places."
    cordons = [one.properties for one in answer.outlines.features if one.properties.kind == "cordon"]
    return [
        tag("h2", "Who must leave or shelter"),
        _table(("Place", "Action", "Time", "People, day / night", "Why"), "llrrl", rows, most=len(rows))
        or tag("p", nobody),
        [
            tag(
                "p",
                tag("b", "Cordon: "),
                f"{'over' if one.goes_farther else 'up to'} {distance(one.distance_m)} from the source, as on the map.",
            )
            for one in cordons
        ],
    ]


def zones(answer: Zones, *, is_peopled: bool) -> Content:
    later = answer.growth.stages if answer.growth and answer.growth.spread else ()
    stages = [("Now", answer.zones), *((one.label, one.zones) for one in later)]
    by_level = [
        {
            (one.properties.effect, one.properties.substance or "", one.properties.rank): one.properties
            for one in own.features
        }
        for _, own in stages
    ]
    levels = {key: zone for own in reversed(by_level) for key, zone in own.items()}

    def cell(zone: ZoneProperties | None) -> Content:
        if zone is None:
            return "–"
        return [
            reach(zone),
            tag("div", people(zone.people_day, zone.people_night), class_="fine") if is_peopled else None,
        ]

    def name(zone: ZoneProperties) -> Content:
        to = "beyond" if zone.goes_farther and (zone.indoor_distance_m or 0) >= zone.distance_m - 1 else "to"
        indoors = f"; indoors {to} {distance(zone.indoor_distance_m)}" if zone.indoor_distance_m else ""
        arrives = f"; there in {time_left(zone.arrival_min)}" if zone.arrival_min else ""
        return [tag("b", level_in_words(zone)), tag("div", zone.label + arrives + indoors, class_="fine")]

    rows = [(name(levels[key]), *(cell(own.get(key)) for own in by_level)) for key in sorted(levels)]
    heads = ("Reach" + ", and people by day / night" * is_peopled, *(label for label, _ in stages))
    table = _table(heads, "l" + "r" * len(stages), rows, most=len(rows))
    return [tag("h2", "Zones"), table or tag("p", "No zone is drawn.")]


def growth(answer: Zones) -> Content:
    if answer.growth is None:
        return None
    spread, shown = answer.growth.spread, 8
    events = [f"{one.item} {one.label[0].lower()}{one.label[1:]} {time_left(one.minutes)}" for one in spread]
    dangers = [(tag("b", one.label), time_left(one.minutes), distance(one.distance_m)) for one in answer.growth.dangers]
    return [
        tag("h2", "How it may grow"),
        _table(("Sudden danger", "From", "Reach"), "lrr", dangers, most=3),
        tag("p", name_some(events, shown) + ".")
        if spread
        else tag("p", "It is unlikely to spread to another item.")
        if answer.growth.stages
        else None,
        tag("p", answer.growth.basis, class_="fine"),
    ]


def _against(supply: Supply, unit: str) -> Content:
    if supply.available is None:
        return "not given"
    short = supply.needed - supply.available
    return [
        quantity(supply.available, unit),
        tag("b", f": {quantity(short, unit)} short", class_="short") if short > 0 else ": enough",
    ]


def firefighting(fight: Firefighting | None) -> Content:
    if fight is None:
        return None
    rates, cooled = fight.rates, [one.item for one in fight.cooling]
    rows: list[tuple[Content, ...]] = [
        (f"Foam solution on {one.fire}, for {time_left(one.minutes)}", quantity(one.solution_m3_h, "m³/h"), "")
        for one in fight.foam[:3]
    ]
    if cooled:
        cooling = quantity(sum(one.water_m3_h for one in fight.cooling), "m³/h")
        rows.append((f"Cooling {name_some(cooled, 3)}, for {time_left(fight.cooling_minutes)}", cooling, ""))
    rows += [
        (tag("b", "Water"), quantity(fight.water_m3_h.needed, "m³/h"), _against(fight.water_m3_h, "m³/h")),
        (tag("b", "Water in all"), quantity(fight.water_m3, "m³ of water"), ""),
    ]
    if fight.foam:
        rows.append(
            (
                tag("b", "Foam concentrate"),
                quantity(fight.concentrate_m3.needed, "m³ of water"),
                _against(fight.concentrate_m3, "m³ of water"),
            )
        )
    run_off = [
        f"{one.bund} in {time_left(one.minutes)}" if one.minutes else f"{one.bund} at once" for one in fight.run_off
    ]
    rate = "L/min/m²"
    basis = (
        f"Foam {quantity(rates['foam_l_min_m2'], rate)} at {percent(rates['foam_concentration'])}; cooling "
        f"{quantity(rates['tank_cooling_l_min_m2'], rate)} on tanks, "
        f"{quantity(rates['vessel_cooling_l_min_m2'], rate)} on vessels."
    )
    return [
        tag("h2", "Foam and water, for the first fire"),
        _table(("", "Needed", "The site has"), "lrr", rows),
        tag("p", tag("b", "Run-off fills: "), name_some(run_off, 3), ".") if run_off else None,
        tag("p", " ".join([*fight.remarks, basis]), class_="fine"),
    ]


def neighbours(answer: Zones) -> Content:
    soon = [
        f"{one.id} {'at once' if one.minutes_left is None else time_left(one.minutes_left)}"
        for one in answer.neighbours
        if one.minutes_left is not None or (one.blast_damage_probability or 0) >= 0.5
    ]
    return (
        tag("p", tag("b", "Typical time left to the neighbours, uncooled: "), name_some(soon, 8), ".") if soon else None
    )


def lesser_events(answers: Sequence[Zones]) -> Content:
    rows = []
    for answer in (one for one in answers if one.scenarios):
        mildest = {}
        for zone in reversed(answer.zones.features):
            if zone.properties.effect != "flammable" or zone.properties.rank == 0:
                mildest[zone.properties.effect] = f"{level_in_words(zone.properties)}: {reach(zone.properties)}"
        own = [one for one in (answer.growth.dangers if answer.growth else ()) if one.item == answer.scenarios[0].item]
        dangers = [f"{one.label} from {time_left(one.minutes)}: {distance(one.distance_m)}" for one in own]
        rows.append(
            (
                scenario_in_words(answer.scenarios[0]),
                "; ".join([*mildest.values(), *dangers]) or "No zone in this weather",
            )
        )
    return [tag("h2", "Other accidents at this item"), _table(("Accident", "Reach"), "ll", rows)] if rows else None
