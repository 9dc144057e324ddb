"""The kernels and the plain simulator make the same of every sample of many random studies."""

import math
from collections import Counter
from typing import get_args

import pytest

from knockon.study.settings import Escalation
from plain.adapter import Model
from plain.draws import NEXT_SEQUEL
from plain.random_studies import random_study
from plain.simulate import numbered, simulate

RULES = get_args(Escalation.model_fields["rule"].annotation)
STUDIES = 60
MONEY = ("cost", "loss", "direct", "total", "domino", "gross")


def agree(key, plain, engine, time_tolerance):
    if not (isinstance(plain, int | float) and isinstance(engine, int | float)):
        return plain == engine
    if key.endswith("_s"):
        return math.isclose(plain, engine, rel_tol=time_tolerance)
    # Their normal quantile is good to 1e-9, which on a spread of a million shows in a cost near zero.
    return math.isclose(plain, engine, rel_tol=1e-6, abs_tol=0.01 if key.endswith(MONEY) else 1e-8)


def differences(plain, engine, rule):
    # The kernels keep rates of dose in single precision. The thermal rule reads its heat balance from a table, which is
    # coarse just above the critical flux.
    tolerance = 5e-3 if rule == "thermal" else 1e-4
    pairs = {key: (plain.get(key), engine.get(key)) for key in plain | engine}
    return [
        f"{key}: plain {pair[0]}, engine {pair[1]}" for key, pair in pairs.items() if not agree(key, *pair, tolerance)
    ]


@pytest.mark.parametrize("rule", RULES)
def test_the_kernels_do_what_the_manual_says(rule):
    levels = Counter()
    for seed in range(STUDIES):
        model = Model(random_study(rule, seed))
        for number, engine in enumerate(model.engine_samples()):
            plain = simulate(model, number)
            found = differences(plain, engine | numbered(model.engine_journal(number)), rule)
            assert not found, "\n".join([f"sample {number} of random_study({rule!r}, {seed})", *found])
            levels.update(value for key, value in plain.items() if key.endswith(" level"))
    # Agreement would mean little if nothing happened.
    assert levels[0] > 1000
    assert rule == "none" or levels[2] > 100


def test_a_sequel_turns_the_draws_of_the_releases_and_the_weather():
    for seed in range(15):
        model, numbers = Model(random_study("levels", seed)), [at + 3 * at * NEXT_SEQUEL for at in range(12)]
        for number, engine in zip(numbers, model.engine_samples(numbers), strict=True):
            assert not differences(simulate(model, number), engine, "levels")


@pytest.mark.parametrize("crews, order", [(7, "shortest_first"), (37, "most_capacity_per_day")])
def test_they_agree_on_a_plant_too_large_to_sort_in_one_piece(crews, order):
    study = random_study("thermal", crews, items=110)
    study["plant"] = {key: study["plant"][key] for key in ("origin", "equipment", "bunds")} | {"margin_per_day": 1e4}
    study |= {"trigger": {"kind": "shaking", "pga_g": 0.9}, "recovery": {"crews": crews, "order": order}}
    model = Model(study | {"sampling": {"samples": 3}})
    for number, engine in enumerate(model.engine_samples()):
        plain = simulate(model, number)
        assert not differences(plain, engine | numbered(model.engine_journal(number)), "thermal")
        assert sum(key.endswith(" level") for key in plain) > 64
