import numpy as np
import pytest
from numba import njit
from scipy import special, stats

import knockon
from knockon.engine.sampling import blocks
from knockon.engine.sampling.kernels.draws import Purpose, normal_quantile, sample_key, uniform
from knockon.engine.sampling.run import Tally, prepare, simulate, summarise
from knockon.study.study import Study
from support.studies import case, example_study, tank


def terminal(samples):
    return example_study("coastal_terminal") | {"sampling": {"samples": samples}}


@pytest.mark.parametrize("make", [lambda: case("eight_tanks_hazard"), lambda: terminal(8000)])
def test_one_thread_and_two_agree_to_the_last_digit(make):
    assert len(prepare(Study.model_validate(make())).chunks) > 1
    assert knockon.run(make(), threads=1) == knockon.run(make(), threads=2)


def test_tallies_survive_storage_and_may_be_folded_early():
    document = case("eight_tanks_hazard", sampling={"samples": 100_000})
    prepared = prepare(Study.model_validate(document))
    first, second, *rest = (Tally.from_bytes(simulate(prepared, *chunk).to_bytes()) for chunk in prepared.chunks)
    folded = Tally.from_bytes(Tally.total([first, second]).to_bytes())
    assert summarise(prepared, [folded, *rest]).document() == knockon.run(document)
    with pytest.raises(ValueError, match="the study asks for 100000"):
        summarise(prepared, rest)


def test_another_seed_gives_other_samples():
    runs = [knockon.run(case("eight_tanks_independent", sampling={"samples": 1000, "seed": seed})) for seed in (1, 2)]
    assert runs[0]["resilience"]["index"] != runs[1]["resilience"]["index"]


def test_an_item_keeps_its_random_numbers_when_the_plant_changes():
    study = case("gasoline_depot_direct", sampling={"samples": 5000})
    before = knockon.run(study)["equipment"]["TK-3"]["direct"]
    study["plant"]["equipment"] = [tank("new", 500), *reversed(study["plant"]["equipment"][1:])]
    assert knockon.run(study)["equipment"]["TK-3"]["direct"] == before


def test_each_listed_chain_is_replayed_by_its_sample():
    study = case("eight_tanks_hazard", sampling={"samples": 20_000})
    chains = knockon.run(study)["scenarios"]
    assert len(chains) == 30
    for chain in chains[::5]:
        assert knockon.replay(study, chain["sample"])["chain"] == chain["name"]
    with pytest.raises(knockon.InputError, match="0 to 19999"):
        knockon.replay(study, 20_000)


def test_the_normal_quantile_agrees_with_scipy():
    chances = np.concatenate([np.geomspace(1e-15, 0.5, 300), 1 - np.geomspace(1e-7, 0.5, 300)])
    compiled = njit(lambda chance: normal_quantile(chance))
    assert [compiled(chance) for chance in chances] == pytest.approx(special.ndtri(chances), rel=2e-9, abs=1e-12)


def test_hashed_numbers_are_uniform_and_unrelated():
    @njit
    def draws(seed, count):
        found = np.zeros((3, count))
        for number in range(count):
            key = sample_key(np.uint64(seed), number)
            found[0, number], found[1, number] = uniform(key, Purpose.DAMAGE, 0), uniform(key, Purpose.DAMAGE, 1)
            found[2, number] = uniform(key, Purpose.RELEASE, 0)
        return found

    rows = np.concatenate([draws(1, 200_000), draws(2, 200_000)])
    assert min(stats.kstest(row, "uniform").pvalue for row in rows) > 1e-3
    correlation = np.corrcoef(np.concatenate([rows[:, 1:], rows[:, :-1]])) - np.eye(12)
    assert np.abs(correlation).max() < 4.5 / np.sqrt(200_000)


def test_taking_samples_by_wind_changes_only_the_last_digits(monkeypatch):
    study = example_study("gasoline_depot") | {"risk": None, "sampling": {"samples": 3000}}
    in_order = knockon.run(study)
    monkeypatch.setattr(blocks, "_CACHED_BYTES", 0)
    prepared = prepare(Study.model_validate(study))
    numbers = blocks.in_a_quick_order(prepared, np.arange(3000))
    weather = np.concatenate([block.samples["weather"].copy() for block in blocks.run_blocks(prepared, numbers)])
    winds = prepared.consequences.physics.weather_wind[weather].tolist()
    assert winds == sorted(winds)
    assert len(set(winds)) > 10
    assert knockon.run(study)["loss"]["domino"] == pytest.approx(in_order["loss"]["domino"], rel=1e-9)


def test_summing_up_leaves_the_prepared_notes_as_they_were():
    prepared = prepare(Study.model_validate(example_study("coastal_terminal") | {"sampling": {"samples": 64}}))
    before = prepared.notes.model_dump()
    results = summarise(prepared, [simulate(prepared, *chunk) for chunk in prepared.chunks])
    assert len(results.assumptions) > len(before["assumptions"])
    assert prepared.notes.model_dump() == before
