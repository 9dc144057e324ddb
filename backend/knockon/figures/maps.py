"""Plans of the site as inline SVG, to scale and with north up."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from knockon.figures.charts import round_step
from knockon.figures.markup import Content, Markup, path_through, svg, tag
from knockon.figures.numbers import number
from knockon.figures.units import shown, symbol
from knockon.study.geography import to_metres
from knockon.study.plant import Plant
from knockon.study.site import Site

Point = tuple[float, float]

HEAT = ("#ffffcc", "#fed976", "#fd8d3c", "#e31a1c", "#800026")  # ColorBrewer's YlOrRd, which also reads in grey
TANK, BUND, PEOPLE, INK = "#d3dce6", "#8a7c62", "#0f6b5f", "#1c2733"
FENCE_KEY = (f"1.5px dashed {INK}", "Fence")
_WIDTH, _LEAST_HEIGHT, _MOST_HEIGHT, _MARGIN = 672, 220, 400, 30
_LETTER_WIDTH, _LETTER_HEIGHT, _LINE_HEIGHT, _LONGEST_LABEL = 5.3, 7, 11, 24
_BUND_STYLE: dict[str, str | float] = {"fill": BUND, "fill_opacity": 0.07, "stroke": BUND, "stroke_width": 0.8}


def equipment_extent(site: Site) -> list[Point]:
    points = [
        (item.x_m + side * item.diameter_m / 2, item.y_m + side * item.diameter_m / 2)
        for item in site
        for side in (-1, 1)
    ]
    for bund in filter(None, (item.bund for item in site)):
        radius_m = math.sqrt(bund.area_m2 / math.pi)
        points += bund.outline_m or [(bund.x_m + side * radius_m, bund.y_m + side * radius_m) for side in (-1, 1)]
    return points


def people_extent(plant: Plant) -> list[Point]:
    return [point for group in plant.population for point in group.outline_m or [(group.x_m or 0, group.y_m or 0)]]


def contour_rings(feature: Mapping[str, Any], plant: Plant) -> list[list[Point]]:
    """In metres."""
    rings = [np.array(ring) for polygon in feature["geometry"]["coordinates"] for ring in polygon]
    in_metres = [np.column_stack(to_metres(plant.origin, *ring.T)) if plant.origin else ring for ring in rings]
    return [[(x_m, y_m) for x_m, y_m in ring.tolist()] for ring in in_metres]


class Underlay(NamedTuple):
    """A plot plan."""

    webp: bytes
    corners_m: Sequence[Point]
    """Clockwise from its top left."""
    opacity: float


class Plan:
    """Layers are drawn in the order of their adding. A label that would cover another, or an item, is left out."""

    def __init__(self, extent_m: Sequence[Point], most_height: int = _MOST_HEIGHT) -> None:
        low, high = np.min(extent_m, axis=0), np.max(extent_m, axis=0)
        (self._x_m, self._y_m), (wide_m, tall_m) = ((low + high) / 2).tolist(), np.maximum(high - low, 20).tolist()
        self._per_m = min((_WIDTH - 2 * _MARGIN) / wide_m, (most_height - 2 * _MARGIN) / tall_m)
        self._height = max(round(tall_m * self._per_m) + 2 * _MARGIN, _LEAST_HEIGHT)
        self._layers: list[Content] = []
        self._labels: list[Markup] = []
        self._taken: list[tuple[float, float, float]] = []
        self._named_discs = np.zeros((0, 3))  # x, y and radius

    def _at(self, x_m: float, y_m: float) -> Point:
        return _WIDTH / 2 + (x_m - self._x_m) * self._per_m, self._height / 2 - (y_m - self._y_m) * self._per_m

    def underlay(self, plan: Underlay) -> None:
        first, second, _, last = np.array([self._at(*corner) for corner in plan.corners_m])
        matrix = " ".join(f"{each:.2f}" for each in (*(second - first), *(last - first), *first))
        address = f"data:image/webp;base64,{base64.b64encode(plan.webp).decode()}"
        image = tag("image", href=address, width=1, height=1, preserveAspectRatio="none", transform=f"matrix({matrix})")
        self._layers.append(tag("svg", tag("g", image, opacity=float(plan.opacity)), width=_WIDTH, height=self._height))

    def _path(self, rings_m: Iterable[Sequence[Point]], **style: str | float) -> Markup:
        path = "".join(path_through((self._at(*point) for point in ring), closed=True) for ring in rings_m)
        return tag("path", d=path, fill_rule="evenodd", **style)

    def area(self, rings_m: Iterable[Sequence[Point]], **style: str | float) -> None:
        self._layers.append(self._path(rings_m, **style))

    def veil(self, areas: Iterable[tuple[Sequence[Sequence[Point]], str]], opacity: float, stroke: str) -> None:
        """Areas with their colours, which hide each other but not what lies under them all."""
        paths = (self._path(rings_m, fill=colour, stroke=stroke, stroke_width=0.8) for rings_m, colour in areas)
        self._layers.append(tag("g", paths, opacity=opacity))

    def _circle(self, x_m: float, y_m: float, radius: float, **style: str | float) -> None:
        x, y = self._at(x_m, y_m)
        self._layers.append(tag("circle", cx=x, cy=y, r=float(radius), **style))

    def _is_off_the_items(self, x: float, base: float, half: float) -> bool:
        disc_x, disc_y, radius = self._named_discs.T
        across = np.maximum(np.abs(disc_x - x) - half, 0)
        down = np.maximum(np.abs(disc_y - base + _LETTER_HEIGHT / 2) - _LETTER_HEIGHT / 2, 0)
        return bool((np.hypot(across, down) >= radius).all())

    def _label(
        self, text: str, x_m: float, y_m: float, clear_by: float, colour: str = INK, fill: str | None = None
    ) -> None:
        """A label that fits inside a shape of this `fill` goes there, in a colour that stands out from it."""
        text = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
        (x, y), half = self._at(x_m, y_m), _LETTER_WIDTH * len(text) / 2
        inside = [y + 3.3] if clear_by == 0 or half < clear_by else []
        beside = [base for base in (y + clear_by + 9.5, y - clear_by - 3) if self._is_off_the_items(x, base, half)]
        for base in inside + beside:
            if not any(
                abs(x - at) < half + other and abs(base - line) < _LINE_HEIGHT for at, line, other in self._taken
            ):
                self._taken.append((x, base, half))
                on_shape = f"fill:{'#fff' if fill in HEAT[-2:] else colour};stroke:none"
                style = on_shape if fill and base in inside else f"fill:{colour}"
                self._labels.append(tag("text", text, x=x, y=base, class_="place", style=style))
                return

    def ground(self, plant: Plant, site: Site) -> None:
        """The fence and the bunds."""
        if plant.fence_m:
            self.area([plant.fence_m], fill="none", stroke=INK, stroke_width=0.9, stroke_dasharray="7 3")
        for bund in dict.fromkeys(filter(None, (item.bund for item in site))):
            if bund.outline_m:
                self.area([bund.outline_m], **_BUND_STYLE)
            else:
                self._circle(bund.x_m, bund.y_m, math.sqrt(bund.area_m2 / math.pi) * self._per_m, **_BUND_STYLE)

    def people(self, plant: Plant) -> None:
        for group in plant.population:
            if group.outline_m:
                self.area([group.outline_m], fill=PEOPLE, fill_opacity=0.16, stroke=PEOPLE, stroke_width=0.9)
                x_m, y_m = np.mean(group.outline_m, axis=0).tolist()
                self._label(group.name, x_m, y_m, 0, PEOPLE)
            else:
                self.mark(group.name, group.x_m or 0, group.y_m or 0, PEOPLE)

    def mark(self, name: str, x_m: float, y_m: float, colour: str) -> None:
        self._circle(x_m, y_m, 3, fill=colour, stroke="#fff", stroke_width=0.8)
        self._label(name, x_m, y_m, 3, colour)

    def equipment(self, site: Site, colours: Mapping[str, str] | None = None, *, named: bool = True) -> None:
        discs = [(*self._at(item.x_m, item.y_m), max(item.diameter_m / 2 * self._per_m, 1.5)) for item in site]
        if named:
            self._named_discs = np.array(discs).reshape(-1, 3)
        for item, (_, _, radius) in zip(site, discs, strict=True):
            fill = (colours or {}).get(item.id, TANK)
            self._circle(item.x_m, item.y_m, radius, fill=fill, stroke="#435160", stroke_width=0.7)
            if named:
                self._label(item.id, item.x_m, item.y_m, radius, fill=fill)

    def draw(self, title: str) -> Markup:
        bar, base = round_step(shown(60 / self._per_m, "m")), self._height - 10
        bar_m = bar / shown(1, "m")
        return svg(
            title,
            _WIDTH,
            self._height,
            self._layers,
            self._labels,
            tag("path", d=f"M12,{base - 4}v4h{bar_m * self._per_m:.1f}v-4", class_="axis"),
            tag("text", f"{number(bar)} {symbol('m')}", x=18 + bar_m * self._per_m, y=base, class_="halo"),
            tag("path", d=f"M{_WIDTH - 18},22l5,16l-5,-4l-5,4Z", fill=INK),
            tag("text", "N", x=_WIDTH - 18, y=18, text_anchor="middle"),
            tag("rect", x=0.5, y=0.5, width=_WIDTH - 1, height=self._height - 1, class_="grid"),
        )


def legend(title: str, entries: Iterable[tuple[str, str]]) -> Markup:
    """`entries` are (look, meaning). A look is a colour, or a CSS border for a line."""
    keys = (
        tag(
            "span",
            tag("i", style=f"{'border:0;height:4pt;border-top' if ' ' in look else 'background'}:{look}"),
            meaning,
        )
        for look, meaning in entries
    )
    return tag("p", tag("b", title) if title else None, keys, class_="legend")
