"""Self-contained HTML reports that open offline."""

from html import escape

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from asm_core.advice import answers
from asm_core.advice.report_runs import ReportRuns
from asm_core.advice.robustness import Check
from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.browser.assets import REPORT_SCRIPT, REPORT_STYLE, script_data
from asm_core.figures.browser.instrument import INTRODUCTION, QUESTION, instrument, pictures
from asm_core.figures.browser.notation import AUTHORS, TITLE
from asm_core.figures.browser.replay import replay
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
from asm_core.figures.style import BANDS, MEASURE_TITLES, TASK_NAMES, WHISKERS, chart_config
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
_HOLDS_NAMES = "This file holds people's names and the ties that it draws, so share it with care."
_SPELT_OUT = {
    "tgp": ("TGP", ", the Two-phase Greedy Policy, picks the rest for the product, one at a time, "
            "and watches each cascade before its next pick."),
    "rmg": ("RMG", ", Randomized Meta-Greedy, picks the rest for the product all at once."),
    "gt": ("GT", ", Greedy Train, picks all k in advance: one fixed list for every product."),
    "trgp": ("TRGP", ", the Two-phase Randomized Greedy Policy, draws each seed from a shortlist, "
             "and may pass. It is for a profit that a seed can lower."),
    "learner": ("The learner", " is our extension of TGP, which is not told how the product "
                "spreads and learns that from who adopts."),
}  # fmt: skip
_PAGE_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2330; max-width: 1200px; margin: 1rem auto;
  padding: 0 1rem; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0; }
h1 + .about, .about + p { margin: 0.4rem 0; line-height: 1.35; }
.about { font-size: 13px; color: #555c68; }
.finding { font-size: 1.15rem; border-left: 4px solid #1f83c9; padding-left: 0.8rem; }
table { border-collapse: collapse; font-size: 14px; border: 0; display: block; overflow-x: auto; }
td, th { border: 0; border-bottom: 1px solid #dde1e7; padding: 3px 10px; text-align: left; }
"""


def plan_report(
    problem: CascadeProblem, runs: ReportRuns, notation: bool = False, check: Check | None = None
) -> str:
    """Return the report as an HTML page: the slider for l, the replays, the advice and its charts.

    With `notation`, the replays cite the lines of the paper's algorithms. `check` is the
    sensitivity analysis from `check_plan`.
    """
    advice, curves, _, learner, lists, strengths, _ = runs
    parts = [_paragraph(INTRODUCTION), _interactive(problem, runs, notation)]
    parts += ["<h2>Whom to seed, and when</h2>", _finding(advice.lead), steps_html(advice)]
    parts.append(_paragraph(f"{advice.details} {advice.caveat}".strip()))
    parts += map(_paragraph, [answers.WHY_IN_ADVANCE, *advice.notes])
    hidden = ["rmg"] if advice.search.limits.unknown_product else []
    headline = (
        f"{findings.headline(curves, problem.task_knowledge)} {findings.learner_sentence(learner)}"
    )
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
            _chart(strength_chart(strengths))
            + _paragraph(WHISKERS)
            + (_paragraph(check.sentence) + _table(check.table) if check else ""),
        ),
        (
            "Where the gain comes from",
            findings.sources_sentence(curves, advice.l, "the plan's choice of"),
            _chart(gain_sources(curves)),
        ),
    ):
        parts.append(f"<h2>{title}</h2>{_finding(sentence)}{picture}")
    if findings.curve(curves, may_pass=True):
        parts += map(_paragraph, findings.guarantee_notes(curves, problem.can_lose))
    parts += [f"<h2>The numbers</h2>{_numbers(curves)}", f"<h2>The method</h2>{_method(curves)}"]
    return _page(QUESTION, problem, *parts, warning=_HOLDS_NAMES)


def _interactive(problem: CascadeProblem, runs: ReportRuns, notation: bool) -> str:
    """Return the slider for l and the replays that follow it, with their scripts."""
    plan, alone, races = runs.replays
    data = {
        "instrument": instrument(problem, runs.curves, pictures(problem, runs.typical)),
        "l": len(runs.advice.search.limits.initial or ()) or runs.advice.l,
        "plan": plan and replay(problem, [plan], notation),
        "alone": {l: replay(problem, [run], notation) for l, run in alone.items()},
        "race": {l: replay(problem, row) for l, row in races.items()},
    }
    return (
        "<noscript><p>The slider, the replays and the charts need a web browser that runs scripts."
        '</p></noscript><div id="instrument"></div><h2>Watch one campaign</h2>'
        '<div id="replays"></div>'
        f"<script>{{{REPORT_SCRIPT}\nstartReport({script_data(data)}, {script_data(REPORT_STYLE)});"
        "}</script>"
    )


def _method(curves: SweepResult) -> str:
    """Return the paper's citation, and a description of each policy in the charts."""
    policies = [key for key in _SPELT_OUT if findings.curve(curves, key)]
    items = (f"<li><b>{_SPELT_OUT[key][0]}</b>{_SPELT_OUT[key][1]}</li>" for key in policies)
    return (
        f"<p>The method is from {AUTHORS}, <i>{TITLE}</i>. Each product has <i>k</i> seeds. Some "
        "(<i>l</i>) are chosen in advance, from what past products did. Word spreads by the "
        f"independent cascade model.</p><ul>{''.join(items)}</ul>"
    )


def _activity(problem: CascadeProblem) -> str:
    """Return the chart of a log's contacts over time, or "" if the network has no such data."""
    if not problem.network.activity:
        return ""
    return _chart(activity_chart(problem.network, *problem.tasks.sides))


def _numbers(result: SweepResult) -> str:
    """Return an HTML table of each plan's score and gain."""

    def figure(found: Estimate, sign: str = "") -> str:
        mean, low, high = (number(end, sign) for end in found)
        return f"{mean} ({low} to {high})" if np.isfinite(found.low) else mean

    rows = [
        (
            plan.traits.name + ", with your people" * bool(plan.initial),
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
    """Return the paper's figure and its checked claims as an HTML page."""
    on_its_graph = is_papers_graph(problem.network)
    parts = [
        _finding(verdict(claims, on_its_graph)),
        _chart(figure),
        _table(as_shown(claims, on_its_graph)),
    ]
    return _page("The paper's figure, redone", problem, *parts, f"<p>{CLAIMS_METHOD}</p>")


def _page(title: str, problem: CascadeProblem, *parts: str, warning: str = "") -> str:
    """Wrap the parts in a whole HTML page, with the problem described above and below them."""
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
        f'<h1>{escape(title)}</h1><p class="about">{escape(about)} {escape(warning)}</p>'
        f"{''.join(parts)}"
        f"<h2>Set-up</h2>{set_up}</html>"
    )


def _settings_rows(settings: Settings) -> list[tuple[str, str]]:
    """Return the settings that affect this result, except those in the page's header."""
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
    config = chart_config(figure)
    return str(
        light.to_html(config, include_plotlyjs=False, full_html=False, default_height=height)
    )


def _table(table: pd.DataFrame) -> str:
    return table.to_html(index=False, escape=True)
