"""A whole hazard curve from the PGAs that a building code gives.

Real curves bend: with u = slope × ln(PGA / its 475-year value), ln(return period / 475) = u + bend × u². The typed
points fix ln PGA against u, straight between them; beyond them it goes on at the slope.
"""

from __future__ import annotations

import math
from bisect import bisect
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from knockon.study.base import Number, Part
from knockon.study.defaults import default, source_of
from knockon.study.errors import refuse
from knockon.study.notes import Notes

Soil = Literal["rock", "very_dense", "stiff", "soft", "shallow_alluvium"]

_REFERENCE_YEARS = 475
_STRAIGHT_BELOW_U = -4.0  # about 27 years, where the fit ends; the parabola would turn back
_YEARS = [first * 10**power for power in range(6) for first in (1, 1.5, 2.2, 3.2, 4.75, 7)] + [1e6]
_WEAKEST_G, _STRONGEST_G = 0.005, 10
_SLOPES = (0.5, 8)
_PERIODS_S = (0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 4)  # EN 1998-1 ends at 4 s
_LONG_PERIODS_S = (6, 8, 12, 16)
_PLATEAU = 2.5


class _Ground(NamedTuple):
    vs30_m_s: float
    """Our judgement of the middle of the class."""
    en1998_type_1: tuple[float, float, float, float]
    """S, TB, TC and TD of EN 1998-1:2004, table 3.2 (second-hand)."""
    en1998_type_2: tuple[float, float, float, float]
    """The same of table 3.3."""


_GROUNDS: dict[Soil, _Ground] = {
    "rock": _Ground(760, (1.0, 0.15, 0.4, 2.0), (1.0, 0.05, 0.25, 1.2)),
    "very_dense": _Ground(530, (1.2, 0.15, 0.5, 2.0), (1.35, 0.05, 0.25, 1.2)),
    "stiff": _Ground(260, (1.15, 0.2, 0.6, 2.0), (1.5, 0.1, 0.25, 1.2)),
    "soft": _Ground(150, (1.35, 0.2, 0.8, 2.0), (1.8, 0.1, 0.3, 1.2)),
    "shallow_alluvium": _Ground(350, (1.4, 0.15, 0.5, 2.0), (1.6, 0.05, 0.25, 1.2)),
}


def _u(years: float) -> float:
    bend, ln_ratio = default("trigger.design.bend"), math.log(years / _REFERENCE_YEARS)
    at_end = _STRAIGHT_BELOW_U + bend * _STRAIGHT_BELOW_U**2
    if ln_ratio < at_end:
        return _STRAIGHT_BELOW_U + (ln_ratio - at_end) / (1 + 2 * bend * _STRAIGHT_BELOW_U)
    return (math.sqrt(1 + 4 * bend * ln_ratio) - 1) / (2 * bend)


def _rounded(value: float) -> float:
    return float(f"{value:.5g}")


class DesignShaking(Part):
    """What a building code says of a place."""

    pga_g: list[Annotated[Number, Field(ge=0.005, le=3)]] = Field(min_length=1, max_length=12)
    """Design PGAs on rock, rising, without any importance factor."""
    return_period_years: list[Annotated[Number, Field(ge=10, le=1e5)]] = Field([475], min_length=1, max_length=12)
    """The return period of each: 475 for 10 % in 50 years, 2475 for 2 %."""
    soil: Soil | None = None
    """The ground under the plant. Say rock also where the PGA already includes the soil."""
    slope: Annotated[Number, Field(ge=_SLOPES[0], le=_SLOPES[1])] | None = None
    """How fast the rate falls with PGA at 475 years, in log-log. Left out, that of several PGAs, or a typical one."""
    spectrum: Literal["en1998_type_1", "en1998_type_2", "asce7"] | None = None
    """The code whose spectral shape makes the tanks slosh. Left out, that of a typical earthquake."""
    sm1_g: Annotated[Number, Field(ge=0.005, le=10)] | None = None
    """For ASCE 7: SM1, the spectral acceleration at 1 s on the site's soil, taken as that of 2,475 years."""
    long_period_s: Annotated[Number, Field(ge=4, le=16)] | None = None
    """For ASCE 7: TL, the long-period transition period."""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.return_period_years) != len(self.pga_g):
            refuse([("return_period_years", f"needs one for each of the {len(self.pga_g)} PGAs: give them all")])
        for (weak_g, often), (strong_g, seldom) in pairwise(zip(self.pga_g, self.return_period_years, strict=True)):
            pair = f"{weak_g:g} g at {often:g} years and {strong_g:g} g at {seldom:g}"
            if strong_g <= weak_g or seldom <= often:
                refuse([("pga_g", f"has {pair}: list them from short to long, with stronger shaking the rarer")])
            if not _SLOPES[0] <= (_u(seldom) - _u(often)) / math.log(strong_g / weak_g) <= _SLOPES[1]:
                refuse([("pga_g", f"has {pair}, which no real hazard has: check both, or give only one")])
        for key in ("sm1_g", "long_period_s"):
            if (getattr(self, key) is None) == (self.spectrum == "asce7"):
                refuse([(key, "belongs to the spectrum of ASCE 7, which needs it: give both or neither")])
        return self

    @property
    def typed_range_g(self) -> tuple[float, float]:
        """On the site's soil. Outside it, the curve rests on its slope."""
        return self._on_soil_g(self.pga_g[0]), self._on_soil_g(self.pga_g[-1])

    @property
    def outer_slope(self) -> float:
        if self.slope is not None or len(self.pga_g) == 1:
            return self.slope or default("trigger.design.slope")
        years = self.return_period_years
        return (_u(years[-1]) - _u(years[0])) / math.log(self.pga_g[-1] / self.pga_g[0])

    @property
    def _ground(self) -> _Ground:
        return _GROUNDS[self.soil or "rock"]

    @property
    def _en1998(self) -> tuple[float, float, float, float] | None:
        return getattr(self._ground, self.spectrum or "", None)

    def _on_rock_g(self, years: float) -> float:
        u, typed = _u(years), [_u(each) for each in self.return_period_years]
        above = bisect(typed, u)
        if 0 < above < len(typed):
            share = (u - typed[above - 1]) / (typed[above] - typed[above - 1])
            return self.pga_g[above - 1] * (self.pga_g[above] / self.pga_g[above - 1]) ** share
        end = -1 if above else 0
        return self.pga_g[end] * math.exp((u - typed[end]) / self.outer_slope)

    def _on_soil_g(self, rock_g: float) -> float:
        """By the code's soil factor, or else by the site term of Boore et al. 2014, under which soft soil yields.

        That term would halve the strongest PGA, though such ground does tanks more harm, so it never goes below rock.
        """
        if self._en1998:
            return rock_g * self._en1998[0]
        vs30_m_s = self._ground.vs30_m_s
        yielding = -0.15 * (math.exp(-0.00701 * (vs30_m_s - 360)) - math.exp(-0.00701 * 400))
        return rock_g * max((vs30_m_s / 760) ** -0.6 * (1 + rock_g / 0.1) ** yielding, 1.0)

    def _sa_over_pga(self) -> dict[float, float]:
        if self._en1998:
            _, rise_s, plateau_s, long_s = self._en1998
            return {
                period_s: min(1 + (_PLATEAU - 1) * period_s / rise_s, _PLATEAU * min(1, plateau_s / period_s))
                * min(1, long_s / period_s)
                for period_s in _PERIODS_S
            }
        if self.sm1_g is None or self.long_period_s is None:
            return {}
        at_one_s = self.sm1_g / self._on_soil_g(self._on_rock_g(2475))
        return {
            period_s: min(_PLATEAU, at_one_s / period_s * min(1, self.long_period_s / period_s))
            for period_s in (*_PERIODS_S[1:], *_LONG_PERIODS_S)
        }

    def curve(self) -> dict[str, Any]:
        """The fields of a hazard curve on the site's soil."""
        typed = self.return_period_years
        added = [
            years
            for years in _YEARS
            if _WEAKEST_G <= self._on_rock_g(years) <= _STRONGEST_G
            and all(abs(math.log(years / each)) > 0.05 for each in typed)
        ]
        every = sorted([*typed, *added])
        pga_g = [_rounded(self._on_soil_g(self._on_rock_g(years))) for years in every]
        rates = [1 / years for years in every]
        made: dict[str, Any] = {"pga_g": pga_g, "annual_rate": rates}
        if shape := self._sa_over_pga():
            made["spectral_curves"] = [
                {"period_s": period_s, "sa_g": [_rounded(ratio * level) for level in pga_g], "annual_rate": rates}
                for period_s, ratio in shape.items()
            ]
        typical: dict[str, float] = {"vs30_m_s": self._ground.vs30_m_s} if self.soil else {}
        if self.spectrum == "en1998_type_2":
            typical["magnitude"] = 5.5  # the largest that the type is meant for
        return made | ({"typical_earthquake": typical} if typical else {})

    def note(self, notes: Notes) -> None:
        notes.use_model("hazard curve", "Made from a design PGA", "Knockon, with the shape of six real curves")
        if self.slope is None:
            source = source_of("trigger.design.slope", default("trigger.design.slope"))
            reason = source if len(self.pga_g) == 1 else "That between the first and the last design PGA."
            notes.assume("trigger.design.slope", round(self.outer_slope, 2), reason)
        if self.soil is None:
            reason = "No soil is given, so the design PGA is taken as that at the plant. Soft ground shakes harder."
            notes.assume("trigger.design.soil", "rock", reason)
        elif self._en1998:
            notes.use_model("soil", "The code's soil factor", "EN 1998-1:2004, tables 3.2 and 3.3 (second-hand)")
        elif self.soil != "rock":
            notes.use_model("soil", "Site term for PGA", "Boore, Stewart, Seyhan and Atkinson 2014 (second-hand)")
        if len(self.pga_g) == 1 and self.slope is None:
            notes.warn(
                f"The hazard curve rests on one design PGA and an assumed slope of {self.outer_slope:g}, so weaker "
                "and stronger shaking may be much more or less frequent. Add a second PGA, or import the site's curve.",
                moves=2,
                field="trigger",
            )
