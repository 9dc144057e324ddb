"""Loss given the trigger, and loss in a year."""

from __future__ import annotations

import numpy as np

from knockon.engine.models.loss.exceedance import exceedance
from knockon.engine.models.loss.sampling_errors import SampledLosses
from knockon.engine.results.exceedance import Exceedance
from knockon.engine.results.run import Annual, AnnualItem, EventLoss, Loss
from knockon.engine.sampling.kernels.counting import BINNED, STRATUM_BIN_WIDTH, ItemMeasure, Moment, Sums
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.summary.distributions import Binned
from knockon.engine.sampling.summary.equipment import damaged_moments
from knockon.engine.sampling.summary.weighting import Estimates, Weighting


def _loss(prepared: Prepared, totals: Estimates) -> Loss:
    return Loss(
        direct=totals.at(Measure.DIRECT),
        interruption=totals.at(Measure.INTERRUPTION),
        product=totals.at(Measure.PRODUCT),
        total=totals.at(Measure.TOTAL),
        domino=totals.at(Measure.DOMINO),
        gross=totals.at(Measure.GROSS) if prepared.study.policy else None,
    )


def summarise_loss(prepared: Prepared, sums: Sums, exposure: Weighting) -> EventLoss:
    binned, loss = Binned.of(sums.histograms, Measure.TOTAL), _loss(prepared, exposure.total(sums.measures))
    return EventLoss(**dict(loss), percentiles=binned.percentiles(), histogram=binned.histogram())


def _exceedance(prepared: Prepared, sums: Sums, measure: Measure) -> Exceedance:
    which, weight = BINNED.index(measure.value), prepared.shaking.strata.records["annual_weight"]
    occupied = np.flatnonzero(sums.annual_histograms[which, :, 1] > 0)
    rate, total, squares = sums.annual_histograms[which, occupied].T
    loss, variance, shares = total / rate, squares / rate - (total / rate) ** 2, np.ones((1, len(rate)))
    if len(sums.stratum_histograms):  # their bins are wider, and each is taken to be filled alike in all strata
        shares = weight[:, None] * sums.stratum_histograms[:, which, -(-occupied // STRATUM_BIN_WIDTH), 0]
    sd = np.sqrt(np.where(variance > 1e-10 * loss**2, variance, 0))
    sampled = SampledLosses(loss, sd, rate * shares / shares.sum(axis=0), weight, sums.strata[:, Moment.X])
    return exceedance(loss, rate, sampled=sampled)


def summarise_annual(prepared: Prepared, sums: Sums, annual: Weighting) -> Annual:
    totals, items, damaged = annual.total(sums.measures), annual.total(sums.items), annual.total(damaged_moments(sums))
    total_loss = totals.mean[Measure.TOTAL]
    return Annual(
        loss=_loss(prepared, totals),
        damage_rate=totals.at(Measure.DAMAGED),
        exceedance=_exceedance(prepared, sums, Measure.TOTAL),
        gross_exceedance=_exceedance(prepared, sums, Measure.GROSS) if prepared.study.policy else None,
        equipment={
            item.id: AnnualItem(
                damaged=damaged.at(at),
                fire=items.at(at, ItemMeasure.FIRE),
                loss=items.at(at, ItemMeasure.LOSS),
                loss_share=items.mean[at, ItemMeasure.LOSS] / total_loss if total_loss else 0.0,
            )
            for at, item in enumerate(prepared.site)
        },
    )
