"""The four terms in Tang and Yuan's proof of Theorem 1, computed exactly on a tiny network.

The proof runs TGP and the optimal policy in the same realization, each as if it were alone, and
counts the nodes that either activates. So this enumerates every live-edge graph, whereas `Solver`
enumerates only the partial realizations that one policy can observe.
"""

from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.cascades.problem import CascadeProblem
from asm_core.exact.solver import Solver
from asm_core.exact.task import ExactTask
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Task


class ProofTerms(NamedTuple):
    """Expected spreads, averaged over the training tasks. TGP's own is `initial` + `later`."""

    initial: float  # of TGP's initial set
    later: float  # the marginal gain of its adaptive seed, in its own run
    optimum: float
    # The marginal gain of each, given those before it: TGP's initial set, the optimal initial set,
    # TGP's later seed, and the optimal policy's later seed.
    together: tuple[float, ...]


def proof_terms(problem: CascadeProblem, l: int) -> ProofTerms:
    """Return the proof's terms for k = l + 1, where the optimal later seed is a greedy one.

    It enumerates 2^arcs live-edge graphs, so it suits about 16 arcs.
    """
    solver, network = Solver(problem), problem.network
    (greedy,) = solver.initial_sets(l, 0)
    optimal = max(
        map(frozenset, combinations(range(network.node_count), l)),
        key=lambda seeds: fmean(task.after(seeds, 1, None) for task in solver.tasks),
    )
    live = np.arange(2**network.arc_count)[:, None] >> np.arange(network.arc_count) & 1
    reach, rows = _reach(network, live), []
    for number, task in enumerate(solver.tasks):
        p = problem.tasks.probabilities(Task(number, training=True)).astype(float)
        chances: Floats = np.where(live, p, 1 - p).prod(axis=1)
        (ours, our_later), (best, best_later) = (_run(task, reach, s) for s in (greedy, optimal))
        stacked = np.bitwise_or.accumulate([ours, best, our_later, best_later])
        rows.append(np.bitwise_count([*stacked, ours | our_later, best | best_later]) @ chances)
    *totals, tgp, optimum = np.mean(rows, axis=0).tolist()
    together = tuple(np.diff(totals, prepend=0).tolist())
    return ProofTerms(totals[0], tgp - totals[0], optimum, together)


def _reach(network: Network, live: Ints) -> Ints:
    """Return the set reachable from each node in each live-edge graph, as a bitmask."""
    reach = np.tile(1 << np.arange(network.node_count)[:, None], len(live))
    for _ in range(network.node_count):
        for arc, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
            reach[tail] |= reach[head] * live[:, arc]
    return reach


def _run(task: ExactTask, reach: Ints, initial_set: frozenset[int]) -> tuple[Ints, Ints]:
    """Return the nodes that an initial set and the next greedy seed each reach, in each graph."""
    active = np.bitwise_or.reduce(reach[list(initial_set)], axis=0)
    later = np.zeros_like(active)
    for seen in np.unique(active).tolist():
        if gains := task.open_gains(seen):
            later[active == seen] = reach[max(gains, key=gains.__getitem__), active == seen]
    return active, later
