"""Cuts a hazard curve into bands of shaking that each get the same number of samples."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from knockon.engine.arrays import Floats
from knockon.engine.sampling.kernels.records import StratumRecord
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.study.errors import InputError

MOST_BANDS = 32
_RUINOUS_G, _RUINOUS_RATE = 1.0, 1e-4
_LEAST_SAMPLES_IN_A_BAND = 8
_LEAST_FOR_FRESH_SHOCKS = 2  # one for each stratum


@dataclass(frozen=True)
class Curve:
    """Rates of exceedance, all above zero, straight in log-log between the points."""

    pga_g: Floats
    annual_rate: Floats

    def rate_at(self, pga_g: ArrayLike) -> Floats:
        return np.exp(np.interp(np.log(pga_g), np.log(self.pga_g), np.log(self.annual_rate)))

    def ln_pga_at(self, annual_rate: Floats) -> Floats:
        return np.interp(-np.log(annual_rate), -np.log(self.annual_rate), np.log(self.pga_g))

    def fine_levels(self, count: int = 600) -> Floats:
        return np.union1d(np.geomspace(self.pga_g[0], self.pga_g[-1], count)[1:-1], self.pga_g)


@dataclass(frozen=True)
class Strata:
    """Sample n falls in stratum n modulo their number. What `probability` leaves over is no shaking at all."""

    records: Table[StratumRecord]
    probability: Floats
    annual_rate: Floats
    band_edges_g: Floats  # of the first strata, which carry the annual rates; empty without a hazard curve


def single_stratum(samples: int, probability: float, annual_rate: float) -> Strata:
    return _with_weights(StratumRecord.zeros(1), np.array([probability]), np.array([annual_rate]), np.zeros(0), samples)


def _band_edges_g(curve: Curve, exposure_years: float, count: int, last_g: float) -> Floats:
    """Equal steps in a mix of three aims. They depend on the hazard alone, so variants see the same earthquakes."""
    levels = curve.fine_levels()
    levels = np.append(levels[levels < last_g], last_g)
    rates, middles = curve.rate_at(levels), np.sqrt(levels[1:] * levels[:-1])
    falls = np.maximum(-np.diff(rates), 0)
    aims = [
        (0.4, falls * middles**2 / (middles**2 + 0.3**2)),  # annual loss, for equipment that fails at about 0.3 g
        (0.3, np.maximum(np.diff(np.exp(-rates * exposure_years / 4)), 0)),  # the exposure time, and its mild tail
        (0.3, np.diff(np.log(levels)) * (falls > 0) * np.minimum(middles / 0.05, 1)),  # every level that does harm
    ]
    steps = sum((share * aim / aim.sum() for share, aim in aims if aim.sum() > 0), np.zeros(len(middles)))
    if not steps.any():
        return levels[-1:]
    reached = np.concatenate([[0], np.cumsum(steps)]) / steps.sum()
    inner = np.exp(np.interp(np.arange(1, count) / count, reached, np.log(levels)))
    return np.concatenate([curve.pga_g[:1], inner, levels[-1:]])


def _bands(curve: Curve, years: float, samples: int, last_g: float) -> tuple[Array, Floats, Floats]:
    """The bands, the chance that the strongest shaking in these years lies in each, and their lower edges."""
    count = min(MOST_BANDS, samples // _LEAST_SAMPLES_IN_A_BAND)
    edges_g = _band_edges_g(curve, years, count - 1, last_g) if count > 1 else curve.pga_g[:1]
    high = curve.rate_at(edges_g)
    high[0] = curve.annual_rate[0]
    low = np.append(high[1:], 0.0)  # the last band is all that exceeds the last edge
    records = StratumRecord.zeros(len(high))
    records["low_rate"], records["high_rate"] = low, high
    return records, np.exp(-low * years) * -np.expm1(-(high - low) * years), edges_g


def ruinous_pga_g(curve: Curve) -> float:
    """Beyond it, samples of a large plant are the dearest, differ the least, and stand for next to no years."""
    return max(_RUINOUS_G, math.exp(curve.ln_pga_at(np.array([_RUINOUS_RATE]))[0]))


def stratify(
    curve: Curve, exposure_years: float, samples: int, *, fresh_shocks: int, one_band_from_g: float = math.inf
) -> Strata:
    """With several `fresh_shocks`, the exposure time gets strata of its own, by the strongest of them."""
    if fresh_shocks and samples < _LEAST_FOR_FRESH_SHOCKS:
        cure = f"several shocks under a hazard curve need at least {_LEAST_FOR_FRESH_SHOCKS}, and far more to trust"
        raise InputError.at("sampling.samples", f"is {samples}: {cure}")
    last_g = min(one_band_from_g, curve.pga_g[-1])
    records, probability, edges_g = _bands(curve, exposure_years, samples, last_g)
    annual_rate = records["high_rate"] - records["low_rate"]
    # Past the curve's end all shaking is the same, so a tilt there would only add scatter.
    records["tilt_years"] = np.where(edges_g < curve.pga_g[-1], exposure_years, 0)
    expected = annual_rate * records["tilt_years"]
    records["tilt_scale"] = np.divide(expected, -np.expm1(-expected), out=np.ones(len(records)), where=expected > 0)
    if fresh_shocks:
        fresh, chance, _ = _bands(curve, fresh_shocks * exposure_years, samples, last_g)
        fresh["fresh_shocks"] = True
        records = np.concatenate([records, fresh], dtype=StratumRecord.dtype)
        probability, annual_rate = np.append(0 * probability, chance), np.append(annual_rate, 0 * chance)
    return _with_weights(records, probability, annual_rate, np.append(edges_g, curve.pga_g[-1]), samples)


def _with_weights(records: Any, probability: Floats, annual_rate: Floats, edges_g: Floats, samples: int) -> Strata:
    counts = samples // len(records) + (np.arange(len(records)) < samples % len(records))
    records["probability_weight"], records["annual_weight"] = probability / counts, annual_rate / counts
    return Strata(records, probability, annual_rate, edges_g)
