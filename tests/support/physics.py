"""Small plants for tests of effects and risk, and physics worked out apart from the engine."""

import math
from statistics import NormalDist

import numpy as np

from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event
from knockon.engine.sampling.preparing.effect_tables import build_effect_tables
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.study import PlantStudy
from knockon.study.validation import validate

WEST_WIND = {"wind_from_deg": 270, "wind_speed_m_s": 5}
TOLUENE = {
    "density_kg_m3": 867,
    "heat_of_combustion_mj_kg": 40.9,
    "heat_of_vaporisation_kj_kg": 360.1,
    "heat_capacity_kj_kg_k": 1.7,
    "boiling_point_k": 383.75,
}


def tank(name, x_m=0, y_m=0, **more):
    """2,000 m³ of gasoline in a bund 40 m across, unless a `bund` is named."""
    own_bund = {} if "bund" in more else {"bund_diameter_m": 40, "bund_height_m": 2}
    size = {"diameter_m": 16, "height_m": 12.5, "volume_m3": 2500, "fill": 0.8}
    return {"id": name, "x_m": x_m, "y_m": y_m, "substance": "gasoline"} | size | own_bund | more


def sphere(name, x_m=0, y_m=0, **more):
    size = {"volume_m3": 100, "fill": 0.5}
    return {"id": name, "kind": "pressurised_tank", "x_m": x_m, "y_m": y_m, "substance": "propane"} | size | more


def plant_study(*equipment, plant=None, weather=WEST_WIND, **settings):
    study = {"defaults": "screening", "plant": {"equipment": list(equipment)} | (plant or {}), "weather": weather}
    return validate(PlantStudy, study | settings)


def physics_of(study):
    return Consequences(study, resolve(study, Notes()), Notes())


def event(item=0, outcome="pool_fire", mode="instantaneous", fraction=1.0, hole_mm=None):
    return Event(item, mode, fraction, hole_mm, outcome)


def tables_of(study, events, notes=None, with_flux=True):
    return build_effect_tables(study, resolve(study, Notes()), events, notes or Notes(), with_flux=with_flux)


def flux_table(tables):
    """[wind, fire, item]"""
    return tables.flux.kw_m2.reshape(len(tables.flux.kw_m2), len(tables.fires.fires), -1)


def mudan_view_factors(radius, length, tilt, distance):
    """(upright, level) receiver on the wind's axis, by Mudan's closed form. The tilt is negative upwind."""
    a, b, s, c = length / radius, distance / radius, math.sin(tilt), math.cos(tilt)
    far, near = (math.sqrt(a * a + side**2 - 2 * a * side * s) for side in (b + 1, b - 1))
    lean, g, h = math.sqrt(1 + (b * b - 1) * c * c), math.sqrt((b - 1) / (b + 1)), math.sqrt(b * b - 1)
    t = math.atan((a * b - h * h * s) / (h * lean)) + math.atan(h * s / lean)
    j, k = a * c / (b - a * s), math.atan(far * g / near) / (far * near)
    upright = -j * math.atan(g) + j * k * (a * a + (b + 1) ** 2 - 2 * b * (1 + a * s)) + t * c / lean
    level = math.atan(1 / g) + t * s / lean - k * (a * a + (b + 1) ** 2 - 2 * (b + 1 + a * b * s))
    return upright / math.pi, level / math.pi


def still_toluene_kw_m2(diameter_m, distance_m):
    """The ALOHA form in still air at 25 °C and 50 % humidity."""
    rate = 0.001 * 40_900 / (360.1 + 1.7 * (383.75 - 298.15))
    length_m = 55 * diameter_m * (rate / (1.184 * math.sqrt(9.807 * diameter_m))) ** 0.67
    power = 0.3 * 40_900 * rate / (1 + 4 * length_m / diameter_m)
    through = 1.389 - 0.135 * math.log10(
        99.89 * 0.5 * math.exp(21.66 - 5431.3 / 298.15) * (distance_m - diameter_m / 2)
    )
    return power * through * math.hypot(*mudan_view_factors(diameter_m / 2, length_m, 0, distance_m))


def purple_book_death(flux_kw_m2, seconds=20):
    if flux_kw_m2 >= 35 or flux_kw_m2 <= 0:
        return float(flux_kw_m2 > 0)
    return NormalDist(5, 1).cdf(-36.38 + 2.56 * math.log(seconds * (1000 * flux_kw_m2) ** (4 / 3)))


def along_wind(east_m, north_m, from_deg):
    """(downwind, crosswind)"""
    bearing = np.radians(from_deg + 180)
    return east_m * np.sin(bearing) + north_m * np.cos(bearing), east_m * np.cos(bearing) - north_m * np.sin(bearing)


def blast_table(tables):
    """[weather, event, (x_m, y_m, tnt_kg)]"""
    return tables.charges[:, tables.event_charge]
