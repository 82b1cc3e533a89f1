"""The Trade-off page's charts, each with the sentence that it supports."""

from functools import partial

import streamlit as st

from asm_core.advice.advice import found_by
from asm_core.figures import curves
from asm_core.figures.paper import paper_figure
from asm_core.figures.plans import l_against_waits
from asm_core.figures.report import CLAIMS_METHOD
from asm_core.figures.style import BANDS, WHISKERS
from asm_core.results import findings
from asm_core.results.paper import PANELS, as_shown, check_claims, is_papers_graph, verdict
from pages.background import results, sweep_requests
from pages.setup import state
from pages.setup.visit import Visit
from pages.views.trade_off import downloads
from pages.views.trade_off.plan import obtain_advice, obtain_curves
from pages.widgets import controls
from pages.widgets.display import chart, finding, literal

_CELLS = (
    "Each cell is the best plan at those costs. Further right, more people are signed up before "
    "the product is known; further up, the campaign takes longer. "
    "An empty cell has more waits than seeds left to choose, or was not run."
)


def show_sources(visit: Visit) -> None:
    advice = obtain_advice(visit)
    if advice and (result := obtain_curves(visit, advice, curves.gain_sources)):
        finding(findings.sources_sentence(result, visit.setup.l), visit.problem.basis)
        chart(curves.gain_sources(result), "gain-sources", leave=420)
        st.caption(
            "The two bars add up to TGP's gain over one fixed list. A faint bar is within the "
            f"noise. {WHISKERS}"
        )
        downloads.offer_sweep(visit, result, advice)


def show_cost(visit: Visit) -> None:
    by_waits, unknown = visit.setup.cost == "waits", visit.setup.unknown_product
    cells = partial(l_against_waits, unknown_product=unknown)
    hide = [] if "degree" in visit.setup.also else ["degree"]
    by_seconds = partial(curves.against_seconds, hide=hide)
    if not (advice := obtain_advice(visit)):
        return
    request, draw = (
        sweep_requests.over_grid(visit, found_by(advice)),
        cells if by_waits else by_seconds,
    )
    if result := results.obtain("grid", request, visit.problem, draw, follows=True):
        if by_waits:
            plan = found_by(advice).decision.plan
            sentence, figure = findings.waits_sentence(result, plan, unknown), cells(result, plan)
        else:
            sentence, figure = findings.seconds_sentence(result), by_seconds(result)
        finding(sentence, advice.basis)
        chart(figure, "against-cost", leave=420)
        with st.container(horizontal=True, vertical_alignment="center"):
            costs = {"waits": "Waits", "seconds": "Computing time"}
            controls.switch(visit.setup, "cost", "Cost", costs)
            st.caption(_CELLS if by_waits else f"Each point is one l. {WHISKERS}")
        downloads.offer_sweep(visit, result, advice)


def show_budgets(visit: Visit) -> None:
    setup = visit.setup
    if result := results.obtain("k", sweep_requests.over_k(visit), visit.problem, curves.against_k):
        finding(findings.budget_sentence(result), visit.problem.basis)
        chart(curves.against_k(result), "against-k", leave=420)
        st.caption(f"At every k, about {setup.l / setup.k:.0%} are chosen in advance. {BANDS}")
        downloads.offer_sweep(visit, result)


def show_paper(visit: Visit) -> None:
    on_its_graph = is_papers_graph(visit.network)
    most = max(k for panel in PANELS for k, _ in panel.budgets)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"On **{literal(visit.network.title)}**, with the paper's settings: 50 past and 50 new "
            "products, 100 campaigns each, every tie strong or weak at random.",
            width="stretch",
        )
        if not on_its_graph and state.wanted().graph != "nethept":
            label = "Run it on NetHEPT, as the paper does"
            st.button(label, type="primary", on_click=_switch_to_nethept)
    if visit.network.node_count < most:
        st.info(f"The figure goes up to {most} seeds, so it needs a larger network.")
        return
    visit = sweep_requests.paper_visit(visit)
    request = sweep_requests.paper_figure(visit)
    if result := results.obtain("paper", request, visit.problem, paper_figure):
        claims = check_claims(result)
        finding(verdict(claims, on_its_graph), visit.problem.basis)
        chart(paper_figure(result), "paper-figure")
        st.table(as_shown(claims, on_its_graph), hide_index=True, border="horizontal")
        st.caption(CLAIMS_METHOD)
        downloads.offer_paper(visit, result, claims)


def _switch_to_nethept() -> None:
    state.change_network("nethept")
    results.ask_for("paper")
