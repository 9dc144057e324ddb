"""Clouds on the planner's map, who must leave, how the accident may grow, and foam and water."""

import io
import json
import math

import numpy as np
import openpyxl
import pytest
from shapely.geometry import shape
from typer.testing import CliRunner

from knockon.cli.main import app
from knockon.engine.analyses.zones.compute import compute_zones
from knockon.engine.analyses.zones.mishaps import offers
from knockon.study.zones import ZoneRequest
from support.api import answer
from support.physics import plant_study, sphere, tank

CHLORINE = sphere("CL", substance="chlorine", volume_m3=30)
# As heavy as air, so that it follows the Gaussian formula from the start.
GAS = {
    "density_kg_m3": 800,
    "molar_mass_g_mol": 28.965,
    "heat_capacity_ratio": 1.4,
    "compressed_gas": True,
    "exposure_limits_ppm": {"aegl_1": 10, "aegl_2": 100, "aegl_3": 1000},
}
GAS_LEAK = {"releasing": [{"item": "V", "hole_mm": 30}], "air_changes_per_hour": 0.5}
GAS_KG_S = 0.62 * math.pi * 0.015**2 * 20e5 * 0.6847 / math.sqrt(287.05 * 298.15)  # choked
TINY = "<b>T</b>"


def ask(study, **request):
    return compute_zones(study, ZoneRequest.model_validate(request))


def of_effect(answered, effect):
    return [zone.properties for zone in reversed(answered.zones.features) if zone.properties.effect == effect]


def outline(answered, kind):
    return next(one for one in answered.outlines.features if one.properties.kind == kind)


def place(name, x_m, y_m=0, people=10):
    return {"name": name, "x_m": x_m, "y_m": y_m, "people_day": people, "people_night": 2 * people}


def gas_study(*population, more=()):
    """Narrow vessels, so that each is a point source."""
    vessels = [
        sphere(name, 0, y_m, substance="gas", pressure_bar=20, fill=1, volume_m3=500, diameter_m=2, height_m=160)
        for name, y_m in [("V", 0), *more]
    ]
    return plant_study(*vessels, substances={"gas": GAS}, plant={"population": list(population)})


def gaussian_reach_m(ppm, share=1.0):
    return (share * GAS_KG_S / (math.pi * 5 * 0.128 * 0.2 * ppm * 1.184e-6)) ** (1 / 1.665)


def test_toxic_zones_follow_the_gaussian_formula_outdoors_and_in_a_room():
    zones, levels = of_effect(ask(gas_study(), **GAS_LEAK), "toxic"), (1000, 100, 10)
    assert [zone.threshold for zone in zones] == list(levels)
    assert [zone.distance_m for zone in zones] == pytest.approx([gaussian_reach_m(ppm) for ppm in levels], rel=0.02)
    filled = 1 - math.exp(-0.5 / 2)
    assert [zone.indoor_distance_m for zone in zones] == pytest.approx(
        [gaussian_reach_m(ppm, filled) for ppm in levels], rel=0.02
    )
    assert all(0.7 < 60 * zone.arrival_min * 5 / zone.distance_m <= 1 for zone in zones)


def test_a_zone_is_as_wide_as_the_gaussian_formula_and_the_wind_wanders_about_it():
    answered = ask(gas_study(), **GAS_LEAK)
    area, reach_m = shape(answered.zones.features[0].geometry.model_dump()), gaussian_reach_m(10)
    x_m = np.linspace(1, reach_m, 200)[:-1]
    widest_m = (0.128 * x_m**0.905 * np.sqrt(2 * 1.665 * np.log(reach_m / x_m))).max()
    assert (area.bounds[1], area.bounds[3]) == pytest.approx((-widest_m, widest_m), rel=0.03)
    wander = shape(outline(answered, "wander").geometry.model_dump())
    assert wander.buffer(5).contains(area) and wander.bounds[3] == pytest.approx(
        reach_m * math.sin(math.radians(20)), rel=0.1
    )
    anywhere = of_effect(ask(gas_study(), **GAS_LEAK, wind={"from_deg": None}), "toxic")[-1]
    assert anywhere.area_m2 == pytest.approx(math.pi * reach_m**2, rel=0.04)


def test_two_leaks_side_by_side_add_up():
    leaks = [{"item": name, "hole_mm": 30} for name in "VW"]
    far = of_effect(ask(gas_study(more=[("W", 20)]), releasing=leaks), "toxic")[-1]
    assert far.distance_m == pytest.approx(gaussian_reach_m(10, 2), rel=0.02)


def test_people_leave_where_indoors_is_no_refuge_and_shelter_beyond():
    # AEGL-2 reaches 610 m outdoors and 245 m indoors, and AEGL-1 2,400 m.
    town = {"name": "Town", "outline_m": [[200, -1], [350, -1], [350, 1], [200, 1]], "people_day": 150}
    answered = ask(gas_study(place("Far", 900), town, place("Gate", 30), place("Upwind", -300)), **GAS_LEAK)
    rows = [(one.place, one.action) for one in answered.actions]
    assert rows == [("Gate", "leave"), ("Town", "leave"), ("Town", "shelter"), ("Far", "shelter")]
    leaving = gaussian_reach_m(100, 1 - math.exp(-0.25)) - 200
    assert [one.people_day for one in answered.actions] == pytest.approx([10, leaving, 150 - leaving, 10], abs=2)
    assert (answered.actions[0].people_night, answered.actions[-1].minutes) == (
        20,
        pytest.approx(900 / 5 / 60, rel=0.3),
    )
    assert outline(answered, "cordon").properties.distance_m == pytest.approx(gaussian_reach_m(100), rel=0.02)


def test_levels_are_chosen_marked_and_replaced_where_a_substance_lacks_them():
    study, leak = plant_study(CHLORINE, tank("H", 300, substance="hexane")), [{"item": "CL", "hole_mm": 5}]
    for more, levels in (({}, [20, 2, 0.5]), ({"toxic_levels": "idlh"}, [10]), ({"toxic_ppm": [3, 30]}, [30, 3])):
        assert [zone.threshold for zone in of_effect(ask(study, releasing=leak, **more), "toxic")] == levels
    erpg = of_effect(ask(study, releasing=leak, toxic_levels="erpg"), "toxic")
    assert [zone.is_unchecked for zone in erpg] == [True, False, True]
    hexane = ask(study, releasing=[{"item": "H"}], toxic_levels="erpg")
    assert "Hexane has no ERPG, so its AEGL is drawn instead." in [gap.message for gap in hexane.not_drawn]
    assert [zone.threshold for zone in of_effect(hexane, "flammable")] == [100, 60, 10]


def test_a_clear_night_carries_a_cloud_farther_than_a_sunny_day_and_its_cut_is_named():
    day, night = (
        ask(plant_study(CHLORINE), releasing=[{"item": "CL", "hole_mm": 5}], wind={"speed_m_s": 2, "period": period})
        for period in ("day", "night")
    )
    assert (day.wind.stability, night.wind.stability) == ("B", "F")
    assert [of_effect(one, "toxic")[-1].goes_farther for one in (day, night)] == [False, True]
    whole = ask(plant_study(CHLORINE), releasing=[{"item": "CL"}])
    assert [outline(one, "cordon").properties.goes_farther for one in (day, whole)] == [False, True]
    assert any("goes on beyond" in gap.message for gap in night.not_drawn)


def test_each_item_offers_its_own_worst_hazard_first():
    items = [
        CHLORINE,
        tank("G", 200),
        sphere("S", 400),
        tank("A", 600, substance="acrylonitrile"),
        tank("L", 800, substance="lng"),
    ]
    first = [own[0].label for own in offers(plant_study(*items)).values()]
    toxic = "Toxic cloud, whole contents"
    assert first == [toxic, "Bund fire", "Fireball (BLEVE)", toxic, "Cloud, whole contents"]


@pytest.mark.parametrize(
    ("request_", "hazard"),
    [
        ({"burning": ["CL"]}, "toxic"),
        ({"burning": ["G"]}, "smoke"),
        ({"releasing": [{"item": "G"}]}, "toxic"),
        ({"releasing": [{"item": "D"}]}, "flammable"),
        ({"releasing": [{"item": "Empty"}]}, "contents"),
    ],
)
def test_a_hazard_that_has_no_zone_is_named(request_, hazard):
    study = plant_study(CHLORINE, tank("G", 200), tank("D", 400, substance="fuel_oil"), tank("Empty", 600, fill=0))
    answered = ask(study, **request_)
    assert hazard in {gap.hazard for gap in answered.not_drawn} and not of_effect(answered, hazard)


def test_a_vessel_gives_a_jet_fire_or_a_bleve_with_blast_and_fragments():
    study = plant_study(
        sphere("S", volume_m3=1000), plant={"population": [place("Farm", 400)]}, defaults="best_estimate"
    )
    jet = ask(study, releasing=[{"item": "S", "hole_mm": 50, "ignition": "at_once"}])
    assert jet.scenarios[0].label == "Jet fire" and of_effect(jet, "heat") and not jet.firefighting.foam
    assert jet.firefighting.water_m3_h.needed == pytest.approx(0.06 * 10.2 * math.pi * 12.41**2, rel=0.01)
    bleve = ask(study, burning=["S"])
    assert of_effect(bleve, "fireball") and of_effect(bleve, "blast")
    assert outline(bleve, "fragments").properties.distance_m == pytest.approx(
        200 * math.log(100) / math.log(5), rel=0.001
    )
    assert [(one.action, one.minutes) for one in bleve.actions] == [("leave", 0)]


def test_foam_water_and_run_off_follow_the_rates():
    bund = {"id": "B", "outline_m": [[-20, -20], [60, -20], [60, 20], [-20, 20]], "height_m": 2}
    study = plant_study(tank("A", bund="B"), tank("N", 22, bund="B"), plant={"bunds": [bund]})
    rates = {"foam_l_min_m2": 6.5, "foam_duration_min": 60, "foam_concentration": 0.06, "tank_cooling_l_min_m2": 4}
    fight = ask(study, burning=["A"], brigade=rates | {"fire_water_m3_h": 500}).firefighting
    (foam,), (bund,) = fight.foam, fight.run_off
    assert 3200 - 2 * math.pi * 64 <= foam.area_m2 <= 3200
    solution, cooling = 0.06 * 6.5 * foam.area_m2, 0.06 * 4 * math.pi * 16 * 12.5  # N stands in the fire
    assert (fight.water_m3_h.needed, fight.concentrate_m3.needed) == pytest.approx(
        (solution + cooling, 0.06 * solution)
    )
    assert (fight.water_m3_h.available, fight.concentrate_m3.available) == (500, None)
    assert bund.minutes == pytest.approx(60 * ((3200 - math.pi * 64) * 2 - 2000) / (solution + cooling))


def test_people_whom_only_the_grown_fire_reaches_are_told_when():
    row = [tank(f"T{at}", 50 * at) for at in range(4)]
    study = plant_study(*row, plant={"population": [place("School", 230)]}, defaults="screening")
    now, grown = ask(study, burning=["T0"]), ask(study, burning=["T0"], growth=True)
    assert now.actions == [] and "spread" in {gap.hazard for gap in now.not_drawn}
    assert [one.item for one in grown.growth.spread] == ["T1", "T2", "T3"]
    assert grown.growth.spread[0].minutes == pytest.approx(now.neighbours[0].minutes_left, rel=0.01)
    (school,) = grown.actions
    assert school.action == "leave" and 0 < school.minutes <= grown.growth.spread[-1].minutes
    assert grown.growth.stages[0].zones.features[0].properties.places == ["School"]


def test_a_tank_beside_the_fire_is_cooled_on_the_half_that_faces_it():
    (cooled,) = ask(plant_study(tank("A"), tank("N", 45)), burning=["A"]).firefighting.cooling
    assert (cooled.item, cooled.water_m3_h) == ("N", pytest.approx(0.06 * 2 * math.pi * 16 * 12.5 / 2))


def test_tanks_that_overfill_their_bund_only_together_burn_beyond_its_wall():
    # Each holds 2,000 m³. The bund takes 3,200 m² × 1.2 m, and the 160 m³ that are left lie 1 cm deep.
    bund = {"id": "B", "outline_m": [[-20, -20], [60, -20], [60, 20], [-20, 20]], "height_m": 1.2}
    study = plant_study(tank("A", bund="B"), tank("N", 40, bund="B"), plant={"bunds": [bund]})
    one, both = ask(study, burning=["A"]), ask(study, burning=["A", "N"])
    assert [fire.area_m2 for each in (one, both) for fire in each.firefighting.foam] == pytest.approx([3200, 19_200])
    assert [any("B bund will overflow" in words for words in each.warnings) for each in (one, both)] == [False, True]


def test_a_cloud_that_explodes_burns_back_to_its_spill():
    answered = ask(plant_study(tank("G")), exploding=["G"], growth=True)
    fire = of_effect(ask(plant_study(tank("G")), burning=["G"]), "heat")
    assert [zone.area_m2 for zone in of_effect(answered.growth.stages[0], "heat")] == [zone.area_m2 for zone in fire]


def test_a_crude_tank_may_boil_over_and_a_sphere_in_a_fire_may_burst():
    crude = tank("C", substance="crude", diameter_m=40, volume_m3=15_700, bund_diameter_m=110)
    study = plant_study(crude, plant={"population": [place("Village", 350)]}, defaults="best_estimate")
    answered = ask(study, tank_fires=["C"], growth=True)
    (danger,) = answered.growth.dangers
    assert (danger.kind, danger.distance_m) == ("boil_over", pytest.approx(400))
    assert 5 * 60 <= danger.minutes <= 10 * 60  # 10 m of oil, at 1 to 2 m an hour
    assert [(one.place, one.action) for one in answered.actions] == [("Village", "prepare")]
    bund = {"id": "B", "x_m": 10, "y_m": 0, "diameter_m": 70, "height_m": 2}
    study = plant_study(
        tank("G", bund="B"), sphere("S", 25, bund="B"), plant={"bunds": [bund]}, defaults="best_estimate"
    )
    (danger,) = ask(study, burning=["G"], growth=True).growth.dangers
    assert (danger.item, danger.kind) == ("S", "bleve") and 1 < danger.minutes < 60


def test_a_bleve_spreads_to_the_next_sphere_under_the_papers_rule_too():
    study = plant_study(sphere("S", volume_m3=1000), sphere("N", 25, volume_m3=1000), defaults="screening")
    assert "N" in {one.item for one in ask(study, burning=["S"], growth=True).growth.spread}


def test_the_exports_hold_the_whole_answer_with_names_as_text(api):
    study = plant_study(
        tank(TINY),
        tank("B", 50),
        plant={"population": [place("=Gate", 60)], "origin": {"lon": 5, "lat": 50}},
        defaults="screening",
    )
    body = {"study": study.document(), "burning": [TINY], "growth": True}
    assert answer(api.post("/zones/hazards", json={"study": study.document()}))[TINY][0]["mishap"] == "fire"
    files = {
        kind: api.post(f"/zones/export?format={kind}&layers=all", json=body)
        for kind in ("geojson", "kml", "xlsx", "html")
    }
    about = [feature["properties"] for feature in files["geojson"].json()["features"]]
    assert {one.get("stage") or one["kind"] for one in about} == {"Now", "In an hour", "At its worst", "cordon"}
    assert "<name>Cordon</name>" in files["kml"].text
    book = openpyxl.load_workbook(io.BytesIO(files["xlsx"].content))
    assert {"Zones", "Spread", "Supplies", "Run-off"} <= set(book.sheetnames)
    assert (book["Actions"]["A2"].value, book["Actions"]["A2"].data_type) == ("=Gate", "s")
    assert TINY not in files["html"].text and "&lt;b&gt;T&lt;/b&gt;: Bund fire" in files["html"].text


def test_one_command_writes_a_sheet_for_every_tank(tmp_path):
    study = plant_study(
        CHLORINE, tank("G", 200), tank("W", 400, substance="water"), tank("E", 600, fill=0), defaults="screening"
    )
    (file := tmp_path / "plant.json").write_text(json.dumps(study.document()))
    done = CliRunner().invoke(app, ["plan", str(file), "-o", str(tmp_path / "plan.html")])
    assert done.exit_code == 0, done.exception
    page = (tmp_path / "plan.html").read_text()
    assert all(
        f"<h1>{title}</h1>" in page for title in ("CL: Toxic cloud, whole contents", "G: Bund fire", "W: Spill", "E")
    )
    assert "Foam concentrate" in page and "Tank-top fire" in page
    assert "no equipment has the id 'X'" in str(CliRunner().invoke(app, ["plan", str(file), "--item", "X"]).exception)
