"""The Trade-off page's charts, each with the sentence that it supports."""

from collections.abc import Callable
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from asm_core.advice import answers
from asm_core.figures.charts import curves
from asm_core.figures.charts.paper import paper_figure
from asm_core.figures.charts.plans import l_against_waits
from asm_core.figures.report import CLAIMS_METHOD, paper_report
from asm_core.figures.style import BANDS, WHISKERS
from asm_core.results import findings
from asm_core.results.paper import (
    PANELS,
    as_shown,
    check_claims,
    is_papers_graph,
    paper_table,
    verdict,
)
from asm_core.results.spreadsheet import to_csv
from asm_core.results.sweep_result import SweepResult
from pages.background import requests, results
from pages.background.advice import obtain_curves, obtain_shown_advice
from pages.background.slots import Kind
from pages.setup import state
from pages.views.trade_off import downloads
from pages.views.trade_off.downloads import Page
from pages.widgets import controls
from pages.widgets.display import chart, charting, finding, literal

_GRID_CAPTION = (
    "Each cell is the best of our policies with exactly that many seeds in advance, and that many "
    "waits. Fewer in advance can do worse, since the batches then differ, but you could always "
    "copy a plan to its right. The advice is the furthest right that is good enough, even if "
    f"others get more. {answers.WHY_IN_ADVANCE} An empty cell has more waits than seeds left to "
    "choose, or was not run."
)
_PIXELS_AROUND_CHART = 360  # above and below it, together


def show_sources(page: Page) -> None:
    """Chart how much of TGP's gain comes from knowing the task, and how much from adaptivity."""
    visit = page.visit
    advice = obtain_shown_advice(visit)
    if not advice:
        return
    if result := obtain_curves(visit, advice, charting(curves.gain_sources)):
        whose = {advice.l: "the plan's choice of"}
        if visit.setup.l != advice.l:
            whose[visit.setup.l] = "your choice of"
        sentences = dict.fromkeys(
            findings.sources_sentence(result, *each) for each in whose.items()
        )
        finding(" ".join(sentences), visit.problem.basis)
        chart(curves.gain_sources(result), "gain-sources", 340, leave=_PIXELS_AROUND_CHART)
        st.caption(
            "The two bars add up to TGP's gain over one fixed list. A faint bar is within the "
            f"noise. {WHISKERS}"
        )
        downloads.offer_results(page, result.to_csv(), advice)


def show_cost(page: Page) -> None:
    """Chart the plans' values against their cost, in adaptive rounds or in computing time."""
    visit, setup = page.visit, page.visit.setup
    with page.actions:
        controls.switch("cost", setup.cost, "Cost", {"waits": "Waits", "seconds": "Computing time"})
    advice = obtain_shown_advice(visit)
    if not advice:
        return
    by_waits, unknown = setup.cost == "waits", setup.unknown_product
    draw: Callable[[SweepResult], go.Figure]
    draw = partial(curves.against_seconds, hide=[*{"degree"}.difference(setup.also)])
    if by_waits:
        draw = partial(l_against_waits, plan=advice.plan, unknown_product=unknown)
    request = requests.over_grid(visit, advice.search)
    if result := results.obtain(Kind.GRID, request, visit.problem, charting(draw)):
        if by_waits:
            finding(findings.waits_sentence(result, advice.plan, unknown), advice.basis)
        else:
            finding(findings.seconds_sentence(result), visit.problem.basis)
        chart(draw(result), "against-cost", 340, leave=_PIXELS_AROUND_CHART)
        st.caption(_GRID_CAPTION if by_waits else f"Each point is one plan. {WHISKERS}")
        downloads.offer_results(page, result.to_csv(), advice)


def show_budgets(page: Page) -> None:
    """Chart every policy as the number of seeds, k, grows."""
    visit, setup = page.visit, page.visit.setup
    request = requests.over_k(visit)
    if result := results.obtain(Kind.OVER_K, request, visit.problem, charting(curves.against_k)):
        finding(findings.budget_sentence(result), visit.problem.basis)
        chart(curves.against_k(result), "against-k", 340, leave=_PIXELS_AROUND_CHART)
        share = f"about {setup.l / setup.k:.0%} are chosen in advance, as in your set-up"
        st.caption(f"At every k, {share}. {BANDS}")
        downloads.offer_results(page, result.to_csv())
        downloads.show_notes(result.notes)


def show_paper(page: Page) -> None:
    """Draw the paper's figure on the current network, and check the paper's claims against it."""
    visit = page.visit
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
    visit = requests.paper_visit(visit)
    request = requests.paper_figure(visit)
    if result := results.obtain(Kind.PAPER, request, visit.problem, charting(paper_figure)):
        claims = check_claims(result)
        finding(verdict(claims, on_its_graph), visit.problem.basis)
        chart(paper_figure(result), "paper-figure")
        st.table(as_shown(claims, on_its_graph), hide_index=True, border="horizontal")
        st.caption(CLAIMS_METHOD)
        report = paper_report(visit.problem, paper_figure(result), claims)
        files = {
            "Report (HTML)": ("figure.html", report),
            "Table (CSV)": ("figure.csv", to_csv(paper_table(result))),
            "Claims (CSV)": ("claims.csv", to_csv(claims)),
        }
        downloads.offer_files(page, files)


def _switch_to_nethept() -> None:
    state.change_network("nethept")
    results.ask_for(Kind.PAPER)
