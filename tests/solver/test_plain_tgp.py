"""The solver's loop against Algorithm 1 as the paper writes it."""

import random
import runpy

import numpy as np
import pytest

from asm_core import CustomProblem, Objective, sweep, train
from asm_core.policies.plain_tgp import two_phase_greedy
from tests.conftest import ROOT


class Coverage(Objective):
    """Each item covers one of three random sets. Every item is worth a little, so none tie."""

    items = tuple("abcdef")

    def __init__(self, seed):
        draw = random.Random(seed)
        self.worth = {each: draw.random() for each in (*range(9), *self.items)}
        self.odds = {}
        for item in self.items:
            sets = {frozenset([item, *draw.sample(range(9), size)]) for size in (0, 2, 4)}
            weights = {each: draw.random() for each in sorted(sets, key=len)}
            self.odds[item] = {each: w / sum(weights.values()) for each, w in weights.items()}

    def states(self, item, seen):
        return self.odds[item]

    def utility(self, seen):
        return sum(self.worth[each] for each in set().union(*seen.values()))


def plain_run(problem, k, l, task, world):
    hidden, seen = problem.worlds(task)(np.array([world])), {}

    def observe(item):
        position = problem.position(item)
        seen[item] = dict(hidden.play(np.array([[position]]))[0])[position]
        return seen[item]

    picks = two_phase_greedy(problem.training, problem.testing[task], k, l, observe)
    return picks, problem.testing[task].utility(seen)


@pytest.mark.parametrize("seed", range(4))
def test_the_fast_loop_makes_the_same_picks_alone_and_in_a_group(seed):
    tasks = [Coverage(10 * seed + number) for number in range(4)]
    problem, k = CustomProblem(tasks[:3], tasks[3:], rounds=8, seed=seed), 4
    swept, has_adapted = sweep(problem, k, policies=["tgp"]), False
    for plan in swept.plans:
        policy = train(problem, "tgp", k, plan.l)
        picks, scores = zip(*(plain_run(problem, k, plan.l, 0, w) for w in range(8)), strict=True)
        assert [[pick.item for pick in policy.run(0, w).picks] for w in range(8)] == list(picks)
        assert swept.units(plan) == pytest.approx(scores)
        has_adapted |= len(set(map(tuple, picks))) > 1
    assert has_adapted  # what was seen changed the picks


def test_it_agrees_on_an_objective_with_its_own_gains():
    problem = runpy.run_path(str(ROOT / "docs" / "sensors.py"))["problem"]
    policy = train(problem, "tgp", 3, 2)
    for task in range(5):
        assert plain_run(problem, 3, 2, task, 1)[0] == [p.item for p in policy.run(task, 1).picks]
