"""Knockon's fires beside radiometers, and beside real accidents."""

from __future__ import annotations

from typing import Any

import numpy as np

import knockon
from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import Air
from knockon.engine.models.effects.contents import Contents
from knockon.engine.models.effects.fire_models import fire_model
from knockon.engine.models.effects.flame import Pool
from knockon.study import catalogue

Document = dict[str, Any]

# The CERTEC and Phoenix tests, from NIST's firemodels/exp: fuel, the pool's diameter in m, the wind in m/s, °C and
# humidity in %; then each gauge's metres down and across the wind, and its kW/m².
_READINGS: dict[tuple[str, float, float, float, float], tuple[tuple[float, float, float], ...]] = {
    ("diesel", 3, 2.39, 12, 70): ((8.8, 2, 3.3),),
    ("diesel", 4, 0.43, 20, 70): ((11.8, 2, 2.1),),
    ("diesel", 5, 1, 16, 70): ((14.9, 2, 1.8),),
    ("diesel", 6, 1.1, 19, 70): ((17.9, 2, 1),),
    ("lng", 20.7, 4.77, 4, 32): (
        *((-119.7, 47.1, 1.9), (39.7, 100.7, 3.3), (85.6, 33.7, 5), (-41.2, 104.6, 3.6)),
        *((-166.1, 65.4, 1.1), (57.7, 146.4, 1.4), (131.4, 51.7, 1.9), (-59.5, 151, 1.5)),
        *((-212.4, 83.7, 0.6), (76, 192.9, 0.9), (177.8, 70, 1), (-77.7, 197.3, 0.8)),
    ),
    ("lng", 56.1, 1.6, -2, 59): (
        *((-100.4, 87.3, 16.5), (66.1, 57.5, 31.5), (-77.2, 88.8, 18.1), (-138, 120, 9.7)),
        *((99.7, 114.7, 10.1), (103.3, 89.8, 16.1), (-109.9, 126.4, 9.2), (-175.6, 152.7, 6.4)),
        *((132.6, 152.5, 6.4), (140.9, 122.5, 9.9), (-142.7, 164.1, 5.9)),
    ),
}
_TABLE_KW_M2 = {"gasoline": (60, 47, 35, 28, 25), "diesel": (40, 32, 25, 21, 18), "lpg": (80, 63, 50, 43, 40)}
_MODELS = ("smoke_shielded", "aloha", "yellow_book", "point_source")
_SAMPLES = 2000


def _flame(model: str, fuel: str, diameter_m: float, air: Air) -> Any:
    return fire_model(model).flame(Pool(diameter_m, 0, Contents(fuel, catalogue.substances()[fuel])), air)


def flux_ratios(model: str, fuel: str) -> Floats:
    """Knockon over each measured flux."""
    ratios = []
    for (burned, diameter_m, wind_m_s, air_c, humidity), gauges in _READINGS.items():
        if burned == fuel:
            downwind_m, crosswind_m, measured_kw_m2 = np.array(gauges, float).T
            flame = _flame(model, fuel, diameter_m, Air(air_c + 273.15, humidity / 100, wind_m_s))
            ratios.append(flame.flux_kw_m2(downwind_m, crosswind_m) / measured_kw_m2)
    return np.concatenate(ratios)


def _power_ratios(model: str, fuel: str) -> Floats:
    powers = [
        _flame(model, fuel, diameter_m, Air(293.15, 0.5, 3)).emissive_power_kw_m2 for diameter_m in range(10, 51, 10)
    ]
    return np.array(powers) / _TABLE_KW_M2[fuel]


def flames_table() -> str:
    rows = [
        ("Diesel, 3 to 6 m: 4 readings", "measured", flux_ratios, "diesel"),
        ("LNG, 21 and 56 m: 23 readings", "measured", flux_ratios, "lng"),
        ("Gasoline, 10 to 50 m: emissive power", "a regulation's table; **calibrated**", _power_ratios, "gasoline"),
        ("Diesel, the same", "the same; **calibrated**", _power_ratios, "diesel"),
        ("LPG, the same", "the same; **calibrated**", _power_ratios, "lpg"),
    ]
    lines = [
        "\n## Flames\n",
        "Knockon over the reference: median (least to most). The readings are from NIST's firemodels/exp,",
        "and the table is that of the Russian fire-risk method (second-hand). The default's form was chosen with the",
        "readings in view, but no constant was fitted to them.",
        "No oil fire wider than 6 m could be checked against a measurement.\n",
        "| fire | reference | " + " | ".join(f"`{model}`" for model in _MODELS) + " |",
        "|---" * (2 + len(_MODELS)) + "|",
    ]
    for fire, reference, ratios_of, fuel in rows:
        ratios = (ratios_of(model, fuel) for model in _MODELS)
        cells = (f"{np.median(each):.2f} ({each.min():.2f} to {each.max():.2f})" for each in ratios)
        lines.append(f"| {fire} | {reference} | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def farm(count: int, columns: int, pitch_m: float, **fields: Any) -> list[Document]:
    return [
        {"id": f"T{at}", "x_m": pitch_m * (at % columns), "y_m": pitch_m * (at // columns)} | fields
        for at in range(count)
    ]


def top_fire(tanks: list[Document], first: int = 0, **sections: Any) -> Document:
    """A study in which one tank burns at its top, and nothing else is damaged."""
    lit = {"probability": 1, "mode": "instantaneous", "outcomes": {"tank_fire": 1}}
    return {
        "plant": {
            "equipment": [tank | {"fragility": "lit" if at == first else "sound"} for at, tank in enumerate(tanks)]
        },
        "fragilities": {
            "lit": [{"state": "lit", "median_g": 1e-6, "beta": 0.1, "releases": [lit]}],
            "sound": [{"state": "never", "median_g": 1000, "beta": 0.1}],
        },
        "trigger": {"kind": "shaking", "pga_g": 0.001},
        "sampling": {"samples": _SAMPLES},
    } | sections


def burning_leak(items: list[Document], first: str, hole_mm: float | None = None, **sections: Any) -> Document:
    trigger = {"kind": "leak", "equipment": [first], "hole_mm": hole_mm, "ignition_probability": 1}
    return {"plant": {"equipment": items}, "trigger": trigger, "sampling": {"samples": _SAMPLES}} | sections


def mean_of(results: Document, key: str) -> float:
    """How many items burn, or are damaged."""
    return sum(item[key]["mean"] for item in results["equipment"].values())


def _median_h(study: Document, kind: str) -> float:
    """Of the first event of a kind, over the samples that have one."""
    timelines = (knockon.replay(study, sample)["events"] for sample in range(80))
    minutes = [[event["minute"] for event in events if event["kind"] == kind][:1] for events in timelines]
    return float(np.median(sum(minutes, []))) / 60


def _accidents() -> list[tuple[str, str, str, str, str]]:
    unfought: Document = {"escalation": {"response_min": None}}
    downwind: Document = {"weather": {"wind_from_deg": 270}}
    tomakomai = {"diameter_m": 42.7, "height_m": 24.4, "volume_m3": 34_940, "fill": 0.77, "substance": "naphtha"}
    alone = top_fire(farm(1, 1, 0, **tomakomai, bund_diameter_m=42.7, bund_height_m=30), **unfought)
    pair = knockon.run(top_fire(farm(2, 2, 64, **tomakomai), **downwind))["equipment"]["T1"]
    lastfire = knockon.run(top_fire(farm(2, 2, 75, diameter_m=50, substance="naphtha"), **downwind, **unfought))
    norco = top_fire(farm(1, 1, 0, diameter_m=82, height_m=10, fill=0.9, substance="gasoline"))
    milford = top_fire(farm(1, 1, 0, diameter_m=78, height_m=20, fill=0.58, substance="crude"), **unfought)
    matanzas = knockon.run(top_fire(farm(8, 4, 90, diameter_m=60, volume_m3=50_000, fill=0.5, substance="crude"), 1))
    santos = knockon.run(burning_leak(farm(58, 10, 33, diameter_m=22, volume_m3=6000, substance="gasoline"), "T24"))
    chiba = burning_leak(farm(17, 5, 30, kind="pressurised_tank", volume_m3=2000, fill=0.8, substance="lpg"), "T7", 100)
    lastfire_h = lastfire["equipment"]["T1"]["fire_time_min"]["mean"] / 60
    return [
        ("Tomakomai 2003", "hours that the naphtha tank burned", "44", f"{_median_h(alone, 'burn_out'):.0f}", ""),
        (
            "",
            "a cooled like tank downwind catches",
            "none did",
            f"{pair['fire']['mean']:.0%} chance",
            "Only once the first spills.",
        ),
        (
            "Matanzas 2022",
            "tanks burned of 8",
            "4",
            f"{mean_of(matanzas, 'fire'):.1f}",
            "Too few: the fire keeps to its bund.",
        ),
        (
            "Santos 2015",
            "tanks burned of 58",
            "6",
            f"{mean_of(santos, 'fire'):.0f}",
            "Too many: the estimated bund holds 12. **Calibrated:** it led to the estimate of the water.",
        ),
        (
            "Chiba 2011",
            "spheres lost of 17",
            "17",
            f"{mean_of(knockon.run(chiba), 'damaged'):.0f}",
            "From a 100 mm leak.",
        ),
        (
            "",
            "minutes to the first BLEVE",
            "77 (recalled)",
            f"{60 * _median_h(chiba, 'fireball'):.0f}",
            "Too soon: the spheres here have no spray.",
        ),
        (
            "LASTFIRE",
            "hours until an uncooled naphtha tank catches",
            "1.5 (calculated; recalled)",
            f"{lastfire_h:.1f}",
            "**Calibrated.**",
        ),
        ("Norco 2001", "hours until foam put it out", "13", f"{_median_h(norco, 'put_out'):.0f}", "**Calibrated.**"),
        (
            "Milford Haven 1983",
            "hours to the boil-over",
            "13 (recalled)",
            f"{_median_h(milford, 'boil_over'):.0f}",
            "**Calibrated.**",
        ),
    ]


def accidents_table() -> str:
    lines = [
        "\n## Real tank fires\n",
        "Checks of plausibility, under `best_estimate`. No source gave spacing or bunds, so tanks stand half a",
        "diameter apart in estimated bunds, and spheres 30 m. Knockon's figure is a mean, or for a time a median.",
        "Buncefield and Jaipur, where a cloud ignited many tanks at once, are missed: a flash fire ignites no other.\n",
        "| accident | quantity | record | Knockon | remark |",
        "|---" * 5 + "|",
    ]
    return "\n".join([*lines, *(f"| {' | '.join(row)} |" for row in _accidents())]) + "\n"
