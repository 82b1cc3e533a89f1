"""The plan, the two questions that shape it, and the visitor's own l beside it."""

from functools import partial

import streamlit as st

from asm_core.advice import answers
from asm_core.advice.advice import Advice
from asm_core.figures.charts import plans
from asm_core.figures.style import BANDS
from asm_core.results import findings
from asm_core.results.wording import in_advance
from asm_core.runs.typical import typical_task
from pages.background import results
from pages.background.advice import obtain_advice, obtain_curves, obtain_own
from pages.background.slots import Kind
from pages.frame.navigation import switch_to
from pages.setup import state
from pages.setup.visit import Visit
from pages.views.trade_off import downloads, starting
from pages.views.trade_off.downloads import Page
from pages.widgets import controls
from pages.widgets.display import chart, charting, finding


def show(page: Page) -> None:
    """Draw the plan and its chart. It is the advised plan, unless the visitor adopted their l."""
    visit, setup = page.visit, page.visit.setup
    recommended_advice = obtain_advice(visit)
    if not recommended_advice:
        return
    advice = obtain_own(visit, recommended_advice) if setup.own_l else recommended_advice
    if not advice:
        return
    finding(advice.lead, f"{advice.caveat} {advice.basis}".strip())
    st.html(plans.steps_html(advice))
    with st.container(gap="xsmall"):
        downloads.show_notes(advice.notes)
    with page.actions:
        if advice.plan:
            product = typical_task(advice.result, advice.plan) + 1
            st.button("Watch this plan", on_click=_watch_the_plan, args=[product])
            starting.offer_to_run(visit, advice)
    hide = ["rmg"] if setup.unknown_product else []
    draw = partial(
        plans.plan_against_l,
        advice=advice,
        hide=hide,
        advised=recommended_advice.l,
        yours=None if visit.initial else setup.l,
    )
    figure, side = st.columns([2.3, 1])
    panel = side.container(gap="xsmall")
    with panel:
        _questions(visit)
        st.caption(advice.details)
    with figure:
        result = obtain_curves(visit, advice, charting(draw))
        if not result:
            return
        chart(draw(result), "against-l", 330, leave=400)
    if not visit.initial:
        with panel:
            _own_l(visit, recommended_advice, advice)
    downloads.offer_results(page, result.to_csv(), advice)
    notes = [f"{answers.WHY_IN_ADVANCE} {BANDS}"]
    if len(findings.curve(result, "tgp")) <= advice.k:
        notes.append("The advice is among the points charted. More settings can chart them all.")
    if findings.curve(result, learns=True):
        notes.append(findings.knowing_sentence(result, advice.l))
    st.caption(" ".join(notes))
    if findings.curve(result, may_pass=True):
        with st.expander("Why TRGP's curve looks as it does"):
            lines = findings.guarantee_notes(result, visit.problem.can_lose)
            st.markdown("\n".join(f"- {line}" for line in lines))


def _watch_the_plan(product: int) -> None:
    state.change(play="plan", product=product, step=0)
    switch_to("step_through")


def _questions(visit: Visit) -> None:
    """Ask whether the task is known, and how much of the objective the visitor would give up."""
    setup = visit.setup

    def know(is_unknown: bool) -> None:
        state.change(unknown_product=is_unknown)
        results.ask_for(Kind.ADVICE)

    def give_up(share: int) -> None:
        rule = "keep" if state.wanted().rule == "keep" else "both"
        state.change(keep=100 - share, rule=rule, own_l=False)

    controls.switch(
        "unknown_product",
        setup.unknown_product,
        "Do you know how the product will spread?",
        {False: "Yes", True: "No"},
        on_change=know,
        label_visibility="visible",
    )
    goal = "reach" if setup.objective == "spread" else "profit"
    ease = "wait less often" if visit.initial else "sign up more seeds before the product exists"
    controls.slider(
        "give_up",
        100 - round(100 * setup.limits.keep),
        f"How much {goal} would you give up, to {ease}?",
        (0, 50),
        give_up,
        format="%d%%",
    )


def _own_l(visit: Visit, recommended_advice: Advice, advice: Advice) -> None:
    """Compare the visitor's l with the advised one, and offer to switch between them.

    `advice` is whichever of the two is now shown.
    """
    is_adopted = visit.setup.own_l
    own_advice = advice if is_adopted else obtain_own(visit, recommended_advice)
    if not own_advice:
        return
    if own_advice.plan == recommended_advice.plan and not is_adopted:
        st.markdown(f"Your choice of {in_advance(own_advice.l)} is the advised one.")
        return
    st.markdown(answers.beside_the_advice(own_advice, recommended_advice))
    label = "Go back to the advice" if is_adopted else f"Use {in_advance(own_advice.l)} instead"
    st.button(label, on_click=partial(state.change, own_l=not is_adopted))
