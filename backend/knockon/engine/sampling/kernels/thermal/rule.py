"""The thermal rule's clock: it goes from one due item, spent fire or step of the brigade to the next."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.models.heating.brigade import HELP_LATE_HOURS, WATER_LOSS_BETA
from knockon.engine.sampling.kernels.compiling import inline, kernel
from knockon.engine.sampling.kernels.draws import Purpose, normal_quantile, uniform
from knockon.engine.sampling.kernels.records import NEVER, NONE, Block, Physics, Tables, ignites
from knockon.engine.sampling.kernels.thermal.brigade import brigade_is_due, bring_water, choose_attack, cool
from knockon.engine.sampling.kernels.thermal.bursts import event_when_struck, strike_around
from knockon.engine.sampling.kernels.thermal.clock import record, set_timer
from knockon.engine.sampling.kernels.thermal.fetching import fetch_next, fetch_releases
from knockon.engine.sampling.kernels.thermal.heat import drain, end_fire, heat_of, make_stale, renew_timers
from knockon.engine.sampling.kernels.thermal.records import EMPTY_BELOW, NOTHING, Blaze, Entry, Fireground, Form, Phase
from knockon.engine.sampling.kernels.thermal.stages import (
    enqueue,
    item_is_due,
    let_out,
    on_the_ground,
    once_lit,
    queue_event,
    take_place,
)
from knockon.engine.sampling.kernels.trigger import draw_response_s


@inline
def _begin(tables: Tables, ground: Fireground, blaze: Blaze, block: Block, row: int) -> None:
    """Clear what the last sample touched, and take up the trigger's releases."""
    clock, forces, sample = blaze.clock[0], ground.forces[0], block.samples[row]
    for place in range(clock.seen):
        heat = blaze.heats[blaze.seen[place]]
        heat.is_seen, heat.open_event = False, NONE
    for place in range(clock.lit):
        fire = blaze.lit[place]
        blaze.fires[fire].burning, blaze.fires[fire].share, blaze.fire_marks[fire] = False, 0.0, 0
    for at in range(np.uint64(len(blaze.glows))):
        glow = blaze.glows[at]
        glow.flux_kw_m2, glow.brightest_kw_m2 = 0.0, 0.0
        glow.lowest_kw_m2, glow.highest_kw_m2 = -NEVER, ground.critical_kw_m2[at]
    clock.seen = clock.lit = clock.wanting = clock.attackable = clock.entries = 0
    clock.key, clock.now_s, clock.attacked, clock.is_fought = sample.key, 0.0, NONE, False
    clock.pumped_m3_h, clock.water_m3_h, clock.foam_m3 = 0.0, 0.0, forces.foam_m3
    fails_ln_g = forces.water_fails_ln_g + WATER_LOSS_BETA * normal_quantile(uniform(sample.key, Purpose.FIRE_WATER, 0))
    clock.has_water = sample.pga_g <= 0 or math.log(sample.pga_g) <= fails_ln_g
    if not sample.ignited:  # what a burst wrecks may still burn
        sample.response_s = draw_response_s(tables, sample)
    help_s = sample.response_s + forces.outside_s + 3600 * HELP_LATE_HOURS * (not clock.has_water)
    set_timer(blaze, len(blaze.places) - 2, max(help_s, sample.response_s + 1e-3))  # never before the site's own
    if clock.has_water:
        set_timer(blaze, len(blaze.places) - 1, sample.response_s)
    else:
        record(blaze, Entry.WATER_LOST, NONE, NONE, NONE)
    for place in range(sample.damaged):
        at = block.damaged[row, place]
        event = block.fates[row][at].event
        if event == NONE:
            continue
        heat = heat_of(ground, blaze, at)
        if ground.releases[event].delay_s > 0:
            if ground.releases[event].form < Form.RIM_FIRE.value:
                let_out(ground, blaze, at, event, tables.events[event], False)
            heat.open_event, heat.fixed_s = event, ground.releases[event].delay_s
            make_stale(blaze, at)
        else:
            queue_event(blaze, at, event, at)


@inline
def _book(
    tables: Tables, ground: Fireground, blaze: Blaze, block: Block, row: int, at: int, event: int, cause: int
) -> None:
    """Enter an event in its item's fate. `event_s` is when it first burned."""
    sample, fates, heat, now_s = block.samples[row], block.fates[row], blaze.heats[at], blaze.clock[0].now_s
    fate, cause = fates[at], NONE if cause == at else cause
    if fate.level == NONE:
        fate.level, fate.damage_s, fate.event_s, fate.out_s = fates[cause].level + 1, now_s, now_s, NEVER
        block.damaged[row, sample.damaged] = at
        sample.damaged += 1
        record(blaze, Entry.DAMAGE, at, NONE, cause)
    if event == NONE or event != fate.direct_event or cause != NONE:
        fate.state, sample.escalated = tables.items[at].wrecked_state, True
    if fate.cause == NONE and not heat.was_lit:  # so that no two items are each other's cause
        fate.cause = cause
    if event == NONE:
        return
    release = ground.releases[event]
    share = min((heat.left + on_the_ground(ground, heat, event)) / release.share, 1.0)
    record(blaze, Entry.EVENT, at, event, cause, 1.0 if release.fireball_m > 0 else share)
    if ignites(tables.events[event]) and not heat.was_lit:
        heat.was_lit, fate.event_s = True, now_s
    if fate.event == NONE or release.rank >= ground.releases[fate.event].rank:
        fate.event = event


@inline
def _next_event(tables: Tables, ground: Fireground, blaze: Blaze, at: int) -> tuple[int, int]:
    """The first of what is waiting to happen to an item, as things now stand with it; and its cause."""
    heat = blaze.heats[at]
    drain(heat, blaze.clock[0].now_s)
    if heat.queued_event != NOTHING:
        event, cause, heat.queued_event = heat.queued_event, heat.queued_cause, NOTHING
    elif heat.struck_by != NONE:
        event, cause, heat.struck_by = event_when_struck(tables, ground, blaze, at), heat.struck_by, NONE
    elif heat.lit_by != NONE:
        event, cause, heat.lit_by = once_lit(ground, heat), heat.lit_by, NONE
    else:
        is_open = heat.phase < Phase.TOP_BURNS.value and heat.left >= EMPTY_BELOW
        event = ground.shells[at].heat_event if is_open else NOTHING
        cause, heat.roof_lit_by = heat.roof_lit_by, NONE
    heat.is_queued = False
    if heat.struck_by != NONE or heat.lit_by != NONE or heat.roof_lit_by != NONE:
        enqueue(blaze, at)
    return event, cause


@inline
def _work_off_queue(tables: Tables, physics: Physics, ground: Fireground, blaze: Blaze, block: Block, row: int) -> None:
    clock = blaze.clock[0]
    while clock.queued > 0:
        at = blaze.queue[clock.queue_head]
        clock.queue_head, clock.queued = (clock.queue_head + 1) % len(blaze.queue), clock.queued - 1
        event, cause = _next_event(tables, ground, blaze, at)
        if event != NOTHING:
            _book(tables, ground, blaze, block, row, at, event, cause)
        if event in (NOTHING, NONE):
            continue
        take_place(tables.events, ground, blaze, at, event)
        item, release = tables.items[at], ground.releases[event]
        if release.tnt_kg > 0 or release.fireball_m > 0:
            strike_around(
                tables,
                ground,
                blaze,
                at,
                item.x_m,
                item.y_m,
                release.tnt_kg,
                np.float64(release.fragments),
                np.float64(release.fireball_m),
            )
        charge = physics.blast[clock.weather, tables.events[event].charge]
        if tables.events[event].explodes and charge[2] > 0:
            x_m, y_m, tnt_kg = np.float64(charge[0]), np.float64(charge[1]), np.float64(charge[2])
            strike_around(tables, ground, blaze, at, x_m, y_m, tnt_kg, 0.0, 0.0)


@inline
def _has_burst(ground: Fireground, block: Block, row: int) -> bool:
    for place in range(block.samples[row].damaged):
        event = block.fates[row][block.damaged[row, place]].event
        if event != NONE and ground.releases[event].tnt_kg > 0:
            return True
    return False


@kernel
def escalate_thermal(tables: Tables, physics: Physics, ground: Fireground, blaze: Blaze, block: Block) -> None:
    clock, items = blaze.clock[0], len(blaze.heats)
    for row in range(len(block.samples)):
        if not (block.samples[row].ignited or _has_burst(ground, block, row)):
            continue
        clock.weather = block.samples[row].weather
        clock.wind = physics.weather_wind[clock.weather]
        fetch_releases(tables, ground, blaze, block, row)
        _begin(tables, ground, blaze, block, row)
        while True:
            _work_off_queue(tables, physics, ground, blaze, block, row)
            renew_timers(ground, blaze)
            if clock.is_fought and clock.cooling_is_due:
                cool(ground, blaze)
            if clock.is_fought and clock.attack_is_due and clock.attacked == NONE:
                choose_attack(ground, blaze)
            if clock.timers == 0:
                break
            timer, clock.now_s = int(np.int64(blaze.heap[1].number)), blaze.heap[1].time_s
            set_timer(blaze, timer, NEVER)
            fetch_next(tables, ground, blaze)
            if timer < items:
                item_is_due(ground, blaze, timer)
            elif timer == len(blaze.places) - 2:
                bring_water(blaze, ground.forces[0].outside_m3_h)
            elif timer < len(blaze.places) - 1:
                end_fire(ground, blaze, timer - items, Entry.BURN_OUT)
            else:
                brigade_is_due(ground, blaze)
