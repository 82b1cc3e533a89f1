"""What is known of the campaign's product. An unknown one can be marked as like a past one."""

from dataclasses import replace

import streamlit as st

from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.record import Record
from asm_core.campaigns.setup import past_names, product_for
from asm_core.campaigns.words import what_is_known
from asm_core.errors import InputError
from pages.setup import own_campaign
from pages.setup.campaign_network import is_same, switch_to_network_of
from pages.setup.own_campaign import OwnCampaign
from pages.setup.visit import Visit
from pages.widgets import controls
from pages.widgets.display import literal


def show(visit: Visit, own: OwnCampaign) -> None:
    """Show what is known of the product or, if that can change, ask which past one it is like."""
    setup, product = own.campaign.record.setup, own.campaign.record.setup.product
    can_change = product.is_learnt and not own.campaign.record.history
    is_same_network = not visit.missing and is_same(visit.network, setup.network)
    can_liken = can_change and visit.has_real_products and is_same_network
    names = ["", *past_names(visit.problem)] if can_liken else []
    if product.name not in names:
        st.caption(literal(f"{setup.network.title}. {what_is_known(product)}"))
        if not is_same_network and own.campaign.record.listed:
            label = "Use this network on the other pages"
            st.button(label, type="tertiary", on_click=switch_to_network_of, args=[setup])
        return

    def change(name: str) -> None:
        likened = replace(product_for(visit.problem, None, name or None), promise=product.promise)
        try:
            with own.working():
                campaign = Campaign(Record(replace(setup, product=likened)), is_new=True)
        except InputError as error:
            own.error = str(error)
        else:
            own_campaign.adopt(campaign, own.draft)

    options = {name: f"Like {name}" if name else "No: learn it from who adopts" for name in names}
    controls.select("like", product.name, "Is it like a past product?", options, on_change=change)
