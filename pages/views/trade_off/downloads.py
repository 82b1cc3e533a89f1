"""Files to take away. Each is made when its button is clicked."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

from asm_core.advice.advice import Advice, found_by
from asm_core.figures.paper import paper_figure
from asm_core.figures.report import paper_report, plan_report
from asm_core.results.paper import paper_table
from asm_core.results.spreadsheet import to_csv
from asm_core.results.sweep_result import SweepResult
from pages.background.replays import plan_view, replay_of
from pages.setup.visit import Visit
from pages.widgets.display import numbers

_IMAGES = "The camera on a chart saves it as an image."


def offer_sweep(visit: Visit, result: SweepResult, advice: Advice | None = None) -> None:
    settings = visit.settings
    with st.container(horizontal=True, vertical_alignment="center"):
        if advice:
            if advice.policy:
                offer("The plan (CSV)", "plan.csv", advice.to_csv)
            offer("Report (HTML)", "report.html", lambda: _report(visit, result, advice))
        offer("Table (CSV)", "table.csv", result.to_csv)
        st.caption(_IMAGES)
    for note in (advice or result).notes:
        st.info(note)
    if settings.test_on_training or set(settings.train_columns) & set(settings.test_columns):
        st.caption(
            "Some products are both learned from and tested on, which flatters a fixed list."
        )
    numbers(result.table)


def offer_paper(visit: Visit, result: SweepResult, claims: pd.DataFrame) -> None:
    problem = visit.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        offer(
            "Report (HTML)",
            "figure.html",
            lambda: paper_report(problem, paper_figure(result), claims),
        )
        offer("Table (CSV)", "figure.csv", lambda: to_csv(paper_table(result)))
        offer("Claims (CSV)", "claims.csv", lambda: to_csv(claims))
        st.caption(_IMAGES)


def offer(label: str, name: str, make: Callable[[], str]) -> None:
    is_csv = name.endswith(".csv")
    st.download_button(
        label,
        # Without the mark, Excel reads names in the computer's own code page.
        lambda: make().encode("utf-8-sig" if is_csv else "utf-8"),
        name,
        "text/csv" if is_csv else "text/html",
        on_click="ignore",
        icon=":material/download:",
    )


def _report(visit: Visit, result: SweepResult, advice: Advice) -> str:
    replay = None
    found = found_by(advice)
    if plan := found.decision.plan:
        setup = replace(visit.setup, **plan_view(visit, found.result, plan))
        replay = replay_of(visit.showing(setup), [plan.policy])
    return plan_report(visit.problem, result, advice, replay, visit.setup.limits)
