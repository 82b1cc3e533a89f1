"""Whole set-ups that one click loads."""

from typing import Any, NamedTuple

from asm_core.results.paper import PAPER_SETTINGS
from pages.background import results
from pages.setup import state
from pages.setup.parameters import Setup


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
    "The paper's set-up": Scenario(
        "NetHEPT, k = 20, 50 past and 50 new products.",
        {"graph": "nethept", "k": 20, "l": 10, **PAPER_SETTINGS},
    ),
}


def choose_scenario(name: str) -> None:
    state.change(**vars(Setup(**SCENARIOS[name].values)))
    results.ask_for("l")
