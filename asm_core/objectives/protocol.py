"""The seam between policies and objectives.

Everything works on a group of runs. Picks are a table of item positions with one row for each
run, in which a negative entry is no item.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.errors import InputError

RUNS = 128  # the most runs held side by side: one bit each in two 64-bit words
NOBODY = -1  # the run has no pick to make
PASS = -2  # a dummy item, which uses up a round


class Task(NamedTuple):
    number: int
    training: bool = False


class Estimator(ABC):
    """What a policy expects of one task, given what it has been told."""

    @abstractmethod
    def ceilings(self) -> Floats:
        """For each item, a bound that its gain will not exceed; infinite where unknown."""

    @abstractmethod
    def gains(self, items: Ints, asked: Flags) -> Floats:
        """Expected gains now, by run and item; -inf where an item cannot be picked.

        Rows of runs that are not `asked` may hold anything.
        """

    def precise_gains(self, items: Ints) -> Floats:
        """A single run's gains for a few items, well enough to show."""
        return np.asarray(self.gains(items, np.ones(1, bool))[0])

    @abstractmethod
    def add(self, picks: Ints) -> None:
        """Take in picks whose outcome has not been seen."""

    def observe(self, outcome: Any, runs: Flags) -> None:
        """These runs have now seen what came of all their picks. A blind estimator never looks."""
        return


class Model(Protocol):
    """One task, ready to be reasoned about. It holds no world."""

    notes: tuple[str, ...]
    footprint: int  # bytes, with a group of runs
    is_rough: bool  # whether its gains rank items well, but are too rough to show

    def estimator(self, runs: int, *, watching: bool) -> Estimator: ...


class Worlds(Protocol):
    """The hidden truth in which runs are judged."""

    def play(self, picks: Ints) -> Any:
        """Make the picks, and return what may be seen of their outcome."""

    def scores(self) -> dict[str, Floats]:
        """Each measure's value so far, for each run."""


class Problem(Protocol):
    """Items to choose from, with tasks to train and test on."""

    labels: Sequence[Hashable]
    names: Sequence[str]  # what to show for each label
    addresses: Sequence[str]  # empty if nobody has one
    has_network: bool
    can_invent: bool  # further test tasks
    measure: str  # the score that policies maximise
    train_count: int
    test_count: int
    own_test_count: int  # before any were added
    rounds: int
    seed: int
    memory: int  # bytes

    @property
    def basis(self) -> str:
        """A sentence on where the tasks come from."""

    @property
    def told(self) -> str:
        """What a policy that is told the product knows, if that was observed and not assumed."""

    @property
    def cautions(self) -> tuple[str, ...]:
        """What a reader of any result on these tasks should know."""

    def position(self, label: Hashable) -> int: ...

    def with_tests(self, count: int) -> "Problem":
        """With at least this many test tasks, the first of them its own."""

    def by_degree(self) -> Ints: ...

    def training_model(self, number: int) -> Model: ...

    def model(self, task: Any) -> Model:
        """A model of a test task, given by number or in full."""

    def learner(self) -> Model:
        """A model of any new task, made from the training tasks alone."""

    def worlds(self, task: int) -> Callable[[Ints], Worlds]:
        """Makes a test task's worlds from a number for each run. Equal numbers, equal worlds."""


def check_task(number: int, count: int) -> int:
    if not 0 <= number < count:
        raise InputError(
            f"There is no new product (test task) {number}; they run from 0 to {count - 1}."
        )
    return number
