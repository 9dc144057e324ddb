"""A run as a job: the same three steps of the engine that the command line calls."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from knockon.engine.analyses.run import trials_of, with_ranges
from knockon.engine.sampling.preparing.prepare import work_in_a_sample
from knockon.engine.sampling.run import Tally, prepare, simulate, summarise
from knockon.engine.threads import granting
from knockon.store.jobs.kinds import JobKind, Work
from knockon.store.runs import record_headline
from knockon.store.tables import Document
from knockon.study.study import Study
from knockon.study.validation import validate

_MOST_WORK_IN_ONE_STEP = 150_000  # a tenth of a second of sampling
_FEW_ITEMS = 20  # handing their parts to threads takes longer than doing them


class RunWork(Work):
    """The chunks of samples come first, and then the trials behind the ranges, if the study asks for them.

    A small run has no parts, since handing them out and storing them would take longer than their samples.
    """

    def __init__(self, document: Document) -> None:
        study = validate(Study, document)
        work = study.sampling.samples * work_in_a_sample(len(study.plant.equipment))
        # The job's other threads wait while it is prepared and summed up, so those steps may use every core.
        self._threads = 1 if work <= _MOST_WORK_IN_ONE_STEP and len(study.plant.equipment) <= _FEW_ITEMS else None
        with granting(self._threads):
            self.prepared = prepare(study)
        self._chunks, self._trials = self.prepared.chunks, trials_of(self.prepared)
        self._trial_count = len(self._trials.parts) if self._trials else 0
        is_small = work <= _MOST_WORK_IN_ONE_STEP and self._trial_count <= 2
        self.part_count = 0 if is_small else len(self._chunks) + self._trial_count

    def compute(self, part: int) -> bytes:
        if self._trials and part >= len(self._chunks):
            return self._trials.run(part - len(self._chunks))
        return simulate(self.prepared, *self._chunks[part]).to_bytes()

    def foldable_from(self, part: int) -> int | None:
        return 0 if part < len(self._chunks) else None

    def finish(self, outputs: Sequence[bytes]) -> Document:
        tallies: Iterable[Tally]
        if self.part_count:
            first_trial = len(outputs) - self._trial_count
            tallies, trials = map(Tally.from_bytes, outputs[:first_trial]), outputs[first_trial:]
        else:
            tallies = (simulate(self.prepared, *chunk) for chunk in self._chunks)
            trials = [self.compute(len(self._chunks) + at) for at in range(self._trial_count)]
        with granting(self._threads):
            if self._trials is None:
                return summarise(self.prepared, tallies).document()
            return with_ranges(self._trials, tallies, trials).document()


def fold_tallies(outputs: Sequence[bytes]) -> bytes:
    return Tally.total(map(Tally.from_bytes, outputs)).to_bytes()


RUN = JobKind(load=lambda study, *_: RunWork(study), fold=fold_tallies, record=record_headline)
