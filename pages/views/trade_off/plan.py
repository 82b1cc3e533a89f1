"""The recommended plan, the limits that shape it, and the check on it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from asm_core.advice.advice import advise, plan_of
from asm_core.advice.robustness import METHOD, STRENGTHS, check_plan, plans_to_check
from asm_core.figures import curves, plans
from asm_core.figures.style import BANDS, LOOKS
from asm_core.results import findings
from asm_core.results.sweep_result import SweepResult
from pages.background import results, sweep_requests
from pages.background.replays import plan_view
from pages.frame.navigation import switch_to
from pages.setup import own_campaign, state
from pages.setup.validation import EXTRA_POLICIES
from pages.setup.visit import Visit
from pages.views.trade_off import downloads
from pages.widgets import controls
from pages.widgets.display import chart, finding, literal

_SEEDS_LISTED = 1_000  # the best connected; others can be typed


def obtain_plans(visit: Visit, draw: results.Draw) -> SweepResult | None:
    return results.obtain("plans", sweep_requests.over_plans(visit), visit.problem, draw)


def unasked_curves(visit: Visit) -> list[str]:
    """The best connected are always run, for the advice, and charted only on request."""
    return [] if "degree" in visit.setup.also else ["degree"]


def show_plan(visit: Visit) -> None:
    setup = visit.setup
    hide = unasked_curves(visit) + (["rmg"] if setup.unknown_product else [])
    result = obtain_plans(visit, partial(curves.against_l, hide=hide))
    if result is None:
        return
    advice = advise(visit.problem, result, setup.limits)
    plan = plan_of(advice)
    finding(advice.sentence, advice.basis)
    st.html(plans.steps_html(advice))
    figure, side = st.columns([3, 1.05])
    with figure:
        chart(plans.plan_against_l(result, plan, hide), "against-l", 385, leave=520)
        st.html(plans.figures_html(advice))
        if findings.curve(result, learns=True):
            st.write(findings.knowing_sentence(result, setup.min_l))
    with side, st.container(gap="xsmall"):
        _limits(visit)
        if plan and st.button("Run this campaign", type="primary", width="stretch"):
            with st.spinner("Setting up"):
                own_campaign.offer(advice.start())
            switch_to("campaign")
        if plan and st.button("Watch this plan", width="stretch"):
            state.change(**plan_view(visit, result, plan))
            switch_to("step_through")
        with st.popover("Compare with", width="stretch"):
            _comparisons(visit)
        st.caption(f"A wait is a pause to see who adopts before choosing again. {BANDS}")
        if plan and plan.batched and plan.waits:
            st.caption("The dotted curve can dip: a small l spends its first wait on few seeds.")
        if len(findings.curve(result, "tgp")) <= setup.k:
            st.caption("The advice is among the l charted. Advanced can chart every l.")
    downloads.offer_sweep(visit, result, advice)
    if findings.curve(result, may_pass=True):
        notes = findings.guarantee_notes(result, visit.problem.can_lose)
        st.markdown("\n".join(f"- {note}" for note in notes))


def show_check(visit: Visit) -> None:
    problem, limits = visit.problem, visit.setup.limits
    if (result := obtain_plans(visit, None)) is None:
        return
    advice = advise(problem, result, limits)
    plans, others = tuple(plans_to_check(result, plan_of(advice))), {}
    for strength, words in STRENGTHS.items():
        request = sweep_requests.over_plans(visit)
        summary = f"every tie {words}, {request.summary}"
        request = replace(request, plans=plans, strength=strength, summary=summary)
        there = results.obtain(words, request, problem.at_strength(strength), None)
        if there is None:
            st.caption(f"The check runs the plans again with every tie {words}.")
            return
        others[strength] = there
    check = check_plan(result, others, limits, problem.names)
    finding(check.sentence, advice.basis)
    st.markdown(f"**The plan.** {literal(advice.sentence)}")
    st.table(check.table.map(literal), hide_index=True, border="horizontal")
    st.caption(METHOD)


def _running(name: str) -> Callable[[object], None]:
    """For a control that asks for other curves, which is word enough to start their run."""

    def change(value: object) -> None:
        state.change(**{name: value})
        results.ask_for("plans")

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
    charted = setup.called_for[-1:]  # for an unknown product, only the learner is run
    extras = [policy for policy in EXTRA_POLICIES if policy not in charted]
    st.pills(
        "Other policies",
        extras,
        selection_mode="multi",
        format_func=lambda policy: LOOKS[policy].name,
        **controls.bound(
            "also", tuple(policy for policy in setup.also if policy in extras), _running("also")
        ),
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
