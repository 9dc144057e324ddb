"""The figures that sum up a run, by which sweeps are plotted and runs compared."""

from __future__ import annotations

from statistics import fmean
from typing import NamedTuple

from knockon.engine.results.decisions import Unit
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.run import Loss, Results

MONEY: tuple[Unit, ...] = ("money", "money_a_year")
_LOSS_PARTS = {
    "direct": "repair and rebuilding",
    "interruption": "business interruption",
    "product": "lost contents",
    "domino": "due to domino effects",
    "gross": "paid by the policy",
}


class Figure(NamedTuple):
    label: str
    unit: Unit
    estimate: Estimate


def _losses(key: str, label: str, unit: Unit, loss: Loss) -> dict[str, Figure]:
    parts = {part: getattr(loss, part) for part in _LOSS_PARTS if getattr(loss, part)}
    return {key: Figure(label, unit, loss.total)} | {
        f"{key}.{part}": Figure(f"{label}: {_LOSS_PARTS[part]}", unit, estimate) for part, estimate in parts.items()
    }


def headlines(results: Results) -> dict[str, Figure]:
    resilience, annual, people = results.resilience, results.annual, results.people
    damaged = [item.damaged for item in results.equipment.values()]
    # The items fail together, so the mean of their errors is an upper bound on the error of their mean.
    mean_damaged = Estimate(mean=fmean(each.mean for each in damaged), se=fmean(each.se for each in damaged))
    figures = {
        "resilience": Figure("Resilience index", "index", resilience.index),
        "damage_probability": Figure("Mean chance of damage to an item", "chance", mean_damaged),
        "no_damage": Figure("Chance of no damage", "chance", results.no_damage),
        "recovery_days": Figure("Time to full recovery", "days", resilience.recovery_days),
    }
    if annual:
        figures |= _losses("annual_loss", "AAL", "money_a_year", annual.loss)
        figures["annual_loss"] = figures["annual_loss"]._replace(label="Average annual loss, AAL")
        if annual.deaths:
            figures["annual_deaths"] = Figure("Deaths a year", "deaths_a_year", annual.deaths)
        for point in annual.individual_risk.points if annual.individual_risk else ():
            figures[f"annual_risk.{point.name}"] = Figure(f"Individual risk: {point.name}", "chance_a_year", point.risk)
    figures |= _losses("loss", "Event loss", "money", results.loss)
    if people:
        if people.deaths:
            figures["deaths"] = Figure("Deaths", "deaths", people.deaths)
        for point in people.death_probability.points:
            figures[f"risk.{point.name}"] = Figure(f"Chance of death: {point.name}", "chance", point.risk)
    return {
        key: figure._replace(estimate=Estimate(mean=figure.estimate.mean, se=figure.estimate.se))
        for key, figure in figures.items()
    }
