"""Charts of each policy's score against l, k and running time."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from asm_core.figures.style import (
    AXIS_TITLES,
    K_TITLE,
    L_TITLE,
    MEASURE_TITLES,
    MUTED,
    POLICY_STYLES,
    batched_style,
    finish,
    tint,
)
from asm_core.policies.plan import Plan
from asm_core.results.findings import curve, sources
from asm_core.results.intervals import Estimate, if_noise
from asm_core.results.sweep_result import SweepResult

_DASHES = ("dot", "dashdot", "longdash", "longdashdot")  # by the limit on waits


def against_l(
    result: SweepResult, marks: Mapping[str, int] | None = None, hide: Sequence[str] = ()
) -> go.Figure:
    """Draw each policy's score against l.

    A non-adaptive policy is a flat line, and GT's is the baseline. `marks` has labels for values of
    l, and `hide` has policies to leave out.
    """
    figure = go.Figure()
    sizes = sorted({plan.l for plan in result.plans if plan.traits.adapts})
    sizes = sizes or [0, result.plans[0].k]
    for plans in _series(result, hide):
        if plans[0].traits.adapts:
            add_curve(figure, result, plans, [plan.l for plan in plans])
        else:
            add_curve(figure, result, plans * len(sizes), sizes)
    for place, mark in enumerate(sorted(set((marks or {}).values()))):
        names = [name for name, at in (marks or {}).items() if at == mark]
        line = {"color": MUTED, "dash": "dot", "width": 1.5}
        figure.add_shape(type="line", x0=mark, x1=mark, y0=0, y1=1, yref="paper", line=line)
        side = "left" if mark < 0.7 * sizes[-1] else "right"
        where = {"x": mark, "y": 1, "yref": "paper", "yshift": -18 * place, "yanchor": "top"}
        figure.add_annotation(text=", ".join(names), showarrow=False, xanchor=side, **where)
    figure.update_annotations(font_size=13)
    hint = '<span style="font-size:13px">← more personalization  ·  answers sooner →</span>'
    return _with_axes(figure, result, f"{L_TITLE}<br>{hint}", sizes)


def against_k(result: SweepResult) -> go.Figure:
    """Draw each policy's score against k."""
    figure = go.Figure()
    for plans in _series(result):
        add_curve(figure, result, plans, [plan.k for plan in plans])
    return _with_axes(figure, result, K_TITLE, sorted({plan.k for plan in result.plans}))


def against_seconds(result: SweepResult, hide: Sequence[str] = ()) -> go.Figure:
    """Draw each plan's score against its running time on one test task."""
    figure = go.Figure()
    for policy in _policies(result, hide):
        plans, style = curve(result, policy), POLICY_STYLES[policy]
        scores = [result.score(plan) for plan in plans]
        figure.add_scatter(
            x=[1000 * result.answer_seconds(plan) for plan in plans],
            y=[score.mean for score in scores],
            text=[f"l = {plan.l}" for plan in plans],
            name=style.name,
            mode="markers",
            marker={"color": style.colour, "symbol": style.marker, "size": 11},
            error_y=error_bars(scores, tint(style.colour, 0.35)),
            hovertemplate=f"{style.short}, %{{text}}: %{{y:,.1f}}<extra></extra>",
            cliponaxis=False,
        )
    figure = _with_axes(figure, result, "Milliseconds of computing for one new product", None)
    return figure.update_layout(hovermode="closest")


def gain_sources(result: SweepResult) -> go.Figure:
    """Draw TGP's gain over GT at each l in two parts: knowing the task, and adaptivity."""
    plans = [plan for plan in curve(result, "tgp") if plan.l < plan.k]
    names = {"rmg": "Knowing the product (RMG − GT)", "tgp": "Watching the cascades (TGP − RMG)"}
    parts = zip(*(sources(result, plan) for plan in plans), strict=True)
    figure = go.Figure()
    for (policy, name), gains in zip(names.items(), parts, strict=True):
        figure.add_bar(
            x=[plan.l for plan in plans],
            y=[gain.mean for gain in gains],
            name=name,
            marker={
                "color": POLICY_STYLES[policy].colour,
                "opacity": [0.35 if gain.within_noise else 1 for gain in gains],
            },
            error_y=error_bars(gains, MUTED),
            customdata=[*map(if_noise, gains)],
            hovertemplate="%{y:+,.1f}%{customdata}",
        )
    figure = _with_axes(figure, result, L_TITLE, [plan.l for plan in plans])
    return figure.update_yaxes(title=f"Extra {MEASURE_TITLES[result.measure].lower()}")


def add_curve(
    figure: go.Figure,
    result: SweepResult,
    plans: Sequence[Plan],
    along: Sequence[int],
    legend: bool = True,
    **cell: int,
) -> None:
    """Add one policy's line, with the 95% confidence band of its gain over GT.

    The band uses the paired difference because the variation between tasks cancels in it. `along`
    has the x values, and `cell` the row and column of a subplot.
    """
    first, scores = plans[0], [result.score(plan) for plan in plans]
    policy = first.policy
    style = batched_style(policy, first.limit) if first.batched else POLICY_STYLES[policy]
    _, lows, highs = zip(*map(result.band, plans), strict=True)
    name = f"{style.name}, with your initial set" if first.initial else style.name
    level = len(set(plans)) == 1 and len(plans) > 1
    # TGP's curve is drawn first and widest, so that it still shows under an equal one.
    width, size = (5, 15) if policy == "tgp" and not first.batched else (2.5, 8)
    dash = _DASHES[first.limit % len(_DASHES)] if first.batched else "dash" if level else "solid"
    figure.add_scatter(
        x=[*along, *along[::-1]],
        y=[*highs, *lows[::-1]],
        fill="toself",
        fillcolor=tint(style.colour, 0.13),
        mode="none",
        hoverinfo="skip",
        showlegend=False,
        legendgroup=style.name,
        **cell,
    )
    figure.add_scatter(
        x=list(along),
        y=[score.mean for score in scores],
        customdata=[score[1:] for score in scores],
        name=name,
        legendgroup=style.name,
        showlegend=legend,
        mode="lines" if level else "lines+markers",
        line={"color": style.colour, "width": width, "dash": dash},
        marker={"symbol": style.marker, "size": size},
        hovertemplate=(
            f"{style.short}: %{{y:,.1f}} (%{{customdata[0]:,.1f}} to %{{customdata[1]:,.1f}})"
            "<extra></extra>"
        ),
        **cell,
    )


def _series(result: SweepResult, hide: Sequence[str] = ()) -> list[list[Plan]]:
    """Return the plans of each line, which are those of one policy under one limit on waits."""
    lines: dict[tuple[str, int], list[Plan]] = {}
    for plan in result.plans:
        if plan.policy not in hide:
            lines.setdefault((plan.policy, plan.limit), []).append(plan)
    return [sorted(plans) for plans in lines.values()]


def _policies(result: SweepResult, hide: Sequence[str] = ()) -> list[str]:
    return list(dict.fromkeys(p.policy for p in result.plans if p.policy not in hide))


def error_bars(scores: Sequence[Estimate], colour: str) -> dict[str, Any]:
    """Return Plotly's error bars for these estimates' confidence intervals."""
    means, lows, highs = np.array(scores).reshape(-1, 3).T
    extents = {"array": np.nan_to_num(highs - means), "arrayminus": np.nan_to_num(means - lows)}
    return extents | {"color": colour, "thickness": 1.5, "width": 3}


def _with_axes(
    figure: go.Figure, result: SweepResult, x_title: str, ticks: list[int] | None
) -> go.Figure:
    figure.update_xaxes(title=x_title, tickvals=ticks if ticks and len(ticks) <= 21 else None)
    figure.update_yaxes(title=AXIS_TITLES[result.measure])
    return finish(figure, hovermode="x unified")
