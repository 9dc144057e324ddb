import math

import numpy as np
import pytest
import shapely

from knockon.engine.models.effects.air import weather_states
from knockon.engine.models.effects.fires import gather_fires
from knockon.engine.models.effects.flux import flux_on_equipment
from knockon.engine.models.effects.overlaps import visible_shares
from knockon.engine.threads import granting
from knockon.study import catalogue
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.validation import validate
from knockon.study.weather import Weather
from support.physics import blast_table, event, flux_table, physics_of, plant_study, sphere, tables_of, tank

LONG_BUND = [[-20, -15], [180, -15], [180, 15], [-20, 15]]


def wind(from_deg, speed_m_s=3, frequency=1):
    return {"from_deg": from_deg, "speed_m_s": speed_m_s, "frequency": frequency}


def long_bund_study(turn_deg=0, shift_m=0):
    """A, B and C share a long bund. Beside stands 37 m from its wall, and Beyond as far from its end."""

    def moved(x_m, y_m):
        cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
        return [shift_m + x_m * cos + y_m * sin, y_m * cos - x_m * sin - shift_m]

    members = [tank(name, *moved(x_m, 0), bund="Long") for name, x_m in (("A", 0), ("B", 80), ("C", 160))]
    others = [tank("Beside", *moved(80, 60)), tank("Beyond", *moved(225, 0))]
    bund = {"id": "Long", "outline_m": [moved(*corner) for corner in LONG_BUND], "height_m": 1}
    return plant_study(*members, *others, plant={"bunds": [bund]}, weather={"wind_from_deg": (200 + turn_deg) % 360})


def test_the_wind_blows_from_its_direction():
    around = [tank("N", 0, 80), tank("E", 80, 0), tank("S", 0, -80), tank("W", -80, 0)]
    tables = tables_of(plant_study(tank("Fire"), *around), [event(), event(outcome="explosion")])
    _, north, east, south, west = flux_table(tables)[0, 0]
    assert east > 1.5 * north > 1.5 * west
    assert north == pytest.approx(south)
    x_m, y_m, tnt_kg = blast_table(tables)[0, 1]
    assert x_m > 1 and y_m == pytest.approx(0, abs=1e-6) and tnt_kg > 0


def test_tanks_that_fill_a_bund_share_one_fire_that_engulfs_them_all():
    tables = tables_of(
        long_bund_study(), [event(0), event(3), event(1), event(2, fraction=0.5), event(0, "flash_fire")]
    )
    shared, own = tables.fires.of_event[:2]
    assert tables.fires.of_event.tolist() == [shared, own, shared, shared, shared]
    assert (tables.fires.bund[[shared, own]].tolist(), tables.fires.fills_bund[shared]) == ([0, -1], True)
    assert tables.fires.fires[shared].spill.diameter_m == pytest.approx(math.sqrt(4 * 6000 / math.pi))
    a, b, c, beside, beyond = flux_table(tables)[0, shared]
    assert a == b == c > beside
    assert beyond > 30  # it stands near the fire's end, though far from its centre


def test_pools_that_do_not_fill_a_bund_stay_inside_it_and_never_shine_as_more_than_it():
    fires = tables_of(long_bund_study(), [event(at, fraction=0.0225) for at in range(3)]).fires
    assert [fire.spill.area_m2 for fire in fires.fires] == pytest.approx([45 / 0.01] * 3, rel=0.01)
    assert all(shapely.Polygon(LONG_BUND).buffer(0.01).covers(fire.spill.shape) for fire in fires.fires)
    shares = visible_shares(fires.overlaps(), np.zeros(3, int), np.arange(3))
    assert 4500 * shares.sum() == pytest.approx(6000, rel=0.05)


def test_moving_and_turning_a_plant_with_its_wind_changes_nothing():
    events = [event(at, outcome) for at in range(5) for outcome in ("pool_fire", "tank_fire", "explosion")]
    here, there = tables_of(long_bund_study(), events), tables_of(long_bund_study(73, 5000), events)
    assert flux_table(there) == pytest.approx(flux_table(here), rel=1e-4)
    assert there.fires.burn_s == pytest.approx(here.fires.burn_s)
    assert blast_table(there)[..., 2] == pytest.approx(blast_table(here)[..., 2])


def test_a_small_pool_at_a_large_tank_lies_at_its_shell():
    def flux(diameter_m):
        leaking = tank("A", diameter_m=diameter_m, volume_m3=10 * diameter_m**2, bund_diameter_m=130)
        study = plant_study(leaking, tank("B", diameter_m / 2 + 30))
        return flux_table(tables_of(study, [event(mode="hole", hole_mm=50)]))[0, 0, 1]

    assert flux(112) == pytest.approx(flux(20), rel=1e-3)


def test_what_does_not_burn_and_a_fireball_start_no_lasting_fire():
    study, notes = (
        plant_study(tank("W", substance="water"), sphere("S", 90), tank("D", 200, substance="diesel")),
        Notes(),
    )
    tables = tables_of(study, [event(0), event(1, "fireball"), event(1, "explosion"), event(2, "explosion")], notes)
    assert tables.fires.of_event.tolist() == [-1, -1, 0, 1]  # a cloud burns back to its pool
    assert (tables.event_mass_kg > 0).all()
    assert (blast_table(tables)[0, :, 2] > 0).tolist() == [False, False, True, False]
    assert "vapour of D is too lean" in notes.warnings[0]


def test_gasoline_that_a_cold_wind_thins_is_not_said_to_be_unable_to_burn():
    def blast_and_warnings(**weather):
        study, notes = plant_study(tank("G"), weather={"wind_from_deg": 270, "air_temperature_c": 0} | weather), Notes()
        return blast_table(tables_of(study, [event(0, "explosion")], notes))[0, 0, 2], " ".join(notes.warnings)

    tnt_kg, warnings = blast_and_warnings(wind_speed_m_s=8)
    assert tnt_kg == 0
    assert "vapour of G can burn, but thins" in warnings
    assert "still night" in warnings
    tnt_kg, warnings = blast_and_warnings(wind_speed_m_s=1.5, stability="F")
    assert tnt_kg > 0
    assert "no blast" not in warnings


def test_without_flux_the_fires_are_still_there():
    tables = tables_of(plant_study(tank("A"), tank("B", 60)), [event(0), event(1)], with_flux=False)
    assert (flux_table(tables).shape, blast_table(tables).any()) == ((1, 2, 0), False)
    assert (tables.fires.burn_s > 3600).all()


def test_no_direction_means_all_directions_and_says_so():
    notes = Notes()
    tables = tables_of(plant_study(tank("A"), weather={}), [event()], notes)
    assert len(flux_table(tables)) == 16
    assert {"weather.wind_from_deg", "effects.fire_model"} <= {assumed.field for assumed in notes.assumptions}


def test_roses_are_weighted_by_day_and_night_and_a_calm_has_no_direction():
    rose = {"day_rose": [wind(90, frequency=30), wind(0, 0, 10)], "night_rose": [wind(180)], "day_share": 0.6}
    states = weather_states(Weather.model_validate(rose))
    assert [(state.probability, state.is_day) for state in states if state.speed_m_s] == [
        (pytest.approx(0.45), True),
        (pytest.approx(0.4), False),
    ]
    assert [state.probability for state in states if not state.speed_m_s] == pytest.approx([0.15 / 16] * 16)


@pytest.mark.parametrize(
    ("weather", "message"),
    [
        ({"day_rose": [wind(0, frequency=0)]}, "day_rose: has no frequency above zero"),
        ({"night_rose": [wind(0)]}, "day_rose: is missing beside night_rose"),
        ({"day_rose": [wind(0)], "wind_from_deg": 9}, "wind_from_deg: stands beside a wind rose"),
    ],
)
def test_roses_that_cannot_be_used_are_refused(weather, message):
    with pytest.raises(InputError, match=message):
        validate(Weather, weather)


def test_tables_too_large_for_memory_are_refused_before_they_are_made():
    rose = [wind(from_deg, speed_m_s) for from_deg in range(0, 360, 6) for speed_m_s in range(1, 11)]
    study = plant_study(*(tank(f"T{at}", 50 * at) for at in range(900)), weather={"day_rose": rose})
    with pytest.raises(InputError, match="900 items in 600 winds would take 1.9 GB.*give one wind_from_deg"):
        tables_of(study, [event(at) for at in range(900)])


def test_a_wind_read_higher_up_is_weaker_at_the_flame():
    def downwind_kw_m2(**weather):
        study = plant_study(tank("A"), tank("B", 80), weather={"wind_from_deg": 270} | weather)
        return flux_table(tables_of(study, [event()]))[0, 0, 1]

    at_10_m = 5 * np.log(10 / 0.03) / np.log(50 / 0.03)
    assert downwind_kw_m2(wind_speed_m_s=5, wind_height_m=50) == pytest.approx(
        downwind_kw_m2(wind_speed_m_s=float(at_10_m))
    )


def test_a_sudden_cloud_explodes_at_its_source_and_a_plume_in_a_calm_on_any_side():
    gas = catalogue.substances()["propane"].document() | {"compressed_gas": True}  # so that it leaves no pool
    equipment = sphere("S", substance="gas", pressure_bar=5), tank("T", 500)
    events = [event(0, "explosion"), event(1, "explosion")]
    windy = tables_of(plant_study(*equipment, substances={"gas": gas}), events)
    calm = tables_of(plant_study(*equipment, substances={"gas": gas}, weather={"wind_speed_m_s": 0}), events)
    assert blast_table(windy)[0, 0, :2].tolist() == [0, 0] and blast_table(windy)[0, 0, 2] > 0
    drift_m = blast_table(calm)[:, 1, :2] - (500, 0)
    assert drift_m.mean(axis=0) == pytest.approx([0, 0], abs=1e-3)
    assert np.hypot(*drift_m.T).min() > blast_table(windy)[0, 1, 0] - 500 > 0  # the wind thins a pool's vapour


def test_neighbours_are_all_that_get_a_tenth_of_sunshine_however_the_fires_are_batched(monkeypatch):
    monkeypatch.setattr("knockon.engine.models.effects.flux._FIRES_IN_A_BATCH", 8)
    tanks = [tank(f"T{at}", 90 * (at % 10), 90 * (at // 10), diameter_m=10 + at % 13) for at in range(70)]
    physics, winds = physics_of(plant_study(*tanks)), [(0.0, 2.0), (70.0, 9.0)]
    fires = gather_fires(physics, [event(at, "tank_fire") for at in range(70)]).fires
    one_by_one = np.stack([flux_on_equipment(physics, [fire], winds).kw_m2 for fire in fires], axis=1)
    with granting(2):
        listed = flux_on_equipment(physics, fires, winds, 0.1)
    fire, item = np.nonzero(one_by_one.max(axis=0) >= 0.1)
    assert 200 < len(fire) < 70 * 70 / 2
    assert (listed.target.tolist(), np.diff(listed.first).tolist()) == (item.tolist(), np.bincount(fire).tolist())
    assert (listed.kw_m2 == one_by_one[:, fire, item] * (fire != item)).all()
