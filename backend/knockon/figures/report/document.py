"""The report: one HTML file that asks for nothing from outside and prints as a PDF."""

from __future__ import annotations

import base64
import hashlib
import json

from knockon.engine.results.run import Results
from knockon.figures.maps import Underlay
from knockon.figures.markup import Markup, tag
from knockon.figures.printed_page import page_head
from knockon.figures.report import inputs as report_inputs
from knockon.figures.report import results as report_results
from knockon.figures.report import summary as report_summary
from knockon.figures.report.sheets import Sheets, paragraph
from knockon.figures.units import UnitSystem, written_in
from knockon.figures.wording import SETS_IN_WORDS, value_in_words
from knockon.study.study import Study
from knockon.study.trigger import Earthquake, OverYears

_RULES = {
    "none": "Nothing spreads from one item to another in this study.",
    "thermal": "A heated tank lights at its roof and may later feed its bund, and a heated vessel bursts. The brigade "
    "cools and fights as far as its water and foam reach.",
    "timed": "An item that is heated long enough fails and burns too, until the emergency response ends the spread.",
    "probit": "An item that is heated long enough may leak and ignite, until the emergency response ends the spread.",
    "levels": "Round by round, each intact item is tested against the heat of all fires, until nothing new fails.",
}
_WORKS = {
    "Chen et al. 2022": "Chen, Reniers and Yang (2022). A resilience-based approach for the prevention and mitigation "
    "of domino effects. doi:10.1007/978-3-030-88911-1_7",
    "Kalemi et al. 2023": "Kalemi, Caputo, Corritore and Paolacci (2023). A probabilistic framework for the estimation "
    "of resilience of process plants under Na-Tech seismic events.",
    "Sayyafzadeh et al. 2024": "Sayyafzadeh, Moghadam, Sharifi and Kashi (2024). OpenSRANE, a flexible and extensible "
    "platform for quantitative risk assessment of NaTech events. doi:10.22115/SCCE.2023.407882.1685",
    "Tan et al. 2024": "Tan, Xiao, Yang, Khakzad, Reniers and Chen (2024). An agent-based resilience model of oil tank "
    "farms exposed to earthquakes. doi:10.1016/j.ress.2024.110096",
    "Zhang et al. 2018": "Zhang, Landucci, Reniers, Khakzad and Zhou (2018). DAMS: a model to assess domino effects by "
    "using agent-based modeling and simulation. doi:10.1111/risa.12955",
}


def _method(sheets: Sheets) -> Markup:
    study, rule = sheets.study, sheets.study.escalation.rule
    steps = {
        "Direct damage.": "The shaking is set or drawn, and each item draws its damage state from its fragility curves."
        + " Sloshing may overtop a tank, and damage or sink a floating roof." * bool(sheets.results.checked_shaking)
        if isinstance(study.trigger, Earthquake)
        else "Each item draws whether the event damages it.",
        "Release.": "A damaged item draws how it loses its contents, and whether they burn or explode.",
        "Domino effects.": _RULES[rule] + ("" if rule == "none" else " An explosion can wreck other items at once."),
        "Recovery.": "After a time of preparation, crews repair the damaged items. What burned or exploded is rebuilt.",
        "Outcome.": "Repairs, lost contents and lost margin make up the loss. Mean performance is the resilience.",
    }
    weighting = (
        "Strong shaking is sampled more often than it occurs, and each accident is then weighted by the hazard curve: "
        "by its rate for annual figures, and by its chance of being the strongest in the exposure time for the rest."
    )
    models = [
        (each.topic.capitalize(), value_in_words(each.name), each.source) for each in sheets.results.provenance.models
    ]
    return sheets.section(
        "Method and sources",
        paragraph("Knockon simulates the accident many times with random numbers, each time in these steps."),
        tag("ol", (tag("li", tag("b", title), " ", words) for title, words in steps.items())),
        paragraph(weighting) if isinstance(study.trigger, OverYears) else None,
        sheets.table(
            "The models that this study used.",
            ("Topic", "Model", "Source"),
            models,
            align="l",
            dense=True,
            percents=(19, 33, 48),
        ),
        paragraph(
            "“Second-hand” marks a figure taken from another work that quotes the source.",
            "“Unchecked” marks one that has not been compared with it. “Our judgement” is that of Knockon.",
        ),
        tag("ul", (tag("li", work) for cited, work in _WORKS.items() if _cites(sheets.results, cited)), class_="works"),
    )


def _cites(results: Results, work: str) -> bool:
    texts = [each.source for each in results.provenance.models] + [each.reason for each in results.assumptions]
    return any(work in text for text in texts)


def _repeating(sheets: Sheets) -> Markup:
    provenance = sheets.results.provenance
    content = json.dumps(sheets.study.document(), separators=(",", ":")).encode()
    address = f"data:application/json;base64,{base64.b64encode(content).decode()}"
    facts = {
        "Knockon version": provenance.version,
        "Samples": f"{provenance.samples:,}",
        "Seed": str(provenance.seed),
        "SHA-256 of study.json": tag("code", hashlib.sha256(content).hexdigest()),
    }
    return sheets.section(
        "Repeating this calculation",
        tag(
            "p",
            "The HTML form of this report holds the whole study as ",
            tag("a", "study.json", href=address, download="study.json"),
            ". With the version below, ",
            tag("code", "knockon report study.json"),
            " gives the same figures again.",
        ),
        tag("dl", ((tag("dt", name), tag("dd", value)) for name, value in facts.items())),
    )


def write_report(study: Study, results: Results, units: UnitSystem = "si", plot_plan: Underlay | None = None) -> str:
    """`results` are those of `study`. The same two always give the same file."""
    with written_in(units):
        return _page(Sheets(study, results, plot_plan))


def _page(sheets: Sheets) -> str:
    study, provenance = sheets.study, sheets.results.provenance
    first_page = [report_summary.summary(sheets), report_summary.warnings(sheets)]
    makers = (
        report_results.site,
        report_results.hazard,
        report_results.damage,
        report_results.recovery,
        report_results.loss,
        report_results.people,
        _method,
        report_inputs.inputs,
        report_inputs.assumptions,
        _repeating,
    )
    sections = [make(sheets) for make in makers]
    links = (tag("li", tag("a", title, href=f"#section-{at}")) for at, title in enumerate(sheets.titles, start=1))
    head = page_head(f"{study.name}: Knockon report")
    title = tag(
        "header",
        tag("p", "Damage, domino effects, recovery and risk", class_="kicker"),
        tag("h1", study.name),
        tag(
            "p",
            f"Knockon {provenance.version} · {provenance.samples:,} samples · seed {provenance.seed} · ",
            SETS_IN_WORDS[provenance.defaults],
        ),
    )
    body = tag("body", title, tag("main", first_page, tag("nav", tag("ol", links), aria_label="Contents"), sections))
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"
