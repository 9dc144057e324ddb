import math

import numpy as np
import pytest
from benchmarks import measured_clouds

from knockon.engine.analyses.zones.compute import compute_zones
from knockon.engine.models.effects.air import Air
from knockon.engine.models.effects.baker_strehlow_tang import Deflagration
from knockon.engine.models.effects.clouds import Clouds
from knockon.engine.models.effects.dispersion import disperse
from knockon.engine.models.effects.evaporation import Vapour
from knockon.engine.models.effects.leak_cloud import LeakCloud
from knockon.study.errors import InputError
from knockon.study.zones import ZoneRequest
from support.physics import blast_table, event, physics_of, plant_study, sphere, tables_of, tank

LNG = {
    "density_kg_m3": 430,
    "heat_of_combustion_mj_kg": 50,
    "boiling_point_k": 111.7,
    "heat_of_vaporisation_kj_kg": 510,
    "heat_capacity_kj_kg_k": 3.48,
    "molar_mass_g_mol": 16.04,
    "lower_flammable_limit": 0.05,
}
LNG_TANK = {"id": "T", "x_m": 0, "y_m": 0, "volume_m3": 160_000, "substance": "own"}
CHLORINE = sphere("V", substance="chlorine", volume_m3=50)


@pytest.mark.parametrize("stability", "ADF")
def test_a_gaussian_plume_far_away_and_its_flammable_mass_follow_the_closed_forms(stability):
    a, b, c, d = {"A": (0.527, 0.865, 0.28, 0.9), "D": (0.128, 0.905, 0.2, 0.76), "F": (0.065, 0.902, 0.12, 0.67)}[
        stability
    ]
    cloud = disperse(Vapour(1e9, 5.0, 0.2, 1.1, 1.1), Air(298.15, 0.5, 3), stability)
    reach_m = (5 / (math.pi * 3 * a * c * 1e-4)) ** (1 / (b + d))
    assert cloud.reach_m(1e-4) == pytest.approx(reach_m, rel=0.03)
    assert cloud.flammable(1e-4)[0] == pytest.approx(5 / 3 * reach_m * (b + d) / (b + d + 1), rel=0.03)


def test_a_dense_puff_is_diluted_a_hundredfold_where_the_chart_says():
    # 1,000 m³ at twice the air's density, with a buoyancy number of 1: the chart's line is 0.34 × 0 + 1.39.
    air = Air(298.15, 0.5, math.sqrt(9.80665 * 10))
    density = 2 * air.density_kg_m3
    cloud = disperse(Vapour(1000 * density, math.inf, 5.0, density, density), air, "D")
    assert cloud.reach_m(density / 100) == pytest.approx(10 * 10**1.39, rel=0.03)


def test_a_brief_dense_release_reaches_as_far_as_its_puff_and_a_long_one_as_far_as_its_plume():
    # Twice the air's density in a wind of 2 m/s. Both lines are those of the charts for a hundredfold dilution.
    air, flow_m3_s = Air(298.15, 0.5, 2), 100
    density = 2 * air.density_kg_m3

    def reach_m(seconds):
        vapour = Vapour(flow_m3_s * seconds * density, flow_m3_s * density, 1.0, density, density)
        return disperse(vapour, air, "D").reach_m(density / 100)

    plume_m = math.sqrt(flow_m3_s / 2) * 10 ** (2.35 - 0.52 * 0.2 * math.log10(9.81**2 * flow_m3_s / 2**5))
    puff_m = 10 * 10 ** (1.66 - 0.38 * math.log10(math.sqrt(9.81 * 10) / 2))  # 1,000 m³
    assert puff_m < plume_m / 2
    assert (reach_m(1800), reach_m(10)) == pytest.approx((plume_m, puff_m), rel=0.04)


def reach_m(item, kg_m3, hole_mm=50, minutes=30, wind_m_s=5):
    physics = physics_of(plant_study(item, substances={"own": LNG}, effects={"leak_duration_min": minutes}))
    return Clouds(physics).of(event(mode="hole", hole_mm=hole_mm), wind_m_s, "D").cloud.reach_m(kg_m3)


SOURCES = {
    "lng": (LNG_TANK, 0.033),
    "chlorine": (CHLORINE, 6e-5),
    "propane": (sphere("S"), 0.03),
    "hydrogen": (sphere("H", substance="hydrogen", pressure_bar=200, fill=1), 0.0033),
    "gasoline": (tank("G"), 0.038),
}


@pytest.mark.parametrize(("item", "kg_m3"), SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize(("key", "low", "high"), [("hole_mm", 1, 5000), ("minutes", 0.5, 60), ("wind_m_s", 1, 20)])
def test_reach_makes_no_jump_and_grows_with_the_hole_and_the_duration(item, kg_m3, key, low, high):
    values = np.geomspace(low, high, 60)
    slopes = np.diff(np.log([reach_m(item, kg_m3, **{key: value}) for value in values])) / np.diff(np.log(values))
    assert np.abs(slopes).max() < 2  # the outflow itself goes with the square of the hole
    assert key == "wind_m_s" or slopes.min() > -0.02


@pytest.mark.parametrize("name", ["chlorine", "propane", "hydrogen"])
@pytest.mark.parametrize("wind_m_s", [1, 5, 20])
def test_the_largest_hole_in_a_vessel_does_what_its_whole_contents_do(name, wind_m_s):
    item, kg_m3 = SOURCES[name]
    clouds = Clouds(physics_of(plant_study(item)))
    holed, whole = (clouds.of(one, wind_m_s, "D") for one in (event(mode="hole", hole_mm=5000), event()))
    at_m = np.array([whole.cloud.reach_m(kg_m3) / 2])
    for measure in (
        lambda one: one.cloud.reach_m(kg_m3),
        lambda one: one.ground_above(kg_m3, 270).area,
        lambda one: one.cloud.flammable(kg_m3)[0],
        lambda one: one.cloud.toxic_load(1, 1800, at_m) if name == "chlorine" else 0,
    ):
        assert measure(holed) == pytest.approx(measure(whole), rel=0.1)


def test_a_small_leak_goes_as_far_from_the_shell_of_a_large_vessel_as_from_that_of_a_small_one():
    small, large = (sphere("S", volume_m3=math.pi * width_m**3 / 6, pressure_bar=20) for width_m in (2, 20))
    assert reach_m(large, 0.03, hole_mm=10) - 10 == pytest.approx(reach_m(small, 0.03, hole_mm=10) - 1, rel=0.1)


def test_a_pool_that_can_burn_keeps_its_own_ground_in_a_gale():
    assert reach_m(tank("G"), 0.038, hole_mm=500, wind_m_s=25) == pytest.approx(20, abs=0.5)
    assert reach_m(tank("D", substance="diesel"), 0.032, hole_mm=500, wind_m_s=1) == 0


def test_a_light_gas_rises_unless_a_gale_or_its_own_jet_holds_it_down():
    def share_on_ground(wind_m_s, speed_m_s=0.0):
        air = Air(298.15, 0.5, wind_m_s)
        light = disperse(Vapour(1800, 1.0, 1.0, 0.082, 0.082, speed_m_s), air, "D")
        neutral = disperse(Vapour(1800, 1.0, 1.0, 0.082, air.density_kg_m3), air, "D")
        return light.reach_m(0.0033) / neutral.reach_m(0.0033)

    assert share_on_ground(2) < 0.25 < share_on_ground(2, speed_m_s=1300) < 0.8 < share_on_ground(25) <= 1


def test_two_plumes_of_a_neutral_gas_are_as_one_of_both_and_a_room_fills_as_the_formula_says():
    air, at_m = Air(298.15, 0.5, 5), np.array([200.0])
    parts = [disperse(Vapour(1800 * rate, rate, 0.5, 1.1, air.density_kg_m3), air, "D") for rate in (0.265, 0.47)]
    cloud, mg_m3 = LeakCloud(tuple(parts)), 0.735e6 / (math.pi * 5 * 0.128 * 0.2 * 200**1.665)
    assert cloud.toxic_load(2.75, 1800, at_m) == pytest.approx(30 * mg_m3**2.75, rel=0.02)
    assert 1e6 * cloud.concentration_kg_m3(at_m, 0, 1 / 3600) == pytest.approx(mg_m3 * (1 - math.exp(-0.5)), rel=0.01)


def test_baker_strehlow_tang_gives_a_worked_example():
    flame = Deflagration(5000 * 3.5e6, 0.35)
    assert flame.overpressure_pa(np.array([35, 70, 140])) == pytest.approx([17_000, 9200, 4700], rel=0.02)
    assert (flame.reach_m(9200), flame.reach_m(30_000)) == (pytest.approx(70, rel=0.02), 0)


def strip(west_m, east_m, half_width_m=10, **more):
    corners = [(west_m, -half_width_m), (east_m, -half_width_m), (east_m, half_width_m), (west_m, half_width_m)]
    return {"name": f"From {west_m} m", "outline_m": corners, "height_m": 5, "congestion": "high"} | more


def congested(*areas, more=()):
    return plant_study(sphere("S", volume_m3=1000), *more, plant={"congested_areas": list(areas)})


LEAK = event(outcome="explosion", mode="hole", hole_mm=50)


def test_a_cloud_explodes_also_in_the_congested_area_that_the_wind_takes_it_to():
    clouds = Clouds(physics_of(congested(strip(60, 110))))
    (whole, inside), (in_the_open,) = (clouds.explosions(LEAK, 3, "D", from_deg) for from_deg in (270, 90))
    assert (inside.x_m, inside.y_m, inside.flame.heat_j, inside.flame.mach) == pytest.approx((85, 0, 5000 * 3.5e6, 0.5))
    assert whole == in_the_open and whole.flame is None
    assert len(clouds.explosions(LEAK, 3, "D", None)) == 2


@pytest.mark.parametrize("area", [strip(60, 61, half_width_m=0.5), strip(20, 300, half_width_m=90, congestion="low")])
def test_drawing_a_tiny_or_a_sparse_area_makes_no_plant_safer(area):
    bare, drawn = congested(), congested(area)
    request = ZoneRequest(releasing=[{"item": "S", "hole_mm": 50, "ignition": "late"}])
    before, after = (
        [zone.properties.distance_m for zone in compute_zones(study, request).zones.features] for study in (bare, drawn)
    )
    assert len(before) == 6 and all(now >= then for then, now in zip(before, after, strict=True))
    assert (blast_table(tables_of(drawn, [LEAK])) == blast_table(tables_of(bare, [LEAK]))).all()


def test_an_area_drawn_in_two_halves_explodes_as_one_and_a_dense_corner_does_not_speed_up_the_rest():
    def flames(*areas):
        blasts = Clouds(physics_of(congested(*areas))).explosions(LEAK, 3, "D", 270)[1:]
        return [value for one in blasts for value in (one.x_m, one.flame.heat_j / 3.5e6, one.flame.mach)]

    assert flames(strip(60, 80), strip(80, 110)) == pytest.approx([85, 5000, 0.5])
    assert flames(strip(60, 80), strip(90, 110)) == pytest.approx([70, 2000, 0.5, 100, 2000, 0.5])
    assert flames(strip(60, 61), strip(61, 110, congestion="low")) == pytest.approx([85, 5000, 0.11, 60.5, 100, 0.5])


def test_in_a_run_a_congested_area_is_the_charge_where_it_breaks_more_than_the_whole_cloud():
    # At Mach 1.6 the chart has 20 kPa at 1.8 × 70 m, and a ground burst has it at 8.3 m/kg^(1/3).
    area = strip(60, 110, roof="solid")
    x_m, _, tnt_kg = blast_table(tables_of(congested(area), [LEAK]))[0, 0]
    assert (x_m, tnt_kg) == (85, pytest.approx((1.8 * 70.2 / 8.3) ** 3, rel=0.15))
    (whole,) = Clouds(physics_of(congested())).explosions(LEAK, 5, "D", 270)
    beyond_the_rack = tank("T", whole.drift_m + 70)
    assert beyond_the_rack["x_m"] - 8 > 85 + 1.8 * 70.2
    x_m, _, tnt_kg = blast_table(tables_of(congested(area, more=[beyond_the_rack]), [LEAK]))[0, 0]
    assert (x_m, tnt_kg) == pytest.approx((whole.drift_m, whole.tnt_kg))


def test_a_congested_area_that_crosses_itself_is_refused():
    with pytest.raises(InputError, match=r"plant.congested_areas\[0\].outline_m: crosses itself"):
        tables_of(congested(strip(0, 9, outline_m=[[0, 0], [9, 9], [9, 0], [0, 9]])), [LEAK])


def test_half_of_the_arcs_of_the_lng_trials_are_within_a_factor_of_two():
    ratios = np.concatenate(list(measured_clouds.lng_ratios().values()))
    assert len(ratios) == 42 and np.mean((ratios >= 0.5) & (ratios <= 2)) >= 0.5


def test_reach_is_within_a_factor_of_two_of_aloha_but_for_the_shortfall_that_the_manual_names():
    rows = [row for row in measured_clouds.aloha_rows() if not row[4].startswith("Too short")]
    assert len(rows) == 15 and all(0.5 < ours / aloha < 2 for _, _, aloha, ours, _ in rows)


def test_wide_pools_reach_within_a_factor_of_two_of_alohas_equations():
    assert measured_clouds.march_over_aloha() == pytest.approx([1] * 6, rel=0.1)
    ours_m, theirs_m = np.reshape(list(measured_clouds.wide_pool_reaches_m().values()), (-1, 2)).T
    assert len(ours_m) == 24 and np.abs(np.log2(ours_m / theirs_m)).max() < 1
