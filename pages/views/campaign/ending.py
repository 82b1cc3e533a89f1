"""From a finished campaign to the next."""

import streamlit as st

from asm_core.campaigns.ending import usual_result
from asm_core.results.wording import count
from pages.background import results
from pages.frame.navigation import switch_to
from pages.setup import state, uploads
from pages.setup.campaign_network import is_same, switch_to_network_of
from pages.setup.own_campaign import OwnCampaign
from pages.setup.visit import Visit


def show(visit: Visit, own: OwnCampaign) -> None:
    campaign, setup = own.campaign, own.campaign.record.setup
    st.header("What next?", anchor=False)
    if result := usual_result(campaign):
        st.write(
            f"The next plan will take it that {count(result['usual_seeds'], 'seed')} usually reach "
            f"{campaign.reach:,}. One campaign is a noisy guide: if you know what others reached, "
            "put their average in the sidebar."
        )
    else:
        st.write("This outcome was not that of a real product, so the next plan will not use it.")

    def plan_the_next() -> None:
        if visit.missing or not is_same(visit.network, setup.network):
            switch_to_network_of(setup)
        uploads.stop_asking()
        if result:
            state.change(**result, unknown_product=setup.product.is_learnt)
        results.ask_for("advice")
        switch_to("trade_off")

    st.button("Plan the next one", type="primary", on_click=plan_the_next)
