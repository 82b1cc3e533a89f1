"""Warnings about browser storage, and a button that deletes the visitor's data from it."""

import streamlit as st

from pages.setup import browser_store, own_campaign, uploads

_TROUBLES = {
    "too large": f"is over {browser_store.MOST_BYTES // 10**6} MB, too large to be kept here",
    "refused": "could not be kept, as this browser refuses to store it",
    "gone": "is no longer in this browser: another tab has forgotten it, or it was cleared",
    "clash": "is no longer in this browser: another tab has put a different one there",
}


def warn_unless_kept(trouble: str, what: str, remedy: str) -> None:
    """Warn that `what` is not kept in the browser, if there is any `trouble`."""
    if cause := _TROUBLES.get(trouble):
        st.warning(f"{what} {cause}. {remedy}")


def forget_button() -> None:
    with st.popover("Forget my data", type="tertiary", icon=":material/delete:"):
        st.write(
            "The server stores neither your upload nor your campaign. Forgetting removes "
            "both from this browser for good. Files that you have saved still open."
        )
        st.button("Forget them", type="primary", on_click=_forget)


def show_forgetting() -> None:
    """Show the outcome of a deletion, reporting success only once the browser confirms it."""
    if browser_store.forgetting() == "done":
        st.success("Your files and campaign are forgotten. This browser holds none of them.")
    elif browser_store.forgetting() == "failed":
        with st.container(horizontal=True, vertical_alignment="center"):
            st.error(
                "This browser did not confirm that it has removed your data. Try again, or clear "
                "this site's data in the browser's settings."
            )
            st.button("Try again", "forget-again", on_click=_forget)


def _forget() -> None:
    browser_store.forget()
    own_campaign.forget()
    uploads.forget()
