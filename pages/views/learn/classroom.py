"""The teaching graph, with exact expectations and playable cascades."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.exact.solver import Solver
from asm_core.figures.browser.scene import Data, Scene
from asm_core.figures.style import POLICY_STYLES
from asm_core.networks.view import View
from asm_core.results.wording import percent
from asm_core.runs.trace import Pick, cascades_of
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in
from pages.widgets.networks import view_of

SEEDS = 3
COLUMNS = [3, 2]  # the relative widths of a lesson's picture and its text
Active = int  # the people reached, one bit each


class Classroom:
    """A tiny network and its exact solver. Products and people are given by number."""

    def __init__(self, problem: CascadeProblem, view: View) -> None:
        self.problem, self.network = problem, problem.network
        self.names, self.products = self.network.names, list(self.network.columns)
        self.people = range(self.network.node_count)
        self.solver = Solver(self.problem, most_outcomes=math.inf)
        self._scene = Scene(self.network, view)
        self.value, self.rmg_sets = cache(self.solver.value), cache(self.solver.rmg_sets)

    def blind_gains(self, product: int, seeds: Sequence[int]) -> dict[int, float]:
        """Return each other person's expected gain beside `seeds`, with no cascade seen."""
        task, held = self.solver.tasks[product], frozenset(seeds)
        return {person: task.gain(held, person) for person in self.people if person not in held}

    def gains(self, product: int, picks: Sequence[Pick]) -> dict[int, float]:
        """Return the expected gain of each person not yet reached, after these picks' cascades."""
        return self.solver.tasks[product].open_gains(self.reached(picks))

    def reached(self, picks: Sequence[Pick]) -> Active:
        """Return the people whom these picks reached, seeds included, as one bit each."""
        heads = [head for pick in picks for wave in pick.waves for _, head in wave.fired]
        people = {self.network.position(label) for label in (*(p.item for p in picks), *heads)}
        return sum(1 << person for person in people)

    def play(self, product: int, world: int, seeds: Sequence[int]) -> list[Pick]:
        """Seed these people one by one in one world, and return each pick with its cascade."""
        picks: list[Pick] = []
        for seed, waves in zip(
            seeds,
            cascades_of(self.problem, product, world, [[seed] for seed in seeds]),
            strict=True,
        ):
            pick = Pick("adaptive", self.names[seed], 0, (), spent=waves is None, waves=waves or ())
            picks.append(replace(pick, total=self.reached([*picks, pick]).bit_count()))
        return picks

    def board(
        self, picks: Sequence[Pick], gains: dict[int, float] | None = None, policy: str = "tgp"
    ) -> Data:
        """Return the data for a picture of these picks, with `gains` written under the people."""
        return {
            "graph": self._scene.graph,
            "colour": POLICY_STYLES[policy].colour,
            "legend": ["yours", "fresh", "earlier", "fired", "failed"],
            "picks": [self._scene.pick(pick) for pick in picks],
            "notes": {person: f"+{gain:.1f}" for person, gain in (gains or {}).items()},
        }

    def tie_chances(self, product: int) -> Data:
        """Return the chances for a board to write on its ties, which are as strong both ways."""
        network = self.network
        chances = network.columns[self.products[product]]
        arcs = zip(network.tails.tolist(), network.heads.tolist(), chances, strict=True)
        return {"tieNotes": [(a, b, percent(chance)) for a, b, chance in arcs if a < b]}


def best_of(gains: dict[int, float]) -> int:
    """Return the person with the largest gain. Of gains equal but for rounding, the first wins."""
    return max(gains, key=lambda person: round(gains[person], 9))


def teaching_visit() -> Visit:
    return Visit(Setup(graph="teaching", precision="high"), built_in("teaching"), "")


@st.cache_resource(max_entries=1, show_spinner="Setting up the lesson")
def classroom() -> Classroom:
    """Return the one classroom that all lessons and visitors share."""
    visit = teaching_visit()
    return Classroom(visit.problem, view_of(visit.network))
