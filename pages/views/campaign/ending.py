"""The end of a campaign, and the way to plan the next one from its outcome."""

import streamlit as st

from asm_core.campaigns.ending import against_forecast, next_usual_reach
from asm_core.errors import InputError
from pages.background import results
from pages.background.slots import Kind
from pages.frame.navigation import switch_to
from pages.server import memory
from pages.setup import state, uploads
from pages.setup.campaign_network import is_same, switch_to_network_of
from pages.setup.own_campaign import OwnCampaign
from pages.setup.visit import Visit, begin_visit


def show(visit: Visit, own: OwnCampaign) -> None:
    """Compare the outcome with the forecast, and offer to plan the next campaign."""
    campaign, setup = own.campaign, own.campaign.record.setup
    st.header("What next?", anchor=False)
    with own.working():
        reach_ratio = against_forecast(campaign)  # observed spread over the first forecast
    if reach_ratio:
        st.write(
            f"It reached {reach_ratio:.0%} of the average forecast, and the next plan will adjust "
            "the strength to match. One campaign is a noisy guide: if you know what others "
            "reached, put their average in the sidebar."
        )
    else:
        st.write("This outcome was not that of a real product, so the next plan will not use it.")

    def plan_the_next() -> None:
        if visit.missing or not is_same(visit.network, setup.network):
            switch_to_network_of(setup)
        uploads.stop_asking()
        if reach_ratio:
            _allow_for(own, reach_ratio)
        results.ask_for(Kind.ADVICE)
        switch_to("trade_off")

    st.button("Plan the next one", type="primary", on_click=plan_the_next)


def _allow_for(own: OwnCampaign, reach_ratio: float) -> None:
    """Set `usual_reach` so that the next plan is calibrated to this campaign's outcome."""
    campaign, setup = own.campaign, own.campaign.record.setup
    try:
        problem = begin_visit().problem  # the network may just have changed
        if not is_same(problem.network, setup.network):
            raise InputError("Its network could not be opened here.")
        with memory.for_solving(problem):
            reach = next_usual_reach(campaign, problem, reach_ratio)
    except InputError as error:
        state.note(f"This plan does not allow for the campaign's outcome. {error}")
    else:
        seeds = min(problem.tasks.seed_count, problem.network.node_count)
        state.change(usual_seeds=seeds, usual_reach=reach)
        state.change(unknown_product=setup.product.is_learnt)
