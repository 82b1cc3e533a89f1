"""The teaching graph, with exact expected spreads, and cascades in any world (a realization)."""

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
Active = int  # a bitmask of the active nodes


class Classroom:
    """A tiny network and its exact solver. Tasks (`product`) and nodes are given by index."""

    def __init__(self, problem: CascadeProblem, view: View) -> None:
        self.problem, self.network = problem, problem.network
        self.names, self.products = self.network.names, list(self.network.columns)
        self.people = range(self.network.node_count)
        self.solver = Solver(self.problem, most_outcomes=math.inf)
        self._scene = Scene(self.network, view)
        self.value, self.rmg_sets = cache(self.solver.value), cache(self.solver.rmg_sets)

    def blind_gains(self, product: int, seeds: Sequence[int]) -> dict[int, float]:
        """Return each other node's non-adaptive marginal gain, given `seeds`."""
        task, held = self.solver.tasks[product], frozenset(seeds)
        return {person: task.gain(held, person) for person in self.people if person not in held}

    def gains(self, product: int, picks: Sequence[Pick]) -> dict[int, float]:
        """Return each inactive node's marginal gain, given these picks' partial realization."""
        return self.solver.tasks[product].open_gains(self.reached(picks))

    def reached(self, picks: Sequence[Pick]) -> Active:
        """Return the bitmask of the nodes that these picks activated, seeds included."""
        heads = [head for pick in picks for wave in pick.waves for _, head in wave.fired]
        people = {self.network.position(label) for label in (*(p.item for p in picks), *heads)}
        return sum(1 << person for person in people)

    def play(self, product: int, world: int, seeds: Sequence[int]) -> list[Pick]:
        """Seed these nodes one by one in one world, and return each pick with its cascade."""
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
        """Return the data for a picture of these picks, with `gains` written under the nodes."""
        return {
            "graph": self._scene.graph,
            "colour": POLICY_STYLES[policy].colour,
            "legend": ["yours", "fresh", "earlier", "fired", "failed"],
            "picks": [self._scene.pick(pick) for pick in picks],
            "notes": {person: f"+{gain:.1f}" for person, gain in (gains or {}).items()},
        }

    def tie_chances(self, product: int) -> Data:
        """Return a board's edge labels: the task's probabilities, which are symmetric."""
        network = self.network
        chances = network.columns[self.products[product]]
        arcs = zip(network.tails.tolist(), network.heads.tolist(), chances, strict=True)
        return {"tieNotes": [(a, b, percent(chance)) for a, b, chance in arcs if a < b]}


def best_of(gains: dict[int, float]) -> int:
    """Return the node with the largest gain. Ties, up to rounding error, go to the first."""
    return max(gains, key=lambda person: round(gains[person], 9))


def teaching_visit() -> Visit:
    return Visit(Setup(graph="teaching", precision="high"), built_in("teaching"), "")


@st.cache_resource(max_entries=1, show_spinner="Setting up the lesson")
def classroom() -> Classroom:
    """Return the one classroom that all lessons and visitors share."""
    visit = teaching_visit()
    return Classroom(visit.problem, view_of(visit.network))
