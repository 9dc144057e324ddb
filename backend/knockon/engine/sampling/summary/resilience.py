"""The resilience index, the performance curve and the stages of recovery."""

from __future__ import annotations

import numpy as np

from knockon.engine.results.run import Curve, FlowCurve, Resilience, Stages
from knockon.engine.sampling.kernels.counting import BAND_STEPS, CURVE_STEPS, Sums
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.summary.distributions import PERCENTS, Binned
from knockon.engine.sampling.summary.weighting import Weighting


def _curve(horizon_days: float, sums: Sums, exposure: Weighting) -> Curve:
    moments = np.cumsum(sums.curve, axis=1)[:, : CURVE_STEPS + 1]
    # What is left after the last repair has been taken off again is rounding.
    moments[np.abs(moments) < 1e-11 * np.abs(moments).max(axis=1, keepdims=True)] = 0
    performance = exposure.total(moments).complement()
    by_lost = np.cumsum(sums.bands, axis=0)[: CURVE_STEPS + 1, :0:-1]
    at_or_below = np.cumsum(by_lost, axis=1)  # by rising performance, without the last step to exactly 1
    bands = {
        f"p{percent}": (np.sum(at_or_below < percent / 100 - 1e-9, axis=1) / BAND_STEPS).tolist()
        for percent in PERCENTS
    }
    days = np.linspace(0, horizon_days, CURVE_STEPS + 1).tolist()
    return Curve(days=days, mean=performance.mean.tolist(), se=performance.se.tolist(), **bands)


def _flows(prepared: Prepared, sums: Sums) -> list[FlowCurve] | None:
    if not len(sums.flows):
        return None
    lost = np.cumsum(sums.flows, axis=1)[:, : CURVE_STEPS + 1]
    lost[lost < 1e-9] = 0  # rounding, since each sample's loss is added and taken off again
    return [
        FlowCurve(name=flow.name, mean=np.clip(1 - own, 0, 1).tolist())
        for flow, own in zip(prepared.study.plant.flows, lost, strict=True)
    ]


def summarise_resilience(prepared: Prepared, sums: Sums, exposure: Weighting) -> Resilience:
    totals = exposure.total(sums.measures)
    kept = totals.complement()
    index = Binned.of(sums.histograms, Measure.LOST_RESILIENCE).complement()
    residual = Binned.of(sums.histograms, Measure.LOST_AFTER_ESCALATION).complement()
    recovery = Binned.of(sums.histograms, Measure.RECOVERY_DAYS)
    preparation, _ = exposure.given(sums.measures[:, Measure.PREPARATION_DAYS], sums.measures[:, Measure.DAMAGED])
    return Resilience(
        index=kept.at(Measure.LOST_RESILIENCE),
        horizon_days=prepared.horizon_days,
        measure="flows" if prepared.study.plant.flows else "storage",
        percentiles=index.percentiles(),
        histogram=index.histogram(),
        curve=_curve(prepared.horizon_days, sums, exposure),
        flows=_flows(prepared, sums),
        stages=Stages(
            after_trigger=kept.at(Measure.LOST_AFTER_TRIGGER),
            after_escalation=kept.at(Measure.LOST_AFTER_ESCALATION),
            after_adaptation=kept.at(Measure.LOST_AFTER_ADAPTATION),
        ),
        residual_capacity=residual.spread(kept.at(Measure.LOST_AFTER_ESCALATION), residual.histogram()),
        preparation_days=preparation.at() if totals.mean[Measure.DAMAGED] > 0 else None,
        recovery_days=recovery.spread(totals.at(Measure.RECOVERY_DAYS), recovery.histogram()),
    )
