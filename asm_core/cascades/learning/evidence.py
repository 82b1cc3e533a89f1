"""The posterior update, by Bayes' rule, from the nodes that a batch of seeds activated.

Each node with an activation attempt on it is evidence on its own audience's appeal (see `belief`).
If it stayed inactive, every attempt failed. If it became active, at least one succeeded.

The order of activations is not observed, so the likelihood is approximate. Let depth be the
distance from the seeds through newly active nodes. A newly active node is assumed to have had an
attempt from each newly active in-neighbour of no greater depth, and from each deeper one that
several nodes could have activated. Where nearly all nodes become active, those are most of the
attempts.
"""

from typing import NamedTuple

import numpy as np

from asm_core.arrays import Bits, Floats, Ints
from asm_core.cascades.coins import has_run
from asm_core.compiled import inlined, kernel

_SURPRISE = 1e-9  # a floor on the likelihood, so that no observation rules out every level


class Ties(NamedTuple):
    """The out-arcs in CSR form, with their mean probabilities over the training tasks."""

    start: Ints
    heads: Ints
    chances: Floats
    audience: Ints  # each node's


class _Tries(NamedTuple):
    """Scratch arrays that record the activation attempts on each node, in one cascade."""

    all_fail: Floats  # by node and level: the probability that every attempt on it fails
    tried: Ints
    triers: Ints  # by node: the attempts on it from nodes of no greater depth
    steps: Ints  # by node: its depth, if it is newly active and has been found; else -1
    queue: Ints


@kernel
def weigh(
    ties: Ties, levels: Floats, weights: Floats, before: Bits, now: Bits, seeds: Ints
) -> None:
    """Update each run's posterior `weights` in place, from the nodes newly active in `now`."""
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
    """Search the newly active nodes breadth-first from the seeds, recording their attempts.

    Return the number of nodes found, and the number with an attempt on them.
    """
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
    """Record one activation attempt on a node, and return the new number of nodes attempted."""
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
    """Add the attempts on shallower nodes by each node that several could have activated."""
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
    """Multiply in the probability that one more attempt fails, at each level of appeal."""
    for level in range(len(levels)):
        all_fail[level] *= max(1 - chance * levels[level], 0.0)


@inlined
def _weigh_person(weights: Floats, all_fail: Floats, adopted: bool) -> None:
    """Update one audience's posterior by Bayes' rule, on whether one node became active."""
    total = 0.0
    for level in range(len(weights)):
        weights[level] *= _SURPRISE + (1 - all_fail[level] if adopted else all_fail[level])
        total += weights[level]
    for level in range(len(weights)):
        weights[level] /= total
