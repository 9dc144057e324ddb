"""The report's parts on how the figures were made, how sure they are, and how to make them again."""

from __future__ import annotations

import base64
import hashlib
import json

from knockon.engine.results.run import Results
from knockon.figures.markup import Markup, tag
from knockon.figures.numbers import percent
from knockon.figures.report.sheets import Sheets, bullets, facts, paragraph
from knockon.figures.units import with_shown_units
from knockon.figures.wording import SETS_IN_WORDS, counted, value_in_words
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
_TERMS = {
    "AAL": "Average annual loss: the loss of a year, averaged over very many years.",
    "AEP, OEP": "Aggregate and occurrence exceedance probability: of a year's summed loss, and of its largest.",
    "ALARP": "As low as reasonably practicable: a measure is taken unless its cost is grossly disproportionate.",
    "Annual frequency": "How many times a year something happens, on average.",
    "BLEVE": "Boiling liquid expanding vapour explosion: a vessel of liquefied gas bursts, often with a fireball.",
    "Bund (dike)": "The wall around tanks that holds a spill.",
    "Domino effect": "Fire or blast at one item wrecks another.",
    "F-N curve": "Societal risk: the annual frequency F of accidents with N or more deaths.",
    "Fragility curve": "The chance that an item reaches a state of damage, against the strength of the shaking.",
    "Ground-up, gross": "The loss before insurance, and what the policy pays of it.",
    "Individual risk": "The chance of death in a year for someone who is always at a place, outdoors.",
    "Loss of containment": "An item leaks or bursts.",
    "Natech": "A technological accident that a natural hazard sets off.",
    "P5 to P95": "The range of a figure, from what is not known. One time in twenty it is lower, and once higher.",
    "P10 to P90": "The scatter of outcomes by chance. Eight in ten lie between these.",
    "PGA": "Peak ground acceleration, as a share of gravity (g).",
    "PLL": "Potential loss of life: the deaths of a year, averaged over very many years.",
    "Resilience index": "The share of its storage or output that the plant keeps, averaged over the days stated.",
    "Return period": "The mean time between events of at least a given size: one over their annual frequency.",
    "TVaR": "Tail value at risk: the mean loss of the years that are worse than a return period's.",
}


def uncertainty(sheets: Sheets) -> Markup:
    found, tables = sheets.found, []
    if rows := [(each.label, percent(round(each.share, 2)), f"{each.text} {each.narrows}") for each in found.find_out]:
        caption, heads = (
            "What to find out first, to narrow the range of the loss.",
            ("In doubt", "Of the variance", "What to do"),
        )
        tables.append(sheets.table(caption, heads, rows, align="lrl", dense=True, percents=(24, 10, 66)))
    if rows := [(each.label, each.detail, each.sampling_error) for each in found.headlines if each.sampling_error]:
        caption = "Sampling error, which is not part of the ranges. More samples shrink it."
        tables.append(
            sheets.table(caption, ("Figure", "Which is", "± one standard error"), rows, align="llr", dense=True)
        )
    warnings = [with_shown_units(notice.text) for notice in found.not_counted + found.warnings]
    assumed = counted(len(sheets.results.assumptions), "assumption")
    return sheets.section(
        "Uncertainty and warnings",
        paragraph(found.how_sure, f"Where the study is silent, Knockon made {assumed}, which an appendix lists."),
        bullets(warnings, "warnings") if warnings else paragraph("The calculation raised no warning."),
        tables,
    )


def method(sheets: Sheets) -> Markup:
    study, rule = sheets.study, sheets.study.escalation.rule
    steps = {
        "Direct damage.": "The shaking is set or drawn, and each item draws its damage state from its fragility curves."
        + " Sloshing may overtop a tank, and damage or sink a floating roof." * bool(sheets.results.checked_shaking)
        if isinstance(study.trigger, Earthquake)
        else "Each item draws whether the event damages it.",
        "Loss of containment.": "A damaged item draws how it loses its contents, and whether they ignite or explode.",
        "Domino effects.": _RULES[rule] + ("" if rule == "none" else " An explosion can wreck other items at once."),
        "Recovery.": "After a time of preparation, crews repair the damaged items. What burned or exploded is rebuilt.",
        "Outcome.": "Repairs, lost contents and business interruption make up the loss.",
    }
    if study.counts_people:
        steps["People."] = (
            "Heat, blast and toxic gas are laid over the map and the population. Nobody is taken to flee."
        )
    weighting = (
        "Strong shaking is sampled more often than it occurs, and each accident is then weighted by the hazard curve: "
        "by its rate for annual figures, and by its chance of being the strongest in the exposure time for the rest."
    )
    simulated = counted(sheets.results.provenance.samples, "accident")
    return sheets.section(
        "Method",
        paragraph(f"Knockon simulated {simulated} with random numbers, each in these steps."),
        tag("ol", (tag("li", tag("b", title), " ", words) for title, words in steps.items())),
        paragraph(weighting) if isinstance(study.trigger, OverYears) else None,
        paragraph(
            "No regulator has approved these models. Knockon's manual, under Validation, sets them beside measurements",
            "and real accidents, and says where they fall short. An appendix gives the source of each.",
        ),
    )


def sources(sheets: Sheets) -> Markup:
    models = [
        (each.topic.capitalize(), value_in_words(each.name), each.source) for each in sheets.results.provenance.models
    ]
    return sheets.appendix(
        "Models and sources",
        paragraph(
            "Here and among the assumptions, “second-hand” marks a figure taken from a work that quotes the source.",
            "“Unchecked” and “recalled” mark one that was not compared with it. “Our judgement” is that of Knockon.",
        ),
        sheets.table(
            "The models that this study used.",
            ("Topic", "Model", "Source"),
            models,
            align="l",
            dense=True,
            percents=(19, 33, 48),
        ),
        tag("ul", (tag("li", work) for cited, work in _WORKS.items() if _cites(sheets.results, cited)), class_="works"),
    )


def _cites(results: Results, work: str) -> bool:
    texts = [each.source for each in results.provenance.models] + [each.reason for each in results.assumptions]
    return any(work in text for text in texts)


def terms(sheets: Sheets) -> Markup:
    return sheets.appendix("Terms", facts(_TERMS))


def repeating(sheets: Sheets) -> Markup:
    provenance = sheets.results.provenance
    content = json.dumps(sheets.study.document(), separators=(",", ":")).encode()
    address = f"data:application/json;base64,{base64.b64encode(content).decode()}"
    known = {
        "Knockon version": provenance.version,
        "Gaps filled from": f"The {SETS_IN_WORDS[provenance.defaults]}",
        "Samples": f"{provenance.samples:,}",
        "Seed": str(provenance.seed),
        "SHA-256 of study.json": tag("code", hashlib.sha256(content).hexdigest()),
    }
    return sheets.appendix(
        "Repeating this calculation",
        tag(
            "p",
            "The HTML form of this report holds the whole study as ",
            tag("a", "study.json", href=address, download="study.json"),
            ". With the version below, ",
            tag("code", "knockon report study.json"),
            " gives the same results again. The criteria and any measures are chosen beside the study.",
        ),
        facts(known),
    )
