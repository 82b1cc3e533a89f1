"""Optional notes that map the dashboard's plain words to the paper's notation."""

import streamlit as st

from pages.setup.parameters import Setup
from pages.widgets import controls

IN_A_REPLAY = (
    "A product is a **task** $i$, with $m$ past ones. A person is $e$, those chosen in advance are "
    "$S$, the cascades seen are $ψ$, and an expected gain is $Δ_i(e \\mid ψ)$."
)
IN_LESSONS = {
    1: "A product is a **task** $i$, and a person is an **item** $e$. One run's luck is a "
    "realization $φ$, and a seed's cascade is its state $φ(e)$. The spread is the utility $f^i$.",
    2: "With seeds $S$, the number under a person $e$ is $f^i(S \\cup \\{e\\}) − f^i(S)$. It only "
    "falls as $S$ grows.",
    3: "The cascades seen are the partial realization $ψ$, and the number under $e$ is "
    "$Δ_i(e \\mid ψ)$. Adaptive submodular means $Δ_i(e \\mid ψ) ≥ Δ_i(e \\mid ψ')$ whenever "
    "$ψ ⊆ ψ'$. Line 9 of Algorithm 1 takes the largest.",
    4: "These are $m = 3$ **tasks**. The best all-rounder has the highest mean of "
    "$f^i(\\{e\\})$ over them, which is the first pick of line 3 of Algorithm 1.",
    5: "TGP is Algorithm 1, $π^g$. Its initialization phase (lines 2–3) chooses $S$, of size $l$. "
    "Its execution phase selects $S$ (lines 4–6), and then $k − l$ more (lines 7–11). The chart "
    "shows $f_{avg}$.",
    8: "Past products are the $m$ training tasks $M$, drawn from a distribution $θ$. The paper "
    "maximises their mean, $f_{avg}$, in place of the mean over $θ$.",
    10: "The paper writes $S^g$ for $S$, and $ψ^{g_t}$ for $ψ$ after $t$ seeds. The mean in line 3 "
    "is $\\frac{1}{m} \\sum_{i \\in M}$, over the $m$ training tasks.",
    6: "The best possible is $π^o$, and both at once is $π^g @ π^o$. X is the mean of $f^i(S^g)$, "
    "and Y that of $Δ_i(π^g \\mid S^g)$. "
    "Theorem 1 says $f_{avg}(π^g) ≥ f_{avg}(π^o) / 2$ for TGP. TRGP "
    "is Algorithm 2, $π^r$: its floors are Theorems 2 to 4, and 1/32 is Corollary 1.",
    7: "Those you sign up are $S$. Then task $i$ arrives, what you see is $ψ$, and each later pick "
    "is judged by $Δ_i(e \\mid ψ)$.",
    9: "The paper always reveals task $i$. The learner is not told it, and averages "
    "$Δ_i(e \\mid ψ)$ over its belief. No theorem of the paper covers that.",
}


def switch(setup: Setup) -> None:
    """Draw the toggle that turns the paper's notation on and off."""
    controls.toggle("notation", setup.notation, "The paper's notation")


def show(setup: Setup, words: str) -> None:
    """Draw a note in the paper's notation, if the visitor has turned that on."""
    with st.container():
        if setup.notation:
            st.info(words)
