"""Studies that once gave a plausible wrong risk, with values worked out apart."""

import json
import math
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from benchmarks.heavy_gas_march import HeavyPlume

import knockon

pytestmark = pytest.mark.parametrize("defaults", ["best_estimate", "screening"])


def run(name, defaults, **changes):
    study = json.loads((Path(__file__).parent / "studies" / f"{name}.study.json").read_text())
    return knockon.run(study | {"defaults": defaults} | changes, threads=1)


def risks(risk_map):
    return [point["risk"]["mean"] for point in risk_map["points"]]


def chlorine_mg_m3(death):
    """What kills this share in half an hour. The probit is so steep that concentrations compare better."""
    return (math.exp((NormalDist(5, 1).inv_cdf(death) + 6.35) / 0.5) / 30) ** (1 / 2.75)


def test_a_dense_plume_turns_passive(defaults):
    deaths = risks(run("dense-plume-never-turns-passive", defaults)["people"]["death_probability"])
    expected = [chlorine_mg_m3(death) for death in (0.010, 6e-4, 4e-7)]
    assert [chlorine_mg_m3(death) for death in deaths[:2]] == pytest.approx(expected[:2], rel=0.05)
    assert deaths[2] < 1e-6  # below which a chance counts as none


@pytest.mark.parametrize("minutes", [5, 30])
def test_a_longer_leak_keeps_its_cloud(defaults, minutes):
    results = run("longer-leak-loses-its-cloud", defaults, effects={"leak_duration_min": minutes})
    assert risks(results["people"]["death_probability"]) == pytest.approx([1])


def slumped_mg_m3(kg_s, kg_m3, distance_m):
    """In 5 m/s and class D: Britter and McQuaid's last line, at 0.002, and a Gaussian plume matched to it there."""
    flow_m3_s, gravity_m_s2, spread = kg_s / kg_m3, 9.81 * (kg_m3 / 1.184 - 1), math.pi * 5 * 0.128 * 0.2
    buoyancy = 0.2 * math.log10(gravity_m_s2**2 * flow_m3_s / 5**5)
    assert -0.69 < buoyancy < -0.25
    chart_ends_m = math.sqrt(flow_m3_s / 5) * 10 ** (0.39 * buoyancy + 2.87)
    virtual_m = (kg_s / (spread * 0.002 * kg_m3)) ** (1 / 1.665)
    return 1e6 * kg_s / (spread * (virtual_m + distance_m - chart_ends_m) ** 1.665)


def test_the_two_clouds_of_a_leak_add(defaults):
    """Of 0.735 kg/s, 17 % flashes and takes as much spray along. The rest boils off a pool, at 3.61 kg/m³."""
    (death,) = risks(run("two-clouds-not-added", defaults)["people"]["death_probability"])
    added_mg_m3 = slumped_mg_m3(0.34 * 0.735, 2 * 3.61, 200) + slumped_mg_m3(0.66 * 0.735, 3.61, 200)
    assert chlorine_mg_m3(death) == pytest.approx(added_mg_m3, rel=0.05)
    # A plume as light as air would kill 0.025 here. ALOHA's equations make chlorine's richer still than Knockon does.
    passive_mg_m3 = 0.735e6 / (math.pi * 5 * 0.128 * 0.2 * 200**1.665)
    assert passive_mg_m3 == pytest.approx(chlorine_mg_m3(0.025), rel=0.02)
    assert passive_mg_m3 < added_mg_m3 < 1e6 * np.interp(200, *HeavyPlume(0.735, 0, 3.61, 2.05, 5, "D").march())


def test_under_an_even_rose_risk_depends_on_distance_alone(defaults):
    north, beside = risks(run("risk-zero-between-wind-turns", defaults)["annual"]["individual_risk"])
    assert north == pytest.approx(beside, rel=0.02)
    assert north == pytest.approx(1.4e-6, abs=0.14e-6)  # the mean around the circle, to its sampling error


def test_people_near_a_charge_are_counted_on_fine_cells(defaults):
    deaths = run("blast-deaths-on-coarse-cells", defaults)["people"]["deaths"]["mean"]
    assert deaths == pytest.approx(0.01 * math.pi * 28.9**2, rel=0.05)
