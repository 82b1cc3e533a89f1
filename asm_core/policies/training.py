"""The first phase: initial sets from past products."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from asm_core import chance
from asm_core.arrays import Floats, Ints
from asm_core.chance import Stream
from asm_core.errors import InputError
from asm_core.objectives.combined import MeanOverTasks
from asm_core.objectives.protocol import NOBODY, RUNS, Belief, Problem
from asm_core.policies.catalogue import Point
from asm_core.policies.rmg import shared_turns, train_rmg
from asm_core.policies.trgp import trgp_variant
from asm_core.policies.two_phase import Plan, Step, drive, two_phase
from asm_core.workers import Workers

TRAININGS = 16  # of a random initial set, to average over


class Choice(NamedTuple):
    """One pick of a training, with the leading items and their mean gains."""

    item: int
    leaders: Ints
    gains: Floats


Training = tuple[Choice, ...]


@dataclass(frozen=True)
class Trained:
    """Each point's trainings: several where its initial set is random."""

    trainings: dict[Point, list[Training]]
    notes: tuple[str, ...]


class Trainer:
    def __init__(
        self, problem: Problem, workers: Workers, show: int = 1, tasks: int | None = None
    ) -> None:
        """`tasks` uses only that many of the training tasks, for a trial."""
        self._problem, self._workers, self._show = problem, workers, show
        self._models = workers.each(problem.training_model, range(tasks or problem.train_count))

    def train(
        self, points: Sequence[Point], fixed: dict[str, list[int]], only: int | None = None
    ) -> Trained:
        """`only` asks for one training of each point, by number."""
        if any(point.learns for point in points):
            self._problem.learner()  # its prior is part of training
        numbers = range(TRAININGS) if only is None else [only]
        greedy = self._greedy(max((p.l for p in points if _is_greedy(p)), default=0))
        trainings: dict[Point, list[Training]] = {point: [] for point in points}
        for point in points:
            if point.initial:
                trainings[point] = [_unranked(list(point.initial))]
            elif _is_greedy(point):
                trainings[point] = [greedy[: point.l]]
            elif point.policy in fixed:
                trainings[point] = [_unranked(fixed[point.policy][: point.k])]
        for policy, method in (("rmg", self._rmg), ("trgp", self._random_greedy)):
            runs = [
                (p, n) for p in points if p.policy == policy and not trainings[p] for n in numbers
            ]
            runs.sort(key=lambda run: run[0].k)  # so that a group's runs end together
            for first in range(0, len(runs), RUNS):
                group = runs[first : first + RUNS]
                steps = method(group)
                for run, (point, _) in enumerate(group):
                    trainings[point].append(_training(steps, run))
        notes = dict.fromkeys(note for model in self._models for note in model.notes)
        return Trained(trainings, tuple(notes))

    def _beliefs(self, runs: int) -> list[Belief]:
        return [model.belief(runs, watching=False) for model in self._models]

    def _on_the_mean(self, plans: list[Plan]) -> list[Step]:
        belief = MeanOverTasks(self._beliefs(len(plans)), self._workers.each)
        return drive(two_phase(belief, plans, self._show))

    def _greedy(self, size: int) -> Training:
        return _training(self._on_the_mean([Plan(rounds=size)]), 0)

    def _random_greedy(self, runs: list[tuple[Point, int]]) -> list[Step]:
        plans = []
        for point, number in runs:
            used = any(branch.uses_initial for branch in trgp_variant(point.k, point.l).branches)
            size = point.l if used else 0
            plans.append(Plan((), size, size, tuple(self._random(point, number).random(size))))
        return self._on_the_mean(plans)

    def _rmg(self, runs: list[tuple[Point, int]]) -> list[Step]:
        turns = [shared_turns(p.k, p.l, self._random(p, number)) for p, number in runs]
        return train_rmg(self._beliefs(len(runs)), turns, self._workers.each, self._show)

    def _random(self, point: Point, number: int) -> np.random.Generator:
        return chance.generator(self._problem.seed, Stream.TRAINING_DRAW, point.k, point.l, number)


def fixed_orders(
    problem: Problem, points: Sequence[Point], given: Sequence[Hashable]
) -> dict[str, list[int]]:
    """The seeds of the policies that learn nothing."""
    orders: dict[str, list[int]] = {"random": []}  # drawn afresh for each run
    if any(point.policy == "degree" for point in points):
        orders["degree"] = problem.by_degree().tolist()
    if budget := max((point.k for point in points if point.policy == "given"), default=0):
        orders["given"] = [] if isinstance(given, str) else [*map(problem.position, given)]
        if not 0 < len(orders["given"]) <= budget:
            raise InputError(f"The policy 'given' needs a list of 1 to k = {budget} seeds.")
        if len(set(orders["given"])) < len(orders["given"]):
            raise InputError("The list of seeds names the same one twice.")
    return orders


def _is_greedy(point: Point) -> bool:
    """With no private sets, or no shared one, RMG's training is greedy on the mean too."""
    return point.policy in ("tgp", "gt", "learner") or (
        point.policy == "rmg" and point.l in (0, point.k)
    )


def _unranked(items: list[int]) -> Training:
    return tuple(Choice(item, np.empty(0, int), np.empty(0)) for item in items)


def _training(steps: list[Step], run: int) -> Training:
    return tuple(
        Choice(int(step.picks[run, 0]), step.leaders.items[run], step.leaders.gains[run])
        for step in steps
        if step.leaders and step.picks[run, 0] != NOBODY
    )
