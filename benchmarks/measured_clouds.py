"""Knockon's clouds beside field trials, and beside ALOHA."""

from __future__ import annotations

import math

import numpy as np

from benchmarks.heavy_gas_march import HeavyPlume
from knockon.engine.models.effects.air import Air, gas_density_kg_m3
from knockon.engine.models.effects.contents import Contents
from knockon.engine.models.effects.dispersion import disperse
from knockon.engine.models.effects.evaporation import Vapour, pool_vapour
from knockon.engine.models.effects.outflow import Outflow
from knockon.study import catalogue
from knockon.study.weather import Stability

Row = tuple[str, str, float, float, str]

_INTRODUCTION = """
## Gas clouds

LNG spilled on water, 57 to 800 m downwind (readings from NIST's firemodels/exp). The usual bar is half of the arcs
within a factor of two. No constant was fitted here, but Britter and McQuaid drew their charts partly from these trials.
Knockon is mostly too high, and too low far out in the stable near-calm of Burro 8 and the strong wind of Maplin
Sands 35. No toxic gas was checked against a measurement.

"""
LNG_KG_M3, LNG_K, CHLORINE_KG_M3 = 1.76, 112.0, 3.107
# LNG on water, from NIST's firemodels/exp and the FDS validation guide: kg, s, the pool's diameter in m, °C, m/s and
# the wind's height in m; then each arc's highest reading in % by volume, by its distance in m. Burro 7 at 800 m, where
# the cloud missed the gauges, is left out.
_TRIALS: dict[str, tuple[tuple[float, ...], dict[int, float]]] = {
    "Burro 3": ((14712, 167, 25.9, 34.5, 5.94, 10), {57: 28.2, 140: 9, 400: 1.2, 800: 0.9}),
    "Burro 7": ((17289, 174, 27.5, 33.8, 9.6, 10), {57: 17.9, 140: 7.3, 400: 3.9}),
    "Burro 8": ((12453, 107, 29.9, 32.9, 2.4, 10), {57: 55.9, 140: 18.1, 400: 6.1, 800: 2.1}),
    "Burro 9": ((10730, 79, 32.2, 35.4, 6.5, 10), {140: 10.6, 400: 5.1, 800: 2.2}),
    "Coyote 3": ((6532, 65, 27.7, 39.6, 7.33, 8), {140: 10.7, 200: 5.4, 300: 2, 400: 1.5, 500: 0.8}),
    "Coyote 5": ((12676, 98, 31.4, 29.3, 11.91, 8), {140: 11.5, 200: 7.8, 300: 3.2, 400: 2.1, 500: 1.8}),
    "Coyote 6": ((10139, 82, 30.6, 24.1, 5.93, 8), {140: 12.7, 200: 6.5, 300: 2, 400: 1.6, 500: 0.6}),
    "Maplin Sands 27": (
        (3714, 160, 13.3, 14.9, 5.5, 10),
        {58: 16.9, 88: 12.3, 129: 9.3, 181: 4.8, 248: 3.1, 322: 3.5, 399: 2.9, 650: 0.3},
    ),
    "Maplin Sands 34": ((2094, 95, 12.8, 15.2, 8.6, 10), {89: 12.1, 180: 4.5}),
    "Maplin Sands 35": ((3658, 135, 14.4, 16.1, 9.8, 10), {129: 7.8, 250: 3.4, 400: 2.3}),
}
# Chlorine gas at 5 °C in open country, as the tests of the open program HAZEL report ALOHA's runs: kg/s, minutes, m/s,
# class, ppm, and the reach in m.
_ALOHA: tuple[tuple[float, int, float, Stability, float, float], ...] = (
    (10, 30, 5, "A", 20, 1500),
    (10, 30, 5, "B", 2, 6200),
    (10, 30, 5, "C", 2, 7900),
    (10, 30, 5, "D", 20, 3100),
    (10, 1, 5, "D", 0.5, 8200),
    (10, 30, 5, "E", 20, 4000),
    (10, 30, 5, "F", 20, 5000),
    (10, 1, 3, "F", 20, 2100),
    (10, 1, 8, "F", 2, 7400),
    (0.01, 1, 8, "F", 0.5, 788),
)
# Puddles on concrete, from the same tests: m², °C, m/s, class, ppm, and the reach in m.
_ALOHA_PUDDLES: tuple[tuple[str, float, float, float, Stability, float, float], ...] = (
    ("benzene", 100, 10, 1.5, "F", 1000, 44),
    ("benzene", 100, 10, 1.5, "F", 50, 256),
    ("benzene", 10, 10, 1.5, "F", 200, 40),
    ("acetone", 10, 15, 5, "D", 200, 36),
    ("acetone", 10, 5, 1.5, "F", 200, 59),
    ("methanol", 10, 15, 5, "D", 530, 13),
    ("methanol", 10, 5, 1.5, "F", 530, 39),
)
_TOO_SHORT = "Too short: a shallow plume as light as air moves slower than the wind at 10 m, which Knockon takes."
_WIDE_POOLS = """
ALOHA's runs of wide pools were not to be had. Its equations, marched apart from Knockon in
`benchmarks/heavy_gas_march.py`, come within a tenth of its runs of chlorine and benzene, and stand in for it here.
Both take Knockon's rate of evaporation at 25 °C. Each cell is the reach in m of Knockon / of the march.

| gasoline pool | 1.5 m/s, class F | 3 m/s, D | 5 m/s, D | 11 m/s, D |
|---|---|---|---|---|
"""
_WINDS: tuple[tuple[float, Stability], ...] = ((1.5, "F"), (3, "D"), (5, "D"), (11, "D"))


def lng_ratios() -> dict[str, list[float]]:
    """Knockon over measured, on each arc of each trial. The spill boils off at its mean rate, in neutral air."""
    ratios = {}
    for trial, ((mass_kg, seconds, pool_m, celsius, wind_m_s, height_m), arcs) in _TRIALS.items():
        air = Air(celsius + 273.15, 0.5, wind_m_s, height_m)
        cloud = disperse(Vapour(mass_kg, mass_kg / seconds, pool_m / 2, LNG_KG_M3, LNG_KG_M3), air, "D")
        share = cloud.concentration_kg_m3(np.array(list(arcs), float)) / LNG_KG_M3
        percent = 100 * share / (share + (1 - share) * LNG_K / air.temperature_k)
        ratios[trial] = (percent / list(arcs.values())).tolist()
    return ratios


def lng_table() -> str:
    by_trial = lng_ratios()
    lines = ["| trial | arcs | Knockon ÷ measured: median | least to most | within a factor of two |", "|---" * 5 + "|"]
    for trial, ratios in {**by_trial, "**All**": [ratio for one in by_trial.values() for ratio in one]}.items():
        near, span = np.mean(np.abs(np.log2(ratios)) <= 1), f"{min(ratios):.1f} to {max(ratios):.1f}"
        lines.append(f"| {trial} | {len(ratios)} | {np.median(ratios):.1f} | {span} | {100 * near:.0f} % |")
    return _INTRODUCTION + "\n".join(lines) + "\n"


def aloha_rows() -> list[Row]:
    found: list[Row] = []
    for kg_s, minutes, wind_m_s, stability, ppm, aloha_m in _ALOHA:
        vapour = Vapour(60 * minutes * kg_s, kg_s, 0.0, CHLORINE_KG_M3, CHLORINE_KG_M3)
        reach_m = disperse(vapour, Air(278.15, 0.8, wind_m_s), stability).reach_m(ppm * CHLORINE_KG_M3 / 1e6)
        quantity = f"reach of {ppm:g} ppm, m: {kg_s:g} kg/s for {minutes} min, {wind_m_s:g} m/s, class {stability}"
        found.append(("ALOHA, chlorine (second-hand)", quantity, aloha_m, reach_m, "Another model."))
    for name, area_m2, celsius, wind_m_s, stability, ppm, aloha_m in _ALOHA_PUDDLES:
        air = Air(celsius + 273.15, 0.8, wind_m_s)
        vapour, pure_kg_m3 = _pool(name, area_m2, air)
        reach_m = disperse(vapour, air, stability).reach_m(ppm * pure_kg_m3 / 1e6)
        quantity = f"reach of {ppm:g} ppm, m: a puddle of {area_m2:g} m², {wind_m_s:g} m/s, class {stability}"
        reason = _TOO_SHORT if name == "methanol" else "Another model."
        found.append((f"ALOHA, {name} (second-hand)", quantity, aloha_m, reach_m, reason))
    return found


def _pool(name: str, area_m2: float, air: Air) -> tuple[Vapour, float]:
    """(what a deep pool gives off in an hour, the density of its pure vapour)"""
    contents = Contents(name, catalogue.substances()[name])
    pure_kg_m3 = gas_density_kg_m3(contents.need("molar_mass_g_mol", "its cloud"), air.temperature_k)
    return pool_vapour(contents, Outflow(1000 * area_m2, math.inf), area_m2, air, 3600), pure_kg_m3


def _marched(vapour: Vapour, air: Air, stability: Stability) -> HeavyPlume:
    excess = vapour.density_kg_m3 / air.density_kg_m3 - 1
    return HeavyPlume(vapour.rate_kg_s, vapour.radius_m, vapour.concentration_kg_m3, excess, air.wind_m_s, stability)


def march_over_aloha() -> list[float]:
    """For the runs that the march covers: steady and heavy, in neutral or stable air."""
    ratios = [
        HeavyPlume(kg_s, 0, CHLORINE_KG_M3, 1.448, wind_m_s, stability).reach_m(ppm * CHLORINE_KG_M3 / 1e6) / aloha_m
        for kg_s, minutes, wind_m_s, stability, ppm, aloha_m in _ALOHA
        if minutes == 30 and stability in "DEF"
    ]
    for name, area_m2, celsius, wind_m_s, stability, ppm, aloha_m in _ALOHA_PUDDLES[:3]:
        air = Air(celsius + 273.15, 0.8, wind_m_s)
        vapour, pure_kg_m3 = _pool(name, area_m2, air)
        ratios.append(_marched(vapour, air, stability).reach_m(ppm * pure_kg_m3 / 1e6) / aloha_m)
    return ratios


def wide_pool_reaches_m() -> dict[str, list[tuple[float, float]]]:
    """(Knockon's, the march's) in each wind."""
    found: dict[str, list[tuple[float, float]]] = {}
    for diameter_m in (40, 100, 200):
        for wind_m_s, stability in _WINDS:
            air = Air(298.15, 0.5, wind_m_s)
            vapour, pure_kg_m3 = _pool("gasoline", math.pi * diameter_m**2 / 4, air)
            models = disperse(vapour, air, stability), _marched(vapour, air, stability)
            for percent in (100, 10):
                ours_m, theirs_m = (one.reach_m(0.014 * pure_kg_m3 * percent / 100) for one in models)
                found.setdefault(f"{diameter_m} m wide, to {percent} % LFL", []).append((ours_m, theirs_m))
    return found


def wide_pool_table() -> str:
    rows = [
        f"| {pool} | {' | '.join(f'{ours:,.0f} / {theirs:,.0f}' for ours, theirs in reaches_m)} |\n"
        for pool, reaches_m in wide_pool_reaches_m().items()
    ]
    return _WIDE_POOLS + "".join(rows)
