"""The working behind the lesson on watching."""

from collections import defaultdict

import pandas as pd
import streamlit as st

from asm_core.paths import DATA
from pages.views.learn.classroom import Classroom, best_of

_LISTED, _OTHER = 4, "Someone else"


def show(room: Classroom, product: int, first: int) -> None:
    one, whole = st.columns(2, gap="medium")
    with one:
        st.markdown(worked_gain(room, product))
        graph = (DATA / "teaching.csv").read_bytes()
        label = "The twelve people's ties (CSV)"
        st.download_button(label, graph, "teaching.csv", "text/csv", on_click="ignore")
    with whole:
        alone, table = room.solver.tasks[product].value([first]), second_seeds(room, product, first)
        later = table["Chance × gain"].sum()
        st.markdown(
            f"**Over all luck.** {room.names[first]} reaches {alone:.3f}, and the second seed adds "
            f"{later:.3f}, which makes {alone + later:.2f}."
        )
        st.table(table.style.format(precision=3), hide_index=True, border="horizontal")


def worked_gain(room: Classroom, product: int) -> str:
    """A's corner is a leaf and a triangle, whose ties are all alike."""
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
    """The first seed's cascades, grouped by who is then best."""
    task = room.solver.tasks[product]
    chances, gains = defaultdict[str, float](float), defaultdict[str, float](float)
    for reached, chance in task.outcomes(frozenset([first]))[1].items():
        offers = task.open_gains(reached)
        who = room.names[best_of(offers)] if offers else "Nobody"
        chances[who] += chance
        gains[who] += chance * max(offers.values(), default=0)
    for who in sorted(chances, key=chances.__getitem__)[:-_LISTED]:
        chances[_OTHER] += chances.pop(who)
        gains[_OTHER] += gains.pop(who)
    ranked = sorted(chances.items(), key=lambda row: (row[0] == _OTHER, -row[1]))
    rows = [(who, chance, gains[who] / chance, gains[who]) for who, chance in ranked]
    return pd.DataFrame(rows, columns=["Best second seed", "Chance", "Mean gain", "Chance × gain"])
