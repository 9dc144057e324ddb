"""The measures that an appraisal weighs: those that are listed, and the usual ones."""

from __future__ import annotations

from collections.abc import Sequence

from knockon.engine.analyses.decisions.baseline import with_paired_samples
from knockon.engine.analyses.decisions.measure_costs import cost_of
from knockon.engine.analyses.decisions.measure_effects import MeasureEffects, Unfit
from knockon.study.decisions import ITEM_KINDS, MOST_MEASURES, PLANT_KINDS, AppraisalRequest, Measure
from knockon.study.errors import InputError, Problem
from knockon.study.notes import Notes, name_some
from knockon.study.resolve import resolve
from knockon.study.site import Site
from knockon.study.study import Study
from knockon.study.trigger import OverYears

MOST_ITEMS_WITH_MEASURES, MOST_GROUPS_WITH_MEASURES = 40, 11


def is_grouped(study: Study, request: AppraisalRequest) -> bool:
    return study.defaults != "screening" if request.grouped is None else request.grouped


def check_request(study: Study, request: AppraisalRequest) -> None:
    """Refuse what cannot be appraised, before anything is sampled."""
    with_paired_samples(study, request.samples)
    has_rates = isinstance(study.trigger, OverYears) or study.trigger.annual_rate is not None
    if request.goal == "net_benefit" and not has_rates:
        raise InputError.at("goal", "net_benefit needs annual figures: give the trigger an annual_rate, or choose loss")
    if not study.plant.population and (request.goal == "lives" or request.value_per_life):
        field = "goal" if request.goal == "lives" else "value_per_life"
        raise InputError.at(field, "counts lives, and the plant has no population: add the people around it")
    measures = list(enumerate(request.measures or []))
    named = [(f"measures[{at}].item", each.item) for at, each in measures if each.item]
    named += [(f"measures[{at}].items[{i}]", name) for at, each in measures for i, name in enumerate(each.items or [])]
    if strays := study.plant.unknown_items(named):
        raise InputError(Problem(*stray) for stray in strays)
    site, problems = resolve(study, Notes()), []
    effects = MeasureEffects(study, site, horizon_days=1)
    for at, measure in measures:
        try:
            effects.of(measure)
        except Unfit as unfit:
            problems.append(Problem(f"measures[{at}]", f"{measure.id} can do nothing here: {unfit}"))
    if problems:
        raise InputError(problems)
    by_volume = [item.volume_m3 for item in site]  # in place of their losses, which are not known yet
    weighed = to_weigh(study, request, site, effects, by_volume, Notes())
    if not weighed:
        cure = "list your own, such as an anchor with a strength_factor"
        raise InputError.at("measures", f"none of the usual measures can do anything in this study: {cure}")
    for measure in weighed:
        cost_of(measure, effects, study.plant)


def to_weigh(
    study: Study, request: AppraisalRequest, site: Site, effects: MeasureEffects, losses: Sequence[float], notes: Notes
) -> list[Measure]:
    """`losses` say which items come first where the plant is too large for all. What is listed leaves its group."""
    listed = request.measures or []
    if listed and not request.with_usual:
        return listed
    taken = {part.id for measure in listed for part in measure.parts}

    def is_open(measure: Measure) -> bool:
        try:
            effects.of(measure)
        except Unfit:
            return False
        return measure.id not in taken

    loss_of = {item.id: loss for item, loss in zip(site, losses, strict=True)}
    groups = _costliest_groups(effects, loss_of, is_grouped(study, request), notes)
    covered, usual = {name for group in groups for name in group}, []
    if named := [item.id for item in site if item.id in covered and effects.anchored_by_name(item)]:
        notes.warn(
            f"No anchors were weighed for {name_some(named)}: the fragility's name says that they have some. "
            "If they have none, mark them as not anchored."
        )
    bund_of = {tuple(item.id for item in items): name for name, items in effects.groups.bunds.items()}
    bund_of |= {} if is_grouped(study, request) else {ids[:1]: name for ids, name in bund_of.items()}
    for group in groups:  # slow and quick kinds take turns, so that the pace tells the time left
        for kind in ITEM_KINDS:
            if ids := [name for name in group if is_open(Measure(kind=kind, item=name))]:
                usual.append(Measure(kind=kind, items=ids) if len(ids) > 1 else Measure(kind=kind, item=ids[0]))
        if bund := bund_of.get(tuple(group)):
            usual += filter(is_open, [Measure(kind="divide_bund", bund=bund)])
    usual += filter(is_open, (Measure(kind=kind) for kind in PLANT_KINDS))
    return usual + listed


def _costliest_groups(
    effects: MeasureEffects, loss_of: dict[str, float], grouped: bool, notes: Notes
) -> list[list[str]]:
    """Of many groups, the least costly are taken as one, so that the whole plant is weighed."""
    by_loss = sorted(loss_of, key=lambda name: -loss_of[name])
    if not grouped:
        groups = [[name] for name in by_loss[:MOST_ITEMS_WITH_MEASURES]]
    elif len(groups := effects.groups.usual(by_loss)) > MOST_GROUPS_WITH_MEASURES:
        groups.sort(key=lambda group: -sum(loss_of[name] for name in group))
        groups = groups[: MOST_GROUPS_WITH_MEASURES - 1]
        taken = {name for group in groups for name in group}
        groups.append([name for name in by_loss if name not in taken])
    place = {name: at for at, name in enumerate(loss_of)}
    groups = [sorted(group[:MOST_MEASURES], key=place.__getitem__) for group in groups]
    if (count := sum(map(len, groups))) < len(loss_of):
        notes.warn(
            f"Measures were drawn up for {count:,} of the {len(loss_of):,} items, the costliest first. "
            "List the measures to weigh others."
        )
    return sorted(groups, key=lambda group: place[group[0]])
