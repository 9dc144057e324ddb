"""The first page of the report: what was found, in plain words, and what to beware of."""

from __future__ import annotations

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.risk import FnCurve, RiskMap
from knockon.engine.results.run import Results
from knockon.figures.findings import Findings, findings
from knockon.figures.markup import Markup, tag
from knockon.figures.numbers import money, number, one_in, percent, with_error
from knockon.figures.ranges_in_words import index
from knockon.figures.report.sheets import Sheets, paragraph
from knockon.figures.units import with_shown_units
from knockon.figures.wording import counted, event_in_words, how_often, listed, trigger_in_words

_QUOTED_RETURN_YEARS = 475
_KINDS = {
    "atmospheric_tank": "atmospheric tank",
    "pressurised_tank": "pressurised tank",
    "process_unit": "process unit",
}


def harm_to_people(results: Results) -> tuple[RiskMap, FnCurve | None, Estimate | None] | None:
    """For a year where the results have annual figures, else for the event."""
    if results.annual and results.annual.individual_risk:
        return results.annual.individual_risk, results.annual.fn_curve, results.annual.deaths
    people = results.people
    return (people.death_probability, people.fn_curve, people.deaths) if people else None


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


def _earthquakes(sheets: Sheets, found: Findings) -> Markup | None:
    if (table := found.earthquakes) is None:
        return None
    rows = (
        [row.label, *(f"{cell.value} ({cell.range})" if cell.range else cell.value for cell in row.cells)]
        for row in table.rows
    )
    return sheets.table(table.note, ["Earthquake", *table.columns], rows, align="lr")


def _find_out(sheets: Sheets, found: Findings) -> Markup | None:
    rows = [[each.label, f"{each.text} {each.narrows}"] for each in found.find_out]
    return sheets.table("What to find out first.", ["In doubt", "What to do"], rows, align="l") if rows else None


def _scope(sheets: Sheets) -> Markup:
    kinds = [item.kind for item in sheets.site]
    stock = listed([counted(kinds.count(kind), noun) for kind, noun in _KINDS.items() if kind in kinds])
    return paragraph(
        f"This report assesses {sheets.study.plant.name} ({stock}) against {trigger_in_words(sheets.study)}.",
        f"It rests on {counted(sheets.results.provenance.samples, 'simulated accident')}.",
    )


def _damage(sheets: Sheets) -> Markup:
    results = sheets.results
    items, resilience = results.equipment.items(), results.resilience
    weakest, burning = max(items, key=lambda each: each[1].damaged.mean), max(items, key=lambda each: each[1].fire.mean)
    given = f"Given {event_in_words(sheets.study)}"
    if weakest[1].damaged.mean == 0:
        return paragraph(f"{given}, nothing was damaged in any of them.")
    return paragraph(
        f"{given}, the chance that anything is damaged is {percent(1 - results.no_damage.mean)}.",
        f"The most often damaged is {weakest[0]} ({percent(weakest[1].damaged.mean)}),",
        f"and the most often on fire {burning[0]} ({percent(burning[1].fire.mean)})."
        if burning[1].fire.mean
        else "and none burns.",
        f"Over the {resilience.horizon_days:,.0f} days that follow, the plant keeps on average",
        f"{percent(resilience.index.mean)} of its {'storage' if resilience.measure == 'storage' else 'output'}:",
        f"that share is its resilience index, {index(resilience.index.mean, 3)}.",
        f"In nine cases out of ten, repairs are over within {number(resilience.recovery_days.percentiles.p90)} days.",
    )


def _money(sheets: Sheets) -> Markup | None:
    results, annual, currency = sheets.results, sheets.results.annual, sheets.results.currency
    loss = (annual or results).loss
    if loss.total.mean == 0:
        return None
    rare = [each for each in annual.exceedance.return_periods if each.years == _QUOTED_RETURN_YEARS] if annual else []
    return paragraph(
        f"Something is damaged about {how_often(annual.damage_rate.mean)}." if annual else None,
        f"The loss averages {money(loss.total.mean, currency)}{' a year' if annual else ''}.",
        f"Domino effects, in which fire or blast spreads from one item to another, cause "
        f"{percent(loss.domino.mean / loss.total.mean)} of it."
        if loss.domino.mean > 0
        else None,
        *(
            f"Once in {each.years:g} years, one event costs over {money(each.occurrence, currency)} (OEP)."
            for each in rare
            if each.occurrence
        ),
        f"The insurance policy pays {percent(loss.gross.mean / loss.total.mean)} of the average."
        if loss.gross
        else None,
    )


def _people(sheets: Sheets) -> Markup:
    if (harm := harm_to_people(sheets.results)) is None:
        return paragraph("The risk to people was not assessed: the study has no population and asks for no risk map.")
    risk_map, fn_curve, deaths = harm
    period = "a year" if sheets.results.annual else "in this event"
    worst = max(risk_map.points, key=lambda point: point.risk.mean, default=None)
    sentences = ["The study has no population, so deaths are not counted."]
    if deaths:
        sentences = [f"Among the people on and around the site, expected deaths are {with_error(deaths)} {period}."]
    if fn_curve and fn_curve.frequency and sheets.results.annual:
        sentences.append(f"An accident that kills at least one of them comes {how_often(fn_curve.frequency[0])}.")
    if worst and worst.risk.mean:
        sentences.append(
            f"Of the named places, “{worst.name}” has the highest risk: someone who was always there, outdoors, "
            f"would have a chance of death of {one_in(worst.risk.mean)} {period}."
        )
    return paragraph(*sentences, "Only releases and explosions are counted, not falling buildings.")


def summary(sheets: Sheets) -> Markup:
    assumed, found = counted(len(sheets.results.assumptions), "assumption"), findings(sheets.study, sheets.results)
    trust = paragraph(
        "A figure after ± is one standard error. It measures only the scatter of the simulation.",
        "The doubt in the hazard, the fragility curves and the costs is usually far greater.",
        f"The study left values open, and Knockon made {assumed} in their place, all listed under Assumptions.",
    )
    return sheets.section(
        "Summary",
        _key_figures(found),
        paragraph(*(notice.text for notice in found.not_counted), found.how_sure),
        _scope(sheets),
        _earthquakes(sheets, found),
        _damage(sheets),
        _money(sheets),
        _people(sheets),
        _find_out(sheets, found),
        trust,
    )


def warnings(sheets: Sheets) -> Markup:
    found = [with_shown_units(notice.text) for notice in findings(sheets.study, sheets.results).warnings]
    pieces = ([tag("code", piece) if at % 2 else piece for at, piece in enumerate(each.split("`"))] for each in found)
    listing = tag("ul", (tag("li", warning) for warning in pieces), class_="warnings")
    return sheets.section("Warnings", listing if found else paragraph("The calculation raised none."))
