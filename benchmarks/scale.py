"""Whole runs with full physics, the gain from a second thread, and memory against the number of samples."""

from __future__ import annotations

import math
import statistics
import time
from typing import Any

import knockon
from benchmarks.command import time_study
from knockon.engine.sampling.run import prepare, simulate
from knockon.study.study import Study
from support.studies import case, example_study

STRONG_SHAKING = {"kind": "shaking", "pga_g": 0.5}


def port(tanks: int, *, all_differ: bool = False) -> dict[str, Any]:
    """Tanks of 12 to 40 m, 70 m apart, with every default, the depot's wind rose and the terminal's hazard.

    There are 32 designs among them, unless `all_differ`.
    """
    fuels, in_a_row = ("gasoline", "diesel", "crude", "kerosene"), round(math.sqrt(1.6 * tanks))
    equipment = [
        {"id": f"T{at}", "x_m": 70 * (at % in_a_row), "y_m": 70 * (at // in_a_row), "substance": fuels[at // 3 % 4]}
        | {"diameter_m": 12 + 4 * (at * 5 % 8) + all_differ * at / tanks}
        for at in range(tanks)
    ]
    return {
        "plant": {"equipment": equipment, "margin_per_day": 1e6},
        "trigger": example_study("coastal_terminal")["trigger"],
        "weather": example_study("gasoline_depot")["weather"],
        "recovery": {"crews": 50},
        "risk": {"cells": 100},
        "sampling": {"samples": 100_000},
    }


def _seconds(study: dict[str, Any], threads: int) -> float:
    start = time.perf_counter()
    knockon.run(study, threads=threads)
    return time.perf_counter() - start


def _eight_tanks(samples: int) -> dict[str, Any]:
    return case("eight_tanks_independent", sampling={"samples": samples})


def _sampling_s(tanks: int) -> float:
    """CPU time for one sample."""
    prepared = prepare(Study.model_validate(port(tanks)))
    simulate(prepared, 0, 64)
    start_s, chunks = time.process_time(), [chunk for chunk in prepared.chunks if chunk[0] < 10_000]
    for chunk in chunks:
        simulate(prepared, *chunk)
    return (time.process_time() - start_s) / sum(count for _, count in chunks)


def measure() -> dict[str, float]:
    depot = example_study("gasoline_depot")
    depot["risk"]["cells"] = 100
    shaken = depot | {"trigger": STRONG_SHAKING, "sampling": {"samples": 1_000_000}}
    figures, long = {}, _eight_tanks(8_000_000)
    ports = {"1,000": port(1000), "1,000 differing": port(1000, all_differ=True), "5,000": port(5000)}
    for name, study in ports.items():
        usage = time_study(study)
        figures[f"{name} tanks, 100,000 samples, a wind rose and a risk map, s"] = usage.seconds
        figures[f"{name} tanks, peak memory, MB"] = usage.peak_mb
    return figures | {
        "from 100 tanks to 1,000, time to sample, times": _sampling_s(1000) / _sampling_s(100),
        "gasoline depot under its hazard curve with a 100 × 100 risk map, s": time_study(depot).seconds,
        "gasoline depot at 0.5 g, a million samples and a 100 × 100 risk map, s": time_study(shaken).seconds,
        "two threads, times as fast as one": statistics.median(_seconds(long, 1) / _seconds(long, 2) for _ in range(3)),
        "eight tanks, peak memory at 2 million samples, MB": time_study(_eight_tanks(2_000_000)).peak_mb,
        "eight tanks, peak memory at 20 million samples, MB": time_study(_eight_tanks(20_000_000)).peak_mb,
    }
