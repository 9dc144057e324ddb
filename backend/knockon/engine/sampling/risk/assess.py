"""The risk to people from a weighted set of scenarios."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import note_day_share
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event
from knockon.engine.models.people.population import MOST_CELLS, indoor_shares, people_of, stand_ins
from knockon.engine.models.people.probits import HEAT_PROBITS
from knockon.engine.results.risk import FnCurve
from knockon.engine.results.run import People
from knockon.engine.sampling.preparing.effect_tables import EffectTables
from knockon.engine.sampling.risk.dangers import gather_dangers
from knockon.engine.sampling.risk.kernel import Indices
from knockon.engine.sampling.risk.risk_map import ANNUAL_LEVELS, CONDITIONAL_LEVELS, Estimator, map_risk, point_risks
from knockon.engine.sampling.risk.scenarios import Scenarios
from knockon.engine.sampling.risk.tiles import Dangers
from knockon.study.effects import Risk
from knockon.study.notes import Notes
from knockon.study.site import Site
from knockon.study.study import Study
from knockon.study.trigger import OverYears


def people_near(
    dangers: Dangers, study: Study, site: Site, notes: Notes, most_cells: int = MOST_CELLS
) -> tuple[Floats, Floats, Floats]:
    """The places that stand in for everyone within reach, and the people outdoors and indoors there."""
    people, indoors = people_of(study.plant, notes), indoor_shares(study.plant, notes)
    if len(bounds_m := dangers.bounds_m()) == 0:
        return np.zeros((0, 2)), np.zeros((2, 0)), np.zeros((2, 0))
    sources_m = np.vstack([[(item.x_m, item.y_m) for item in site], dangers.patches.place_m[:, :2]])
    places_m, group, share = stand_ins(people, np.unique(sources_m, axis=0), bounds_m, most_cells)
    count = people.count[:, group] * share
    return places_m, count * (1 - indoors[:, group]), count * indoors[:, group]


def deaths_among_people(
    dangers: Dangers, study: Study, site: Site, notes: Notes, most_cells: int = MOST_CELLS
) -> Floats:
    return dangers.deaths(*people_near(dangers, study, site, notes, most_cells))


def fn_curve(deaths: Floats, weight: Floats) -> FnCurve:
    """The summed weight of scenarios with N or more deaths, for whole N: every one to 10, then 20 to a decade."""
    counted = deaths * (1 + 1e-6)  # so that rounding does not turn ten certain deaths into fewer
    most = math.floor(counted.max(initial=0))
    levels = np.unique(np.append(np.round(10 ** (np.arange(200) / 20)), max(most, 1)))
    levels = levels[levels <= most]
    return FnCurve(deaths=levels.tolist(), frequency=[float(weight[counted >= level].sum()) for level in levels])


def deaths_by_scenario(
    study: Study,
    site: Site,
    events: Sequence[Event],
    tables: EffectTables,
    scenarios: Scenarios,
    turn_numbers: Indices | None = None,
    notes: Notes | None = None,
) -> Floats:
    """[S] expected deaths among the plant's population.

    Give the samples' numbers as `turn_numbers`, and a sample's deaths do not depend on which others are in the set.
    """
    notes = notes or Notes()
    physics = Consequences(study, site, notes)
    dangers = gather_dangers(physics, study.risk or Risk(), events, tables.weather, scenarios, turn_numbers)
    physics.note_warnings()
    return deaths_among_people(dangers, study, site, notes)


def assess_people(
    study: Study, site: Site, events: Sequence[Event], tables: EffectTables, scenarios: Scenarios, notes: Notes
) -> People:
    physics = Consequences(study, site, notes)
    dangers = gather_dangers(physics, study.risk or Risk(), events, tables.weather, scenarios)
    return assess_dangers(study, physics, dangers, scenarios.estimate, dangers)


def assess_dangers(
    study: Study, physics: Consequences, dangers: Dangers, estimate: Estimator, on_map: Dangers
) -> People:
    """The map; and for a plant with a population, the F-N curve and the expected deaths."""
    risk, site, notes = study.risk or Risk(), physics.site, physics.notes
    notes.assume_defaults("risk", risk, "heat_probit")
    notes.use_model("death by heat", risk.heat_probit, HEAT_PROBITS[risk.heat_probit][2])
    physics.note_warnings()
    has_rates = isinstance(study.trigger, OverYears) or study.trigger.annual_rate is not None
    most = math.inf if has_rates else 1.0  # weights add up to 1 only on average, and a chance must not pass it
    points, levels = (
        point_risks(dangers, risk.points, estimate, most),
        ANNUAL_LEVELS if has_rates else CONDITIONAL_LEVELS,
    )
    risk_map = map_risk(on_map, site, study.plant.origin, risk, levels, most, notes)
    risk_map.points = points
    if not study.plant.population:
        return People(death_probability=risk_map, fn_curve=None, deaths=None)
    note_day_share(study.weather, notes)
    deaths = deaths_among_people(dangers, study, site, notes)
    curve = fn_curve(deaths, dangers.accidents.weight)
    curve.frequency = np.minimum(curve.frequency, most).tolist()
    return People(death_probability=risk_map, fn_curve=curve, deaths=estimate(deaths))
