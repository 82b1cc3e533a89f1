"""The lesson on TGP's approximation ratio of 1/2.

It shows the proof, an instance on which greedy is suboptimal, exact values at every l, and why the
standard proof does not apply.
"""

import runpy
from collections.abc import Mapping

import pandas as pd
import streamlit as st

from asm_core import CascadeProblem, CustomProblem, Network, Objective, Settings, exact_table
from asm_core.exact.proof import ProofTerms, proof_terms
from asm_core.exact.solver import Solver
from asm_core.figures.charts.exact import exact_curves
from asm_core.figures.style import POLICY_STYLES
from asm_core.paths import DASHBOARD
from asm_core.policies.policy import RATIO_CAVEAT
from pages.views.learn import one_hit_wonder, proof
from pages.views.learn.classroom import COLUMNS, classroom
from pages.widgets.display import chart, finding

_SEEDS = 4
_CASES = {
    "Reach": (
        "People reached (spread)",
        "Eight of the twelve people, three products and four seeds.",
    ),
    "Profit": (
        "Profit",
        "The same case, but a seed costs what one person is worth. A seed placed on someone "
        "already reached is a loss, so more is not always better, and TGP's proof fails. TRGP "
        "draws from a shortlist, and keeps a floor. TRGP's own curve dips with 1 or 3 in "
        "advance, where it tosses a coin and may place a single seed.",
    ),
    "Sensors": (
        "Worth of the rooms covered",
        "No network at all: four sensors that may fail, in a row of eight rooms, over six "
        "buildings. The same policies and the same proofs apply.",
    ),
}
_LEFT_OUT = "CHLM"  # four of the twelve nodes, so that the optimum is quick to find


class _Counting(Objective):
    """The paper's Remark 2: two items with one state, each worth the same."""

    items = (1, 2)

    def __init__(self, worth: float) -> None:
        self._worth = worth

    def states(self, item: int, seen: Mapping[int, str]) -> dict[str, float]:
        return {"picked": 1.0}

    def utility(self, seen: Mapping[int, str]) -> float:
        return self._worth * len(seen)


def show() -> None:
    proof.show(_proof_terms())
    st.subheader("Greedy can fall short. Can you beat it?", anchor=False)
    one_hit_wonder.show()
    st.subheader("On these cases it stays far above the half", anchor=False)
    _against_the_floor()


@st.cache_resource(max_entries=1, show_spinner="Listing every outcome")
def _proof_terms() -> ProofTerms:
    return proof_terms(_eight_people("spread"), l=1)


def _against_the_floor() -> None:
    """Chart a policy's exact value at each l, between the optimum and its proven lower bound."""
    figure, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        st.write(
            "The half is a **floor** (the *approximation ratio*), on the past products. On a tiny "
            "case we can list every outcome, and find the **best possible** policy. Where a seed "
            "can hurt, as under Profit, TRGP, the Two-phase Randomized Greedy Policy, gets at "
            "least **1/32** of that."
        )
        case = st.segmented_control("Goal", list(_CASES), default="Reach", required=True)
        table = _table(case)
        measure, about = _CASES[case]
        policy = "trgp" if case == "Profit" else "tgp"
        rows = table[table.policy == policy]
        promised = " to ".join(
            dict.fromkeys(f"{r:.0%}" for r in (rows.ratio.min(), rows.ratio.max()))
        )
        finding(
            f"{POLICY_STYLES[policy].short} is promised {promised} of the best, and here gets "
            f"at least {int(100 * (rows.value / rows.optimum).min())}% of it, however many "
            "seeds are chosen in advance."
        )
        st.write(about)
        shown = table if st.toggle("Chart the other policies too") else rows
        st.caption(RATIO_CAVEAT)
    with figure:
        chart(exact_curves(shown, measure), "guarantees", toolbar=False)
    with st.expander("Why did this need a new proof? (the paper's Remark 2)"):
        _remark()
    with st.expander("The numbers"):
        st.dataframe(table.round(3), hide_index=True, placeholder="–")


def _remark() -> None:
    """Show the paper's Remark 2, in which a marginal gain grows once the task is revealed."""
    useless, useful = Solver(CustomProblem([_Counting(0), _Counting(1)])).tasks
    gains = [task.gain(frozenset(), 0) for task in (useless, useful)]
    before, after = sum(gains) / 2, useful.gain(frozenset([1]), 0)
    st.write(
        "The classic proof needs gains that never grow as you learn more (*adaptive "
        "submodularity*). Take two items and two equally likely products. For the first product "
        "every item is worth 0; for the second, every item is worth 1."
    )
    steps = {
        "Nothing picked, product unknown": f"½ × {gains[0]:g} + ½ × {gains[1]:g} = {before:g}",
        "Item 2 picked, and it is the second product": f"{after:g}",
    }
    table = pd.DataFrame(steps.items(), columns=["What you know", "Expected gain of item 1"])
    st.table(table, hide_index=True, border="horizontal")
    st.write(
        f"The gain **grew** from {before:g} to {after:g}. Each product alone has diminishing "
        "returns, but the training objective, in which the product is revealed midway, does not."
    )


@st.cache_resource(max_entries=len(_CASES), show_spinner="Listing every outcome")
def _table(case: str) -> pd.DataFrame:
    """Return the exact value of each policy at each l, with the optimum, for one of the cases."""
    if case == "Sensors":
        return exact_table(
            runpy.run_path(str(DASHBOARD / "docs" / "sensors.py"))["problem"], _SEEDS
        )
    return exact_table(_eight_people("profit" if case == "Profit" else "spread"), _SEEDS)


def _eight_people(objective: str) -> CascadeProblem:
    whole = classroom().network
    rows = zip(whole.tails, whole.heads, *whole.columns.values(), strict=True)
    edges = [(whole.names[tail], whole.names[head], *chances) for tail, head, *chances in rows]
    kept = [edge for edge in edges if edge[0] not in _LEFT_OUT and edge[1] not in _LEFT_OUT]
    settings = Settings(tasks="columns", test_on_training=True, objective=objective)
    network = Network.from_edges(kept, columns=list(whole.columns))
    return CascadeProblem(network, settings)
