"""The Trade-off page: the plan to follow, and the answers to a sceptic's questions about it."""

import streamlit as st

from asm_core.advice import answers
from pages.frame.navigation import current_visit
from pages.views.trade_off import charts, more, past_products, plan, questions
from pages.views.trade_off.downloads import Page
from pages.widgets import controls

# The views that help to decide, each with its button, its title and the function that draws it.
VIEWS = {
    "l": ("The plan", "Whom to seed, and when", plan.show),
    "sure": ("How sure?", answers.SURE, questions.show_how_sure),
    "seeds": ("More seeds?", answers.MORE_SEEDS, questions.show_more_seeds),
    "check": ("When not?", answers.NOT_PAY, questions.show_when_not),
}
# The explanatory views, which are listed under More, and so have no button.
MORE_VIEWS = {
    "sources": ("Where the gain comes from", charts.show_sources),
    "cost": ("What it costs", charts.show_cost),
    "k": ("Every policy, as k grows", charts.show_budgets),
    "past": ("How many past products are enough", past_products.show),
    "paper": ("The paper's figure", charts.show_paper),
}

visit = current_visit()
shown = visit.setup.chart
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="views"):
    names = {key: name for key, (name, _, _) in VIEWS.items()}
    controls.switch("chart", shown, "View", names)
    st.space("stretch")
    with st.popover("More"):
        more.show(visit, {key: title for key, (title, _) in MORE_VIEWS.items()})
    downloads = st.container(width="content")
title, show = VIEWS[shown][1:] if shown in VIEWS else MORE_VIEWS[shown]
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    st.title(title, anchor=False, width="stretch")
    actions = st.container(horizontal=True, width="content", gap="xsmall")
with st.container(gap="xsmall"):
    show(Page(visit, downloads, actions))
