"""Which plants share their earthquakes, and what to say of that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from knockon.engine.analyses.portfolios.holding import Holding
from knockon.engine.models.hazard.sphere import distance_km
from knockon.engine.results.exceedance import Dependence
from knockon.study.base import Place
from knockon.study.notes import name_some
from knockon.study.seismic_sources import FaultModel
from knockon.study.trigger import Earthquake, FaultsTrigger, OverYears

if TYPE_CHECKING:
    from knockon.engine.analyses.portfolios.common_earthquakes import CommonEarthquakes

_SAME_EARTHQUAKES_WITHIN_KM = 200


def _place(holding: Holding) -> Place | None:
    trigger = holding.study.trigger
    return holding.study.plant.origin or (trigger.made_for if isinstance(trigger, OverYears) else None)


def _fault_model(holding: Holding) -> str | None:
    """Plants share a model if all but the ground under them is the same."""
    trigger = holding.study.trigger
    shared = set(FaultModel.model_fields) - {"vs30_m_s", "made_for"}
    return trigger.model_dump_json(include=shared) if isinstance(trigger, FaultsTrigger) else None


def _may_be_near(holdings: Sequence[Holding]) -> NDArray[np.bool_]:
    """For each pair. A plant with no place may be near any."""
    lon, lat = np.array([[each.lon, each.lat] if each else [np.nan] * 2 for each in map(_place, holdings)]).T
    return ~(distance_km(lon[:, None], lat[:, None], lon, lat) >= _SAME_EARTHQUAKES_WITHIN_KM)


def _is_shaken(holding: Holding) -> bool:
    return any(band.annual_rate > 0 for band in holding.results.by_pga or [])


def _draw_order(holding: Holding) -> tuple[float, float, str]:
    """Earthquakes are drawn plant by plant, and the order in which plants were listed must not matter."""
    place = _place(holding)
    return (place.lon, place.lat, holding.name) if place else (0.0, 0.0, holding.name)


def grouped(holdings: Sequence[Holding]) -> list[list[int]]:
    """Those with one fault model; then, of the rest, those that a chain of near neighbours links."""
    from scipy.sparse.csgraph import connected_components  # scipy is slow to import

    by_model: dict[str | int, list[int]] = defaultdict(list)
    for at, holding in enumerate(holdings):
        by_model[_fault_model(holding) or at].append(at)
    alone = [group[0] for group in by_model.values() if len(group) == 1]
    free = [at for at in alone if _place(holdings[at]) and _is_shaken(holdings[at])]
    by_place: dict[int, list[int]] = defaultdict(list)
    if free:
        _, labels = connected_components(_may_be_near([holdings[at] for at in free]), directed=False)
        for at, label in zip(free, labels, strict=True):
            by_place[label].append(at)
    groups = sorted([*(group for group in by_model.values() if group[0] not in free), *by_place.values()])
    return [sorted(group, key=lambda at: _draw_order(holdings[at])) for group in groups]


def _has_one_fault_model(group: Sequence[Holding]) -> bool:
    return (model := _fault_model(group[0])) is not None and model == _fault_model(group[1])


def earthquakes_of(group: Sequence[Holding]) -> CommonEarthquakes | None:
    if len(group) == 1:
        return None
    from knockon.engine.analyses.portfolios.common_earthquakes import ShakenPlant, common_earthquakes
    from knockon.engine.analyses.portfolios.nearby_earthquakes import PlantWithCurve, nearby_earthquakes

    placed = [(place, each.study.trigger, each.results.by_pga or []) for each in group if (place := _place(each))]
    if not _has_one_fault_model(group):
        return nearby_earthquakes([PlantWithCurve(place, bands) for place, _, bands in placed])
    plants = []
    for place, trigger, bands in placed:
        assert isinstance(trigger, FaultsTrigger)
        plants.append(ShakenPlant(place, trigger.vs30_m_s, bands))
    assert isinstance(trigger, FaultsTrigger)
    return common_earthquakes(trigger, plants)


def described(holdings: Sequence[Holding], groups: list[list[int]]) -> tuple[Dependence, str]:
    by_faults = {_has_one_fault_model([holdings[at] for at in group]) for group in groups if len(group) > 1}
    if not by_faults:
        cause = "No two plants share a fault model, or are known to stand near each other under hazard curves"
        return "independent", f"{cause}, so their losses are treated as independent."
    sentences = {
        True: "Plants with one fault model meet its earthquakes together.",
        False: f"Plants within {_SAME_EARTHQUAKES_WITHIN_KM} km of each other meet the same earthquakes. A hazard "
        "curve does not say which those are, so crustal ones up to magnitude 7.8 are assumed.",
    }
    method = " ".join(text for kind, text in sentences.items() if kind in by_faults)
    method += " Their losses are summed earthquake by earthquake."
    if len(groups) == 1:
        return "common_earthquakes", method
    return "partly_common", f"{method} All others are treated as independent."


def independence_warnings(holdings: Sequence[Holding], groups: list[list[int]]) -> list[str]:
    group_of = np.zeros(len(holdings), int)
    for number, group in enumerate(groups):
        group_of[group] = number
    quakes = np.array([isinstance(holding.study.trigger, Earthquake) for holding in holdings])
    apart = _may_be_near(holdings) & (group_of[:, None] != group_of) & quakes[:, None] & quakes
    names = [holding.name for holding, is_near in zip(holdings, apart.any(axis=0), strict=True) if is_near]
    if not names:
        return []
    return [
        f"{name_some(names)} may be hit by one earthquake, "
        "but are treated as independent, so the rare losses may be too low. Give each its place, and run them all "
        "with hazard curves, or all with the same faults."
    ]
