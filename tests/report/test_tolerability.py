"""Risks that are made up, so that their standing is known, are set beside each set of criteria."""

import numpy as np
import pytest

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.risk import FnCurve, PointRisk, RiskCause, RiskMap
from knockon.engine.results.uncertainty import Band, FnBand, PointRange, Range, Ranges
from knockon.figures.verdict_on_people import verdict_on_people
from knockon.study.criteria import CriteriaChoice
from knockon.study.errors import InputError
from knockon.study.study import Study
from knockon.study.validation import validate
from support.decisions import plain_run, row_of_tanks

FENCE = [[-200, -200], [200, -200], [200, 200], [-200, 200]]
GRID_M = np.linspace(-1000, 1000, 41)


@pytest.fixture(scope="module")
def base():
    return plain_run(row_of_tanks(200))


def between(low, high):
    return Range(p5=low, p50=low, p95=high, mean=low)


@pytest.fixture
def judge(base):
    """On the map, the risk is `peak` at the origin and ten times lower every 200 m east or west."""

    def judge(criteria="uk", *, point=None, ends=None, peak=0, fn=None, band=None, samples=10**6, **plant):
        document = row_of_tanks(samples)
        document["plant"] |= {"fence_m": FENCE} | plant
        x_m, risk = point or (0, 0)
        causes = [RiskCause(item="B", effect="fireball", share=0.7)]
        points = [PointRisk(name="P", x_m=x_m, y_m=0, risk=Estimate(mean=risk, se=0), causes=causes)] * bool(point)
        values = np.tile(peak * 10 ** (-abs(GRID_M) / 200), (41, 1))
        values[[0, -1]] = 0
        grid = {"x_m": GRID_M.tolist(), "y_m": GRID_M.tolist(), "values": values.tolist(), "contours": {}}
        curve = fn and FnCurve(deaths=list(fn), frequency=list(fn.values()))
        annual = base.annual.model_copy(update={"individual_risk": RiskMap(**grid, points=points), "fn_curve": curve})
        ranges = Ranges(loss=between(1, 2), resilience=between(0, 1), drivers=[])
        ranges.points = ends and [PointRange(name="P", risk=between(*ends))]
        if band:
            low, high = ([often * factor for often in fn.values()] for factor in band)
            ranges.fn_curve = FnBand(deaths=list(fn), frequency=Band(p5=low, p50=low, p95=high))
        choice = validate(CriteriaChoice, criteria if isinstance(criteria, dict) else {"criteria": criteria})
        results = base.model_copy(update={"annual": annual, "uncertainty": ranges})
        return verdict_on_people(Study.model_validate(document), results, choice.chosen())

    return judge


def plain(text):
    return text.replace("\xa0", " ")


def rows(verdict):
    return {risk.label: risk for risk in verdict.risks}


@pytest.mark.parametrize(
    ("criteria", "x_m", "risk", "ends", "standing", "words"),
    [
        ("uk", 500, 5e-4, (2e-4, 9e-4), "above", "5 times the limit, and its whole range is above"),
        ("uk", 500, 2e-4, (5e-5, 9e-4), "likely_above", "2 times the limit, and its range reaches below"),
        ("uk", 500, 5e-5, (1e-5, 2e-4), "may_be_above", "50 % of the limit, and its range reaches above"),
        ("uk", 500, 5e-5, (1e-5, 1e-4), "alarp", "50 % of the limit."),
        ("uk", 500, 5e-7, (1e-7, 2e-6), "alarp", "0.5 % of the limit."),
        ("uk", 500, 2e-7, (1e-7, 9e-7), "below", "0.2 % of the limit."),
        ("uk", 100, 5e-4, (2e-4, 9e-4), "alarp", "50 % of the limit."),  # a worker
        ("uk", 200, 5e-4, (2e-4, 9e-4), "above", "5 times"),  # on the fence
        ("uk", 500, 2e-5, None, "may_be_above", "has no range to settle it"),
        ("uk", 500, 2e-5, (0, 0), "may_be_above", "has no range to settle it"),
        ("netherlands", 500, 5e-6, (2e-6, 9e-6), "above", "5 times the limit"),
        ("netherlands", 500, 5e-7, (2e-7, 9e-7), "below", "50 % of the limit."),
        ({"criteria": "own", "public_limit_per_year": 1e-5}, 500, 3e-5, (2e-5, 9e-5), "above", "3 times"),
    ],
)
def test_a_place_stands_by_its_figure_and_its_range(judge, criteria, x_m, risk, ends, standing, words):
    verdict = judge(criteria, point=(x_m, risk), ends=ends)
    assert verdict.standing == standing and words in plain(verdict.text)
    assert "earthquakes alone" in verdict.title and "but not that it is met" in verdict.scope
    assert not any(word in verdict.title + verdict.text for word in ("safe", "tolerable", "acceptable", "complies"))
    assert ("fireball at B" in verdict.action) == ("above" in standing)


def test_an_area_is_judged_at_its_worst_with_the_range_of_the_named_points(judge):
    town = {"name": "Town", "outline_m": [[430, -50], [900, -50], [900, 50], [430, 50]], "people_day": 9}
    across = {"name": "Across", "outline_m": [[100, 0], [300, 0], [300, 9]], "people_day": 1}
    empty = {"name": "Empty", "x_m": 250, "y_m": 0, "people_day": 0}
    verdict = judge(peak=5e-4, point=(0, 5e-4), ends=(2.5e-4, 1.5e-3), population=[town, across, empty])
    found = rows(verdict)
    assert set(found) == {"Workers: P", "Public: Town", "Public: Across", "Highest on the fence"}
    # 5e-4 × 10^(-430 / 200), and from a half to three times that.
    assert (
        plain(f"{found['Public: Town'].value}, {found['Public: Town'].range}") == "3.5 × 10⁻⁶, 1.8 × 10⁻⁶ to 1.1 × 10⁻⁵"
    )
    assert plain(found["Highest on the fence"].value) == "5 × 10⁻⁴"
    assert (found["Highest on the fence"].standing, verdict.standing) == ("above", "likely_above")
    assert "higher on the fence, which does not count" in verdict.text
    (ring,) = verdict.limit_rings_m
    assert np.median(np.abs(np.array(ring)[:, 0])) == pytest.approx(200 * np.log10(5), abs=1)


def test_the_fence_decides_where_no_place_outside_it_is_given_and_without_one_all_are_the_public(judge):
    assert judge("netherlands", peak=1e-4, point=(0, 1e-4)).standing == "above"
    assert rows(judge("netherlands", point=(0, 1e-4)))["Workers: P"].judgement == "No limit applies"
    assert list(rows(judge(point=(0, 1e-4), fence_m=None))) == ["Public: P"]


def test_what_was_not_seen_is_not_called_low(judge):
    beyond = [{"name": "Far", "x_m": 1100, "y_m": 0, "people_day": 1}]
    assert judge(peak=0.1, population=beyond).standing == "unknown"  # the map ends at 1e-6
    assert judge(peak=1e-4, population=beyond).standing == "below"
    assert judge("netherlands", point=(500, 0), samples=1000).standing == "unknown"
    assert judge("netherlands", point=(500, 0)).standing == "below"
    assert judge(fence_m=None).standing == judge(None, point=(500, 1)).standing == "not_judged"


@pytest.mark.parametrize(
    ("criteria", "fn", "workers", "standing", "label"),
    [
        ("uk", {1: 1e-3, 50: 5e-4}, 0, "above", "50"),  # HSE's point is 2e-4
        ("uk", {1: 1e-3, 50: 1.5e-4}, 0, "may_be_above", "50"),
        ("uk", {1: 1e-3, 50: 1e-5}, 0, "alarp", "1"),
        ("uk", {1: 4e-5, 50: 5e-7}, 0, "below", "1"),
        ("netherlands", {1: 1e-2, 9: 1e-3}, 0, "below", "10"),  # its line starts at 10
        ("netherlands", {10: 1e-6, 100: 3e-7}, 0, "above", "100"),  # 1e-7
        ("netherlands", {10: 1e-4, 14: 1e-4}, 14, "may_be_above", "14"),  # they may all be workers
        ("netherlands", {10: 1e-4, 30: 1e-4}, 14, "above", "30"),
    ],
)
def test_the_fn_curve_is_judged_where_it_stands_worst(judge, criteria, fn, workers, standing, label):
    people = [{"name": "Staff", "x_m": 0, "y_m": 0, "people_day": workers}]
    verdict = judge(criteria, fn=fn, band=(0.5, 2), population=people)
    assert verdict.standing == rows(verdict)[f"Societal: {label} or more deaths"].standing == standing


def test_the_lines_pass_through_the_published_points(judge):
    for criteria, deaths, published in (("uk", 50, 1 / 5000), ("netherlands", 100, 1e-7), ("netherlands", 1000, 1e-9)):
        line = judge(criteria, fn={1: 1e-6, 100: 1e-7}).fn_lines[0]
        drawn = 10 ** np.interp(np.log10(deaths), np.log10(line.deaths), np.log10(line.frequency))
        assert drawn == pytest.approx(published, rel=1e-9)


@pytest.mark.parametrize(
    ("choice", "field"),
    [
        ({"criteria": "own"}, "public_limit_per_year"),
        ({"criteria": "uk", "public_limit_per_year": 1e-3}, "public_limit_per_year"),
        ({"criteria": "own", "public_limit_per_year": 1e-5, "negligible_per_year": 1e-4}, "negligible_per_year"),
        ({"criteria": "own", "public_limit_per_year": 1e-5, "fn_slope": 2}, "fn_limit_per_year"),
        ({"criteria": "own", "public_limit_per_year": 10_000}, "public_limit_per_year"),
    ],
)
def test_criteria_that_make_no_sense_are_refused(choice, field):
    with pytest.raises(InputError) as refusal:
        validate(CriteriaChoice, choice)
    assert [problem.field for problem in refusal.value.problems] == [field]
