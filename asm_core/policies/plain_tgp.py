"""A reference implementation of Algorithm 1 of Tang and Yuan, *Adaptive Submodular Meta-Learning*.

This is the Two-phase Greedy Policy (TGP) with exact marginal gains, one run at a time. The numbers
in the comments are the paper's lines. The solver runs the same steps in `two_phase.py`, and
`tests/solver/test_plain_tgp.py` checks that both select the same items in the same order.
"""

from collections.abc import Callable, Sequence
from statistics import fmean
from typing import Any

from asm_core.objectives.objective import Objective


def two_phase_greedy(
    training: Sequence[Objective], task: Objective, k: int, l: int, observe: Callable[[Any], Any]
) -> list[Any]:
    """Return the k items that TGP selects. `observe(item)` selects one, and returns its state."""
    initial_set: list[Any] = []  # 1: S
    seen: dict[Any, Any] = {}  # 1: ψ, the partial realization

    def mean_gain(item: Any) -> float:
        return fmean(marginal_gain(past, item, {}, initial_set) for past in training)

    while len(initial_set) < l:  # 2
        others = [item for item in task.items if item not in initial_set]
        initial_set.append(max(others, key=mean_gain))  # 3

    for item in initial_set:  # 4, 5
        seen[item] = observe(item)  # 6

    while len(seen) < k:  # 7
        others = [item for item in task.items if item not in seen]  # 8
        best = max(others, key=lambda item: marginal_gain(task, item, seen, []))  # 9
        seen[best] = observe(best)  # 10, 11
    return list(seen)


def marginal_gain(task: Objective, item: Any, seen: dict[Any, Any], unseen: list[Any]) -> float:
    """Return an item's expected marginal gain, given the items `seen` and those still `unseen`.

    `seen` is the partial realization. `unseen` items are selected, but not yet observed.
    """
    return expected_utility(task, seen, [*unseen, item]) - expected_utility(task, seen, unseen)


def expected_utility(task: Objective, seen: dict[Any, Any], unseen: list[Any]) -> float:
    """Return the expected utility over the states of the `unseen` items, conditioned on `seen`."""
    if not unseen:
        return task.utility(seen)
    item, *rest = unseen
    states = task.states(item, seen).items()
    return sum(p * expected_utility(task, seen | {item: state}, rest) for state, p in states if p)
