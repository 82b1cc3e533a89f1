"""How the campaign is going: its picture, its chart and its history."""

from functools import partial
from html import escape

import streamlit as st

from asm_core.campaigns.words import entry_text
from asm_core.figures.browser.campaign import campaign_board, campaign_view
from asm_core.figures.charts.reach import reach_chart
from pages.setup.own_campaign import OwnCampaign
from pages.widgets.display import board, chart

_IN_VIEW = 4  # a longer history scrolls


def show_picture(own: OwnCampaign) -> None:
    """Draw the campaign's network, where a click adds a person to the draft or takes them out."""
    record, view = st.session_state.get("campaign-view", (None, None))
    if record is not own.campaign.record:
        with st.spinner("Laying out the network"), own.working():
            view = campaign_view(own.campaign)
        st.session_state["campaign-view"] = own.campaign.record, view

    def toggle(place: int) -> None:
        person, people = int(view.nodes[place]), own.draft.people
        others = [other for other in people if other != person]
        own.redraft(others if person in people else [*people, person], own.draft.unknown)

    board(campaign_board(own.campaign, view, own.draft.people), "campaign-picture", toggle)


def show_chart(own: OwnCampaign) -> None:
    chart(reach_chart(own.campaign), "reach", toolbar=False)


def show_history(own: OwnCampaign) -> None:
    """List the campaign's entries, newest first, each with a button to undo it."""
    history = own.campaign.record.history
    if not history:
        return
    st.header("History", anchor=False)
    with st.container(
        gap="xxsmall", height=300 if len(history) > _IN_VIEW else "content", border=False
    ):
        for place, entry in reversed(list(enumerate(history))):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                when = f"{entry.date[:10]}{', simulated' if entry.simulated else ''}"
                text = escape(entry_text(own.campaign, entry))
                st.html(f'<div class="entry">{text} <small>{escape(when)}</small></div>')
                st.button(
                    "Undo",
                    f"undo-{place}-of-{len(history)}",
                    type="tertiary",
                    on_click=own.if_unchanged(partial(own.undo, place)),
                )
