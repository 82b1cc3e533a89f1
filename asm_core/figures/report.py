"""Self-contained HTML reports that open offline."""

import json
from html import escape

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from asm_core.advice import answers
from asm_core.advice.advice import Advice
from asm_core.advice.by_strength import ByStrength
from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.browser.assets import SCRIPT, STYLE
from asm_core.figures.browser.scene import Data
from asm_core.figures.charts.activity import activity_chart
from asm_core.figures.charts.answers import (
    FACTS_STYLE,
    campaigns_chart,
    facts_html,
    more_seeds_chart,
    strength_chart,
)
from asm_core.figures.charts.curves import gain_sources
from asm_core.figures.charts.plans import (
    PLAN_STYLE,
    plan_against_l,
    steps_html,
)
from asm_core.figures.style import BANDS, CHART_CONFIG, MEASURE_TITLES, TASK_NAMES, WHISKERS
from asm_core.results import findings
from asm_core.results.intervals import Estimate
from asm_core.results.paper import as_shown, is_papers_graph, verdict
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import count, number, ties
from asm_core.settings import MODELS_WITH_DIFFERENCE, Settings

CLAIMS_METHOD = (
    "Each row is a list of paired differences that the paper finds positive. They agree if every "
    "95% interval is above zero, disagree if any is below, and are otherwise within the noise. The "
    "paper's text gives no numbers, so no match of values is claimed."
)
_PAGE_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2330; max-width: 1000px; margin: 2rem auto;
  padding: 0 1rem; }
.finding { font-size: 1.15rem; border-left: 4px solid #1f83c9; padding-left: 0.8rem; }
table { border-collapse: collapse; font-size: 14px; border: 0; display: block; overflow-x: auto; }
td, th { border: 0; border-bottom: 1px solid #dde1e7; padding: 3px 10px; text-align: left; }
"""


def plan_report(
    problem: CascadeProblem,
    advice: Advice,
    replay: Data | None,
    *,
    curves: SweepResult,
    untold: SweepResult,
    lists: SweepResult,
    strengths: ByStrength,
) -> str:
    """Gives the advice as an HTML page, with its charts, a replay and the numbers.

    `replay` is one campaign under the plan, or None if nobody is seeded. `curves` is the sweep over
    l, `untold` the learner's result, and `lists` the sweep of fixed lists over k.
    """
    parts = [_finding(advice.lead), steps_html(advice)]
    parts.append(_paragraph(f"{advice.details} {advice.caveat}".strip()))
    parts += map(_paragraph, [answers.WHY_IN_ADVANCE, *advice.notes])
    hidden = ["rmg"] if advice.search.limits.unknown_product else []
    headline = f"{findings.headline(curves, problem.told)} {findings.untold_sentence(untold)}"
    facts, seeding = problem.tasks.facts, bool(advice.policy)
    for title, sentence, picture in (
        (
            "The trade-off",
            headline,
            _chart(plan_against_l(curves, advice, hidden)) + _paragraph(BANDS),
        ),
        (
            answers.REAL,
            f"{answers.is_it_real(facts)} {advice.basis}",
            facts_html(facts) + _activity(problem),
        ),
        (
            answers.SURE,
            answers.how_sure(advice),
            _chart(campaigns_chart(advice)) if seeding else "",
        ),
        (
            answers.MORE_SEEDS,
            answers.why_not_more(advice, lists),
            _chart(more_seeds_chart(lists, advice)) if seeding else "",
        ),
        (
            answers.NOT_PAY,
            answers.when_not(strengths),
            _chart(strength_chart(strengths)) + _paragraph(WHISKERS),
        ),
        (
            "Where the gain comes from",
            findings.sources_sentence(curves, advice.l, "the plan's"),
            _chart(gain_sources(curves)),
        ),
    ):
        parts.append(f"<h2>{title}</h2>{_finding(sentence)}{picture}")
    if replay:
        player = f"new Player(document.getElementById('replay'), {_script_data(replay)});"
        parts += [
            "<h2>The plan, step by step</h2><p>One run is an anecdote; charts show averages.</p>",
            f'<div id="replay"></div><style>{STYLE}</style><script>{{{SCRIPT}\n{player}}}</script>',
        ]
    if findings.curve(curves, may_pass=True):
        parts += map(_paragraph, findings.guarantee_notes(curves, problem.can_lose))
    return _page(
        "Whom to seed, and when", problem, *parts, f"<h2>The numbers</h2>{_numbers(curves)}"
    )


def _activity(problem: CascadeProblem) -> str:
    """Gives the chart of a log's contacts, or "" for a network that has none over time."""
    if not problem.network.activity:
        return ""
    return _chart(activity_chart(problem.network, *problem.tasks.sides))


def _numbers(result: SweepResult) -> str:
    """Gives an HTML table of each plan's score and gain."""

    def figure(found: Estimate, sign: str = "") -> str:
        mean, low, high = (number(end, sign) for end in found)
        return f"{mean} ({low} to {high})" if np.isfinite(found.low) else mean

    rows = [
        (
            plan.traits.name,
            plan.l,
            plan.waits,
            figure(result.score(plan)),
            "" if plan.is_fixed_list else figure(result.gain(plan), "+"),
        )
        for plan in result.plans
        if plan.l < plan.k or not plan.traits.adapts
    ]
    headings = ["Policy", "In advance (l)", "Waits", MEASURE_TITLES[result.measure], "Gain"]
    key = _paragraph("Averages, with their 95% intervals. The gain is over one fixed list.")
    return key + _table(pd.DataFrame(rows, columns=headings))


def paper_report(problem: CascadeProblem, figure: go.Figure, claims: pd.DataFrame) -> str:
    """Gives the paper's figure and its checked claims as an HTML page."""
    on_its_graph = is_papers_graph(problem.network)
    parts = [
        _finding(verdict(claims, on_its_graph)),
        _chart(figure),
        _table(as_shown(claims, on_its_graph)),
    ]
    return _page("The paper's figure, redone", problem, *parts, f"<p>{CLAIMS_METHOD}</p>")


def _page(title: str, problem: CascadeProblem, *parts: str) -> str:
    """Wraps the parts in a whole HTML page, with the problem described above and below them."""
    network = problem.network
    people = count(network.node_count, "person", "people")
    about = (
        f"{network.title}: {people} and {ties(network)}. Learnt from "
        f"{count(problem.train_count, 'past product')} and tested on {problem.test_count:,}, with "
        f"{count(problem.rounds, 'simulated campaign')} each. {problem.basis}"
    )
    set_up = _table(pd.DataFrame(_settings_rows(problem.settings), columns=["Setting", "Value"]))
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"<style>{PLAN_STYLE}{FACTS_STYLE}{_PAGE_STYLE}</style><script>{get_plotlyjs()}</script>"
        f"<h1>{escape(title)}</h1><p>{escape(about)}</p>{''.join(parts)}"
        f"<h2>Set-up</h2>{set_up}</html>"
    )


def _settings_rows(settings: Settings) -> list[tuple[str, str]]:
    """Gives the settings that shape this result, less those that the page's opening gives."""
    rows = {"Products": TASK_NAMES[settings.tasks]}
    if settings.tasks == "paper":
        rows["Chance on a strong tie, and on a weak one"] = (
            f"{settings.p_high:g}, {settings.p_low:g}"
        )
    if settings.tasks == "uniform" and settings.usual_reach is None:
        rows["Chance on every tie"] = f"{settings.p:g}"
    if settings.tasks in MODELS_WITH_DIFFERENCE:
        rows["How much products differ"] = f"{settings.difference:.0%}"
    rows["Past products"], rows["New products"] = map(
        ", ".join, (settings.train_columns, settings.test_columns)
    )
    rows["Tested on the past products"] = "Yes" if settings.test_on_training else ""
    if settings.objective == "profit":
        rows["Value of a person reached"] = f"{settings.person_value:,g}"
        growing = ", growing with contacts" if settings.cost_model == "degree" else ""
        rows["Cost of a seed"] = f"{settings.seed_cost:,g}{growing}"
    rows |= {"Precision": settings.precision.capitalize(), "Random seed": str(settings.seed)}
    return [row for row in rows.items() if row[1]]


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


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
    """Gives JSON that cannot close its script element, whatever the labels hold."""
    return json.dumps(data).replace("<", "\\u003c")
