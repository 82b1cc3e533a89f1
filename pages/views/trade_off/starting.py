"""The button that starts a campaign, with the task known or unknown as its advice assumed."""

import streamlit as st

from asm_core.advice.advice import Advice
from asm_core.errors import InputError
from asm_core.objectives.protocol import Task
from pages.background import results
from pages.background.slots import Kind
from pages.frame.navigation import switch_to
from pages.server import memory
from pages.setup import own_campaign, state
from pages.setup.visit import Visit

_RUN, _WHICH = "Run this campaign", "which-product"


def offer_to_run(visit: Visit, advice: Advice) -> None:
    """Draw the button that starts the campaign, and ask for the task if the policy needs it."""
    if not (advice.plan and advice.plan.traits.knows_task):
        st.button(_RUN, "run", type="primary", on_click=_start, args=[visit, advice, None])
        return
    with st.popover(_RUN, type="primary"):
        if visit.has_real_products:
            _ask_which(visit, advice)
        else:
            st.write(
                "This plan must be told how the product spreads, and these products are invented. "
                "For a real product, get a plan that learns it from who adopts."
            )
            task = visit.setup.product - 1
            st.button(
                "Rehearse on an invented product",
                help=visit.problem.tasks.title(Task(task)),
                width="stretch",
                on_click=_start,
                args=[visit, advice, task],
            )
        st.button("Plan for an unknown product", on_click=_plan_for_unknown, width="stretch")


def _ask_which(visit: Visit, advice: Advice) -> None:
    """Ask which of the network's real products the campaign is for."""
    st.write("This plan must be told how the product spreads.")
    new = [visit.problem.tasks.name(Task(task)) for task in range(visit.problem.test_count)]
    names = list(dict.fromkeys([*new, *visit.network.columns]))
    st.selectbox("Which product is it?", names, visit.setup.product - 1, key=_WHICH)

    def start() -> None:
        name = st.session_state[_WHICH]
        _start(visit, advice, new.index(name) if name in new else name)

    st.button("Start", type="primary", width="stretch", on_click=start)


def _start(visit: Visit, advice: Advice, task: int | str | None) -> None:
    """Start the campaign and go to its page, or show why it could not be started."""
    try:
        with st.spinner("Setting up"), memory.for_one_product(visit.network, visit.settings):
            own_campaign.offer(advice.start(task))
    except InputError as error:
        state.note(f"The campaign was not started. {error}")
    else:
        switch_to("campaign")


def _plan_for_unknown() -> None:
    state.change(unknown_product=True)
    results.ask_for(Kind.ADVICE)
