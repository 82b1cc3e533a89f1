"""Bayes' rule on who adopted after a launch.

Everyone who was tried is evidence on their own audience's appeal. If they did not adopt, every try
failed. If they did, not all failed. The order of adoptions is not seen, so an adopter is taken to
have been tried by each new adopter who is no more steps from the launch than they are, and by each
further one whom several could have won. Where nearly everyone adopts, those are most of the tries.
"""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Floats, Ints
from asm_core.cascades.coins import has_run
from asm_core.compiled import inlined, kernel

_SURPRISE = 1e-9  # the chance of what cannot happen, so that no report rules out every appeal


class Ties(NamedTuple):
    """The outward arcs of the average past product."""

    start: Ints
    heads: Ints
    chances: Floats
    audience: Ints  # each node's


class _Tries(NamedTuple):
    """Working arrays that record the tries to win each person over, in one launch."""

    all_fail: Floats  # by node and level: the chance that every try on them fails
    tried: Ints
    triers: Ints  # by node: how many tried them, among those no further from the launch
    steps: Ints  # from the launch, for a new adopter who has been found; else -1
    queue: Ints


@kernel
def weigh(
    ties: Ties, levels: Floats, weights: Floats, before: Bits, now: Bits, seeds: Ints
) -> None:
    """Update each run's `weights`, by audience and level, from the new adopters in `now`."""
    nodes = len(before)
    tries = _Tries(
        np.empty((nodes, levels.shape[1])),
        np.empty(nodes, np.int64),
        np.zeros(nodes, np.int32),
        np.full(nodes, -1, np.int64),
        np.empty(nodes, np.int64),
    )
    for run in range(len(seeds)):
        found, tried = _follow_launch(ties, levels, before, now, run, seeds[run], tries)
        _try_backwards(ties, levels, tries, found)
        for node in tries.tried[:tried]:
            _weigh_person(
                weights[run, ties.audience[node]], tries.all_fail[node], has_run(now, node, run)
            )
            tries.triers[node] = 0
        for node in tries.queue[:found]:
            tries.steps[node] = -1


@inlined
def _follow_launch(
    ties: Ties, levels: Floats, before: Bits, now: Bits, run: int, seeds: Ints, tries: _Tries
) -> tuple[int, int]:
    """Walk outwards through the new adopters. Returns their number, and how many were tried."""
    found = done = tried = 0
    for seed in seeds:
        if seed >= 0 and tries.steps[seed] < 0 and not has_run(before, seed, run):
            tries.steps[seed], tries.queue[found], found = 0, seed, found + 1
    while done < found:
        tail, done = tries.queue[done], done + 1
        for arc in range(ties.start[tail], ties.start[tail + 1]):
            head = ties.heads[arc]
            steps = tries.steps[head]
            if has_run(before, head, run) or steps == 0 or 0 < steps < tries.steps[tail]:
                continue
            if steps < 0 and has_run(now, head, run):
                tries.steps[head], tries.queue[found], found = (
                    tries.steps[tail] + 1,
                    head,
                    found + 1,
                )
            tried = _try(tries, head, ties.chances[arc], levels[ties.audience[head]], tried)
    return found, tried


@inlined
def _try(tries: _Tries, node: int, chance: float, levels: Floats, tried: int) -> int:
    """Record one try on a person, and return the new number of people tried."""
    all_fail = tries.all_fail[node]
    tries.triers[node] += 1
    if tries.triers[node] == 1:
        tries.tried[tried], tried = node, tried + 1
        for level in range(len(levels)):
            all_fail[level] = 1.0
    _fail_once_more(all_fail, chance, levels)
    return tried


@inlined
def _try_backwards(ties: Ties, levels: Floats, tries: _Tries, found: int) -> None:
    """Add the tries on nearer adopters by each further one whom several could have won."""
    for tail in tries.queue[:found]:
        if tries.triers[tail] < 2:
            continue
        for arc in range(ties.start[tail], ties.start[tail + 1]):
            head = ties.heads[arc]
            if 0 < tries.steps[head] < tries.steps[tail]:
                _fail_once_more(
                    tries.all_fail[head], ties.chances[arc], levels[ties.audience[head]]
                )


@inlined
def _fail_once_more(all_fail: Floats, chance: float, levels: Floats) -> None:
    """Multiply in the chance that one more try fails, at each level of appeal."""
    for level in range(len(levels)):
        all_fail[level] *= max(1 - chance * levels[level], 0.0)


@inlined
def _weigh_person(weights: Floats, all_fail: Floats, adopted: bool) -> None:
    """Update one audience's weights by Bayes' rule, on whether one person adopted."""
    total = 0.0
    for level in range(len(weights)):
        weights[level] *= _SURPRISE + (1 - all_fail[level] if adopted else all_fail[level])
        total += weights[level]
    for level in range(len(weights)):
        weights[level] /= total
