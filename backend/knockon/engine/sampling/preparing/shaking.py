"""What a trigger says about shaking and about how often it happens."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.hazard.curve_ends import carried_on
from knockon.engine.models.hazard.curves import note_curve
from knockon.engine.models.hazard.earthquakes import Earthquakes
from knockon.engine.models.hazard.rupture import rupture_earthquakes, rupture_shaking
from knockon.engine.sampling.preparing.rows import STANDARD_NORMAL
from knockon.engine.sampling.preparing.strata import Curve, Strata, ruinous_pga_g, single_stratum, stratify
from knockon.study.notes import Notes
from knockon.study.study import Study
from knockon.study.trigger import Earthquake, FaultsTrigger, HazardCurveTrigger, RuptureTrigger, ShakingTrigger

_LARGE_PLANT = 100  # tanks of the usual strength


@dataclass(frozen=True)
class HazardLevels:
    """A hazard curve as it was given or computed, zeros included."""

    pga_g: Floats
    annual_rate: Floats
    reported: slice | list[int]
    exposure_years: float
    source_rates: dict[str, Floats] = field(default_factory=dict)
    known_g: tuple[float, float] | None = None  # beyond these levels, if any, the curve rests on its slope


@dataclass(frozen=True)
class Shaking:
    strata: Strata
    has_rates: bool
    shocks: int = 0
    hazard: HazardLevels | None = None
    curve: Curve | None = None  # the part of the hazard whose rates are above zero
    ln_median_g: float = -1e9
    sigma_ln: float = 0.0
    scatter_floor: float = 0.0  # the probability cut from each tail
    earthquakes: list[Earthquakes] = field(default_factory=list)  # those that a rupture or faults give
    scatter_limits: tuple[float, float] = (0.0, 0.0)  # theirs, in standard deviations


def prepare_shaking(study: Study, notes: Notes) -> Shaking:
    trigger, samples = study.trigger, study.sampling.samples
    if isinstance(trigger, HazardCurveTrigger | FaultsTrigger):
        return _from_curve(study, trigger, notes)
    strata, has_rates = single_stratum(samples, 1.0, trigger.annual_rate or 0.0), trigger.annual_rate is not None
    if not isinstance(trigger, Earthquake):
        return Shaking(strata, has_rates)
    if isinstance(trigger, ShakingTrigger):
        return Shaking(strata, has_rates, trigger.shocks, ln_median_g=math.log(max(trigger.pga_g, 1e-300)))
    assert isinstance(trigger, RuptureTrigger) and study.plant.origin is not None
    median_g, sigma_ln = rupture_shaking(trigger, study.plant.origin, notes)
    floor = 0.0 if trigger.truncation_sigma is None else STANDARD_NORMAL.cdf(-trigger.truncation_sigma)
    ln_median_g = math.log(max(median_g, 1e-300))
    most = math.inf if trigger.truncation_sigma is None else trigger.truncation_sigma
    earthquakes = [rupture_earthquakes(trigger, study.plant.origin, notes)]
    return Shaking(
        strata, has_rates, trigger.shocks, None, None, ln_median_g, sigma_ln, floor, earthquakes, (-most, most)
    )


def _given_levels(study: Study, trigger: HazardCurveTrigger) -> HazardLevels:
    pga_g, rates = np.array(trigger.pga_g), np.array(trigger.annual_rate)
    if study.default("trigger.curve_is_carried_on").value and trigger.design is None:
        pga_g, rates = carried_on(pga_g, rates)
    known_g = trigger.pga_g[0], max(trigger.extended_from_g or trigger.pga_g[-1], trigger.pga_g[0])
    known_g = trigger.design.typed_range_g if trigger.design else known_g
    is_whole = known_g == (pga_g[0], pga_g[-1])
    return HazardLevels(pga_g, rates, slice(None), trigger.exposure_years, known_g=None if is_whole else known_g)


def _from_curve(study: Study, trigger: HazardCurveTrigger | FaultsTrigger, notes: Notes) -> Shaking:
    years, samples = trigger.exposure_years, study.sampling.samples
    if isinstance(trigger, HazardCurveTrigger):
        hazard = _given_levels(study, trigger)
        note_curve(trigger, study.plant.origin, notes)
        earthquakes, limits = [], (0.0, 0.0)
    else:
        from knockon.engine.models.hazard.exceedance import scatter_limits
        from knockon.engine.models.hazard.faults import fault_hazard  # it needs scipy, which is slow to load

        assert study.plant.origin is not None
        found = fault_hazard(trigger, study.plant.origin, notes)
        hazard = HazardLevels(found.pga_g, found.annual_rate, list(found.reported), years, found.source_rates)
        earthquakes, limits = found.earthquakes, scatter_limits(trigger)
    notes.assume_defaults("trigger", trigger, "exposure_years")
    notes.use_model("sampling", "Stratified over PGA", "Kalemi et al. 2023, section 3, with shaking drawn within bands")
    occurs = hazard.annual_rate > 1e-30
    if not occurs.any():
        notes.warn(
            "Every rate of the hazard curve is zero, so nothing ever happens. Check the hazard and the place.",
            moves=100,
            field="trigger",
        )
        return Shaking(single_stratum(samples, 0.0, 0.0), True, trigger.shocks, hazard)
    curve = Curve(hazard.pga_g[occurs], np.minimum.accumulate(hazard.annual_rate[occurs]))
    fresh_shocks = trigger.shocks if trigger.shocks > 1 and trigger.later_shocks == "independent" else 0
    if fresh_shocks:
        reason = (
            "As in Tan et al. 2024, section 5, each shock is a new draw of the strongest shaking in the exposure time. "
            "For annual figures and those by PGA, each earthquake of the curve strikes that many times at one strength."
        )
        notes.assume("trigger.later_shocks", trigger.later_shocks, reason)
    tanks = sum(item.kind == "atmospheric_tank" and item.fragility is None for item in study.plant.equipment)
    is_large = tanks >= _LARGE_PLANT and study.default("trigger.ruinous_shaking_is_one_band").value
    from_g = ruinous_pga_g(curve) if is_large else math.inf
    strata = stratify(curve, years, samples, fresh_shocks=fresh_shocks, one_band_from_g=from_g)
    return Shaking(strata, True, trigger.shocks, hazard, curve, earthquakes=earthquakes, scatter_limits=limits)
