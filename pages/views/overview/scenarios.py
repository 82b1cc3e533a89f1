"""Whole set-ups that one click loads."""

from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from asm_core.results.paper import PAPER_SETTINGS
from asm_core.results.wording import joined
from asm_core.settings import Settings
from pages.background import results
from pages.setup import state
from pages.setup.parameters import Setup
from pages.setup.visit import Visit


class Scenario(NamedTuple):
    about: str
    values: dict[str, Any]


SCENARIOS = {
    "Products alike": Scenario(
        "Every product appeals to everyone about equally.", {"k": 4, "l": 2, "difference": 0.1}
    ),
    "Products very different": Scenario(
        "Each product appeals to three of eight communities.", {"k": 4, "l": 2}
    ),
    "A real office": Scenario(
        "Ten days of real meetings. Each day is a product, and six seeds usually reach 20.",
        {"graph": "office", "usual_reach": 20.0},
    ),
    "The paper's set-up": Scenario(
        "NetHEPT, k = 20, 50 past and 50 new products.",
        {"graph": "nethept", "k": 20, "l": 10, **PAPER_SETTINGS},
    ),
}


_OF_THE_NETWORK = ("graph", "file", "read", "k", "l", "train_columns", "usual_seeds", "usual_reach")
_NAMED = {
    "graph": "the network",
    "k": "k",
    "l": "l",
    "tasks": "the products",
    "objective": "the goal",
}


def choose_scenario(name: str, visit: Visit) -> None:
    """One that names no graph is applied to the visitor's, if they have chosen one."""
    before, values = state.wanted(), SCENARIOS[name].values
    if before.graph != Setup.graph and "graph" not in values and not visit.missing:
        has_columns = visit.settings.tasks in ("columns", "varied")
        values = values | {field: getattr(before, field) for field in _OF_THE_NETWORK}
        values["tasks"] = "varied" if has_columns else "audience"
    after = Setup(**values)
    # After another scenario, the way back is still to the visitor's own set-up.
    earlier, shown = st.session_state.get("scenario", (before, None))
    st.session_state["scenario"] = earlier if shown == before else before, after
    state.change(**vars(after))
    results.ask_for("l")


def offer_the_way_back() -> None:
    """While a scenario replaces choices that the visitor had made."""
    before, after = st.session_state.get("scenario", (None, None))
    if after != state.wanted():
        return
    lost = [
        field
        for field, value in vars(before).items()
        if value not in (getattr(after, field), getattr(Setup, field))
        and (field in _NAMED or hasattr(Settings, field))
    ]
    if not lost:
        return
    named = [
        words for field, words in _NAMED.items() if getattr(before, field) != getattr(after, field)
    ]
    named += ["other settings"] if any(field not in _NAMED for field in lost) else []
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"This scenario changed {joined(named)}.")
        st.button("Back to my set-up", on_click=partial(state.change, **vars(before)))
