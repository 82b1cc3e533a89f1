"""Files to take away. Each is made when its button is clicked."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from asm_core.figures import curves
from asm_core.figures.paper import paper_figure
from asm_core.figures.report import paper_report, sweep_report
from asm_core.results import findings
from asm_core.results.paper import paper_table
from asm_core.results.spreadsheet import to_csv
from asm_core.results.sweep_result import SweepResult
from pages.background.replays import replay_of
from pages.setup.visit import Visit

_IMAGES = "The camera on a chart saves it as an image."


def recommendation(visit: Visit, result: SweepResult) -> findings.Recommendation:
    if visit.setup.rule == "keep":
        return findings.keeping_share(result, visit.setup.keep / 100)
    return findings.within_waits(result, visit.setup.waits)


def offer_sweep(visit: Visit, result: SweepResult, report: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if report:
            _offer("Report (HTML)", "report.html", lambda: _report(visit, result))
        _offer("Table (CSV)", "table.csv", result.to_csv)
        _offer("Seed lists (CSV)", "seeds.csv", lambda: to_csv(_named_seeds(visit, result)))
        st.caption(_IMAGES)


def offer_paper(visit: Visit, result: SweepResult, claims: pd.DataFrame) -> None:
    problem = visit.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        _offer(
            "Report (HTML)",
            "figure.html",
            lambda: paper_report(problem, paper_figure(result), claims),
        )
        _offer("Table (CSV)", "figure.csv", lambda: to_csv(paper_table(result)))
        _offer("Claims (CSV)", "claims.csv", lambda: to_csv(claims))
        st.caption(_IMAGES)


def _offer(label: str, name: str, make: Callable[[], str]) -> None:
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


def _named_seeds(visit: Visit, result: SweepResult) -> pd.DataFrame:
    network = visit.network
    names = [network.names[network.position(seed)] for seed in result.seeds.seed]
    same = names == [str(seed) for seed in result.seeds.seed]
    return result.seeds if same else result.seeds.assign(name=names)


def _report(visit: Visit, result: SweepResult) -> str:
    setup, problem, advice = visit.setup, visit.problem, recommendation(visit, result)
    sentences = [
        findings.headline(result),
        advice.sentence,
        findings.sources_sentence(result, setup.l),
        *result.notes,
    ]
    if findings.curve(result, "trgp"):
        sentences += findings.guarantee_notes(result, problem.can_lose)
    charts = {
        "The trade-off": curves.against_l(result, advice.l, "recommended"),
        "Where the gain comes from": curves.gain_sources(result),
        "What it costs": curves.against_cost(result, "waits"),
    }
    return sweep_report(problem, sentences, charts, replay_of(visit, ["tgp"]), result.table)
