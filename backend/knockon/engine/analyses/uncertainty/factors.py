"""Which things are in doubt in a study, by how much, and for which of its items."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.damage.fill_levels import fill_levels
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.study.catalogue.data import read_data
from knockon.study.site import SiteItem
from knockon.study.trigger import Earthquake, FaultsTrigger, HazardCurveTrigger, RuptureTrigger, ShakingTrigger

Marks = NDArray[np.bool_] | bool  # for each item, or for all

_STEP = 0.1
_STATED = "Given in the study."
# These change an item's strength and freeboard as the damage models say.
_REBUILT: dict[str, Callable[[SiteItem, float], SiteItem]] = {
    "size": lambda item, by: replace(item, height_m=item.height_m * by, volume_m3=item.volume_m3 * by),
    "fill": lambda item, by: replace(item, fills=tuple(min(fill * by, 1) for fill in item.fills)),
    "shell": lambda item, by: replace(item, shell_mm=item.shell_mm * by),
}


@dataclass(frozen=True)
class Factor:
    name: str
    sigma_ln: float
    source: str
    found_out: float  # the share of its sigma that is left once the study gives the value
    levers: dict[str, Floats]  # [item] the change in ln of each lever, for one standard deviation


class _Circumstances:
    """For each factor: where it matters, and where its value was assumed."""

    def __init__(self, prepared: Prepared) -> None:
        self._prepared, self._ids = prepared, defaultdict[str, set[str]](set)
        for assumption in prepared.notes.assumptions:
            self._ids[assumption.field].update(assumption.items or ())

    def assumed(self, *keys: str) -> NDArray[np.int64]:
        """For each item, how many of these were."""
        return np.sum([[item.id in self._ids[f"equipment.{key}"] for item in self._prepared.site] for key in keys], 0)

    def estimated(self, key: str) -> NDArray[np.bool_]:
        """From its size. A part of a site's stated value is the user's, as is the worst state of an own fragility."""
        study, own_key = self._prepared.study, key.replace("rebuild", "repair")
        items = [(item, study.fragilities.get(item.fragility or "")) for item in study.plant.equipment]
        lacking = [getattr(item, key) is None and (not own or getattr(own[-1], own_key) is None) for item, own in items]
        return (self.assumed(key) > 0) & lacking

    def of_hazard(self) -> dict[str, tuple[Marks, Marks]]:
        shaking, trigger = self._prepared.shaking, self._prepared.study.trigger
        knows_ground = isinstance(trigger, FaultsTrigger | RuptureTrigger) and "vs30_m_s" in trigger.model_fields_set
        return {
            "hazard_rate": (shaking.has_rates, True),
            "hazard_slope": (bool(shaking.hazard and shaking.hazard.known_g), True),
            "ground_motion": (isinstance(trigger, Earthquake), not knows_ground),
        }

    def of_plant(self) -> dict[str, tuple[Marks, Marks]]:
        study, site, events = self._prepared.study, self._prepared.site, self._prepared.tables.events
        escalation, equipment, shaken = study.escalation, study.plant.equipment, isinstance(study.trigger, Earthquake)
        burns = bool((events["burns"] | events["explodes"]).any())
        spreads = burns and escalation.rule != "none"
        is_fought = spreads and escalation.has_clock and escalation.response_min is not None
        own_trees = not any(field.endswith((".outcomes", "ignition_probability", "sloshing")) for field in self._ids)
        drawn = np.array([bool(item.bund or item.bund_diameter_m or item.bund_height_m == 0) for item in equipment])
        return {
            "fragility": (shaken, np.array([item.fragility not in study.fragilities for item in equipment])),
            "ignition": (burns, not own_trees),
            "flame_power": (spreads or (burns and study.counts_people), study.plant.heat_flux_kw_m2 is None),
            "response": (is_fought, "response_min" not in escalation.model_fields_set),
            "fire_water": (is_fought and escalation.rule == "thermal", escalation.fire_water_m3_h is None),
            "rebuild_cost": (True, self.estimated("rebuild_cost")),
            "repair_time": (True, self.estimated("rebuild_days")),
            "lethality": (study.counts_people, True),
            "size": (True, self.assumed("diameter_m", "height_m", "volume_m3") > 1),
            "fill": (True, self.assumed("fill") > 0),
            "substance": (burns, self.assumed("substance") > 0),
            "anchorage": (shaken, self.assumed("anchored") > 0),
            "shell": (True, self.assumed("shell_mm") > 0),
            "roof": (np.array([len(item.sloshing) > 0 for item in site]), self.assumed("roof") > 0),
            "bunds": (spreads and study.plant.heat_flux_kw_m2 is None, ~drawn),
        }


def _build_powers(item: SiteItem, rebuilt: Callable[[SiteItem, float], SiteItem]) -> tuple[float, float]:
    """Of the item's strength, and of the wave that tops its shell."""

    def at(step: float) -> Floats:
        levels = fill_levels(rebuilt(item, math.exp(step)))
        waves = [math.log(level.median_wave_m(item.sloshing[0])) if item.sloshing else 0 for level in levels]
        return np.array([sum(level.ln_strength for level in levels), sum(waves)]) / len(levels)

    strength, freeboard = (at(_STEP) - at(-_STEP)) / (2 * _STEP)
    return strength, freeboard


def _levers(name: str, sigma: Floats, prepared: Prepared, found: _Circumstances) -> dict[str, Floats]:
    levers = {lever: power * sigma for lever, power in read_data("doubts")[name]["moves"].items()}
    if name in _REBUILT and isinstance(prepared.study.trigger, Earthquake):
        pairs = zip(prepared.site, sigma, strict=True)
        powers = np.array([_build_powers(item, _REBUILT[name]) if own else (0, 0) for item, own in pairs])
        levers["strength"], levers["freeboard"] = powers.T * sigma
    if name == "size":
        for lever, key in (("cost", "rebuild_cost"), ("days", "rebuild_days")):
            levers[lever] = levers[lever] * found.estimated(key)
    return levers


def factors_of(prepared: Prepared) -> list[Factor]:
    """The study's own list, whose factors apply to every item alike; or else the catalogue's."""
    study, entries, found = prepared.study, read_data("doubts"), _Circumstances(prepared)
    trigger, everywhere = study.trigger, np.ones(len(prepared.site))
    circumstances = found.of_hazard() | found.of_plant()
    if study.uncertainty and study.uncertainty.factors is not None:
        return [
            Factor(name, sigma, _STATED, 0, _levers(name, sigma * everywhere * circumstances[name][0], prepared, found))
            for name, sigma in sorted(study.uncertainty.factors.items())
        ]
    if isinstance(trigger, ShakingTrigger):
        del circumstances["ground_motion"]  # the question is what that very shaking does
    if isinstance(trigger, HazardCurveTrigger) and trigger.fractiles and prepared.shaking.curve:
        del circumstances["hazard_rate"], circumstances["ground_motion"]
        circumstances["hazard_fractiles"] = (True, True)
    factors = []
    for name, (matters, is_assumed) in circumstances.items():
        entry = entries[name]
        if name == "hazard_slope" and isinstance(trigger, HazardCurveTrigger) and trigger.design:
            entry = entry | dict(
                zip(("assumed", "source"), study.default("trigger.design.slope_sigma_ln"), strict=True)
            )
        sigma = everywhere * matters * np.where(is_assumed, entry["assumed"], entry["given"])
        if sigma.any():
            left = min(entry["given"] / sigma[sigma > 0].mean(), 1.0)
            factors.append(Factor(name, sigma.max(), entry["source"], left, _levers(name, sigma, prepared, found)))
    return factors


class Doubts:
    """Turns standard normal numbers z, one for each factor, into the settings of the levers."""

    def __init__(self, prepared: Prepared) -> None:
        self.factors = factors_of(prepared)
        self._still = np.zeros((len(self.factors), len(prepared.site)))
        self._slopes: dict[str, Floats] = {}
        for at, factor in enumerate(self.factors):
            for lever, slope in factor.levers.items():
                self._slopes.setdefault(lever, self._still.copy())[at] = slope
        self._mean_slopes = {lever: slopes.mean(axis=1) for lever, slopes in self._slopes.items()}
        self._moved = {lever: slopes.any(axis=1) for lever, slopes in self._slopes.items()}

    def of_items(self, lever: str, z: Floats) -> Floats:
        """[item] ln of the lever; [row, item] if z has several."""
        return z @ self._slopes.get(lever, self._still)

    def of_plant(self, lever: str, z: Floats) -> Floats:
        """The mean of that over the items; for each row, if z has several."""
        return z @ self._mean_slopes.get(lever, self._still[:, 0])

    def moving(self, *levers: str) -> NDArray[np.bool_]:
        """[factor] whether it moves any of these."""
        return np.any([self._moved.get(lever, self._still[:, 0]) for lever in levers], axis=0)
