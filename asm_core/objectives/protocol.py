"""The interface between policies and objectives.

A run is one execution of a policy in one world (a realization). Every method is vectorised over a
group of runs. Picks are a table of item indices with one row for each run, in which a negative
entry means no item.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.errors import InputError

RUNS = 128  # the maximum number of runs in a group: one bit each in two 64-bit words
NOBODY = -1  # the run has no pick to make
PASS = -2  # a dummy item, which uses up a round


class Task(NamedTuple):
    """A reference to one training task or test task."""

    number: int
    training: bool = False


class Estimator(ABC):
    """An oracle for one task's expected marginal gains, given each run's picks and observations."""

    @abstractmethod
    def upper_bounds(self) -> Floats:
        """Return an upper bound on each item's marginal gain at any step, or inf if unknown."""

    @abstractmethod
    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        """Return the expected marginal gains by run and item, with -inf for unavailable items.

        Rows of runs that are not `asked` may hold anything.
        """

    def precise_gains(self, items: Ints) -> Floats:
        """Return a single run's marginal gains for a few items, precisely enough to display."""
        return np.asarray(self.marginal_gains(items, np.ones(1, bool))[0])

    @abstractmethod
    def add(self, picks: Ints) -> None:
        """Record picks whose outcome has not been observed."""

    def observe(self, outcome: Any, runs: Flags) -> None:
        """Record that these runs have observed the outcome of all their picks.

        A non-adaptive estimator ignores it.
        """
        return


class Model(Protocol):
    """One task, prepared for estimating marginal gains. It never sees the evaluation worlds."""

    notes: tuple[str, ...]
    footprint: int  # its memory in bytes, with one group of runs
    is_rough: bool  # whether its gains rank items well, but are too rough to show

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        """Return a fresh estimator for this many runs, which observe outcomes if `watching`."""


class Worlds(Protocol):
    """The realizations in which runs are evaluated, which are hidden from the policy."""

    def play(self, picks: Ints) -> Any:
        """Apply the picks, and return the observable part of their outcome."""

    def scores(self) -> dict[str, Floats]:
        """Return each measure's value so far, for each run."""


class Problem(Protocol):
    """Items to choose from, with tasks to train and test on."""

    labels: Sequence[Hashable]
    names: Sequence[str]  # what to show for each label
    addresses: Sequence[str]  # empty if nobody has one
    has_network: bool
    can_invent: bool  # whether it can generate further test tasks
    measure: str  # the score that policies maximise
    train_count: int
    test_count: int
    own_test_count: int  # before `with_tests` added any
    rounds: int
    seed: int
    memory: int  # bytes

    @property
    def basis(self) -> str:
        """A sentence on where the tasks come from."""

    @property
    def task_knowledge(self) -> str:
        """What a policy with `knows_task` is given, if the tasks were observed, not assumed."""

    @property
    def cautions(self) -> tuple[str, ...]:
        """Caveats that apply to any result on these tasks."""

    def position(self, label: Hashable) -> int:
        """Return the index of the item with this label."""

    def with_tests(self, count: int) -> "Problem":
        """Return the problem with at least this many test tasks, its own first.

        Only a problem that `can_invent` adds any.
        """

    def by_degree(self) -> Ints:
        """Return the items' indices, by descending degree."""

    def training_model(self, number: int) -> Model:
        """Return a model of a training task."""

    def model(self, task: Any) -> Model:
        """Return a model of a test task, which is given by number or in full."""

    def learner(self) -> Model:
        """Return a model of an unknown test task, built from the training tasks alone."""

    def worlds(self, task: int) -> Callable[[Ints], Worlds]:
        """Return a function that makes a test task's worlds from a world number for each run.

        Equal numbers give equal worlds, so policies are compared on common random numbers.
        """


def check_task(number: int, count: int) -> int:
    """Return a test task's number, or raise an InputError if it is out of range."""
    if not 0 <= number < count:
        raise InputError(
            f"There is no new product (test task) {number}; they run from 0 to {count - 1}."
        )
    return number
