"""Results as plotly figures."""

from __future__ import annotations

import html
import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from plotly import graph_objects as go

from knockon.engine.analyses.decisions.headlines import MONEY, headlines
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.run import Annual, People, Results
from knockon.study.errors import InputError, suggest
from knockon.study.validation import validate

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")  # of Okabe and Ito
_BAND = "rgba(0, 114, 178, 0.16)"
_MOST_BARS = 40
_RISK_DECADES = 5


def _text(given: str) -> str:
    """Plotly reads tags and TeX in its labels."""
    return html.escape(given, quote=False).replace("$", "&#36;")


def _chart(title: str, x: Mapping[str, Any], y: Mapping[str, Any], *traces: Any) -> go.Figure:
    layout = {"title": title, "xaxis": x, "yaxis": y, "template": "simple_white", "colorway": _COLOURS}
    return go.Figure(list(traces), layout)


def _log(title: str) -> dict[str, Any]:
    return {"title": title, "type": "log", "exponentformat": "power", "showgrid": True, "dtick": 1}


def _band(name: str, x: Sequence[float], y: Sequence[float], back_x: Sequence[float], back_y: Sequence[float]) -> Any:
    points = {"x": [*x, *back_x[::-1]], "y": [*y, *back_y[::-1]]}
    return go.Scatter(name=name, **points, mode="none", fill="toself", fillcolor=_BAND, hoverinfo="skip")


def _line(name: str, x: Sequence[float], y: Sequence[float], at: int = 0, shape: str = "linear") -> Any:
    return go.Scatter(name=name, x=x, y=y, mode="lines", line={"color": _COLOURS[at % len(_COLOURS)], "shape": shape})


def _errors(estimates: Sequence[Estimate | None]) -> dict[str, Any]:
    return {"array": [each and each.se for each in estimates], "thickness": 1, "width": 2}


def _annual(results: Results) -> Annual:
    if results.annual is None:
        raise InputError.at("name", "needs annual figures: run a hazard curve, or give the trigger an annual_rate")
    return results.annual


def _of_the_event(results: Results) -> str:
    return f"the strongest shaking in {results.hazard.exposure_years:g} years" if results.hazard else "the event"


def _recovery(results: Results) -> go.Figure:
    curve = results.resilience.curve
    mean = _line(f"Mean, after {_of_the_event(results)}", curve.days, curve.mean)
    return _chart(
        "Recovery",
        {"title": "Days after the event"},
        {"title": "Performance", "tickformat": ".0%", "range": [0, 1.02]},
        _band("P10 to P90", curve.days, curve.p10, curve.days, curve.p90),
        mean,
        *(
            _line(f"Mean, at a return period of {each.years:,g} years", curve.days, each.performance, at)
            for at, each in enumerate(results.by_return_period or [], start=1)
        ),
    )


def _hazard(results: Results) -> go.Figure:
    if (hazard := results.hazard) is None:
        raise InputError.at("name", "needs a hazard curve or faults as the trigger")
    curve = _line("Hazard", hazard.pga_g, hazard.annual_rate)
    x = _log("Peak ground acceleration, PGA (g)") | {"dtick": "D2"}
    return _chart("Hazard curve", x, _log("Annual frequency of exceedance"), curve)


def _loss_exceedance(results: Results) -> go.Figure:
    curve = _annual(results).exceedance
    return _chart(
        "Ground-up loss exceedance",
        _log(f"Loss ({_text(results.currency)})"),
        _log("Chance in a year of a greater loss"),
        _line("OEP: the year's largest loss", curve.loss, curve.occurrence_probability, 0, "hv"),
        _line("AEP: the year's summed loss", curve.loss, curve.aggregate_probability, 1, "hv").update(line_dash="dash"),
    )


def _bars(title: str, axis: Mapping[str, Any], series: Mapping[str, Mapping[str, Estimate]]) -> go.Figure:
    """By item, in the order of the first series."""
    first = next(iter(series.values()))
    ids = sorted(first, key=lambda name: -first[name].mean)[:_MOST_BARS]
    title += f": the highest {len(ids)} of {len(first):,} items" * (len(ids) < len(first))
    bars = [
        go.Bar(
            name=name, x=[*map(_text, ids)], y=[each[at].mean for at in ids], error_y=_errors([each[at] for at in ids])
        )
        for name, each in series.items()
    ]
    return _chart(title, {"title": "Item (bars show one standard error)", "type": "category"}, axis, *bars)


def _damage(results: Results) -> go.Figure:
    items = results.equipment.items()
    series = {
        "Damaged": {name: each.damaged for name, each in items},
        "Fire": {name: each.fire for name, each in items},
    }
    return _bars(f"Damage in {_of_the_event(results)}", {"title": "Chance", "tickformat": ".3~%"}, series)


def _loss_by_item(results: Results) -> go.Figure:
    items = results.annual.equipment if results.annual else results.equipment
    what = "Average annual loss, AAL" if results.annual else "Mean loss in the event"
    axis = {"title": f"{what} ({_text(results.currency)})"}
    return _bars("Loss by item", axis, {what: {name: each.loss for name, each in items.items()}})


def _fn_curve(results: Results) -> go.Figure:
    harm: Annual | People | None = results.annual or results.people
    if harm is None or harm.fn_curve is None:
        raise InputError.at("name", "needs people: give the plant a population")
    often = "Annual frequency" if results.annual else "Chance, given the event,"
    curve = _line("F-N", harm.fn_curve.deaths, harm.fn_curve.frequency, 0, "vh").update(mode="lines+markers")
    title = "Societal risk: the F-N curve" + ". No sample had a whole death" * (not harm.fn_curve.deaths)
    return _chart(title, _log("Deaths, N"), _log(f"{often} of N or more"), curve)


def _risk_map(results: Results) -> go.Figure:
    risk = results.annual.individual_risk if results.annual else results.people and results.people.death_probability
    if not risk:
        raise InputError.at("name", "needs a risk map: give the study a section risk, if only an empty one")
    powers = np.log10(np.maximum(risk.values, 1e-30))
    top = max(int(np.ceil(powers.max())), -_RISK_DECADES)
    decades = list(range(top - _RISK_DECADES, top + 1))
    contours = go.Contour(
        x=risk.x_m,
        y=risk.y_m,
        z=np.maximum(powers, decades[0] - 1).tolist(),
        customdata=risk.values,
        hovertemplate="%{customdata:.2e}<extra></extra>",
        contours={"start": decades[0], "end": top - 1, "size": 1},
        colorscale=[
            [0, "white"],
            [0.2, "#ffffcc"],
            [0.4, "#fed976"],
            [0.6, "#fd8d3c"],
            [0.8, "#e31a1c"],
            [1, "#800026"],
        ],
        colorbar={"tickvals": decades, "ticktext": [f"10<sup>{power}</sup>" for power in decades]},
    )
    points = go.Scatter(
        x=[each.x_m for each in risk.points],
        y=[each.y_m for each in risk.points],
        text=[_text(each.name) for each in risk.points],
        mode="markers+text",
        textposition="top center",
        marker={"color": "black"},
        showlegend=False,
    )
    title = "Individual risk of death in a year" if results.annual else "Chance of death, given the event"
    x, y = (
        {"title": "East (m)", "constrain": "domain"},
        {"title": "North (m)", "scaleanchor": "x", "constrain": "domain"},
    )
    return _chart(f"{title}, outdoors, from this trigger alone", x, y, contours, points)


_FIGURES: dict[str, Callable[[Results], go.Figure]] = {
    "recovery": _recovery,
    "hazard": _hazard,
    "damage": _damage,
    "loss_by_item": _loss_by_item,
    "loss_exceedance": _loss_exceedance,
    "fn_curve": _fn_curve,
    "risk_map": _risk_map,
}


def _label(value: Any) -> str:
    return _text(value if isinstance(value, str) else json.dumps(value))


def _of_sweep(points: Sequence[Mapping[str, Any]], name: str) -> go.Figure:
    results = [validate(Results, point["results"]) for point in points]
    figures = [headlines(each) for each in results]
    known = {key: figure for each in figures for key, figure in each.items()}
    if name not in known:
        raise InputError.at("name", f"this sweep has no figure {name!r}: {suggest(name, known)}")
    title = _text(known[name].label)
    if known[name].unit in MONEY:
        if len({each.currency for each in results}) > 1:
            raise InputError.at("name", "is money, and the points differ in currency: choose another figure")
        title += f" ({_text(results[0].currency)})"
    along, *others = points[0]["values"]
    is_numeric = all(type(point["values"][along]) in (int, float) for point in points)
    lines: dict[str, list[tuple[Any, Estimate | None]]] = {}
    for point, found in zip(points, figures, strict=True):
        value, line = (
            point["values"][along],
            "".join(f"{_text(key)} = {_label(point['values'][key])}" for key in others),
        )
        lines.setdefault(line, []).append(
            (value if is_numeric else _label(value), found[name].estimate if name in found else None)
        )
    traces = []
    for line, pairs in lines.items():
        x, estimates = zip(*(sorted(pairs, key=lambda pair: pair[0]) if is_numeric else pairs), strict=True)
        y = [each and each.mean for each in estimates]
        traces.append(go.Scatter(name=line, x=x, y=y, error_y=_errors(estimates), mode="lines+markers"))
    x_axis = {"title": _text(along), "type": "linear" if is_numeric else "category"}
    return _chart("Sweep, with one standard error", x_axis, {"title": title}, *traces)


def figure(results: Mapping[str, Any] | Sequence[Mapping[str, Any]], name: str) -> go.Figure:
    """A plotly figure of what `run` or `sweep` returned.

    For a run, `name` is recovery, hazard, damage, loss_by_item, loss_exceedance, fn_curve or risk_map. For a sweep it
    is a headline figure, such as resilience or annual_loss. One that these results cannot give raises InputError.
    """
    if isinstance(results, Mapping) and "resilience" in results:
        if name not in _FIGURES:
            raise InputError.at("name", f"there is no figure {name!r}: {suggest(name, _FIGURES)}")
        return _FIGURES[name](validate(Results, results))
    points = results if isinstance(results, list | tuple) else []
    if not points or not all(isinstance(each, Mapping) and each.keys() >= {"values", "results"} for each in points):
        raise InputError.at("results", "give what knockon.run or knockon.sweep returned")
    return _of_sweep(points, name)
