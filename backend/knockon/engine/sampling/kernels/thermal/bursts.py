"""What blast, fragments and a fireball do to the items around them."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.models.effects.blast import overpressure_pa
from knockon.engine.models.effects.vessel_burst import FRAGMENT_RANGE_M
from knockon.engine.models.heating.stages import FIREBALL_LIGHTS
from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.draws import Purpose, draw_amount, draw_event, mix, uniform
from knockon.engine.sampling.kernels.records import NONE, ItemRecord, Tables
from knockon.engine.sampling.kernels.thermal.heat import heat_of
from knockon.engine.sampling.kernels.thermal.records import EMPTY_BELOW, NOTHING, Blaze, Fireground, Form, Phase
from knockon.engine.sampling.kernels.thermal.stages import burst_fraction, enqueue, light_spill, once_lit
from knockon.engine.sampling.kernels.typed import Array, Table


@inline
def _first_east_of(items: Table[ItemRecord], by_east: Array, x_m: float) -> int:
    low, high = 0, len(by_east)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if items[by_east[middle]].x_m < x_m else (low, middle)
    return low


@inline
def _is_hit(key: np.uint64, fragments: float, target_m2: float, distance_m: float) -> bool:
    """The pieces fly every way alike, to exponential ranges."""
    per_m2 = math.exp(-distance_m / FRAGMENT_RANGE_M) / (2 * math.pi * FRAGMENT_RANGE_M * max(distance_m, 1.0))
    return uniform(key, Purpose.FRAGMENT, 0) < -math.expm1(-fragments * target_m2 * per_m2)


@subroutine
def strike_around(
    tables: Tables,
    ground: Fireground,
    blaze: Blaze,
    source: int,
    x_m: float,
    y_m: float,
    tnt_kg: float,
    fragments: float,
    fireball_m: float,
) -> None:
    """Blast and fragments wreck an item once. A fireball lights vapour and spills."""
    clock, forces, scale = blaze.clock[0], ground.forces[0], max(tnt_kg, 1e-30) ** (1 / 3)
    reach_m = max(forces.blast_reach * scale, fireball_m, forces.fragment_reach_m * (fragments > 0))
    edge_m = reach_m + forces.widest_radius_m
    for place in range(_first_east_of(tables.items, ground.by_east, x_m - edge_m), len(ground.by_east)):
        at = ground.by_east[place]
        item, shell = tables.items[at], ground.shells[at]
        if item.x_m > x_m + edge_m:
            break
        distance_m = math.sqrt((item.x_m - x_m) ** 2 + (item.y_m - y_m) ** 2)
        gap_m, key = max(distance_m - item.radius_m, 0.0), clock.key + item.key
        if at == source or gap_m > reach_m:
            continue
        heat, pair_key = heat_of(ground, blaze, at), mix(key) + tables.items[source].key
        if heat.phase == Phase.GONE.value:
            continue
        is_struck = fragments > 0 and _is_hit(pair_key, fragments, shell.target_m2, distance_m)
        if tnt_kg > 0 and gap_m <= forces.blast_reach * scale:
            resistance_pa = draw_amount(tables.amounts[item.blast_resistance_pa], key, Purpose.BLAST_RESISTANCE)
            is_struck |= overpressure_pa(gap_m / scale, 1.0, tables.settings[0].blast_curve) > resistance_pa
        if is_struck and not heat.was_struck:
            heat.was_struck, heat.struck_by = True, source
            enqueue(blaze, at)
        if gap_m < fireball_m:
            light_spill(blaze, at, source)
            lights = shell.gives_vapour and uniform(pair_key, Purpose.IGNITION, 0) < FIREBALL_LIGHTS
            if lights and heat.roof_lit_by == NONE:
                heat.roof_lit_by = source


@inline
def event_when_struck(tables: Tables, ground: Fireground, blaze: Blaze, at: int) -> int:
    """An item draws its release, which adds to what has happened to it and never undoes that."""
    clock, heat, item = blaze.clock[0], blaze.heats[at], tables.items[at]
    if heat.phase == Phase.GONE.value:
        return NOTHING
    event = draw_event(tables.branches, tables.states[item.wrecked_state], clock.key + item.key, Purpose.DOMINO_RELEASE)
    if event == NONE or heat.left < EMPTY_BELOW:
        return NONE
    release = ground.releases[event]
    if release.form >= Form.RIM_FIRE.value:
        return NONE if heat.phase == Phase.TOP_BURNS.value else event
    is_smaller = release.share <= heat.leak_per_s * max(release.flow_s, 1.0) * (1 + 1e-9)
    if heat.leak_until_s > clock.now_s and is_smaller and not tables.events[event].empties:
        return NONE if release.form == Form.SPILL.value else max(once_lit(ground, heat), NONE)
    if release.fireball_m > 0 and ground.shells[at].bursts and burst_fraction(heat) > 0:
        return ground.shells[at].heat_event + burst_fraction(heat)
    is_alight = heat.top_fire != NONE or heat.leak_fire != NONE or heat.lit_by != NONE
    return release.lit_event if is_alight and release.lit_event != NONE else event
