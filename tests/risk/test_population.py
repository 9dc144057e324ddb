import math
from statistics import NormalDist

import numpy as np
import pytest

from knockon.engine.sampling.preparing.effect_tables import build_effect_tables
from knockon.engine.sampling.risk.assess import assess_people, deaths_by_scenario
from knockon.engine.sampling.risk.scenarios import Scenarios
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.study import Study
from support.physics import TOLUENE, WEST_WIND, event, purple_book_death, sphere, still_toluene_kw_m2, tank

DAY, NIGHT = 0, 1  # the two states of a wind from one direction
NO_WIND = {"wind_speed_m_s": 0}


def case(equipment, events, rows, population=(), weather=WEST_WIND, **settings):
    """The arguments of `assess_people`, for rows of (weight, weather state, each item's event)."""
    plant = {"equipment": equipment, "population": list(population)}
    trigger = {"kind": "damage", "probability": {equipment[0]["id"]: 1}}
    settings = {"substances": {"own": TOLUENE}, "risk": {"cells": 10}} | settings
    study = Study.model_validate({"format": 1, "plant": plant, "weather": weather, "trigger": trigger} | settings)
    site = resolve(study, Notes())
    weight, state, event_of_item = map(np.array, zip(*rows, strict=True))
    tables = build_effect_tables(study, site, events, Notes(), with_flux=False)
    return study, site, events, tables, Scenarios(weight, state.astype(np.int32), event_of_item.astype(np.int32), 100)


def group(x_m, y_m, people=100, **more):
    return {"name": f"At {x_m}, {y_m}", "x_m": x_m, "y_m": y_m, "people_day": people} | more


def risk_at(places, equipment, events, rows, **more):
    risk = {"cells": 10, "points": [{"name": str(at), "x_m": x, "y_m": y} for at, (x, y) in enumerate(places)]}
    risk |= more.pop("risk", {})
    return assess_people(*case(equipment, events, rows, risk=risk, **more), Notes()).death_probability.points


def test_clothes_and_buildings_protect_only_below_35_kw_m2():
    people = [group(25, 0, 10), group(0, 60, indoors_day=0.25)]
    (deaths,) = deaths_by_scenario(*case([tank("T", substance="own")], [event()], [(1.0, 0, [0])], people, NO_WIND))
    assert deaths == pytest.approx(10 + 75 * 0.14 * purple_book_death(still_toluene_kw_m2(40, 60)), rel=0.005)


def test_people_over_an_area_equal_the_integral_over_it():
    town = {"name": "Town", "outline_m": [[0, -2000], [2000, -2000], [2000, 2000], [0, 2000]], "people_day": 8e4}
    arguments = case([tank("T", substance="own")], [event()], [(1.0, 0, [0])], [town | {"indoors_day": 0}], NO_WIND)
    radii_m = np.arange(0.05, 200, 0.1)
    death = np.array([purple_book_death(still_toluene_kw_m2(40, at_m)) if at_m > 20 else 1 for at_m in radii_m])
    expected = 0.01 * (np.where(death == 1, 1, 0.14 * death) * math.pi * radii_m * 0.1).sum()
    assert deaths_by_scenario(*arguments) == pytest.approx([expected], rel=0.03)


def test_the_f_n_curve_and_expected_deaths_by_day_and_night():
    people = [group(5, 0, 10, people_night=2), group(1005, 0, 30, people_night=0)]
    rows = [(1e-3, DAY, [0, -1]), (2e-3, NIGHT, [0, 1]), (4e-4, DAY, [0, 1]), (5e-3, NIGHT, [-1, 1])]
    notes = Notes()
    found = assess_people(*case([tank("A"), tank("B", 1000)], [event(0), event(1)], rows, people), notes)
    curve, deaths = found.fn_curve, found.deaths
    frequency = dict(zip(curve.deaths, curve.frequency, strict=True))
    assert [frequency[count] for count in (1, 2, 3, 10, 11, 40)] == pytest.approx(
        [3.4e-3, 3.4e-3, 1.4e-3, 1.4e-3, 4e-4, 4e-4]
    )
    assert curve.deaths[-1] == 40
    each = np.pad([1e-2, 4e-3, 1.6e-2], (0, 97))
    assert (deaths.mean, deaths.se) == pytest.approx((each.sum(), 10 * each.std()))
    assert {"population.indoors_day", "weather.day_share"} <= {assumed.field for assumed in notes.assumptions}


def test_a_person_in_a_fire_a_cloud_and_a_blast_dies_once():
    equipment, events = (
        [tank("A"), tank("B", -45), sphere("S", 0, 40)],
        [event(0), event(1, "explosion"), event(2, "fireball")],
    )
    (point,) = risk_at([(-10, 0)], equipment, events, [(0.5, DAY, [0, 1, 2])])
    assert point.risk.mean == pytest.approx(0.5)
    assert {cause.effect for cause in point.causes} >= {"pool fire", "flash fire", "fireball"}
    assert sum(cause.share for cause in point.causes) == pytest.approx(1)


def test_blast_follows_the_purple_book_indoors_and_the_chosen_probit_outdoors():
    def deaths(indoors, **risk):
        trigger = {"kind": "blast", "x_m": 0, "y_m": 0, "tnt_kg": 1000}
        people = [group(100, 0, 1000, indoors_day=indoors)]  # 14.9 kPa
        arguments = case([tank("T", 900)], [event()], [(1.0, DAY, [-1])], people, trigger=trigger, risk=risk)
        return deaths_by_scenario(*arguments)[0]

    assert (deaths(0), deaths(1), deaths(1, blast_probit="hse")) == pytest.approx((0, 25, 25))
    expected = 1000 * NormalDist(5, 1).cdf(5.13 + 1.37 * math.log(0.149))
    assert deaths(0, blast_probit="hse") == pytest.approx(expected, rel=0.02)


def test_a_fireball_kills_by_its_own_duration():
    propane = {"density_kg_m3": 500, "heat_of_combustion_mj_kg": 46.35}
    item, weather = (
        sphere("S", substance="lpg2", fill=0.32074, pressure_bar=8),
        {"air_temperature_c": 15, "relative_humidity": 0.6},
    )
    (point,) = risk_at(
        [(338, 0)], [item], [event(0, "fireball")], [(1.0, 0, [0])], weather=weather, substances={"lpg2": propane}
    )
    # ALOHA puts 10 kW/m² there, and the probit is steep.
    assert purple_book_death(9.8, 11.35) < point.risk.mean < purple_book_death(10.2, 11.35)


GAS = {
    "density_kg_m3": 800,
    "molar_mass_g_mol": 28,
    "compressed_gas": True,
    "toxic_probit": {"a": -7.4, "b": 1, "n": 1},
}
GAS_LEAK = {
    "equipment": [sphere("V", substance="gas", pressure_bar=100, fill=1)],
    "events": [event(0, "no_ignition", "ten_minutes")],
    "substances": {"gas": GAS},
}


def test_a_toxic_plume_kills_downwind_as_the_gaussian_formula_and_the_probit_say():
    def death(y_m):
        rate_mg_s = 1e6 * 100 * 100e5 * 0.028 / (8.314 * 298.15) / 600
        sigma_y, sigma_z = 0.128 * 200**0.905, 0.2 * 200**0.76
        mg_m3 = rate_mg_s / (math.pi * 5 * sigma_y * sigma_z) * math.exp(-((y_m / sigma_y) ** 2) / 2)
        return NormalDist(5, 1).cdf(-7.4 + math.log(mg_m3 * 10))

    downwind, upwind = risk_at([(200, 0), (-200, 0)], rows=[(1.0, DAY, [0])], **GAS_LEAK)
    assert (downwind.risk.mean, upwind.risk.mean) == (pytest.approx(death(0), rel=0.05), 0)
    assert downwind.causes[0].effect == "toxic gas"
    across = [group(200, y_m / 2, 0.5, indoors_day=1) for y_m in range(-150, 151)]
    (deaths,) = deaths_by_scenario(*case(rows=[(1.0, DAY, [0])], population=across, **GAS_LEAK))
    assert deaths == pytest.approx(0.1 * sum(map(death, range(-75, 76))), rel=0.05)


def test_a_narrow_plume_is_spread_over_the_sectors_of_a_rose():
    places = [(200 * math.sin(angle), 200 * math.cos(angle)) for angle in np.radians(np.arange(0, 23, 2.25)).tolist()]
    rows = [(1 / 144, state, [0]) for state in range(16) for _ in range(9)]
    risks = [point.risk.mean for point in risk_at(places, rows=rows, weather={}, **GAS_LEAK)]
    assert max(risks) < 1.6 * min(risks)  # along the 16 directions alone, there would be none between them


def test_with_turn_numbers_a_sample_s_deaths_do_not_depend_on_the_others():
    people = [group(0, -200, indoors_day=0)]
    arguments = case(rows=[(1.0, 0, [0])] * 9, population=people, weather={}, **GAS_LEAK)
    together = deaths_by_scenario(*arguments, np.arange(9))
    alone = case(rows=[(1.0, 0, [0])], population=people, weather={}, **GAS_LEAK)
    assert together.tolist() == [deaths_by_scenario(*alone, np.array([number]))[0] for number in range(9)]
    assert together.min() == 0 < together.max()


def test_an_outline_that_crosses_itself_is_refused():
    bow = {"name": "Bow", "outline_m": [[0, 0], [9, 9], [9, 0], [0, 9]], "people_day": 5}
    with pytest.raises(InputError, match=r"plant.population\[0\].outline_m: crosses itself"):
        deaths_by_scenario(*case([tank("T")], [event()], [(1.0, DAY, [0])], [bow]))
