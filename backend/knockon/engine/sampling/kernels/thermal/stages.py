"""What an item does when it is due, and what an event does to its item."""

from __future__ import annotations

import numpy as np

from knockon.engine.models.heating.stages import BOIL_OVER_BETA, RIM_GROWTH_BETA, RIM_GROWTH_HOURS
from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.overlaps import fed_until_s
from knockon.engine.sampling.kernels.records import NEVER, NONE, EventRecord
from knockon.engine.sampling.kernels.thermal.clock import record
from knockon.engine.sampling.kernels.thermal.fetching import fetch_fire
from knockon.engine.sampling.kernels.thermal.heat import (
    burn_until,
    chief_source,
    drain,
    end_fire,
    enter,
    leak_until,
    make_stale,
    next_draw,
    scatter,
    settle,
    share_fuel,
)
from knockon.engine.sampling.kernels.thermal.records import (
    BURST_FRACTIONS,
    EMPTY_BELOW,
    NOTHING,
    Blaze,
    Entry,
    Fireground,
    Form,
    Heat,
    Phase,
    ReleaseRecord,
)
from knockon.engine.sampling.kernels.typed import Table

_SPENT_S = 1.0  # a fire with less fuel than this is over


@inline
def enqueue(blaze: Blaze, at: int) -> None:
    clock, heat = blaze.clock[0], blaze.heats[at]
    if not heat.is_queued:
        heat.is_queued, blaze.queue[(clock.queue_head + clock.queued) % len(blaze.queue)] = True, at
        clock.queued += 1


@inline
def queue_event(blaze: Blaze, at: int, event: int, cause: int) -> None:
    blaze.heats[at].queued_event, blaze.heats[at].queued_cause = event, cause
    enqueue(blaze, at)


@inline
def light_spill(blaze: Blaze, at: int, cause: int) -> None:
    if blaze.heats[at].lit_by == NONE:
        blaze.heats[at].lit_by = cause
    enqueue(blaze, at)


@inline
def once_lit(ground: Fireground, heat: Heat) -> int:
    """What an item's unlit release would become, if anything."""
    if heat.open_event == NONE or ground.releases[heat.open_event].lit_event == NONE:
        return NOTHING
    return ground.releases[heat.open_event].lit_event


@inline
def burst_fraction(heat: Heat) -> int:
    """Which of BURST_FRACTIONS is nearest to what is left."""
    fraction = 0
    while fraction + 1 < len(BURST_FRACTIONS):
        if 2 * heat.left >= BURST_FRACTIONS[fraction] + BURST_FRACTIONS[fraction + 1]:
            break
        fraction += 1
    return fraction


@inline
def item_is_due(ground: Fireground, blaze: Blaze, at: int) -> None:
    clock, heat, shell = blaze.clock[0], blaze.heats[at], ground.shells[at]
    is_fixed = clock.now_s >= heat.fixed_s
    drain(heat, clock.now_s)
    event = shell.heat_event + (burst_fraction(heat) if shell.bursts else 0)
    make_stale(blaze, at)
    if heat.phase == Phase.TOP_BURNS.value:
        record(blaze, Entry.BOIL_OVER if is_fixed else Entry.COLLAPSE, at, NONE, NONE)
        queue_event(blaze, at, shell.bund_event, at)
    elif is_fixed:
        heat.fixed_s = NEVER
        if heat.phase == Phase.RIM_BURNS.value:
            queue_event(blaze, at, event, at)
        else:
            light_spill(blaze, at, at)
    elif heat.left >= EMPTY_BELOW and shell.heat_event != NONE:
        queue_event(blaze, at, event, chief_source(ground, blaze, at))
    else:
        queue_event(blaze, at, max(once_lit(ground, heat), NONE), chief_source(ground, blaze, at))
        end_fire(ground, blaze, heat.top_fire, Entry.SUPERSEDED)
        enter(heat, Phase.GONE, clock.now_s)


@subroutine
def _light(ground: Fireground, blaze: Blaze, fire: int, owner: int, whole_s: float, part: float) -> None:
    """Start a fire or feed it, with a part of what would last `whole_s`. A new one lights the spills it touches."""
    clock, state, flame = blaze.clock[0], blaze.fires[fire], ground.flames[fire]
    fetch_fire(ground, clock.wind, fire)
    burn_s = NEVER if whole_s >= NEVER else whole_s * part  # a row of a flux table may know of no fuel
    burn_until(blaze, fire, fed_until_s(ground.fires, blaze.fires, fire, clock.now_s, burn_s))
    if state.burning:
        return
    state.burning, state.owner = True, owner
    record(blaze, Entry.LIT, owner, fire, NONE)
    if blaze.fire_marks[fire] == 0:
        blaze.fire_marks[fire], blaze.lit[clock.lit], target = 1, fire, blaze.attackable[clock.attackable]
        target.fire, target.foam_m3 = fire, flame.foam_m3
        clock.lit, clock.attackable = clock.lit + 1, clock.attackable + (flame.water_m3_h < NEVER)
    settle(ground, blaze, fire)
    for place in range(np.uint32(flame.first_touch), np.uint32(flame.end_touch)):
        touch = ground.touches[place]
        if blaze.heats[np.uint32(touch.item)].open_event == touch.spill:
            light_spill(blaze, touch.item, owner)


@inline
def _burn_at_the_top(ground: Fireground, blaze: Blaze, at: int, event: EventRecord, release: ReleaseRecord) -> None:
    clock, heat, shell = blaze.clock[0], blaze.heats[at], ground.shells[at]
    end_fire(ground, blaze, heat.top_fire, Entry.SUPERSEDED)
    if heat.open_event != NONE and ground.releases[heat.open_event].form >= Form.RIM_FIRE.value:
        heat.open_event = NONE
    is_rim = release.form == Form.RIM_FIRE.value
    enter(heat, Phase.RIM_BURNS if is_rim else Phase.TOP_BURNS, clock.now_s)
    draw = next_draw(clock, shell, heat)
    if is_rim:
        heat.fixed_s = clock.now_s + 3600 * RIM_GROWTH_HOURS * scatter(draw, RIM_GROWTH_BETA)
    elif shell.boil_over_s < NEVER:
        heat.fixed_s = clock.now_s + heat.left * shell.boil_over_s * scatter(draw, BOIL_OVER_BETA)
    heat.top_fire, heat.top_per_s = event.fire, release.share / max(event.burn_s, 1e-9)
    _light(ground, blaze, event.fire, at, event.burn_s, min(1.0, heat.left / release.share))


@inline
def on_the_ground(ground: Fireground, heat: Heat, number: int) -> float:
    """The share of the contents that has come out already, if this event is the lighting of a spill."""
    return (
        heat.spilled if once_lit(ground, heat) == number and ground.releases[number].form < Form.RIM_FIRE.value else 0.0
    )


@subroutine
def let_out(ground: Fireground, blaze: Blaze, at: int, number: int, event: EventRecord, is_lit: bool) -> None:
    """A release takes the place of any leak that is running."""
    now_s, heat, release = blaze.clock[0].now_s, blaze.heats[at], ground.releases[number]
    lying = on_the_ground(ground, heat, number)
    to_come = max(min(release.share - lying, heat.left), 0.0)
    leak_until(blaze, heat, now_s)
    if heat.leak_fire != NONE and blaze.fires[heat.leak_fire].end_s < now_s + _SPENT_S:
        end_fire(ground, blaze, heat.leak_fire, Entry.SUPERSEDED)
    heat.open_event, heat.spilled = NONE if is_lit else number, lying
    if event.empties:
        end_fire(ground, blaze, heat.top_fire, Entry.SUPERSEDED)
        enter(heat, Phase.GONE if is_lit else Phase.STANDING, now_s)
        heat.left, heat.spilled = 0.0, lying + to_come
    else:
        flow_s = max(release.flow_s, 1.0)
        heat.leak_per_s, heat.leak_burn = release.share / flow_s, event.burn_s / flow_s
        heat.leak_until_s = heat.leak_most_s = now_s + to_come / heat.leak_per_s
        lying *= not release.is_jet  # that gas has blown away
    heat.leak_fire = event.fire if is_lit else NONE
    if heat.leak_fire != NONE:
        _light(ground, blaze, event.fire, at, event.burn_s, (lying + to_come) / release.share)


@inline
def _look_for_fire(ground: Fireground, blaze: Blaze, at: int, spill: int) -> None:
    for place in range(np.uint32(ground.releases[spill].first_touch), np.uint32(ground.releases[spill].end_touch)):
        fire = blaze.fires[np.uint32(ground.touches[place].fire)]
        if fire.burning:
            light_spill(blaze, at, fire.owner)
            return


@subroutine
def take_place(events: Table[EventRecord], ground: Fireground, blaze: Blaze, at: int, number: int) -> None:
    """An event's release and its lasting fire."""
    heat, event, release = blaze.heats[at], events[number], ground.releases[number]
    if release.form < Form.RIM_FIRE.value:
        let_out(ground, blaze, at, number, event, release.form != Form.SPILL.value)
    elif event.fire != NONE:
        _burn_at_the_top(ground, blaze, at, event, release)
    else:
        enter(heat, Phase.GONE, blaze.clock[0].now_s)
    share_fuel(blaze, heat)
    if heat.open_event != NONE:
        _look_for_fire(ground, blaze, at, heat.open_event)
    make_stale(blaze, at)
