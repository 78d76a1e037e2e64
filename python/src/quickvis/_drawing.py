"""Pictures. An object lists its marks, and those are drawn as SVG or on Matplotlib axes."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._errors import need
from ._rings import HOLE, LINE, OUTER, Rings
from ._types import Floats

if TYPE_CHECKING:
    from ._map import Map

# Blue, orange and yellow stay apart under every common kind of colour blindness.
_FLOOR, _GLASS, _WALL = "#f4f1ea", "#cfe3ee", "#4a4a4a"
_WALK, _TARGET, _LIGHT = "#0072b2", "#d55e00", "#f0c420"

_SIDE = 480  # of an SVG, in pixels
_BORDER = 10
_DOT = 3  # the radius


@dataclass(frozen=True)
class Mark:
    """Shapes of one style. Areas have their inside on the left; dots and numbers are one array."""

    kind: Literal["areas", "lines", "dots", "numbers"]
    shapes: list[Floats]
    colour: str
    width: float = 1
    opacity: float = 1


def map_marks(space: Rings, sight: Rings | None) -> list[Mark]:
    behind = [] if sight is None else [Mark("areas", sight.of_kinds(OUTER, HOLE), _GLASS)]
    return [
        *behind,
        Mark("areas", space.of_kinds(OUTER, HOLE), _FLOOR),
        Mark("lines", space.of_kinds(OUTER, HOLE), _WALL),
        Mark("lines", space.of_kinds(LINE), _WALL, width=1.5),
    ]


def walk_marks(walks: Rings) -> list[Mark]:
    lines = walks.of_kinds(LINE)
    starts, ends = (np.array([line[i] for line in lines]).reshape(-1, 2) for i in (0, -1))
    return [
        Mark("lines", lines, _WALK, width=2 if len(lines) == 1 else 1),
        Mark("dots", [ends], _TARGET),
        Mark("dots", [np.unique(starts, axis=0)], _WALK),
    ]


def view_marks(views: Rings) -> list[Mark]:
    return [Mark("areas", views.of_kinds(OUTER, HOLE), _LIGHT, opacity=0.5)]


def place_marks(shapes: Rings) -> list[Mark]:
    lines = shapes.of_kinds(OUTER, HOLE, LINE)
    points = np.array([line[0] for line in lines if len(line) == 1]).reshape(-1, 2)
    return [Mark("lines", lines, _WALK, width=2), Mark("dots", [points], _WALK)]


def tour_marks(walk: Floats, stops: Floats, targets: Floats) -> list[Mark]:
    return [
        Mark("lines", list(np.stack([stops, targets], axis=1)), _TARGET, opacity=0.5),
        Mark("lines", [walk], _WALK, width=2),
        Mark("dots", [np.concatenate([walk[:1], stops])], _WALK),
        Mark("dots", [targets], _TARGET),
        Mark("numbers", [targets], _TARGET),
    ]


class Drawable:
    """Something that shows itself in a notebook, and can be plotted."""

    __slots__ = ()

    def _marks(self, is_preview: bool) -> list[Mark]:
        """A preview may leave some out."""
        raise NotImplementedError

    def _background(self) -> "Map | None":
        """The map that it lies on. A result that comes from a pickle has none."""
        raise NotImplementedError

    def _marks_on_map(self, is_preview: bool) -> list[Mark]:
        world = self._background()
        behind = [] if world is None or world is self else world._marks(is_preview)
        return behind + self._marks(is_preview)

    def _aspect(self) -> float:
        """How much longer a unit of y is than one of x."""
        world = self._background()
        if world is None or not world.is_lonlat:
            return 1.0
        _, south, _, north = world.bounds
        return 1 / math.cos(math.radians((south + north) / 2))

    def plot(self, ax: Any = None, color: Any = None) -> Any:
        """Draws it on Matplotlib axes, and returns them. New axes also get the map.

        `color` replaces its own colours; for a map, that of the floor.
        """
        marks = self._marks(False)
        if ax is None:
            ax = new_axes()
            world = self._background()
            if world is not None and world is not self:
                world.plot(ax)

        is_map = self._background() is self
        for mark in marks:
            is_recoloured = color is not None and (mark.colour == _FLOOR or not is_map)
            _plot(ax, mark, color if is_recoloured else mark.colour)
        ax.set_aspect(self._aspect())
        ax.autoscale_view()
        return ax

    def _repr_svg_(self) -> str | None:
        return _svg(self._marks_on_map(True), self._aspect())


# ---- Matplotlib ---------------------------------------------------------------------------------


def new_axes() -> Any:
    return need("matplotlib.pyplot").subplots()[1]


def _plot(ax: Any, mark: Mark, colour: Any) -> None:
    if not any(len(shape) for shape in mark.shapes):
        return

    if mark.kind == "areas":
        path = need("matplotlib.path").Path
        whole = path.make_compound_path(*(path(ring, closed=True) for ring in mark.shapes))
        style = {"facecolor": colour, "linewidth": 0, "alpha": mark.opacity}
        # Below images, so that a field shows between a map's floor and its walls.
        order = -1 if mark.opacity == 1 else 1
        ax.add_artist(need("matplotlib.patches").PathPatch(whole, zorder=order, **style))
        ax.update_datalim(whole.vertices)
    elif mark.kind == "lines":
        style = {"colors": [colour], "linewidths": mark.width, "alpha": mark.opacity}
        ax.add_collection(need("matplotlib.collections").LineCollection(mark.shapes, **style))
    elif mark.kind == "dots":
        ax.plot(*mark.shapes[0].T, "o", color=colour, markersize=1.5 * _DOT)
    else:
        for number, point in enumerate(mark.shapes[0], 1):
            ax.annotate(number, point, (_DOT, _DOT), textcoords="offset points", color=colour)


# ---- SVG ----------------------------------------------------------------------------------------


def _svg(marks: list[Mark], aspect: float) -> str | None:
    points = np.concatenate([np.empty((0, 2)), *(s for mark in marks for s in mark.shapes)])
    if len(points) == 0:
        return None

    low, high = points.min(axis=0), points.max(axis=0)
    size = (high - low) * (1, aspect)
    scale = (_SIDE - 2 * _BORDER) / (size.max() or 1)
    width, height = np.ceil(size * scale) + 2 * _BORDER

    def in_pixels(shape: Floats) -> Floats:
        pixels: Floats = (shape - (low[0], high[1])) * (scale, -scale * aspect) + _BORDER
        return pixels.round(1)

    body = "".join(_svg_of_mark(mark, [in_pixels(s) for s in mark.shapes]) for mark in marks)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round">{body}</svg>'
    )


def _svg_of_mark(mark: Mark, shapes: list[Floats]) -> str:
    if mark.kind == "dots":
        dots = (f'<circle cx="{x:g}" cy="{y:g}" r="{_DOT}"/>' for x, y in shapes[0].tolist())
        return f'<g fill="{mark.colour}">{"".join(dots)}</g>'
    if mark.kind == "numbers":
        numbers = (
            f'<text x="{x + _DOT:g}" y="{y - _DOT:g}">{number}</text>'
            for number, (x, y) in enumerate(shapes[0].tolist(), 1)
        )
        return f'<g fill="{mark.colour}" font-size="10">{"".join(numbers)}</g>'

    if mark.kind == "areas":
        style = f'fill="{mark.colour}"'
    else:
        style = f'fill="none" stroke="{mark.colour}" stroke-width="{mark.width:g}"'
    outline = "".join(map(_svg_of_line, shapes))
    return f'<path d="{outline}" {style} opacity="{mark.opacity:g}"/>' if outline else ""


def _svg_of_line(pixels: Floats) -> str:
    """Of the points that follow each other within one pixel, the first and the line's last stay."""
    cells = np.floor(pixels)
    is_kept = np.append(True, (cells[1:] != cells[:-1]).any(axis=1))
    is_kept[-1] = True
    return "M" + " ".join(f"{x:g},{y:g}" for x, y in pixels[is_kept].tolist())
