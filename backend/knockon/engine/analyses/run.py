"""A whole run: its chunks of samples and, where the study asks how sure the results are, its trials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from knockon.cores import usable_cores
from knockon.engine.results.run import Results
from knockon.engine.sampling.first_run import compile_ahead
from knockon.engine.sampling.run import Prepared, Tally, prepare, run_prepared, simulate, summarise
from knockon.engine.threads import Done, granting, on_granted_threads
from knockon.study.notes import Notes
from knockon.study.study import Study

if TYPE_CHECKING:
    from knockon.engine.analyses.uncertainty.trials import Trials


def trials_of(prepared: Prepared) -> Trials | None:
    if prepared.study.uncertainty is None:
        return None
    from knockon.engine.analyses.uncertainty.trials import Trials  # it needs scipy, which is slow to load

    return Trials(prepared)


def with_ranges(trials: Trials, tallies: Iterable[Tally], outputs: Iterable[bytes]) -> Results:
    """`outputs` are those of the trials' parts, in their order."""
    from knockon.engine.analyses.uncertainty.ranges import RangeFinder
    from knockon.engine.analyses.uncertainty.trials import Outcomes

    tally = Tally.total(tallies)
    results = summarise(trials.prepared, [tally])
    notes = Notes.of(results.notices or [])
    outcomes = Outcomes.joined([Outcomes.from_bytes(output) for output in outputs])
    results.uncertainty = RangeFinder(trials, outcomes, tally.sums, results, notes).ranges()
    results.notices, results.warnings = notes.ranked(), [notice.text for notice in notes.ranked()]
    return results


def run_whole(study: Study, threads: int | None = None, on_progress: Callable[[float], None] | None = None) -> Results:
    """On this machine's threads. `on_progress` is told the share that is done."""
    if (threads or usable_cores()) > 1:
        compile_ahead(study.escalation.rule)
    with granting(threads):
        prepared = prepare(study)
        trials = trials_of(prepared)
        return _run_with_ranges(trials, on_progress) if trials else run_prepared(prepared, on_progress)


def _run_with_ranges(trials: Trials, on_progress: Callable[[float], None] | None) -> Results:
    prepared, chunks = trials.prepared, trials.prepared.chunks

    def counted(parts: Iterator[Done], before: int) -> Iterator[Done]:
        for done, part in enumerate(parts, start=before + 1):
            yield part
            if on_progress:
                on_progress(done / (len(chunks) + len(trials.parts)))

    outcomes = list(counted(on_granted_threads(trials.run, range(len(trials.parts))), 0))
    tallies = counted(on_granted_threads(lambda chunk: simulate(prepared, *chunk), chunks), len(outcomes))
    return with_ranges(trials, tallies, outcomes)
