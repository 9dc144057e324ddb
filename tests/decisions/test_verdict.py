"""The verdict, on plants whose answer is known in closed form."""

import math
from statistics import NormalDist

import pytest

from knockon.engine.analyses.decisions.search import paying_set
from support.decisions import appraise, row_of_tanks, with_people

# Twice the strength saves this chance of failing, in a hundredth of the years, of a million, for ten years.
BENEFIT = (NormalDist().cdf(math.log(0.4 / 0.5) / 0.6) - NormalDist().cdf(math.log(0.4 / 1.0) / 0.6)) * 1e4 * 10
TERMS = {"discount_rate": 0, "life_years": 10}


def tanks_apart(**trigger):
    equipment = [
        {"id": name, "x_m": 500 * at, "y_m": 0, "diameter_m": 20, "fragility": "own"} for at, name in enumerate("AB")
    ]
    state = {"state": "failed", "repair_cost": 1e6, "repair_days": 100, "median_g": 0.5, "beta": 0.6}
    return {
        "plant": {"equipment": equipment},
        "fragilities": {"own": [state]},
        "trigger": {"kind": "shaking", "pga_g": 0.4} | trigger,
        "escalation": {"rule": "none"},
        "sampling": {"samples": 10_000},
    }


def anchors_at(*ratios, **asked):
    measures = [
        {"kind": "anchor", "item": name, "strength_factor": 2, "cost": BENEFIT / ratio}
        for name, ratio in zip("AB", ratios, strict=True)
    ]
    return appraise(tanks_apart(annual_rate=0.01), measures=measures, **TERMS | asked)


def test_without_a_budget_it_says_what_pays():
    appraisal = anchors_at(0.5, 4)
    assert (appraisal.proposal, appraisal.paying_set.measure_ids) == (None, ["anchor:B"])
    assert appraisal.paying_set.benefit_cost_ratio.mean == pytest.approx(4, rel=0.06)
    assert appraisal.verdict.finding == "pays" and appraisal.verdict.text.startswith("One measure pays for itself")
    assert appraisal.verdict.details[0].startswith("What to do: anchor B.")


def test_none_pays_names_the_nearest_and_what_was_not_counted():
    appraisal = anchors_at(0.3, 0.1)
    advice, people, doubts = appraisal.verdict.details
    assert (appraisal.verdict.text, appraisal.paying_set) == ("None of these 2 measures pays for itself.", None)
    assert "anchor A" in advice
    assert float(advice.rpartition("€")[2].strip("\xa0.").replace(",", "")) == pytest.approx(BENEFIT, rel=0.06)
    assert "No lives are counted" in people and "may still be needed" in people
    assert "business interruption" in doubts


@pytest.mark.parametrize(
    ("ratios", "asked", "finding", "words"),
    [
        ((1, 0.1), {}, "too_close", "pays"),
        ((2, 3), {"budget": 1}, "does_not_pay", "No measure within €1 pays"),
        ((2, 3), {"budget": BENEFIT / 2.5}, "pays", "one measure pays"),
        ((0.2, 0.3), {"budget": 1e6, "goal": "loss"}, "does_not_pay", "2 measures avoids most loss, but does not pay"),
        ((0.2, 0.3), {"budget": 1, "goal": "loss"}, "does_not_pay", "gains anything"),
    ],
)
def test_the_verdict_follows_the_budget_the_goal_and_the_sampling_error(ratios, asked, finding, words):
    verdict = anchors_at(*ratios, **asked).verdict
    assert verdict.finding == finding and words in verdict.text


def test_without_an_annual_frequency_nothing_is_said_to_pay_or_not():
    assert appraise(tanks_apart(), measures=[{"kind": "anchor", "item": "A"}]).verdict.finding == "no_rate"


def test_a_measure_that_does_not_pay_is_named_for_people_and_breaks_even_at_its_cost_per_life():
    study, asked = with_people(row_of_tanks()), {"measures": [{"kind": "anchor", "item": "B", "cost": 5e6}]}
    appraisal = appraise(study, **asked)
    assert appraisal.verdict.finding == "does_not_pay"
    assert "may still be needed" in appraisal.verdict.details[1] and "anchor B" in appraisal.verdict.details[1]
    valued = appraise(study, value_per_life=appraisal.measures[0].cost_per_life, **asked)
    assert valued.measures[0].benefit_cost_ratio.mean == pytest.approx(1)


def test_of_two_that_stop_the_same_loss_one_is_taken_and_two_that_pay_only_together_are_both():
    costs = [4, 6, 3, 3]

    def net(choice):
        return 10 * bool(choice & {0, 1}) + [0, 2, 9][len(choice & {2, 3})] - sum(costs[at] for at in choice)

    found = paying_set(lambda sets: map(net, sets), [net({at}) for at in range(4)], costs, ["a", "b", "c", "c"])
    assert found.choice == {0, 2, 3}
