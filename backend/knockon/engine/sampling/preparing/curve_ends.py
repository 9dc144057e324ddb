"""Says what the ends of a hazard curve add to the loss where it is carried on, and what they miss where it is not."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.damage.own_strength import strength
from knockon.engine.models.hazard.curve_ends import carried_on
from knockon.engine.models.normal import normal_cdf
from knockon.engine.sampling.preparing.rows import drawn_mean
from knockon.engine.sampling.preparing.shaking import HazardLevels
from knockon.engine.sampling.preparing.strata import Curve
from knockon.study.notes import Notes
from knockon.study.site import Site
from knockon.study.study import Study
from knockon.study.trigger import HazardCurveTrigger

_WORTH_A_WARNING = 0.05
_MUCH_IS_ASSUMED = 1.25


Costs = dict[tuple[tuple[float, float], ...], Floats]  # of each state, summed over the items that have these curves


def _costs_by_curves(site: Site) -> Costs:
    """Of direct damage, or days of repair for a plant that has no costs."""
    priced = any(drawn_mean(state.repair_cost) for item in site for state in item.states)
    by_curves: Costs = {}
    for item in site:
        ln_strength = round(math.log(strength(item, item.fill)), 1)
        curves = tuple((state.ln_median_g + ln_strength, state.beta) for state in item.states)
        costs = np.array([drawn_mean(state.repair_cost if priced else state.repair_days) for state in item.states])
        by_curves[curves] = by_curves.get(curves, 0 * costs) + costs
    return by_curves


def _repair_costs(by_curves: Costs, pga_g: Floats) -> Floats:
    """Expected at each level."""
    total = np.zeros(len(pga_g))
    for curves, costs in by_curves.items():
        worse = np.zeros(len(pga_g))
        for (ln_median_g, beta), cost in zip(curves[::-1], costs[::-1], strict=True):
            reached = np.maximum(worse, normal_cdf((np.log(pga_g) - ln_median_g) / beta))
            total, worse = total + cost * (reached - worse), reached
    return total


def _annual_cost(costs: Costs, curve: Curve) -> float:
    levels = curve.fine_levels(100)
    rates = curve.rate_at(levels)
    middles = np.append(np.sqrt(levels[1:] * levels[:-1]), levels[-1])
    return float(np.sum(-np.diff(rates, append=0) * _repair_costs(costs, middles)))


def _in_words(factor: float) -> str:
    return f"about {factor - 1:.0%}" if factor < 3 else "more than twice as much again"


def _gain(costs: Costs, curve: Curve, longer: Curve) -> float:
    """The factor on the annual cost of direct damage."""
    whole = _annual_cost(costs, longer)
    return whole / max(_annual_cost(costs, curve), whole / 100) if whole > 0 else 1.0


def note_curve_ends(study: Study, site: Site, hazard: HazardLevels, curve: Curve, notes: Notes) -> None:
    trigger, (is_carried_on, source) = study.trigger, study.default("trigger.curve_is_carried_on")
    costs = _costs_by_curves(site)
    if isinstance(trigger, HazardCurveTrigger) and len(hazard.pga_g) > len(trigger.pga_g):
        _note_added_ends(costs, trigger, curve, source, notes)
    if len(curve.pga_g) > 1:
        _warn_of_missing_ends(costs, hazard, curve, notes, is_carried_on and isinstance(trigger, HazardCurveTrigger))


def _note_added_ends(costs: Costs, trigger: HazardCurveTrigger, curve: Curve, source: str, notes: Notes) -> None:
    first_g, last_g = trigger.pga_g[0], trigger.pga_g[-1]
    ends = [f"below {first_g:.3g} g"] if curve.pga_g[0] < first_g else []
    ends += [f"above {last_g:.3g} g"] if curve.pga_g[-1] > last_g else []
    given = (curve.pga_g >= first_g) & (curve.pga_g <= last_g)
    gain = _gain(costs, Curve(curve.pga_g[given], curve.annual_rate[given]), curve)
    said = (
        f"The hazard curve is carried on {' and '.join(ends)}, which adds {_in_words(max(gain, 1))} to the annual "
        "cost of direct damage."
    )
    notes.assume("trigger.pga_g", f"{curve.pga_g[0]:.2g} to {curve.pga_g[-1]:.2g} g", f"{said} {source}")
    if gain > _MUCH_IS_ASSUMED:
        notes.warn(f"{said} Get a curve that covers more.", moves=math.sqrt(gain), field="trigger")


def _warn_of_missing_ends(costs: Costs, hazard: HazardLevels, curve: Curve, notes: Notes, is_carried_on: bool) -> None:
    first_g, last_g = curve.pga_g[0], curve.pga_g[-1]
    pga_g, rates = carried_on(curve.pga_g, curve.annual_rate)
    # Where the curve goes on with zeros, shaking is known to stay below the first of them.
    ends_in_zero = len(hazard.pga_g) > len(curve.pga_g)
    above = (pga_g >= first_g) & (pga_g <= (hazard.pga_g[len(curve.pga_g)] if ends_in_zero else math.inf))
    if (gain := _gain(costs, curve, Curve(pga_g[above], rates[above]))) > 1 + _WORTH_A_WARNING:
        notes.warn(
            f"The hazard curve stops at {last_g:.3g} g, and stronger shaking is counted as that. Carried on, it "
            f"would add {_in_words(gain)} to the annual cost of direct damage. Extend the curve"
            f"{'' if is_carried_on or ends_in_zero else ', or choose the best-estimate defaults, which do'}.",
            moves=gain,
            field="trigger",
        )
    below = pga_g <= last_g
    if (gain := _gain(costs, curve, Curve(pga_g[below], rates[below]))) > 1 + _WORTH_A_WARNING:
        notes.warn(
            f"The hazard curve starts at {first_g:.3g} g, and weaker shaking is left out. Carried down, it would add "
            f"{_in_words(gain)} to the annual cost of direct damage. Add lower levels.",
            moves=gain,
            field="trigger",
        )
