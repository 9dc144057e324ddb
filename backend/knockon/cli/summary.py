"""The results, for reading in a terminal."""

from __future__ import annotations

import math

from pydantic import JsonValue
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from knockon.engine.results.run import Loss, Results
from knockon.figures.findings import EarthquakeTable, Findings, findings
from knockon.figures.numbers import duration, percent, with_error
from knockon.figures.wording import SETS_IN_WORDS, counted
from knockon.study.criteria import Criteria
from knockon.study.notes import Assumption, Notice, name_some
from knockon.study.study import Study

_LEAST_LINES, _PROMPT_LINES = 24, 1
_MOST_ITEMS = 15
_MOST_NAMED = 3


def _loss_rows(title: str, loss: Loss, currency: str) -> list[tuple[str, str]]:
    parts = {
        "repair and rebuilding": loss.direct,
        "business interruption": loss.interruption,
        "lost contents": loss.product,
        "of the total, due to domino effects": loss.domino,
        "paid by the policy": loss.gross,
    }
    shown = [(title, loss.total), *((f"  {name}", part) for name, part in parts.items() if part and part.mean)]
    return [(name, f"{with_error(part)} {currency}") for name, part in shown]


def _headline(results: Results) -> Table:
    resilience, annual = results.resilience, results.annual
    rows = [
        (f"Resilience index over {resilience.horizon_days:,.0f} days", with_error(resilience.index)),
        ("Chance of no damage", with_error(results.no_damage)),
        ("Days to recover, counting no damage as none", with_error(resilience.recovery_days)),
        *_loss_rows("Expected loss", results.loss, results.currency),
    ]
    if results.people and results.people.deaths:
        rows.append(("Expected deaths", with_error(results.people.deaths)))
    if annual:
        rows += _loss_rows("Average annual loss (AAL)", annual.loss, results.currency)
        rows += [("Expected deaths a year", with_error(annual.deaths))] if annual.deaths else []
    table = Table(box=None, show_header=False, pad_edge=False)
    for row in rows:
        table.add_row(*row)
    return table


def _equipment(results: Results) -> Table:
    table = Table("Item", "Damaged", "Directly", "By domino", "Fire", "Mean time of fire", box=None, pad_edge=False)
    ranked = sorted(results.equipment.items(), key=lambda entry: -entry[1].damaged.mean)
    for name, item in ranked[:_MOST_ITEMS]:
        chances = (percent(chance.mean) for chance in (item.damaged, item.direct, item.domino, item.fire))
        table.add_row(name, *chances, duration(item.fire_time_min.mean) if item.fire_time_min else "")
    if len(ranked) > _MOST_ITEMS:
        table.caption = f"The {_MOST_ITEMS} of {len(ranked)} items that are most often damaged"
    return table


def _number(value: float) -> str:
    """To four digits, or to the unit, and never with an exponent, whose small digits some terminals lack."""
    decimals = max(3 - math.floor(math.log10(abs(value))), 0) if value else 0
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:,.0f}"


def _value(value: JsonValue) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number(value)
    if isinstance(value, list):
        return "; ".join(map(_value, value))
    if not isinstance(value, dict):
        return str(value)
    if "distribution" in value:
        return f"{value['distribution']}, mean {_value(value['mean'])}, sd {_value(value['sd'])}"
    return ", ".join(f"{key.replace('_', ' ')} {_value(part)}" for key, part in value.items())


def _assumed(assumption: Assumption) -> str:
    if not assumption.items:
        return assumption.reason if assumption.value is None else _value(assumption.value)
    names, values = list(assumption.items), list(assumption.items.values())
    if assumption.field == "bunds.outline_m":
        return counted(len(names), "outline")
    if isinstance(values[0], list):
        return f"the catalogue's {name_some(names)}"
    if assumption.field.endswith(".outcomes"):
        return "; ".join(f"{_value(value)} ({name})" for name, value in assumption.items.items())
    which = f"for {', '.join(names)}" if len(names) <= _MOST_NAMED else f"for {len(names):,} items"
    numbers = [value for value in values if isinstance(value, int | float)]
    if all(value == values[0] for value in values):
        return f"{_value(values[0])} {which}"
    if len(numbers) == len(values):
        return f"{_number(min(numbers))} to {_number(max(numbers))} {which}"
    return f"various values {which}"


def _earthquakes(found: EarthquakeTable, *, with_ranges: bool) -> Table:
    table = Table("Earthquake", *found.columns, box=None, pad_edge=False)
    for row in found.rows:
        table.add_row(row.label, *(str(cell) if with_ranges else cell.value for cell in row.cells))
    return table


def _cured(notice: Notice) -> str:
    """Here the reader has the study's file before them, so a field goes by its key."""
    return f"{notice.text} ({notice.field})" if notice.field else notice.text


def _essentials(results: Results, found: Findings) -> list[RenderableType]:
    people = found.people
    lines: list[RenderableType] = [Text(results.name, "bold underline")]
    lines += [Text(f"{each.label}: {each}, {each.detail}", "bold") for each in found.headlines if each.leads]
    cure = "Add --ranges for them." * (results.uncertainty is None)
    lines.append(" ".join(filter(None, (found.not_counted_text, found.how_sure, cure))))
    if people.standing == "not_judged" and results.annual:
        lines.append(f"{people.title}: add --criteria uk, or netherlands.")
    elif people.standing != "not_assessed":  # which the headlines say
        lines.append(Text.assemble((f"{people.title}. ", "bold"), people.text, " ", people.scope or ""))
    return lines


def _one_screen(console: Console, results: Results, found: Findings) -> list[RenderableType]:
    """What must be said, and then as much of the rest as the screen holds, the most telling first."""
    warned = counted(len(found.warnings + found.not_counted), "warning")
    last = f"--details has {warned} and more; --assumptions lists {counted(len(results.assumptions), 'assumption')}."
    wanted: list[RenderableType] = [f"Warning: {_cured(each)}" for each in found.warnings[:1]]
    wanted += [_earthquakes(found.earthquakes, with_ranges=False)] if found.earthquakes else []
    wanted += [f"Find out first: {each.text} ({each.field})" for each in found.find_out[:1]]
    wanted += [*found.paragraphs, *(f"Warning: {_cured(each)}" for each in found.warnings[1:])]

    def height(*parts: RenderableType) -> int:
        return sum(len(console.render_lines(part)) for part in parts)

    shown = _essentials(results, found)
    room = max(console.height if console.is_terminal else 0, _LEAST_LINES) - _PROMPT_LINES - height(*shown, last)
    for part in wanted:
        if (lines := height(part)) <= room:
            shown.append(part)
            room -= lines
    return [*shown, Text(last, "dim")]


def _listing(title: str, lines: list[str]) -> list[RenderableType]:
    return [Text(f"\n{title}", "bold"), *lines] if lines else []


def _details(results: Results, found: Findings) -> list[RenderableType]:
    provenance, parts = results.provenance, _essentials(results, found)
    parts += ["", _earthquakes(found.earthquakes, with_ranges=True)] if found.earthquakes else []
    parts += [
        "",
        *found.paragraphs,
        "",
        f"{provenance.samples:,} samples, seed {provenance.seed}; ± is one standard error.",
    ]
    if results.hazard:
        parts.append(
            f"All but the annual figures are for the strongest shaking in {results.hazard.exposure_years:g} years."
        )
    risks = [
        f"- {each.label}: {each.value}{f' ({each.range})' if each.range else ''}. {each.judgement}".rstrip()
        for each in found.people.risks[:_MOST_ITEMS]
    ]
    chains = [f"{percent(chain.probability.mean):>9}  {chain.name[:200]}" for chain in results.scenarios[:5]]
    return [
        *parts,
        _headline(results),
        "",
        _equipment(results),
        *_listing("Risk to people, a year", risks and [*risks, *found.people.notes]),
        *_listing("Likeliest chains of damage", chains),
        *_listing("Find out first", [f"- {each.text} {each.narrows} ({each.field})" for each in found.find_out]),
        *_listing("Warnings", [f"- {_cured(each)}" for each in found.not_counted + found.warnings]),
    ]


def print_summary(
    study: Study, results: Results, criteria: Criteria | None, *, details: bool, assumptions: bool
) -> None:
    console, found = Console(markup=False, emoji=False, highlight=False), findings(study, results, criteria)
    parts = _details(results, found) if details else _one_screen(console, results, found)
    if assumptions:
        title = (
            f"Assumed, from the {SETS_IN_WORDS[results.provenance.defaults]} (--json gives each value and its source)"
        )
        parts += _listing(title, [f"- {each.field}: {_assumed(each)}" for each in results.assumptions])
        parts += _listing("Models", [f"- {model.topic}: {model.name}" for model in results.provenance.models])
    for part in parts:
        console.print(part)
