"""Preset set-ups (scenarios), each loaded with one click."""

from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import streamlit as st

from asm_core.datasets.builtin import BUILT_INS
from asm_core.results.paper import PAPER_SETTINGS
from asm_core.results.wording import joined
from asm_core.settings import Settings
from pages.background import results
from pages.background.slots import Kind
from pages.setup import state
from pages.setup.parameters import Setup
from pages.setup.validation import settings_of
from pages.setup.visit import Visit


class Scenario(NamedTuple):
    """A description, and the fields of the set-up that the scenario sets."""

    about: str
    values: dict[str, Any]

    def is_shown(self, visit: Visit) -> bool:
        """Return whether the visitor's tasks and network match this scenario."""
        has_values = replace(visit.setup, **self.values) == visit.setup
        if "graph" not in self.values:
            return has_values and visit.settings.tasks == "audience"
        own = settings_of(Setup(**self.values), visit.network)
        products = [(each.tasks, each.usual_reach) for each in (own, visit.settings)]
        return has_values and products[0] == products[1]


SCENARIOS = {
    "Products alike": Scenario(
        "Every product appeals to everyone about equally.", {"difference": 0.1}
    ),
    "Products very different": Scenario(
        "Each product has its own keen people.", {"difference": 1.0}
    ),
    "A real office": Scenario(
        "Ten days of real meetings. Each day is a product. We assume that six seeds reach 20.",
        {"graph": "office", **(BUILT_INS["office"].settings or {})},
    ),
    "The paper's set-up": Scenario(
        "NetHEPT, k = 20, 50 past and 50 new products.",
        {"graph": "nethept", "k": 20, "l": 10, **PAPER_SETTINGS},
    ),
}


# The fields that are mentioned by name when a scenario changes them.
_NAMED = {
    "graph": "the network",
    "k": "k",
    "l": "l",
    "initial_set": "your people",
    "tasks": "the products",
    "objective": "the goal",
}


def choose_scenario(name: str, visit: Visit) -> None:
    """Load a scenario, and save the visitor's own set-up for `offer_undo`.

    A scenario that names a graph replaces the whole set-up. The others apply the "audience" task
    model to the visitor's own network, whichever scenarios were loaded in between.
    """
    own, values = _own_setup(), SCENARIOS[name].values
    if "graph" in values or (visit.missing and own == state.wanted()):
        after = Setup(**values)
    else:
        is_plain = own.graph == Setup.graph and own.tasks == Setup.tasks  # already "audience"
        after = replace(own, **values, tasks=own.tasks if is_plain else "audience")
    st.session_state["scenario"] = own, after
    state.change(**vars(after))
    results.ask_for(Kind.OVERVIEW)


def _own_setup() -> Setup:
    """Return the set-up from before the scenario in use or, if none is, the current set-up."""
    now, network = state.wanted(), attrgetter("graph", "file")
    own, scenario = st.session_state.get("scenario", (now, now))
    is_on_its_network = network(now) == network(scenario) != network(own)
    return own if now == scenario or is_on_its_network else now


def offer_undo() -> None:
    """Offer to restore the visitor's own set-up, while a scenario overrides their choices."""
    before, after = st.session_state.get("scenario", (None, None))
    if after != state.wanted():
        return
    lost = [
        field
        for field, value in vars(before).items()
        if value not in (getattr(after, field), getattr(Setup, field))
        and (field in _NAMED or hasattr(Settings, field))
        and field != "difference"
    ]
    if not lost and before.graph == after.graph:
        return
    named = [
        words for field, words in _NAMED.items() if getattr(before, field) != getattr(after, field)
    ]
    named += ["other settings"] if any(field not in _NAMED for field in lost) else []
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"This scenario changed {joined(named)}.")
        st.button("Back to my set-up", on_click=partial(state.change, **vars(before)))
