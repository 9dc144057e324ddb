"""How long an item withstands heat: the correlations of Landucci et al. as given by Zhang et al. 2018, Table III."""

from __future__ import annotations

import math

from knockon.study.notes import Notes, name_some
from knockon.study.site import Site, SiteItem
from knockon.study.study import StudySettings

_LARGEST_FITTED_M3 = 17_500


def correlation(item: SiteItem, volume_limit_m3: float | None) -> tuple[float, float]:
    """(power, ln_scale) of ln ttf = ln_scale - power * ln Q, with ttf in s and Q in kW/m².

    A process unit is taken as a pressure vessel only where it is under pressure.
    """
    volume_m3 = min(item.volume_m3, volume_limit_m3 or math.inf)
    if item.is_vessel:
        return 0.95, 8.85 * volume_m3**0.032
    return 1.13, 9.9 - 2.67e-5 * volume_m3


def time_to_failure_s(item: SiteItem, flux_kw_m2: float, volume_limit_m3: float | None) -> float:
    """Under a steady flux, with the time that fireproofing adds and no water spray."""
    if flux_kw_m2 <= 0:
        return math.inf
    power, ln_scale = correlation(item, volume_limit_m3)
    return math.exp(ln_scale - power * math.log(flux_kw_m2)) + 60 * item.fireproofing_min


def note_time_to_failure(study: StudySettings, site: Site, notes: Notes) -> None:
    notes.use_model("time to failure", "Correlations on flux and volume", "Zhang et al. 2018, Table III")
    limit_m3 = study.escalation.ttf_volume_limit_m3
    large = [item.id for item in site if item.volume_m3 > (limit_m3 or _LARGEST_FITTED_M3)]
    if not large:
        return
    notes.assume_defaults("escalation", study.escalation, "ttf_volume_limit_m3")
    treatment = (
        f"They are given the times of a {limit_m3:,.0f} m³ tank."
        if limit_m3
        else "Carried on that far, it lets them fail within minutes under almost no heat."
    )
    notes.warn(
        f"The time-to-failure correlation was not made for tanks as large as {name_some(large)}. {treatment} "
        "The thermal rule works out each shell's heating instead.",
        moves=1.5 if limit_m3 else 3,
        field="escalation.rule",
    )
