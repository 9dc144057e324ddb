"""The report's section on measures, and its appendix of all that were weighed."""

from __future__ import annotations

from collections.abc import Sequence

from knockon.engine.results.decisions import RankedMeasure, Worth
from knockon.figures.markup import Content, Markup, tag
from knockon.figures.numbers import number, scientific
from knockon.figures.ranges_in_words import share
from knockon.figures.report.sheets import Sheets, bullets, paragraph
from knockon.figures.units import with_shown_units

_MOST_RANKED = 8


def _cells(worth: Worth) -> list[str]:
    """A gain that sampling error could account for is marked."""
    loss, deaths, ratio = worth.gain.loss, worth.gain.deaths, worth.benefit_cost_ratio

    def unless_noise(text: str, mean: float, se: float) -> str:
        return f"{text}†" if abs(mean) < 2 * se else text

    return [
        number(worth.present_cost),
        unless_noise(number(round(loss.mean), 2), loss.mean, loss.se),
        unless_noise(scientific(deaths.mean), deaths.mean, deaths.se) if deaths else "",
        ""
        if ratio is None
        else "< 0.001"
        if ratio.mean < 0.001
        else number(ratio.mean, 3 if 0.9 < ratio.mean < 1.1 else 2),
        "" if worth.chance_it_pays is None else share(min(max(worth.chance_it_pays, 0.001), 0.999), 2),
    ]


def _table(sheets: Sheets, caption: str, ranked: Sequence[RankedMeasure], together: Worth | None = None) -> Markup:
    appraisal = sheets.appraisal
    assert appraisal is not None
    rows: list[Sequence[Content]] = []
    for each in ranked:
        cost, *others = _cells(each)
        label = with_shown_units(each.label) + " (ruled out)" * bool(each.measure.ruled_out)
        rows.append((label, tag("em", cost, "*") if each.cost_basis else cost, *others))
    if together:
        rows.append([text and tag("b", text) for text in ("Together, on fresh samples", *_cells(together))])
    avoided = f"{'AAL' if appraisal.per == 'year' else 'Loss'} avoided ({appraisal.currency})"
    heads = (
        "Measure",
        f"Present cost ({appraisal.currency})",
        avoided,
        f"Deaths avoided{' a year' * (appraisal.per == 'year')}",
        "Benefit-cost ratio",
        "Chance that it pays",
    )
    caption += " A cost with * is Knockon's estimate. A gain with † is within its sampling error."
    return sheets.table(caption, heads, rows, align="lr", dense=True, percents=(43, 11, 11, 13, 11, 11))


def measures(sheets: Sheets) -> Markup:
    appraisal = sheets.appraisal
    if appraisal is None or (verdict := appraisal.verdict) is None:
        return sheets.section(
            "Measures",
            paragraph("No measures were weighed for this report, so it does not show that the risk is ALARP."),
        )
    parts = [tag("p", tag("b", verdict.text)), *map(paragraph, verdict.details)]
    taken = appraisal.chosen.measure_ids if appraisal.chosen else []
    if chosen := [each for name in taken for each in appraisal.measures if each.id == name]:
        parts.append(
            _table(sheets, "The proposed set: each measure alone, and all together.", chosen, appraisal.chosen)
        )
    if others := [each for each in appraisal.measures if each.id not in taken][:_MOST_RANKED]:
        which = f"The {'other ' * bool(taken)}measures that gain most for their cost, each taken alone."
        parts.append(_table(sheets, which, others))
    own = [with_shown_units(text) for text in appraisal.warnings if text not in sheets.results.warnings]
    basis = (
        f"Measures were weighed on {appraisal.samples:,} samples of their own, so their baseline may differ from "
        "the figures above. All other sections, and the verdict on people, are for the plant without them."
    )
    return sheets.section("Measures", parts, bullets([basis, *own], "notes"))


def every_measure(sheets: Sheets) -> Markup | None:
    if (appraisal := sheets.appraisal) is None:
        return None
    firsts: dict[str, RankedMeasure] = {}
    for each in appraisal.measures:
        firsts.setdefault(each.measure.kind, each)
    rows = [(each.label, with_shown_units(each.effect), each.cost_basis or "Given") for each in firsts.values()]
    return sheets.appendix(
        "All measures",
        _table(sheets, "Most for its cost first.", appraisal.measures)
        if len(appraisal.measures) > _MOST_RANKED
        else None,
        sheets.table(
            "How each kind is modelled and costed, by its best measure.",
            ("Measure", "In the model", "Its cost"),
            rows,
            align="l",
            dense=True,
            percents=(24, 38, 38),
        ),
    )
