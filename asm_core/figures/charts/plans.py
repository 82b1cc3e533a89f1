"""The recommended plan, marked on the charts and set out as steps."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape

import plotly.graph_objects as go

from asm_core.advice.advice import Advice
from asm_core.advice.words import short_name
from asm_core.figures.charts.curves import against_l
from asm_core.figures.style import (
    L_TITLE,
    MEASURE_TITLES,
    REACHED,
    finish,
)
from asm_core.policies.plan import Plan
from asm_core.results.findings import best_by_cost
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import number, waiting

PLAN_STYLE = """
.plan-steps { display: flex; flex-wrap: wrap; gap: 8px; margin: 0; }
.plan-steps { padding: 0 !important; }
.plan-steps b::before { content: counter(list-item) ". "; }
.plan-steps li {
  flex: 1 1 auto; list-style: none; margin: 0; padding: 6px 12px; line-height: 1.35;
  border: 1px solid #858b9466; border-radius: 8px; overflow-wrap: anywhere;
}
.plan-steps li:first-child { border-color: #009e73; background: #009e7314; }
.plan-steps b { display: block; }
"""
STAR = {"symbol": "star", "size": 22, "color": REACHED, "line": {"color": "white", "width": 1}}
_LABELLED_UP_TO = 12  # values of l; more cells are too narrow for their numbers


def plan_against_l(
    result: SweepResult,
    advice: Advice,
    hide: Sequence[str] = (),
    advised: int | None = None,
    yours: int | None = None,
) -> go.Figure:
    """Draw the scores against l, with a star for the plan and lines at `advised` and `yours`.

    The star is off the curve if the plan has a limit on waits, or the user's own initial set.
    """
    result = replace(result, plans=tuple(plan for plan in result.plans if not plan.initial))
    if advice.plan is None:
        return against_l(result, hide=hide).add_hline(
            0, line={"color": REACHED, "width": 2}, annotation_text="advised: seed nobody"
        )
    places = {"advised": advised, "yours": yours}
    marks = {name: l for name, l in places.items() if l is not None and l <= advice.k}
    figure = against_l(result, marks, [policy for policy in hide if policy != advice.policy])
    whose = "Your people" if advice.plan.initial else "The plan"
    return figure.add_scatter(
        x=[advice.l],
        y=[advice.expected.mean],
        mode="markers",
        marker=STAR,
        name=f"{whose}, with {waiting(advice.waits)}",
        hovertemplate="The plan: %{y:,.1f}<extra></extra>",
    )


def l_against_waits(
    result: SweepResult, plan: Plan | None = None, unknown_product: bool = False
) -> go.Figure:
    """Draw a heat map of the best score for each l and number of waits, and outline `plan`."""
    cells = best_by_cost(result, plan, unknown_product)
    sizes, waits = (sorted(set(axis)) for axis in zip(*cells, strict=True))
    grid = [[cells.get((l, wait)) for l in sizes] for wait in waits]
    means = [[each and result.score(each).mean for each in row] for row in grid]
    heatmap = go.Heatmap(
        z=means,
        text=[["" if mean is None else number(mean) for mean in row] for row in means],
        customdata=[[short_name(each) if each else "" for each in row] for row in grid],
        texttemplate="%{text}" if len(sizes) <= _LABELLED_UP_TO else None,
        textfont={"color": "#1C2330"},  # with no size, they shrink to fit their cells
        showscale=len(sizes) > _LABELLED_UP_TO,
        hovertemplate="%{customdata}: %{text}<extra></extra>",
        hoverongaps=False,
        colorscale=[[0, "#F1F6FB"], [0.7, "#B5D7F0"], [1, "#5FAEE3"]],
        colorbar={"title": {"text": MEASURE_TITLES[result.measure], "side": "right"}},
        xgap=3,
        ygap=3,
    )
    figure = go.Figure(heatmap)
    if plan:
        x, y = sizes.index(plan.l), waits.index(plan.waits)
        outline = {"color": REACHED, "width": 4}
        figure.add_shape(
            x0=x - 0.5,
            x1=x + 0.5,
            y0=y - 0.5,
            y1=y + 0.5,
            line=outline,
            name="The plan",
            showlegend=True,
        )
    axis = {"showgrid": False, "tickmode": "array"}
    figure.update_xaxes(title=L_TITLE, tickvals=[*range(len(sizes))], ticktext=sizes, **axis)
    figure.update_yaxes(
        title="Waits for a cascade", tickvals=[*range(len(waits))], ticktext=waits, **axis
    )
    return finish(figure, 420, showlegend=True)


def steps_html(advice: Advice) -> str:
    """Return the plan's instructions as a numbered HTML list."""
    steps = (
        f"<li><b>{escape(title)}</b>{escape(text)}</li>" for title, text in advice.instructions
    )
    return f'<ol class="plan-steps">{"".join(steps)}</ol>'
