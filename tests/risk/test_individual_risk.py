import math

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

import knockon
from knockon.engine.analyses.run import run_whole
from knockon.engine.models.effects.blast import KINGERY_BULMASH, overpressure_pa
from knockon.engine.models.effects.clouds import Clouds
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.run import prepare
from knockon.engine.sampling.summary.people import replay_scenarios
from knockon.study.notes import Notes
from knockon.study.study import Study
from support.physics import TOLUENE, along_wind, purple_book_death, still_toluene_kw_m2, tank
from support.studies import example_study


def points(*places):
    return [{"name": f"P{at}", "x_m": x_m, "y_m": y_m} for at, (x_m, y_m) in enumerate(places)]


def still_air_run(tanks, trigger, risk, **plant):
    study = {
        "defaults": "screening",
        "plant": {"equipment": tanks} | plant,
        "substances": {"own": TOLUENE},
        "weather": {"wind_speed_m_s": 0},
        "escalation": {"rule": "none"},
        "trigger": trigger,
        "risk": {"cells": 60} | risk,
        "sampling": {"samples": 400},
    }
    return run_whole(Study.model_validate(study), threads=1)


def sure_fires(*ids, **more):
    return {"kind": "damage", "probability": dict.fromkeys(ids, 1)} | more


def test_one_tank_in_still_air_is_frequency_times_probit():
    places = [(10, 0), (40, 0), (0, -55), (45, 45), (-75, 0)]
    results = still_air_run(
        [tank("T", substance="own")], sure_fires("T", annual_rate=2e-4), {"points": points(*places)}
    )
    risk_map = results.annual.individual_risk

    def expected(distance_m):
        return 2e-4 * (purple_book_death(still_toluene_kw_m2(40, distance_m)) if distance_m > 20 else 1)

    assert [point.risk.mean for point in risk_map.points] == pytest.approx(
        [expected(math.hypot(*at)) for at in places], rel=0.03
    )
    assert max(point.risk.se / point.risk.mean for point in risk_map.points) < 1e-6
    row = risk_map.values[30]
    assert row == pytest.approx(
        [expected(math.hypot(x_m, risk_map.y_m[30])) for x_m in risk_map.x_m], rel=0.05, abs=1e-9
    )
    contours = risk_map.contours["features"]
    assert [contour["properties"]["level"] for contour in contours] == [1e-8, 1e-7, 1e-6, 1e-5, 1e-4]
    for contour in contours:
        radius_m = math.sqrt(shape(contour["geometry"]).area / math.pi)
        assert expected(1.015 * radius_m) < contour["properties"]["level"] < expected(0.985 * radius_m)


def test_heat_is_summed_before_the_probit_and_shared_among_its_causes():
    tanks = [tank("A", -75, substance="own"), tank("B", 90, substance="own")]
    (point,) = still_air_run(tanks, sure_fires("A", "B"), {"points": points((0, 0))}).people.death_probability.points
    near, far = still_toluene_kw_m2(40, 75), still_toluene_kw_m2(40, 90)
    assert point.risk.mean == pytest.approx(purple_book_death(near + far), rel=0.02)
    assert point.risk.mean > 2 * (purple_book_death(near) + purple_book_death(far))
    assert [(cause.item, cause.effect, cause.share) for cause in point.causes] == [
        ("A", "pool fire", pytest.approx(near / (near + far), rel=0.01)),
        ("B", "pool fire", pytest.approx(far / (near + far), rel=0.01)),
    ]


def test_fires_in_one_bund_are_not_counted_twice():
    tanks = [tank(name, x_m, substance="own", bund="Pit") for name, x_m in (("A", -12), ("B", 12))]
    bunds = [{"id": "Pit", "x_m": 0, "y_m": 0, "diameter_m": 60, "height_m": 2}]
    results = still_air_run(tanks, sure_fires("A", "B"), {"points": points((0, 90))}, bunds=bunds)
    (point,) = results.people.death_probability.points
    assert point.risk.mean == pytest.approx(purple_book_death(still_toluene_kw_m2(60, 90)), rel=0.02)
    assert [(cause.item, cause.effect) for cause in point.causes] == [("Pit", "bund fire")]


def test_the_charge_of_a_blast_trigger_kills_though_nothing_is_released():
    trigger = {"kind": "blast", "x_m": 5000, "y_m": 0, "tnt_kg": 1000}
    results = still_air_run([tank("T", substance="water")], trigger, {"points": points((5058, 0), (5064, 0))})
    inside, outside = results.people.death_probability.points  # 0.3 bar is at 61 m
    assert (inside.risk.mean, outside.risk.mean) == (pytest.approx(1), 0)
    assert inside.causes[0].item == "the charge"


def test_a_map_that_cuts_a_contour_says_so_and_one_without_danger_is_empty():
    results = still_air_run([tank("T", substance="own")], sure_fires("T"), {"margin_m": 20})
    assert any("runs off the map" in warning for warning in results.warnings)
    harmless = still_air_run([tank("T", substance="water")], sure_fires("T"), {"points": points((0, 0))})
    risk_map = harmless.people.death_probability
    assert (np.max(risk_map.values), risk_map.contours["features"], risk_map.points[0].causes) == (0, [], [])


def depot(samples, seed=1, **risk):
    study = example_study("gasoline_depot")
    return Study.model_validate(study | {"sampling": {"samples": samples, "seed": seed}, "risk": risk})


def death_in_one_sample(physics, events, state, places_m, random):
    """Straight from the flames, clouds and charges, with no table, patch or kernel between."""
    flux, dead = np.zeros(len(places_m)), np.zeros(len(places_m), bool)
    cloud_deg = state.from_deg + random.uniform(-11.25, 11.25)
    for event in events:
        item = physics.site[event.item]
        offset_m = (places_m - (item.x_m, item.y_m)).T
        if event.outcome in ("pool_fire", "explosion"):
            pool = knockon.Pool(physics.fire(event)[0].spill.diameter_m, 0, physics.contents(event.item))
            flux += physics.flame(pool, state.speed_m_s).flux_kw_m2(*along_wind(*offset_m, state.from_deg))
        if event.outcome == "explosion":
            down_m, across_m = along_wind(*offset_m, cloud_deg)
            clouds, distance_m = Clouds(physics), np.hypot(down_m, across_m)
            (charge,) = clouds.explosions(event, state.speed_m_s, state.stability, cloud_deg)
            gaps_m = np.hypot(down_m - charge.drift_m, across_m)
            dead |= [overpressure_pa(gap_m, charge.tnt_kg, KINGERY_BULMASH) >= 30_000 for gap_m in gaps_m]
            (cloud,) = clouds.of(event, state.speed_m_s, state.stability).cloud.parts
            limit = clouds.flammable_limit_kg_m3(physics.fuel(event))
            dead |= (cloud.concentration_kg_m3(distance_m, np.abs(across_m)) >= limit) & (down_m >= -cloud.upwind_m)
    return dead | (random.random(len(flux)) < [purple_book_death(one) for one in flux])


def test_the_depot_agrees_with_deaths_drawn_sample_by_sample():
    places_m = np.array([(60, -25), (150, 20), (-60, 40), (60, 130), (170, -40)], float)
    study = depot(60_000, cells=10, points=points(*places_m.tolist()))
    mapped = run_whole(study, threads=1).annual.individual_risk.points

    # Other samples, each with the weight of its level of shaking and none left out.
    prepared, random = prepare(depot(3000, seed=9)), np.random.default_rng(4)
    weights = annual_weights(prepared)
    scenarios, made = replay_scenarios(prepared, np.arange(len(weights)), weights), prepared.consequences
    physics = Consequences(prepared.study, prepared.site, Notes())
    counted = weights[:, None] * [
        death_in_one_sample(
            physics,
            [made.modelled_events[at] for at in row if at >= 0],
            made.effect_tables.weather[state],
            places_m,
            random,
        )
        for row, state in zip(scenarios.event, scenarios.weather, strict=True)
    ]
    for point, total, error in zip(mapped, counted.sum(axis=0), np.sqrt((counted**2).sum(axis=0)), strict=True):
        assert error < 0.15 * total
        assert point.risk.mean == pytest.approx(total, abs=3 * math.hypot(error, point.risk.se))


def annual_weights(prepared):
    strata = np.concatenate([block.samples["stratum"].copy() for block in run_blocks(prepared, np.arange(3000))])
    return prepared.conditions.strata["annual_weight"][strata]


def test_the_depot_s_contour_of_1e_7_is_one_smooth_line_on_any_number_of_threads():
    one, two = (run_whole(depot(6000), threads=threads).annual.individual_risk for threads in (1, 2))
    assert one == two
    (contour,) = [each for each in one.contours["features"] if each["properties"]["level"] == 1e-7]
    (area,) = shape(contour["geometry"]).geoms
    assert not area.interiors and area.length < 1.01 * area.convex_hull.length
    steps = np.diff(shapely.get_coordinates(area), axis=0)
    assert np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))).max() < math.radians(10)
