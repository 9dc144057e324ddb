"""Small plants for the tests of decisions, and plain runs to hold the answers against."""

from copy import deepcopy

from knockon.engine.analyses.decisions.appraisal import Appraiser
from knockon.engine.analyses.run import run_whole
from knockon.figures.verdict_on_measures import verdict_of
from knockon.study.decisions import AppraisalRequest
from knockon.study.study import Study
from knockon.study.validation import validate

CURVE = {"kind": "hazard_curve", "pga_g": [0.05, 0.2, 0.5, 1.5], "annual_rate": [0.05, 0.008, 0.002, 0.0001]}


def row_of_tanks(samples=2000, seed=3, **sections):
    """A to D in a row. Each heats its neighbours; the horizon is left to its default."""
    sizes = {"A": 2000, "B": 5000, "C": 3000, "D": 1000}
    tanks = [{"id": name, "x_m": 40 * at, "y_m": 0, "volume_m3": sizes[name]} for at, name in enumerate(sizes)]
    flux = {"A": {"B": 30, "C": 6}, "B": {"A": 25, "C": 35, "D": 5}, "C": {"B": 20, "D": 30}, "D": {"C": 15}}
    study = {
        "name": "Row",
        "defaults": "screening",
        "plant": {
            "name": "Row",
            "equipment": [tank | {"price_per_m3": 500} for tank in tanks],
            "heat_flux_kw_m2": flux,
            "margin_per_day": 20_000,
        },
        "trigger": CURVE,
        "sampling": {"samples": samples, "seed": seed},
    }
    return deepcopy(study | sections)


def two_bunds(samples=2000, **sections):
    """A to D share a bund and E and F another, and a sphere stands apart. Every default is the best estimate's."""
    tanks = [
        {"id": name, "x_m": 20 + 30 * at, "y_m": 25, "diameter_m": 20, "height_m": 10, "bund": "West"}
        for at, name in enumerate("ABCD")
    ]
    tanks += [tanks[at] | {"id": name, "y_m": 125, "bund": "East"} for at, name in enumerate("EF")]
    equipment = [tank | {"substance": "gasoline", "anchored": False, "price_per_m3": 500} for tank in tanks]
    equipment.append({"id": "S", "x_m": 150, "y_m": 125, "kind": "pressurised_tank", "volume_m3": 500})
    bunds = [
        {"id": "West", "outline_m": [[0, 0], [130, 0], [130, 50], [0, 50]], "height_m": 1},
        {"id": "East", "outline_m": [[0, 100], [70, 100], [70, 150], [0, 150]], "height_m": 1.2},
    ]
    plant = {"equipment": equipment, "bunds": bunds, "margin_per_day": 20_000}
    return deepcopy({"plant": plant, "trigger": CURVE, "sampling": {"samples": samples, "seed": 3}} | sections)


def with_people(study):
    study["plant"]["population"] = [{"name": "Yard", "x_m": 60, "y_m": 28, "people_day": 10, "indoors_day": 0}]
    study["risk"] = {"cells": 10, "margin_m": 50}
    return study


def with_items(study, **fields_by_id):
    changed = deepcopy(study)
    for item in changed["plant"]["equipment"]:
        item.update(fields_by_id.get(item["id"], {}))
    return changed


def plain_run(study):
    return run_whole(validate(Study, study), threads=1)


def appraise(study, **asked):
    appraiser = Appraiser(validate(Study, study), validate(AppraisalRequest, asked))
    appraisal = appraiser.finish([appraiser.assess(part) for part in range(len(appraiser.measures))])
    return appraisal.model_copy(update={"verdict": verdict_of(appraisal)})
