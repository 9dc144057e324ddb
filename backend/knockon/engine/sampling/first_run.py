"""Compiles the engine on two cores before its first run: the trigger and the rule on one, the rest on the other."""

from __future__ import annotations

import gc
import sys
from dataclasses import replace

import numpy as np

from knockon.engine.compiled import is_missing
from knockon.engine.compilers import start_compiler
from knockon.engine.sampling.blocks import RULES, run_blocks
from knockon.engine.sampling.kernels.recovery import recover
from knockon.engine.sampling.run import prepare, simulate, summarise
from knockon.study.study import Study

_OTHERS = "others"
_TANKS = 16  # enough for its chains to be counted by bund


def compile_ahead(rule: str = "thermal") -> None:
    """Returns at once. Whatever calls a kernel meanwhile waits for it."""
    for part, kernel in ((rule, RULES.get(rule)), (_OTHERS, recover)):
        if kernel and is_missing(kernel):
            start_compiler(__name__, part)


def _small_study(rule: str, recovery: dict[str, float], **of_plant: object) -> Study:
    tanks = [
        {"id": f"T{at}", "x_m": 90 * at, "y_m": 0, "diameter_m": 20, "substance": "gasoline"} for at in range(_TANKS)
    ]
    return Study.model_validate(
        {
            "plant": {"equipment": tanks, **of_plant},
            "trigger": {"kind": "shaking", "pga_g": 1},
            "escalation": {"rule": rule},
            "recovery": recovery,
            "risk": {"cells": 10},
            "sampling": {"samples": 200},
        }
    )


def _compile(part: str) -> None:
    gc.disable()  # numba makes many objects, and this process is short-lived
    if part == _OTHERS:
        prepared = replace(prepare(_small_study("thermal", {})), fireground=None)  # so that nothing escalates
        summarise(prepared, [simulate(prepared, *chunk) for chunk in prepared.chunks])
    else:
        # With its own heat and horizon, it needs neither the flames' kernels nor that of recovery.
        study = _small_study(part, {"horizon_days": 100}, heat_flux_kw_m2={"T0": {"T1": 10}})
        next(run_blocks(prepare(study), np.arange(1), with_recovery=False))


if __name__ == "__main__":
    _compile(sys.argv[1])
