"""The heat on each item, its dose, and the contents that it has left."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.models.heating.stages import (
    HOURS_TO_SPILL,
    HOURS_TO_SPILL_IN_A_POOL,
    IN_A_POOL_KW_M2,
    RESISTANCE_BETA,
)
from knockon.engine.sampling.kernels.accident import FireState
from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.draws import Purpose, normal_quantile, uniform
from knockon.engine.sampling.kernels.overlaps import visible_share, weight
from knockon.engine.sampling.kernels.records import NEVER, NONE
from knockon.engine.sampling.kernels.thermal.clock import record, set_timer
from knockon.engine.sampling.kernels.thermal.fetching import fetch_fire
from knockon.engine.sampling.kernels.thermal.records import (
    HEATING_STEPS,
    NOTHING,
    Blaze,
    Clock,
    Entry,
    Fireground,
    FlameRecord,
    Glow,
    Heat,
    Phase,
    ShellRecord,
)
from knockon.engine.sampling.kernels.vectors import choose_if_less, sign_bit, stored_plainly

_JUST_BELOW = 1 - 1e-15
_ROUNDING_M3_H = 1e-6


@subroutine
def _begin_item(clock: Clock, shell: ShellRecord, heat: Heat) -> None:
    heat.resistance = 0.0
    heat.dose = heat.dose_per_s = heat.dose_since_s = heat.left_since_s = 0.0
    heat.leak_per_s = heat.leak_until_s = heat.top_per_s = heat.spilled = 0.0
    heat.passes, heat.left, heat.fixed_s, heat.phase, heat.draws = 1.0, 1.0, NEVER, Phase.STANDING.value, 0
    heat.open_event = heat.top_fire = heat.leak_fire = heat.struck_by = heat.lit_by = heat.roof_lit_by = NONE
    heat.queued_event = NOTHING
    heat.is_stale = heat.is_queued = heat.is_cooled = heat.is_threatened = heat.was_lit = heat.was_struck = False
    heat.is_seen, heat.wants_water = True, False
    has_water = clock.has_water or not shell.spray_needs_main
    if shell.spray_passes < 1 and has_water and uniform(clock.key + shell.key, Purpose.SPRAY, 0) >= shell.spray_failure:
        heat.passes = shell.spray_passes


@inline
def heat_of(ground: Fireground, blaze: Blaze, at: int) -> Heat:
    """An item's state. Only those that an accident reaches are ever set up."""
    clock, heat = blaze.clock[0], blaze.heats[at]
    if not heat.is_seen:
        blaze.seen[clock.seen] = at
        clock.seen += 1
        _begin_item(clock, ground.shells[at], heat)
    return heat


@inline
def make_stale(blaze: Blaze, at: int) -> None:
    clock = blaze.clock[0]
    if not blaze.heats[at].is_stale:
        blaze.heats[at].is_stale, blaze.stale[clock.stale] = True, at
        clock.stale += 1


@inline
def next_draw(clock: Clock, shell: ShellRecord, heat: Heat) -> float:
    """Each item has its own run of numbers for its stages."""
    heat.draws += 1
    return uniform(clock.key + shell.key, Purpose.STAGE, heat.draws)


@inline
def scatter(draw: float, beta: float) -> float:
    return math.exp(beta * normal_quantile(draw))


@inline
def drain(heat: Heat, now_s: float) -> None:
    leaking_s = max(min(heat.leak_until_s, now_s) - heat.left_since_s, 0.0)
    heat.left = max(heat.left - heat.leak_per_s * leaking_s - heat.top_per_s * (now_s - heat.left_since_s), 0.0)
    heat.left_since_s, heat.spilled = now_s, heat.spilled + heat.leak_per_s * leaking_s


@inline
def enter(heat: Heat, phase: Phase, now_s: float) -> None:
    drain(heat, now_s)
    heat.phase, heat.fixed_s, heat.top_per_s = phase.value, NEVER, 0.0
    heat.dose, heat.dose_per_s, heat.resistance = 0.0, 0.0, 0.0


@inline
def can_attack(clock: Clock, flame: FlameRecord, state: FireState) -> bool:
    """Whether the water and foam suffice for a fire, and it does not stand in a larger one."""
    return flame.foam_m3 <= clock.foam_m3 and flame.water_m3_h <= clock.pumped_m3_h and state.share > 0.5


@inline
def _reshine(ground: Fireground, blaze: Blaze, fire: int) -> None:
    state, wind = blaze.fires[fire], blaze.clock[0].wind
    share, before = visible_share(ground.fires, ground.overlaps, blaze.fires, fire), state.share
    if share == before:
        return
    row, engulfed_kw_m2, woken = ground.flux_kw_m2[wind], float(ground.engulfed_kw_m2[wind, fire]), np.uint64(0)
    factor = ground.forces[0].heat_factor
    inside, outside = factor * (np.sign(share) - np.sign(before)), factor * (share - before)  # see `weight`
    for entry in range(np.uint64(ground.flames[fire].first_target), np.uint64(ground.flames[fire].end_target)):
        at, flux_kw_m2 = np.uint32(ground.targets[entry]), np.float64(row[entry])
        glow = blaze.glows[at]
        glow.flux_kw_m2 += flux_kw_m2 * choose_if_less(flux_kw_m2, engulfed_kw_m2, outside, inside)
        glow.brightest_kw_m2 = stored_plainly(max(glow.brightest_kw_m2, factor * engulfed_kw_m2))
        felt_kw_m2, blaze.woken[woken] = min(glow.flux_kw_m2, glow.brightest_kw_m2), at
        woken += sign_bit(min(felt_kw_m2 - glow.lowest_kw_m2, glow.highest_kw_m2 - felt_kw_m2))
    for place in range(woken):
        heat_of(ground, blaze, blaze.woken[place])
        make_stale(blaze, blaze.woken[place])
    state.share = share
    if share > before:  # a search that found no fire to attack needs repeating only for a new one
        blaze.clock[0].attack_is_due |= can_attack(blaze.clock[0], ground.flames[fire], state)


@subroutine
def settle(ground: Fireground, blaze: Blaze, fire: int) -> None:
    """Let what can be seen shine, of a fire that was lit or ended and of those on the same ground."""
    first, end = ground.fires[fire].first_overlap, ground.fires[fire].end_overlap
    for entry in range(first - 1, end):
        other = fire if entry < first else ground.overlaps[entry].other
        if entry < first or (ground.overlaps[entry].mask == 0 and blaze.fires[other].burning):  # one that it hides
            _reshine(ground, blaze, other)


@inline
def chief_source(ground: Fireground, blaze: Blaze, at: int) -> int:
    """The owner of the strongest fire on an item."""
    wind, owner, chief, most_kw_m2 = blaze.clock[0].wind, at, 0, 0.0
    for place in range(np.uint64(ground.shells[at].first_source), np.uint64(ground.shells[at].end_source)):
        source = ground.sources[place]
        if source.most_kw_m2 < most_kw_m2:
            break
        state = blaze.fires[np.uint32(source.fire)]
        if state.share > 0:
            flux_kw_m2 = float(ground.flux_kw_m2[wind, source.entry])
            flux_kw_m2 *= weight(state.share, flux_kw_m2, ground.engulfed_kw_m2[wind, source.fire])
            if flux_kw_m2 > most_kw_m2 or (flux_kw_m2 == most_kw_m2 and source.fire < chief):
                owner, chief, most_kw_m2 = state.owner, source.fire, flux_kw_m2
    return owner


@inline
def burn_until(blaze: Blaze, fire: int, end_s: float) -> None:
    blaze.fires[fire].end_s = end_s
    set_timer(blaze, len(blaze.heats) + fire, end_s)


@inline
def leak_until(blaze: Blaze, heat: Heat, until_s: float) -> None:
    """A leak that ends sooner gives its fire less fuel. What lies on the ground burns on."""
    now_s, fire = blaze.clock[0].now_s, heat.leak_fire
    if heat.leak_until_s <= now_s:
        return
    if fire != NONE and blaze.fires[fire].end_s < NEVER:
        burn_until(blaze, fire, max(blaze.fires[fire].end_s + heat.leak_burn * (until_s - heat.leak_until_s), now_s))
    heat.leak_until_s = until_s


@subroutine
def share_fuel(blaze: Blaze, heat: Heat) -> None:
    """A tank that leaks and burns at its top is empty sooner, which ends both."""
    now_s = blaze.clock[0].now_s
    if heat.leak_until_s <= now_s:
        return
    leak_until(blaze, heat, min(heat.leak_most_s, now_s + heat.left / (heat.leak_per_s + heat.top_per_s)))
    if heat.top_fire != NONE:
        empty_s = now_s + (heat.left - heat.leak_per_s * (heat.leak_until_s - now_s)) / heat.top_per_s
        burn_until(blaze, heat.top_fire, min(max(empty_s, heat.leak_until_s), blaze.fires[heat.top_fire].end_s))


@subroutine
def end_fire(ground: Fireground, blaze: Blaze, fire: int, how: Entry) -> None:
    if fire == NONE or not blaze.fires[fire].burning:
        return
    clock, owner = blaze.clock[0], blaze.fires[fire].owner
    fetch_fire(ground, clock.wind, fire)
    blaze.fires[fire].burning, heat = False, blaze.heats[owner]
    record(blaze, how, owner, fire, NONE)
    set_timer(blaze, len(blaze.heats) + fire, NEVER)
    if clock.attacked == fire:
        clock.attacked, clock.attack_is_due = NONE, True
        set_timer(blaze, len(blaze.places) - 1, NEVER)
    if heat.leak_fire == fire:
        heat.leak_fire = NONE
    flame = ground.flames[fire]
    row, engulfed_kw_m2 = ground.flux_kw_m2[clock.wind], ground.engulfed_kw_m2[clock.wind, fire]
    for entry in range(np.uint64(flame.first_target), np.uint64(flame.end_target * ground.fires[fire].fills_bund)):
        if (
            row[entry] >= engulfed_kw_m2 and blaze.heats[ground.targets[entry]].leak_fire == fire
        ):  # the other tanks that fed it
            blaze.heats[ground.targets[entry]].leak_fire = NONE
    if heat.top_fire == fire:
        heat.top_fire = NONE
        enter(heat, Phase.STANDING, clock.now_s)
        share_fuel(blaze, heat)
        make_stale(blaze, owner)
    settle(ground, blaze, fire)


@inline
def seconds_to_fail(ground: Fireground, shell: ShellRecord, flux_kw_m2: float) -> float:
    """`models.heating.stages.Endurance.seconds`, from its table and without fireproofing."""
    position = min(HEATING_STEPS * shell.critical_kw_m2 / flux_kw_m2, HEATING_STEPS - 1e-6)
    step, curve = int(position), ground.heating[shell.heating_curve]
    shell_s = shell.thickness_mm * (curve[step] + (position - step) * (curve[step + 1] - curve[step])) / flux_kw_m2
    return shell_s + shell.layer_kw_s_m2 / (flux_kw_m2 - shell.critical_kw_m2)


@inline
def _dose_per_s(ground: Fireground, clock: Clock, shell: ShellRecord, heat: Heat, glow: Glow) -> float:
    """Also finds whether cooling is called for, and for which fluxes all this holds."""
    forces, flux_kw_m2 = ground.forces[0], min(glow.flux_kw_m2, glow.brightest_kw_m2)
    harmless_kw_m2, heat.is_threatened = max(shell.critical_kw_m2, forces.threshold_kw_m2), False
    glow.lowest_kw_m2, glow.highest_kw_m2 = -NEVER, NEVER
    if heat.phase == Phase.TOP_BURNS.value:
        if heat.resistance == 0:
            heat.resistance = -math.log(next_draw(clock, shell, heat))
        if flux_kw_m2 >= IN_A_POOL_KW_M2:
            glow.lowest_kw_m2 = IN_A_POOL_KW_M2
            return 1 / (3600 * HOURS_TO_SPILL_IN_A_POOL * heat.resistance)
        glow.highest_kw_m2 = IN_A_POOL_KW_M2 * _JUST_BELOW
        return 1 / (3600 * HOURS_TO_SPILL * heat.resistance)
    if heat.phase == Phase.GONE.value:
        return 0.0
    if flux_kw_m2 * heat.passes <= harmless_kw_m2:
        glow.highest_kw_m2 = harmless_kw_m2
        return 0.0
    heat.is_threatened, glow.lowest_kw_m2, glow.highest_kw_m2 = True, flux_kw_m2, flux_kw_m2
    flux_kw_m2 *= min(heat.passes, forces.cooled_passes) if heat.is_cooled else heat.passes
    if flux_kw_m2 <= harmless_kw_m2:
        return 0.0
    if heat.resistance == 0:
        heat.resistance = scatter(uniform(clock.key + shell.key, Purpose.HEAT_RESISTANCE, 0), RESISTANCE_BETA)
    return 1 / (heat.resistance * seconds_to_fail(ground, shell, flux_kw_m2) + shell.fireproofing_s)


@inline
def _ask_for_water(blaze: Blaze, shell: ShellRecord, at: int) -> None:
    """Or give it back."""
    clock, heat = blaze.clock[0], blaze.heats[at]
    if heat.is_cooled and not heat.is_threatened:
        heat.is_cooled, clock.cooling_is_due = False, True
        clock.water_m3_h += shell.cooling_m3_h
    elif heat.is_threatened and not heat.is_cooled:
        clock.cooling_is_due |= suffices(clock, shell.cooling_m3_h)
        if not heat.wants_water:
            heat.wants_water, blaze.wanting[clock.wanting] = True, at
            clock.wanting += 1


@inline
def suffices(clock: Clock, water_m3_h: float) -> bool:
    return water_m3_h <= clock.water_m3_h + _ROUNDING_M3_H


@subroutine
def renew_timers(ground: Fireground, blaze: Blaze) -> None:
    """An item is due when its dose ∫ dt / time(flux) reaches 1. One that is no longer heated enough cools down."""
    clock = blaze.clock[0]
    for place in range(clock.stale):
        at = blaze.stale[place]
        heat, shell = blaze.heats[at], ground.shells[at]
        dose = heat.dose + heat.dose_per_s * (clock.now_s - heat.dose_since_s)
        heat.dose_per_s = _dose_per_s(ground, clock, shell, heat, blaze.glows[at])
        heat.dose, heat.dose_since_s, heat.is_stale = dose if heat.dose_per_s > 0 else 0.0, clock.now_s, False
        due_s = clock.now_s + max(1 - heat.dose, 0.0) / heat.dose_per_s if heat.dose_per_s > 0 else NEVER
        set_timer(blaze, at, min(due_s, heat.fixed_s))
        _ask_for_water(blaze, shell, at)
    clock.stale = 0
