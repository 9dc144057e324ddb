"""The brigade: it cools the items that would fail first, and attacks one fire at a time."""

from __future__ import annotations

import numpy as np

from knockon.engine.models.heating.brigade import SETUP_BETA
from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.draws import Purpose, uniform
from knockon.engine.sampling.kernels.records import NEVER, NONE
from knockon.engine.sampling.kernels.thermal.clock import record, set_timer
from knockon.engine.sampling.kernels.thermal.heat import (
    can_attack,
    end_fire,
    make_stale,
    renew_timers,
    scatter,
    suffices,
)
from knockon.engine.sampling.kernels.thermal.records import Blaze, Entry, Fireground


@subroutine
def cool(ground: Fireground, blaze: Blaze) -> None:
    """Free water goes to the most urgent item that it suffices for, and stays there while that is threatened."""
    clock = blaze.clock[0]
    while suffices(clock, ground.forces[0].least_cooling_m3_h):
        best, best_s, kept = NONE, NEVER, 0
        for place in range(clock.wanting):
            at = blaze.wanting[place]
            heat, blaze.wanting[kept] = blaze.heats[at], at
            heat.wants_water = heat.is_threatened and not heat.is_cooled
            kept += heat.wants_water
            if heat.wants_water and suffices(clock, ground.shells[at].cooling_m3_h):
                due_s = heat.dose_since_s + (1 - heat.dose) / heat.dose_per_s
                if due_s < best_s:
                    best, best_s = at, due_s
        clock.wanting = kept
        if best == NONE:
            break
        blaze.heats[best].is_cooled = True
        clock.water_m3_h -= ground.shells[best].cooling_m3_h
        record(blaze, Entry.COOLING, best, NONE, NONE)
        make_stale(blaze, best)
    renew_timers(ground, blaze)
    clock.cooling_is_due = False


@inline
def _draw(ground: Fireground, blaze: Blaze, fire: int, purpose: Purpose) -> float:
    return uniform(blaze.clock[0].key + ground.shells[blaze.fires[fire].owner].key, purpose, 0)


@inline
def choose_attack(ground: Fireground, blaze: Blaze) -> None:
    """The smallest fire that can be attacked. Each is tried once."""
    clock = blaze.clock[0]
    least_m3, clock.attack_is_due = NEVER, False
    for place in range(np.uint64(clock.attackable)):
        fire, foam_m3 = blaze.attackable[place].fire, blaze.attackable[place].foam_m3
        is_better = foam_m3 < least_m3 and foam_m3 <= clock.foam_m3
        if is_better and blaze.fire_marks[fire] == 1 and can_attack(clock, ground.flames[fire], blaze.fires[fire]):
            clock.attacked, least_m3 = fire, foam_m3
    if clock.attacked != NONE:
        flame = ground.flames[clock.attacked]
        setup_s = flame.setup_s * scatter(_draw(ground, blaze, clock.attacked, Purpose.FOAM_SETUP), SETUP_BETA)
        set_timer(blaze, len(blaze.places) - 1, clock.now_s + setup_s + flame.duration_s)


@inline
def bring_water(blaze: Blaze, water_m3_h: float) -> None:
    """The site's brigade arrives, or help from outside."""
    clock = blaze.clock[0]
    if not clock.is_fought:
        record(blaze, Entry.RESPONSE, NONE, NONE, NONE)
    clock.pumped_m3_h, clock.water_m3_h = clock.pumped_m3_h + water_m3_h, clock.water_m3_h + water_m3_h
    clock.is_fought = clock.cooling_is_due = clock.attack_is_due = True


@inline
def brigade_is_due(ground: Fireground, blaze: Blaze) -> None:
    """It arrives, or its attack ends."""
    clock = blaze.clock[0]
    fire, clock.attacked, clock.attack_is_due = clock.attacked, NONE, True
    if not clock.is_fought:
        bring_water(blaze, ground.forces[0].water_m3_h)
    elif blaze.fires[fire].share > 0.5:  # else a larger fire has come around it, and the attack is called off
        blaze.fire_marks[fire] = 2
        clock.foam_m3 -= ground.flames[fire].foam_m3
        if _draw(ground, blaze, fire, Purpose.FOAM_SUCCESS) < ground.flames[fire].success:
            end_fire(ground, blaze, fire, Entry.PUT_OUT)
        else:
            record(blaze, Entry.ATTACK_FAILED, blaze.fires[fire].owner, fire, NONE)
