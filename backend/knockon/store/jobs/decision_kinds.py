"""Sweeps, criticality rankings and appraisals as jobs. Each request holds a `study` and what is `asked` of it."""

from __future__ import annotations

import gzip
import json
import time
from collections.abc import Callable, Sequence

from pydantic import TypeAdapter

from knockon.engine.analyses.decisions.appraisal import Appraiser
from knockon.engine.analyses.decisions.critical import CriticalEquipment
from knockon.engine.analyses.decisions.sweep import Sweep
from knockon.engine.analyses.decisions.trial import Tried
from knockon.engine.results.decisions import CriticalItem
from knockon.engine.results.run import Results
from knockon.engine.sampling.preparing.prepare import chunks_of, work_in_a_sample
from knockon.engine.sampling.run import Tally, simulate, summarise
from knockon.figures.verdict_on_measures import verdict_of
from knockon.store.jobs.kinds import JobKind, Paused, Work
from knockon.store.jobs.records import pack
from knockon.store.jobs.run_kind import fold_tallies
from knockon.store.kept import Kept
from knockon.store.tables import Document
from knockon.study.decisions import AppraisalRequest, PairedRequest, SweepRequest
from knockon.study.study import Study
from knockon.study.validation import validate

SEARCH_STEP_S = 1.0
_WORK_IN_A_SECOND = 4e6
_TRIED_SETS = TypeAdapter(dict[str, Tried])


class SweepWork(Work):
    """A short point is one part. A long one has a part for each chunk of its run, and one more that sums it up."""

    def __init__(self, request: Document, job_id: str, kept: Kept) -> None:
        self._sweep = Sweep(validate(Study, request["study"]), validate(SweepRequest, request["asked"]))
        # Through functions, so that all else that is kept does not count towards the size of this.
        self._prepared = lambda point: kept.get((job_id, point), lambda: self._sweep.prepared(point))
        self._forget = lambda point: kept.forget((job_id, point))
        self._parts: list[range] = []
        self.part_count = 0
        for study in map(self._sweep.study_at, range(len(self._sweep.points))):
            is_short = study.sampling.samples * work_in_a_sample(len(study.plant.equipment)) <= _WORK_IN_A_SECOND
            self._parts.append(range(self.part_count, self.part_count + 1 + (0 if is_short else len(chunks_of(study)))))
            self.part_count = self._parts[-1].stop
        self.groups = [parts for parts in self._parts if len(parts) > 1]

    def _point_of(self, part: int) -> tuple[int, range]:
        return next((point, parts) for point, parts in enumerate(self._parts) if part in parts)

    def compute(self, part: int) -> bytes:
        point, parts = self._point_of(part)
        if len(parts) == 1:
            return pack(self._sweep.run(point).document())
        prepared = self._prepared(point)
        return simulate(prepared, *prepared.chunks[part - parts.start]).to_bytes()

    def foldable_from(self, part: int) -> int | None:
        parts = self._point_of(part)[1]
        return parts.start if len(parts) > 1 else None

    def gather(self, part: int, outputs: Sequence[bytes]) -> bytes:
        point = self._point_of(part)[0]
        results = summarise(self._prepared(point), map(Tally.from_bytes, outputs))
        self._forget(point)
        return pack(results.document())

    def finish(self, outputs: Sequence[bytes]) -> Document:
        documents = [json.loads(gzip.decompress(output)) for output in outputs]
        table = self._sweep.table([Results.model_validate(document) for document in documents])
        pairs = zip(self._sweep.points, documents, strict=True)
        points = [{"values": values, "results": document} for values, document in pairs]
        return {"points": points, "table": table.model_dump(mode="json")}


class CriticalityWork(Work):
    def __init__(self, request: Document) -> None:
        self._ranking = CriticalEquipment(validate(Study, request["study"]), validate(PairedRequest, request["asked"]))
        self.part_count = self._ranking.part_count

    def compute(self, part: int) -> bytes:
        return self._ranking.assess(part).model_dump_json().encode()

    def finish(self, outputs: Sequence[bytes]) -> Document:
        return self._ranking.finish([CriticalItem.model_validate_json(output) for output in outputs]).document()


class AppraisalWork(Work):
    """A request may bring along what each measure gains `alone`, from an appraisal that differed only in money."""

    def __init__(self, request: Document) -> None:
        self._appraiser = Appraiser(validate(Study, request["study"]), validate(AppraisalRequest, request["asked"]))
        self._known = request.get("alone", {})
        self._unknown = [
            at for at, measure in enumerate(self._appraiser.measures) if measure.effect_key not in self._known
        ]
        self.part_count = len(self._unknown)

    def compute(self, part: int) -> bytes:
        return self._appraiser.assess(self._unknown[part]).model_dump_json().encode()

    def finish(self, outputs: Sequence[bytes]) -> Document:
        """The search for a set goes a second at a time: it starts again, and finds the sets that it has tried."""
        keys = [measure.effect_key for measure in self._appraiser.measures]
        known = self._known | {keys[at]: json.loads(outputs[part]) for part, at in enumerate(self._unknown)}
        alone = {key: known[key] for key in keys}
        tried = _TRIED_SETS.validate_json(outputs[-1]) if len(outputs) > self.part_count else {}
        pauses_at_s = None

        def remembered(name: str, try_set: Callable[[], Tried]) -> Tried:
            nonlocal pauses_at_s
            if name not in tried:
                if pauses_at_s is not None and time.monotonic() >= pauses_at_s:
                    raise Paused(_TRIED_SETS.dump_json(tried))
                pauses_at_s = pauses_at_s or time.monotonic() + SEARCH_STEP_S
                tried[name] = try_set()
            return tried[name]

        appraisal = self._appraiser.finish([Tried.model_validate(each) for each in alone.values()], 1, remembered)
        appraisal.verdict = verdict_of(appraisal)
        return {"appraisal": appraisal.document(), "alone": alone}


SWEEP = JobKind(load=SweepWork, fold=fold_tallies)
CRITICALITY = JobKind(load=lambda request, *_: CriticalityWork(request))
APPRAISAL = JobKind(load=lambda request, *_: AppraisalWork(request))
