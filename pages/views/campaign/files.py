"""Saving, opening and replacing a campaign."""

from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from asm_core.results.wording import count
from pages.frame.navigation import link_to
from pages.setup import browser_store, own_campaign
from pages.setup.own_campaign import OwnCampaign, Unread
from pages.setup.uploads import File
from pages.views.campaign import example
from pages.views.campaign.report import is_demo, simulate_button
from pages.widgets import controls, keeping, warm_up
from pages.widgets.display import literal


def show_no_campaign() -> None:
    """Draw the page for a visitor with no campaign: an example, and ways to start or open one."""
    st.title("Run a real campaign", anchor=False)
    with st.container():
        keeping.show_forgetting()
        if unread := own_campaign.unread():
            _show_unread(unread)
    text_column, picture = st.columns(2, gap="medium")
    with text_column, st.container(gap="xsmall"):
        st.write("A campaign tells you whom to contact, and adapts to who adopts.")
        steps = st.container(gap="xsmall")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Start a rehearsal", type="primary", on_click=example.start_rehearsal)
            link_to("trade_off", "Or start from a plan of your own →")
        _open_file("Or open a saved campaign")
        _show_refusal()
    with steps:
        if not warm_up.is_solver_ready():
            warm_up.show_progress()
            return
        example.show_steps()
    with picture:
        example.show_picture()


def show_buttons(own: OwnCampaign) -> None:
    """Draw the buttons beside the title, Save and More, and say whether the campaign is kept."""
    with st.container(width="content"):  # so that the buttons keep their places in the page
        if own_campaign.is_kept():
            st.caption(_storage_status(own), width="content")
    _save_button(
        own.to_bytes(),
        "simulated-" if own.campaign.simulated else "",
        on_click=partial(own.mark_saved, own.campaign.record),
        type="primary" if own.needs_saving else "secondary",
    )
    with st.popover("More"):
        _open_file("Open a saved campaign")
        if own.campaign.record.listed and not is_demo(own):
            simulate_button(own)
        keeping.forget_button()


def show_notes(own: OwnCampaign) -> None:
    """Warn of a refused file, a campaign waiting to replace this one, or a failure to keep it."""
    _show_refusal()
    if own_campaign.offered():
        entries = count(len(own.campaign.record.history), "entry", "entries")
        _ask_to_replace(f"the one below, which has {entries}")
    if own_campaign.trouble() == "clash":
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                "Another tab has changed this browser's campaign or its unfinished report, so this "
                "one is not kept."
            )
            st.button("Use the other tab's", on_click=own_campaign.forget)
            st.button("Keep this one", on_click=own.keep_instead)
    else:
        remedy = "Save it to a file before you leave."
        keeping.warn_unless_kept(own_campaign.trouble(), "The campaign", remedy)


def _show_unread(unread: Unread) -> None:
    """Show why the browser's campaign did not open, with buttons to retry, save or forget it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        cause = literal(unread.cause)
        st.error(f"The campaign in this browser was not opened, and is left as it was. {cause}")
        st.button("Try again", on_click=own_campaign.close)
        _save_button(unread.content, "unopened-", on_click="ignore")
        keeping.forget_button()
    if own_campaign.offered():
        _ask_to_replace("the one that was not opened")


def _ask_to_replace(which: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            f"Another campaign is ready to replace {which}. Save that one first if you will need "
            "it again."
        )
        offered = own_campaign.offered()
        st.button("Replace it", type="primary", on_click=own_campaign.adopt, args=[offered])
        st.button("Keep it", on_click=own_campaign.offer, args=[None])


def _save_button(content: bytes, prefix: str, **more: Any) -> None:
    name = f"{prefix}{date.today()}.campaign"
    st.download_button(
        "Save to a file", content, name, "application/zip", icon=":material/download:", **more
    )


def _storage_status(own: OwnCampaign) -> str:
    """Describe how durable the browser's copy is, and whether a launch needs saving to a file.

    Without persistent storage, a browser may clear its data after some days without a visit, or
    when a private window closes.
    """
    where = (
        "Kept in this browser" if browser_store.is_lasting() else "This browser may clear its copy"
    )
    return f"**Save this launch.** {where}" if own.needs_saving else where


def _show_refusal() -> None:
    if refusal := own_campaign.refusal():
        st.error(literal(refusal))


def _open_file(label: str) -> None:
    def dropped(file: File) -> None:
        own_campaign.offer_file(file.name, file.content)

    controls.file_drop("saved-campaign", label, dropped)
