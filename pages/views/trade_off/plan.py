"""The recommended plan, the limits that shape it, and the check on it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from asm_core.advice.advice import Advice, advise, found_by
from asm_core.advice.robustness import METHOD, STRENGTHS, check_plan
from asm_core.figures import plans
from asm_core.figures.style import BANDS, LOOKS
from asm_core.results import findings
from asm_core.results.sweep_result import SweepResult
from pages.background import results, sweep_requests
from pages.background.replays import plan_view
from pages.frame.navigation import switch_to
from pages.setup import state
from pages.setup.validation import EXTRA_POLICIES
from pages.setup.visit import Visit
from pages.views.trade_off import downloads, starting
from pages.widgets import controls
from pages.widgets.display import chart, finding, literal

_SEEDS_LISTED = 1_000  # the best connected; others can be typed


def obtain_advice(visit: Visit) -> Advice | None:
    found = results.obtain("advice", sweep_requests.for_advice(visit), visit.problem, None)
    return advise(visit.problem, found) if found else None


def obtain_curves(visit: Visit, advice: Advice, draw: results.Draw) -> SweepResult | None:
    """The Overview's sweep, unless the advice calls for other policies or fewer seeds."""
    request = sweep_requests.over_l(visit, advice.k, visit.setup.called_for)
    return results.obtain("l", request, visit.problem, draw, follows=True)


def show_plan(visit: Visit) -> None:
    if not (advice := obtain_advice(visit)):
        return
    setup, found = visit.setup, found_by(advice)
    plan, hide = found.decision.plan, ["rmg"] if setup.unknown_product else []
    draw = partial(plans.plan_against_l, advice=advice, hide=hide)
    finding(advice.sentence, advice.basis)
    st.html(plans.steps_html(advice))
    figure, side = st.columns([3, 1.05])
    with figure:
        if result := obtain_curves(visit, advice, draw):
            chart(draw(result), "against-l", 385, leave=520)
        st.html(plans.figures_html(advice))
        if result and findings.curve(result, learns=True):
            st.write(findings.knowing_sentence(result, setup.min_l))
    with side, st.container(gap="xsmall"):
        _limits(visit)
        if plan:
            starting.offer_to_run(visit, advice, plan)
        if plan and st.button("Watch this plan", width="stretch"):
            state.change(**plan_view(visit, found.result, plan))
            switch_to("step_through")
        with st.popover("Compare with", width="stretch"):
            _comparisons(visit)
        st.caption(f"A wait is a pause to see who adopts before choosing again. {BANDS}")
    if not result:
        return
    if len(findings.curve(result, "tgp")) <= advice.k:
        side.caption("The advice is among the l charted. Advanced can chart every l.")
    downloads.offer_sweep(visit, result, advice)
    if findings.curve(result, may_pass=True):
        notes = findings.guarantee_notes(result, visit.problem.can_lose)
        st.markdown("\n".join(f"- {note}" for note in notes))


def show_check(visit: Visit) -> None:
    if not (advice := obtain_advice(visit)):
        return
    problem, found, others = visit.problem, found_by(advice), {}
    for strength, words in STRENGTHS.items():
        request = sweep_requests.for_check(visit, found, strength)
        there = results.obtain(words, request, problem.at_strength(strength), None, follows=True)
        if there is None:
            st.caption(f"The check runs the plans again with every tie {words}.")
            return
        others[strength] = there
    check = check_plan(found, others, problem.names)
    finding(check.sentence, advice.basis)
    st.markdown(f"**The plan.** {literal(advice.sentence)}")
    st.table(check.table.map(literal), hide_index=True, border="horizontal")
    st.caption(METHOD)


def _running(name: str) -> Callable[[object], None]:
    """For a control that asks for other curves, which is word enough to start their run."""

    def change(value: object) -> None:
        state.change(**{name: value})
        results.ask_for("advice")

    return change


def _limits(visit: Visit) -> None:
    setup = visit.setup
    goal = "reach" if setup.objective == "spread" else "profit"
    controls.switch(
        setup,
        "unknown_product",
        "Do you know how the new product will spread?",
        {False: "Yes", True: "No"},
        **controls.bound("unknown_product", setup.unknown_product, _running("unknown_product")),
        label_visibility="visible",
        help="Yes: you can give its chance on every tie. No: it is learnt from who adopts.",
    )
    rules = {"keep": goal.capitalize(), "waits": "Few waits", "both": "Both"}
    controls.switch(setup, "rule", "What matters most?", rules, label_visibility="visible")
    if setup.rule != "waits":
        controls.slider(setup, "keep", f"Share of the best {goal} to keep", format="%d%%")
    if setup.rule != "keep":
        controls.slider(setup, "waits", "Most waits for a cascade", setup.k)
    controls.slider(setup, "min_l", "Fewest seeds to fix in advance", setup.k)


def _comparisons(visit: Visit) -> None:
    setup, network = visit.setup, visit.network
    extras = [policy for policy in EXTRA_POLICIES if policy not in setup.called_for]
    st.pills(
        "Other policies",
        extras,
        selection_mode="multi",
        format_func=lambda policy: LOOKS[policy].name,
        **controls.bound("also", tuple(policy for policy in setup.also if policy in extras)),
    )
    nodes = network.by_degree[:_SEEDS_LISTED]
    names = {str(network.labels[node]): network.names[node] for node in nodes}
    st.multiselect(
        f"Your own seeds, up to {setup.k}",
        list(dict.fromkeys([*names, *setup.seeds])),
        format_func=lambda label: names.get(label, label),
        max_selections=setup.k,
        accept_new_options=network.node_count > _SEEDS_LISTED,
        **controls.bound("seeds", setup.seeds),
    )
