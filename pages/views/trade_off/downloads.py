"""Files to take away, behind one button."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from asm_core.advice.advice import Advice
from asm_core.errors import InputError
from pages.background import results
from pages.background.reports import for_report
from pages.background.slots import Kind
from pages.setup.visit import Visit
from pages.widgets.display import literal


class Page(NamedTuple):
    """What a view draws on, and the places in the page's heading that it may fill."""

    visit: Visit
    downloads: DeltaGenerator
    actions: DeltaGenerator


def offer_results(page: Page, table: str | None, advice: Advice | None = None) -> None:
    """Draws the Download button, with the plan, its report and a table, where there are any."""
    files = {"The plan (CSV)": ("plan.csv", advice.to_csv())} if advice and advice.policy else {}
    if table:
        files["Table (CSV)"] = "table.csv", table
    offer_files(page, files, advice)


def offer_files(
    page: Page, files: Mapping[str, tuple[str, str]], advice: Advice | None = None
) -> None:
    """Draws the Download button, with a button inside it for each file.

    `files` maps each label to a file's name and content. With `advice`, its report is offered too.
    """
    with page.downloads.popover("Download"), st.container(width=340):
        for label, (name, text) in files.items():
            offer(label, name, text)
        with st.container():
            if advice:
                _offer_report(page.visit, advice)
        st.caption("The camera on a chart saves it as an image.")


def offer(label: str, name: str, text: str) -> None:
    """Draws a button that downloads this text as a CSV or HTML file.

    The bytes are given at once, since Streamlit may delete a file that is made on demand before it
    is fetched.
    """
    is_csv = name.endswith(".csv")
    st.download_button(
        label,
        # Without a byte order mark, Excel reads names in the computer's own code page.
        text.encode("utf-8-sig" if is_csv else "utf-8"),
        name,
        "text/csv" if is_csv else "text/html",
        on_click="ignore",
        icon=":material/download:",
    )


def show_notes(notes: Sequence[str]) -> None:
    if notes:
        st.info("  \n".join(map(literal, notes)))


def _offer_report(visit: Visit, advice: Advice) -> None:
    """Draws a button that makes the report and, once it is made, one that downloads it."""
    request = for_report(visit, advice)
    try:
        report = results.obtain_on_click(Kind.REPORT, request, visit.problem, "Make the report")
    except InputError as error:
        st.error(literal(f"No report was made. {error}"))
        return
    if report:
        offer("Report (HTML)", "report.html", report)
