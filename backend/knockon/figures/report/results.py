"""The report's sections on the site, the hazard, damage, recovery, loss and people."""

from __future__ import annotations

import bisect
import math
from itertools import accumulate

from knockon.engine.results.run import Chain, Loss
from knockon.figures.charts import ORANGE, Axis, Line, line_chart, steps
from knockon.figures.maps import (
    BUND,
    HEAT,
    INK,
    PEOPLE,
    TANK,
    Plan,
    contour_rings,
    equipment_extent,
    legend,
    people_extent,
)
from knockon.figures.markup import Markup
from knockon.figures.numbers import duration, exact, money, number, percent, power_of_ten, with_error
from knockon.figures.report.sheets import Sheets, paragraph, side_by_side
from knockon.figures.report.summary import harm_to_people
from knockon.figures.report.tanks import earthquake_damage
from knockon.figures.wording import event_in_words, how_often
from knockon.study.notes import name_some
from knockon.study.trigger import BlastTrigger

_MOST_ITEMS, _MOST_CHAINS, _MOST_SOURCES = 40, 8, 10
_RETURN_YEARS = (50, 100, 250, 475, 1000, 2500, 10_000)
_LOSS_PARTS = {
    "direct": "Repair, rebuilding and preparation",
    "interruption": "Interruption of business",
    "product": "Lost contents",
    "total": "Total",
    "domino": "Of the total, due to domino effects",
    "gross": "Paid by the policy",
}


def site(sheets: Sheets) -> Markup:
    plant, trigger = sheets.study.plant, sheets.study.trigger
    charge = [(trigger.x_m, trigger.y_m)] if isinstance(trigger, BlastTrigger) else []
    plan = Plan(equipment_extent(sheets.site) + (plant.fence_m or []) + people_extent(plant) + charge)
    if sheets.plot_plan:
        plan.underlay(sheets.plot_plan)
    plan.ground(plant, sheets.site)
    plan.people(plant)
    plan.equipment(sheets.site, named=not plant.population)
    for x_m, y_m in charge:
        plan.mark("Explosion", x_m, y_m, HEAT[3])
    keys = [(TANK, "Equipment")] + [(f"{BUND}55", "Bund")] * any(item.bund for item in sheets.site)
    keys += [(f"{PEOPLE}66", "People")] * bool(plant.population)
    caption = f"The site, to scale{', over its plot plan' * bool(sheets.plot_plan)}."
    caption += " The dashed line is the fence." * bool(plant.fence_m)
    if origin := plant.origin:
        caption += f" Its origin lies at latitude {exact(origin.lat)}°, longitude {exact(origin.lon)}°."
    return sheets.section("The site", sheets.figure(caption, plan.draw("Plan of the site"), legend("", keys)))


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
        "Hazard curve", pga_axis, Axis("Times exceeded a year", decades=7), [Line("", curve.pga_g, curve.annual_rate)]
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
    return sheets.section("Hazard", charts, table)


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
    rows = [
        (
            name,
            *(percent(chance.mean) for chance in (item.damaged, item.direct, item.domino, item.fire, item.explosion)),
            duration(item.fire_time_min.mean) if item.fire_time_min else "",
            number((results.annual.equipment[name] if results.annual else item).loss.mean),
        )
        for name, item in ranked[:_MOST_ITEMS]
    ]
    which = (
        f"The {_MOST_ITEMS} of {len(ranked):,} items that are most often damaged"
        if len(ranked) > _MOST_ITEMS
        else "Each item"
    )
    largest_se = number(100 * max(item.damaged.se for _, item in ranked), 1)
    caption = (
        f"{which}, given {event}. “By domino” counts damage to an item that had none directly. "
        "“Burns after” is the mean time until it first burns, where it does. "
        f"The chances of damage have standard errors of up to {largest_se} percentage points."
    )
    loss_head = f"Loss ({results.currency}{' a year' if results.annual else ''})"
    items = sheets.table(
        caption,
        ("Item", "Damaged", "Directly", "By domino", "Burns", "Explodes", "Burns after", loss_head),
        rows,
        align="lr",
    )
    return sheets.section("Damage and domino effects", figure, items, *earthquake_damage(sheets), _courses(sheets))


def _courses(sheets: Sheets) -> Markup:
    results, tables = sheets.results, []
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
    resilience = sheets.results.resilience
    curve, stages, days = resilience.curve, resilience.stages, resilience.recovery_days
    lines = [
        Line("Mean", curve.days, curve.mean),
        Line("Median", curve.days, curve.p50, ORANGE, dashed=True),
        Line("8 cases out of 10", curve.days, curve.p90, low=curve.p10),
    ]
    measure = "Working storage" if resilience.measure == "storage" else "Output"
    axes = Axis("Days after the event", top=resilience.horizon_days), Axis(measure, top=1, label=percent)
    caption = f"Recovery, given {event_in_words(sheets.study)}. Resilience is the average height of the mean curve."
    rows = [
        (f"{measure} after the direct damage (%)", with_error(stages.after_trigger, 100)),
        (f"{measure} after domino effects (%)", with_error(stages.after_escalation, 100)),
        (f"{measure} after adaptation (%)", with_error(stages.after_adaptation, 100)),
        ("Days to full recovery, counting no damage as none", with_error(days)),
        (f"Resilience over {resilience.horizon_days:,.0f} days", with_error(resilience.index)),
        ("Resilience that one case in ten falls below", number(resilience.percentiles.p10)),
    ]
    return sheets.section(
        "Recovery",
        sheets.figure(caption, line_chart("Recovery", *axes, lines, wide=True)),
        sheets.table("The stages of the accident, on average.", ("Figure", "Value"), rows, align="lr"),
    )


def loss(sheets: Sheets) -> Markup:
    results, annual, currency = sheets.results, sheets.results.annual, sheets.results.currency
    columns: dict[str, Loss] = {f"Given {event_in_words(sheets.study)}": results.loss}
    columns |= {"In an average year": annual.loss} if annual else {}
    plant = sheets.study.plant
    uncounted = {
        "interruption": not (plant.margin_per_day or any(flow.price for flow in plant.flows)),
        "product": not any(item.price_per_m3 for item in sheets.site),
    }
    rows = [
        (
            label,
            *("not counted" if uncounted.get(part) else with_error(getattr(each, part)) for each in columns.values()),
        )
        for part, label in _LOSS_PARTS.items()
        if getattr(results.loss, part)
    ]
    parts = sheets.table(f"Expected loss, in {currency}.", ("Part", *columns), rows, align="lr")
    if annual is None or annual.loss.total.mean == 0:
        spread = results.loss.percentiles
        half, tenth = money(spread.p50, currency), money(spread.p90, currency)
        return sheets.section(
            "Loss",
            parts,
            paragraph(f"The total stays within {half} in half of the cases, and within {tenth} in nine out of ten."),
        )
    curves = {"Total": annual.exceedance} | ({"Policy": annual.gross_exceedance} if annual.gross_exceedance else {})
    lines = [
        Line(name, *steps(curve.loss, curve.annual_rate, holds_after=True), *((ORANGE, True) if at else ()))
        for at, (name, curve) in enumerate(curves.items())
    ]
    chart = line_chart(
        "Loss exceedance",
        Axis(f"Loss in one event ({currency})", decades=5),
        Axis("Times exceeded a year", decades=5),
        lines,
    )
    by_years = [{each.years: each.occurrence for each in curve.return_periods} for curve in curves.values()]
    periods = [
        (f"{years:,}", *(number(losses[years]) for losses in by_years))
        for years in _RETURN_YEARS
        if years in by_years[0]
    ]
    caption = f"The loss in one event that is exceeded once in so many years (OEP), in {currency}."
    pair = side_by_side(
        sheets.figure("How often one event costs more than each amount.", chart),
        sheets.table(caption, ("Years", *curves), periods, align="r"),
    )
    return sheets.section("Loss", parts, pair)


def people(sheets: Sheets) -> Markup | None:
    if (harm := harm_to_people(sheets.results)) is None:
        return None
    (risk_map, fn_curve, _), plant, annual = harm, sheets.study.plant, sheets.results.annual
    features = sorted(risk_map.contours["features"], key=lambda feature: feature["properties"]["level"])
    areas = [(feature["properties"]["level"], contour_rings(feature, plant)) for feature in features]
    reach = [point for _, rings in areas for ring in rings for point in ring] + [
        (each.x_m, each.y_m) for each in risk_map.points
    ]
    plan, colours = (
        Plan(equipment_extent(sheets.site) + people_extent(plant) + reach),
        ("#fffbe0", "#feeaa8", "#fdc47c", "#f7935f", "#de5a4b"),
    )
    for (_, rings), colour in zip(areas, colours, strict=False):
        plan.area(rings, fill=colour, stroke="#8c4a1f", stroke_width=0.6)
    plan.ground(plant, sheets.site)
    plan.equipment(sheets.site, named=False)
    plan.people(plant)
    for point in risk_map.points:
        if point.name not in {group.name for group in plant.population}:
            plan.mark(point.name, point.x_m, point.y_m, INK)
    period = "a year" if annual else "in this event"
    keys = [
        (colour, f"over {power_of_ten(int(f'{level:e}'.partition('e')[2]))}")
        for (level, _), colour in zip(areas, colours, strict=False)
    ]
    caption = f"Individual risk: the chance of death {period} for someone who is always at a place, outdoors."
    parts = [
        sheets.figure(
            caption,
            plan.draw("Map of individual risk"),
            legend(f"Chance of death {period}", keys) if keys else paragraph("It reaches no contour anywhere."),
        )
    ]
    if risk_map.points:
        rows = [
            (
                point.name,
                with_error(point.risk),
                "; ".join(f"{each.effect} at {each.item} ({percent(each.share)})" for each in point.causes[:2]),
            )
            for point in risk_map.points
        ]
        parts.append(
            sheets.table(
                "Individual risk at the named places.", ("Place", f"Risk {period}", "Main causes"), rows, align="lrl"
            )
        )
    if fn_curve and fn_curve.deaths:
        line = Line(
            "",
            *steps(
                [fn_curve.deaths[0], *fn_curve.deaths, fn_curve.deaths[-1]],
                [fn_curve.frequency[0], *fn_curve.frequency, 0],
                holds_after=False,
            ),
        )
        chart = line_chart(
            "F-N curve", Axis("Deaths, N", decades=7), Axis("Times a year" if annual else "Chance", decades=7), [line]
        )
        shown = [
            pair
            for pair in zip(fn_curve.deaths, fn_curve.frequency, strict=True)
            if pair[0] in (1, 3, 10, 32, 100, 316, 1000)
        ]
        rows = [
            (f"{deaths:,.0f}", number(often, 2), how_often(often) if annual else percent(often))
            for deaths, often in shown
        ]
        heads = ("N", "A year" if annual else "Chance", "That is")
        parts.append(
            side_by_side(
                sheets.figure("Societal risk: accidents with N or more deaths.", chart),
                sheets.table("Points of that curve.", heads, rows, align="r"),
            )
        )
    return sheets.section("Risk to people", parts)
