"""A chart for each of the questions in `asm_core.advice.answers`."""

from html import escape

import numpy as np
import plotly.graph_objects as go

from asm_core.advice.advice import Advice
from asm_core.advice.by_strength import ByStrength
from asm_core.advice.promise import campaigns_of
from asm_core.cascades.basis import Fact
from asm_core.figures.charts.curves import add_curve, error_bars
from asm_core.figures.charts.plans import STAR
from asm_core.figures.style import (
    AXIS_TITLES,
    K_TITLE,
    MEASURE_TITLES,
    MUTED,
    POLICY_STYLES,
    REACHED,
    finish,
    tint,
)
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import between, in_advance, number

FACTS_STYLE = """
.facts { display: flex; flex-wrap: wrap; gap: 6px; margin: 4px 0 0; font-size: 0.9rem; }
.facts span { flex: 1 1 0; padding: 5px 2px; text-align: center; line-height: 1.25;
  border: 2px dashed #e69f00; border-radius: 8px; }
.facts .real { border: 2px solid #009e73; background: #009e7322; }
.facts b { display: block; }
"""
_MOST_BARS = 30


def facts_html(facts: list[Fact]) -> str:
    """Return a row of HTML tiles that say which parts of the problem are real."""
    tiles = (
        f'<span class="{"real" if is_real else ""}">{part}<b>{escape(state)}</b></span>'
        for part, state, is_real in facts
    )
    return f'<div class="facts">{"".join(tiles)}</div>'


def campaigns_chart(advice: Advice) -> go.Figure:
    """Draw histograms of the Monte Carlo simulations' scores, for the plan and for GT."""
    result, plan = advice.result, advice.plan
    assert plan is not None
    measure, fixed = result.measure, plan.fixed_list
    outcomes = {each: np.concatenate(campaigns_of(result, each, measure)) for each in (fixed, plan)}
    _, low, high = advice.one_campaign
    shown = np.concatenate([*outcomes.values(), [low, high]])
    least, most = shown.min(), shown.max()
    width = (most - least) / _MOST_BARS or 1.0
    width = float(np.ceil(width)) if measure == "spread" else width
    edges = np.arange(least - width / 2, most + width, width)
    figure = go.Figure()
    for each, scores in outcomes.items():
        style = POLICY_STYLES[each.policy]
        figure.add_bar(
            x=edges[:-1] + width / 2,
            y=np.histogram(scores, edges)[0] / len(scores),
            width=width,
            name=f"The plan (l = {plan.l})" if each == plan else style.name,
            marker={"color": tint(style.colour, 0.75 if each == plan else 0.45), "line_width": 0},
            hovertemplate="%{y:.0%} near %{x:,.0f}",
        )
    figure.add_vrect(low, high, fillcolor=tint(REACHED, 0.12), line_width=0, layer="below")
    label = f"4 campaigns in 5: {between(advice.one_campaign, measure)}"
    figure.add_annotation(
        x=(low + high) / 2, y=1, yref="paper", text=label, showarrow=False, yanchor="top"
    )
    figure.update_xaxes(title=f"{MEASURE_TITLES[measure]} in one campaign")
    tallest = max(max(bars.y) for bars in figure.data)
    figure.update_yaxes(title="Share of campaigns", tickformat=".0%", range=[0, 1.18 * tallest])
    return finish(figure, barmode="overlay", showlegend=True)


def more_seeds_chart(lists: SweepResult, advice: Advice) -> go.Figure:
    """Draw GT's score against k, with a star for the plan that it has to match."""
    figure = go.Figure()
    mean, needed = advice.expected.mean, advice.seeds_to_match
    plans = sorted(lists.plans)
    add_curve(figure, lists, plans, [plan.k for plan in plans])
    if needed and needed > advice.k and lists.measure != "profit":
        line = {"color": REACHED, "width": 2, "dash": "dot"}
        figure.add_shape(type="line", x0=advice.k, x1=needed, y0=mean, y1=mean, line=line)
        figure.add_annotation(x=needed, y=mean, text=f"{number(needed)} seeds", ax=25, ay=40)
    name = f"The plan (l = {advice.l})"
    figure.add_scatter(x=[advice.k], y=[mean], mode="markers", marker=STAR, name=name)
    figure.update_xaxes(title=K_TITLE, dtick=1 if plans[-1].k <= 20 else None)
    return finish(figure.update_yaxes(title=AXIS_TITLES[lists.measure]))


def strength_chart(curve: ByStrength) -> go.Figure:
    """Draw the plan's gain over GT against the scale of the propagation probabilities."""
    factors, gains = [point.factor for point in curve.points], [*map(curve.gain, curve.points)]
    style = POLICY_STYLES[curve.plan.policy]
    is_share = curve.measure == "spread"
    figure = go.Figure(
        go.Scatter(
            x=factors,
            y=[gain.mean for gain in gains],
            name=f"{style.name}, {in_advance(curve.plan.l)}",
            mode="lines+markers",
            line={"color": style.colour, "width": 3},
            marker={"symbol": style.marker, "size": 9},
            error_y=error_bars(gains, tint(style.colour, 0.5)),
            hovertemplate=f"%{{y:{'.0%' if is_share else ',.1f'}}}<extra></extra>",
        )
    )
    yours = curve.gain(curve.yours).mean
    figure.add_scatter(
        x=[1], y=[yours], mode="markers", marker=STAR, name="Your strength", hoverinfo="skip"
    )
    ticks = [
        f"× {point.factor:g}<br>{point.fixed:,.0f}".replace("-", "−") for point in curve.points
    ]
    below = "reach" if is_share else curve.measure
    title = f"Strength of every tie, and a fixed list's {below}"
    figure.update_xaxes(title=title, type="log", tickvals=factors, ticktext=ticks)
    figure.update_yaxes(title="Gain over one fixed list", tickformat=".0%" if is_share else None)
    figure.add_hline(0, line={"color": MUTED, "width": 2, "dash": "dash"})
    return finish(figure, showlegend=True)
