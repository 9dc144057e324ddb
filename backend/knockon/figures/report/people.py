"""The report's section on the risk to people."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from knockon.engine.results.risk import FnCurve, RiskMap
from knockon.figures.charts import DASHED, DOTTED, GREEN, ORANGE, Axis, Line, line_chart, steps
from knockon.figures.maps import (
    FENCE_KEY,
    INK,
    PEOPLE,
    Plan,
    Point,
    contour_rings,
    equipment_extent,
    legend,
    people_extent,
)
from knockon.figures.markup import Markup, tag
from knockon.figures.numbers import percent, power_of_ten, scientific
from knockon.figures.report.sheets import Sheets, bullets, paragraph
from knockon.figures.verdict_on_people import JudgedRisk, PeopleVerdict
from knockon.figures.wording import how_often

_CONTOUR_COLOURS = ("#fff7bc", "#fee391", "#fec44f", "#fb8c3c", "#d7301f")
_OPACITY, _LIMIT_COLOUR, _MAP_HEIGHT = 0.6, "#54278f", 390
_MOST_PLACES, _SMALL_SITE = 15, 0.4
_QUOTED_DEATHS = (1, 10, 50, 100, 1000)


def verdict_box(verdict: PeopleVerdict) -> Markup:
    return tag(
        "div",
        tag("p", tag("b", f"{verdict.title}. "), verdict.text),
        verdict.scope and paragraph(verdict.scope),
        class_=f"verdict {verdict.standing}",
    )


def judged_risks(sheets: Sheets, risks: Sequence[JudgedRisk], caption: str) -> Markup | None:
    rows = [(risk.label, risk.value, risk.range, risk.limit, risk.judgement) for risk in risks]
    heads = ("Risk", "A year", "Range (P5 to P95)", "Criterion", "Standing")
    return sheets.table(caption, heads, rows, align="lrrrl", dense=True) if rows else None


def _maps(sheets: Sheets, risk_map: RiskMap) -> Iterator[Markup]:
    """All of the contours, and then the site alone if it is small among them."""
    plant, period = sheets.study.plant, "in a year" if sheets.results.annual else "in this event"
    features = sorted(risk_map.contours["features"], key=lambda feature: feature["properties"]["level"])
    areas = [(contour_rings(each, plant), colour) for each, colour in zip(features, _CONTOUR_COLOURS, strict=False)]
    keys = [
        (f"{colour}{round(255 * _OPACITY):x}", f"over {power_of_ten(round(np.log10(each['properties']['level'])))}")
        for each, (_, colour) in zip(features, areas, strict=True)
    ]
    at_limit = [[(x_m, y_m) for x_m, y_m in ring] for ring in sheets.found.people.limit_rings_m]
    keys += [(f"2px solid {_LIMIT_COLOUR}", "Limit for the public")] * bool(at_limit)
    keys += [FENCE_KEY] * bool(plant.fence_m) + [(f"{PEOPLE}66", "People")] * bool(plant.population)

    def draw(extent_m: list[Point], caption: str, *, named: bool) -> Markup:
        plan = Plan(extent_m, _MAP_HEIGHT)
        if sheets.plot_plan:
            plan.underlay(sheets.plot_plan)
        plan.veil(areas, _OPACITY, stroke="#8c4a1f")
        plan.area(at_limit, fill="none", stroke=_LIMIT_COLOUR, stroke_width=2)
        plan.ground(plant, sheets.site)
        plan.people(plant)
        for point in risk_map.points:
            if point.name not in {group.name for group in plant.population}:
                plan.mark(point.name, point.x_m, point.y_m, INK)
        plan.equipment(sheets.site, named=named)
        return sheets.figure(caption, plan.draw("Map of individual risk"), legend("", keys))

    site_m = equipment_extent(sheets.site) + (plant.fence_m or [])
    whole_m = site_m + people_extent(plant) + [(each.x_m, each.y_m) for each in risk_map.points]
    whole_m += [point for rings, _ in areas for ring in rings for point in ring]
    caption = f"Individual risk: the chance of death {period} for someone who is always at a place, outdoors."
    caption += " The contours are those of the central estimate." if areas else " It reaches no contour anywhere."
    yield draw(whole_m, caption, named=False)
    if areas and np.ptp(site_m, axis=0).max() < _SMALL_SITE * np.ptp(whole_m, axis=0).max():
        yield draw(site_m, "The same, on the site.", named=True)


def _causes(sheets: Sheets, risk_map: RiskMap) -> Markup | None:
    rows = [
        (
            point.name,
            scientific(point.risk.mean),
            "; ".join(f"{each.effect} at {each.item} ({percent(each.share)})" for each in point.causes[:3]),
        )
        for point in sorted(risk_map.points, key=lambda point: -point.risk.mean)[:_MOST_PLACES]
    ]
    heads = ("Point", "A year" if sheets.results.annual else "Chance of death", "Main causes")
    caption = "What causes the individual risk at the named points."
    return sheets.table(caption, heads, rows, align="lrl", dense=True) if rows else None


def _society(sheets: Sheets, curve: FnCurve) -> Iterator[Markup]:
    is_annual, band = bool(sheets.results.annual), sheets.results.uncertainty and sheets.results.uncertainty.fn_curve
    corners = [curve.deaths[0], *curve.deaths, curve.deaths[-1]], [curve.frequency[0], *curve.frequency, 0]
    lines = [Line("This plant", *steps(*corners, holds_after=False))]
    if band:
        lines.append(Line("Its range (P5 to P95)", band.deaths, band.frequency.p95, low=band.frequency.p5))
    looks = zip(sheets.found.people.fn_lines, (ORANGE, GREEN), (DASHED, DOTTED), strict=False)
    lines += [Line(line.label, line.deaths, line.frequency, colour, dashes) for line, colour, dashes in looks]
    axes = Axis("Deaths, N", decades=7), Axis("Annual frequency, F" if is_annual else "Chance", decades=8)
    yield sheets.figure(
        "Societal risk (F-N curve): accidents with N or more deaths.", line_chart("F-N curve", *axes, lines, wide=True)
    )
    rows = [
        (f"{deaths:,.0f}", scientific(often), how_often(often) if is_annual else percent(often))
        for deaths, often in zip(curve.deaths, curve.frequency, strict=True)
        if deaths in _QUOTED_DEATHS
    ]
    heads = ("Deaths, N or more", "A year" if is_annual else "Chance", "That is")
    yield sheets.table("Points of that curve.", heads, rows, align="lr", dense=True)


def people(sheets: Sheets) -> Markup:
    verdict, annual, event = sheets.found.people, sheets.results.annual, sheets.results.people
    risk_map = annual.individual_risk if annual else event and event.death_probability
    parts: list[Markup | None] = [verdict_box(verdict)]
    if verdict.criteria:
        parts += [tag("h3", "Criteria"), *map(paragraph, verdict.criteria)]
    caption = "The risk at each place, the gravest first." + " An appendix has the rest." * (
        len(verdict.risks) > _MOST_PLACES
    )
    parts += [judged_risks(sheets, verdict.risks[:_MOST_PLACES], caption), bullets(verdict.notes, "notes")]
    if risk_map:
        parts += [*_maps(sheets, risk_map), _causes(sheets, risk_map)]
    if (harm := annual or event) and harm.fn_curve:
        none = "No sampled accident is expected to kill a whole person or more, so there is no F-N curve."
        parts += _society(sheets, harm.fn_curve) if harm.fn_curve.deaths else [paragraph(none)]
    return sheets.section("Risk to people", parts)


def every_place(sheets: Sheets) -> Markup | None:
    if len(risks := sheets.found.people.risks) <= _MOST_PLACES:
        return None
    return sheets.appendix("Risk at every place", judged_risks(sheets, risks, "The gravest first."))
