"""How long the decisions take, for the example terminal and for 60 tanks, and how much pairing shrinks their errors."""

from __future__ import annotations

import math
import time
from typing import Any

from knockon.engine.analyses.decisions.appraisal import Appraiser
from knockon.engine.analyses.decisions.critical import CriticalEquipment
from knockon.engine.results.decisions import Appraisal
from knockon.engine.threads import in_order
from knockon.study.decisions import AppraisalRequest, PairedRequest
from knockon.study.study import Study
from knockon.study.validation import validate
from support.studies import example_study

BUDGET = 1_000_000


def sixty_tanks() -> dict[str, Any]:
    """Ten blocks of six tanks of 12 to 40 m with every default, and the terminal's hazard, wind rose and village."""
    terminal, fuels = example_study("coastal_terminal"), ("gasoline", "diesel", "crude", "kerosene")
    equipment = []
    for at in range(60):
        block, diameter_m = at // 6, 12 + 4 * (at // 6 * 5 % 8)
        x_m, y_m = 230 * (block % 4) + 1.5 * diameter_m * (at % 3), 170 * (block // 4) + 1.5 * diameter_m * (at % 2)
        equipment.append(
            {"id": f"T{at}", "x_m": x_m, "y_m": y_m, "diameter_m": diameter_m, "substance": fuels[block % 4]}
        )
    plant = {"equipment": equipment, "margin_per_day": 2e5, "population": terminal["plant"]["population"]}
    return {"plant": plant, "trigger": terminal["trigger"], "weather": terminal["weather"], "risk": {"cells": 100}}


def _appraised(document: dict[str, Any], **asked: Any) -> tuple[Appraisal, float]:
    start = time.perf_counter()
    appraiser = Appraiser(validate(Study, document), AppraisalRequest(**asked))
    appraisal = appraiser.finish(list(in_order(appraiser.assess, range(len(appraiser.measures)), None)))
    return appraisal, time.perf_counter() - start


def measure() -> dict[str, float]:
    terminal = example_study("coastal_terminal")
    _appraised(terminal, samples=100, measures=[{"kind": "repair_crew"}])  # loads the compiled kernels

    start = time.perf_counter()
    ranking = CriticalEquipment(validate(Study, terminal), PairedRequest())
    ranking.finish(list(in_order(ranking.assess, range(ranking.part_count), None)))
    critical_s = time.perf_counter() - start
    appraisal, ranked_s = _appraised(terminal)
    sixty, sixty_s = _appraised(sixty_tanks())

    # Two unrelated runs would each bring about the base's error.
    best, unpaired_se = appraisal.measures[0], math.sqrt(2) * appraisal.base.loss.se
    return {
        f"example terminal, rank its {ranking.part_count} items, s": critical_s,
        f"example terminal, a verdict on its {len(appraisal.measures)} measures, s": ranked_s,
        f"example terminal, the same with a set for EUR {BUDGET:,}, s": _appraised(terminal, budget=BUDGET)[1],
        "example terminal, best measure, unpaired over paired error, times": unpaired_se / best.gain.loss.se,
        f"60 tanks, a verdict on their {len(sixty.measures)} measures, s": sixty_s,
        "60 tanks, the same with the chance that each pays, s": _appraised(sixty_tanks() | {"uncertainty": {}})[1],
    }


if __name__ == "__main__":
    for label, value in measure().items():
        print(f"{label}: {value:.1f}")
