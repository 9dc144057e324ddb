"""Policy terms through the whole engine."""

import csv
import math

import pytest
from scipy.stats import norm

from knockon.engine.analyses.run import run_whole
from knockon.study.study import Study
from support.insured import one_unit
from support.paths import REFERENCE

CERTAIN = {"kind": "shaking", "pga_g": 20}


def loss_of(policy, *, days=100, cost=1e6, margin=1000, spare_share=0, samples=10):
    """One item is out for `days`, while `spare_share` of the plant goes on working."""
    study = one_unit(CERTAIN, cost=cost, policy=policy, samples=samples, plant={"margin_per_day": margin})
    study["fragilities"]["own"][0]["repair_days"] = days
    study["plant"]["equipment"][0] |= {"kind": "atmospheric_tank", "volume_m3": 100, "substance": "water"}
    study["recovery"]["spare_m3"] = 100 * spare_share
    return run_whole(Study.model_validate(study)).loss


@pytest.mark.parametrize(
    ("policy", "gross"),
    [
        ({}, 1_100_000),
        ({"deductible": 300_000}, 800_000),
        ({"deductible": 2_000_000}, 0),
        ({"deductible": 300_000, "limit": 500_000}, 500_000),
        ({"deductible": 300_000, "limit": 500_000, "share": 0.25}, 125_000),
        ({"waiting_days": 30}, 1_070_000),
        ({"waiting_days": 130}, 1_000_000),
        ({"waiting_days": 30, "indemnity_days": 50}, 1_050_000),
        ({"waiting_days": 30, "indemnity_days": 50, "deductible": 1_020_000}, 30_000),
        ({"interruption_deductible": 150_000}, 1_000_000),
        ({"property_deductible": 2_000_000, "waiting_days": 30, "interruption_deductible": 20_000}, 50_000),
        ({"property_limit": 400_000, "interruption_limit": 60_000, "deductible": 10_000}, 450_000),
    ],
)
@pytest.mark.parametrize("method", ["calendar", "oasis"])
def test_terms_on_a_full_outage(policy, gross, method):
    loss = loss_of(policy | {"waiting_method": method})
    assert (loss.total.mean, loss.gross.mean) == (pytest.approx(1_100_000), pytest.approx(gross))


@pytest.mark.parametrize(("method", "paid"), [("calendar", 50 * 400), ("oasis", 100 * 400 - 30 * 1000)])
def test_the_two_methods_part_on_a_partial_outage(method, paid):
    loss = loss_of({"waiting_days": 30, "indemnity_days": 50, "waiting_method": method}, spare_share=0.6)
    assert loss.interruption.mean == pytest.approx(100 * 400)
    assert loss.gross.mean == pytest.approx(1e6 + paid)


def test_terms_apply_to_each_event_and_not_to_the_mean():
    mean, sd, deductible, limit = 1e6, 1e6, 1.2e6, 2e6
    sigma = math.sqrt(math.log(1 + (sd / mean) ** 2))

    def mean_excess(over):
        upper = math.log(mean / over) / sigma + sigma / 2
        return mean * norm.cdf(upper) - over * norm.cdf(upper - sigma)

    cost = {"distribution": "lognormal", "mean": mean, "sd": sd}
    gross = loss_of({"deductible": deductible, "limit": limit}, cost=cost, margin=0, samples=100_000).gross
    assert gross.se < 0.01 * gross.mean
    assert gross.mean == pytest.approx(mean_excess(deductible) - mean_excess(deductible + limit), abs=4 * gross.se)


@pytest.mark.shared
def test_the_oasis_method_gives_the_losses_that_oasis_publishes():
    def rows(name):
        return list(csv.DictReader((REFERENCE / "loss/ord_samples" / name).read_text().splitlines()))

    locations = {(row["PortNumber"], row["LocNumber"]): row for row in rows("bi_location.csv")}
    published, factors = rows("bi_expected_loc_summary.csv"), [0.25, 0.5, 0.75, 1, 2]
    assert len(published) == 35
    for expected in published:
        location, factor = (
            locations[expected["PortNumber"], expected["LocNumber"]],
            factors[int(expected["loss_factor_idx"])],
        )
        policy = {
            "waiting_method": "oasis",
            "waiting_days": float(location["BIWaitingPeriod"] or 0),
            "indemnity_days": float(location["BIPOI"] or 365),
            "interruption_deductible": float(location["LocDed4BI"] or 0),
            "interruption_limit": float(location["LocLimit4BI"] or 0) or None,
        }
        damage = factor * sum(float(location[key]) for key in ("BuildingTIV", "OtherTIV", "ContentsTIV"))
        # Half the plant is out for twice as long, which only the oasis method takes for the same loss.
        loss = loss_of(policy, days=730 * factor, cost=damage, margin=float(location["BITIV"]) / 365, spare_share=0.5)
        assert loss.total.mean == pytest.approx(float(expected["loss_gul"]))
        assert loss.gross.mean == pytest.approx(float(expected["loss_il"]))
