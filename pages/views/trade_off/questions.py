"""A sceptic's questions about the plan, each with a sentence and a picture."""

import streamlit as st

from asm_core.advice import answers
from asm_core.advice.robustness import METHOD
from asm_core.advice.search import Search
from asm_core.figures.charts.answers import campaigns_chart, more_seeds_chart, strength_chart
from asm_core.figures.style import WHISKERS
from asm_core.results.wording import count
from pages.background import requests, results
from pages.background.advice import obtain_shown_advice
from pages.background.slots import Kind
from pages.setup.visit import Visit
from pages.views.trade_off import downloads
from pages.views.trade_off.downloads import Page
from pages.widgets.display import chart, finding, literal

_PIXELS_AROUND_CHART = 340  # above and below it, together


def show_how_sure(page: Page) -> None:
    """Show how much the outcome of one campaign can vary."""
    advice = obtain_shown_advice(page.visit)
    if not advice:
        return
    finding(answers.how_sure(advice), advice.basis)
    if advice.policy:
        chart(campaigns_chart(advice), "one-campaign", 340, leave=_PIXELS_AROUND_CHART)
        products = count(page.visit.problem.test_count, "new product")
        st.caption(f"Simulated on {products}. The range allows for others that differ more.")
    downloads.offer_results(page, advice.result.to_csv(), advice)


def show_more_seeds(page: Page) -> None:
    """Compare the plan with larger fixed seed sets."""
    visit = page.visit
    advice = obtain_shown_advice(visit)
    if not advice:
        return
    request = requests.over_fixed_lists(visit, advice.search)
    if lists := results.obtain(Kind.FIXED_LISTS, request, visit.problem):
        finding(answers.why_not_more(advice, lists), advice.basis)
        if advice.policy:
            chart(more_seeds_chart(lists, advice), "more-seeds", 340, leave=_PIXELS_AROUND_CHART)
        downloads.offer_results(page, lists.to_csv(), advice)


def show_when_not(page: Page) -> None:
    """Show at which scales of the propagation probabilities adapting does not pay."""
    visit = page.visit
    advice = obtain_shown_advice(visit)
    if not advice:
        return
    search, problem = advice.search, visit.problem
    request = requests.over_strengths(visit, search.seeds_used)
    curve = results.obtain(Kind.STRENGTHS, request, problem)
    if not curve:
        return
    finding(answers.when_not(curve), problem.basis)
    chart(strength_chart(curve), "by-strength", 340, leave=_PIXELS_AROUND_CHART + 40)
    downloads.offer_results(page, None, advice)
    label = "Does the plan hold up if every tie is half or twice as strong?"
    expander = st.expander(label, key="check", on_change="rerun")
    with expander:
        if expander.open:
            _show_check(visit, search)
    st.caption(f"{WHISKERS} Adapting also pays little where products are alike.")


def _show_check(visit: Visit, search: Search) -> None:
    """Show whether the plan holds up if the propagation probabilities are halved or doubled."""
    request = requests.for_check(visit, search)
    if check := results.obtain(Kind.CHECK, request, visit.problem):
        st.markdown(f"**{check.sentence}**")
        st.table(check.table.map(literal), hide_index=True, border="horizontal")
        st.caption(METHOD)
