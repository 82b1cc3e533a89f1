"""The Overview page: the trade-off as one interactive figure, and a few set-ups to try."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from asm_core.figures.browser.instrument import INTRODUCTION, QUESTION
from asm_core.figures.browser.notation import CITATION
from asm_core.figures.browser.scene import Data
from pages.background import requests, results
from pages.background.slots import Kind
from pages.frame import own_people
from pages.frame.navigation import current_visit, link_to, switch_to
from pages.setup import state
from pages.views.overview.scenarios import SCENARIOS, choose_scenario, offer_undo
from pages.views.report import offer_report
from pages.widgets import warm_up
from pages.widgets.instrument import show_instrument
from pages.widgets.networks import show_network

visit = current_visit()


def plan_for_unknown() -> None:
    """Open the Trade-off page, with advice for a task whose probabilities are unknown."""
    state.change(unknown_product=True, chart="l")
    results.ask_for(Kind.ADVICE)
    switch_to("trade_off")


def choose_people(fingerprint: str, nodes: list[int] | None) -> None:
    """Apply an initial set edited in the figure, unless that still shows another network."""
    if nodes is None:
        own_people.go_back()
    elif fingerprint == visit.network.fingerprint:
        own_people.sign_up(visit, nodes)


def show(data: Data | Callable[[], Data], name: str) -> None:
    """Draw the interactive figure. For a partial result, `data` is a function that builds it."""
    show_instrument(data() if callable(data) else data, name, plan_for_unknown, choose_people)


with st.container(gap="xsmall", key="front"):
    st.title(QUESTION, anchor=False)
    st.write(INTRODUCTION.replace("seeds", "**seeds**", 1))
    with st.container():
        offer_undo()
    with st.container(gap="xsmall"):
        if warm_up.is_solver_ready():
            request = requests.for_instrument(visit)
            if data := results.obtain(Kind.OVERVIEW, request, visit.problem, show):
                show(data, "final")
        else:
            warm_up.show_progress()
            show_network(visit.network)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Try:", width="content")
        for name, scenario in SCENARIOS.items():
            mark = ":material/check:" if scenario.is_shown(visit) else None
            choose = partial(choose_scenario, name, visit)
            st.button(name, help=scenario.about, icon=mark, on_click=choose)
        with st.popover("Your people", type="tertiary"), st.container(width=340):
            own_people.show_search(visit)
        st.space("stretch")
        link_to("trade_off", "**Get a plan, with names →**")
with st.container(horizontal=True, vertical_alignment="center"):
    link_to("step_through", "Watch one campaign →")
    link_to("learn", "Learn the idea in five minutes →")
    if warm_up.is_solver_ready():
        st.space("stretch")
        with st.popover("Download a report", type="tertiary"), st.container(width=340):
            offer_report(visit)
st.caption(f"The method is from {CITATION}.")
