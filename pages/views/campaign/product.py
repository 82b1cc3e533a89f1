"""What is known of the product. It can be changed until the first entry."""

from dataclasses import replace

import numpy as np
import streamlit as st

from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.record import Record
from asm_core.campaigns.setup import past_names, product_for
from asm_core.campaigns.words import what_is_known
from asm_core.networks.network import Network
from pages.setup import own_campaign
from pages.setup.own_campaign import OwnCampaign
from pages.setup.visit import Visit
from pages.widgets import controls
from pages.widgets.display import literal


def show(visit: Visit, own: OwnCampaign) -> None:
    record = own.campaign.record
    setup, now = record.setup, f"{record.setup.product.knowledge}:{record.setup.product.name}"
    can_change = not record.history and _is_same(visit.network, setup.network)
    if not can_change or now not in (options := _options(visit)):
        st.caption(literal(f"{setup.network.title}. {what_is_known(setup.product)}"))
        return

    def change(chosen: str) -> None:
        knowledge, _, name = chosen.partition(":")
        task, like = (name if knowledge == kind else None for kind in ("known", "like"))
        product = product_for(visit.problem, task, like)
        own_campaign.adopt(
            Campaign(Record(replace(setup, product=product)), is_new=True), own.draft
        )

    controls.select("knowledge", now, "What do you know of the product?", options, on_change=change)
    is_told = not visit.setup.unknown_product and any(stage.picks for stage in setup.launches)
    if is_told and setup.product.is_learnt:
        st.caption("The advice assumed a known product. The range above does not.")


def _options(visit: Visit) -> dict[str, str]:
    network = visit.network
    known = " (invented)" if network.origin.columns == "invented" else ""
    past = known if visit.settings.tasks == "columns" else " (invented)"
    return {
        "nothing:": "Nothing: learn it from who adopts",
        **{f"known:{name}": f"It is {name}{known}" for name in network.columns},
        **{f"like:{name}": f"It is like {name}{past}" for name in past_names(visit.problem)},
    }


def _is_same(one: Network, other: Network) -> bool:
    arcs = (np.array_equal(getattr(one, end), getattr(other, end)) for end in ("tails", "heads"))
    return one.labels == other.labels and all(arcs)
