"""What measures cost where the user has not said. Every figure here is our judgement, not a quotation."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from knockon.engine.analyses.decisions.measure_effects import MeasureEffects
from knockon.study.base import stated_mean
from knockon.study.catalogue.estimators import rebuild_cost_eur
from knockon.study.decisions import Measure
from knockon.study.errors import InputError
from knockon.study.plant import Plant

_SHARES_OF_REBUILDING = {"anchor": 0.05, "strengthen_roof": 0.06}


class Cost(NamedTuple):
    once: float
    annual: float
    basis: str | None


def total(costs: Iterable[Cost]) -> Cost:
    each = list(costs)
    basis = next((cost.basis for cost in each if cost.basis), None)
    return Cost(sum(cost.once for cost in each), sum(cost.annual for cost in each), basis)


def annuity_years(discount_rate: float, life_years: float) -> float:
    """The present value of one unit at the end of each year."""
    return -math.expm1(-life_years * math.log1p(discount_rate)) / discount_rate if discount_rate else life_years


def _usual_cost_eur(measure: Measure, effects: MeasureEffects, plant: Plant) -> Cost:
    if measure.kind == "faster_response":
        return Cost(500_000, 100_000, "EUR 500,000 for equipment, and 100,000 a year for people on call")
    if measure.kind == "repair_crew":
        return Cost(0, 20_000 * (measure.added_crews or 1), "a retainer of EUR 20,000 a year for each crew")
    if measure.kind == "harden_fire_water":
        cost = 400_000.0 + 20_000 * len(plant.equipment)
        return Cost(cost, 0.02 * cost, "EUR 400,000 for pumps and 20,000 for each item, with 2 % a year for upkeep")
    if measure.kind == "divide_bund":
        return Cost(500 * effects.division(measure).new_wall_m2, 0, "EUR 500 for each m² of new or raised wall")
    if measure.kind == "spare_storage":
        cost = rebuild_cost_eur("atmospheric_tank", effects.spare_m3(measure)).value
        return Cost(cost, 0, "the cost of a new tank of that volume")
    item = effects.item(measure)
    if measure.kind == "lower_fill":
        given_up_m3 = item.volume_m3 * (item.fill - effects.new_fill(measure))
        return Cost(0, 30 * given_up_m3, "EUR 30 a year to rent each m³ that is given up")
    if measure.kind == "fireproofing":
        return Cost(250 * item.shell_m2, 0, "EUR 250 for each m² of shell")
    cost = 20_000 + 100 * item.shell_m2
    return Cost(cost, 0.02 * cost, "EUR 20,000 an item and 100 for each m² of shell, with 2 % a year for upkeep")


def cost_of(measure: Measure, effects: MeasureEffects, plant: Plant) -> Cost:
    """In the plant's currency: as given, and otherwise estimated."""
    if share := _SHARES_OF_REBUILDING.get(measure.kind):
        cost = share * sum(stated_mean(effects.item(part).rebuild_cost) for part in measure.parts)
        usual, rate = Cost(cost, 0, f"{share:.0%} of the rebuild cost"), 1.0
    else:
        usual = total(_usual_cost_eur(part, effects, plant) for part in measure.parts)
        rate = 1.0 if plant.currency == "EUR" else plant.currency_per_eur or 0
    pairs = [(measure.cost, usual.once), (measure.annual_cost, usual.annual)]
    is_estimated = any(given is None and guess > 0 for given, guess in pairs)
    if is_estimated and not rate:
        cure = f"say how many {plant.currency} make one euro, or give every measure its cost and annual_cost"
        raise InputError.at("plant.currency_per_eur", f"the costs of measures are estimated in EUR: {cure}")
    once, annual = (float(f"{guess * rate:.3g}") if given is None else given for given, guess in pairs)
    return Cost(once, annual, f"Our judgement: {usual.basis}." if is_estimated else None)
