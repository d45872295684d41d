"""The figure of a result: a map with its legend, and sections or a chart beside it."""
from __future__ import annotations

import textwrap
from dataclasses import replace
from typing import Any

import numpy as np

from . import _layers, _summary
from ._arrays import Flags, Integers, Reals
from ._charts import chart_of
from ._errors import InvalidValueError, import_optional
from ._fields import Fields
from ._layers import Scene, View
from ._shapes import shapes_of
from ._table import Table

_LABEL_FIELDS = ("part", "label", "truth", "is_vertex")  # the first that a method has is drawn
_TITLE_WIDTH = 60  # in characters
_LEAST_COSINE = 0.1  # of the latitude, so that a map near a pole keeps some width


def points_to_draw(fields: Fields, X: Any) -> tuple[Reals, Flags]:
    """The points in the plane, and which rows to draw. A saved result has none of its own."""
    coordinates = fields.coordinates
    if X is not None:
        recorded = coordinates.read(Table(X))
        is_whole = np.isfinite(recorded).all(axis=1)
        return coordinates.to_plane(np.where(is_whole[:, None], recorded, 0.0)), is_whole
    if fields.rows:
        return fields.rows.points, fields.rows.used
    is_simulated = "points" in fields.method.fields
    points = fields["points"] if is_simulated else np.empty((0, coordinates.dim))
    return points, np.ones(len(points), dtype=np.bool_)


def per_point(fields: Fields, name: str, shown: Flags) -> Any:
    values = fields[name]
    if len(shown) not in (0, len(values)):
        raise InvalidValueError(f"X must have the {len(values)} rows of the fit, not {len(shown)}")
    return values[:len(shown)][shown]


def _label_field(fields: Fields) -> str | None:
    return next((name for name in _LABEL_FIELDS if name in fields.method.fields), None)


def _largest_groups(labels: Integers) -> list[int]:
    groups, counts = np.unique(labels[labels > 0], return_counts=True)
    largest: list[int] = groups[np.argsort(-counts, kind="stable")].tolist()
    return largest[:len(_layers.PALETTE)]


def _make_scene(fields: Fields, points: Reals, shown: Flags) -> Scene:
    name = _label_field(fields)
    labels = np.zeros(np.count_nonzero(shown), dtype=np.int64)
    if name:
        labels = per_point(fields, name, shown).astype(np.int64)
    kept = labels >= 0
    return Scene(points[shown][kept], labels[kept], _largest_groups(labels), shapes_of(fields))


def _describe_part(fields: Fields, label: int) -> str:
    kind, length = fields["part_kinds"][label - 1], fields["lengths"][label - 1]
    projection = fields.coordinates.projection
    text = f"{label}: {kind}, {_summary.format_value(length)}"
    if projection:
        text += " " + projection.unit
    if kind in ("curve", "sheet"):
        text += f", strike {fields['strikes'][label - 1]:.0f}°"
    if kind == "sheet":
        text += f", dip {fields['dips'][label - 1]:.0f}°"
    return text


def _legend_entries(fields: Fields, scene: Scene) -> list[tuple[str, str]]:
    if _label_field(fields) == "is_vertex":
        return [("Vertex", _layers.PALETTE[0]), ("Other point", _layers.CLUTTER)]
    finds_parts = fields.method.finds_parts
    entries = [(_describe_part(fields, label) if finds_parts else f"Feature {label}", colour)
               for label, colour in zip(scene.largest, _layers.PALETTE)]
    others = len(np.unique(scene.labels[scene.labels > 0])) - len(scene.largest)
    if others > 0:
        noun = "smaller part" if finds_parts else "smaller feature"
        entries.append((_summary.count_of(others, noun), _layers.OTHERS))
    return [*entries, ("Clutter", _layers.CLUTTER)]


def _legend_handles(fields: Fields, scene: Scene) -> list[Any]:
    lines = import_optional("matplotlib.lines", "plot")
    return [lines.Line2D([], [], linestyle="", marker="o", color=colour, label=text)
            for text, colour in _legend_entries(fields, scene)]


def axis_titles(fields: Fields) -> list[str]:
    coordinates = fields.coordinates
    titles = [column if isinstance(column, str) else name for name, column
              in zip(coordinates.names, coordinates.columns or coordinates.names)]
    if coordinates.projection:
        for axis in coordinates.axes:
            titles[axis] = f"{coordinates.names[axis].capitalize()} (°)"
        if coordinates.is_depth:
            titles[2] = f"Depth ({coordinates.projection.unit})"
    return titles


def _frame_map(ax: Any, fields: Fields) -> None:
    """A km is as long to the east as to the north, at the centre of the projection."""
    coordinates, titles = fields.coordinates, axis_titles(fields)
    if coordinates.dim == 1:
        ax.set(xlabel=titles[0], ylabel="Row")
        return
    east, north = coordinates.axes
    ax.set(xlabel=titles[east], ylabel=titles[north])
    ax.ticklabel_format(useOffset=False)
    ax.locator_params(nbins=6)
    if coordinates.projection:
        cosine = np.cos(np.radians(coordinates.projection.centre[1]))
        ax.set_aspect(1 / max(cosine, _LEAST_COSINE))
    elif "time" not in coordinates.names[:2]:
        ax.set_aspect("equal")


def _against_rows(points: Reals) -> Reals:
    return np.column_stack([points[:, 0], np.arange(len(points))])


def _draw_map(ax: Any, fields: Fields, scene: Scene, shown: Flags) -> None:
    view: View = fields.coordinates.on_map if fields.coordinates.dim > 1 else _against_rows
    if _label_field(fields):
        _layers.draw_groups(ax, scene, view, _layers.CLUTTER)
    elif "intensity" in fields.method.fields and len(scene.points) > 0:
        _layers.draw_values(ax, scene, view, per_point(fields, "intensity", shown), "Intensity")
    else:
        _layers.draw_groups(ax, scene, view, _layers.PALETTE[0])
    _layers.draw_shapes(ax, scene, view)
    if len(scene.largest) > 1 and fields.coordinates.dim > 1:
        _layers.draw_numbers(ax, scene, view)
    _frame_map(ax, fields)
    title = _summary.headline(fields)
    if "verdict" in fields.method.fields:
        title += "\n" + textwrap.fill(fields["verdict"], _TITLE_WIDTH)
    ax.set_title(title, loc="left", fontsize=11)


def _draw_section(ax: Any, fields: Fields, scene: Scene, bearing: float, title: str) -> None:
    """All the points, seen from the side. The horizontal axis runs along the bearing."""
    heading = np.array([np.sin(np.radians(bearing)), np.cos(np.radians(bearing))])

    def view(points: Reals) -> Reals:
        return np.column_stack([points[:, :2] @ heading, points[:, 2]])

    _layers.draw_groups(ax, scene, view, _layers.CLUTTER)
    _layers.draw_shapes(ax, scene, view)
    projection = fields.coordinates.projection
    unit = f" ({projection.unit})" if projection else ""
    ax.set(xlabel=f"Distance towards {bearing % 360:.0f}°{unit}", ylabel=axis_titles(fields)[2])
    ax.set_aspect("equal")
    ax.set_title(title, loc="left", fontsize=10)
    if fields.coordinates.is_depth:
        ax.invert_yaxis()


def _draw_sections(along: Any, across: Any, fields: Fields, scene: Scene) -> None:
    """Only the coloured parts keep their shapes, since from the side the rest would tangle."""
    shapes = [shape for shape in scene.shapes if shape.owner + 1 in scene.largest]
    scene = replace(scene, shapes=shapes) if scene.largest else scene
    largest = int(np.argmax(fields["part_counts"]))
    strike = float(fields.in_plane("strikes")[largest])
    _draw_section(along, fields, scene, strike, f"Section along the strike of part {largest + 1}")
    _draw_section(across, fields, scene, strike + 90, "Section across it")


def _make_panels(fields: Fields, has_legend: bool) -> dict[str, Any]:
    """Widths are in inches."""
    widths = {"map": 6.0}
    if has_legend:
        widths["legend"] = 3.0 if fields.method.finds_parts else 1.6
    if chart_of(fields):
        widths["chart"] = 4.5
    layout, height = [list(widths)], 5.0 if "chart" in widths else 6.5
    if fields.method.finds_parts and fields.coordinates.dim == 3 and fields["n_parts"] > 0:
        widths = {"map": 6.0, "sections": 6.5}
        layout, height = [["map", "along"], ["map", "across"], ["map", "legend"]], 7.5
    pyplot = import_optional("matplotlib.pyplot", "plot")
    figure = pyplot.figure(figsize=(sum(widths.values()), height), layout="constrained")
    panels: dict[str, Any] = figure.subplot_mosaic(layout, width_ratios=list(widths.values()))
    if "legend" in panels:
        panels["legend"].set_axis_off()
    return panels


def _draw_legend(panels: dict[str, Any], fields: Fields, scene: Scene) -> None:
    handles = _legend_handles(fields, scene)
    if "legend" not in panels:
        panels["map"].legend(handles=handles, fontsize=8, loc="upper right")
        return
    panels["legend"].legend(handles=handles, fontsize=9, frameon=False, loc="center left",
                            ncol=2 if "along" in panels else 1, columnspacing=1.0,
                            handletextpad=0.2, borderaxespad=0)


def plot(fields: Fields, X: Any, ax: Any) -> Any:
    points, shown = points_to_draw(fields, X)
    scene = _make_scene(fields, points, shown)
    panels = _make_panels(fields, bool(scene.largest)) if ax is None else {"map": ax}
    _draw_map(panels["map"], fields, scene, shown)
    if scene.largest:
        _draw_legend(panels, fields, scene)
    if "along" in panels:
        _draw_sections(panels["along"], panels["across"], fields, scene)
    chart = chart_of(fields)
    if chart and "chart" in panels:
        chart(panels["chart"], fields)
        panels["chart"].legend(frameon=False)
    return panels["map"]
