"""Hands the scenarios that stand for a run to the models of harm."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.results.run import People
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.risk.scenarios import Scenarios
from knockon.engine.sampling.tally import Tally
from knockon.study.notes import Notes

_SOURCE = "Neyman allocation and double sampling, as in Cochran, Sampling Techniques (recalled)"


def replay_scenarios(prepared: Prepared, numbers: NDArray[np.int64], weights: Floats) -> Scenarios:
    """What is released, and in which weather, in the samples with these numbers."""
    weather, event = np.zeros(len(numbers), np.int32), np.zeros((len(numbers), len(prepared.site)), np.int32)
    done = 0
    for block in run_blocks(prepared, numbers, with_recovery=False):
        rows = slice(done, done + len(block.samples))
        weather[rows], event[rows] = (
            block.samples["weather"],
            prepared.consequences.modelled_number[block.fates["event"]],
        )
        done = rows.stop
    return Scenarios(weights, weather, event, prepared.study.sampling.samples)


def kept_scenarios(prepared: Prepared, tally: Tally) -> Scenarios:
    """Priority sampling (Duffield, Lund and Thorup 2007): a kept sample also stands for those that were dropped."""
    kept, dropped = tally.harmful[: tally.most_harmful], tally.harmful[tally.most_harmful :]
    threshold = dropped["priority"][0] if len(dropped) else 0.0
    return replay_scenarios(prepared, kept["sample"], kept["weight"] * np.maximum(1, threshold / kept["size"]))


def people_by_own_samples(prepared: Prepared, notes: Notes) -> People | None:
    """None unless the study seeks out its accidents. They need not wait for the run's samples."""
    if not prepared.seeks_accidents:
        return None
    # Their geometry libraries are slow to load.
    from knockon.engine.sampling.risk.assess import assess_dangers
    from knockon.engine.sampling.risk.seeking import seek_accidents
    from knockon.engine.sampling.risk.stakes import catalogue_of, stakes_of

    study = prepared.study
    notes.use_model("sampling for people", "Importance sampling in two phases", _SOURCE)
    physics = Consequences(study, prepared.site, notes)
    catalogue = catalogue_of(prepared, physics)
    sought = seek_accidents(prepared, stakes_of(prepared, catalogue))
    dangers = catalogue.dangers(prepared.consequences.effect_tables.weather, sought.happenings)
    return assess_dangers(study, physics, dangers, sought.estimate, sought.fewer_for_map(dangers, study.sampling.seed))


def people_by_tally(prepared: Prepared, tally: Tally, notes: Notes) -> People | None:
    if not prepared.counts_people:
        return None
    from knockon.engine.sampling.risk.assess import assess_people

    made, scenarios = prepared.consequences, kept_scenarios(prepared, tally)
    return assess_people(prepared.study, prepared.site, made.modelled_events, made.effect_tables, scenarios, notes)
