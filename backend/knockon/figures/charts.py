"""Line charts as inline SVG, which needs no script and prints sharply."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from knockon.figures.markup import Markup, path_through, svg, tag
from knockon.figures.numbers import number, power_of_ten

BLUE, ORANGE, GREEN = "#0072b2", "#d55e00", "#009e73"  # of Okabe and Ito
_HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM, _LEGEND = 225, 56, 18, 8, 38, 18

DASHED, DOTTED = "5 3", "1.5 2.5"
_LETTER_WIDTH = 5.4


@dataclass(frozen=True)
class Axis:
    title: str
    decades: int = 0
    """Makes it logarithmic, over at most this many powers of ten."""
    top: float | None = None
    """The end of a linear axis, which always starts at zero."""
    label: Callable[[float], str] | None = None


@dataclass(frozen=True)
class Line:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    colour: str = BLUE
    dashes: str | None = None
    low: Sequence[float] | None = None
    """Makes it a band from here up to `y`."""


def steps(x: Sequence[float], y: Sequence[float], *, holds_after: bool) -> tuple[list[float], list[float]]:
    """The corners of a step curve whose values hold after, or up to, their x."""
    x_twice, y_twice = [value for value in x for _ in range(2)], [value for value in y for _ in range(2)]
    return (x_twice[1:], y_twice[:-1]) if holds_after else (x_twice[:-1], y_twice[1:])


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10 ... that is at least this."""
    power = 10 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def _short(value: float) -> str:
    if 0 < value < 1e-3:
        return power_of_ten(round(math.log10(value))) if math.isclose(math.log10(value) % 1, 0) else number(value)
    size, letter = next((each for each in ((1e9, "bn"), (1e6, "M"), (1e4, "k")) if value >= each[0]), (1, ""))
    return number(value / (1e3 if letter == "k" else size)) + letter


class _Scale:
    def __init__(self, axis: Axis, values: Sequence[float], start: float, end: float) -> None:
        self._log, self._start, self._end = axis.decades > 0, start, end
        self._low: float
        self._high: float
        if self._log:
            powers = [math.log10(value) for value in values if value > 0] or [0]
            high = math.ceil(max(powers) - 1e-9)
            low = min(max(math.floor(min(powers) + 1e-9), high - axis.decades), high - 1)
            self._low, self._high = low, high
            self.ticks = [10.0**power for power in range(low, high + 1)]
            self.fine_ticks = [tick * factor for tick in self.ticks[:-1] for factor in range(2, 10)]
            tiny = low < -3
            self.label = axis.label or (lambda value: power_of_ten(round(math.log10(value))) if tiny else _short(value))
        else:
            top = axis.top or max(values, default=0) or 1
            step = round_step(top / 6)
            self._low, self._high = 0, axis.top or step * math.ceil(top / step - 1e-9)
            self.ticks, self.fine_ticks = [step * at for at in range(int(self._high / step + 1e-9) + 1)], []
            self.label = axis.label or _short

    def __call__(self, value: float) -> float:
        """What lies beyond the axis is put just outside the frame, which clips it."""
        along = (math.log10(max(value, 1e-300)) if self._log else value) - self._low
        return self._start + (self._end - self._start) * min(max(along / (self._high - self._low), -1), 2)


def _draw(line: Line, x_of: _Scale, y_of: _Scale) -> Markup:
    points = [(x_of(x), y_of(y)) for x, y in zip(line.x, line.y, strict=True)]
    if line.low is not None:
        points += [(x_of(x), y_of(y)) for x, y in zip(line.x, line.low, strict=True)][::-1]
    return _stroke(line, path_through(points, closed=line.low is not None))


def _stroke(line: Line, path: str) -> Markup:
    if line.low is not None:
        return tag("path", d=path, fill=line.colour, fill_opacity=0.16)
    return tag("path", d=path, fill="none", stroke=line.colour, stroke_width=1.7, stroke_dasharray=line.dashes)


def _legend(lines: Sequence[Line]) -> list[Markup]:
    marks, x = [], float(_LEFT)
    for line in lines:
        shape = f"M{x},3h16v9h-16Z" if line.low is not None else f"M{x},8h16"
        marks += [_stroke(line, shape), tag("text", line.name, x=x + 21, y=11)]
        x += 36 + _LETTER_WIDTH * len(line.name)
    return marks


def line_chart(title: str, x_axis: Axis, y_axis: Axis, lines: Sequence[Line], *, wide: bool = False) -> Markup:
    width, top = 672 if wide else 326, _TOP + _LEGEND * (len(lines) > 1)
    right, bottom = width - _RIGHT, _HEIGHT - _BOTTOM
    x_of = _Scale(x_axis, [value for line in lines for value in line.x], _LEFT, right)
    y_of = _Scale(y_axis, [value for line in lines for value in line.y], bottom, top)

    def grid(x_ticks: list[float], y_ticks: list[float], kind: str) -> Markup:
        across = "".join(f"M{_LEFT},{y_of(tick):.1f}H{right}" for tick in y_ticks)
        return tag("path", d=across + "".join(f"M{x_of(tick):.1f},{top}V{bottom}" for tick in x_ticks), class_=kind)

    box = {"x": _LEFT, "y": top - 1, "width": right - _LEFT, "height": bottom - top + 2}
    return svg(
        title,
        width,
        _HEIGHT,
        grid(x_of.fine_ticks, y_of.fine_ticks, "fine-grid"),
        grid(x_of.ticks, y_of.ticks, "grid"),
        tag("path", d=f"M{_LEFT},{top}V{bottom}H{right}", class_="axis"),
        tag("svg", (_draw(line, x_of, y_of) for line in lines), viewBox=" ".join(map(str, box.values())), **box),
        (tag("text", x_of.label(tick), x=x_of(tick), y=bottom + 14, text_anchor="middle") for tick in x_of.ticks),
        (tag("text", y_of.label(tick), x=_LEFT - 6, y=y_of(tick) + 3.5, text_anchor="end") for tick in y_of.ticks),
        tag("text", x_axis.title, x=(_LEFT + right) / 2, y=_HEIGHT - 6, text_anchor="middle"),
        tag("text", y_axis.title, transform=f"translate(11 {(top + bottom) / 2}) rotate(-90)", text_anchor="middle"),
        _legend(lines) if len(lines) > 1 else None,
    )
