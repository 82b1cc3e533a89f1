"""A real campaign for a user's own objective. It lives in memory only."""

from collections.abc import Generator, Hashable
from typing import Any

import numpy as np

from asm_core.errors import InputError
from asm_core.objectives.combined import single_run
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.protocol import Model
from asm_core.policies.two_phase import Plan, Policy, drive, picks_of, two_phase


class CustomCampaign:
    """Ask for `next_seeds()`, launch them, `observe` what came of it, and ask again."""

    def __init__(self, problem: CustomProblem, model: Model, plan: Plan, watches: bool) -> None:
        self._labels, self._report = problem.labels, problem.reporter()
        policy = two_phase(single_run(model, watches), [plan])
        self._launches = _launches(policy, len(plan.initial)) if watches else _one_launch(policy)
        self._seeds = next(self._launches)

    def next_seeds(self) -> list[Hashable]:
        """The initial set together, then one seed or batch at a time; empty when it is over."""
        return [self._labels[seed] for seed in self._seeds]

    def observe(self, report: Any) -> None:
        """Report {item: state}."""
        if not self._seeds:
            raise InputError("The campaign is over: there are no seeds to report on.")
        self._seeds = self._launches.send(self._report(np.array(self._seeds), report))

    def save(self, path: object) -> None:
        raise InputError("Only a campaign on a network can be saved: your own objective is code.")


_Launches = Generator[list[int], Any, None]  # is sent each launch's outcome, and ends with []


def _launches(policy: Policy, initial_size: int) -> _Launches:
    seeds: list[int] = []
    steps, step = 0, next(policy, None)
    while step:
        steps, outcome = steps + 1, None
        seeds += [seed for seed in step.launch[0].tolist() if seed >= 0]
        if seeds and steps >= initial_size:
            outcome = yield seeds
            seeds = []
        try:
            step = policy.send(outcome)
        except StopIteration:
            break
    yield []


def _one_launch(policy: Policy) -> _Launches:
    yield [seed for seed in picks_of(drive(policy), 1)[0].tolist() if seed >= 0]
    yield []
