"""Tries sets of measures on one study's random numbers."""

from __future__ import annotations

from collections.abc import Sequence

from knockon.engine.analyses.decisions.baseline import Baseline
from knockon.engine.analyses.decisions.measure_effects import MeasureEffects
from knockon.engine.analyses.decisions.variants import prepare_like
from knockon.engine.results.decisions import GainFactors, Outcomes
from knockon.engine.sampling.run import prepare
from knockon.study.decisions import Measure
from knockon.study.notes import Output
from knockon.study.study import Study


class Tried(Output):
    """What a measure gains by itself, whatever it costs."""

    gain: Outcomes
    doubt: GainFactors | None = None


class Trial:
    def __init__(self, study: Study, cell_fields: Sequence[str] = ()) -> None:
        prepared = prepare(study)
        self.baseline = Baseline(prepared, cell_fields)
        self.effects = MeasureEffects(study, prepared.site, prepared.horizon_days)
        self.doubts = None
        if study.uncertainty and self.baseline.has_rates:
            from knockon.engine.analyses.decisions.odds import GainDoubts  # it needs scipy, which is slow to load

            self.doubts = GainDoubts(self.baseline)

    def tried(self, measures: Sequence[Measure], *, with_deaths: bool = True, with_doubt: bool = False) -> Tried:
        variant = prepare_like(self.baseline.prepared, self.effects.study_with(measures))
        scope = self.effects.scope_of(measures)
        gains = self.baseline.gains(variant, scope, with_deaths=with_deaths)
        doubt = self.doubts.factors(variant, scope, gains) if self.doubts and with_doubt else None
        return Tried(gain=self.baseline.estimate(gains), doubt=doubt)
