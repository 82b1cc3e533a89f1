"""The worked calculations for the lesson on adaptivity."""

from collections import defaultdict

import pandas as pd
import streamlit as st

from asm_core.paths import DATA
from pages.views.learn.classroom import Classroom, best_of

_LISTED = 4  # the likeliest second seeds, which get rows of their own
_OTHER = "Someone else"


def show(room: Classroom, product: int, first: int) -> None:
    """Show the calculation of one marginal gain, and of the expected spread of two seeds."""
    one, whole = st.columns(2, gap="medium")
    with one:
        st.markdown(worked_gain(room, product))
        graph = (DATA / "teaching.csv").read_bytes()
        label = "The twelve people's ties (CSV)"
        st.download_button(label, graph, "teaching.csv", "text/csv", on_click="ignore")
    with whole:
        alone = room.solver.tasks[product].value([first])
        table = second_seeds(room, product, first)
        later = table["Chance × gain"].sum()
        st.markdown(
            f"**On average,** {room.names[first]} reaches {alone:.3f}, and the second seed adds "
            f"{later:.3f}, which makes {alone + later:.2f}."
        )
        st.table(table.style.format(precision=3), hide_index=True, border="horizontal")


def worked_gain(room: Classroom, product: int) -> str:
    """Return a step-by-step calculation of node A's marginal gain, as Markdown.

    A's neighbourhood is a leaf and a triangle, whose arcs all have the same probability.
    """
    network = room.network
    is_tie = (network.tails == network.position("A")) & (network.heads == network.position("D"))
    (p,) = network.columns[room.products[product]][is_tie]
    either = p + (1 - p) * p * p
    return (
        "**One gain.** Suppose that F is reached, and nobody in A's corner. Seeding A wins:\n"
        f"- A for certain: 1\n- D, along one tie: {p:g}\n"
        f"- B directly, or else through C: {p:g} + {1 - p:g} × {p:g} × {p:g} = {either:.3f}\n"
        f"- C likewise: {either:.3f}\n\n"
        f"So A's expected gain, Δ, is their sum: **{1 + p + 2 * either:.3f}**."
    )


def second_seeds(room: Classroom, product: int, first: int) -> pd.DataFrame:
    """Return a table of the first seed's cascades, grouped by the best second seed."""
    task = room.solver.tasks[product]
    chances, gains = defaultdict[str, float](float), defaultdict[str, float](float)
    for reached, chance in task.outcomes(frozenset([first]))[1].items():
        open_gains = task.open_gains(reached)
        who = room.names[best_of(open_gains)] if open_gains else "Nobody"
        chances[who] += chance
        gains[who] += chance * max(open_gains.values(), default=0)
    for who in sorted(chances, key=chances.__getitem__)[:-_LISTED]:
        chances[_OTHER] += chances.pop(who)
        gains[_OTHER] += gains.pop(who)
    ranked = sorted(chances.items(), key=lambda row: (row[0] == _OTHER, -row[1]))
    rows = [(who, chance, gains[who] / chance, gains[who]) for who, chance in ranked]
    return pd.DataFrame(rows, columns=["Best second seed", "Chance", "Mean gain", "Chance × gain"])
