"""Percentiles and histograms from binned sums."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.run import Histogram, Percentiles, Spread
from knockon.engine.sampling.kernels.counting import BINNED
from knockon.engine.sampling.kernels.records import Measure

PERCENTS = (10, 20, 50, 80, 90)
_SHARES = np.array(PERCENTS) / 100
_BARS = 60


@dataclass(frozen=True)
class Binned:
    """A distribution as the probability, mean and sd of each occupied bin, rising."""

    index: NDArray[np.intp]
    probability: Floats
    value: Floats
    sd: Floats

    @classmethod
    def of(cls, histograms: Floats, measure: Measure, total: float = 1.0) -> Binned:
        """From sums of weight, x and x² by bin. What the weights leave of `total` is exactly zero."""
        sums = histograms[BINNED.index(measure.value)].copy()
        left_over = total - sums[:, 0].sum()
        sums[0, 0] = left_over if left_over > 1e-9 * total else 0
        (index,) = (sums[:, 0] > 0).nonzero()
        weight, value, square = sums.take(index, axis=0).T
        value, square = value / weight, square / weight
        variance = square - value**2
        variance[variance <= 1e-10 * square] = 0
        return cls(index, weight / weight.sum(), value, np.sqrt(variance))

    def complement(self) -> Binned:
        """The distribution of 1 - x."""
        value = np.minimum(np.maximum(1 - self.value[::-1], 0), 1)
        return Binned(self.index[-1] - self.index[::-1], self.probability[::-1], value, self.sd[::-1])

    def percentiles(self) -> Percentiles:
        """Within a bin, values are taken as spread evenly with its mean and sd, so that a single value stays exact."""
        reached, value, sd = self.probability.cumsum(), self.value.item, self.sd.item
        least, most, found = max(value(0) - sd(0), 0.0), value(-1) + sd(-1), {}
        # In plain numbers, since a run under a hazard curve asks for hundreds of these.
        for percent, at in zip(PERCENTS, reached[:-1].searchsorted(_SHARES - 1e-12).tolist(), strict=True):
            along = min(max(1 - (reached.item(at) - percent / 100) / self.probability.item(at), 0), 1)
            least = found[f"p{percent}"] = max(min(value(at) + sd(at) * math.sqrt(3) * (2 * along - 1), most), least)
        return Percentiles(**found)

    def every_bin(self) -> Histogram:
        value = self.probability * self.value / self.probability  # rounded as `histogram` rounds it
        return Histogram(value=value.tolist(), probability=self.probability.tolist())

    def histogram(self) -> Histogram:
        """Neighbouring bins are joined into about _BARS; a value of exactly 0 or 1 at either end keeps its own."""
        alone = np.zeros(len(self.value), bool)
        alone[0], alone[-1] = self.value[0] == 0, self.value[-1] == 1 or (len(alone) == 1)
        inner = self.index[~alone] if not alone.all() else self.index
        width = max(math.ceil((inner[-1] - inner[0] + 1) / _BARS), 1)
        labels = np.where(alone, self.index * 1e6 - 1e3, (self.index - inner[0]) // width)
        group = np.cumsum(np.diff(labels, prepend=labels[0]) != 0)
        probability = np.bincount(group, self.probability)
        value = np.bincount(group, self.probability * self.value) / probability
        return Histogram(value=value.tolist(), probability=probability.tolist())

    def spread(self, estimate: Estimate, histogram: Histogram | None = None) -> Spread:
        return Spread(mean=estimate.mean, se=estimate.se, percentiles=self.percentiles(), histogram=histogram)
