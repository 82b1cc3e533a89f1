"""The two-phase greedy loop of Tang and Yuan, *Adaptive Submodular Meta-Learning*.

Read `plain_tgp.py` first: it is Algorithm 1 in twenty lines. This is the same loop for up to 128
runs at once, with lazy greedy in place of the arg max. `training.py` drives it on the mean over
the training tasks for lines 2–3, and `runs/evaluate.py` on each test task for lines 4–11.

The Two-phase Greedy Policy (TGP), its randomized form (TRGP), Greedy Train (GT) and the test phase
of Randomized Meta-Greedy (RMG) are this one loop under different plans. It is a generator:
it yields picks and is sent their observed outcomes, so it has no access to the world (the
realization) in which it is evaluated. Within a batch, picks are non-adaptive greedy.

A round makes one pick. A batch is the picks between two observations, and a launch is a batch with
any seeds of the initial set that go out beside it. Arrays have a row for each run. In them `NOBODY`
means that the run has no pick to make, and `PASS` is TRGP's dummy item, which uses up a round.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.objectives.protocol import NOBODY, PASS, Estimator
from asm_core.policies.lazy_greedy import LazyGreedy, TopItems


class Launch(NamedTuple):
    """A batch of seeds that are activated together. Cascades are observed between launches."""

    fixed: tuple[int, ...] = ()  # chosen in advance
    picks: int = 0  # the number of further seeds, chosen at launch time
    shortlist: int = 0  # the number of top items that a random pick is drawn from
    draw: float = 0.0  # the uniform number in [0, 1) that decides that pick

    @property
    def size(self) -> int:
        return len(self.fixed) + self.picks


class Run(NamedTuple):
    """The schedule of one plan in one world: its initial set, batch sizes and random draws."""

    initial: tuple[int, ...] = ()
    batches: tuple[int, ...] = ()  # the picks in each launch; the first has the initial set too
    shortlist: int = 0  # 0 takes the best item; w draws one of the best w, dummies included
    draws: tuple[float, ...] = ()  # a number in [0, 1) for each round's draw
    together: bool = False  # observe the initial set as one cascade; equal across a group

    @classmethod
    def after(cls, listed: Sequence[int], later: Sequence[Launch]) -> Run:
        """Build the run that launches the `listed` seeds together, then the `later` launches."""
        shortlist = max((launch.shortlist for launch in later), default=0)
        draws = tuple(launch.draw for launch in later for _ in range(launch.picks))
        return cls(tuple(listed), (0, *(each.picks for each in later)), shortlist, draws, True)

    @property
    def rounds(self) -> int:
        return sum(self.batches)

    @property
    def launches(self) -> tuple[Launch, ...]:
        """The run's launches, without empty ones or the initial set's dummy items."""
        fixed, draws = tuple(item for item in self.initial if item >= 0), iter(self.draws)
        launches = (
            Launch(() if place else fixed, size, self.shortlist, next(draws))
            if size and self.shortlist
            else Launch(() if place else fixed, size)
            for place, size in enumerate(self.batches)
        )
        return tuple(launch for launch in launches if launch.fixed or launch.picks)


@dataclass(frozen=True)
class Step:
    """One pick for every run in a group, and the seeds that are launched at that point."""

    picks: Ints  # one column, with a row for each run
    launch: Ints  # the picks launched now: for each run, its whole batch or nothing
    ends_batch: Flags  # the runs that launch, and so may see an outcome
    top_items: TopItems | None = None  # None for a seed of the initial set


Loop = Generator[Step, Any, None]


def two_phase(estimator: Estimator, runs: list[Run], show: int = 1) -> Loop:
    """Yield the steps of a group of runs: their initial sets, and then their greedy picks.

    The estimator has a row for each run. A step lists at least `show` top items.
    """
    # Lines 4–6 of Algorithm 1.
    initial = padded([run.initial for run in runs], NOBODY)
    for number, picks in enumerate(np.ascontiguousarray(initial.T[:, :, None]), 1):
        ends = np.full(len(runs), not runs[0].together or number == initial.shape[1])
        launch = np.where(ends[:, None], initial if runs[0].together else picks, NOBODY)
        yield from _take(estimator, Step(picks, launch, ends))

    # Lines 7–11, or lines 2–3 when the estimator is the mean over the training tasks.
    rounds = np.array([run.rounds for run in runs])
    shortlists = np.array([run.shortlist for run in runs])
    draws = padded([run.draws for run in runs], 0.0, rounds.max())
    batch_ends = padded([_batch_ends(run.batches) for run in runs], True, rounds.max())
    greedy, held = LazyGreedy(estimator), np.empty((len(runs), 0), np.int64)
    for number in range(rounds.max()):
        asked = number < rounds
        top_items = greedy.top(max(show, shortlists[asked].max()), asked)
        picks = np.where(asked, _choose(top_items, shortlists, draws[:, number]), NOBODY)[:, None]
        held = np.hstack([held.compress((held != NOBODY).any(axis=0), axis=1), picks])
        if np.all(held == NOBODY):
            return
        ends = batch_ends[:, number] | (picks[:, 0] == NOBODY)
        launch, held = np.where(ends[:, None], held, NOBODY), np.where(ends[:, None], NOBODY, held)
        yield from _take(estimator, Step(picks, launch, ends, top_items))


def _take(estimator: Estimator, step: Step) -> Loop:
    """Yield a step, then update the estimator with its picks and any observed outcome."""
    outcome = yield step
    estimator.add(step.picks)
    if outcome is not None:
        estimator.observe(outcome, step.ends_batch)


@cache
def _batch_ends(batches: tuple[int, ...]) -> tuple[bool, ...]:
    return tuple(place == size - 1 for size in batches for place in range(size))


def _choose(top_items: TopItems, shortlists: Ints, draws: Floats) -> Ints:
    """Return each run's pick: its best item, or one drawn from its shortlist, or a pass."""
    runs, listed = np.arange(len(draws)), top_items.items.shape[1]
    place = (draws * shortlists).astype(int)
    item = top_items.items[runs, np.minimum(place, listed - 1)]
    gain = np.where(place < listed, top_items.gains[runs, np.minimum(place, listed - 1)], -np.inf)
    # Dummies gain 0, so on a shortlist they displace every item whose gain is not positive.
    drawn = np.where(gain > 0, item, PASS)
    return np.where(shortlists > 0, drawn, np.where(gain > -np.inf, item, NOBODY))


def drive(policy: Loop, respond: Callable[[Step], Any] = lambda step: None) -> list[Step]:
    """Run a policy to its end, sending it the response to each step."""
    steps: list[Step] = []
    outcome = None
    while True:
        try:
            steps.append(policy.send(outcome))
        except StopIteration:
            return steps
        outcome = respond(steps[-1])


def picks_of(steps: list[Step], runs: int) -> Ints:
    return np.hstack([np.empty((runs, 0), np.int64), *(step.picks for step in steps)])


def padded(rows: Iterable[tuple[Any, ...]], filler: float, width: int = 0) -> np.ndarray:
    """Stack rows of different lengths, with `filler` after the short ones."""
    rows = list(rows)
    table = np.full((len(rows), max(width, *map(len, rows))), filler)
    for place, row in enumerate(rows):
        table[place, : len(row)] = row
    return table
