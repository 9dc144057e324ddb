"""A building code's PGA as a whole hazard curve."""

import json
import math

import numpy as np
import pytest

import knockon
from knockon.engine.models.hazard.curves import pga_at_rate
from knockon.engine.models.hazard.ground_motion import model_named
from knockon.formats.hazard.curve_values import CurveOptions
from knockon.formats.hazard.curves import read_hazard_curve
from knockon.study.notes import Notes
from knockon.study.trigger import HazardCurveTrigger
from knockon.study.validation import validate


def curve(**design):
    return validate(HazardCurveTrigger, {"kind": "hazard_curve", "design": design})


def pga_at(made, years):
    return pga_at_rate(made.pga_g, made.annual_rate, 1 / years)


def test_the_curve_passes_through_every_typed_point():
    made = curve(pga_g=[0.1, 0.25, 0.5], return_period_years=[95, 475, 2475])
    assert [pga_at(made, years) for years in (95, 475, 2475)] == pytest.approx([0.1, 0.25, 0.5])
    assert made.annual_rate[-1] <= 1e-6 and made.pga_g[0] < 0.01


@pytest.mark.parametrize(("given", "slope"), [({}, 2.2), ({"slope": 3}, 3)])
def test_the_slope_at_475_years_is_the_stated_one(given, slope):
    made = curve(pga_g=[0.3], **given)
    assert math.log(700 / 320) / math.log(pga_at(made, 700) / pga_at(made, 320)) == pytest.approx(slope, rel=0.01)


def test_soil_amplifies_as_the_ground_motion_model_does():
    motion = model_named("boore_2014").motion
    rock_g, soil_g = (math.exp(motion(np.array(7.0), np.array(8.0), 0, vs30).ln_median_g) for vs30 in (760, 260))
    assert pga_at(curve(pga_g=[rock_g], soil="stiff"), 475) == pytest.approx(soil_g, rel=1e-4)


@pytest.mark.parametrize(
    ("design", "years", "expected"),
    [
        # Ground type C: S = 1.15, TC = 0.6 s, TD = 2 s.
        ({"soil": "stiff", "spectrum": "en1998_type_1"}, 475, {0.1: 0.4025, 0.5: 0.575, 1: 0.345, 4: 0.043125}),
        ({"spectrum": "asce7", "sm1_g": 0.4, "long_period_s": 8}, 2475, {1: 0.4, 4: 0.1, 16: 0.0125}),
    ],
)
def test_the_codes_spectrum(design, years, expected):
    spectral = {each.period_s: each for each in curve(pga_g=[0.2], **design).spectral_curves}
    found = {period: pga_at_rate(spectral[period].sa_g, spectral[period].annual_rate, 1 / years) for period in expected}
    assert found == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("design", "field"),
    [
        ({"pga_g": [30]}, "design.pga_g[0]"),
        ({"pga_g": [0.2, 0.4]}, "design.return_period_years"),
        ({"pga_g": [0.4, 0.2], "return_period_years": [475, 2475]}, "design.pga_g"),
        ({"pga_g": [0.2, 0.201], "return_period_years": [475, 2475]}, "design.pga_g"),
        ({"pga_g": [0.2], "spectrum": "asce7"}, "design.sm1_g"),
    ],
)
def test_what_is_no_hazard_is_refused(design, field):
    with pytest.raises(knockon.InputError) as refusal:
        curve(**design)
    assert refusal.value.problems[0].field == field


def test_a_stored_curve_opens_again_but_not_under_another_design():
    stored = json.loads(json.dumps(curve(pga_g=[0.3], soil="soft").document()))
    assert validate(HazardCurveTrigger, stored).document() == stored
    with pytest.raises(knockon.InputError, match="another curve"):
        validate(HazardCurveTrigger, stored | {"design": {"pga_g": [0.4]}})


@pytest.mark.parametrize(
    "table", ["PGA (g),Return period (years)\n0.3,475\n", "pga_g,probability in 50 years\n0.3,0.1\n"]
)
def test_a_table_of_one_row_is_a_design_pga(table):
    notes = Notes()
    made = read_hazard_curve(table.encode(), notes)
    assert pga_at(made, 475) == pytest.approx(0.3, rel=1e-3)
    assert {"trigger.design.slope", "trigger.design.soil"} <= {each.field for each in notes.assumptions}
    assert pga_at(read_hazard_curve(table.encode(), Notes(), CurveOptions(soil="very_dense")), 475) > 0.33


@pytest.mark.parametrize("soil", ["very_dense", "stiff", "soft", "shallow_alluvium"])
def test_no_soil_makes_any_shaking_rarer_than_on_rock(soil):
    rock, own = curve(pga_g=[0.6], soil="rock"), curve(pga_g=[0.6], soil=soil)
    on_rock_g = np.exp(np.interp(-np.log(own.annual_rate), -np.log(rock.annual_rate), np.log(rock.pga_g)))
    assert min(own.pga_g / on_rock_g) > 0.999
