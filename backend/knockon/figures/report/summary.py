"""The report's one-page summary, and its scope. What they say of results comes from `findings`."""

from __future__ import annotations

from collections import Counter

from knockon.figures.findings import Findings
from knockon.figures.maps import BUND, FENCE_KEY, HEAT, PEOPLE, TANK, Plan, equipment_extent, legend, people_extent
from knockon.figures.markup import Markup, tag
from knockon.figures.numbers import exact
from knockon.figures.report.people import judged_risks, verdict_box
from knockon.figures.report.sheets import Sheets, bullets, paragraph
from knockon.figures.units import with_shown_units
from knockon.figures.wording import counted, listed, trigger_in_words
from knockon.study.trigger import BlastTrigger, Earthquake

_KINDS = {"atmospheric_tank": "atmospheric tank", "pressurised_tank": "pressure vessel", "process_unit": "process unit"}
_SURVEYED = {
    "substance": "contents",
    "height_m": "height",
    "fill": "fill",
    "roof": "roof",
    "anchored": "anchors",
    "bund": "bund",
    "fragility": "fragility",
    "rebuild_cost": "rebuild cost",
}
_PLAN_HEIGHT = 620


def _key_figures(found: Findings) -> Markup:
    cards = (
        tag(
            "div",
            tag("span", each.label),
            tag("b", each.range or each.value),
            tag("small", f"about {each.value}, {each.detail}" if each.range else each.detail),
        )
        for each in found.headlines
        if each.leads
    )
    return tag("div", cards, class_="key-figures")


def _earthquakes(sheets: Sheets) -> Markup | None:
    if (table := sheets.found.earthquakes) is None:
        return None
    rows = ([row.label, *map(str, row.cells)] for row in table.rows)
    caption = table.note + " Ranges are in brackets." * bool(sheets.results.uncertainty)
    return sheets.table(caption, ["Earthquake", *table.columns], rows, align="lr", dense=True)


def _to_do(sheets: Sheets) -> list[str]:
    found = sheets.found
    steps = [found.people.action, found.measures or "Weigh measures against their cost: this report has none."]
    steps += [f"Find out first: {each.text[0].lower()}{each.text[1:]} {each.narrows}" for each in found.find_out[:1]]
    if found.warnings:
        steps.append(f"Heed the warnings. The weightiest: {with_shown_units(found.warnings[0].text)}")
    return steps


def _assessed(sheets: Sheets) -> str:
    study, kinds = sheets.study, [item.kind for item in sheets.site]
    stock = listed([counted(kinds.count(kind), noun) for kind, noun in _KINDS.items() if kind in kinds])
    return f"This report assesses {study.plant.name} ({stock}) against {trigger_in_words(study)}, and no other cause."


def _guessed(sheets: Sheets) -> str | None:
    """A reader must not take a bare layout for a surveyed plant."""
    counts: Counter[str] = Counter()
    for each in sheets.results.assumptions:
        counts[each.field] += len(each.items or ())
    names = [name for key, name in _SURVEYED.items() if 2 * counts[f"equipment.{key}"] > len(sheets.site)]
    return f"For most items, these are assumed and not given: {listed(names)}." if names else None


def summary(sheets: Sheets) -> Markup:
    found = sheets.found
    return sheets.section(
        "Summary",
        paragraph(_assessed(sheets), _guessed(sheets)),
        tag("h3", "Finding"),
        _key_figures(found),
        tag("p", found.not_counted_text and tag("b", found.not_counted_text, " "), found.how_sure),
        _earthquakes(sheets) or paragraph(*found.paragraphs),
        tag("h3", "Verdict"),
        verdict_box(found.people),
        judged_risks(sheets, [risk for risk in found.people.risks if risk.leads], "The gravest risk of each kind."),
        tag("h3", "What to do"),
        tag("ol", (tag("li", step) for step in _to_do(sheets))),
        kind="summary",
    )


def _plan(sheets: Sheets) -> Markup:
    plant, trigger = sheets.study.plant, sheets.study.trigger
    charge = [(trigger.x_m, trigger.y_m)] if isinstance(trigger, BlastTrigger) else []
    plan = Plan(equipment_extent(sheets.site) + (plant.fence_m or []) + people_extent(plant) + charge, _PLAN_HEIGHT)
    if sheets.plot_plan:
        plan.underlay(sheets.plot_plan)
    plan.ground(plant, sheets.site)
    plan.people(plant)
    plan.equipment(sheets.site)
    for x_m, y_m in charge:
        plan.mark("Explosion", x_m, y_m, HEAT[3])
    keys = [(TANK, "Equipment")] + [(f"{BUND}55", "Bund (dike)")] * any(item.bund for item in sheets.site)
    keys += [(f"{PEOPLE}66", "People")] * bool(plant.population) + [FENCE_KEY] * bool(plant.fence_m)
    caption = f"The site, to scale{', over its plot plan' * bool(sheets.plot_plan)}."
    if any(each.field.startswith("bunds.") for each in sheets.results.assumptions):
        caption += " Bunds that the study does not give are estimates."
    if origin := plant.origin:
        caption += (
            f" Its origin lies at latitude {exact(round(origin.lat, 5))}°, longitude {exact(round(origin.lon, 5))}°."
        )
    return sheets.figure(caption, plan.draw("Plan of the site"), legend("", keys))


def scope(sheets: Sheets) -> Markup:
    left_out = ["Accidents of any other cause, such as overfilling, corrosion, lightning and flood."]
    if isinstance(sheets.study.trigger, Earthquake):
        left_out.append("Tsunami, landslide, liquefaction and rupture of the ground, and harm by falling buildings.")
    left_out += [
        "Equipment that the study does not list, such as pipelines, jetties, road tankers and neighbouring sites.",
        "Injuries, harm to the environment, and the cost of clean-up and of claims by others.",
    ]
    return sheets.section(
        "Scope and site",
        paragraph(_assessed(sheets), "It leaves out:"),
        bullets(left_out),
        _plan(sheets),
    )
