"""The samples that stand for all in the risk to people."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.results.estimate import Estimate


@dataclass(frozen=True)
class Scenarios:
    """A bounded, weighted set of S samples in which something is released. Sums over it are unbiased."""

    weight: NDArray[np.float64]  # [S] a year where the trigger has rates, else probability
    weather: NDArray[np.int32]  # [S]
    event: NDArray[np.int32]  # [S, N] each item's final event, or -1
    samples: int  # how many samples the run drew in all

    def estimate(self, values: Floats) -> Estimate:
        """Of the weighted sum of [S] values. Its error ignores the stratification, and so errs on the high side."""
        weighted = self.weight * values
        total = float(weighted.sum())
        return Estimate(mean=total, se=math.sqrt(max((weighted**2).sum() - total**2 / self.samples, 0.0)))
