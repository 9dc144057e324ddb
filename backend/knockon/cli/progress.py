"""Progress on standard error: a bar on a terminal, a few plain lines elsewhere."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_LEAST_LEFT_S = 2


@contextmanager
def _saying_when_compiling() -> Iterator[None]:
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, _: Any) -> None:
            if not self.said:
                self.said = True
                print("Compiling the engine for this machine. That happens once, within a minute.", file=sys.stderr)

        def on_end(self, _: Any) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield


def _time_left(elapsed_s: float, first_share: float, share: float) -> str:
    from knockon.figures.numbers import duration

    left_s = elapsed_s * (1 - share) / (share - first_share) if share > first_share else 0
    return f", about {duration(left_s / 60)} left" if left_s >= _LEAST_LEFT_S else ""


@contextmanager
def showing_progress(label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share of the work that is done."""
    with _saying_when_compiling():
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress

            with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
                task = bar.add_task(label, total=1)
                yield lambda share: bar.update(task, completed=share)
            return
        quarters_shown, first = 0, None

        def print_quarter(share: float) -> None:
            nonlocal quarters_shown, first
            first = first or (time.monotonic(), share)  # what goes before the first part sets no pace
            if int(share * 4) > quarters_shown:
                quarters_shown = int(share * 4)
                print(
                    f"{label}: {share:.0%}{_time_left(time.monotonic() - first[0], first[1], share)}", file=sys.stderr
                )

        yield print_quarter
