"""The proof of TGP's approximation ratio of 1/2, illustrated with exact values."""

import streamlit as st

from asm_core.exact.proof import ProofTerms
from asm_core.figures.charts.exact import proof_bars
from pages.widgets.display import chart, finding

_PROOF = """
Two facts do all the work. **More seeds never hurt**, and **gains only shrink**: the more people are
reached already, the fewer anyone can add. Now use both policies' seeds at once. That reaches at
least as many as the best policy does. Count those people in four parts.

① **TGP's seed in advance** reaches X.

② **The best policy's seed in advance** adds at most X, or TGP would have taken that person instead
(Lemma 3).

③ **TGP's later seed** adds at most Y. It added Y in TGP's own run, and gains only shrink (Lemma 2).

④ **The best policy's later seed** adds at most Y, whoever it is. At TGP's later pick *nobody* would
have added more than Y, and gains have only shrunk since (Lemma 1).

So the best ≤ X + X + Y + Y, and TGP's X + Y is **at least half** of it (Theorem 1). With more
seeds, pair the two policies' first picks, their second picks and so on, and add up.
"""


def show(terms: ProofTerms) -> None:
    """Draw the proof for k = 2 and l = 1."""
    tgp = terms.initial + terms.later
    finding(
        "TGP reaches at least half of what the best policy does, on average over the past "
        f"products. Here it reaches {tgp:.2f} people: X = {terms.initial:.2f} from its seed in "
        f"advance, and Y = {terms.later:.2f} from its later seed."
    )
    figure, text_column = st.columns(2, gap="medium")
    with figure:
        chart(proof_bars(terms), "proof", toolbar=False)
        st.caption(
            "Exact averages, rounded, for two seeds on a network of eight people. Grey is a seed "
            "in advance, and blue a later one. The best policy has as many seeds as TGP and sees "
            "no more; we found it by trying every possibility. The promise carries over to new "
            "products only as far as they are like the past ones."
        )
    text_column.markdown(_PROOF)
