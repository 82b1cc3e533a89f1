"""The Trade-off page's charts, each with the sentence that it supports."""

from functools import partial

import numpy as np
import streamlit as st

from asm_core.figures import curves
from asm_core.figures.paper import paper_figure
from asm_core.figures.report import CLAIMS_METHOD
from asm_core.figures.style import LOOKS
from asm_core.results import findings
from asm_core.results.paper import PANELS, check_claims
from asm_core.results.sweep_result import SweepResult
from pages.background import results, sweep_requests
from pages.setup import state
from pages.setup.validation import EXTRA_POLICIES
from pages.setup.visit import Visit
from pages.views.trade_off import downloads
from pages.widgets import controls
from pages.widgets.display import chart, finding, literal

_SEEDS_LISTED = 1_000  # the best connected; others can be typed
_CLAIM_HEADINGS = ["Panel", "Claim", "Verdict", "Clear cases", "Weakest case, in people"]
_BANDS = "Bands and whiskers are 95% intervals over the new products."


def show_choice_of_l(visit: Visit) -> None:
    setup = visit.setup
    result = results.obtain("l", sweep_requests.over_l(visit), visit.problem, curves.against_l)
    if result is None:
        return
    advice = downloads.recommendation(visit, result)
    finding(advice.sentence)
    figure, side = st.columns([3, 1.05])
    with figure:
        chart(curves.against_l(result, advice.l, "recommended"), "against-l", 440)
    with side:
        goal = "reach" if result.measure == "spread" else "profit"
        rules = {"keep": f"Keep the {goal}", "waits": "Limit waits"}
        controls.switch(setup, "rule", "What matters most?", rules, label_visibility="visible")
        if setup.rule == "keep":
            controls.slider(setup, "keep", f"Share of the best {goal} to keep", format="%d%%")
        else:
            controls.slider(setup, "waits", "Most waits for a cascade", setup.k)
        use = partial(state.change, l=advice.l)
        st.button(
            f"Use l = {advice.l}", on_click=use, disabled=setup.l == advice.l, width="stretch"
        )
        with st.popover("Compare with", width="stretch"):
            _comparisons(visit)
        st.caption(f"{_BANDS} A wait is a pause to see a cascade before the next pick.")
        if len(findings.curve(result, "tgp")) <= setup.k:
            st.caption("The advice is among the l charted. Advanced can chart every l.")
    if findings.curve(result, "trgp"):
        notes = findings.guarantee_notes(result, visit.problem.can_lose)
        st.markdown("\n".join(f"- {note}" for note in notes))
    _notes_and_downloads(visit, result)


def show_sources(visit: Visit) -> None:
    if result := results.obtain(
        "l", sweep_requests.over_l(visit), visit.problem, curves.gain_sources
    ):
        finding(findings.sources_sentence(result, visit.setup.l))
        chart(curves.gain_sources(result), "gain-sources", 420)
        st.caption(
            "The two bars add up to TGP's gain over one fixed list. A faint bar is within the "
            f"noise. {_BANDS}"
        )
        _notes_and_downloads(visit, result)


def show_cost(visit: Visit) -> None:
    draw = partial(curves.against_cost, cost=visit.setup.cost)
    if result := results.obtain("l", sweep_requests.over_l(visit), visit.problem, draw):
        finding(findings.cost_sentence(result))
        chart(draw(result), "against-cost", 400)
        with st.container(horizontal=True, vertical_alignment="center"):
            costs = {"waits": "Waits", "seconds": "Computing time"}
            controls.switch(visit.setup, "cost", "Cost", costs)
            st.caption(f"Each point is the best l for its cost. {_BANDS}")
        _notes_and_downloads(visit, result)


def show_budgets(visit: Visit) -> None:
    setup = visit.setup
    if result := results.obtain("k", sweep_requests.over_k(visit), visit.problem, curves.against_k):
        finding(findings.budget_sentence(result))
        chart(curves.against_k(result), "against-k", 420)
        st.caption(f"At every k, about {setup.l / setup.k:.0%} are chosen in advance. {_BANDS}")
        _notes_and_downloads(visit, result, report=False)


def show_paper(visit: Visit) -> None:
    most = max(k for panel in PANELS for k, _ in panel.budgets)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"On **{literal(visit.network.title)}**, with the paper's settings: 50 past and 50 new "
            "products, 100 campaigns each, every tie strong or weak at random.",
            width="stretch",
        )
        if state.wanted().graph != "nethept":
            st.button("Run it on NetHEPT, as the paper does", on_click=_switch_to_nethept)
    if visit.network.node_count < most:
        st.info(f"The figure goes up to {most} seeds, so it needs a larger network.")
        return
    visit = sweep_requests.paper_visit(visit)
    request = sweep_requests.paper_figure(visit)
    if result := results.obtain("paper", request, visit.problem, paper_figure):
        claims = check_claims(result)
        tally = claims.verdict.value_counts()
        finding(
            f"The paper makes {len(claims)} claims about these panels. Holding here: "
            f"{tally.get('holds', 0)}. Failing: {tally.get('fails', 0)}. Within the noise: "
            f"{tally.get('within the noise', 0)}."
        )
        chart(paper_figure(result), "paper-figure")
        st.table(claims.set_axis(_CLAIM_HEADINGS, axis=1), hide_index=True, border="horizontal")
        st.caption(CLAIMS_METHOD)
        downloads.offer_paper(visit, result, claims)


def _switch_to_nethept() -> None:
    state.change_network("nethept")
    results.ask_for("paper")


def _comparisons(visit: Visit) -> None:
    setup, network = visit.setup, visit.network
    extras = [policy for policy in EXTRA_POLICIES if policy != "trgp" or not visit.problem.prices]
    st.pills(
        "Other policies",
        extras,
        selection_mode="multi",
        format_func=lambda policy: LOOKS[policy].name,
        **controls.bound("also", tuple(policy for policy in setup.also if policy in extras)),
    )
    nodes = np.argsort(-network.out_degree, kind="stable")[:_SEEDS_LISTED]
    names = {str(network.labels[node]): network.names[node] for node in nodes}
    st.multiselect(
        f"Your own seeds, up to {setup.k}",
        list(dict.fromkeys([*names, *setup.seeds])),
        format_func=lambda label: names.get(label, label),
        max_selections=setup.k,
        accept_new_options=network.node_count > _SEEDS_LISTED,
        **controls.bound("seeds", setup.seeds),
    )


def _notes_and_downloads(visit: Visit, result: SweepResult, report: bool = True) -> None:
    settings = visit.settings
    for note in result.notes:
        st.info(note)
    if settings.test_on_training or set(settings.train_columns) & set(settings.test_columns):
        st.caption(
            "Some products are both learned from and tested on, which flatters a fixed list."
        )
    downloads.offer_sweep(visit, result, report)
    with st.expander("The numbers"):
        st.dataframe(result.table.round(3), hide_index=True)
