"""The report's appendices on what went in: the inputs, and what was assumed where they were silent."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from knockon.figures.markup import Content, Markup, tag
from knockon.figures.numbers import exact, number, percent, scientific
from knockon.figures.report.sheets import Sheets, paragraph
from knockon.figures.units import quantity, shown, symbol, with_shown_units
from knockon.figures.wording import field_in_words, path_in_words, unit_of, value_in_words
from knockon.study import catalogue
from knockon.study.base import Part, stated_mean
from knockon.study.fragility import DamageState, Release
from knockon.study.notes import Assumption, name_some
from knockon.study.settings import Escalation
from knockon.study.site import SiteItem
from knockon.study.trigger import Earthquake, FaultsTrigger, HazardCurveTrigger, ShakingTrigger

_MOST_DISTINCT_VALUES = 6
_TABLED_APART = {"faults", "day_rose", "night_rose", "points", "spectrum", "spectral_curves"}
_STEADY_WIND = {"wind_speed_m_s", "wind_from_deg", "stability"}
_NULL_MEANS = {
    "response_min": "never",
    "crews": "no limit",
    "truncation_sigma": "no cut",
    "ttf_volume_limit_m3": "no limit",
    "wind_from_deg": "every direction alike",
}
_BRIGADE = {key for key in Escalation.model_fields if "foam" in key or "cooling" in key or "fire_water" in key}
_UNUSED_BY_RULE = {
    "thermal": {"ignition_probability", "heat_resistance_kw_m2", "burn_out", "ttf_volume_limit_m3"},
    "none": _BRIGADE,
    "timed": {"ignition_probability", "heat_resistance_kw_m2", *_BRIGADE},
    "probit": {"heat_resistance_kw_m2", *_BRIGADE},
    "levels": {
        *_BRIGADE,
        "response_min",
        "response_delay_min",
        "response_delay_min_per_g",
        "burn_out",
        "ignition_probability",
        "ttf_volume_limit_m3",
    },
}


def _marked(text: str, is_assumed: bool) -> Content:
    return tag("em", text, "*") if is_assumed else text


def _equipment(sheets: Sheets) -> Iterator[Markup]:
    assumed = {(each.field, item) for each in sheets.results.assumptions for item in each.items or ()}
    given = {item.id: item for item in sheets.study.plant.equipment}

    def cell(item: SiteItem, field: str, text: str) -> Content:
        is_assumed = getattr(given[item.id], field) is None or (f"equipment.{field}", item.id) in assumed
        return _marked(text, is_assumed)

    def sizes(item: SiteItem) -> Sequence[Content]:
        return (
            item.id,
            item.kind.removesuffix("_tank").replace("_", " "),
            *(number(shown(place_m, "m"), 6) for place_m in (item.x_m, item.y_m)),
            *(
                cell(item, key, number(shown(getattr(item, key), unit_of(key)), 5))
                for key in ("diameter_m", "height_m", "volume_m3")
            ),
            cell(item, "substance", value_in_words(item.substance_name)) if item.substance else "",
            cell(item, "fill", number(item.fill)) if item.substance else "",
            cell(item, "price_per_m3", exact(shown(item.price_per_m3, "per m³"))) if item.substance else "",
        )

    def strengths(item: SiteItem) -> Sequence[Content]:
        bund = item.bund and f"{quantity(item.bund.area_m2, 'm²')} × {quantity(item.bund.height_m, 'm')}"
        extras = [f"fireproofing {exact(item.fireproofing_min)} min"] * bool(item.fireproofing_min)
        extras += [f"spray takes {percent(item.water_spray.flux_reduction)} of the heat"] if item.water_spray else []
        extras += [quantity(item.pressure_bar, "bar")] * (item.kind == "pressurised_tank")
        own = given[item.id]
        extras += [f"{number(own.strength_factor)} times as strong"] if own.strength_factor else []
        return (
            item.id,
            cell(item, "fragility", value_in_words(sheets.study.fragility_name(own))),
            *(cell(item, key, number(stated_mean(getattr(item, key)), 6)) for key in ("rebuild_days", "rebuild_cost")),
            _marked(f"{own.bund}: {bund}" if own.bund else bund, not (own.bund or own.bund_diameter_m))
            if bund
            else "none",
            "; ".join(extras),
        )

    def built(item: SiteItem) -> Sequence[Content]:
        roof = value_in_words(item.roof) + ", strengthened" * bool(given[item.id].roof_strengthened)
        return (
            item.id,
            cell(item, "roof", roof) if item.roof else "",
            cell(item, "anchored", value_in_words(item.anchored)),
            cell(item, "shell_mm", number(shown(item.shell_mm, "mm"))),
            cell(item, "fill", ", ".join(map(number, item.fills))) if item.substance else "",
        )

    currency = sheets.results.currency
    heads: Sequence[str] = (
        "Item",
        "Kind",
        *(f"{head} ({symbol('m')})" for head in ("East", "North", "Diameter", "Height")),
        f"Volume ({symbol('m³')})",
        "Holds",
        "Fill",
        f"{currency} {symbol('per m³')}",
    )
    yield sheets.table("Equipment and contents.", heads, map(sizes, sheets.site), align="llrrrrrlr", dense=True)
    heads = ("Item", "Fragility", "Rebuild (days)", f"Rebuild ({currency})", "Bund", "Also")
    yield sheets.table(
        "Strength, mean rebuilding figures and protection.",
        heads,
        map(strengths, sheets.site),
        align="llrrl",
        dense=True,
        percents=(8, 22, 8, 11, 28, 23),
    )
    if isinstance(sheets.study.trigger, Earthquake) and any(item.scaled_as or item.sloshing for item in sheets.site):
        heads = ("Item", "Roof", "Anchored", f"Shell ({symbol('mm')})", "Fills that are equally likely")
        yield sheets.table("How each item is built.", heads, map(built, sheets.site), align="lllrl", dense=True)


def _records(sheets: Sheets, caption: str, records: Sequence[dict[str, Any]]) -> Iterator[Markup]:
    """A table with a column for each key that any record has."""
    keys = list(dict.fromkeys(key for record in records for key, value in record.items() if value is not None))
    if keys:
        rows = [
            ["" if record.get(key) is None else value_in_words(record[key], key) for key in keys] for record in records
        ]
        align = "".join(
            "r" if all(isinstance(record.get(key) or 0, int | float) for record in records) else "l" for key in keys
        )
        heads = [(words := field_in_words(key))[0].upper() + words[1:] for key in keys]
        yield sheets.table(caption, heads, rows, align=align, dense=True)


def _fragilities(sheets: Sheets) -> Iterator[Markup]:
    study = sheets.study
    if not isinstance(study.trigger, Earthquake):
        return
    known = catalogue.fragilities() | study.fragilities
    used = dict.fromkeys(study.fragility_name(item) for item in study.plant.equipment)
    states = [
        {"fragility": None if at else name} | state.document() | {"releases": _releases(state)}
        for name in used
        for at, state in enumerate(known[name])
    ]
    caption = (
        "Fragility curves: the PGA at which half of such items reach each state, and the scatter of its logarithm."
    )
    if any(item.scaled_as for item in sheets.site):
        caption += " Those of a steel tank, a sphere and a horizontal vessel move with each item's own fill and build."
    yield from _records(sheets, caption, states)


def _releases(state: DamageState) -> str:
    def one(release: Release) -> str:
        mode = f"{quantity(release.hole_mm, 'mm', 6)} hole" if release.hole_mm else value_in_words(release.mode)
        limit = f", up to {percent(release.fraction)}" if release.fraction < 1 else ""
        outcomes = f", then {value_in_words(release.outcomes)}" if release.outcomes is not None else ""
        return f"{exact(release.probability)}: {mode}{limit}{outcomes}"

    return "; ".join(map(one, state.releases)) or "none"


def _meaning(part: Part, key: str, value: object) -> str:
    """From the field's description: the clause on the choice that was made, or else the first."""
    clauses = " ".join((type(part).model_fields[key].description or "").split()).split("; ")
    chosen = next((clause.partition(": ")[2] for clause in clauses if clause.startswith(f"{value}: ")), clauses[0])
    if re.match(r"\w+: ", chosen) or re.search(r"[`\[{]|\bnull\b", chosen):
        return ""
    words = re.sub(r"\b[a-z]+(_[a-z\d]+)+\b", lambda key: field_in_words(key[0]), chosen).removesuffix(".")
    return words and with_shown_units(f"{words[0].upper()}{words[1:]}.")


def _settings(sheets: Sheets) -> Markup:
    study = sheets.study
    hidden = (
        _TABLED_APART
        | _UNUSED_BY_RULE.get(study.escalation.rule, set())
        | (_STEADY_WIND if study.weather.day_rose else set())
    )
    hidden |= (
        {"pga_g", "annual_rate", "spectral_curves"}
        if isinstance(study.trigger, HazardCurveTrigger | FaultsTrigger)
        else set()
    )
    hidden |= set() if sheets.results.checked_shaking else {"basin_factor", "typical_earthquake"}
    shown_of_plant = {"currency", "currency_per_eur", "margin_per_day"}
    rows: list[Sequence[Content]] = []
    for section in ("plant", "trigger", "weather", "effects", "escalation", "recovery", "risk", "policy"):
        part: Part | None = getattr(study, section)
        if part is None:
            continue
        only = shown_of_plant if section == "plant" else {"rule"} if getattr(part, "rule", None) == "none" else None
        values = part.model_dump(mode="json", include=only, exclude=hidden)
        if section == "recovery" and "crews" not in part.model_fields_set:
            values["crews"] = study.crew_count
        in_order = sorted(values.items(), key=lambda entry: entry[0] != "kind")
        listed = [(key, value) for key, value in in_order if value not in (None, {}) or key in _NULL_MEANS]
        for at, (key, value) in enumerate(listed):
            words = _NULL_MEANS[key] if value is None else value_in_words(value, key)
            rows.append(
                (
                    None if at else tag("b", section.capitalize()),
                    field_in_words(key),
                    _marked(words, key not in part.model_fields_set),
                    _meaning(part, key, value),
                )
            )
    return sheets.table(
        "Settings.", ("Part", "Setting", "Value", "Meaning"), rows, align="l", dense=True, percents=(10, 22, 20, 48)
    )


def _outlined(part: Part) -> dict[str, Any]:
    """With its corners, which the maps show, replaced by their number."""
    record = part.document()
    for key, name in (("outline_m", "outline"), ("trace", "trace")):
        if points := record.pop(key, None):
            record[name] = f"{len(points)} points"
    return record


def _listings(sheets: Sheets) -> Iterator[Markup]:
    study, plant, trigger = sheets.study, sheets.study.plant, sheets.study.trigger
    if isinstance(trigger, HazardCurveTrigger):
        points = zip(trigger.pga_g, trigger.annual_rate, strict=True)
        rows = [(number(pga_g, 5), scientific(rate, 4), number(1 / rate, 4) if rate else "") for pga_g, rate in points]
        caption = f"The hazard curve{', as it was made from the design PGA' * bool(trigger.design)}."
        yield sheets.table(
            caption, ("PGA (g)", "Annual frequency", "Return period (years)"), rows, align="r", dense=True
        )
        curves = [curve.document() for curve in trigger.spectral_curves]
        yield from _records(sheets, "Hazard curves of spectral acceleration.", curves)
    if isinstance(trigger, ShakingTrigger) and trigger.spectrum:
        points = zip(trigger.spectrum.period_s, trigger.spectrum.sa_g, strict=True)
        spectrum = [{"period_s": period_s, "sa_g": sa_g} for period_s, sa_g in points]
        yield from _records(sheets, "The response spectrum, at 5 % damping.", spectrum)
    if isinstance(trigger, FaultsTrigger):
        yield from _records(sheets, "Faults.", [_outlined(fault) for fault in trigger.faults])
    yield from _records(sheets, "People.", [_outlined(group) for group in plant.population])
    yield from _records(
        sheets, "Named points.", [point.document() for point in (study.risk and study.risk.points) or ()]
    )
    stages = [
        ({} if at else flow.model_dump(exclude={"stages"})) | stage.document()
        for flow in plant.flows
        for at, stage in enumerate(flow.stages)
    ]
    yield from _records(sheets, "Flows, and the stages of each.", stages)
    roses = {"day" if study.weather.night_rose else "always": study.weather.day_rose, "night": study.weather.night_rose}
    winds = [{"when": when} | wind.model_dump() for when, rose in roses.items() for wind in rose or ()]
    yield from _records(sheets, "Wind rose.", winds)
    substances = [{"name": name, "properties": each.document()} for name, each in study.substances.items()]
    yield from _records(sheets, "The study's own substances.", substances)
    flux = [
        (source, ", ".join(f"{target}: {exact(shown(value, 'kW/m²'))}" for target, value in row.items()))
        for source, row in (plant.heat_flux_kw_m2 or {}).items()
    ]
    if flux:
        yield sheets.table(
            "The study's own heat flux.",
            ("Fire at", f"Flux on each item ({symbol('kW/m²')})"),
            flux,
            align="l",
            dense=True,
        )


def inputs(sheets: Sheets) -> Markup:
    note = tag(
        "p", "A value ", _marked("like this", True), " was not given in the study: it is a default or an estimate."
    )
    return sheets.appendix(
        "Inputs", note, *_equipment(sheets), *_fragilities(sheets), _settings(sheets), *_listings(sheets)
    )


def _assumed_values(assumption: Assumption) -> Content:
    if not assumption.items:
        return value_in_words(assumption.value, assumption.field)
    if assumption.field == "bunds.outline_m":
        return f"For {name_some(list(assumption.items), 3)}: see the plan of the site"
    if assumption.field == "fragilities":
        return f"{', '.join(map(value_in_words, assumption.items))}: see Inputs"
    holders = defaultdict(list)
    for item, value in assumption.items.items():
        holders[value_in_words(value, assumption.field)].append(item)
    numbers = [
        shown(value, unit_of(assumption.field)) for value in assumption.items.values() if isinstance(value, int | float)
    ]
    if len(holders) > _MOST_DISTINCT_VALUES and len(numbers) == len(assumption.items):
        return f"{exact(min(numbers))} to {exact(max(numbers))} for {name_some(list(assumption.items), 3)}"
    if len(holders) > _MOST_DISTINCT_VALUES and assumption.field.startswith("equipment."):
        return f"For {name_some(list(assumption.items), 3)}: see Inputs"
    return [tag("div", f"{_some(items)}: {value}") for value, items in holders.items()]


def _some(names: list[str]) -> str:
    """Names may hold commas of their own."""
    return " / ".join(names) if any("," in name for name in names) else name_some(names, 3)


def assumptions(sheets: Sheets) -> Markup:
    found = sorted(sheets.results.assumptions, key=lambda each: each.field)
    rows = [(path_in_words(each.field), _assumed_values(each), with_shown_units(each.reason)) for each in found]
    table = sheets.table(
        "What was assumed, and why.", ("Field", "Value", "Basis"), rows, align="l", dense=True, percents=(21, 31, 48)
    )
    return sheets.appendix("Assumptions", table if rows else paragraph("The study gave every value itself."))
