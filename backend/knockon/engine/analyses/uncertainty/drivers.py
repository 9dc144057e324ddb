"""Which doubts make the range, and how far finding each out would narrow it."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc, sobol_indices

from knockon.engine.analyses.uncertainty.figures import Figure
from knockon.engine.arrays import Floats
from knockon.engine.results.uncertainty import Band, Driver, Range
from knockon.study.catalogue.data import read_data

_POINTS = 512
_LARGE_SHARE = 0.3  # without such a doubt, the range may have another shape
_LEAST_SHARE_OF_MEAN = 1e-3  # a smaller loss counts as this, for zero has no logarithm


@lru_cache(8)
def _saltelli_points(count: int) -> Floats:
    """[2 + factor, point, factor]: two sets of points, and then the first with each factor in turn from the second."""
    uniform = qmc.Sobol(2 * count, rng=np.random.default_rng(0), bits=64).random(_POINTS)
    first, second = np.split(ndtri(uniform), 2, axis=1)
    points = np.array([first, second, *np.where(np.eye(count, dtype=bool)[:, None], second, first)])
    points.flags.writeable = False
    return points


def _shares(loss: Figure, values: Floats, count: int) -> Floats:
    """Half-way between the first-order and the total Sobol index, which splits a joint effect of two evenly."""
    if np.ptp(values) <= 1e-9 * values.max():
        return np.zeros(count)
    if count == 1:
        return np.ones(1)
    floor = _LEAST_SHARE_OF_MEAN * values.mean()
    found = np.log(np.maximum(loss.at(_saltelli_points(count).reshape(-1, count)), floor)).reshape(-1, 1, _POINTS)
    indices = sobol_indices(func={"f_A": found[0], "f_B": found[1], "f_AB": found[2:]}, n=_POINTS)
    shares = (np.clip(indices.first_order, 0, indices.total_order) + indices.total_order) / 2
    return shares / max(shares.sum(), 1e-300)


def drivers_of(loss: Figure, z: Floats, whole: Floats) -> list[Driver]:
    """`whole` is the loss at each row of z."""
    factors, drivers, few = loss.trials.doubts.factors, [], z[:_POINTS]
    ends, rough = Band.ends_of(whole), whole[:_POINTS]

    def narrowed(surer: Floats, share: float) -> Range:
        """A small change would drown in the scatter of the percentiles, so it is read from the spread of the logs."""
        if share > _LARGE_SHARE or ends[0] <= 0:
            return Range.of(loss.at(z * surer))
        values = loss.at(few * surer)
        before, after = (np.log(np.maximum(each, _LEAST_SHARE_OF_MEAN * ends[1])) for each in (rough, values))
        middle = ends[1] * np.exp(after.mean() - before.mean())
        left = middle * (ends / ends[1]) ** min(after.std() / before.std(), 1)
        return Range.with_ends(left, whole.mean() * values.mean() / rough.mean())

    for at, (factor, share) in enumerate(zip(factors, _shares(loss, whole, len(factors)).round(6), strict=True)):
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
