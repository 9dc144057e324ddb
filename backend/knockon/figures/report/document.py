"""Puts the report's parts in order."""

from __future__ import annotations

import datetime

from knockon.engine.results.decisions import Appraisal
from knockon.engine.results.run import Results
from knockon.figures.maps import Underlay
from knockon.figures.markup import tag
from knockon.figures.printed_page import page_head
from knockon.figures.report import cover, inputs, measures, method, people, summary
from knockon.figures.report import results as outcomes
from knockon.figures.report.sheets import Sheets
from knockon.figures.units import UnitSystem, written_in
from knockon.study.criteria import Criteria
from knockon.study.study import Study
from knockon.study.title_block import TitleBlock

_PARTS = (
    summary.summary,
    summary.scope,
    outcomes.hazard,
    outcomes.damage,
    people.people,
    outcomes.recovery,
    outcomes.loss,
    measures.measures,
    method.uncertainty,
    method.method,
    outcomes.by_item,
    people.every_place,
    measures.every_measure,
    inputs.inputs,
    inputs.assumptions,
    method.sources,
    method.terms,
    method.repeating,
)


def write_report(
    study: Study,
    results: Results,
    units: UnitSystem = "si",
    *,
    title_block: TitleBlock | None = None,
    criteria: Criteria | None = None,
    appraisal: Appraisal | None = None,
    plot_plan: Underlay | None = None,
) -> str:
    """`results` and `appraisal` are those of `study`. With a date, the same arguments always give the same file."""
    block = title_block or TitleBlock()
    block = block.model_copy(update={"title": block.title or study.name, "date": block.date or datetime.date.today()})
    with written_in(units):
        sheets = Sheets(study, results, criteria, appraisal, plot_plan)
        parts = [make(sheets) for make in _PARTS]
        head = page_head(f"{block.title}: Knockon report", cover.running_foot(block))
        body = tag("body", cover.cover(sheets, block), tag("main", parts))
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"
