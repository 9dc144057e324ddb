"""How an item is likely to be built, where a layout does not say: its roof, its anchors and its shell."""

from __future__ import annotations

import math
from functools import lru_cache

from knockon.study.catalogue import estimators
from knockon.study.catalogue.estimators import Guess
from knockon.study.catalogue.event_trees import ATMOSPHERE_KPA, is_liquefied_gas, substance_class
from knockon.study.plant import Equipment, EquipmentKind, Roof
from knockon.study.substance import Substance

_OPEN_ROOF_FROM_M, _INNER_ROOF_FROM_M, _WIDEST_FIXED_ROOF_M = 20.0, 10.0, 60.0
_ANCHORED_FROM_SLENDERNESS = 1.5
# (design stress, stress in the water test) in MPa: A36, and a stronger steel for tanks that would need thick plates.
_MILD_STEEL, _STRONG_STEEL, _THICKEST_MILD_MM = (160.0, 171.0), (193.0, 208.0), 30.0
_CORROSION_MM = 1.5
_LEAST_MM_BELOW_DIAMETER_M = ((15, 5.0), (36, 6.0), (60, 8.0), (math.inf, 10.0))
_VESSEL_STRESS_MPA, _LEAST_DESIGN_MPA, _LEAST_VESSEL_MM = 160.0, 0.35, 6.0


def is_sphere(kind: EquipmentKind, diameter_m: float, volume_m3: float) -> bool:
    """A pressurised tank that holds much more than a sphere of its diameter is a bullet."""
    return kind == "pressurised_tank" and volume_m3 <= 1.3 * math.pi / 6 * diameter_m**3


def fragility_class(item: Equipment) -> str:
    """Which of the default fragilities is its own."""
    if item.kind == "atmospheric_tank":
        return "anchored_tank" if item.anchored else item.kind
    if item.kind == "process_unit":
        return "unanchored_unit" if item.anchored is False else item.kind
    diameter_m = item.diameter_m or estimators.diameter_m(item).value
    volume_m3 = item.volume_m3 or estimators.volume_m3(item.kind, diameter_m, item.height_m or diameter_m).value
    return item.kind if is_sphere(item.kind, diameter_m, volume_m3) else "bullet"


def roof(diameter_m: float, substance: Substance | None) -> tuple[Roof, str]:
    of_class = substance_class(substance, "atmospheric_tank") if substance else "inert"
    if of_class == "flammable_liquid" and diameter_m >= _OPEN_ROOF_FROM_M:
        return (
            "floating",
            "Our judgement: a volatile liquid in a tank of 20 m or more lies under an open floating roof.",
        )
    if of_class == "flammable_liquid" and diameter_m >= _INNER_ROOF_FROM_M:
        return "internal_floating", "Our judgement: a volatile liquid in a tank of 10 to 20 m has an internal roof."
    if of_class in ("combustible_liquid", "heavy_liquid") and diameter_m > _WIDEST_FIXED_ROOF_M:
        return "floating", "Our judgement: oil tanks wider than 60 m seldom have a fixed roof."
    return (
        "fixed",
        "Our judgement: small tanks, and those of liquids that give off little fuel vapour, have fixed roofs.",
    )


def anchored(kind: EquipmentKind, diameter_m: float, height_m: float, substance: Substance | None) -> tuple[bool, str]:
    if kind != "atmospheric_tank" or (substance and is_liquefied_gas(substance)):
        return True, "Our judgement: vessels, process units and refrigerated tanks are bolted down."
    if height_m >= _ANCHORED_FROM_SLENDERNESS * diameter_m:
        return True, "Our judgement: a tank that is 1.5 times as high as wide needs anchors against the wind alone."
    return False, "Our judgement: most flat-bottomed tanks rest on their foundation by their own weight."


def one_foot_mm(diameter_m: float, depth_m: float, specific_gravity: float, stress_mpa: float) -> float:
    """API 650's one-foot method, without the allowance for corrosion (second-hand)."""
    return 4.9 * diameter_m * max(depth_m - 0.3, 0) * specific_gravity / stress_mpa


def tank_shell_mm(diameter_m: float, height_m: float, substance: Substance | None) -> Guess:
    return _tank_shell_mm(diameter_m, height_m, substance.density_kg_m3 / 1000 if substance else 1.0)


@lru_cache(256)  # asked for at each level of fill
def _tank_shell_mm(diameter_m: float, height_m: float, gravity: float) -> Guess:
    def needed_mm(design_mpa: float, test_mpa: float) -> float:
        in_service = one_foot_mm(diameter_m, height_m, gravity, design_mpa) + _CORROSION_MM
        return max(in_service, one_foot_mm(diameter_m, height_m, 1.0, test_mpa))

    least_mm = next(mm for below_m, mm in _LEAST_MM_BELOW_DIAMETER_M if diameter_m < below_m)
    thickness = max(least_mm, min(needed_mm(*_MILD_STEEL), _THICKEST_MILD_MM), needed_mm(*_STRONG_STEEL))
    return Guess(round(thickness, 1), "The lowest course by API 650's one-foot method (second-hand), for a full tank.")


def vessel_shell_mm(diameter_m: float, pressure_bar: float, *, sphere: bool) -> Guess:
    design_mpa = max(2 * (pressure_bar - ATMOSPHERE_KPA / 100) / 10, _LEAST_DESIGN_MPA)
    thickness = 1000 * design_mpa * diameter_m / ((4 if sphere else 2) * _VESSEL_STRESS_MPA) + _CORROSION_MM
    reason = "Our judgement: a thin shell stressed to 160 MPa at twice its working pressure."
    return Guess(round(max(thickness, _LEAST_VESSEL_MM), 1), reason)
