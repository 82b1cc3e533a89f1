"""What adapting buys and what it costs, and the l to choose."""

import streamlit as st

from pages.shared import controls, trade_off_views
from pages.shared.frame import current_visit

CHARTS = {
    "l": "Which l?",
    "sources": "Where the gain comes from",
    "cost": "What it costs",
    "k": "More seeds",
    "paper": "The paper's figure",
}

visit = current_visit()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Trade-off", anchor=False, width="stretch")
    controls.switch(visit.setup, "chart", "Chart", CHARTS)

with st.container():
    match visit.setup.chart:
        case "l":
            trade_off_views.show_choice_of_l(visit)
        case "sources":
            trade_off_views.show_sources(visit)
        case "cost":
            trade_off_views.show_cost(visit)
        case "k":
            trade_off_views.show_budgets(visit)
        case "paper":
            trade_off_views.show_paper(visit)
