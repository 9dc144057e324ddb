"""From a run and its trials to the ranges of its figures."""

from __future__ import annotations

import numpy as np

from knockon.engine.analyses.uncertainty.drivers import drivers_of
from knockon.engine.analyses.uncertainty.figures import Figure, reweighted
from knockon.engine.analyses.uncertainty.harm import Harm, assess_harm
from knockon.engine.analyses.uncertainty.losses import gross_losses, ground_up_losses
from knockon.engine.analyses.uncertainty.response import LEAST_WORLDS
from knockon.engine.analyses.uncertainty.return_periods import ReturnPeriods
from knockon.engine.analyses.uncertainty.trials import DAMAGED_ITEMS, MEASURED, Outcomes, Trials
from knockon.engine.analyses.uncertainty.worlds import normal_points
from knockon.engine.arrays import Floats
from knockon.engine.results.risk import FnCurve
from knockon.engine.results.run import Results
from knockon.engine.results.uncertainty import Band, EarthquakeRanges, FnBand, PointRange, Range, Ranges
from knockon.engine.sampling.kernels.counting import Sums
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.summary.equipment import damaged_moments
from knockon.engine.sampling.summary.return_periods import band_ln_pga, items_by_stratum
from knockon.engine.sampling.summary.weighting import Weighting
from knockon.study.notes import Notes

_POINTS, _POINTS_FOR_CURVES = 4096, 512


class RangeFinder:
    def __init__(self, trials: Trials, outcomes: Outcomes, sums: Sums, results: Results, notes: Notes) -> None:
        self._trials, self._outcomes, self._sums, self._results, self._notes = trials, outcomes, sums, results, notes
        self._shaking, self._z = trials.prepared.shaking, normal_points(_POINTS, len(trials.doubts.factors))

    def ranges(self) -> Ranges:
        loss, annual = self._figure(Measure.TOTAL, annual=False), self._figure(Measure.TOTAL, annual=True)
        losses, annual_losses = loss.at(self._z), annual.at(self._z)
        headline, headlines = (annual, annual_losses) if self._shaking.has_rates else (loss, losses)
        ranges = Ranges(
            loss=Range.of(losses),
            resilience=_kept(self._figure(Measure.LOST_RESILIENCE, annual=False).at(self._z)),
            drivers=drivers_of(headline, self._z, headlines),
            by_return_period=self._earthquakes(annual) if self._results.by_return_period else None,
            **dict(self._losses(annual, annual_losses)),
        )
        if self._trials.prepared.counts_people:
            self._add_people(ranges, assess_harm(self._trials, self._outcomes))
        return ranges

    def _figure(self, measure: Measure | None, *, annual: bool) -> Figure:
        """Of no measure: the number of items damaged."""
        strata, sums = self._shaking.strata, self._sums
        weights = strata.annual_rate if annual else strata.probability
        weighting = Weighting(weights, sums.strata, tilted=not annual and self._shaking.curve is not None)
        if measure is None:
            means, column = items_by_stratum(weighting, damaged_moments(sums)).mean, DAMAGED_ITEMS
        else:
            means, column = weighting.by_stratum(sums.measures[:, measure]).mean, MEASURED.index(measure)
        by_run = self._outcomes.figures[:, int(annual), column]
        if measure == Measure.TOTAL and annual == self._shaking.has_rates:
            self._warn_if_rare("the loss", by_run)
        value, powers = float(np.sum(weights * means)), self._powers(measure)
        return Figure.fitted(self._trials, value, means, by_run, annual=annual, powers=powers)

    def _powers(self, measure: Measure | None) -> dict[str, float]:
        loss = (self._results.annual or self._results).loss
        if measure in (Measure.TOTAL, Measure.GROSS) and loss.total.mean > 0:
            parts = {"cost": loss.direct, "days": loss.interruption, "contents": loss.product}
            return {lever: part.mean / loss.total.mean for lever, part in parts.items()}
        return {"days": 1} if measure in (Measure.RECOVERY_DAYS, Measure.LOST_RESILIENCE) else {}

    def _warn_if_rare(self, what: str, by_run: Floats) -> None:
        if self._trials.simulated and 0 < np.count_nonzero(by_run[: 2 * len(self._trials.z) : 2]) < 2 * LEAST_WORLDS:
            self._notes.warn(
                f"Too few samples add to {what} to tell what the doubts about the plant do to it, so its range is too "
                "narrow. Draw more samples.",
                moves=2,
                field="sampling.samples",
            )

    def _losses(self, annual_loss: Figure, total: Floats) -> dict[str, object]:
        annual, policy = self._results.annual, self._trials.prepared.study.policy
        if annual is None:
            return {}
        periods = ReturnPeriods()
        losses = ground_up_losses(
            annual_loss, annual.exceedance, self._sums, self._z[:_POINTS_FOR_CURVES], periods.rates
        )
        gross = None
        if policy and annual.gross_exceedance:
            paid = np.minimum(self._figure(Measure.GROSS, annual=True).at(self._z), policy.share * total)
            claims = gross_losses(losses, annual.exceedance, annual.gross_exceedance, policy)
            gross = periods.ranges(Range.of(paid), claims)
        return dict(periods.ranges(Range.of(total), losses)) | {"gross": gross}

    def _earthquakes(self, loss: Figure) -> list[EarthquakeRanges]:
        z, doubts, bands = self._z[:_POINTS_FOR_CURVES], self._trials.doubts, band_ln_pga(self._shaking)
        years, items = (
            np.array([each.years for each in self._results.by_return_period or ()]),
            len(self._trials.prepared.site),
        )
        ln_pga = loss.hazards.ln_pga_at(z, 1 / years).T

        def at_levels(figure: Figure, most: float | None = None) -> Floats:
            """[years, row]. A scale acts on a bounded figure as on the rate behind a chance."""
            load, scale = figure.moved(z)
            found = np.interp(ln_pga + load, bands, figure.by_stratum[: len(bands)])
            return found * scale if most is None else most * (1 - np.maximum(1 - found / most, 0) ** scale)

        def of(measure: Measure | None, most: float | None = None) -> Floats:
            return at_levels(self._figure(measure, annual=True), most)

        columns = {
            "pga_g": np.exp(ln_pga + doubts.of_plant("shaking", z)),
            "loss": at_levels(loss),
            "damaged_items": of(None, items),
            "residual_capacity": 1 - of(Measure.LOST_AFTER_ESCALATION, 1),
            "recovery_days": of(Measure.RECOVERY_DAYS),
            "resilience": 1 - of(Measure.LOST_RESILIENCE, 1),
        }
        return [
            EarthquakeRanges(years=each, **{key: Range.of(values[at]) for key, values in columns.items()})
            for at, each in enumerate(years)
        ]

    def _add_people(self, ranges: Ranges, harm: Harm) -> None:
        annual, people, strata = self._results.annual, self._results.people, self._shaking.strata
        section = annual or people
        risk_map = annual.individual_risk if annual else people.death_probability if people else None
        assert section is not None and risk_map is not None
        lethality = np.exp(self._trials.doubts.of_plant("harm", self._z))
        weights = np.maximum(strata.annual_rate if annual else strata.probability, 1e-300)

        def figure(at: int, value: float) -> Figure:
            means = harm.by_stratum[:, at] / weights
            means = means if means.any() else np.ones(len(means))
            return Figure.fitted(self._trials, value, means, harm.by_run[:, at], annual=annual is not None)

        ranges.points = [
            PointRange(
                name=point.name, risk=Range.of(np.minimum(figure(at, point.risk.mean).at(self._z) * lethality, 1))
            )
            for at, point in enumerate(risk_map.points, start=1)
        ]
        if section.deaths and section.fn_curve:
            self._warn_if_rare("the number of deaths", harm.by_run[:, 0])
            deaths = figure(0, section.deaths.mean)
            ranges.deaths = Range.of(deaths.at(self._z) * lethality)
            ranges.fn_curve = self._fn_band(section.fn_curve, deaths, harm.tolls, weights)

    def _fn_band(self, curve: FnCurve, deaths: Figure, tolls: Floats, weights: Floats) -> FnBand | None:
        """Lethality changes how many die in an accident, and all else how often it happens."""
        if not curve.deaths:
            return None
        z, levels = self._z[:_POINTS_FOR_CURVES], np.array(curve.deaths)
        stratum, weight, toll = tolls[:, 0].astype(int), tolls[:, 1], tolls[:, 2]
        # Accidents that kill fewer than one as run may kill one in another world.
        reach = np.append(np.geomspace(0.1, 1, 6)[:-1], levels)
        met = np.array([np.bincount(stratum, weight * (toll >= level * (1 - 1e-6)), len(weights)) for level in reach]).T
        below = np.maximum(met[:, :5].sum(axis=0) - met[:, 5].sum(), 0) / len(self._trials.z)
        frequency = np.append(curve.frequency[0] + below, curve.frequency)
        means = np.where(met.any(axis=0), met / weights[:, None], deaths.by_stratum[:, None])
        load, scale = deaths.moved(z)
        often = frequency * reweighted(deaths.weights(z, load), deaths.as_run, means)
        often *= (deaths.on_ladder(load) / deaths.value * scale)[:, None]
        lethality = np.exp(self._trials.doubts.of_plant("harm", z))
        rows = [np.interp(levels / by, reach, row, right=0) for by, row in zip(lethality, often, strict=True)]
        falling = np.minimum.accumulate(np.minimum(rows, np.inf if deaths.annual else 1), axis=1)
        return FnBand(deaths=curve.deaths, frequency=Band.with_ends(Band.ends_of(falling)))


def _kept(lost: Floats) -> Range:
    return Range.of(1 - np.minimum(lost, 1))
