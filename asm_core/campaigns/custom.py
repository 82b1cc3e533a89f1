"""A real campaign for a user's own objective. It lives in memory only."""

from collections.abc import Generator, Hashable
from contextlib import suppress
from typing import Any

import numpy as np

from asm_core.errors import InputError
from asm_core.objectives.combined import single_run
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.protocol import Model
from asm_core.policies.two_phase import Loop, Run, two_phase


class CustomCampaign:
    """A real campaign on your own objective.

    Ask for `next_seeds()`, launch them, `observe` their states, and ask again. Get one from a
    trained policy's `start`. It cannot be saved.
    """

    def __init__(self, problem: CustomProblem, model: Model, run: Run, watches: bool) -> None:
        self._labels, self._report = problem.labels, problem.reporter()
        loop = two_phase(single_run(model, watches), [run])
        self._launches = _launches(loop, run)
        self._seeds = next(self._launches)

    def next_seeds(self) -> list[Hashable]:
        """Return the items to launch now.

        The initial set comes together, and then one item or one batch at a time.

        Returns:
            The items. The list is empty when the campaign is over.
        """
        return [self._labels[seed] for seed in self._seeds]

    def observe(self, report: Any) -> None:
        """Record the observed states of the launched items, and select the next ones.

        Args:
            report: A mapping from each launched item to its state.

        Raises:
            InputError: The campaign is over, or the report does not fit the launched items.
        """
        if not self._seeds:
            raise InputError("The campaign is over: there are no seeds to report on.")
        self._seeds = self._launches.send(self._report(np.array(self._seeds), report))

    def save(self, path: object) -> None:
        """Raise `InputError` always, since an objective is code and cannot be saved."""
        raise InputError("Only a campaign on a network can be saved: your own objective is code.")


_Launches = Generator[list[int], Any, None]  # is sent each launch's outcome, and ends with []


def _launches(loop: Loop, run: Run) -> _Launches:
    """Group the loop's picks into launches, and pass each launch's outcome back to it."""
    outcome = None
    for place, size in enumerate(run.batches):
        seeds: list[int] = []
        with suppress(StopIteration):  # nothing is left to pick
            for _ in range(size if place else size + len(run.initial)):
                seeds += [seed for seed in loop.send(outcome).picks[0].tolist() if seed >= 0]
                outcome = None
        if seeds:
            outcome = yield seeds
    yield []
