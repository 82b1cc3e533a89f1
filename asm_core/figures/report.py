"""Self-contained HTML reports that open offline."""

import json
from dataclasses import fields
from html import escape

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from asm_core.advice.advice import Advice
from asm_core.advice.limits import Limits
from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.assets import SCRIPT, STYLE
from asm_core.figures.curves import gain_sources
from asm_core.figures.plans import (
    PLAN_STYLE,
    figures_html,
    plan_against_l,
    steps_html,
)
from asm_core.figures.scene import Data
from asm_core.figures.style import BANDS, CHART_CONFIG, WHISKERS
from asm_core.results import findings
from asm_core.results.paper import as_shown, is_papers_graph, verdict
from asm_core.results.sweep_result import SweepResult
from asm_core.settings import Settings

CLAIMS_METHOD = (
    "Each row is a list of paired differences that the paper finds positive. They agree if every "
    "95% interval is above zero, disagree if any is below, and are otherwise within the noise. The "
    "paper's text gives no numbers, so no match of values is claimed."
)
_PAGE_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2330; max-width: 1000px; margin: 2rem auto;
  padding: 0 1rem; }
.finding { font-size: 1.15rem; border-left: 4px solid #1f83c9; padding-left: 0.8rem; }
.plan-figures { margin-top: 1rem; }
table { border-collapse: collapse; font-size: 14px; border: 0; display: block; overflow-x: auto; }
td, th { border: 0; border-bottom: 1px solid #dde1e7; padding: 3px 10px; text-align: left; }
"""


def plan_report(
    problem: CascadeProblem,
    result: SweepResult,
    advice: Advice,
    replay: Data | None,
    limits: Limits,
) -> str:
    """`replay` is one campaign under the plan; there is none if nobody is seeded."""
    parts = [
        _finding(advice.sentence),
        steps_html(advice),
        figures_html(advice),
        *(f"<p>{escape(note)}</p>" for note in advice.notes),
    ]
    if replay:
        player = f"new Player(document.getElementById('replay'), {_script_data(replay)});"
        parts += [
            "<h2>The plan, step by step</h2><p>One run is an anecdote; charts show averages.</p>",
            f'<div id="replay"></div><style>{STYLE}</style><script>{{{SCRIPT}\n{player}}}</script>',
        ]
    sources = findings.sources_sentence(result, advice.l)
    headline, hidden = findings.headline(result), ["degree"]
    if limits.unknown_product:
        headline, hidden = findings.knowing_sentence(result, limits.min_l), ["degree", "rmg"]
    for title, sentence, chart in (
        ("The trade-off", headline, plan_against_l(result, advice, hidden)),
        ("Where the gain comes from", sources, gain_sources(result)),
    ):
        parts.append(f"<h2>{title}</h2>{_finding(sentence)}{_chart(chart)}")
    notes = [f"{BANDS} {WHISKERS}"]
    if findings.curve(result, may_pass=True):
        notes += findings.guarantee_notes(result, problem.can_lose)
    parts += [f"<p>{escape(note)}</p>" for note in notes]
    numbers = f"<h2>The numbers</h2>{_table(result.table.round(2))}"
    return _page("Whom to seed, and when", problem, *parts, numbers)


def paper_report(problem: CascadeProblem, figure: go.Figure, claims: pd.DataFrame) -> str:
    own = is_papers_graph(problem.network)
    parts = [_finding(verdict(claims, own)), _chart(figure), _table(as_shown(claims, own))]
    return _page("The paper's figure, redone", problem, *parts, f"<p>{CLAIMS_METHOD}</p>")


def _page(title: str, problem: CascadeProblem, *parts: str) -> str:
    network = problem.network
    about = (
        f"{network.title}: {network.node_count:,} people and {network.arc_count:,} arcs. Trained "
        f"on {problem.train_count} past products and tested on {problem.test_count}, with "
        f"{problem.rounds} simulated campaigns each. {problem.basis}"
    )
    settings = [
        (spec.name, spec.metadata["meaning"], str(getattr(problem.settings, spec.name)))
        for spec in fields(Settings)
    ]
    set_up = _table(pd.DataFrame(settings, columns=["setting", "meaning", "value"]))
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"<style>{PLAN_STYLE}{_PAGE_STYLE}</style><script>{get_plotlyjs()}</script>"
        f"<h1>{escape(title)}</h1><p>{escape(about)}</p>{''.join(parts)}"
        f"<h2>Set-up</h2>{set_up}</html>"
    )


def _finding(sentence: str) -> str:
    return f'<p class="finding">{escape(sentence)}</p>'


def _chart(figure: go.Figure) -> str:
    light = go.Figure(figure).update_layout(template="plotly_white")
    height = f"{figure.layout.height}px"
    return str(
        light.to_html(CHART_CONFIG, include_plotlyjs=False, full_html=False, default_height=height)
    )


def _table(table: pd.DataFrame) -> str:
    return table.to_html(index=False, escape=True)


def _script_data(data: Data) -> str:
    """JSON that cannot close its script element, whatever the labels hold."""
    return json.dumps(data).replace("<", "\\u003c")
