"""Tolerability criteria: what the risk to people is judged against. They change no result, so no study holds them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from knockon.study.base import Name, Part
from knockon.study.errors import refuse

# Not strict, for they also come as text in an address.
_PerYear = Annotated[float, Field(allow_inf_nan=False, ge=1e-12, le=1)]


@dataclass(frozen=True)
class FnLine:
    """A straight line on the F-N chart, from `deaths` upwards."""

    deaths: float
    per_year: float
    slope: float
    negligible_per_year: float | None = None
    """Of a second line, parallel to it."""
    counts_workers: bool = True
    term: str = "limit"

    def limit_at(self, deaths: float) -> float:
        return float(self.per_year * (self.deaths / deaths) ** self.slope)

    def negligible_at(self, deaths: float) -> float | None:
        return self.negligible_per_year and self.limit_at(deaths) * self.negligible_per_year / self.per_year


@dataclass(frozen=True)
class Criteria:
    name: str
    """What completes "judged against ..."."""
    source: str
    public_per_year: float | None
    worker_per_year: float | None
    negligible_per_year: float | None
    """Individual risk below this is broadly acceptable. From here up to a limit it must be ALARP."""
    societal: FnLine | None


PUBLISHED = {
    "uk": Criteria(
        name="the UK's ALARP criteria",
        source="HSE 2001, Reducing risks, protecting people, paragraphs 128 to 136, as other works quote it. For "
        "societal risk it gives one point: 50 or more deaths, once in 5,000 years. The line through that point, and "
        "the lower one at a hundredth of it, are custom and not HSE's text.",
        public_per_year=1e-4,
        worker_per_year=1e-3,
        negligible_per_year=1e-6,
        societal=FnLine(deaths=1, per_year=50 / 5000, slope=1, negligible_per_year=1e-4),
    ),
    "netherlands": Criteria(
        name="the Dutch criteria",
        source="Besluit externe veiligheid inrichtingen (Bevi) 2004, articles 6 to 8 and 13, as other works quote it. "
        "Its limit is for homes and other vulnerable objects; here every place outside the fence is taken as one. A "
        "risk above its orientation value is not forbidden, but must be justified. The rules that replaced Bevi in "
        "2024 use attention areas and prescribe their own method of calculation, neither of which is followed here.",
        public_per_year=1e-6,
        worker_per_year=None,
        negligible_per_year=None,
        societal=FnLine(deaths=10, per_year=1e-5, slope=2, counts_workers=False, term="orientation value"),
    ),
}


class CriteriaChoice(Part):
    criteria: Literal["uk", "netherlands", "own"] | None = None
    """What the risk to people is judged against. Left out, it is not judged. The other fields are for `own`."""
    criteria_source: Name | None = None
    """Where your criteria come from, such as a company standard."""
    public_limit_per_year: _PerYear | None = None
    """The highest tolerable individual risk outside the fence."""
    worker_limit_per_year: _PerYear | None = None
    """The highest tolerable individual risk inside the fence."""
    negligible_per_year: _PerYear | None = None
    """Individual risk below this is broadly acceptable."""
    fn_limit_per_year: _PerYear | None = None
    """The highest tolerable frequency of accidents with `fn_deaths` or more deaths."""
    fn_negligible_per_year: _PerYear | None = None
    """The frequency of those accidents that is broadly acceptable."""
    fn_deaths: Annotated[float, Field(ge=1, le=1e4)] | None = None
    """Where the F-N line starts; 1 if left out."""
    fn_slope: Annotated[float, Field(ge=0.5, le=3)] | None = None
    """The line falls as N to this power; 1 if left out."""

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        given = [key for key in CriteriaChoice.model_fields if key != "criteria" and getattr(self, key) is not None]
        if self.criteria != "own":
            if given:
                refuse([(key, "belongs to criteria of your own: choose those, or remove it") for key in given])
            return self
        individual = [limit for limit in (self.public_limit_per_year, self.worker_limit_per_year) if limit]
        if self.fn_limit_per_year is None and any(key.startswith("fn_") for key in given):
            refuse([("fn_limit_per_year", "is missing, and the F-N line needs it")])
        if not individual and self.fn_limit_per_year is None:
            refuse([("public_limit_per_year", "is missing, and so are the other limits: give at least one")])
        pairs = {"negligible_per_year": min(individual, default=0), "fn_negligible_per_year": self.fn_limit_per_year}
        for key, limit in pairs.items():
            if key in given and getattr(self, key) >= limit:
                refuse([(key, "is not below a limit that you gave: lower it, or leave it out")])
        return self

    def chosen(self) -> Criteria | None:
        if self.criteria != "own":
            return PUBLISHED.get(self.criteria or "")
        line = None
        if self.fn_limit_per_year:
            line = FnLine(self.fn_deaths or 1, self.fn_limit_per_year, self.fn_slope or 1, self.fn_negligible_per_year)
        return Criteria(
            name="the assessor's own criteria",
            source=self.criteria_source or "Given by the assessor, who names no source.",
            public_per_year=self.public_limit_per_year,
            worker_per_year=self.worker_limit_per_year,
            negligible_per_year=self.negligible_per_year,
            societal=line,
        )
