"""The optimal two-phase policy, and each policy's exact value, on the training tasks."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import combinations
from statistics import fmean

import pandas as pd

from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.exact.cascade import CascadeMoves
from asm_core.exact.task import (
    MOST_ITEMS,
    MOST_OUTCOMES,
    ExactTask,
    Moves,
    OutcomeLimit,
    pick_chances,
)
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.objective import ObjectiveMoves
from asm_core.objectives.protocol import Task
from asm_core.policies.catalogue import POLICIES
from asm_core.policies.plan import make_plan

EXACT_POLICIES = ("tgp", "rmg", "gt", "trgp")
_Picks = frozenset[int]


def exact_table(
    problem: CascadeProblem | CustomProblem, k: int, policies: Sequence[str] = EXACT_POLICIES
) -> pd.DataFrame:
    """Return each policy's exact value on the training tasks, beside the optimum, for every l.

    It enumerates every outcome, so it suits only tiny problems.

    Args:
        problem: A problem with at most 12 nodes or items.
        k: The number of seeds for each task.
        policies: Any of "tgp", "rmg", "gt" and "trgp". By default, all four.

    Returns:
        A table with a row for each policy and each l from 0 to k. Its columns are `policy`, `k`,
        `l`, the policy's `value`, the `optimum`, the proven approximation `ratio`, and the lower
        bound `floor`, which is the ratio times the optimum. The last two are NaN where no ratio is
        proven, or the problem is found to violate the proof's assumptions.

    Raises:
        InputError: If a policy has no exact value, k is out of range, or the problem has more than
            12 items or needs more than 3,000,000 outcomes.

    Example:
        >>> from asm_core import Network, Settings
        >>> network = Network.from_edges([("a", "b", 0.5)], columns=["p"])
        >>> problem = CascadeProblem(network, Settings(tasks="columns", test_on_training=True))
        >>> exact_table(problem, k=1).optimum.tolist()[0]
        1.5
    """
    for policy in policies:
        if make_plan(policy, k, 0, len(problem.labels)).policy not in EXACT_POLICIES:
            raise InputError(f"Exact values exist for {', '.join(EXACT_POLICIES)}, not {policy}.")
    solver = Solver(problem)
    optimum = [solver.optimum(k, l) for l in range(k + 1)]
    values = {(policy, l): solver.value(policy, k, l) for policy in policies for l in range(k + 1)}
    rows = []
    for (policy, l), value in values.items():
        ratio = solver.ratio(policy, k, l)
        rows.append((policy, k, l, value, optimum[l], ratio, ratio * optimum[l]))
    return pd.DataFrame(rows, columns=["policy", "k", "l", "value", "optimum", "ratio", "floor"])


class Solver:
    """The exact values of policies on a tiny problem, averaged over its training tasks."""

    def __init__(
        self, problem: CascadeProblem | CustomProblem, most_outcomes: float = MOST_OUTCOMES
    ) -> None:
        if len(problem.labels) > MOST_ITEMS:
            raise InputError(
                f"Too large to solve exactly: {len(problem.labels):,} items, and the limit is "
                f"{MOST_ITEMS}."
            )
        self._limit = OutcomeLimit(most_outcomes)
        self._items = range(len(problem.labels))
        self._can_lose = False
        sources: list[Moves]
        if isinstance(problem, CustomProblem):
            sources = [ObjectiveMoves(objective) for objective in problem.training]
        else:
            self._can_lose = problem.can_lose
            tasks = (Task(number, training=True) for number in range(problem.train_count))
            sources = [
                CascadeMoves(problem.network, probabilities, problem.prices, self._limit)
                for probabilities in map(problem.tasks.probabilities, tasks)
            ]
        self.tasks = [ExactTask(source, self._limit) for source in sources]

    def optimum(self, k: int, l: int) -> float:
        """Return the optimal value with at most l initial items and k − l adaptive picks."""
        return max(
            fmean(task.after(frozenset(initial), k - l, None) for task in self.tasks)
            for size in range(l + 1)
            for initial in combinations(self._items, size)
        )

    def value(self, policy: str, k: int, l: int) -> float:
        """Return a policy's expected value, over every outcome and its own random choices."""
        if policy == "rmg":
            return sum(
                chance * fmean(task.value(self._complete(task, initial, k)) for task in self.tasks)
                for initial, chance in self.rmg_sets(k, l).items()
            )
        plan = make_plan(policy, k, l, len(self._items))
        shortlist = plan.l if plan.traits.may_pass else 0
        return sum(
            chance * self._two_phase(plan.l if uses_initial else 0, shortlist, rounds, width)
            for chance, _, uses_initial, rounds, width in plan.variant.branches
        )

    def ratio(self, policy: str, k: int, l: int) -> float:
        """Return the policy's proven approximation ratio, or NaN if none holds here.

        Call it after `value` and `optimum`, since their enumeration is what detects a violated
        assumption, such as a negative marginal gain or utility.
        """
        traits = POLICIES[policy]
        is_hurt = not traits.may_pass and any(task.met_loss for task in self.tasks)
        if is_hurt or self._can_lose or any(task.met_negative_utility for task in self.tasks):
            return math.nan
        return traits.variant(k, l).ratio

    def initial_sets(self, size: int, shortlist: int) -> dict[_Picks, float]:
        """Return the distribution of initial sets under greedy, or random greedy if `shortlist`."""
        sets: dict[_Picks, float] = {frozenset(): 1.0}
        for _ in range(size):
            grown: dict[_Picks, float] = defaultdict(float)
            for picks, chance in sets.items():
                gains = self.mean_gains(picks)
                for item, item_chance in pick_chances(gains, shortlist).items():
                    grown[picks if item is None else picks | {item}] += chance * item_chance
            sets = grown
        return sets

    def _two_phase(self, size: int, training_shortlist: int, rounds: int, shortlist: int) -> float:
        """Return the value of a greedy initial set of this size, then `rounds` adaptive picks."""
        return sum(
            chance * fmean(task.after(initial, rounds, shortlist) for task in self.tasks)
            for initial, chance in self.initial_sets(size, training_shortlist).items()
        )

    def mean_gains(self, shared: _Picks, private: Sequence[_Picks] = ()) -> dict[int, float]:
        """Return each item's mean marginal gain over the tasks, given the `shared` picks.

        `private` holds any further picks that each task has of its own.
        """
        self._limit.spend(len(self._items) * len(self.tasks))
        pairs = list(zip(self.tasks, private or [frozenset()] * len(self.tasks), strict=True))
        return {
            item: fmean(task.gain(shared | own, item) for task, own in pairs)
            for item in self._items
            if item not in shared
        }

    def _complete(self, task: ExactTask, picks: _Picks, size: int) -> _Picks:
        """Extend the picks to `size` items, by non-adaptive greedy on one task."""
        while len(picks) < min(size, len(self._items)):
            picks |= _best(
                {item: task.gain(picks, item) for item in self._items if item not in picks}
            )
        return picks

    def rmg_sets(self, k: int, l: int) -> dict[_Picks, float]:
        """Return the distribution of the initial sets that RMG trains."""

        @cache
        def finish(shared: _Picks, private: tuple[_Picks, ...], steps: int) -> dict[_Picks, float]:
            if len(shared) == l:
                return {shared: 1.0}
            grown = finish(shared | _best(self.mean_gains(shared, private)), private, steps)
            if steps == k - l:
                return grown
            private = tuple(
                self._complete(task, shared | own, len(shared | own) + 1)
                for task, own in zip(self.tasks, private, strict=True)
            )
            sets: dict[_Picks, float] = defaultdict(float)
            for weight, later in ((l / k, grown), (1 - l / k, finish(shared, private, steps + 1))):
                for picks, chance in later.items():
                    sets[picks] += weight * chance
            return sets

        return finish(frozenset(), (frozenset(),) * len(self.tasks), 0)


def _best(gains: dict[int, float]) -> _Picks:
    """Return the item with the highest gain, as a set of one."""
    return frozenset(item for item in pick_chances(gains, 0) if item is not None)
