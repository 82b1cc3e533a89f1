"""What a visitor sees while the solver compiles, which it does on its very first start."""

import time

import streamlit as st

from asm_core.paths import DASHBOARD
from asm_core.runs.compiling import PREPARATION
from asm_core.runs.signatures import FIRST_RESULT, PICTURES

_NEEDED = [*PICTURES, *FIRST_RESULT]


def is_solver_ready() -> bool:
    """Return whether a first result can be computed.

    It waits for kernels that are loading from disk, which is quick, but not for compiling.
    """
    PREPARATION.start()
    while PREPARATION.share_ready(_NEEDED) < 1 and not PREPARATION.is_compiling:
        time.sleep(0.01)
    return PREPARATION.share_ready(_NEEDED) == 1


@st.fragment(run_every=0.4)
def show_progress() -> None:
    """Show compilation progress, and rerun the page once the required kernels are ready."""
    share = PREPARATION.share_ready(_NEEDED)
    if share == 1:
        st.rerun()
    done = f"{round(share * len(_NEEDED))} of {len(_NEEDED)} parts done"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(share, f"Compiling the solver for this computer, only this once: {done}.")
        lesson = DASHBOARD / "pages" / "learn.py"
        st.page_link(lesson, label="**Meanwhile, start a cascade yourself →**")
