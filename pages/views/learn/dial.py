"""The lesson that introduces GT, RMG and TGP, and shows how each depends on l."""

from functools import partial

import pandas as pd
import streamlit as st

from asm_core.figures.charts.exact import exact_curves
from asm_core.policies.plan import Plan
from asm_core.results.wording import count, joined
from pages.views.learn.classroom import COLUMNS, SEEDS, Classroom, classroom
from pages.widgets.display import chart, finding

_POLICIES = """
- **GT**, Greedy Train, chooses them in advance too: one list for every product.
- **RMG**, Randomized Meta-Greedy, chooses them for the product, all at once.
- **TGP**, the Two-phase Greedy Policy, chooses them for the product, watching each cascade.
"""


def show() -> None:
    room = classroom()
    value = partial(room.value, k=SEEDS)
    with st.spinner("Listing every outcome"):
        rows = [
            (policy, l, value(policy, l=l))
            for policy in ("tgp", "rmg", "gt")
            for l in range(SEEDS + 1)
        ]
    figure, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        st.markdown(
            f"Now you have {SEEDS} seeds (k), and choose some of them (l) in advance, from past "
            "products. The fewer in advance, the more **personalization**. "
            f"Three policies differ in how they choose the rest.{_POLICIES}"
        )
        l = st.slider("Seeds chosen in advance (l)", 0, SEEDS, 1)
        (fixed,) = room.solver.initial_sets(l, 0)
        finding(
            f"TGP chooses {_named(room, fixed)} in advance, and reaches {value('tgp', l=l):.2f} "
            f"people on average, with {count(Plan('tgp', SEEDS, l).waits, 'wait')} for a cascade."
        )
        if l <= 1:
            st.write(
                "With none in advance you wait as often as with one. A wait comes between two "
                "seeds, and the first goes out at once, however it was chosen."
            )
        st.write(_rmg_in_advance(room, l, fixed))
    with figure:
        table = pd.DataFrame(rows, columns=["policy", "l", "value"])
        curves = exact_curves(table, "People reached (spread), exactly", bounds=False)
        chart(
            curves.add_vline(l, line={"dash": "dot", "color": "grey"}),
            "dial",
            toolbar=False,
            leave=330,
        )
        st.write(
            "The gap from GT up to RMG is what knowing the product buys. The gap from RMG up to "
            "TGP is what watching buys. Both close when every seed is chosen in advance."
        )


def _rmg_in_advance(room: Classroom, l: int, tgp_set: frozenset[int]) -> str:
    """Describe how often RMG's initial set differs from TGP's. Return "" if it never does."""
    draws = room.rmg_sets(SEEDS, l)
    others = {people: chance for people, chance in draws.items() if people != tgp_set}
    if not others:
        return ""
    likeliest = max(others, key=others.__getitem__)
    return (
        f"RMG chooses otherwise {sum(others.values()):.0%} of the time, most often "
        f"{_named(room, likeliest)}. TGP takes the best all-rounders. RMG allows for the seeds "
        "that come later: at random turns it gives each past product a seed of its own, and then "
        "takes whoever adds most to those."
    )


def _named(room: Classroom, people: frozenset[int]) -> str:
    return joined(sorted(room.names[person] for person in people)) or "nobody"
