"""A polytope of dimension at most three. Floating point only places the ink."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.patches import Patch, Polygon
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import primitive
from polyverify.errors import InputError
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.plots.style import BLUE, SKY, VERMILION, Picture, picture
from polyverify.polyhedra.generators import Coordinates
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import time_limit


def _axes_of(polyhedron: Polyhedron, points: tuple[Coordinates, ...]) -> list[int]:
    """All coordinates if there are at most three, and otherwise some that determine the rest."""
    if len(polyhedron.variables) <= 3:
        return list(range(len(polyhedron.variables)))
    free = list(linalg.echelon([primitive(a - b for a, b in zip(point, points[0])) for point in points]))
    if len(free) > 3:
        raise InputError(
            f"{polyhedron.name or 'it'} has dimension {len(free)}: project it onto at most three variables"
        )
    return free or [0]


def _around(corners: Any) -> Any:
    """The corners of a convex polygon in cyclic order."""
    centred = corners - corners.mean(axis=0)
    first, second = np.linalg.svd(centred)[2][:2]
    order = np.argsort(np.arctan2(centred @ second, centred @ first))
    order = np.roll(order, -int(order.argmin()))
    return corners[order if len(order) < 3 or order[1] < order[-1] else np.roll(order[::-1], 1)]


def polytope(polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None) -> Picture:
    """The polytope with its vertices, the fractional ones marked.

    Args:
        polyhedron: A bounded polyhedron or model, of dimension at most three.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A matplotlib figure.

    Example:
        >>> import polyverify as pv
        >>> polytope(pv.orbitope(2, 2)).axes[0].name
        '3d'
    """
    polyhedron = as_polyhedron(polyhedron)
    with time_limit(timeout):
        points, rays, lines = polyhedron.vertices(engine)
    if rays or lines or not points or not polyhedron.variables:
        raise InputError(
            f"{polyhedron.name or 'it'} is {'unbounded' if rays or lines else 'empty'}, so it cannot be drawn"
        )
    shown = _axes_of(polyhedron, points)
    if any(max(point[k], -point[k]) > 10**100 for point in points for k in shown):
        raise InputError("a coordinate is beyond 10^100, too large to draw")
    places = np.array([[float(point[k]) for k in shown] + [0.0] * (len(shown) == 1) for point in points])
    figure, dimension = picture(5.6, 5.4), polyhedron.describe(engine).dimension
    axes: Any = figure.add_subplot(projection="3d" if len(shown) == 3 else None)
    axes.set_autoscale_on(len(shown) == 1)
    look: dict[str, Any] = {"facecolor": (SKY, 0.3), "edgecolor": BLUE, "linewidth": 1.2}
    if len(shown) == 3:
        faces = [list(range(len(points)))]
        if dimension == 3:
            named = [dict(zip(polyhedron.variables, point)) for point in points]
            rows = [
                replace(row, relation="==") for row in polyhedron.facets(engine).rows if not row.is_equation
            ]
            faces = [[k for k, point in enumerate(named) if row.holds_at(point)] for row in rows]
        axes.add_collection3d(Poly3DCollection([_around(places[face]) for face in faces], **look))
        axes.view_init(elev=20, azim=20)
        axes.set_box_aspect(None, zoom=0.86)
    else:
        axes.add_patch(Polygon(_around(places), **look))
        axes.grid(color="#EEEEEE")
        axes.set_axisbelow(True)
    whole = np.array([all(entry.denominator == 1 for entry in point) for point in points])
    handles: list[Any] = [Patch(label=f"dimension {dimension}", **look)]
    for chosen, colour, marker, label in (
        (whole, BLUE, "o", "integer vertex"),
        (~whole, VERMILION, "D", "fractional vertex"),
    ):
        if chosen.any():
            handles += axes.plot(
                *places[chosen].T, marker, color=colour, markersize=6, label=label, zorder=10
            )
    for letter, k in zip("xyz", shown):
        # Left to itself, matplotlib takes 3D limits from the unset padding of unequal faces.
        low, high = (float(extreme(point[k] for point in points)) for extreme in (min, max))
        margin = 0.06 * (high - low) or max(0.5, 0.06 * abs(high))
        axes.set(**{f"{letter}lim": (low - margin, high + margin)})
        axis = getattr(axes, f"{letter}axis")
        axis.set_label_text(polyhedron.variables[k], parse_math=False)
        axis.labelpad = 10
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    if len(shown) == 1:
        axes.set_yticks([])
    axes.set_title(polyhedron.name, parse_math=False)
    figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)
    return figure
