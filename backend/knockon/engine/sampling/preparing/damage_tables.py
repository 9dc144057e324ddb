"""The tables by which a shock damages each item: its levels of fill, and the spectra that make it slosh."""

from __future__ import annotations

import math
from typing import get_args

import numpy as np

from knockon.engine.models.damage import own_strength, sloshing
from knockon.engine.models.damage.fill_levels import fill_levels
from knockon.engine.models.hazard import baker_jayaram_2008
from knockon.engine.models.hazard.earthquakes import ln_period
from knockon.engine.models.hazard.given_spectra import known_periods_s, spectra_of_curves, spectra_of_shaking
from knockon.engine.models.hazard.spectra import LEVEL_STEP, LN_LEVELS, Spectra, spectra_given_pga
from knockon.engine.sampling.kernels.shaking import Damage, DamageSettings, DesignRecord, FillRecord
from knockon.engine.sampling.preparing.rows import Rows
from knockon.engine.sampling.preparing.shaking import Shaking
from knockon.study.notes import Notes, name_some
from knockon.study.plant import EquipmentKind
from knockon.study.site import Site, SiteItem
from knockon.study.study import Study
from knockon.study.trigger import Earthquake, HazardCurveTrigger, ShakingTrigger

_BRIMMING_M = 0.05


def prepare_spectra(study: Study, site: Site, shaking: Shaking, notes: Notes) -> Spectra | None:
    """None where nothing sloshes."""
    trigger = study.trigger
    if not isinstance(trigger, Earthquake) or (shaking.hazard and not shaking.curve):
        return None
    known_s = known_periods_s(trigger) if isinstance(trigger, ShakingTrigger | HazardCurveTrigger) else []
    periods_s = [
        sloshing.period_s(item.diameter_m, own_strength.depth_m(item, fill))
        for item in site
        if item.sloshing
        for fill in item.fills
    ]
    if not periods_s:
        if known_s or trigger.model_fields_set & {"basin_factor", "typical_earthquake"}:
            notes.warn(
                "No tank's sloshing is modelled, so spectra and the basin factor do nothing. Sloshing needs the "
                "best-estimate defaults, and atmospheric tanks with Knockon's own fragility or a stated roof.",
                moves=1.1,
                field="trigger",
            )
        return None
    notes.use_model("sloshing", "First mode", sloshing.SOURCE)
    is_covered = bool(known_s) and known_s[0] <= min(periods_s) and max(periods_s) <= known_s[-1]
    if not is_covered:
        notes.use_model("spectrum", "Conditional on PGA", baker_jayaram_2008.SOURCE)
        notes.assume_defaults("trigger", trigger, "basin_factor")
        _warn_of_modelled_spectra(trigger, known_s, periods_s, notes)
    if isinstance(trigger, ShakingTrigger):
        return spectra_of_shaking(trigger, notes)
    if isinstance(trigger, HazardCurveTrigger):
        return spectra_of_curves(trigger, notes)
    return spectra_given_pga(shaking.earthquakes, LN_LEVELS, shaking.scatter_limits, notes)


def _warn_of_modelled_spectra(trigger: Earthquake, known_s: list[float], periods_s: list[float], notes: Notes) -> None:
    shortest, longest = f"{min(periods_s):.1f}", f"{max(periods_s):.1f}"
    sentences = [f"The tanks slosh at {shortest if shortest == longest else f'{shortest} to {longest}'} s."]
    if isinstance(trigger, ShakingTrigger | HazardCurveTrigger):
        known = f"The spectrum covers {known_s[0]:g} to {known_s[-1]:g} s" if known_s else "PGA says little of that"
        sentences.append(
            f"{known}, so {'the rest' if known_s else 'the slow shaking'} is that of a typical earthquake of magnitude "
            f"{trigger.typical_earthquake.magnitude:g}. Give the spectrum, or the magnitude that governs the site."
        )
    if "basin_factor" not in trigger.model_fields_set:
        sentences.append("On a deep sedimentary basin, waves can be several times as high: give a basin factor there.")
    if len(sentences) > 1:
        notes.warn(" ".join(sentences), moves=1.5, field="trigger")


def _least_freeboard_m(item: SiteItem) -> float:
    return item.height_m - own_strength.depth_m(item, max(item.fills))


def _warn_of_brimming_tanks(site: Site, notes: Notes) -> None:
    if brimming := [item.id for item in site if item.sloshing and _least_freeboard_m(item) < _BRIMMING_M]:
        notes.warn(
            f"The liquid stands at the rim of {name_some(brimming)}, so the least wave spills it and may light it. A "
            "full tank has room above its liquid: give the shell's whole height beside the volume, or lower the fill.",
            moves=3,
            field="equipment.height_m",
        )


def prepare_damage(study: Study, site: Site, spectra: Spectra | None, notes: Notes) -> Damage:
    trigger, settings = study.trigger, DamageSettings.zeros(1)
    designs, fills, periods_s = Rows(DesignRecord), Rows(FillRecord), []
    if isinstance(trigger, Earthquake):
        is_scaled = any(item.scaled_as for item in site)
        if is_scaled:
            notes.use_model("an item's own strength", "Fill, slenderness, shell and anchors", own_strength.SOURCE)
        if len(site) > 1 and trigger.damage_correlation:
            notes.assume_defaults("trigger", trigger, "damage_correlation")
        settings["items_differ"], settings["sloshes"] = is_scaled or trigger.damage_correlation > 0, spectra is not None
        settings["own_weight"] = math.sqrt(1 - trigger.damage_correlation)
        settings["shared_weight"] = math.sqrt(trigger.damage_correlation)
        for item in site:
            kind = get_args(EquipmentKind).index(item.kind)
            designs.add(first_fill=len(fills), fills=len(item.fills), sloshing_states=len(item.sloshing), kind=kind)
            for level in fill_levels(item):
                periods_s.append(level.period_s)
                fills.add(
                    ln_strength=level.ln_strength,
                    ln_wave_per_g=math.log(trigger.basin_factor * sloshing.wave_m_per_g(item.diameter_m)),
                    ln_highest_wave_m=math.log(level.depth_m),
                    ln_overtopping_m=math.log(level.median_wave_m(item.sloshing[0])) if item.sloshing else 0,
                )
    table = fills.array()
    if spectra is None:
        return Damage(settings, designs.array(), table, np.ones((0, 0)), np.zeros((0, 0, 0)), np.zeros((0, 0, 0)))
    _warn_of_brimming_tanks(site, notes)
    last = len(spectra.period_s) - 1
    place = np.interp(np.log(periods_s), ln_period(spectra.period_s), np.arange(last + 1))
    table["period"] = np.minimum(place, np.nextafter(np.float32(last), np.float32(0)))
    loadings = baker_jayaram_2008.loadings(np.array(periods_s))
    table["first_loading"], table["second_loading"], table["third_loading"] = loadings.T
    settings["first_ln_pga"], settings["levels_per_ln"] = spectra.ln_pga_g[0], 1 / LEVEL_STEP
    settings["most_sigmas"] = spectra.most_sigmas
    by_level = (np.cumsum(spectra.chance, axis=1), spectra.ln_ratio, spectra.sigma)
    return Damage(settings, designs.array(), table, *map(np.ascontiguousarray, by_level))
