"""The water and foam that a fire takes, and what a site has of them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from knockon.engine.models.heating.stages import lights_at_its_roof
from knockon.study.notes import Notes
from knockon.study.settings import Escalation
from knockon.study.site import Site, SiteItem

SMALL_FIRE_M2 = 400.0  # our judgement: hand lines and one monitor put out a smaller one for certain
SMALL_FIRE_MIN = 20.0  # NFPA 11, for a rim seal (recalled, unchecked)
SETUP_BETA = 0.6  # our judgement
WATER_LOSS_BETA = 0.65  # goes with the default of `fire_water_fails_g`
HELP_LATE_HOURS = 24.0  # our judgement, after shaking that breaks mains: Izmit burned unfought for over a day
_COOLED_NEIGHBOURS, _ATTACKS_IN_STOCK = 3, 2
_COOLED_WITHIN_M, _TWO_FIRES_ABOVE_M3 = 30.0, 30_000.0


class Attack(NamedTuple):
    """One attempt to put a fire out with foam."""

    water_m3_h: float  # as solution
    foam_m3: float  # of concentrate
    setup_s: float  # the median
    duration_s: float
    success: float


class Supplies(NamedTuple):
    water_m3_h: float
    foam_m3: float


def attack_on(surface_m2: float, settings: Escalation) -> Attack:
    is_small = surface_m2 <= SMALL_FIRE_M2
    minutes = min(SMALL_FIRE_MIN, settings.foam_duration_min) if is_small else settings.foam_duration_min
    water_m3_h = surface_m2 * settings.foam_l_min_m2 * 0.06
    return Attack(
        water_m3_h=water_m3_h,
        foam_m3=water_m3_h * minutes / 60 * settings.foam_concentration,
        setup_s=60 * settings.foam_setup_min_per_m * math.sqrt(4 * surface_m2 / math.pi),
        duration_s=60 * minutes,
        success=1.0 if is_small else settings.foam_success,
    )


def cooling_m3_h(item: SiteItem, settings: Escalation) -> float:
    if item.is_vessel:
        return item.shell_m2 * settings.vessel_cooling_l_min_m2 * 0.06
    return item.shell_m2 / 2 * settings.tank_cooling_l_min_m2 * 0.06


def _neighbours_cooling_m3_h(site: Site, tanks: list[SiteItem], settings: Escalation) -> list[float]:
    """For a fire at each of `tanks`: the items within 30 m of its shell, and at least three like it."""
    x_m, y_m, radius_m = np.array([(item.x_m, item.y_m, item.diameter_m / 2) for item in site]).T
    needs, found = np.array([cooling_m3_h(item, settings) for item in site]), []
    for tank in tanks:
        gaps_m = np.sqrt((x_m - tank.x_m) ** 2 + (y_m - tank.y_m) ** 2) - radius_m - tank.diameter_m / 2
        own = cooling_m3_h(tank, settings)
        found.append(max(float(needs[gaps_m <= _COOLED_WITHIN_M].sum()) - own, _COOLED_NEIGHBOURS * own))
    return found


def supplies(site: Site, settings: Escalation, notes: Notes) -> Supplies:
    """As given, or as the codes size them."""
    tops = [(attack_on(math.pi * item.diameter_m**2 / 4, settings), item) for item in site if lights_at_its_roof(item)]
    least = attack_on(SMALL_FIRE_M2, settings)
    water_m3_h, foam_m3 = settings.fire_water_m3_h, settings.foam_m3
    if water_m3_h is None:
        fires = 2 if sum(item.volume_m3 for _, item in tops) > _TWO_FIRES_ABOVE_M3 else 1
        cooling = _neighbours_cooling_m3_h(site, [item for _, item in tops], settings)
        needs = [fires * (attack.water_m3_h + each) for (attack, _), each in zip(tops, cooling, strict=True)]
        needs += [_COOLED_NEIGHBOURS * cooling_m3_h(item, settings) for item in site if item.is_vessel]
        water_m3_h = 10 * math.ceil(max([least.water_m3_h, *needs]) / 10)
        reason = (
            "After OISD 117 (recalled): foam on the worst tank and cooling for its neighbours, for two such fires "
            "where over 30,000 m³ are stored; or cooling for three vessels."
        )
        notes.assume("escalation.fire_water_m3_h", water_m3_h, reason)
    if foam_m3 is None:
        foam_m3 = math.ceil(_ATTACKS_IN_STOCK * max([least.foam_m3, *(attack.foam_m3 for attack, _ in tops)]))
        notes.assume("escalation.foam_m3", foam_m3, "Our judgement, after the codes: two attacks on the largest tank.")
    keys = ("foam_l_min_m2", "foam_duration_min", "foam_concentration", "tank_cooling_l_min_m2")
    notes.assume_defaults("escalation", settings, *keys)
    if any(item.is_vessel for item in site):
        notes.assume_defaults("escalation", settings, "vessel_cooling_l_min_m2")
    return Supplies(water_m3_h, foam_m3)
