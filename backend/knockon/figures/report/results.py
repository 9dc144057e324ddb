"""The report's sections on the hazard, damage, recovery and loss."""

from __future__ import annotations

import bisect
import math
from itertools import accumulate

from knockon.engine.results.run import Annual, Chain, ChainGroups, Loss
from knockon.figures.charts import BLUE, DASHED, DOTTED, GREEN, ORANGE, Axis, Line, line_chart, steps
from knockon.figures.maps import (
    HEAT,
    Plan,
    equipment_extent,
    legend,
)
from knockon.figures.markup import Markup
from knockon.figures.numbers import SPACE, duration, number, percent, with_error
from knockon.figures.ranges_in_words import central, days, in_money, index, span
from knockon.figures.report.sheets import Sheets, paragraph, side_by_side
from knockon.figures.report.tanks import earthquake_damage
from knockon.figures.wording import counted, event_in_words, listed
from knockon.study.notes import name_some
from knockon.study.trigger import HazardCurveTrigger

_MOST_ITEMS, _MOST_CHAINS, _MOST_SOURCES = 10, 8, 10
_OF_HORIZON = (0, 0.1, 0.25, 0.5, 1)
_RETURN_YEARS = (50, 100, 250, 475, 1000, 2500, 10_000)
_LOSS_PARTS = {
    "direct": "Repair, rebuilding and preparation",
    "interruption": "Business interruption",
    "product": "Lost contents",
    "total": "Total (ground-up)",
    "domino": "Of the total, due to domino effects",
    "gross": "Paid by the policy (gross loss)",
}


def hazard(sheets: Sheets) -> Markup | None:
    results, curve = sheets.results, sheets.results.hazard
    if shaking := results.shaking:
        scatter = f"The standard deviation of its logarithm is {number(shaking.sigma_ln)}."
        median = f"The median peak ground acceleration at the plant is {number(shaking.median_pga_g)} g."
        return sheets.section("Hazard", paragraph(median, scatter))
    if curve is None or not results.by_pga:
        return None
    pga_axis = Axis("Peak ground acceleration, PGA (g)", decades=7)
    rates = line_chart(
        "Hazard curve",
        pga_axis,
        Axis("Annual frequency of exceedance", decades=7),
        [Line("", curve.pga_g, curve.annual_rate)],
    )
    levels_g = [results.by_pga[0].from_g, *(band.to_g for band in results.by_pga)]
    reached = Line("", levels_g, [0, *accumulate(band.annual_loss_share for band in results.by_pga)])
    shares = line_chart("Loss by shaking", pga_axis, Axis("Share of the annual loss", top=1, label=percent), [reached])
    charts = side_by_side(
        sheets.figure("How often each level of shaking is exceeded at the plant.", rates),
        sheets.figure("The share of the annual loss that comes from shaking up to each level.", shares),
    )
    sources = sorted((curve.sources or {}).items(), key=lambda each: -each[1].loss_share)[:_MOST_SOURCES]
    rows = [(name, percent(source.hazard_share), percent(source.loss_share)) for name, source in sources]
    heads = ("Source", f"Share of the hazard at {number(curve.share_pga_g or 0)} g", "Share of the annual loss")
    table = sheets.table("The sources that cause the most loss.", heads, rows, align="lr") if rows else None
    levels = [f"{number(each.pga_g, 2)}{SPACE}g at {each.years:,.0f} years" for each in results.by_return_period or ()]
    lead = [f"By return period, the peak ground acceleration (PGA) is {listed(levels)}."] if levels else []
    lead += [each.reason for each in results.assumptions if each.field == "trigger.pga_g"]
    if isinstance(trigger := sheets.study.trigger, HazardCurveTrigger) and trigger.design:
        lead.append("The curve is made from a building code's design PGA, and is not a hazard study of the site.")
    return sheets.section("Hazard", paragraph(*lead), charts, table)


def _chain_in_words(chain: Chain) -> str:
    return " → ".join(name_some(level) for level in chain.levels if level)


def damage(sheets: Sheets) -> Markup:
    results, event = sheets.results, event_in_words(sheets.study)
    ranked = sorted(results.equipment.items(), key=lambda each: -each[1].damaged.mean)
    least = max(ranked[0][1].damaged.mean, 1e-3) / len(HEAT)
    unit = 10 ** math.floor(math.log10(least))
    step = unit * math.ceil(least / unit - 1e-9)
    edges = [step * at for at in range(len(HEAT) + 1)]
    colours = {name: HEAT[bisect.bisect(edges[1:-1], item.damaged.mean)] for name, item in ranked}
    plan = Plan(equipment_extent(sheets.site))
    plan.ground(sheets.study.plant, sheets.site)
    plan.equipment(sheets.site, colours)
    keys = [(colour, f"{number(100 * edges[at])} to {number(100 * edges[at + 1])} %") for at, colour in enumerate(HEAT)]
    figure = sheets.figure(
        f"The chance that each item is damaged, given {event}.", plan.draw("Map of damage"), legend("Damaged", keys)
    )
    lead = paragraph(sheets.found.paragraphs[0])
    return sheets.section("Damage and domino effects", lead, figure, _items(sheets, _MOST_ITEMS), _courses(sheets))


def _items(sheets: Sheets, most: int | None = None) -> Markup:
    results, event = sheets.results, event_in_words(sheets.study)
    ranked = sorted(results.equipment.items(), key=lambda each: -each[1].damaged.mean)
    rows = [
        (
            name,
            *(percent(chance.mean) for chance in (item.damaged, item.direct, item.domino, item.fire, item.explosion)),
            duration(item.fire_time_min.mean) if item.fire_time_min else "",
            number((results.annual.equipment[name] if results.annual else item).loss.mean, 2),
        )
        for name, item in ranked[:most]
    ]
    which = "Each item"
    if len(rows) < len(ranked):
        which = f"The {most} of {len(ranked):,} items that are most often damaged (Appendix A has all)"
    largest_se = number(100 * max(item.damaged.se for _, item in ranked), 1)
    caption = (
        f"{which}, given {event}. “By domino” counts damage to an item that had none directly. "
        "“Burns after” is the mean time until it first burns, where it does. "
        f"The chances of damage have standard errors of up to {largest_se} percentage points, "
        "and 0 % means that no sample had it."
    )
    loss_head = f"{'AAL' if results.annual else 'Loss'} ({results.currency})"
    return sheets.table(
        caption,
        ("Item", "Damaged", "Directly", "By domino", "Burns", "Explodes", "Burns after", loss_head),
        rows,
        align="lr",
        dense=True,
    )


def by_item(sheets: Sheets) -> Markup | None:
    tables = [_items(sheets)] if len(sheets.site) > _MOST_ITEMS else []
    tables += earthquake_damage(sheets)
    return sheets.appendix("Results by item", tables) if tables else None


def _by_bund(sheets: Sheets, chains: ChainGroups) -> Markup:
    def place(name: str) -> str:
        return f"{name} ({counted(len(chains.bunds[name]), 'item')})" if len(chains.bunds.get(name, ())) > 1 else name

    rows = [
        (
            place(group.start),
            percent(group.probability.mean),
            percent(group.leaves.mean),
            "; ".join(f"{name} ({percent(chance.mean)})" for name, chance in list(group.takes.items())[:3]),
        )
        for group in chains.groups[:_MOST_CHAINS]
    ]
    caption = f"Where domino effects most often start, by bund, given {event_in_words(sheets.study)}."
    heads = ("Starts in", "Spreads", "Leaves the bund", "Most often reaches")
    return sheets.table(caption, heads, rows, align="lrrl", dense=True)


def _courses(sheets: Sheets) -> Markup:
    results, tables = sheets.results, []
    if results.chain_groups and results.chain_groups.groups:
        return _by_bund(sheets, results.chain_groups)
    # In a large plant most courses are drawn once or twice, which says nothing of how likely they are.
    drawn = results.domino_scenarios or results.scenarios
    if chains := [chain for chain in drawn if 2 * chain.probability.se <= chain.probability.mean][:_MOST_CHAINS]:
        rows = [(_chain_in_words(chain), with_error(chain.probability, 100)) for chain in chains]
        caption = "The likeliest sets of damaged items."
        if results.domino_scenarios:
            caption = "The likeliest courses in which damage spreads. An arrow leads to the items that fail next."
        if chains != drawn[:_MOST_CHAINS]:
            caption += " Those drawn too seldom to measure are left out."
        tables.append(sheets.table(caption, ("Damaged", "Chance (%)"), rows, align="lr"))
    if links := sorted(results.links or [], key=lambda link: -link.probability)[:_MOST_CHAINS]:
        rows = [(f"{link.source} → {link.target}", number(100 * link.probability, 2)) for link in links]
        caption = "The likeliest domino steps, in which fire or blast from one item wrecks another."
        tables.append(sheets.table(caption, ("Step", "Chance (%)"), rows, align="lr"))
    return side_by_side(*tables)


def recovery(sheets: Sheets) -> Markup:
    results, resilience, event = sheets.results, sheets.results.resilience, event_in_words(sheets.study)
    curve, stages = resilience.curve, resilience.stages
    measure = "Working storage" if resilience.measure == "storage" else "Output"
    if earthquakes := results.by_return_period:
        looks = zip(earthquakes, (GREEN, BLUE, ORANGE), (DOTTED, None, DASHED), strict=False)
        lines = [
            Line(f"{each.years:,.0f}-year", curve.days, each.performance, colour, dashes)
            for each, colour, dashes in looks
        ]
        caption = "Mean recovery after the earthquake of each return period, with any spare storage or faster turnover."
    else:
        lines = [
            Line("Mean", curve.days, curve.mean),
            Line("Median (P50)", curve.days, curve.p50, ORANGE, DASHED),
            Line("P10 to P90", curve.days, curve.p90, low=curve.p10),
        ]
        caption = f"Recovery, given {event}."
    axes = Axis("Days after the event", top=resilience.horizon_days), Axis(measure, top=1, label=percent)
    chart = sheets.figure(
        f"{caption} The resilience index is the average height of a mean curve.",
        line_chart("Recovery", *axes, lines, wide=True),
    )
    headline = next(each for each in sheets.found.headlines if each.key == "resilience")
    damaged, mean_days = 1 - results.no_damage.mean, resilience.recovery_days.mean
    rows = [
        (f"{measure} after the direct damage", percent(stages.after_trigger.mean)),
        (f"{measure} after domino effects", percent(stages.after_escalation.mean)),
        (f"{measure} after adaptation", percent(stages.after_adaptation.mean)),
        *[("Time to full recovery, if there is damage", days(mean_days / (damaged or 1)))] * (damaged > 0),
        *[("The same, counting no damage as no time", days(mean_days))] * (0 < damaged < 1 - 1e-9),
        (f"Resilience index over {resilience.horizon_days:,.0f} days", str(headline)),
        ("The index that one case in ten falls below (P10)", index(resilience.percentiles.p10, 2)),
    ]
    table = sheets.table(f"Averages, given {event}.", ("Figure", "Value"), rows, align="lr")
    return sheets.section("Recovery", chart, _flows(sheets), table)


def _flows(sheets: Sheets) -> Markup | None:
    resilience = sheets.results.resilience
    if not resilience.flows:
        return None
    days_after, shown = resilience.curve.days, [round(part * (len(resilience.curve.days) - 1)) for part in _OF_HORIZON]
    rows = [(flow.name, *(percent(flow.mean[at]) for at in shown)) for flow in resilience.flows]
    caption = f"The mean share of each flow's own output that runs, given {event_in_words(sheets.study)}."
    return sheets.table(
        caption, ("Flow", *(f"Day {days_after[at]:,.0f}" for at in shown)), rows, align="lr", dense=True
    )


def loss(sheets: Sheets) -> Markup:
    results, annual, currency = sheets.results, sheets.results.annual, sheets.results.currency
    given, yearly, amount = f"Given {event_in_words(sheets.study)}", "Average annual loss (AAL)", in_money(currency)
    columns: dict[str, Loss] = ({yearly: annual.loss} if annual else {}) | {given: results.loss}
    ranges = {yearly: doubt.annual_loss, given: doubt.loss} if (doubt := results.uncertainty) else {}
    plant = sheets.study.plant
    uncounted = {
        "interruption": not (plant.margin_per_day or any(flow.price for flow in plant.flows)),
        "product": not any(item.price_per_m3 for item in sheets.site),
    }
    rows = [
        (
            label,
            *(
                "not counted" if uncounted.get(part) else central(amount, getattr(each, part).mean, ranges.get(head))
                for head, each in columns.items()
            ),
        )
        for part, label in _LOSS_PARTS.items()
        if getattr(results.loss, part)
    ]
    rows.append(("Range of the total (P5 to P95)", *(span(amount, ranges.get(head)) or "" for head in columns)))
    lead = paragraph(*sheets.found.paragraphs[1:], sheets.found.not_counted_text)
    parts = sheets.table("Expected loss.", ("Part", *columns), [row for row in rows if any(row[1:])], align="lr")
    if annual and annual.loss.total.mean > 0:
        return sheets.section("Loss", lead, parts, _exceedance(sheets, annual))
    half, tenth = (amount(value, 2) for value in (results.loss.percentiles.p50, results.loss.percentiles.p90))
    spread = f"The total stays within {half} in half of the cases (P50), and within {tenth} in nine out of ten (P90)."
    return sheets.section("Loss", lead, parts, paragraph(spread))


def _exceedance(sheets: Sheets, annual: Annual) -> list[Markup]:
    doubt, currency, gross = sheets.results.uncertainty, sheets.results.currency, annual.gross_exceedance
    lines = [
        Line(name, *steps(curve.loss, curve.annual_rate, holds_after=True), colour, dashes)
        for name, curve, colour, dashes in (
            ("Ground-up", annual.exceedance, BLUE, None),
            ("Gross", gross, ORANGE, DASHED),
        )
        if curve
    ]
    axes = Axis(f"Loss in one event ({currency})", decades=5), Axis("Annual frequency of exceedance", decades=5)
    chart = sheets.figure(
        "How often one event costs more than each amount.", line_chart("Loss exceedance", *axes, lines, wide=True)
    )
    amount, paid = in_money(currency), {each.years: each.occurrence for each in (gross and gross.return_periods) or ()}
    ranges = {each.years: each.occurrence for each in (doubt and doubt.return_periods) or ()}
    rows = [
        (
            f"{each.years:,.0f} years",
            central(amount, each.occurrence, ranges.get(each.years)),
            span(amount, ranges.get(each.years)),
            amount(each.aggregate, 2),
            amount(each.aggregate_tail_mean, 2),
            amount(paid[each.years], 2) if paid else None,
        )
        for each in annual.exceedance.return_periods
        if each.years in _RETURN_YEARS
    ]
    caption = (
        "The loss that is exceeded once in each return period, by the year's largest event (OEP) and by all its events "
        "together (AEP). TVaR is the mean of the years beyond the AEP. A loss's return period is not that of "
        "the shaking, for the same shaking may cost little or much."
    )
    heads = ("Return period", "OEP", "Its range (P5 to P95)", "AEP", "TVaR", "Gross OEP")
    return [chart, sheets.table(caption, heads, rows, align="lr")]
