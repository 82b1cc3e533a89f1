"""What adapting buys and what it costs, and the plan to follow."""

import streamlit as st

from pages.frame.navigation import current_visit
from pages.views.trade_off import charts, past_products, plan
from pages.widgets import controls

CHARTS = {
    "l": "Which l?",
    "check": "Does it hold up?",
    "sources": "Where the gain comes from",
    "cost": "What it costs",
    "k": "More seeds",
    "past": "Past products",
    "paper": "The paper's figure",
}

visit = current_visit()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Trade-off", anchor=False, width="stretch")
    controls.switch(visit.setup, "chart", "Chart", CHARTS)

with st.container():
    match visit.setup.chart:
        case "l":
            plan.show_plan(visit)
        case "check":
            plan.show_check(visit)
        case "sources":
            charts.show_sources(visit)
        case "cost":
            charts.show_cost(visit)
        case "k":
            charts.show_budgets(visit)
        case "past":
            past_products.show(visit)
        case "paper":
            charts.show_paper(visit)
