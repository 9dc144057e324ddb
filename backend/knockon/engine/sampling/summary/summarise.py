"""The last of the engine's three steps."""

from __future__ import annotations

import math
from collections.abc import Iterable

from knockon.engine.results.run import Provenance, Results, Shaking
from knockon.engine.sampling.kernels.counting import Moment, Sums
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.summary.chains import summarise_chain_groups, summarise_chains
from knockon.engine.sampling.summary.equipment import (
    summarise_equipment,
    summarise_fire_by_minute,
    summarise_links,
    summarise_releases,
)
from knockon.engine.sampling.summary.hazard import summarise_by_pga, summarise_hazard
from knockon.engine.sampling.summary.losses import summarise_annual, summarise_loss
from knockon.engine.sampling.summary.people import people_by_own_samples, people_by_tally
from knockon.engine.sampling.summary.resilience import summarise_resilience
from knockon.engine.sampling.summary.return_periods import summarise_earthquakes
from knockon.engine.sampling.summary.tanks import check_tanks
from knockon.engine.sampling.summary.weighting import Weighting
from knockon.engine.sampling.tally import Tally
from knockon.engine.threads import meanwhile
from knockon.study.notes import Notes
from knockon.study.trigger import RuptureTrigger
from knockon.version import VERSION


def summarise(prepared: Prepared, tallies: Iterable[Tally]) -> Results:
    """The results, from the tallies of all of `prepared.chunks`, in their order. It uses the granted threads."""
    notes, samples = prepared.notes.fork(), prepared.study.sampling.samples
    with meanwhile(lambda: people_by_own_samples(prepared, notes)) as sought:
        tally = Tally.total(tallies)
        if (counted := tally.sums.strata[:, Moment.X].sum()) != samples:
            raise ValueError(f"the tallies hold {counted:.0f} samples, and the study asks for {samples}")
        strata, ones = prepared.shaking.strata, tally.sums.strata
        exposure = Weighting(strata.probability, ones, tilted=prepared.shaking.curve is not None)
        annual = Weighting(strata.annual_rate, ones, tilted=False) if prepared.shaking.has_rates else None
        results, people = _all_but_people(prepared, tally, exposure, annual), sought()
    _warn_of_sampling(tally.sums, exposure, annual, notes)
    people = people or people_by_tally(prepared, tally, notes)
    if results.annual and people:
        results.annual.individual_risk, results.annual.fn_curve = people.death_probability, people.fn_curve
        results.annual.deaths, people = people.deaths, None
    results.people, results.assumptions, results.provenance.models = people, notes.assumptions, notes.models
    results.notices, results.warnings = notes.ranked(), [notice.text for notice in notes.ranked()]
    return results


def _all_but_people(prepared: Prepared, tally: Tally, exposure: Weighting, annual: Weighting | None) -> Results:
    """And but the notes, which they add to."""
    study, shaking, sums = prepared.study, prepared.shaking, tally.sums
    equipment = summarise_equipment(prepared, sums, exposure)
    by_pga = summarise_by_pga(prepared, sums, annual) if annual and shaking.curve else None
    scatter = Shaking(median_pga_g=math.exp(shaking.ln_median_g), sigma_ln=shaking.sigma_ln)
    return Results(
        format=1,
        name=study.name,
        currency=study.plant.currency,
        resilience=summarise_resilience(prepared, sums, exposure),
        no_damage=exposure.total(sums.measures).complement().at(Measure.DAMAGED),
        equipment=equipment,
        loss=summarise_loss(prepared, sums, exposure),
        annual=summarise_annual(prepared, sums, annual) if annual else None,
        hazard=summarise_hazard(shaking, by_pga),
        shaking=scatter if isinstance(study.trigger, RuptureTrigger) else None,
        checked_shaking=check_tanks(prepared, equipment),
        by_pga=by_pga,
        by_return_period=summarise_earthquakes(prepared, sums, annual) if annual and shaking.curve else None,
        scenarios=summarise_chains(prepared, tally.chains),
        domino_scenarios=summarise_chains(prepared, tally.domino_chains) if study.escalation.rule != "none" else None,
        direct_damage_sets=summarise_chains(prepared, tally.direct_sets, direct_only=True),
        chain_groups=summarise_chain_groups(prepared, tally),
        links=summarise_links(prepared, tally),
        fire_by_minute=summarise_fire_by_minute(prepared, sums, equipment),
        release_by_level=summarise_releases(sums, exposure, annual),
        assumptions=[],
        warnings=[],
        provenance=Provenance(
            version=VERSION,
            models=[],
            seed=study.sampling.seed,
            samples=study.sampling.samples,
            defaults=study.defaults,
        ),
    )


def _warn_of_sampling(sums: Sums, exposure: Weighting, annual: Weighting | None, notes: Notes) -> None:
    damaged = int(sums.measures[:, Measure.DAMAGED, Moment.X].sum())
    in_a_year = annual.total(sums.measures) if annual else None
    losses = [each.at(Measure.TOTAL) for each in (exposure.total(sums.measures), in_a_year) if each]
    error = max((loss.se / loss.mean for loss in losses if loss.mean > 0), default=0)
    if damaged < 30:
        notes.warn(
            f"Only {damaged} samples had any damage, too few to trust a standard error. Draw more samples.",
            moves=3,
            field="sampling.samples",
        )
    elif error > 0.05:
        notes.warn(
            f"The loss has a standard error of {error:.0%}. Draw more samples.",
            moves=1 + 2 * error,
            field="sampling.samples",
        )
    if in_a_year:
        warn_if_seldom_whole(in_a_year.mean[Measure.RECOVERY_DAYS], notes)


def warn_if_seldom_whole(repair_days_a_year: float, notes: Notes) -> None:
    if repair_days_a_year > 0.2 * 365:
        notes.warn(
            f"Repairs would go on for about {repair_days_a_year:,.0f} days a year. Annual figures take each event to "
            "strike a whole plant, so they overstate the loss of one that is damaged this often.",
            moves=1 + repair_days_a_year / 365,
            field="trigger",
        )
