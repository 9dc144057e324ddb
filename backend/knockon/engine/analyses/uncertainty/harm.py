"""The harm to people in the trials' samples."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from knockon.engine.analyses.uncertainty.trials import Outcomes, Trials
from knockon.engine.arrays import Floats
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.sampling.risk.assess import deaths_among_people
from knockon.engine.sampling.risk.dangers import gather_dangers
from knockon.engine.sampling.risk.scenarios import Scenarios
from knockon.study.effects import Risk
from knockon.study.notes import Notes


class Harm(NamedTuple):
    """The figures are the deaths, and then the risk at each named point."""

    by_run: Floats  # [run, figure]
    by_stratum: Floats  # [stratum, figure] summed over the worlds' runs of the plant as it is
    tolls: Floats  # [sample, (stratum, weight, deaths)] of those runs


def assess_harm(trials: Trials, outcomes: Outcomes) -> Harm:
    prepared, runs = trials.prepared, len(outcomes.figures)
    study, consequences, strata = prepared.study, prepared.consequences, len(prepared.conditions.strata)
    risk, stratum = study.risk or Risk(), outcomes.number % strata
    by_run, by_stratum = np.zeros((runs, 1 + len(risk.points))), np.zeros((strata, 1 + len(risk.points)))
    if len(outcomes.run) == 0 or not (risk.points or study.plant.population):
        return Harm(by_run, by_stratum, np.zeros((0, 3)))

    scenarios = Scenarios(outcomes.weight, outcomes.weather, consequences.modelled_number[outcomes.event], 1)
    physics, states = Consequences(study, prepared.site, Notes()), consequences.effect_tables.weather
    dangers = gather_dangers(physics, risk, consequences.modelled_events, states, scenarios, outcomes.number // strata)
    flame = np.ones(runs, np.float32)
    flame[1 : 2 * len(trials.z) : 2] = np.exp(trials.doubts.of_plant("flame", trials.z))
    shining = dangers.accidents.fire_share * np.repeat(flame[outcomes.run], np.diff(dangers.accidents.first_fire))
    accidents = dangers.accidents._replace(fire_share=shining)
    dangers = replace(dangers, accidents=accidents)

    is_base = (outcomes.run % 2 == 0) & (outcomes.run < 2 * len(trials.z))
    deaths = deaths_among_people(dangers, study, prepared.site, Notes()) if study.plant.population else 0 * stratum
    places_m = np.array([(point.x_m, point.y_m) for point in risk.points], float)
    for sums, group in ((by_run, outcomes.run), (by_stratum, np.where(is_base, stratum, strata))):
        sums[:, 0] = np.bincount(group, outcomes.weight * deaths, len(sums) + 1)[:-1]
        for number in range(len(sums)) if risk.points else ():
            some = accidents._replace(order=accidents.order[group[accidents.order] == number])
            sums[number, 1:] = replace(dangers, accidents=some).individual_risk(places_m).risk
    return Harm(by_run, by_stratum, np.column_stack([stratum, outcomes.weight, deaths])[is_base])
