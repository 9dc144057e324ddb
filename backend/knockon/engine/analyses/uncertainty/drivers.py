"""Which doubts make the range, and how far finding each out would narrow it."""

from __future__ import annotations

import numpy as np
from scipy.stats import norm, sobol_indices

from knockon.engine.analyses.uncertainty.figures import Figure
from knockon.engine.arrays import Floats
from knockon.engine.results.uncertainty import Band, Driver, Range
from knockon.study.catalogue.data import read_data

_POINTS = 1024
_LEAST_SHARE_OF_MEAN = 1e-3  # a smaller loss counts as this, for zero has no logarithm


def _shares(loss: Figure, z: Floats) -> Floats:
    """Half-way between the first-order and the total Sobol index, which splits a joint effect of two evenly."""
    values, count = loss.at(z), z.shape[1]
    if np.ptp(values) <= 1e-9 * values.max():
        return np.zeros(count)
    if count == 1:
        return np.ones(1)
    floor = _LEAST_SHARE_OF_MEAN * values.mean()
    indices = sobol_indices(
        func=lambda points: np.log(np.maximum(loss.at(points.T), floor)),
        n=_POINTS,
        dists=[norm()] * count,
        rng=np.random.default_rng(0),
    )
    shares = (np.clip(indices.first_order, 0, indices.total_order) + indices.total_order) / 2
    return shares / max(shares.sum(), 1e-300)


def drivers_of(loss: Figure, z: Floats) -> list[Driver]:
    factors, drivers, few = loss.trials.doubts.factors, [], z[:_POINTS]
    # Fewer points do here. Their error in the whole range is taken out of what is left of it.
    whole, rough = (np.append(Band.ends_of(values), values.mean()) for values in (loss.at(z), loss.at(few)))
    anchors = np.divide(whole, rough, out=np.ones(len(whole)), where=rough > 0)

    def narrowed(surer: Floats, share: float) -> Range:
        values, mended = loss.at(few * surer), anchors ** (1 - share)
        if np.ptp(values) == 0:
            return Range.of(values)
        return Range.with_ends(np.sort(Band.ends_of(values) * mended[:-1]), values.mean() * mended[-1])

    for at, (factor, share) in enumerate(zip(factors, _shares(loss, z).round(6), strict=True)):
        surer = np.where(np.arange(len(factors)) == at, factor.found_out, 1)
        entry = read_data("doubts")[factor.name]
        drivers.append(
            Driver(
                factor=factor.name,
                share=share,
                sigma_ln=None if "fractile" in factor.levers else factor.sigma_ln,
                source=factor.source,
                narrowed=narrowed(surer, share) if share > 0 and factor.found_out < 0.999 else None,
                **{key: entry[key] for key in ("label", "find_out", "field")},
            )
        )
    return sorted(drivers, key=lambda driver: -driver.share)
