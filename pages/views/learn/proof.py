"""The proof of the ratio 1/2, drawn with exact values."""

import streamlit as st

from asm_core.exact.proof import ProofTerms
from asm_core.figures.charts.exact import proof_bars
from pages.widgets.display import chart, finding


def show(terms: ProofTerms) -> None:
    """Draw the proof for two seeds, of which one is chosen in advance."""
    tgp = terms.initial + terms.later
    finding(
        "On average over the past products, TGP reaches at least half of what the best policy "
        f"does. Here TGP reaches {tgp:.2f} people: A = {terms.initial:.2f} from its seed in "
        f"advance, and B = {terms.later:.2f} from its later seed."
    )
    figure, text_column = st.columns(2, gap="medium")
    with figure:
        chart(proof_bars(terms), "proof", toolbar=False)
        st.caption(
            "Exact averages, rounded, for eight of the twelve people and two seeds, one of them in "
            "advance. The best policy has the same seeds to spend and sees no more than TGP; we "
            "found it by trying every possibility. With more seeds, the same holds pick by pick."
        )
    text_column.markdown(
        "**Imagine using both policies' seeds at once.** More seeds never hurt, so that reaches at "
        "least as many as the best policy does. Count those people in four parts.\n\n"
        "① **TGP's seed in advance** reaches A.\n\n"
        "② **The best policy's seed in advance** adds at most A. TGP could have taken that "
        "person, and took somebody who gained at least as much (Lemma 3).\n\n"
        "③ **TGP's later seed** adds at most B. It added B in TGP's own run, and gains only "
        "shrink when more people are reached already (Lemma 2).\n\n"
        "④ **The best policy's later seed** adds at most B. TGP could have taken that person "
        "too, and their gain has only shrunk since (Lemma 1).\n\n"
        "So the best ≤ A + A + B + B, and TGP's A + B is **at least half** of the best (Theorem 1)."
    )
