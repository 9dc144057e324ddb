"""One sample: trigger, escalation, recovery and loss."""

from collections import Counter
from importlib import import_module

from plain.accident import Accident
from plain.draws import NEXT_SEQUEL, Dice
from plain.items import Item
from plain.loss import gross, item_losses, losses
from plain.performance import performance
from plain.recovery import Recovery, horizon_days
from plain.trigger import damage_directly, draw_shocks_g


def simulate(model, number):
    dice = Dice.of_sample(model.study.sampling.seed, number)
    items = [Item(given, dice.of_item(given.id), model.study.escalation.rule == "thermal") for given in model.site]
    weather = dice.choose("weather", [(chance, at) for at, chance in enumerate(model.weather_chances)])
    shocks_g = draw_shocks_g(model, dice, number)
    pga_g = max(shocks_g, default=0)

    for item in items:
        damage_directly(model, dice, item, shocks_g)
    if number >= NEXT_SEQUEL and model.study.trigger.kind != "blast":  # all that follows is drawn anew
        dice = Dice.afresh(model.study.sampling.seed, number)
        for item in items:
            item.dice = dice.of_item(item.id)
    after_trigger = performance(model, {item.id for item in items if item.damaged})
    without_escalation = losses(model, Recovery(model, dice, items))

    accident = Accident(model, items, dice, weather, pga_g)
    import_module(f"plain.rules.{model.study.escalation.rule}").escalate(accident)
    damaged = {item.id for item in items if item.damaged}

    recovery, horizon = Recovery(model, dice, items), horizon_days(model)
    lost_days = sum(
        (1 - performance(model, period.out, period.adapted)) * period.days_within(0, horizon)
        for period in recovery.periods
    )
    loss = losses(model, recovery)

    found = {"pga_g": pga_g, "weather": weather} | numbered(accident.journal)
    for repair, its_loss in item_losses(model, recovery).items():
        found |= {f"{repair.item.id} {key}": value for key, value in fate(repair, its_loss).items()}
    return found | {
        "lost_after_trigger": 1 - after_trigger,
        "lost_after_escalation": 1 - performance(model, damaged),
        "lost_after_adaptation": 1 - performance(model, damaged, adapted=True),
        "lost_resilience": lost_days / horizon,
        "preparation_days": recovery.preparation_days,
        "recovery_days": recovery.days,
        **loss,
        "domino": loss["total"] - without_escalation["total"],
        "gross": gross(model, recovery, loss),
    }


def numbered(journal):
    """The time of each (kind, item id, seconds), by a name that counts its repeats."""
    counts, times_s = Counter(), {}
    for kind, item_id, time_s in journal:
        counts[kind, item_id] += 1
        times_s[f"{item_id} {kind} {counts[kind, item_id]}_s"] = time_s
    return times_s


def fate(repair, loss):
    item = repair.item
    found = {"level": item.level, "damage_s": item.damage_s, "cause": item.cause and item.cause.id}
    found |= {"event": item.event, "event_s": item.event_s} if item.event else {}
    return found | {"start_day": repair.start_day, "end_day": repair.end_day, "cost": repair.cost, "loss": loss}
