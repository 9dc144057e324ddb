"""A small study for tests of the service, and its results without the service."""

import json
from functools import cache

from knockon.study.study import Study
from support.paths import CASES

# More chunks than are folded at once.
SAMPLES_IN_TWELVE_CHUNKS = 1_500_000


def small_study(name="Small", samples=2000):
    """Eight tanks under a hazard curve."""
    study = json.loads((CASES / "eight_tanks_hazard.study.json").read_text())
    return study | {"name": name, "sampling": {"samples": samples, "seed": 7}}


def long_study(name):
    return small_study(name, SAMPLES_IN_TWELVE_CHUNKS)


@cache
def _results_of_long_study():
    from knockon.engine.analyses.run import run_whole

    return run_whole(Study.model_validate(long_study("Undisturbed")), threads=1).document()


def undisturbed_results(name):
    """What the command line gives for `long_study(name)`."""
    return _results_of_long_study() | {"name": name}
