"""Names the hazards that have no zone in an answer, so that an empty map is not read as a safe one."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from knockon.engine.analyses.zones.drifts import Drift
from knockon.engine.analyses.zones.mishaps import burns, is_toxic, substance_label
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.dispersion import FARTHEST_M
from knockon.engine.models.effects.events import Event
from knockon.engine.results.zones import Neighbour, NotDrawn
from knockon.study.notes import name_some
from knockon.study.site import SiteItem
from knockon.study.zones import ZoneRequest


def _of_items(physics: Consequences, asked: Sequence[Event], request: ZoneRequest) -> list[NotDrawn]:
    def named(holds: Callable[[SiteItem, bool], bool]) -> str:
        items = [physics.site[one.item] for one in asked if holds(physics.site[one.item], one.outcome != "no_ignition")]
        return name_some(list(dict.fromkeys(f"{item.id} ({substance_label(item)})" for item in items)), 3)

    def lacks_levels(item: SiteItem) -> bool:
        limits = item.substance and item.substance.exposure_limits_ppm
        has_levels = request.toxic_ppm or (
            limits and any((limits.aegl_2, limits.aegl_3, limits.erpg_2, limits.erpg_3, limits.idlh))
        )
        return item.contents_m3 > 0 and item.substance_name != "water" and not has_levels

    def harms_below_own_levels(item: SiteItem) -> bool:
        limits = item.substance and item.substance.exposure_limits_ppm
        harms_ppm = limits and (limits.aegl_2 or limits.erpg_2 or limits.idlh)
        return bool(harms_ppm and request.toxic_ppm and min(request.toxic_ppm) > harms_ppm)

    gaps = [
        (
            "contents",
            named(lambda item, _: item.contents_m3 == 0),
            "The layout gives no contents for {}, so nothing is drawn there.",
        ),
        (
            "toxic",
            named(lambda item, lit: lit and is_toxic(item)),
            "The toxic cloud of {} is not drawn. Choose a release that is not lit to see it.",
        ),
        (
            "toxic",
            named(lambda item, lit: not lit and lacks_levels(item)),
            "No exposure limits are known for {}, so no toxic zone is drawn. Give your own levels.",
        ),
        (
            "toxic",
            named(lambda item, lit: not lit and harms_below_own_levels(item)),
            "The cloud of {} harms people below your lowest level, so also beyond these zones, orders and cordon.",
        ),
        (
            "flammable",
            named(
                lambda item, lit: (
                    not lit and item.contents_m3 > 0 and item.substance_name == "ammonia" and not burns(item)
                )
            ),
            "The cloud of {} can burn indoors or close to the leak. That is not modelled.",
        ),
        (
            "contents",
            named(lambda item, lit: not lit and item.contents_m3 > 0 and item.substance_name == "water"),
            "The flood from {} is not modelled.",
        ),
        (
            "smoke",
            named(lambda item, lit: lit and burns(item)) and "smoke",
            "Smoke is not modelled. It can harm people downwind, far beyond these zones.",
        ),
    ]
    return [
        NotDrawn.model_validate({"hazard": hazard, "message": words.format(names)})
        for hazard, names, words in gaps
        if names
    ]


def _of_drift(drift: Drift, request: ZoneRequest) -> list[NotDrawn]:
    name, scheme, messages = drift.substance, drift.scheme, []
    reaches_m = [drift.reach_m(threshold) for threshold in scheme.thresholds]
    if drift.effect == "flammable" and reaches_m[0] == 0:
        messages.append(
            f"In this weather the vapour of {name} is too lean to burn in the open. The spill itself can still be lit."
        )
    elif drift.effect == "flammable" and any(part.vapour.swept for one in drift.clouds for part in one.cloud.parts):
        messages.append(
            f"Only what evaporates from the spill is drawn. The cloud of {name} goes much farther on a still night, "
            "or from a spray or an overfilled tank."
        )
    if drift.effect == "toxic":
        if scheme.name not in ("own", request.toxic_levels.upper()):
            messages.append(f"{name} has no {request.toxic_levels.upper()}, so its {scheme.name} is drawn instead.")
        if scheme.name != "own" and scheme.thresholds[-1].harms:
            messages.append(
                f"No level of discomfort is drawn for {name}: people beyond its zones may still be affected."
            )
        if not any(reaches_m):
            messages.append(f"{name} stays below every toxic level, except right at the spill.")
    if reaches_m[-1] >= FARTHEST_M * (1 - 1e-9):
        messages.append(
            f"The cloud of {name} goes on beyond the drawn edge, where the model ends. People there are not counted."
        )
    return [NotDrawn(hazard="toxic" if drift.effect == "toxic" else "flammable", message=one) for one in messages]


def gaps_of(
    physics: Consequences,
    asked: Sequence[Event],
    drifts: Sequence[Drift],
    neighbours: Sequence[Neighbour],
    request: ZoneRequest,
) -> list[NotDrawn]:
    gaps = [gap for drift in drifts for gap in _of_drift(drift, request)] + _of_items(physics, asked, request)
    threatened = [
        one.id for one in neighbours if one.minutes_left is not None or (one.blast_damage_probability or 0) >= 0.1
    ]
    if threatened and not request.growth:
        message = f"These zones are those of the first minutes. The accident can spread to {name_some(threatened, 3)}."
        gaps.append(NotDrawn(hazard="spread", message=message))
    if not physics.study.plant.population:
        gaps.append(NotDrawn(hazard="people", message="Nobody is counted: the layout has no populated places."))
    return list({gap.message: gap for gap in gaps}.values())
