"""The button that makes the report, on the Overview and on Trade-off."""

import streamlit as st

from asm_core.errors import InputError
from pages.background import results
from pages.background.reports import for_report
from pages.background.slots import Kind
from pages.setup.visit import Visit
from pages.widgets.display import literal, offer


def offer_report(visit: Visit) -> None:
    """Draw a button that makes the report and, once it is made, one that downloads it."""
    try:
        request = for_report(visit)
        report = results.obtain_on_click(Kind.REPORT, request, visit.problem, "Make the report")
    except InputError as error:
        st.error(literal(f"No report was made. {error}"))
        return
    if report:
        offer("Report (HTML)", "report.html", report)
    st.caption(
        "The report is one file that works offline, with the slider, the replays and the plan. "
        "It holds people's names and the ties that it draws."
    )
