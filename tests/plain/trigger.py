"""Shaking, and the direct damage of every kind of trigger."""

import math

from plain.draws import NEXT_SEQUEL, NORMAL
from plain.items import Event
from plain.shaking import shake


def pga_at(curve, rate):
    """Straight in log-log. Nothing happens below the first point, and the last stands for all beyond it."""
    if rate > curve[0][1]:
        return 0.0
    for (low_g, high_rate), (high_g, low_rate) in zip(curve, curve[1:], strict=False):
        if rate > low_rate:
            return low_g * (high_g / low_g) ** (math.log(rate / high_rate) / math.log(low_rate / high_rate))
    return curve[-1][0]


def draw_shocks_g(model, dice, number):
    """The PGA of each shock; none if the trigger is no earthquake."""
    trigger = model.study.trigger
    draws = [dice.uniform("shaking", shock) for shock in range(getattr(trigger, "shocks", 0))]
    if trigger.kind == "shaking":
        return [trigger.pga_g] * trigger.shocks
    if trigger.kind == "rupture":
        cut = 0 if trigger.truncation_sigma is None else NORMAL.cdf(-trigger.truncation_sigma)
        return [model.median_g * math.exp(model.sigma_ln * NORMAL.inv_cdf(cut + (1 - 2 * cut) * u)) for u in draws]
    if not draws:
        return []
    low_rate, high_rate, independent_shocks = model.bands[number % NEXT_SEQUEL % len(model.bands)]
    if not independent_shocks:
        return [pga_at(model.curve, low_rate + draws[0] * (high_rate - low_rate))] * trigger.shocks
    # The rate of the strongest shaking in T years is exponential, with mean 1 / T. The band holds the strongest shock.
    all_years = trigger.shocks * trigger.exposure_years
    rate = low_rate - math.log(1 - draws[0] * (1 - math.exp(-(high_rate - low_rate) * all_years))) / all_years
    rates = [rate] + [rate - math.log(u) / trigger.exposure_years for u in draws[1:]]
    return [pga_at(model.curve, rate) for rate in rates]


def damage_directly(model, dice, item, shocks_g):
    trigger, table = model.study.trigger, model.study.plant.heat_flux_kw_m2
    if shocks_g:
        shake(model, dice, item, shocks_g)
    elif trigger.kind == "blast":
        peak_pa = model.overpressure_pa(item, trigger.x_m, trigger.y_m, trigger.tnt_kg)
        if peak_pa > blast_resistance_pa(model, item):
            item.wrecked, item.event = True, item.draw_event("release", item.given.domino_releases)
    elif trigger.kind == "leak":
        if item.id in trigger.equipment:
            ignites = item.dice.uniform("release") < trigger.ignition_probability
            item.wrecked, item.event = True, item.whole_fire(table) if ignites else item.whole_spill()
            if trigger.hole_mm:
                outcome = (
                    "pool_fire" if ignites and item.given.substance and item.given.substance.burns else "no_ignition"
                )
                item.event = item.given.substance and Event(outcome, "hole", 1.0, trigger.hole_mm)
    elif item.dice.uniform("damage") < trigger.probability.get(item.id, 0):
        item.wrecked, item.event = True, item.whole_fire(table)
    if item.state or item.wrecked:
        item.level, item.direct_event = 0, item.event


def blast_resistance_pa(model, item):
    """The trigger's blast and all later ones meet the same one."""
    given_kpa = model.study.escalation.blast_resistance_kpa
    if given_kpa is not None:
        return 1000 * item.dice.amount("blast resistance", given_kpa)
    ln_median_pa, beta = model.blast_fragility(item)
    return math.exp(ln_median_pa + beta * NORMAL.inv_cdf(item.dice.uniform("blast resistance")))
