"""Lists the defaults and models that a study relies on, and warns of settings that may not do what was meant."""

from __future__ import annotations

import math

from knockon.engine.models.heating.landucci_2009 import note_time_to_failure
from knockon.engine.models.heating.stages import boil_over_s, note_endurance
from knockon.engine.sampling.preparing.effect_tables import LEAST_KW_M2
from knockon.engine.sampling.preparing.equipment import uses_domino_trees
from knockon.study.notes import Notes, name_some
from knockon.study.site import Site
from knockon.study.study import Study
from knockon.study.trigger import Earthquake, LeakTrigger

_PORT = 300  # items
_RULES = {
    "thermal": (
        "Thermal: shells heat up, and fires grow in stages and are fought",
        "Knockon, on the record of real fires",
    ),
    "timed": ("Timed: an item fails when its heat dose is due", "Tan et al. 2024, Eqs. 6 to 9; Chen et al. 2022"),
    "probit": ("Probit: an item that is due may leak and ignite", "Zhang et al. 2018, Fig. 4 and Table III"),
    "levels": ("Levels: rounds of tests against heat and blast", "Sayyafzadeh et al. 2024, Fig. 2"),
}


def advise(study: Study, site: Site, notes: Notes) -> None:
    if "defaults" not in study.model_fields_set:
        notes.assume("defaults", study.defaults, "What the record of real earthquakes and fires supports.")
    _withdraw_unused(study, site, notes)
    _on_trigger(study, site, notes)
    _on_escalation(study, site, notes)
    _on_recovery(study, site, notes)
    _on_money(study, site, notes)
    notes.assume_defaults("sampling", study.sampling, "samples", "seed")


def _withdraw_unused(study: Study, site: Site, notes: Notes) -> None:
    if not uses_domino_trees(study, site):
        notes.withdraw("escalation.releases")
    if not (study.counts_people or any(model.topic in ("pool fire", "evaporation") for model in notes.models)):
        notes.withdraw("equipment.bund", "bunds.")


def _on_trigger(study: Study, site: Site, notes: Notes) -> None:
    trigger = study.trigger
    if isinstance(trigger, Earthquake):
        notes.use_model("direct damage", "Lognormal fragility curves on PGA", "Kalemi et al. 2023, section 4.6")
    if isinstance(trigger, LeakTrigger):
        notes.assume_defaults("trigger", trigger, "ignition_probability")
    table = study.plant.heat_flux_kw_m2 or {}
    inert = [item.id for item in site if item.substance and not item.substance.burns and table.get(item.id)]
    if inert:
        notes.warn(
            f"The rows of the heat flux table for {name_some(inert)} are unused: their contents do not burn.",
            moves=1,
            field="plant.heat_flux_kw_m2",
        )


def _on_escalation(study: Study, site: Site, notes: Notes) -> None:
    escalation, rule = study.escalation, study.escalation.rule
    notes.assume_defaults("escalation", escalation, "rule")
    if rule == "none":
        return
    notes.use_model("escalation", *_RULES[rule])
    if rule == "levels":
        notes.assume_defaults("escalation", escalation, "heat_resistance_kw_m2")
        timed = ("response_min", "response_delay_min", "response_delay_min_per_g", "burn_out")
        unused = [key for key in timed if key in escalation.model_fields_set and getattr(escalation, key)]
        unused += ["fireproofing_min"] if any(item.fireproofing_min for item in site) else []
        if unused:
            notes.warn(
                f"The levels rule has no clock, so these do nothing: {', '.join(unused)}. Use the thermal rule.",
                moves=1.5,
                field="escalation.rule",
            )
        return
    if rule == "thermal":
        _on_thermal(study, site, notes)
        return
    note_time_to_failure(study, site, notes)
    notes.assume_defaults("escalation", escalation, "response_min", "threshold_kw_m2", "burn_out")
    if rule == "probit":
        notes.assume_defaults("escalation", escalation, "ignition_probability")
    if escalation.response_min is None and (escalation.response_delay_min or escalation.response_delay_min_per_g):
        notes.warn("The response never comes, so its delay does nothing.", moves=1.1, field="escalation.response_min")
    if rule == "timed" and escalation.response_min is None and not (escalation.burn_out or escalation.threshold_kw_m2):
        notes.warn(
            "With no response, no burn-out and no threshold, every item that any heat reaches fails in the end. "
            "Let fires burn out, or give a harmless heat flux.",
            moves=3,
            field="escalation.burn_out",
        )


def _on_thermal(study: Study, site: Site, notes: Notes) -> None:
    escalation = study.escalation
    note_endurance(notes)
    if len(site) >= _PORT and study.plant.heat_flux_kw_m2 is None:
        notes.warn(
            f"A fire that gives an item under {LEAST_KW_M2:g} kW/m² is not counted there. Where hundreds burn at once "
            "that adds up: in a trial with 1,000 tanks and nothing to shield them, counting fainter fires gave a fifth "
            "more burning tanks and 4 % more annual loss.",
            moves=1.05,
            field="plant.heat_flux_kw_m2",
        )
    notes.assume_defaults("escalation", escalation, "response_min")
    if escalation.response_min is not None:
        notes.assume_defaults(
            "escalation", escalation, "foam_setup_min_per_m", "foam_success", "cooling_flux_reduction"
        )
        notes.assume_defaults("escalation", escalation, "outside_water_m3_h", "outside_help_min")
    if isinstance(study.trigger, Earthquake):
        notes.assume_defaults("escalation", escalation, "fire_water_fails_g")
    if study.counts_people and (names := [item.id for item in site if boil_over_s(item) < math.inf]):
        notes.warn(
            f"{name_some(names)} can boil over after hours of fire. The risk to people counts the bund fire that "
            "follows, but not the burning oil thrown farther: it takes that area to have been cleared by then.",
            moves=1.2,
            field="risk",
        )


def _on_recovery(study: Study, site: Site, notes: Notes) -> None:
    recovery, flows = study.recovery, study.plant.flows
    study.note_crews(notes)
    notes.assume_defaults("recovery", recovery, "preparation_days", "preparation_cost")
    if recovery.crews is not None:
        notes.assume_defaults("recovery", recovery, "order")
    notes.use_model("recovery", "Crews working through a repair network", "Kalemi et al. 2023, sections 4.3 and 4.4")
    if not flows:
        notes.use_model("performance", "Working storage volume", "Tan et al. 2024, Eqs. 5 to 11; Chen et al. 2022")
        units = [item.id for item in site if item.kind == "process_unit"]
        if len(units) == len(site):
            notes.warn(
                "The plant has no tanks and no flows, so performance is the share of its items that work.",
                moves=1.1,
                field="plant.flows",
            )
        elif units:
            notes.warn(
                f"Performance is storage volume, so it ignores {name_some(units)}. Add flows to count them.",
                moves=1.5,
                field="plant.flows",
            )
        return
    notes.use_model("performance", "Capacity block diagrams", "Kalemi et al. 2023, Eqs. 6 and 7")
    in_flows = {name for flow in flows for stage in flow.stages for name in stage.equipment}
    if idle := [item.id for item in site if item.id not in in_flows]:
        notes.warn(
            f"These are in no flow, so their damage costs money but no output: {name_some(idle)}.",
            moves=1.5,
            field="plant.flows",
        )
    if recovery.spare_m3 or recovery.turnover_gain:
        notes.warn(
            "Spare storage and faster turnover do nothing in a plant with flows. Add redundant items instead.",
            moves=1.1,
            field="recovery.spare_m3",
        )


def _on_money(study: Study, site: Site, notes: Notes) -> None:
    plant = study.plant
    notes.assume_defaults("plant", plant, "currency")
    if not plant.flows and plant.margin_per_day is None:
        notes.assume("plant.margin_per_day", 0, "None was given, so interruption is not counted.")
        notes.warn(
            "The loss leaves out business interruption, which is often its largest part. "
            "Give the margin that the plant earns in a day.",
            moves=3,
            field="plant.margin_per_day",
            not_counted="business interruption",
        )
    unpriced = {item.id for item in plant.equipment if item.price_per_m3 is None}
    if names := [
        item.id for item in site if item.id in unpriced and item.contents_m3 > 0 and item.substance_name != "water"
    ]:
        notes.warn(
            f"The loss leaves out contents that have no price: those of {name_some(names)}.",
            moves=1 + len(names) / len(site),
            field="equipment.price_per_m3",
            not_counted="lost contents"
            if len(names) == len(site)
            else f"the contents of {len(names):,} of {len(site):,} items",
        )
    if free := [flow.name for flow in plant.flows if "price" not in flow.model_fields_set]:
        notes.warn(
            f"These flows have no price, so their interruption costs nothing: {name_some(free)}.",
            moves=3,
            field="plant.flows",
            not_counted=f"the interruption of {name_some(free, 3)}",
        )
    if study.policy:
        how = {
            "calendar": ("Calendar: only the margin lost between two days is covered", "Knockon"),
            "oasis": ("Oasis: days are turned into money at the full daily margin", "Oasis LMF (second-hand)"),
        }
        notes.use_model("waiting and indemnity periods", *how[study.policy.waiting_method])
        notes.assume_defaults("policy", study.policy, "waiting_method")
