"""The question, its answer for the current set-up, and a few set-ups to try."""

from functools import partial
from html import escape

import streamlit as st

from asm_core.figures.curves import against_l
from asm_core.figures.style import BANDS, LOOKS
from asm_core.results.findings import headline, untold_sentence
from pages.background import results, sweep_requests
from pages.frame.navigation import current_visit, link_to
from pages.views.overview.scenarios import SCENARIOS, choose_scenario, offer_the_way_back
from pages.widgets.display import chart, finding

EXPLAINED = {
    "tgp": "Picks the rest one at a time, after seeing who each seed reached.",
    "rmg": "Picks the rest for the product, all at once, seeing nothing.",
    "learner": "Is told nothing of the product.",
    "gt": "The same k people for every product: the floor to beat.",
}

visit = current_visit()
st.title("How many seeds should you choose in advance?", anchor=False)
st.write(
    "You give each new product to a few people, the **seeds**, and word spreads through their "
    "contacts in a **cascade**. Seeds chosen in advance go out at once. Seeds chosen for the "
    "product reach more people, but each costs a **wait**: a pause to see who has adopted."
)
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown("Try:", width="content")
    for name, scenario in SCENARIOS.items():
        st.button(name, help=scenario.about, on_click=partial(choose_scenario, name, visit))
with st.container():
    offer_the_way_back()

draw = partial(against_l, mark=visit.setup.l, mark_name="your l")
with st.container():
    if result := results.obtain("l", sweep_requests.over_l(visit), visit.problem, draw):
        told = visit.problem.told
        caveat = f" {untold_sentence(result, told)}" if told else ""
        finding(headline(result) + caveat, visit.problem.basis)
        charted = {plan.policy for plan in result.plans}
        figure, key = st.columns([3, 1.05])
        with figure:
            many = not charted <= set(EXPLAINED)
            chart(draw(result).update_layout(showlegend=many), "trade-off", 350, leave=405)
        with key:
            for policy in filter(charted.__contains__, EXPLAINED):
                look = LOOKS[policy]
                text = f"<b>{escape(look.name)}</b><br>{EXPLAINED[policy]}"
                st.html(f'<p class="policy" style="border-color:{look.colour}">{text}</p>')
            st.caption(BANDS)
        for note in result.notes:
            st.info(note)

with st.container(horizontal=True):
    link_to("step_through", "Watch one campaign →")
    link_to("trade_off", "Get a plan, with names →")
    link_to("network", "Use your own network →")
    link_to("learn", "Learn the idea in five minutes →")
