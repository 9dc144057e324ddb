"""The tables of the thermal rule, and the state of one sample under it."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.accident import FireState
from knockon.engine.sampling.kernels.records import NONE, FireRecord, OverlapRecord
from knockon.engine.sampling.kernels.typed import F4, F8, I4, I8, U8, Flag, Record, Table

HEATING_STEPS = 256
BURST_FRACTIONS = (1.0, 0.6, 0.25)  # a vessel bursts with the nearest of these shares of its contents
EMPTY_BELOW = 0.05
NOTHING = -2  # in place of an event; NONE there wrecks an item and releases nothing


class Form(IntEnum):
    """What an event is to this rule."""

    SPILL = 0
    LEAK_FIRE = 1  # a pool or a jet; also a cloud that burns back to one, and a fireball
    RIM_FIRE = 2
    TANK_FIRE = 3


class Phase(IntEnum):
    STANDING = 0
    RIM_BURNS = 1
    TOP_BURNS = 2
    GONE = 3


class Entry(IntEnum):
    """What the journal of a replay records."""

    DAMAGE = 0
    EVENT = 1
    COLLAPSE = 2
    BOIL_OVER = 3
    BURN_OUT = 4
    PUT_OUT = 5
    ATTACK_FAILED = 6
    COOLING = 7
    RESPONSE = 8
    WATER_LOST = 9
    LIT = 10  # a fire begins; unlike an event, not when it is only fed
    SUPERSEDED = 11  # a fire gives way to a later stage


class Forces(Record):
    water_m3_h: F8
    foam_m3: F8
    outside_m3_h: F8
    outside_s: F8  # after the response
    least_cooling_m3_h: F8
    cooled_passes: F8
    water_fails_ln_g: F8
    threshold_kw_m2: F8
    heat_factor: F8  # on every flux: 1, but in the trials behind the ranges
    blast_reach: F8  # the scaled distance beyond which a blast harms nothing
    fragment_reach_m: F8
    widest_radius_m: F8


class ShellRecord(Record):
    key: U8
    critical_kw_m2: F8
    thickness_mm: F8
    layer_kw_s_m2: F8  # over the flux above the critical one, the seconds that its top layer takes
    fireproofing_s: F8
    spray_passes: F8
    spray_failure: F8
    cooling_m3_h: F8
    boil_over_s: F8
    target_m2: F8  # for fragments
    first_source: I8
    end_source: I8
    heating_curve: I4
    heat_event: I4  # of a vessel, the first of as many as there are BURST_FRACTIONS
    bund_event: I4
    bursts: Flag
    gives_vapour: Flag
    spray_needs_main: Flag


class ReleaseRecord(Record):
    share: F8  # of the contents
    flow_s: F8
    delay_s: F8
    tnt_kg: F8
    fireball_m: F4
    fragments: F4
    form: I4
    rank: I4  # an item's fate names its event of the highest
    lit_event: I4  # what it becomes when a fire reaches it
    first_touch: I4  # the fires that would
    end_touch: I4
    is_jet: Flag


class FlameRecord(Record):
    water_m3_h: F8  # NEVER if foam cannot put it out
    foam_m3: F8
    setup_s: F8
    duration_s: F8
    success: F8
    first_target: I8
    end_target: I8
    first_touch: I4  # the events whose spills it would light
    end_touch: I4


class TouchRecord(Record):
    """A fire that lies on or over an unlit spill."""

    fire: I4
    spill: I4  # its event
    item: I4  # the spill's


class SourceRecord(Record):
    """A fire that reaches an item."""

    most_kw_m2: F4  # in any wind
    fire: I4
    entry: I4  # in `targets`


class Fireground(NamedTuple):
    forces: Table[Forces]  # one
    shells: Table[ShellRecord]
    releases: Table[ReleaseRecord]
    fires: Table[FireRecord]
    overlaps: Table[OverlapRecord]
    flames: Table[FlameRecord]
    touches: Table[TouchRecord]  # by spill, and then again by fire
    targets: NDArray[np.int32]
    sources: Table[SourceRecord]  # the same pairs by item, the strongest first
    flux_kw_m2: NDArray[np.float32]  # [wind, as targets]
    engulfed_kw_m2: NDArray[np.float32]  # [wind, fire]
    critical_kw_m2: NDArray[np.float64]  # [item]
    heating: NDArray[np.float64]  # [curve, critical flux / flux] seconds × flux, for each mm of steel
    by_east: NDArray[np.int32]  # the items from west to east


class Glow(Record):
    """The heat on one item. It is small and apart, since most that a fire reaches need no more than this."""

    flux_kw_m2: F8
    brightest_kw_m2: F8
    # While what it feels stays from the one to the other, its timer holds.
    lowest_kw_m2: F8
    highest_kw_m2: F8


class Heat(Record):
    """One item that the accident at hand has done something to."""

    passes: F8  # what its own spray lets through
    resistance: F8  # 0 until it is drawn
    dose: F8
    dose_per_s: F8
    dose_since_s: F8
    fixed_s: F8  # a moment that heat does not move: a late ignition, the growth of a rim fire, a boil-over
    left: F8  # the share of its contents, at `left_since_s`
    left_since_s: F8
    leak_per_s: F8
    leak_until_s: F8
    leak_most_s: F8  # when it would end if the tank did not run dry
    leak_burn: F8  # the seconds of fire that a second of it feeds
    spilled: F8  # the share that its latest release has let out
    top_per_s: F8
    phase: I4
    open_event: I4  # a release that is not yet lit; the one field that holds for an item that is not seen
    top_fire: I4  # or rim fire
    leak_fire: I4
    # What is waiting to happen to it at this moment, in this order.
    queued_event: I4
    queued_cause: I4
    struck_by: I4
    lit_by: I4
    roof_lit_by: I4
    draws: I4
    is_seen: Flag
    is_stale: Flag  # its timer must be set anew
    is_queued: Flag
    is_cooled: Flag
    is_threatened: Flag
    wants_water: Flag  # it is on that list
    was_lit: Flag
    was_struck: Flag


class Clock(Record):
    key: U8
    now_s: F8
    pumped_m3_h: F8
    water_m3_h: F8  # of that, what is not cooling
    foam_m3: F8
    wind: I8
    weather: I8
    timers: I8
    seen: I8
    stale: I8
    lit: I8
    wanting: I8
    attackable: I8
    queue_head: I8
    queued: I8
    entries: I8
    attacked: I8  # the fire
    has_water: Flag
    is_fought: Flag
    cooling_is_due: Flag
    attack_is_due: Flag


class JournalEntry(Record):
    time_s: F8
    share: F8  # of an event's mass, that was still there
    kind: I4
    item: I4
    number: I4  # of an event or a fire
    cause: I4


class Timer(Record):
    time_s: F8
    number: U8


class Attackable(Record):
    foam_m3: F8  # the fire's own, repeated so that a search reads only this list
    fire: I8


class Blaze(NamedTuple):
    """Room for one sample. There is a timer for each item, each fire, outside help, and last the brigade."""

    clock: Table[Clock]  # one
    glows: Table[Glow]
    heats: Table[Heat]
    fires: Table[FireState]
    fire_marks: NDArray[np.int8]  # 1 once it has burned, 2 once it has been attacked
    heap: Table[Timer]  # from place 1 on
    places: NDArray[np.uint32]  # [timer] in the heap; 0 for one that is not set
    seen: NDArray[np.int32]
    stale: NDArray[np.int32]
    woken: NDArray[np.int32]  # by the fire at hand
    queue: NDArray[np.int32]
    lit: NDArray[np.int32]  # every fire that has burned
    wanting: NDArray[np.int32]  # every item that is threatened and not cooled, and some that no longer are
    attackable: Table[Attackable]  # of the lit, in their order, all that foam could put out
    journal: Table[JournalEntry]  # empty but in a replay


def empty_blaze(ground: Fireground, *, with_journal: bool = False) -> Blaze:
    items, fires = len(ground.shells), len(ground.fires)
    timers = items + fires + 2
    heats = Heat.zeros(items)
    heats["open_event"] = NONE
    return Blaze(
        clock=Clock.zeros(1),
        glows=Glow.zeros(items),
        heats=heats,
        fires=FireState.zeros(fires),
        fire_marks=np.zeros(fires, np.int8),
        heap=Timer.zeros(1 + timers),
        places=np.zeros(timers, np.uint32),
        seen=np.zeros(items, np.int32),
        stale=np.zeros(items, np.int32),
        woken=np.zeros(items, np.int32),
        queue=np.zeros(items, np.int32),
        lit=np.zeros(fires, np.int32),
        wanting=np.zeros(items, np.int32),
        attackable=Attackable.zeros(fires),
        journal=JournalEntry.zeros(with_journal * (64 * items + 64)),
    )
