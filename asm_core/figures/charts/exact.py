"""The lessons' charts, most of them of exact values on tiny instances."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from asm_core.exact.proof import ProofTerms
from asm_core.figures.style import L_TITLE, MUTED, POLICY_STYLES, REACHED, finish, plain


def exact_curves(table: pd.DataFrame, value_title: str, bounds: bool = True) -> go.Figure:
    """Draw each policy's value against l.

    `bounds` adds the optimum, and the lower bounds that the approximation ratios guarantee.
    """
    figure = go.Figure()
    for policy, rows in table.groupby("policy", sort=False):
        style = POLICY_STYLES[str(policy)]
        figure.add_scatter(
            x=rows.l,
            y=rows.value,
            name=style.short if bounds else style.name,
            mode="lines" if policy == "gt" else "lines+markers",
            line={"color": style.colour, "width": 3, "dash": "dash" if policy == "gt" else "solid"},
            marker={"symbol": style.marker, "size": 9},
        )
        if bounds and rows.floor.notna().any():
            line = {"color": style.colour, "width": 2, "dash": "dot"}
            name = f"{style.short}'s floor"
            figure.add_scatter(x=rows.l, y=rows.floor, name=name, mode="lines", line=line)
    if bounds:
        best = table.drop_duplicates("l")
        marker = {"symbol": "circle-open", "size": 17, "color": REACHED, "line": {"width": 2}}
        figure.add_scatter(
            x=best.l, y=best.optimum, name="Best possible", mode="markers", marker=marker
        )
        figure.update_yaxes(rangemode="tozero")
    figure.update_traces(hovertemplate="%{y:.2f}")
    figure.update_xaxes(title=L_TITLE, dtick=1).update_yaxes(title=value_title)
    return finish(figure, 350, hovermode="x unified")


def returns_chart(
    names: Sequence[str], alone: Sequence[float], added: Sequence[float]
) -> go.Figure:
    """Draw each seed's expected spread alone, and its marginal gain given the earlier seeds."""
    places = list(range(len(names)))
    outline = {"color": "rgba(0,0,0,0)", "line": {"color": MUTED, "width": 2}}
    figure = go.Figure(go.Bar(x=places, y=alone, name="Would reach alone", marker=outline))
    figure.add_bar(
        x=places,
        y=added,
        name="Adds",
        marker_color=POLICY_STYLES["tgp"].colour,
        texttemplate="%{y:.1f}",
    )
    figure.update_traces(hovertemplate="%{y:.2f}")
    figure.update_xaxes(title="Seeds, in the order added", tickvals=places)
    figure.update_xaxes(
        ticktext=[plain(name) for name in names], range=[-0.6, max(3, len(names)) - 0.4]
    )
    figure.update_yaxes(title="People, on average")
    return finish(figure, 300, barmode="overlay")


def ranked_bars(bars: Mapping[str, tuple[float, str]], value_title: str) -> go.Figure:
    """Draw horizontal bars from the top down. `bars` has a value and a colour for each name."""
    values, colours = zip(*bars.values(), strict=True)
    figure = go.Figure(
        go.Bar(x=values, y=list(bars), orientation="h", marker_color=colours, hoverinfo="skip")
    )
    figure.update_traces(texttemplate="%{x:.1f}").update_yaxes(autorange="reversed")
    return finish(figure.update_xaxes(title=value_title), 200, margin_t=4)


def proof_bars(terms: ProofTerms) -> go.Figure:
    """Draw the proof of Theorem 1 as bars, each no longer than the one below it.

    The third row repeats the second row's terms, each aligned with its upper bound.
    """
    colours = [*["#6B7380"] * 2, *[POLICY_STYLES["tgp"].colour] * 2]
    parts, bounds = terms.together, [*[terms.initial] * 2, *[terms.later] * 2]
    starts = [0, *accumulate(bounds[:-1])]
    figure = go.Figure()

    def add_row(top: float, sizes: Sequence[float], base: Sequence[float] = ()) -> None:
        outline = {"color": "white", "width": 1.5}
        figure.add_bar(
            x=sizes,
            y=[top] * len(sizes),
            base=base or [0, *accumulate(sizes[:-1])],
            orientation="h",
            width=1,
            offset=0,
            marker={"color": colours if len(sizes) > 1 else REACHED, "line": outline},
            hoverinfo="skip",
        )

    def write(x: float, y: float, text: str, **options: Any) -> None:
        figure.add_annotation(x=x, y=y, text=text, showarrow=False, xanchor="left", **options)

    write(0, 0.5, f"The best policy: <b>{terms.optimum:.2f}</b>")
    add_row(1, [terms.optimum])
    write(0, 2.9, f"≤ Both at once: <b>{sum(parts):.2f}</b>, in four parts")
    add_row(3.4, parts)
    add_row(5.7, parts, starts)
    add_row(6.9, bounds)
    write(0, 8.4, f"≤ Their limits, or twice TGP: <b>{sum(bounds):.2f}</b>")
    for number, (start, part, bound) in enumerate(zip(starts, parts, bounds, strict=True)):
        write(start, 5.25, f"{'①②③④'[number]} {part:.2f}", font_size=14)
        write(start, 7.4, f"{'XXYY'[number]} {bound:.2f}", font={"color": "white", "size": 14})
    figure.update_xaxes(title="People reached (spread)", range=[0, 1.02 * sum(bounds)])
    figure.update_yaxes(range=[9, 0], visible=False)
    return finish(figure, 350, barmode="overlay", showlegend=False, margin_t=4, margin_r=4)
