"""How a release turns into vapour. Formulas from Casal 2018, chapter 2 (second-hand)."""

from __future__ import annotations

import math
from dataclasses import dataclass

from knockon.engine.models.effects.air import AIR_PRESSURE_PA, GAS_CONSTANT_J_MOL_K, Air, gas_density_kg_m3
from knockon.engine.models.effects.contents import Contents
from knockon.engine.models.effects.outflow import Outflow

LONGEST_CLOUD_S = 1800.0  # the Purple Book counts the first half hour
SOIL_CONDUCTIVITY_W_M_K = 0.9
SOIL_DIFFUSIVITY_M2_S = 4.3e-7
_BOILS_HARD_K = 10.0  # our judgement: so far above its boiling point, a pool no longer needs the wind
_PURPOSE = "its vapour cloud"


@dataclass(frozen=True)
class Vapour:
    """What a source gives to the wind."""

    mass_kg: float
    rate_kg_s: float  # infinite for a puff
    radius_m: float  # of a pool; 0 for what comes straight out of a vessel
    concentration_kg_m3: float  # of the substance, as it leaves
    density_kg_m3: float  # with any air and droplets in it
    speed_m_s: float = 0.0  # of a jet of gas
    may_rise: bool = True
    shell_m: float = 0.0  # from the centre of that vessel to where it comes out
    swept: float = 0.0  # 1 for a pool whose vapour the wind takes up, 0 for one that boils it off
    tails_off_s: float = 0.0  # how long a source goes on whose rate falls

    @property
    def is_puff(self) -> bool:
        return math.isinf(self.rate_kg_s)

    @property
    def volume_m3(self) -> float:
        return self.mass_kg / self.concentration_kg_m3

    @property
    def flow_m3_s(self) -> float:
        return self.rate_kg_s / self.concentration_kg_m3


def _clausius_clapeyron_k(contents: Contents) -> float:
    """The slope of ln(vapour pressure) against -1/T."""
    latent_j_mol = contents.need("heat_of_vaporisation_kj_kg", _PURPOSE) * contents.need("molar_mass_g_mol", _PURPOSE)
    return latent_j_mol / GAS_CONSTANT_J_MOL_K


def vapour_pressure_pa(contents: Contents, temperature_k: float) -> float:
    """Carried to the temperature from the value at 20 °C, or else from the boiling point."""
    if contents.substance.vapour_pressure_kpa is None:
        known_pa, known_k = AIR_PRESSURE_PA, contents.need("boiling_point_k", _PURPOSE)
    else:
        known_pa, known_k = 1000 * contents.substance.vapour_pressure_kpa, 293.15
    return known_pa * math.exp(min(_clausius_clapeyron_k(contents) * (1 / known_k - 1 / temperature_k), 50))


def boils(contents: Contents, temperature_k: float) -> bool:
    return (contents.substance.boiling_point_k or math.inf) < temperature_k


def flash_fraction(contents: Contents, pressure_pa: float, air_temperature_k: float) -> float:
    """The share that boils off at once. The liquid is as warm as the air, or as its pressure lets it be."""
    if contents.substance.compressed_gas:
        return 1.0
    if not boils(contents, air_temperature_k) or pressure_pa <= AIR_PRESSURE_PA:
        return 0.0
    boiling_k = contents.need("boiling_point_k", _PURPOSE)
    per_saturation_k = 1 / boiling_k - math.log(pressure_pa / AIR_PRESSURE_PA) / _clausius_clapeyron_k(contents)
    superheat_k = 1 / max(per_saturation_k, 1 / air_temperature_k) - boiling_k
    heat_kj_kg = contents.need("heat_capacity_kj_kg_k", _PURPOSE) * superheat_k
    return -math.expm1(-heat_kj_kg / contents.need("heat_of_vaporisation_kj_kg", _PURPOSE))


def airborne_fraction(flashed: float) -> float:
    """Flashing vapour carries its own mass of spray with it: Kletz's rule (unchecked)."""
    return min(1.0, 2 * flashed)


def wind_evaporation_kg_m2_s(radius_m: float, molar_mass_g_mol: float, vapour_pa: float, air: Air) -> float:
    """Sutton's mass transfer. The logarithm grows without bound near boiling, where a real pool cools itself, so it
    is held at 1: Knockon's judgement."""
    drive = -math.log(max(1 - vapour_pa / AIR_PRESSURE_PA, 1 / math.e))
    transfer_m_s = 0.002 * air.wind_at_m_s(10) ** 0.78 * radius_m**-0.11
    return transfer_m_s * gas_density_kg_m3(molar_mass_g_mol, air.temperature_k) * drive


def boiled_off_kg_m2(cooling_k: float, heat_of_vaporisation_kj_kg: float, time_s: float) -> float:
    """What heat from the ground has boiled off after a time."""
    heat_j_m2 = 2 * SOIL_CONDUCTIVITY_W_M_K * cooling_k * math.sqrt(time_s / (math.pi * SOIL_DIFFUSIVITY_M2_S))
    return heat_j_m2 / (1000 * heat_of_vaporisation_kj_kg)


def flashed_vapour(
    contents: Contents, released: Outflow, flashed: float, shell_m: float, air: Air, longest_s: float
) -> Vapour:
    """The gas, or the cold vapour and spray, that never reaches the ground."""
    share, is_gas = airborne_fraction(flashed), contents.substance.compressed_gas
    temperature_k = air.temperature_k if is_gas else contents.need("boiling_point_k", _PURPOSE)
    density = gas_density_kg_m3(contents.need("molar_mass_g_mol", _PURPOSE), temperature_k) * share / flashed
    mass_kg = min(released.mass_kg, released.rate_kg_s * longest_s)
    sound_m_s = math.sqrt((contents.substance.heat_capacity_ratio or 1.3) * AIR_PRESSURE_PA / density)
    speed_m_s = sound_m_s if is_gas else 0.0
    return Vapour(share * mass_kg, share * released.rate_kg_s, 0.0, density, density, speed_m_s, is_gas, shell_m)


def _vapour_pa(contents: Contents, air: Air) -> float:
    if boils(contents, air.temperature_k):
        return AIR_PRESSURE_PA
    return min(vapour_pressure_pa(contents, air.temperature_k), AIR_PRESSURE_PA)


def is_too_lean(fuel: Contents, air: Air) -> bool:
    """Whether even air that is saturated with its vapour cannot burn."""
    limit = fuel.need("lower_flammable_limit", _PURPOSE)
    return not fuel.substance.compressed_gas and _vapour_pa(fuel, air) < limit * AIR_PRESSURE_PA


def given_off_kg_m2(contents: Contents, area_m2: float, air: Air, time_s: float) -> float:
    """What a pool has lost after a time: to the wind, or to the heat of the ground if that takes more."""
    radius_m, molar_mass = math.sqrt(area_m2 / math.pi), contents.need("molar_mass_g_mol", _PURPOSE)
    blown_kg_m2 = time_s * wind_evaporation_kg_m2_s(radius_m, molar_mass, _vapour_pa(contents, air), air)
    if not boils(contents, air.temperature_k):
        return blown_kg_m2
    cooling_k = air.temperature_k - contents.need("boiling_point_k", _PURPOSE)
    return max(blown_kg_m2, boiled_off_kg_m2(cooling_k, contents.need("heat_of_vaporisation_kj_kg", _PURPOSE), time_s))


def fed_pool_m2(contents: Contents, rate_kg_s: float, air: Air, time_s: float) -> float:
    """The pool that gives off a leak as fast as it comes for a time, and so spreads no farther in it."""
    area_m2 = 100.0
    for _ in range(4 if math.isfinite(rate_kg_s) else 0):  # the wind's share depends a little on the pool's size
        area_m2 = min(rate_kg_s * time_s / max(given_off_kg_m2(contents, area_m2, air, time_s), 1e-30), 1e12)
    return area_m2 if math.isfinite(rate_kg_s) else math.inf


def pool_vapour(contents: Contents, liquid: Outflow, area_m2: float, air: Air, longest_s: float) -> Vapour:
    """What a pool gives off. A boiling pool gives all its vapour at the rate, and from the area, of its first minute.

    That vapour is cold and full of fog, so it is kept on the ground however light its gas: Knockon's judgement.
    """
    is_boiling, vapour_pa = boils(contents, air.temperature_k), _vapour_pa(contents, air)
    temperature_k = contents.need("boiling_point_k", _PURPOSE) if is_boiling else air.temperature_k
    rate_kg_s = min(given_off_kg_m2(contents, area_m2, air, 60) / 60 * area_m2, liquid.rate_kg_s)
    concentration = gas_density_kg_m3(contents.need("molar_mass_g_mol", _PURPOSE), temperature_k, vapour_pa)
    mass_kg = given_off_kg_m2(contents, area_m2, air, longest_s) * area_m2
    return Vapour(
        mass_kg=min(mass_kg, rate_kg_s * longest_s, liquid.mass_kg),
        rate_kg_s=rate_kg_s,
        radius_m=math.sqrt(min(area_m2, fed_pool_m2(contents, liquid.rate_kg_s, air, 60)) / math.pi),
        concentration_kg_m3=concentration,
        density_kg_m3=concentration + air.density_kg_m3 * (1 - vapour_pa / AIR_PRESSURE_PA),
        may_rise=False,
        swept=max(1 - (air.temperature_k - temperature_k) / _BOILS_HARD_K, 0),
        tails_off_s=longest_s * min(liquid.mass_kg / max(mass_kg, 1e-300), 1),
    )
