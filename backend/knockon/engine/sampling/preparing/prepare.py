"""The first of the engine's three steps."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from knockon.engine.models.damage.cozzani_2004 import note_blast_resistance
from knockon.engine.models.effects.blast import blast_curve
from knockon.engine.models.effects.events import Event
from knockon.engine.models.hazard.spectra import Spectra
from knockon.engine.sampling.kernels.records import (
    NEVER,
    NONE,
    AmountRecord,
    Conditions,
    Network,
    Order,
    Settings,
    Tables,
)
from knockon.engine.sampling.kernels.shaking import Damage
from knockon.engine.sampling.kernels.thermal.records import Fireground
from knockon.engine.sampling.kernels.typed import Table
from knockon.engine.sampling.preparing.advice import advise
from knockon.engine.sampling.preparing.bund_groups import BundGroups, group_by_bund
from knockon.engine.sampling.preparing.curve_ends import note_curve_ends
from knockon.engine.sampling.preparing.damage_tables import prepare_damage, prepare_spectra
from knockon.engine.sampling.preparing.equipment import EquipmentTables, earning_volumes_m3
from knockon.engine.sampling.preparing.event_trees import EventTrees
from knockon.engine.sampling.preparing.fireground import add_stage_events, prepare_fireground
from knockon.engine.sampling.preparing.horizon import set_horizon
from knockon.engine.sampling.preparing.network import prepare_network
from knockon.engine.sampling.preparing.physics import ConsequenceTables, prepare_consequences
from knockon.engine.sampling.preparing.rows import Amounts, Rows
from knockon.engine.sampling.preparing.shaking import Shaking, prepare_shaking
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.site import Site
from knockon.study.study import Study
from knockon.study.trigger import BlastTrigger, OverYears

_SINGLE_PRECISION_SLACK = 1 - 2e-7  # so that a flux equal to the threshold still reaches it once it is rounded


def work_in_a_sample(items: int) -> float:
    """With escalation, counted in items: fires spread further in a larger plant."""
    return items * (1 + items / 100)


@dataclass(frozen=True)
class Prepared:
    """A study, ready to be sampled. It is never changed, so threads may share it."""

    study: Study
    site: Site
    notes: Notes
    shaking: Shaking
    consequences: ConsequenceTables
    tables: Tables
    conditions: Conditions
    spectra: Spectra | None  # where anything sloshes
    damage: Damage
    network: Network
    fireground: Fireground | None  # under the thermal rule

    @property
    def horizon_days(self) -> float:
        return float(self.tables.settings["horizon_days"][0])

    @property
    def counts_people(self) -> bool:
        return self.study.counts_people

    @property
    def seeks_accidents(self) -> bool:
        """Whether the risk to people has samples of its own, rather than some of the run's."""
        return self.counts_people and self.study.default("risk.accidents_are_sought").value

    @cached_property
    def bund_groups(self) -> BundGroups:
        return group_by_bund(self.study, self.site)

    @property
    def chunks(self) -> list[tuple[int, int]]:
        return chunks_of(self.study)


def chunks_of(study: Study) -> list[tuple[int, int]]:
    """(first sample, count) of each piece of work. They depend on the study alone, and so do the last digits."""
    items, samples = len(study.plant.equipment), study.sampling.samples
    cost = {"none": items, "thermal": min(items, 100) + items}.get(study.escalation.rule) or work_in_a_sample(items)
    least = 1024 if items <= 2000 or cost < 2 * items else 256  # fewer, and handling a large plant's tally would weigh
    size = min(max(2 ** round(math.log2(2e6 / cost)), least), 2**17)
    # A short run is still cut up, so that it shows progress and uses every core.
    size = min(size, max(-(-samples // 8), size // 16))
    return [(first, min(size, samples - first)) for first in range(0, samples, size)]


def prepare(
    study: Study,
    *,
    site_of: Callable[[Study, Notes], Site] = resolve,
    shaking_of: Callable[[Study, Notes], Shaking] = prepare_shaking,
    consequences_of: Callable[[Study, Site, list[Event], Notes], ConsequenceTables] = prepare_consequences,
    with_advice: bool = True,
) -> Prepared:
    """Fill the study's gaps and evaluate its physics, once, into flat arrays.

    Variants of one plant pass their own slow steps, which reuse what they share, and need no advice.
    """
    notes, amounts = Notes(), Amounts()
    site = site_of(study, notes)
    shaking = shaking_of(study, notes)
    spectra = prepare_spectra(study, site, shaking, notes)
    damage = prepare_damage(study, site, spectra, notes)
    trees = EventTrees(study, site)
    equipment = EquipmentTables(study, site, amounts, trees)
    added = add_stage_events(site, trees) if study.escalation.rule == "thermal" else None
    consequences = consequences_of(study, site, trees.events, notes)
    network = prepare_network(study, site, equipment.items)

    explodes = study.escalation.rule != "none" and consequences.event_records["explodes"].any()
    explodes |= consequences.effect_tables.event_burst_tnt_kg.any()
    curve_number = 0
    if explodes or isinstance(study.trigger, BlastTrigger):
        curve_number = blast_curve(study.effects, notes)
        if study.escalation.blast_resistance_kpa is None:
            note_blast_resistance(notes)
    equipment.aim_trigger(curve_number)

    settings = Rows(Settings)
    settings.add(
        blast_curve=curve_number,
        repairs_vary=amounts.array()["spread"][[*equipment.states["days"], *equipment.states["cost"]]].any(),
        states_need_preparation=max(equipment.states[f"preparation_{key}"].max() for key in ("days", "cost")) != NONE,
        **_trigger_settings(study, shaking),
        **_escalation_settings(study, amounts),
        **_recovery_settings(study, site, network, amounts),
        **_policy_settings(study),
    )
    branches, events = trees.branches.array(), consequences.event_records
    tables = Tables(settings.array(), amounts.array(), equipment.items, equipment.states, branches, events)
    mean_amounts = amounts.means()
    tables.settings["money_scale"] = _money_scale(tables, mean_amounts)
    set_horizon(study.recovery, tables, network, mean_amounts, notes)

    fireground = prepare_fireground(study, site, tables, consequences, added, notes) if added else None
    if with_advice:
        advise(study, site, notes)
    if with_advice and shaking.hazard and shaking.curve:
        note_curve_ends(study, site, shaking.hazard, shaking.curve, notes)
    conditions = _conditions(shaking, [state.probability for state in consequences.effect_tables.weather])
    return Prepared(study, site, notes, shaking, consequences, tables, conditions, spectra, damage, network, fireground)


def _money_scale(tables: Tables, mean_amounts: Table[AmountRecord]) -> float:
    """Puts the study's largest single sum in the middle of the histograms' 64 octaves."""
    settings = tables.settings[0]
    costs = mean_amounts["centre"][[*tables.states["cost"], settings["preparation_cost"]]]
    largest = max(costs.max(), tables.events["product_loss"].max(initial=0), settings["margin_per_day"], 1e-100)
    return 2.0 ** (28 - math.ceil(math.log2(largest)))


def _conditions(shaking: Shaking, weather_probability: list[float]) -> Conditions:
    curve = shaking.curve
    ln_rate, ln_pga = (np.log(curve.annual_rate), np.log(curve.pga_g)) if curve else (np.zeros(0), np.zeros(0))
    return Conditions(shaking.strata.records, ln_rate, ln_pga, np.cumsum(weather_probability, dtype=float))


def _trigger_settings(study: Study, shaking: Shaking) -> dict[str, Any]:
    return {
        "seed": study.sampling.seed,
        "shocks": shaking.shocks,
        "exposure_years": study.trigger.exposure_years if isinstance(study.trigger, OverYears) else 0,
        "ln_median_g": shaking.ln_median_g,
        "sigma_ln": shaking.sigma_ln,
        "scatter_floor": shaking.scatter_floor,
        "trigger_is_blast": isinstance(study.trigger, BlastTrigger),
    }


def _escalation_settings(study: Study, amounts: Amounts) -> dict[str, Any]:
    escalation = study.escalation
    return {
        "response_min": amounts.index(escalation.response_min) if escalation.has_clock else NONE,
        "response_delay_min": amounts.index(escalation.response_delay_min),
        "response_delay_min_per_g": escalation.response_delay_min_per_g,
        "threshold_kw_m2": escalation.threshold_kw_m2 * _SINGLE_PRECISION_SLACK,
        "burn_out": escalation.burn_out,
        "ignition_probability": escalation.ignition_probability,
        "heat_resistance_kw_m2": amounts.index(escalation.heat_resistance_kw_m2),
    }


def _recovery_settings(study: Study, site: Site, network: Network, amounts: Amounts) -> dict[str, Any]:
    recovery, flows = study.recovery, network.flows
    volume_m3 = sum(earning_volumes_m3(study, site))
    orders = {
        "shortest_first": Order.BY_PRIORITY,
        "most_capacity_per_day": Order.BY_FLOW_GAIN if len(flows) else Order.BY_PRIORITY,
    }
    return {
        "preparation_days": amounts.index(recovery.preparation_days),
        "preparation_cost": amounts.index(recovery.preparation_cost),
        "adaptation_start_days": amounts.index(recovery.adaptation_start_days),
        "crews": study.crew_count,
        "order": orders.get(recovery.order, Order.AS_TABLED),
        "spare_share": recovery.spare_m3 / volume_m3 if volume_m3 else 0,
        "turnover_gain": recovery.turnover_gain,
        "margin_per_day": flows["margin_per_day"].sum() if len(flows) else study.plant.margin_per_day or 0,
    }


def _policy_settings(study: Study) -> dict[str, Any]:
    policy = study.policy
    if policy is None:
        return {}
    return {
        "insured": True,
        "deductible": policy.deductible,
        "limit": policy.limit or NEVER,
        "share": policy.share,
        "property_deductible": policy.property_deductible,
        "property_limit": policy.property_limit or NEVER,
        "interruption_deductible": policy.interruption_deductible,
        "interruption_limit": policy.interruption_limit or NEVER,
        "waiting_days": policy.waiting_days,
        "indemnity_days": policy.indemnity_days or NEVER,
        "waiting_in_money": policy.waiting_method == "oasis",
    }
