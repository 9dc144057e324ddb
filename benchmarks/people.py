"""The coastal example's deaths: their error, what it costs, and the gain from a second thread."""

from __future__ import annotations

import math
import statistics
import time

import knockon
from support.studies import example_study

_SEEDS = 20


def _run(seed: int, threads: int) -> tuple[dict[str, float], float]:
    study = example_study("coastal_terminal")
    study["sampling"]["seed"], start_s = seed, time.perf_counter()
    return knockon.run(study, threads=threads)["annual"]["deaths"], time.perf_counter() - start_s


def measure() -> dict[str, float]:
    _run(0, 1)
    deaths, seconds = zip(*(_run(seed, 1 + seed % 2) for seed in range(_SEEDS)), strict=True)
    means = [each["mean"] for each in deaths]
    stated, mean = math.sqrt(statistics.fmean(each["se"] ** 2 for each in deaths)), statistics.fmean(means)
    return {
        "coastal terminal, stated error of the deaths, %": 100 * stated / mean,
        f"coastal terminal, their scatter over {_SEEDS} seeds, %": 100 * statistics.stdev(means) / mean,
        "coastal terminal, whole run on one thread, s": statistics.median(seconds[::2]),
        "coastal terminal, two threads, times as fast as one": statistics.median(
            one / two for one, two in zip(seconds[::2], seconds[1::2], strict=True)
        ),
    }
