"""The planner's sheets: one landscape page for each accident, in one HTML file."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.resources import files

from knockon.engine.results.zones import Outline, Zone, Zones
from knockon.figures import plan_tables as tables
from knockon.figures.maps import INK, Plan, Point, equipment_extent, legend
from knockon.figures.markup import Markup, tag
from knockon.figures.printed_page import page_head
from knockon.figures.units import with_shown_units
from knockon.figures.wording import path_in_words, value_in_words
from knockon.study.notes import Assumption, Notes, name_some
from knockon.study.resolve import resolve
from knockon.study.site import Site
from knockon.study.study import PlantStudy
from knockon.version import VERSION

# The page's own colours, most severe first.
_RAMPS = {
    "heat": ("#d7191c", "#fd8d3c", "#fed976"),
    "fireball": ("#7a0177", "#f768a1", "#fcc5c0"),
    "blast": ("#08306b", "#4292c6", "#c6dbef"),
    "toxic": ("#3f007d", "#807dba", "#cbc9e2"),
    "flammable": ("#8c510a", "#d8a24b", "#f0dfae"),
}
_LINES: dict[str, tuple[str, str, float, str]] = {
    "cordon": ("Cordon (solid)", INK, 1.6, "none"),
    "wander": ("As the wind wanders (dashed)", "#5d6b7a", 0.9, "5 3"),
    "fragments": ("Fragments (dash-dot)", "#08306b", 1.0, "6 2 1 2"),
    "boil_over": ("Boil-over (dash-dot)", "#8c1d40", 1.0, "6 2 1 2"),
    "worst": ("Zones at its worst (dotted)", "#b3261e", 1.2, "1.5 2.5"),
}
_SOURCE = "#f0452b"


def _rings(feature: Zone | Outline) -> list[list[Point]]:
    return [ring for polygon in feature.geometry.coordinates for ring in polygon]


def _map(study: PlantStudy, site: Site, answer: Zones) -> Markup:
    lines: list[tuple[str, Zone | Outline]] = [
        (one.properties.kind, one) for one in answer.outlines.features if one.properties.kind in _LINES
    ]
    if answer.growth and answer.growth.spread:
        mildest = {zone.properties.effect: zone for zone in reversed(answer.growth.stages[-1].zones.features)}
        lines += [("worst", zone) for zone in mildest.values()]
    drawn = [*answer.zones.features, *(feature for _, feature in lines)]
    plan = Plan([*equipment_extent(site), *(point for one in drawn for ring in _rings(one) for point in ring)])
    keys = {}
    for zone in answer.zones.features:
        colour = _RAMPS[zone.properties.effect][min(zone.properties.rank, 2)]
        plan.area(_rings(zone), fill=colour, fill_opacity=0.4, stroke=colour, stroke_width=0.7)
        about = zone.properties
        keys[about.effect, about.substance or "", about.rank] = colour + "99", tables.level_in_words(about)
    plan.ground(study.plant, site)
    for kind, feature in lines:
        _, colour, width, dashes = _LINES[kind]
        plan.area(_rings(feature), fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashes)
    chosen = {scenario.item for scenario in answer.scenarios}
    plan.equipment(tuple(item for item in site if item.id in chosen), dict.fromkeys(chosen, _SOURCE))
    plan.people(study.plant)
    plan.equipment(tuple(item for item in site if item.id not in chosen))
    of_lines = dict.fromkeys((_LINES[kind][1], _LINES[kind][0]) for kind, _ in lines)
    return tag(
        "figure", plan.draw("Map of the zones"), legend("", [*(keys[level] for level in sorted(keys)), *of_lines])
    )


def _sheet(study: PlantStudy, site: Site, answer: Zones, lesser: Sequence[Zones], title: str) -> Markup:
    wind, is_peopled = answer.wind, bool(study.plant.population)
    direction = "from any direction" if wind.from_deg is None else f"from {wind.from_deg:g}°"
    released = [f"{tables.quantity(one.mass_kg / 1000, 't')} of {one.substance}" for one in answer.scenarios]
    facts = [
        name_some(released, 3),
        f"Wind {tables.quantity(wind.speed_m_s, 'm/s')} {direction}, stability {wind.stability}",
    ]
    remarks = [*(gap.message for gap in answer.not_drawn if gap.hazard != "people"), *answer.warnings]
    return tag(
        "article",
        tag(
            "header",
            tag("h1", title),
            tag("p", " · ".join(filter(None, [study.plant.name, *facts, f"Knockon {VERSION}"]))),
        ),
        tag(
            "div",
            _map(study, site, answer),
            tables.actions(answer, is_peopled=is_peopled),
            tag("ul", (tag("li", with_shown_units(remark)) for remark in remarks), class_="warnings")
            if remarks
            else None,
        ),
        tag(
            "div",
            tables.zones(answer, is_peopled=is_peopled),
            tables.growth(answer),
            tables.neighbours(answer),
            tables.firefighting(answer.firefighting),
            tables.lesser_events(lesser),
        ),
    )


def _value_of(assumed: Assumption) -> str:
    return name_some(list(assumed.items), 4) if assumed.items else value_in_words(assumed.value, assumed.field)


def _basis(answers: Sequence[Zones]) -> Markup:
    models = dict.fromkeys(
        f"{one.topic.capitalize()}: {value_in_words(one.name)}. {one.source}."
        for answer in answers
        for one in answer.models
    )
    assumed = dict.fromkeys(
        f"{path_in_words(one.field)}: {_value_of(one)}. {with_shown_units(one.reason)}"
        for answer in answers
        for one in answer.assumptions
    )
    parts = [
        (tag("h2", title), tag("ul", (tag("li", line) for line in lines)))
        for title, lines in (("Models", models), ("Assumed", assumed))
    ]
    return tag("article", tag("header", tag("h1", "What these sheets rest on")), parts, class_="basis")


def write_sheets(study: PlantStudy, answers: Sequence[tuple[Zones, Sequence[Zones]]], names: Sequence[str] = ()) -> str:
    """Each answer is in metres, and comes with those for its item's lesser accidents. `names` are the items."""
    site, sheets = resolve(study, Notes(), with_costs=False), []
    for at, (answer, lesser) in enumerate(answers):
        title = name_some([f"{one.item}: {tables.scenario_in_words(one)}" for one in answer.scenarios], 3)
        sheets.append(_sheet(study, site, answer, lesser, title or (names[at] if names else "Zones")))
    style = files("knockon.figures").joinpath("plan_sheets.css").read_text(encoding="utf-8")
    body = tag("body", tag("main", sheets, _basis([one for first, lesser in answers for one in (first, *lesser)])))
    return (
        f"<!doctype html>\n{tag('html', page_head(f'{study.plant.name}: pre-incident plan', style), body, lang='en')}\n"
    )
