import math

import numpy as np
import pytest

import knockon
from knockon.engine.models.effects import fire_models
from knockon.engine.models.effects.flame import Pool, flux_on_rings_kw_m2, view_factors
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from support.physics import along_wind, event, flux_table, mudan_view_factors, physics_of, plant_study, tables_of, tank

MODELS = ["aloha", "yellow_book", "point_source"]


def by_tiles(radius, length, tilt, base, x, y):
    """The vector sum over those tiles of the flame's side that face the receiver."""
    angle, along = np.meshgrid((np.arange(1440) + 0.5) * math.pi / 720, (np.arange(300) + 0.5) * length / 300)
    ray = np.array(
        [radius * np.cos(angle) + along * math.sin(tilt) - x, radius * np.sin(angle) - y, base + along * math.cos(tilt)]
    )
    normal = np.array([np.cos(angle) * math.cos(tilt), np.sin(angle) * math.cos(tilt), -np.cos(angle) * math.sin(tilt)])
    facing_m2 = np.maximum(-(ray * normal).sum(axis=0), 0) * radius * math.pi / 720 * length / 300
    return (ray * facing_m2 / (math.pi * (ray**2).sum(axis=0) ** 2)).sum(axis=(1, 2))


@pytest.mark.parametrize("base", [0.0, 12.0])
@pytest.mark.parametrize(("x", "y"), [(100, 0), (0, 60), (-45, 0), (40, -35), (26, 3), (-20, 25)])
def test_view_factors_equal_a_sum_over_tiles_in_every_direction(x, y, base):
    (factors,) = view_factors(20.0, 45.0, 0.9, base, np.array([float(x)]), np.array([float(y)]))
    expected = by_tiles(20, 45, 0.9, base, x, y)
    assert factors == pytest.approx(expected, abs=2e-3 * np.linalg.norm(expected))


@pytest.mark.parametrize("side", [1, -1])
def test_view_factors_equal_mudan_on_the_axis(side):
    (factors,) = view_factors(10.0, 30.0, 0.6, 0.0, np.array([side * 45.0]), np.zeros(1))
    assert np.abs(factors[[0, 2]]) == pytest.approx(mudan_view_factors(10, 30, side * 0.6, 45), rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("speed_m_s", [0, 4, 12])
def test_the_table_follows_the_flame_at_each_near_shell(model, speed_m_s):
    random = np.random.default_rng(1)
    distance_m, angle = 30 * 60 ** random.random(80), random.random(80) * 2 * math.pi
    x_m, y_m = distance_m * np.cos(angle), distance_m * np.sin(angle)
    targets = [tank(f"T{at}", *place) for at, place in enumerate(zip(x_m.tolist(), y_m.tolist(), strict=True))]
    weather = {"wind_from_deg": 40, "wind_speed_m_s": speed_m_s}
    study = plant_study(tank("Fire"), *targets, weather=weather, effects={"fire_model": model})
    physics = physics_of(study)
    flame = physics.flame(knockon.Pool(40, 0, physics.contents(0)), speed_m_s)
    expected = flame.flux_kw_m2(*along_wind(x_m * (1 - 8 / distance_m), y_m * (1 - 8 / distance_m), 40))
    assert flux_table(tables_of(study, [event()]))[0, 0, 1:] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("model", MODELS)
def test_a_wider_fire_is_never_cooler_at_the_same_gap(model):
    physics = physics_of(plant_study(tank("T"), effects={"fire_model": model}))
    flux = [
        physics.flame(knockon.Pool(diameter_m, 0, physics.contents(0)), 5).flux_kw_m2(
            np.array([diameter_m / 2 + 150]), np.zeros(1)
        )[0]
        for diameter_m in (5, 20, 50, 112, 250)
    ]
    assert flux == sorted(flux)
    assert 1 < flux[3] < 100


def test_a_pool_beyond_the_range_of_aloha_is_warned_of():
    big = tank("Big", diameter_m=112, height_m=22, volume_m3=200_000, bund_diameter_m=260, bund_height_m=4)
    notes = Notes()
    tables_of(plant_study(big, tank("Small", 400)), [event(0), event(1)], notes)
    (warning,) = notes.warnings
    assert "Big are over 200 m wide" in warning


@pytest.fixture
def own_models(monkeypatch):
    monkeypatch.setattr(fire_models, "_registered", {})


def test_the_manual_example_of_a_registered_model(own_models):
    def upright(pool, air):
        return knockon.SolidFlame(pool, 0.05, 2 * pool.diameter_m, 0.0, 40.0, lambda path_m: 0.8)

    knockon.register_fire_model("upright", upright, source="Our fire tests")
    notes = Notes()
    tables = tables_of(plant_study(tank("A"), tank("B", 68), effects={"fire_model": "upright"}), [event()], notes)
    expected = 40 * 0.8 * math.hypot(*mudan_view_factors(20, 80, 0, 60))
    assert flux_table(tables)[0, 0] == pytest.approx([40, expected], rel=0.005)
    assert ("upright", "Our fire tests") in [(model.name, model.source) for model in notes.models]


@pytest.mark.parametrize(("rate", "power"), [(0.05, math.nan), (0.0, 40.0)])
def test_a_registered_model_that_gives_nonsense_is_refused(own_models, rate, power):
    knockon.register_fire_model(
        "odd", lambda pool, air: knockon.SolidFlame(pool, rate, 9, 0, power, np.ones_like), source=""
    )
    with pytest.raises(InputError, match="effects.fire_model: 'odd' must give"):
        tables_of(plant_study(tank("A"), effects={"fire_model": "odd"}), [event()])


def test_built_in_models_cannot_be_replaced_and_unknown_ones_get_a_hint(own_models):
    with pytest.raises(ValueError, match="built-in"):
        knockon.register_fire_model("aloha", fire_models.yellow_book, source="")
    with pytest.raises(InputError, match="did you mean 'yellow_book'"):
        tables_of(plant_study(tank("A"), effects={"fire_model": "yellowbook"}), [event()])


def test_flames_evaluated_together_give_what_each_gives_alone():
    physics = physics_of(plant_study(tank("A")))
    sizes = [(8, 0, 0), (30, 0, 9), (30, 12, 9), (30, 12, 4), (60, 0, 4)]
    flames = [physics.flame(Pool(width_m, up_m, physics.contents(0)), wind) for width_m, up_m, wind in sizes]
    rings, angles = np.array([1.01, 2, 40]), np.array([0, 1, math.pi])
    for flame, together in zip(flames, flux_on_rings_kw_m2(flames, rings, angles), strict=True):
        places_m = flame.pool.diameter_m / 2 * np.outer(rings, np.exp(1j * angles))
        assert together == pytest.approx(flame.flux_kw_m2(places_m.real, places_m.imag), rel=1e-9)
