"""Runs the benchmarks that are named, or all of them, and prints a Markdown table."""

from __future__ import annotations

import os
import platform
import sys
from importlib import import_module

from benchmarks.warm_up import warm_up

NAMES = (
    "engine",
    "scale",
    "people",
    "start_up",
    "faults",
    "zones",
    "importing",
    "insurers",
    "sites",
    "measures",
    "page",
    "workers",
    "fairness",
)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"no benchmark is called {', '.join(sorted(unknown))}: choose from {', '.join(NAMES)}")
    warm_up()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| benchmark | measure | value |\n|---|---|---|")
    for name in names or NAMES:
        for label, value in import_module(f"benchmarks.{name}").measure().items():
            print(f"| {name} | {label} | {f'{value:,.0f}' if value >= 100 else f'{value:.3g}'} |", flush=True)


main(sys.argv[1:])
