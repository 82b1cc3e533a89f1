"""A policy driven by observations from real life."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.two_phase import Plan, Step, drive, picks_of, two_phase


class Campaign:
    """Ask for `next_seeds()`, launch them, `observe` what came of it, and ask again."""

    def __init__(self, problem: Problem, task: Any, plan: Plan, watches: bool) -> None:
        self._labels, self._report = problem.labels, problem.reporter()
        self._policy = two_phase(problem.model(task).belief(1, watching=watches), [plan])
        self._outcome = self._report(np.empty(0, int), ())
        self._steps_owed = 0  # steps that wait for the outcome of the seeds in hand
        if not watches:
            self._seeds = picks_of(drive(self._policy), 1)[0].tolist()
        elif plan.initial:
            next(self._policy)
            self._seeds, self._steps_owed = list(plan.initial), len(plan.initial)
        else:
            self._take(next(self._policy, None))
        self._skip_passes()

    def next_seeds(self) -> list[Hashable]:
        """The initial set together, then one seed at a time; empty when the campaign is over."""
        return [self._labels[seed] for seed in self._seeds if seed >= 0]

    def observe(self, report: Any) -> None:
        """Report the nodes that the seeds reached or, for your own objective, {item: state}."""
        seeds = np.array([seed for seed in self._seeds if seed >= 0], int)
        if not len(seeds):
            raise InputError("The campaign is over: there are no seeds to report on.")
        self._outcome = self._report(seeds, report)
        self._advance()
        self._skip_passes()

    def _advance(self) -> None:
        step = None
        try:
            for _ in range(self._steps_owed):
                step = self._policy.send(self._outcome)
        except StopIteration:
            step = None
        self._take(step)

    def _take(self, step: Step | None) -> None:
        self._seeds = step.picks[0].tolist() if step else []
        self._steps_owed = len(self._seeds)

    def _skip_passes(self) -> None:
        while self._steps_owed and not self.next_seeds():
            self._advance()
