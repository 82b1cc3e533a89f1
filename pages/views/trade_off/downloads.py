"""The Download button and its files."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from asm_core.advice.advice import Advice
from pages.setup.visit import Visit
from pages.views.report import offer_report
from pages.widgets.display import literal, offer


class Page(NamedTuple):
    """A view's visit, and the containers in the page's heading that the view may fill."""

    visit: Visit
    downloads: DeltaGenerator
    actions: DeltaGenerator


def offer_results(page: Page, table: str | None, advice: Advice | None = None) -> None:
    """Draw the Download button, with the plan, its report and a table, where there are any."""
    files = {"The plan (CSV)": ("plan.csv", advice.to_csv())} if advice and advice.policy else {}
    if table:
        files["Table (CSV)"] = "table.csv", table
    offer_files(page, files, advice)


def offer_files(
    page: Page, files: Mapping[str, tuple[str, str]], advice: Advice | None = None
) -> None:
    """Draw the Download button, with a button inside it for each file.

    `files` maps each label to a file's name and content. With `advice`, its report is offered too.
    """
    with page.downloads.popover("Download"), st.container(width=340):
        for label, (name, text) in files.items():
            offer(label, name, text)
        with st.container():
            if advice:
                offer_report(page.visit)
        st.caption("The camera on a chart saves it as an image.")


def show_notes(notes: Sequence[str]) -> None:
    if notes:
        st.info("  \n".join(map(literal, notes)))
