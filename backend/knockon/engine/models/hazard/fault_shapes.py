"""Warns where the way in which faults are drawn decides the hazard: in pieces, around a bend, or backwards."""

from __future__ import annotations

import math

import numpy as np
from scipy.sparse.csgraph import connected_components

from knockon.engine.models.hazard.fault_source import plane_of, whole_magnitude
from knockon.engine.models.hazard.ruptures import model_of
from knockon.engine.models.hazard.scaling import mechanism_of
from knockon.engine.models.hazard.sphere import distance_km, seen_from
from knockon.study.base import Place
from knockon.study.notes import Notes, name_some
from knockon.study.seismic_sources import Fault, FaultModel

# Our judgement. Ruptures often jump a gap of a few kilometres, and seldom turn a sharp corner.
_WIDEST_GAP_KM, _SHARPEST_TURN_DEG = 3.0, 50.0
_BENT_FROM_DEG, _BENT_SHARE_OF_LENGTH, _STRAIGHT_PARTS = 20.0, 0.15, 8
_SHARE_THAT_MATTERS = 0.1


def warn_of_fault_shapes(model: FaultModel, shares: dict[str, float], notes: Notes) -> None:
    """`shares` is each fault's part in the hazard."""
    chains = _chains([fault for fault in model.faults if fault.slip_mm_per_year and shares[fault.id] > 0])
    parts = [sum(shares[fault.id] for fault in chain) for chain in chains]
    for part, chain in sorted(zip(parts, chains, strict=True), key=lambda pair: -pair[0])[:3]:
        if part >= _SHARE_THAT_MATTERS:
            _warn_of_pieces(chain, model, notes)
    if bent := [
        fault.id for fault in model.faults if shares[fault.id] >= _SHARE_THAT_MATTERS and _is_bent(fault, model)
    ]:
        notes.warn(
            f"The trace bends on {name_some(bent)}. A fault is one plane, which dips at right angles to the line "
            "between its ends and can break from end to end, so beside a limb the hazard may be out by a third or "
            "more. Cut the trace at the bend, keep its largest magnitude, and compare.",
            moves=1.35,
            field="trigger",
        )


def _chains(faults: list[Fault]) -> list[list[Fault]]:
    """The groups of faults of one mechanism that lie end to end."""
    if len(faults) < 2:
        return []
    ends = np.array([[fault.trace[0], fault.trace[-1]] for fault in faults])
    tips, tails = ends.reshape(-1, 2), ends[:, ::-1].reshape(-1, 2)
    inwards = np.arctan2(*seen_from(*tips.T, *tails.T))
    mechanisms = [(mechanism_of(fault.rake_deg), fault.ground_motion_model) for fault in faults]
    joined = np.zeros((len(faults), len(faults)), bool)
    for at, tip in enumerate(tips):
        near = np.flatnonzero(np.abs(tips[:, 1] - tip[1]) < _WIDEST_GAP_KM / 100)
        near = near[distance_km(*tip, *tips[near].T) < _WIDEST_GAP_KM]
        for other in near[np.cos(inwards[near] - inwards[at]) < -math.cos(math.radians(_SHARPEST_TURN_DEG))] // 2:
            joined[at // 2, other] = mechanisms[at // 2] == mechanisms[other]
    _, chain_of = connected_components(joined, directed=False)
    return [
        [faults[at] for at in np.flatnonzero(chain_of == chain)] for chain in np.flatnonzero(np.bincount(chain_of) > 1)
    ]


def _warn_of_pieces(chain: list[Fault], model: FaultModel, notes: Notes) -> None:
    region = model_of(chain[0], model).region
    planes = [plane_of(fault, region) for fault in chain]
    areas_km2 = [plane.length_km * plane.width_km for plane in planes]
    apart = max(
        fault.max_magnitude or whole_magnitude(fault, region, model, area_km2)
        for fault, area_km2 in zip(chain, areas_km2, strict=True)
    )
    together = max(whole_magnitude(chain[0], region, model, sum(areas_km2)), apart)
    notes.warn(
        f"{name_some([fault.id for fault in chain])} lie end to end over "
        f"{sum(plane.length_km for plane in planes):,.0f} km, but each breaks alone, up to magnitude {apart:.1f}; as "
        f"one fault they would reach {together:.1f}. Short pieces spend the slip in many more, smaller earthquakes, "
        "which can multiply the loss several times and leaves out the worst sloshing. If they are one fault, join "
        "their traces.",
        moves=1.5,
        field="trigger",
    )


def _is_bent(fault: Fault, model: FaultModel) -> bool:
    """Whether a good part of it, wiggles aside, strays from the direction between its ends."""
    plane = plane_of(fault, model_of(fault, model).region)
    even_km = np.linspace(0, plane.length_km, _STRAIGHT_PARTS + 1)
    east, north = (np.interp(even_km, plane.along_km, part) for part in seen_from(*plane.trace[0], *plane.trace.T))
    astray = np.arctan2(np.diff(east), np.diff(north)) - math.atan2(east[-1], north[-1])
    return bool(np.mean(np.cos(astray) < math.cos(math.radians(_BENT_FROM_DEG))) >= _BENT_SHARE_OF_LENGTH)


def warn_of_reversed_trenches(model: FaultModel, origin: Place, notes: Notes) -> None:
    """Nearly all land near a trench lies on the side to which the plate dips."""
    subducting = [fault for fault in model.faults if model_of(fault, model).region != "crust"]
    if away := [fault.id for fault in subducting if fault.dip_side == "right" and _dips_away(fault, model, origin)]:
        notes.warn(
            f"The plate of {name_some(away)} dips away from the plant, to the right of the trace's direction. If it "
            "goes down under the plant, reverse the trace: the loss can then be many times as high.",
            moves=5,
            field="trigger",
        )


def _dips_away(fault: Fault, model: FaultModel, origin: Place) -> bool:
    """Whether the plant is abreast of the trace, and on its left."""
    plane = plane_of(fault, model_of(fault, model).region)
    east, north = seen_from(origin.lon, origin.lat, *plane.trace.T)
    points = east + 1j * north
    turned = points * np.conj(points[-1] - points[0])  # the trace runs along the real axis
    crossings = np.maximum(turned.imag[:-1], turned.imag[1:])[turned.real[:-1] * turned.real[1:] <= 0]
    return bool(plane.dip_deg < 90 and len(crossings) and crossings.max() < 0)
