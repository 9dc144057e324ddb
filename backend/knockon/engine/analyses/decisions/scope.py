"""The samples in which a variant can differ from its base. The others need not be run again."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from knockon.engine.analyses.paired_samples import Numbers, Sampled
from knockon.engine.sampling.kernels.records import NONE


@dataclass(frozen=True)
class Scope:
    where_hit: frozenset[int] = frozenset()
    """Items that it changes only once the base has them damaged."""
    where_burning: bool = False
    in_recovery: bool = False
    """In any sample, but not in what is released."""
    anywhere: bool = False

    def __or__(self, other: Scope) -> Scope:
        return Scope(
            self.where_hit | other.where_hit,
            self.where_burning or other.where_burning,
            self.in_recovery or other.in_recovery,
            self.anywhere or other.anywhere,
        )

    def of_releases(self, base: Sampled) -> Numbers:
        """Rows of `base`, which has the items' `level`."""
        differs: NDArray[np.bool_] = (base.fates["level"][:, sorted(self.where_hit)] != NONE).any(axis=1)
        if self.where_burning:
            differs |= (base.samples["ignited"] | base.samples["escalated"]).astype(bool)
        return np.flatnonzero(differs | self.anywhere)

    def of_losses(self, base: Sampled) -> Numbers:
        return np.arange(len(base.samples)) if self.in_recovery else self.of_releases(base)


ANYWHERE, WHERE_BURNING, IN_RECOVERY = Scope(anywhere=True), Scope(where_burning=True), Scope(in_recovery=True)
