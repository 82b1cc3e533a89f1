"""Plotly drawings of a network and of a task's propagation probabilities."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from asm_core.arrays import Floats, Ints
from asm_core.figures.style import MUTED, POLICY_STYLES, REACHED, finish, plain, tint
from asm_core.networks.network import Network
from asm_core.networks.view import View

_LONG_NAMES_UP_TO = 20  # nodes; with more, long names overlap
_NAMED_UP_TO = 40  # nodes


def product_picture(
    network: Network,
    view: View,
    probabilities: Floats,
    reach: Floats,
    seeds: Sequence[int],
    strong: float,
    largest_reach: float,
) -> go.Figure:
    """Draw one task on the network, with a star on each seed.

    Edges with a propagation probability of at least `strong` are highlighted, and nodes are sized
    by their expected spread, `reach`. `largest_reach` sets the scale, so that several drawings can
    share one.
    """
    place = np.full(network.node_count, -1)
    place[view.nodes] = np.arange(len(view.nodes))
    arcs = np.sort(place[np.column_stack([network.tails, network.heads])], axis=1)
    arcs = arcs[(probabilities >= strong) & (arcs[:, 0] >= 0)]
    is_strong = np.isin(view.ties @ [len(view.nodes), 1], arcs @ [len(view.nodes), 1])
    small = len(view.nodes) <= _NAMED_UP_TO
    figure = go.Figure(
        _lines(view, view.ties[~is_strong], tint(MUTED, 0.5 if small else 0.25), 0.7)
    )
    figure.add_trace(_lines(view, view.ties[is_strong], tint(REACHED, 0.5), 2.5 if small else 0.8))
    shown = reach[view.nodes]
    notes = [f"expected to reach {people:.1f}" for people in shown]
    scale = 0.7 * np.sqrt(shown.max() / largest_reach)
    people = _people(network, view, shown, notes, MUTED, scale)
    shades = {"colorscale": [[0, tint(MUTED, 0.6)], [0.6, REACHED], [1, REACHED]], "cmin": 1}
    starred = np.isin(view.nodes, seeds)
    # A transparent marker of the star's size keeps the label clear of the star.
    room = {"size": np.where(starred, 22, people.marker.size), "opacity": 1.0 - starred}
    figure.add_trace(
        people.update(marker={"color": shown, "cmax": largest_reach, **shades, **room})
    )
    x, y = view.points[starred].T
    star = {"symbol": "star", "size": 26 if small else 19, "color": POLICY_STYLES["tgp"].colour}
    outline = {"color": "white", "width": 1}
    figure.add_scatter(x=x, y=y, mode="markers", marker=star | {"line": outline}, hoverinfo="skip")
    return _without_axes(figure, view, 215)


def _lines(view: View, ties: Ints, colour: str, width: float) -> go.Scatter:
    """Draw all these edges as one Plotly trace, separated by NaN."""
    path = np.full((len(ties), 3, 2), np.nan, np.float32)
    path[:, :2] = view.points[ties]
    x, y = path.reshape(-1, 2).T
    line = {"color": colour, "width": width}
    return go.Scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip")


def _people(
    network: Network, view: View, weight: Any, notes: list[str], colour: str, scale: float
) -> go.Scatter:
    """Draw nodes as dots sized by `weight`, with their names if there are few."""
    names = [plain(network.names[node]) for node in view.nodes]
    small = len(names) <= _NAMED_UP_TO
    is_named = len(names) <= _LONG_NAMES_UP_TO or (small and max(map(len, names)) <= 3)
    crowding = min(1, 250 / len(names)) ** 0.6
    size = (7 if small else 2.5) + 13 * scale * crowding * np.sqrt(weight / max(weight.max(), 1))
    return go.Scatter(
        x=view.points[:, 0],
        y=view.points[:, 1],
        mode="markers+text" if is_named else "markers",
        text=names,
        textposition="top center",
        textfont_size=12,
        hovertext=[f"{name}: {note}" for name, note in zip(names, notes, strict=True)],
        hoverinfo="text",
        marker={"size": size, "color": colour, "opacity": 1, "line": {"width": 0}},
        cliponaxis=False,
    )


def _without_axes(figure: go.Figure, view: View, height: int) -> go.Figure:
    for extent, update in zip(
        view.points.max(axis=0), (figure.update_xaxes, figure.update_yaxes), strict=True
    ):
        update(visible=False, range=[-0.07 * extent - 0.01, 1.09 * extent + 0.01])
    return finish(
        figure, height, showlegend=False, margin=dict.fromkeys("lrtb", 4), dragmode="zoom"
    )
