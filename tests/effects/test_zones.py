import math

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from knockon.engine.analyses.zones.compute import compute_zones
from knockon.study.geography import to_metres
from knockon.study.zones import ZoneRequest
from support.api import answer
from support.physics import TOLUENE, event, flux_table, plant_study, sphere, still_toluene_kw_m2, tables_of, tank

STILL = {"speed_m_s": 0}


def zones(study, **request):
    return compute_zones(study, ZoneRequest.model_validate(request))


def by_rank(answered, key, effect=None):
    found = [zone.properties for zone in reversed(answered.zones.features)]
    return [getattr(zone, key) for zone in found if effect in (None, zone.effect)]


def areas(answered):
    return [shape(zone.geometry.model_dump()) for zone in reversed(answered.zones.features)]


def toluene_study(*places, **more):
    tanks = [tank(f"T{at}", *place, substance="own") for at, place in enumerate(places)]
    return plant_study(*tanks, substances={"own": TOLUENE}, **more)


def test_aloha_toluene_run_through_the_whole_request():
    item = tank("T", substance="own", diameter_m=5, volume_m3=240, bund_diameter_m=2 * math.sqrt(200 / math.pi))
    weather = {"air_temperature_c": 15, "relative_humidity": 0.6}
    answered = zones(
        plant_study(item, substances={"own": TOLUENE}, weather=weather), burning=["T"], wind={"from_deg": 0}
    )
    assert by_rank(answered, "distance_m") == pytest.approx([44, 57, 82], rel=0.03)
    west, south, east, north = areas(answered)[0].bounds
    assert -south > 1.3 * north and east == pytest.approx(-west, rel=0.01)


def test_the_edge_of_a_zone_has_the_summed_flux_of_two_fires():
    answered = zones(toluene_study((0, 0), (90, 0)), burning=["T0", "T1"], wind=STILL, heat_kw_m2=[4, 12.5])
    assert by_rank(answered, "threshold") == [12.5, 4]
    for level, area in zip((12.5, 4), areas(answered), strict=True):
        edge_m = shapely.get_coordinates(area)[::5]
        flux = [sum(still_toluene_kw_m2(40, math.hypot(x_m - at_m, y_m)) for at_m in (0, 90)) for x_m, y_m in edge_m]
        assert flux == pytest.approx([level] * len(flux), rel=0.02)


def test_small_fires_far_apart_are_drawn_as_well_as_one_alone():
    study = toluene_study((0, 0), (6000, 9000))
    alone, both = zones(study, burning=["T0"]), zones(study, burning=["T0", "T1"])
    assert by_rank(both, "area_m2") == pytest.approx(2 * np.array(by_rank(alone, "area_m2")), rel=0.02)


def test_the_envelope_is_the_disc_of_the_downwind_reach_and_holds_every_wind():
    study = toluene_study((0, 0), (70, 30))
    reach_m = by_rank(zones(study, burning=["T0"]), "distance_m")
    envelope = zones(study, burning=["T0"], wind={"from_deg": None})
    assert by_rank(envelope, "area_m2") == pytest.approx(math.pi * np.square(reach_m), rel=0.015)
    both = areas(zones(study, burning=["T0", "T1"], wind={"from_deg": None}))[1].buffer(1.5)
    assert all(
        both.contains(areas(zones(study, burning=["T0", "T1"], wind={"from_deg": deg}))[1]) for deg in range(7, 360, 50)
    )


def test_neighbours_get_the_flux_of_a_run_and_come_most_urgent_first():
    study = toluene_study((0, 0), (-70, 0), (70, 0), (0, 5000), (0, 100))
    neighbours = zones(study, burning=["T0"]).neighbours
    assert [one.id for one in neighbours] == ["T2", "T1", "T4"]
    assert [one.flux_kw_m2 for one in neighbours] == pytest.approx(
        flux_table(tables_of(study, [event()]))[0, 0, [2, 1, 4]]
    )
    seconds = math.exp(-1.13 * math.log(neighbours[0].flux_kw_m2) - 2.67e-5 * 2500 + 9.9)
    assert neighbours[0].minutes_left == pytest.approx(seconds / 60)


def test_fires_in_one_bund_count_once_and_engulf_its_other_tanks():
    bunds = [{"id": "B", "outline_m": [[-20, -20], [80, -20], [80, 20], [-20, 20]], "height_m": 2}]
    study = plant_study(*(tank(name, 30 * at, bund="B") for at, name in enumerate("ABC")), plant={"bunds": bunds})
    one, two = zones(study, burning=["A"]), zones(study, burning=["A", "B"])
    assert one.zones == two.zones
    assert [(neighbour.id, neighbour.engulfed) for neighbour in two.neighbours] == [("C", True)]


def test_a_tank_top_fire_reaches_less_ground_than_its_bund_would():
    study = toluene_study((0, 0))
    assert 0 < areas(zones(study, tank_fires=["T0"]))[-1].area < areas(zones(study, burning=["T0"]))[-1].area / 3


def test_a_charge_gives_circles_at_the_scaled_distances_with_those_inside():
    population = [
        {"name": "Gate", "x_m": 0, "y_m": 70, "people_day": 4, "people_night": 1},
        {"name": "South", "outline_m": [[-500, -500], [500, -500], [500, 0], [-500, 0]], "people_day": 5000},
    ]
    study = plant_study(tank("Near", 58), tank("Far", 106), plant={"population": population})
    answered = zones(study, charge={"x_m": 0, "y_m": 0, "tnt_kg": 1000}, overpressure_kpa=[42.2, 14.5])
    assert by_rank(answered, "distance_m") == pytest.approx([50, 100], rel=0.025)  # the CCPS curve at 5 and 10
    assert by_rank(answered, "equipment") == [["Near"], ["Near", "Far"]]
    assert by_rank(answered, "places") == [["South"], ["Gate", "South"]]
    inner, outer = (0.01 * math.pi * reach_m**2 / 2 for reach_m in by_rank(answered, "distance_m"))
    assert by_rank(answered, "people_night") == pytest.approx([inner, outer + 1], rel=0.003)
    assert answered.neighbours[0].overpressure_kpa == pytest.approx(42.2, rel=0.03)
    assert answered.neighbours[0].blast_damage_probability == pytest.approx(0.98, abs=0.005)


@pytest.mark.parametrize(
    ("resistance", "chance"),
    [
        (50, 0),
        ({"distribution": "normal", "mean": 38.2, "sd": 5}, 0.84),
        ({"distribution": "lognormal", "mean": 43.2, "sd": 1}, 0.5),
    ],
)
def test_the_study_s_own_blast_resistance_is_used(resistance, chance):
    study = plant_study(tank("T", 58), escalation={"blast_resistance_kpa": resistance})
    (neighbour,) = zones(study, charge={"x_m": 0, "y_m": 0, "tnt_kg": 1000}).neighbours
    assert neighbour.blast_damage_probability == pytest.approx(chance, abs=0.02)


def test_a_pressurised_tank_burns_as_a_fireball_under_each_scheme():
    propane = {"density_kg_m3": 500, "heat_of_combustion_mj_kg": 46.35}
    item, weather = (
        sphere("S", substance="own", fill=0.32074, pressure_bar=8),
        {"air_temperature_c": 15, "relative_humidity": 0.6},
    )
    study = plant_study(item, substances={"own": propane}, weather=weather)
    assert by_rank(zones(study, burning=["S"]), "distance_m") == pytest.approx([338, 478, 745], rel=0.01)
    seconds = 0.45 * 16_037 ** (1 / 3)
    for scheme, rank, flux_kw_m2 in (("italy", 1, 350 / seconds), ("france", 2, (600 / seconds) ** 0.75)):
        expected = by_rank(zones(study, burning=["S"], heat_kw_m2=[flux_kw_m2]), "distance_m")[0]
        assert by_rank(zones(study, burning=["S"], scheme=scheme), "distance_m")[rank] == expected


def test_an_explosion_drifts_downwind_and_what_cannot_burn_is_explained():
    study = plant_study(tank("G"), tank("D", 300, substance="diesel"), tank("W", 600, substance="water"))
    answered = zones(study, exploding=["G", "D", "W"])
    assert areas(answered)[0].centroid.x > 1
    assert by_rank(answered, "substance", "flammable")[0] == "Gasoline"
    for words, warning in zip(("held in W", "vapour of D is too lean"), answered.warnings, strict=True):
        assert words in warning


def test_separately_gives_each_burnable_item_its_own_zones():
    study = plant_study(tank("A"), tank("B", 60), tank("W", 120, substance="water"))
    answered = zones(study, separately=True, scheme="france")
    assert sorted(by_rank(answered, "source")) == ["A"] * 3 + ["B"] * 3
    own = [zone.geometry for zone in answered.zones.features if zone.properties.source == "B"]
    assert own == [zone.geometry for zone in zones(study, burning=["B"], scheme="france").zones.features]


def test_the_route_answers_in_degrees_for_a_stored_plant_and_lists_what_it_assumed(api):
    study = plant_study(tank("A"), tank("B", 60), plant={"origin": {"lon": 15.2, "lat": 37.2}}, weather={})
    plant_id = answer(api.post("/plants", json={"study": study.document()}), 201)["id"]
    stored = answer(api.post("/zones", json={"plant_id": plant_id, "burning": ["A"]}))
    given = answer(api.post("/zones", json={"study": study.document(), "burning": ["A"], "coordinates": "metres"}))
    (degrees,), (metres,) = (each["zones"]["features"][0]["geometry"]["coordinates"][0] for each in (stored, given))
    assert np.transpose(to_metres(study.plant.origin, *np.transpose(degrees))) == pytest.approx(
        np.array(metres), abs=0.01
    )
    assert shapely.LinearRing(degrees).is_ccw
    assert stored["wind"]["from_deg"] is None
    assumed = {one["field"] for one in stored["assumptions"]}
    assert {"weather.wind_speed_m_s", "effects.fire_model"} <= assumed and "equipment.rebuild_days" not in assumed


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"burning": ["Z"]}, "burning[0]"),
        ({"tank_fires": ["S"]}, "tank_fires[0]"),
        ({"burning": ["A"], "tank_fires": ["A"]}, "tank_fires[0]"),
        ({"releasing": [{"item": "Z"}]}, "releasing[0].item"),
        ({"releasing": [{"item": "A", "hole_mm": 0}]}, "releasing[0].hole_mm"),
        ({"releasing": [{"item": "A"}], "burning": ["A"]}, "releasing[0].item"),
        ({"growth": True, "separately": True}, "growth"),
        ({"coordinates": "degrees"}, "coordinates"),
        ({"fire_model": "phast"}, "fire_model"),
        ({"heat_kw_m2": [0]}, "heat_kw_m2[0]"),
        ({"plant_id": "too"}, "plant_id"),
    ],
)
def test_the_route_names_the_field_that_is_wrong(api, body, field):
    study = plant_study(tank("A"), sphere("S", 90)).document()
    problems = answer(api.post("/zones", json={"study": study} | body), 422)["error"]["problems"]
    assert [problem["field"] for problem in problems] == [field]
