"""The hazard, the results against PGA, and each source's part in them."""

from __future__ import annotations

import math

import numpy as np

from knockon.engine.results.run import Hazard, PgaBand, SourceShare
from knockon.engine.sampling.kernels.counting import Moment, Sums
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.preparing.shaking import Shaking
from knockon.engine.sampling.preparing.strata import Curve
from knockon.engine.sampling.summary.distributions import Binned
from knockon.engine.sampling.summary.return_periods import band_ln_pga
from knockon.engine.sampling.summary.weighting import Weighting

_SHARE_RETURN_YEARS = 475


def summarise_by_pga(prepared: Prepared, sums: Sums, annual: Weighting) -> list[PgaBand]:
    strata, means = prepared.shaking.strata, annual.by_stratum(sums.measures)
    kept, edges_g = means.complement(), strata.band_edges_g
    annual_loss = strata.annual_rate * means.mean[:, Measure.TOTAL]
    middles_g = np.sqrt(edges_g[:-1] * edges_g[1:])
    # The last band may be wide, and most of its earthquakes then lie near its lower edge.
    middles_g[-1] = np.clip(math.exp(band_ln_pga(prepared.shaking)[-1]), *edges_g[-2:])

    def band(at: int) -> PgaBand:
        def binned(measure: Measure) -> Binned:
            return Binned.of(sums.stratum_histograms[at], measure, sums.strata[at, Moment.X])

        loss, gross = binned(Measure.TOTAL), binned(Measure.GROSS)
        resilience, residual = Measure.LOST_RESILIENCE, Measure.LOST_AFTER_ESCALATION
        return PgaBand(
            pga_g=middles_g[at],
            from_g=edges_g[at],
            to_g=edges_g[at + 1],
            annual_rate=strata.annual_rate[at],
            annual_loss_share=annual_loss[at] / annual_loss.sum() if annual_loss.any() else 0.0,
            no_damage=kept.at(at, Measure.DAMAGED),
            resilience=binned(resilience).complement().spread(kept.at(at, resilience)),
            residual_capacity=binned(residual).complement().spread(kept.at(at, residual)),
            recovery_days=binned(Measure.RECOVERY_DAYS).spread(means.at(at, Measure.RECOVERY_DAYS)),
            direct=means.at(at, Measure.DIRECT),
            interruption=means.at(at, Measure.INTERRUPTION),
            loss=loss.spread(means.at(at, Measure.TOTAL), loss.every_bin()),
            gross=gross.spread(means.at(at, Measure.GROSS), gross.every_bin()) if prepared.study.policy else None,
        )

    return [band(at) for at in range(len(edges_g) - 1)]


def summarise_hazard(shaking: Shaking, bands: list[PgaBand] | None) -> Hazard | None:
    levels, curve = shaking.hazard, shaking.curve
    if levels is None:
        return None
    hazard = Hazard(
        pga_g=levels.pga_g[levels.reported].tolist(),
        annual_rate=levels.annual_rate[levels.reported].tolist(),
        exposure_years=levels.exposure_years,
    )
    if not (levels.source_rates and curve and bands):
        return hazard
    share_pga_g = math.exp(np.interp(math.log(_SHARE_RETURN_YEARS), -np.log(curve.annual_rate), np.log(curve.pga_g)))
    asked_g = np.array([share_pga_g, *(band.from_g for band in bands)])
    rates = np.array(
        [Curve(levels.pga_g, np.maximum(own, 1e-300)).rate_at(asked_g) for own in levels.source_rates.values()]
    )
    # A band's loss is shared by how often each source shakes the plant within that band.
    in_band = np.maximum(-np.diff(rates[:, 1:], append=0, axis=1), 0)
    band_shares = in_band / np.maximum(in_band.sum(axis=0), 1e-300)
    loss_shares = np.sum(band_shares * [band.annual_loss_share for band in bands], axis=1)
    hazard.share_pga_g = share_pga_g
    hazard.sources = {
        name: SourceShare(
            annual_rate=own[levels.reported].tolist(),
            hazard_share=rates[at, 0] / rates[:, 0].sum(),
            loss_share=loss_shares[at],
        )
        for at, (name, own) in enumerate(levels.source_rates.items())
    }
    return hazard
