"""All that is known here of the engine: the physics that the simulator borrows, and the kernels' samples."""

import math
from types import SimpleNamespace

import numpy as np

from knockon.engine.models.damage.cozzani_2004 import blast_resistance
from knockon.engine.models.damage.fill_levels import fill_levels
from knockon.engine.models.effects.blast import blast_curve, overpressure_pa
from knockon.engine.models.hazard.baker_jayaram_2008 import loadings
from knockon.engine.models.hazard.earthquakes import at_periods
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.kernels.records import NEVER, NONE, Measure
from knockon.engine.sampling.kernels.thermal.records import Entry, empty_blaze
from knockon.engine.sampling.run import prepare
from knockon.study.notes import Notes
from knockon.study.study import Study
from knockon.study.validation import validate
from plain.items import Event


def _plain(event):
    return Event(event.outcome, event.mode, event.fraction, event.hole_mm, event.delay_s, event.heated)


class Model:
    """A study with its gaps filled, its hazard in bands, and its fires and explosions worked out."""

    def __init__(self, study):
        self._prepared = prepared = prepare(validate(Study, study))
        self.study, self.site, self.crews = prepared.study, prepared.site, prepared.study.crew_count

        shaking, curve = prepared.shaking, prepared.shaking.curve
        self.median_g, self.sigma_ln = math.exp(shaking.ln_median_g), shaking.sigma_ln
        self.curve = curve and list(zip(curve.pga_g.tolist(), curve.annual_rate.tolist(), strict=True))
        self.bands = shaking.strata.records[["low_rate", "high_rate", "fresh_shocks"]].tolist()

        consequences = prepared.consequences
        self._physics, self._records = consequences.physics, consequences.event_records
        self._events = {(self.site[event.item].id, _plain(event)): at for at, event in enumerate(consequences.events)}
        self._places = {item.id: at for at, item in enumerate(self.site)}
        self._blast_curve = blast_curve(self.study.effects, Notes())
        self.weather_chances = [state.probability for state in consequences.effect_tables.weather]

    def fill_levels(self, item):
        return fill_levels(item.given)

    def loadings(self, period_s):
        return loadings(np.array(period_s)).tolist()

    @property
    def most_sigmas(self):
        return self._prepared.spectra.most_sigmas

    def spectra_at(self, pga_g, period_s):
        """For each size of earthquake its chance, with the mean and spread of ln(Sa / PGA)."""
        spectra = self._prepared.spectra
        level = np.abs(spectra.ln_pga_g - math.log(pga_g)).argmin()
        ln_ratio, sigma = (
            at_periods(spectra.period_s, part[level], np.array(period_s)) for part in (spectra.ln_ratio, spectra.sigma)
        )
        return [
            (chance, SimpleNamespace(ln_ratio=ln_ratio[at], sigma=sigma[at]))
            for at, chance in enumerate(spectra.chance[level])
        ]

    def mass_kg(self, item, event):
        return float(self._records["mass_kg"][self._events[item.id, event]])

    def lasting_fire(self, item, event):
        """A name for the fire that an event starts or feeds, if any, and how long its fuel lasts."""
        fire, burn_s = self._records[["fire", "burn_s"]][self._events[item.id, event]].tolist()
        return None if fire == NONE else fire, burn_s if burn_s < NEVER else math.inf

    def whole_pool_fire(self, item):
        """The fire of all its contents in a pool, if any of its event trees leads to that."""
        whole = Event("pool_fire")
        return self.lasting_fire(item, whole)[0] if (item.id, whole) in self._events else None

    def shape(self, fire, weather):
        """A name for its bund, whether it fills that, the points of it that other fires cover, and the flux inside."""
        physics, record = self._physics, self._physics.fires[fire]
        overlaps = physics.overlaps[record["first_overlap"] : record["end_overlap"]].tolist()
        hidden_by = {other: {bit for bit in range(63) if mask >> bit & 1} for mask, other in overlaps}
        engulfed_kw_m2 = float(physics.engulfed_kw_m2[physics.weather_wind[weather], fire])
        return record["first_in_bund"], record["fills_bund"], hidden_by, engulfed_kw_m2

    def flux_kw_m2(self, weather, fire):
        """By item id."""
        if ground := self._prepared.fireground:  # only its neighbours
            part = slice(*ground.flames[["first_target", "end_target"]][fire].tolist())
            row = ground.flux_kw_m2[self._physics.weather_wind[weather], part].tolist()
            return {self.site[at].id: flux for at, flux in zip(ground.targets[part], row, strict=True)}
        row = self._physics.flux_kw_m2[self._physics.weather_wind[weather], fire]
        return dict(zip(self._places, row.tolist(), strict=True))

    def as_typed(self, item):
        return self.study.plant.equipment[self._places[item.id]]

    def _release(self, item, event):
        return self._prepared.fireground.releases[self._events[item.id, event]]

    def outflow(self, item, event):
        """The share of the contents that comes out, and the seconds that it takes: one at least."""
        share, given = event.fraction, item.given
        if not event.ignites and given.contents_m3 > 0:
            share = self.mass_kg(item, event) / (given.contents_m3 * given.substance.density_kg_m3)
        return share, max(float(self._release(item, event)["flow_s"]), 1)

    def burst(self, item, event):
        """The vessel's blast in kg of TNT, and the fireball's radius in m."""
        return self._release(item, event)[["tnt_kg", "fireball_m"]].tolist()

    def is_jet(self, item, event):
        return self._release(item, event)["is_jet"]

    def surface_m2(self, item, event):
        fire = self._prepared.consequences.fire_of(self._events[item.id, event])
        return fire.surface_m2 if fire else 0

    def touches(self, item, spill, fire):
        first, end = self._release(item, spill)[["first_touch", "end_touch"]].tolist()
        return fire in self._prepared.fireground.touches["fire"][first:end]

    def foamed_surface_m2(self, fire):
        """None for a fire of gas."""
        water_m3_h = float(self._prepared.fireground.flames["water_m3_h"][fire])
        return water_m3_h / (0.06 * self.study.escalation.foam_l_min_m2) if water_m3_h < NEVER else None

    def supplies(self):
        """The site's water in m³/h and its foam in m³, given or estimated."""
        return self._prepared.fireground.forces[["water_m3_h", "foam_m3"]][0].tolist()

    def engine_journal(self, number):
        """(kind, item id, seconds) of the moments that `Accident.note` keeps."""
        if self._prepared.fireground is None:
            return []
        blaze = empty_blaze(self._prepared.fireground, with_journal=True)
        next(run_blocks(self._prepared, np.array([number]), with_recovery=False, blaze=blaze))
        entries = blaze.journal[["kind", "item", "time_s"]][: blaze.clock["entries"][0]].tolist()
        told = [(Entry(kind).name.lower(), None if at == NONE else self.site[at].id, s) for kind, at, s in entries]
        return [entry for entry in told if entry[0] in _NOTED]

    def charge(self, weather, item, event):
        """x_m, y_m and tnt_kg."""
        return self._physics.blast[
            weather, self._prepared.tables.events["charge"][self._events[item.id, event]]
        ].tolist()

    def overpressure_pa(self, item, x_m, y_m, tnt_kg):
        gap_m = math.dist((x_m, y_m), (item.given.x_m, item.given.y_m)) - item.given.diameter_m / 2
        return overpressure_pa(max(gap_m, 0.0), tnt_kg, self._blast_curve)

    def blast_fragility(self, item):
        """ln of the median in Pa, and beta."""
        return blast_resistance(item.given.kind)

    def engine_samples(self, numbers=None):
        """What the kernels make of each sample, in the shape of `simulate`'s answer."""
        for block in run_blocks(self._prepared, numbers or np.arange(self.study.sampling.samples)):
            for sample, fates, measures in zip(block.samples, block.fates, block.measures, strict=True):
                found = {key: sample[key].item() for key in ("pga_g", "weather")}
                for item, fate in zip(self.site, fates, strict=True):
                    if fate["state"] != NONE:
                        found |= {f"{item.id} {key}": value for key, value in self._read_fate(fate).items()}
                yield found | {name: measures[Measure[name.upper()]] for name in _MEASURES}

    def _read_fate(self, fate):
        found = {key: fate[key].item() for key in ("level", "damage_s", "start_day", "end_day", "cost", "loss")}
        found["cause"] = None if fate["cause"] == NONE else self.site[fate["cause"]].id
        if fate["event"] != NONE:
            found |= {
                "event": _plain(self._prepared.consequences.events[fate["event"]]),
                "event_s": fate["event_s"].item(),
            }
        return found


_NOTED = ("collapse", "boil_over", "burn_out", "put_out", "attack_failed", "cooling", "response")
_MEASURES = [
    *("lost_after_trigger", "lost_after_escalation", "lost_after_adaptation", "lost_resilience"),
    *("preparation_days", "recovery_days", "direct", "interruption", "product", "total", "domino", "gross"),
]
