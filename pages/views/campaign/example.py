"""An example campaign for a visitor who has none, and a rehearsal on a synthetic task."""

from html import escape
from typing import NamedTuple

import streamlit as st

from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.words import prospect
from asm_core.errors import InputError
from asm_core.figures.browser.campaign import campaign_board, campaign_view
from asm_core.figures.browser.scene import Data
from asm_core.results.wording import count, joined
from asm_core.runs.trained_policy import train
from pages.server import memory
from pages.setup import own_campaign, state
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in
from pages.widgets.display import board


class _Example(NamedTuple):
    steps: dict[str, str]
    picture: Data


def start_rehearsal() -> None:
    try:
        own_campaign.offer(_new_campaign())
    except InputError as error:
        state.note(f"The rehearsal was not started. {error}")


def show_steps() -> None:
    steps = (f"<li><b>{title}</b>{escape(text)}</li>" for title, text in _example().steps.items())
    st.html(f'<ol class="plan-steps stacked">{"".join(steps)}</ol>')
    st.caption("A made-up example, with one simulated launch.")


def show_picture() -> None:
    board(_example().picture, "example-campaign")


def _new_campaign() -> Campaign:
    """Start TGP on the default set-up's first test task, whatever the visitor's own set-up is."""
    problem = Visit(Setup(), built_in(Setup.graph), "").problem
    with memory.for_solving(problem):
        campaign: Campaign = train(problem, "tgp", Setup.k, Setup.l).start(0)
    return campaign


@st.cache_resource(max_entries=1, show_spinner="Playing an example")
def _example() -> _Example:
    """Simulate one launch of the default campaign, and return its steps and its picture."""
    campaign = _new_campaign()
    first = joined([contact.name for contact in campaign.contacts()])
    campaign.simulate()
    following = campaign.contacts()[0]
    reached = count(campaign.reach, "person", "people")
    steps = {
        "Contact the people on the list": f"Here those were {first}.",
        "Report who adopted": f"Type names, or attach a file. So far it has reached {reached}.",
        "Get the next name, and go on": f"Now it is {following.name}. {prospect(campaign)}",
    }
    return _Example(steps, campaign_board(campaign, campaign_view(campaign), ()))
