"""The records that the kernels read and write. NONE in an index field means that there is no such thing."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.sampling.kernels.compiling import inline
from knockon.engine.sampling.kernels.typed import F4, F8, I2, I4, I8, U8, Flag, Record, Table

NONE = -1
NEVER = 1e30  # a time; finite, so that arithmetic on it stays harmless
POOL_POINTS = 63  # the bits in a mask of `models.effects.overlaps`
LANES = 8  # hot loops run over whole groups of this many entries, which the compiler turns into vector code


class Shape(IntEnum):
    FIXED = 0
    NORMAL = 1
    LOGNORMAL = 2


class Order(IntEnum):
    AS_TABLED = 0
    BY_PRIORITY = 1
    BY_FLOW_GAIN = 2


class Measure(IntEnum):
    """What is measured of each sample. All are zero where nothing is damaged."""

    DAMAGED = 0
    LOST_RESILIENCE = 1
    LOST_AFTER_TRIGGER = 2
    LOST_AFTER_ESCALATION = 3
    LOST_AFTER_ADAPTATION = 4
    PREPARATION_DAYS = 5
    RECOVERY_DAYS = 6
    DIRECT = 7
    INTERRUPTION = 8
    PRODUCT = 9
    TOTAL = 10
    DOMINO = 11
    GROSS = 12
    RELEASED_KG = 13  # the first of RELEASE_LEVELS


RELEASE_LEVELS = 6
MEASURES = Measure.RELEASED_KG.value + RELEASE_LEVELS


class AmountRecord(Record):
    """An uncertain number.

    A lognormal's centre and spread are those of its logarithm; `floor` is the mass cut off below 0.
    """

    shape: I8
    centre: F8
    spread: F8
    floor: F8


class StateRecord(Record):
    """A damage state of one item: after shaking, or wrecked.

    `days`, `cost` and their like index amounts.
    """

    ln_median_g: F8  # for a floating roof, of the wave in m
    beta: F8
    mean_days: F8
    priority: F8  # lowest first
    days: I4
    cost: I4
    preparation_days: I4
    preparation_cost: I4
    first_branch: I4
    end_branch: I4


class BranchRecord(Record):
    """A leaf of an event tree: it is taken if the draw is below `reach` and no earlier leaf was."""

    reach: F8
    event: I8


class EventRecord(Record):
    mass_kg: F8
    product_loss: F8
    burn_s: F8
    fire: I4
    charge: I4
    burns: Flag
    explodes: Flag
    empties: Flag  # the item has too little left for a second release
    leaves_standing: Flag  # a small fire, which does not spare its item from the heat of others
    harms: Flag
    spares: Flag  # a rim fire, which alone does not wreck its tank


@inline
def ignites(event: EventRecord) -> bool:
    return event.burns | event.explodes


class ItemRecord(Record):
    key: U8
    x_m: F8
    y_m: F8
    radius_m: F8
    storage_share: F8
    trigger_probability: F8
    spray_passes: F8  # share of the flux that a working spray lets through
    spray_failure: F8
    ttf_power: F8  # 1 / ttf = flux ** ttf_power * 2 ** -ttf_log2_scale
    ttf_log2_scale: F8
    fireproofing_s: F8
    blast_resistance_pa: I4
    first_state: I4
    end_state: I4
    wrecked_state: I4  # its branches are the event tree after escalation
    trigger_state: I4
    fire_event: I4
    spill_event: I4
    spilled_fire_event: I4  # the fire of contents that it lost before they were lit
    first_membership: I4
    end_membership: I4
    first_predecessor: I4
    end_predecessor: I4


class FireRecord(Record):
    """The fires of a shared bund are first_in_bund to end_in_bund; any other fire is alone in its range."""

    first_overlap: I4
    end_overlap: I4
    first_in_bund: I4
    end_in_bund: I4
    fills_bund: Flag


class OverlapRecord(Record):
    """Another fire on the same ground, and the points of this one that it hides."""

    mask: I8
    other: I4


class FlowRecord(Record):
    """The stages that need all of their items, or any one, come first.

    From `first_graded_stage` on, shares must be summed.
    """

    performance_share: F8
    margin_per_day: F8
    first_stage: I4
    first_graded_stage: I4
    end_stage: I4


class StageRecord(Record):
    """Whole while the shares of its working items reach `needed`; below that a parallel one gives what it has."""

    total: F8
    needed: F8
    first_member: I4
    end_member: I4
    parallel: Flag


class MemberRecord(Record):
    share: F8
    item: I4
    stage: I4


class StratumRecord(Record):
    """A band of the hazard curve between two rates of exceedance. The weights are those of one of its samples."""

    low_rate: F8
    high_rate: F8
    tilt_scale: F8
    tilt_years: F8
    probability_weight: F8
    annual_weight: F8
    fresh_shocks: Flag


class Settings(Record):
    seed: U8
    shocks: I8  # 0 where the trigger is no earthquake
    exposure_years: F8
    ln_median_g: F8
    sigma_ln: F8
    scatter_floor: F8
    trigger_is_blast: Flag
    blast_curve: I8
    response_min: I4
    response_delay_min: I4
    response_delay_min_per_g: F8
    threshold_kw_m2: F8
    burn_out: Flag
    ignition_probability: F8
    heat_resistance_kw_m2: I4
    preparation_days: I4
    preparation_cost: I4
    adaptation_start_days: I4
    repairs_vary: Flag
    states_need_preparation: Flag
    crews: I8
    order: I8
    spare_share: F8
    turnover_gain: F8
    horizon_days: F8
    margin_per_day: F8
    interruption_end_day: F8
    money_scale: F8  # a power of two that brings losses, in any unit, within the histograms' range
    insured: Flag
    deductible: F8
    limit: F8
    share: F8
    property_deductible: F8
    property_limit: F8
    interruption_deductible: F8
    interruption_limit: F8
    waiting_days: F8
    indemnity_days: F8
    waiting_in_money: Flag


class Sample(Record):
    number: I8
    key: U8
    tilt: F8  # how much likelier its shaking is as the strongest in the exposure time than as any one event
    pga_g: F8
    response_s: F8
    stratum: I4
    weather: I4
    steps: I4
    damaged: I4  # how many items
    ignited: Flag
    escalated: Flag


class Fate(Record):
    """One item in one sample. Only the fields up to `hot_s` are set for an item that is not damaged."""

    state: I4
    event: I4
    direct_state: I4
    direct_event: I4
    level: I2
    cause: I2
    # These two count back from the item's first state to the one that sloshing left it in; 0 for none.
    overtopping: I2
    roof: I2
    hot_s: F4
    damage_s: F4
    event_s: F4
    out_s: F4
    severity: I2  # its state after the trigger, counted from its first
    shaken: I2  # the same by PGA alone; negative for none
    crew: I2
    burned_small: Flag  # from the start, before its event; set only by the papers' rules
    start_day: F8
    end_day: F8
    cost: F8
    loss: F8


class Step(Record):
    day: F8
    lost: F8
    lost_margin_per_day: F8


class Tables(NamedTuple):
    """A study as flat arrays."""

    settings: Table[Settings]  # one
    amounts: Table[AmountRecord]
    items: Table[ItemRecord]
    states: Table[StateRecord]
    branches: Table[BranchRecord]
    events: Table[EventRecord]


class Conditions(NamedTuple):
    strata: Table[StratumRecord]
    curve_ln_rate: NDArray[np.float64]  # falling; empty without a hazard curve
    curve_ln_pga: NDArray[np.float64]
    weather_reach: NDArray[np.float64]  # cumulative probability


class Physics(NamedTuple):
    fires: Table[FireRecord]
    overlaps: Table[OverlapRecord]
    weather_wind: NDArray[np.int32]
    flux_kw_m2: NDArray[np.float32]  # [wind, fire, item]; no items under the thermal rule, which has lists
    engulfed_kw_m2: NDArray[np.float32]  # [wind, fire] the most that it can give, alone or with others
    blast: NDArray[np.float32]  # [weather, an event's charge, (x_m, y_m, tnt_kg)]


class Network(NamedTuple):
    flows: Table[FlowRecord]
    stages: Table[StageRecord]
    members: Table[MemberRecord]  # by stage
    memberships: Table[MemberRecord]  # the same, by item
    repair_order: NDArray[np.int32]
    predecessors: NDArray[np.int32]


class Block(NamedTuple):
    """Some samples on their way through the stages."""

    samples: Table[Sample]
    fates: Table[Table[Fate]]  # [sample, item]
    damaged: NDArray[np.int32]  # [sample, place] the damaged items, in the order of their damage
    steps: Table[Table[Step]]  # [sample, step] of the performance curve
    measures: NDArray[np.float64]  # [sample, Measure]


def empty_block(sample_count: int, item_count: int) -> Block:
    fates, steps = Fate.zero_rows(sample_count, item_count), Step.zero_rows(sample_count, item_count + 3)
    damaged = np.zeros((sample_count, item_count), np.int32)
    return Block(Sample.zeros(sample_count), fates, damaged, steps, np.zeros((sample_count, MEASURES)))
