"""Notebook display of results, with the dashboard's charts and replay."""

from collections.abc import Iterable
from dataclasses import replace
from html import escape
from textwrap import wrap

import pandas as pd
import plotly.graph_objects as go

from asm_core.advice.advice import Advice
from asm_core.advice.limits import curve_plans, further_policies
from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.figures.browser.assets import SCRIPT, STYLE, script_data
from asm_core.figures.browser.replay import replay
from asm_core.figures.charts.curves import against_k, against_l
from asm_core.figures.charts.plans import PLAN_STYLE, plan_against_l, steps_html
from asm_core.figures.style import BANDS, MUTED, plain
from asm_core.objectives.protocol import Problem
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.race import Recording
from asm_core.runs.sweeper import Sweeper
from asm_core.runs.trace import Pick, Trace

_REPLAY_HEIGHT = 720  # pixels


def sweep_figure(result: SweepResult, k: int | None) -> go.Figure:
    """Return a sweep's chart against l or, if it has one l for each of several k, against k."""
    budgets = sorted({plan.k for plan in result.plans})
    if k is not None and k not in budgets:
        raise InputError(f"This sweep has no k = {k!r}; it has {', '.join(map(str, budgets))}.")
    if k is not None or len(budgets) == 1:
        plans = tuple(plan for plan in result.plans if k in (None, plan.k))
        return _captioned(against_l(replace(result, plans=plans)), result.basis)
    if len({(plan.policy, plan.k, plan.limit) for plan in result.plans}) < len(result.plans):
        raise InputError(
            f"This sweep varies both k and l. Choose one k, as in figure(k={budgets[0]})."
        )
    return _captioned(against_k(result), result.basis)


def advice_figure(problem: Problem, advice: Advice) -> go.Figure:
    """Run a sweep over l, and return its chart with a star for the recommended plan."""
    is_unknown = advice.search.limits.unknown_product
    plans = curve_plans(problem, advice.k, False, further_policies(problem.measure, is_unknown))
    with Sweeper(problem) as sweeper:
        curves = sweeper.run(plans)
    figure = plan_against_l(curves, advice, ["rmg"] * is_unknown, advised=advice.l)
    return _captioned(figure, advice.basis)


def _captioned(figure: go.Figure, basis: str) -> go.Figure:
    """Add a caption below the chart, with its data and assumptions and a key to the bands."""
    lines = [*map(plain, wrap(f"{basis} {BANDS}", 110))]
    figure.add_annotation(
        text="<br>".join(lines),
        font={"size": 12, "color": MUTED},
        align="left",
        showarrow=False,
        x=0,
        xref="paper",
        xanchor="left",
        y=0,
        yref="paper",
        yanchor="top",
        yshift=-80,
    )
    return figure.update_layout(template="plotly_white", height=500, margin_b=90 + 17 * len(lines))


def sweep_html(result: SweepResult) -> str:
    """Return a sweep's table as HTML, with its assumptions and notes."""
    table = result.table.to_html(index=False, float_format="{:,.2f}".format, na_rep="", border=0)
    return table + _small([result.basis, *result.notes])


def advice_html(advice: Advice) -> str:
    """Return the advice as HTML: its sentence, steps, estimates, assumptions and notes."""
    return (
        f"<style>{PLAN_STYLE}</style><p><b>{escape(advice.lead)}</b></p>{steps_html(advice)}"
        f"<p>{escape(advice.details)} {escape(advice.caveat)}</p>"
        f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in advice.statistics)}</ul>"
        + _small([advice.basis, *advice.notes])
    )


def trace_html(trace: Trace, problem: Problem | None, training: tuple[Pick, ...]) -> str:
    """Return a trace's replay or, without a network to draw, a table of its picks."""
    if not isinstance(problem, CascadeProblem):
        columns = ["phase", "item", "expected", "gained", "total"]
        rows = [[getattr(pick, name) for name in columns] for pick in trace.picks]
        table = pd.DataFrame(rows, columns=columns)
        return table.to_html(index=False, float_format="{:,.2f}".format, border=0)
    data = replay(problem, [Recording(trace, tuple(pick for pick in training if pick.candidates))])
    # An iframe isolates the player from the notebook's styles and key bindings.
    page = (
        '<!doctype html><meta charset="utf-8"><body style="margin: 0"><div id="replay"></div>'
        f"<script>{SCRIPT}\nfillWindow(shadowIn('replay', {script_data(STYLE)}), "
        f"{script_data(data)});</script>"
    )
    return (
        f'<iframe title="Replay" srcdoc="{escape(page)}" allowfullscreen '
        f'style="width: 100%; height: {_REPLAY_HEIGHT}px; border: 0"></iframe>'
    )


def _small(sentences: Iterable[str]) -> str:
    return f"<p><small>{escape(' '.join(sentences))}</small></p>"
