"""The question, its answer for the current set-up, and a few set-ups to try."""

from functools import partial
from html import escape

import plotly.graph_objects as go
import streamlit as st

from asm_core.advice import answers
from asm_core.errors import InputError
from asm_core.figures.answers import facts_html
from asm_core.figures.curves import against_l, on_the_shared_scale
from asm_core.figures.notation import CITATION
from asm_core.figures.scene import Scene
from asm_core.figures.style import BANDS, LOOKS
from asm_core.results.findings import headline, untold_sentence
from asm_core.results.sweep_result import SweepResult
from pages.background import requests, results
from pages.frame.navigation import current_visit, link_to
from pages.views.overview.scenarios import SCENARIOS, choose_scenario, offer_the_way_back
from pages.widgets import warm_up
from pages.widgets.display import board, chart, finding
from pages.widgets.products import view_of

EXPLAINED = {
    "tgp": "Waits after each later seed.",
    "rmg": "Picks the rest at once: no wait.",
    "gt": "The same k people every time.",
}

visit = current_visit()
problem = visit.problem
st.title("How many seeds should you choose in advance?", anchor=False)
st.write(
    "You give each new product to a few people, the **seeds**, and word spreads from them in a "
    "**cascade**. You can sign seeds up in advance, or choose them for the product: all at once, "
    "or after a **wait** to see who adopts."
)
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    for name, scenario in SCENARIOS.items():
        mark = ":material/check:" if scenario.is_shown(visit) else None
        st.button(
            name, help=scenario.about, icon=mark, on_click=partial(choose_scenario, name, visit)
        )
with st.container():
    offer_the_way_back()


def draw(result: SweepResult) -> go.Figure:
    return on_the_shared_scale(against_l(result, {"your l": visit.setup.l}), result)


with st.container():
    if result := results.obtain("l", requests.over_l(visit), problem, draw):
        said = st.empty()
        with said:
            finding(f"{headline(result, problem.told)} If you do not… (still running)")
        figure, key = st.columns([2.5, 1])
        with figure:
            many = len({plan.policy for plan in result.plans}) > len(EXPLAINED)
            chart(draw(result).update_layout(showlegend=many), "trade-off", 320, leave=400)
        with key, st.container(gap="xsmall"):
            for policy, explanation in EXPLAINED.items():
                text = f"<b>{escape(LOOKS[policy].name)}</b><br>{explanation}"
                st.html(f'<p class="policy" style="border-color:{LOOKS[policy].colour}">{text}</p>')
            st.caption(BANDS)
            facts = problem.tasks.facts
            real = f"<b>{answers.REAL}</b><br>{answers.is_it_real(facts)}"
            st.html(f'<p class="question">{real}</p>{facts_html(facts)}')
            if excess := problem.tasks.excess:
                st.caption(f"That strength is plainly too high: {excess}.")
    elif not warm_up.is_solver_ready():
        graph = Scene(visit.network, view_of(visit.network)).graph
        board({"graph": graph, "picks": [], "legend": []}, "waiting")

with st.container(horizontal=True, vertical_alignment="center"):
    link_to("trade_off", "**Get a plan, with names →**")
    link_to("step_through", "Watch one campaign →")
    link_to("learn", "Learn the idea in five minutes →")
st.caption(f"The method is from {CITATION}.")

if result:
    for note in result.notes:
        st.info(note)
    # Last, as the learner takes about as long as all the curves together.
    try:
        untold = results.obtain_aside(requests.for_untold(visit), problem)
        rest = untold_sentence(untold) if untold else ""
    except InputError:
        rest = "The run for an unknown product is too large for this server."
    if rest:
        with said:
            finding(f"{headline(result, problem.told)} {rest}")
