"""The two-phase greedy loop of Tang and Yuan, *Adaptive Submodular Meta-Learning*.

The Two-phase Greedy Policy (TGP), its randomized form (TRGP), Greedy Train (GT) and the test phase
of Randomized Meta-Greedy (RMG) are this one loop under different plans. It is a generator:
it yields picks and is sent the outcome of those launched, so it never holds the world in which it
is judged. Within a batch, picks are greedy and blind to each other's cascades.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.objectives.protocol import NOBODY, PASS, Belief
from asm_core.policies.lazy_greedy import Leaders, Ranking


class Plan(NamedTuple):
    """What one run does."""

    initial: tuple[int, ...] = ()
    rounds: int = 0  # picks to make for the task at hand
    shortlist: int = 0  # 0 takes the best item; w draws one of the best w, dummies included
    draws: tuple[float, ...] = ()  # a number in [0, 1) for each round's draw
    batches: tuple[int, ...] = ()  # the rounds in each launch; by default, one
    together: bool = False  # the initial set's cascades are seen as one; alike in a group


@dataclass(frozen=True)
class Step:
    picks: Ints  # one column, with a row for each run
    launch: Ints  # the picks that go out now: for each run, its whole batch or nothing
    ends_batch: Flags  # the runs that launch, and so may see an outcome
    leaders: Leaders | None = None  # None for a seed of the initial set


Policy = Generator[Step, Any, None]


def two_phase(belief: Belief, plans: list[Plan], show: int = 1) -> Policy:
    """Run one plan for each of the belief's runs. Steps list at least `show` leaders."""
    initial = padded([plan.initial for plan in plans], NOBODY)
    for turn, picks in enumerate(initial.T[:, :, None], 1):
        ends = np.full(len(plans), not plans[0].together or turn == initial.shape[1])
        launch = np.where(ends[:, None], initial if plans[0].together else picks, NOBODY)
        yield from _take(belief, Step(picks, launch, ends))

    rounds = np.array([plan.rounds for plan in plans])
    shortlists = np.array([plan.shortlist for plan in plans])
    draws = padded([plan.draws for plan in plans], 0.0, rounds.max())
    batch_ends = padded([_batch_ends(plan.batches) for plan in plans], True, rounds.max())
    ranking, held = Ranking(belief), np.empty((len(plans), 0), np.int64)
    for turn in range(rounds.max()):
        asked = turn < rounds
        leaders = ranking.top(max(show, shortlists[asked].max()), asked)
        picks = np.where(asked, _choose(leaders, shortlists, draws[:, turn]), NOBODY)[:, None]
        held = np.hstack([held[:, (held != NOBODY).any(axis=0)], picks])
        if np.all(held == NOBODY):
            return
        ends = batch_ends[:, turn] | (picks[:, 0] == NOBODY)
        launch, held = np.where(ends[:, None], held, NOBODY), np.where(ends[:, None], NOBODY, held)
        yield from _take(belief, Step(picks, launch, ends, leaders))


def _take(belief: Belief, step: Step) -> Policy:
    outcome = yield step
    belief.add(step.picks)
    if outcome is not None:
        belief.observe(outcome, step.ends_batch)


@cache
def _batch_ends(batches: tuple[int, ...]) -> tuple[bool, ...]:
    return tuple(place == size - 1 for size in batches for place in range(size))


def _choose(leaders: Leaders, shortlists: Ints, draws: Floats) -> Ints:
    runs, listed = np.arange(len(draws)), leaders.items.shape[1]
    place = (draws * shortlists).astype(int)
    item = leaders.items[runs, np.minimum(place, listed - 1)]
    gain = np.where(place < listed, leaders.gains[runs, np.minimum(place, listed - 1)], -np.inf)
    # Dummies gain 0, so on a shortlist they push out every item that gains no more.
    drawn = np.where(gain > 0, item, PASS)
    return np.where(shortlists > 0, drawn, np.where(gain > -np.inf, item, NOBODY))


def drive(policy: Policy, respond: Callable[[Step], Any] = lambda step: None) -> list[Step]:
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
    rows = list(rows)
    table = np.full((len(rows), max(width, *map(len, rows))), filler)
    for place, row in enumerate(rows):
        table[place, : len(row)] = row
    return table
