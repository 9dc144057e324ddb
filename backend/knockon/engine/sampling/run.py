"""The engine's three steps, and a run of them on this machine's threads."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from knockon.engine.results.run import Results
from knockon.engine.sampling.preparing.prepare import Prepared, prepare
from knockon.engine.sampling.simulate import simulate
from knockon.engine.sampling.summary.summarise import summarise
from knockon.engine.sampling.tally import Tally
from knockon.engine.threads import on_granted_threads

__all__ = ["Prepared", "Tally", "prepare", "run_prepared", "simulate", "summarise"]


def run_prepared(prepared: Prepared, on_progress: Callable[[float], None] | None = None) -> Results:
    """On the granted threads. `on_progress` is told the share of the samples that is done."""
    chunks = prepared.chunks

    def tallies() -> Iterator[Tally]:
        for done, tally in enumerate(on_granted_threads(lambda chunk: simulate(prepared, *chunk), chunks), start=1):
            yield tally
            if on_progress:
                on_progress(done / len(chunks))

    return summarise(prepared, tallies())
