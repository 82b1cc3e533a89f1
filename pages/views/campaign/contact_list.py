"""The contact list: the seeds of the next launch."""

from functools import partial
from html import escape

import streamlit as st

from asm_core.campaigns.contacts import Contact
from asm_core.results.wording import count, number
from pages.setup.own_campaign import OwnCampaign
from pages.views.campaign.report import searchable
from pages.widgets.display import literal, offer

_IN_VIEW = 5  # a longer list scrolls


def show(own: OwnCampaign) -> None:
    """Draw the people to contact now, with ways to decline, swap and download them."""
    campaign, record = own.campaign, own.campaign.record
    st.header(f"Contact {count(len(record.listed), 'person', 'people')}", anchor=False)
    listing = st.container()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.popover("Seed someone else"):
            _replace(own)
        offer(
            "List (CSV)",
            f"{'simulated-' if campaign.simulated else ''}contacts.csv",
            campaign.to_csv(),
        )
    contacts = campaign.contacts()
    with listing.container(
        border=True, gap="xsmall", height=270 if len(contacts) > _IN_VIEW else "content"
    ):
        for person, contact in zip(record.listed, contacts, strict=True):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.html(_row(own, person, contact))
                arguments = [campaign.decline, contact.person]
                about = _decline_help(own, contact)
                st.button("Declined", f"declined-{person}", about, own.do, arguments)
    if record.history and record.history[-1].kind in ("late", "had"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The list is kept, in case you have begun to contact them.")
            choose_again = own.if_unchanged(partial(own.do, campaign.choose_again))
            st.button("Choose it afresh", f"afresh-{len(record.history)}", on_click=choose_again)


def _row(own: OwnCampaign, person: int, contact: Contact) -> str:
    """Return the HTML for one contact: name, marginal gain, address and reason."""
    shown, prices = own.campaign.directory.shown, own.campaign.record.setup.prices
    gain = f"{number(contact.gain, '+')} people"
    if prices:
        gain += f", {number(prices.value * contact.gain - prices.costs[person], '+')} profit"
    address = "" if contact.address in shown[person] else contact.address
    about = ". ".join(filter(None, [address, contact.reason]))
    return (
        f'<div class="contact"><b>{escape(shown[person])}</b><span>{gain}</span>'
        f"<small>{escape(about)}</small></div>"
    )


def _decline_help(own: OwnCampaign, contact: Contact) -> str:
    """Return the tooltip of a Declined button, which says who would take this person's place."""
    if contact.stand_in is None:
        return "Nobody is left who is worth their place."
    stand_in = own.campaign.directory.shown[own.campaign.network.position(contact.stand_in)]
    return literal(f"{stand_in} takes their place.")


def _replace(own: OwnCampaign) -> None:
    """Draw the controls that swap someone on the list for a person of the visitor's choice."""
    campaign = own.campaign
    entry_count = len(campaign.record.history)
    listed = [campaign.directory.shown[person] for person in campaign.record.listed]
    keys = f"leaving-{entry_count}", f"coming-{entry_count}"
    st.selectbox("Instead of", listed, key=keys[0])
    coming = st.selectbox(
        "Seed",
        searchable(campaign),
        index=None,
        key=keys[1],
        placeholder="Search by name",
        accept_new_options=True,
    )
    swap = own.if_unchanged(lambda: own.do(campaign.replace, *map(st.session_state.get, keys)))
    st.button(
        "Swap them", f"swap-{entry_count}", type="primary", disabled=not coming, on_click=swap
    )
