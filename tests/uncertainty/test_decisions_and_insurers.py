"""The ranges as measures, insurers and readers get them."""

import math
import re

import pytest

import knockon
from knockon.engine.analyses.portfolios.portfolio import Holding, portfolio
from knockon.engine.results.run import Results
from knockon.engine.results.uncertainty import Range
from knockon.figures.findings import findings
from knockon.figures.ranges_in_words import in_money, share, span
from knockon.study.study import Study
from support.api import answer, finished_run
from support.decisions import appraise
from support.insured import POWER_LAW, one_unit
from support.studies import PHI

Z = 1.6448536


def holding(name, factors, **more):
    study = one_unit(POWER_LAW, name=name, uncertainty=factors and {"factors": factors}, **more)
    return Holding(name, Study.model_validate(study), Results.model_validate(knockon.run(study, threads=1)))


@pytest.mark.parametrize("trigger", [POWER_LAW, {"kind": "shaking", "pga_g": 0.5, "annual_rate": 1e-3}])
def test_a_measure_pays_as_often_as_a_lognormal_ratio_exceeds_one(trigger):
    study = one_unit(trigger, uncertainty={"factors": {"hazard_rate": 0.6, "rebuild_cost": 0.3}})
    measure = {"kind": "anchor", "item": "U", "strength_factor": 2, "cost": 5000, "annual_cost": 0}
    (ranked,) = appraise(study, measures=[measure]).measures
    ratio, sigma = ranked.benefit_cost_ratio.mean, math.hypot(0.6, 0.3)
    assert 0.1 < ranked.chance_it_pays < 0.9
    assert ranked.chance_it_pays == pytest.approx(PHI(math.log(ratio) / sigma), abs=0.025)
    assert ranked.benefit_cost_range.p95 == pytest.approx(ratio * math.exp(Z * sigma), rel=0.07)


def test_a_shared_doubt_adds_up_in_a_portfolio_and_a_plants_own_averages_out():
    def spread(factor):
        whole = portfolio([holding(name, {factor: 0.3}) for name in "ABCD"], [5000]).ground_up
        (rare,) = whole.uncertainty.return_periods
        assert rare.occurrence.p5 <= round(whole.exceedance.return_periods[0].occurrence) <= rare.occurrence.p95
        return math.log(whole.uncertainty.annual_loss.p95 / whole.uncertainty.annual_loss.p5) / (2 * Z)

    assert spread("rebuild_cost") == pytest.approx(0.3, rel=0.03)
    assert spread("hazard_rate") == pytest.approx(0.3 / math.sqrt(4), rel=0.07)


def test_a_portfolio_has_no_range_while_a_plant_has_none():
    whole = portfolio([holding("A", {"rebuild_cost": 0.3}), holding("B", None)], [7000])
    assert whole.ground_up.uncertainty is None
    assert any("B" in warning and "no range" in warning for warning in whole.warnings)
    (rare,) = whole.plants[0].ground_up.uncertainty.return_periods
    assert rare.occurrence.p95 == pytest.approx(1e6 * math.exp(Z * 0.3), rel=0.02)


def test_the_findings_lead_with_the_range_and_what_is_left_out():
    plant = holding("A", {"hazard_rate": 0.6, "rebuild_cost": 0.3}, cost=1.1e6)
    found = findings(plant.study, plant.results)
    # 606 ± 10 a year, times or over exp(1.645 × 0.67) = 3.0
    assert re.fullmatch("€2[01]0 to €1,[89]00", found.headlines[0].range)
    assert "business interruption" in found.not_counted_text
    assert not any("interruption" in warning.text for warning in found.warnings)
    assert [advice.field for advice in found.find_out] == ["trigger", "equipment.rebuild_cost"]
    assert found.earthquakes.columns == ["100-year", "475-year", "2,475-year"]
    assert all("days" in each.detail for each in found.headlines if each.key == "resilience")


@pytest.mark.parametrize(
    ("style", "ends", "text"),
    [
        (in_money("CHF"), (36_516, 712_972), "CHF 37,000 to 710,000"),
        (in_money(""), (996_000, 14.2e6), "1 million to 14 million"),
        (in_money("USD"), (1001, 1032), "$1,000 to $1,030"),
        (share, (0.004, 0.999), "< 1 to > 99 %"),
    ],
)
def test_a_range_has_few_digits_and_says_its_unit_once(style, ends, text):
    assert span(style, Range(p5=ends[0], p50=0, p95=ends[1], mean=0)).replace("\xa0", " ") == text


@pytest.mark.parametrize("samples", [5000, 200_000], ids=["in one step", "in chunks"])
def test_a_stored_run_has_the_same_ranges_and_the_insurers_routes_carry_them(api, samples):
    study = one_unit(POWER_LAW, samples=samples, policy={"deductible": 1e5, "limit": 5e5})
    plant = answer(api.post("/plants", json={"study": {key: study[key] for key in study if key != "trigger"}}), 201)
    run = finished_run(api, {"plant_id": plant["id"], "trigger": POWER_LAW, "settings": {"uncertainty": {}}})
    ranges = knockon.run(study | {"uncertainty": {}})["uncertainty"]
    assert answer(api.get(f"/runs/{run['id']}/results"))["uncertainty"] == ranges
    loss = answer(api.get(f"/plants/{plant['id']}/expected-annual-loss"))
    assert (loss["total_range"], loss["gross_range"]) == (ranges["annual_loss"], ranges["gross"]["annual_loss"])
    assert (loss["not_counted"], loss["plant_changed"]) == (["business interruption"], False)
    gross = answer(api.get(f"/plants/{plant['id']}/exceedance"))["gross"]["uncertainty"]
    assert gross["return_periods"] == ranges["gross"]["return_periods"]
    assert gross["return_periods"][-1]["occurrence"]["p95"] == 5e5
    assert answer(api.get(f"/runs/{run['id']}/findings"))["headlines"][0]["range"]
