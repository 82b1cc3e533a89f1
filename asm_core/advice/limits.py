"""What the user asks of a plan, and the plans that could answer them."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

from asm_core.errors import InputError, check_count
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.runs.sweep import sweep_plans

_EVERY_L_UP_TO, _EVERY_LIMIT_UP_TO = 10, 6
_SOME_LIMITS = (0, 1, 2, 4)  # each further wait buys less
_LEARNER_LIMITS = (1, 2)  # its runs are dearer


@dataclass(frozen=True)
class Limits:
    """What the user asks of a plan."""

    keep: float = 1.0  # the share of the best result
    waits: int | None = None  # at most
    min_l: int = 0  # seeds that must be fixed in advance
    unknown_product: bool = False  # nobody can say how the new product will spread
    initial: tuple[int, ...] | None = None  # the user's own initial set

    def __post_init__(self) -> None:
        if not isinstance(self.keep, Real) or not 0 < self.keep <= 1:
            raise InputError(f"keep must be a share above 0 and at most 1, not {self.keep!r}.")
        check_count("waits", self.waits or 0)
        check_count("min-l", self.min_l)
        if self.initial is not None and self.min_l > len(self.initial):
            raise InputError(
                f"At least {self.min_l} seeds in advance were asked for (min-l), but your initial "
                f"set has {len(self.initial)}."
            )

    def allow(self, plan: Plan) -> bool:
        """Return whether a plan keeps to these limits. A learner needs a seed in advance."""
        if plan.l < self.min_l or (self.waits is not None and plan.waits > self.waits):
            return False
        if not self._allow_initial_set(plan):
            return False
        if not plan.traits.adapts:
            return True
        return plan.traits.learns and plan.l > 0 if self.unknown_product else plan.traits.knows_task

    def _allow_initial_set(self, plan: Plan) -> bool:
        """Return whether a plan has just the user's own people in advance, if they named any.

        For an unknown product the alternative to learning is a fixed list, so GT may add to them.
        """
        if plan.initial != (self.initial or ()):
            return False
        if self.initial is None or (plan.traits.adapts and plan.l == len(self.initial)):
            return True
        return plan.policy == "gt" and (self.unknown_product or plan.k == len(self.initial))


def is_candidate(plan: Plan) -> bool:
    """Return whether a plan is one that could be advised.

    A policy with nothing left to choose is only a fixed list, and one that opens by tossing a coin
    gives no instructions.
    """
    is_idle = plan.traits.adapts and plan.l == plan.k
    is_tossed = len(plan.variant.branches) > 1
    return plan.traits.is_advised and not (is_idle or is_tossed)


def l_values(k: int, every_l: bool = False, with_coins: bool = False) -> set[int]:
    """Return the values of l to run: all of them for a small k, and about six for a large one.

    `with_coins` adds 1 and k − 1, at which TRGP tosses a coin.
    """
    if every_l or k <= _EVERY_L_UP_TO:
        return set(range(k + 1))
    quarters = {round(k * quarter / 4) for quarter in range(5)}
    return quarters | ({1, k - 1} if with_coins else {k - k // 10})


def curve_plans(
    problem: Problem, k: int, every_l: bool, more: Iterable[str] = (), own: int = 0
) -> list[Plan]:
    """Return the plans of a chart against l: the paper's policies, and any `more`.

    They include l = `own`, to compare with an initial set of that size.
    """
    policies = [*PAPER_POLICIES, *more]
    sizes = l_values(k, every_l, any(POLICIES[policy].may_pass for policy in policies))
    return sweep_plans(problem, k, sorted(sizes | {own}), None, policies)


def further_policies(measure: str, unknown_product: bool) -> list[str]:
    """Return the policies beyond the paper's three that the objective or the user's case needs."""
    passing = having(may_pass=True) if measure == "profit" else []
    return passing + having(learns=True) if unknown_product else passing


def candidates(problem: Problem, k: int, limits: Limits, every_l: bool = False) -> list[Plan]:
    """List every plan that could be advised. Under profit, k is the most seeds."""
    (fixed,) = sweep_plans(problem, k, 0, None, ["gt"])
    if limits.min_l > k:
        raise InputError(f"min-l = {limits.min_l} is more than all k = {k} seeds.")
    if limits.unknown_product and not problem.has_network:
        problem.learner()  # it says why there is none
    budgets = _budgets(fixed.k) if problem.measure == "profit" else [fixed.k]
    fewest = max(limits.min_l, len(limits.initial or ()))
    plans = [
        plan
        for budget in sorted({*budgets, fewest or k})
        if budget == k or (problem.measure == "profit" and budget >= fewest)
        for plan in grid(problem, budget, limits, every_l)
        if budget == k or not plan.traits.may_pass  # which places fewer by itself
    ]
    return [plan for plan in plans if is_candidate(plan) and limits.allow(plan)]


def grid(problem: Problem, k: int, limits: Limits, every_l: bool = False) -> list[Plan]:
    """List the plans for each l and each limit on waits, always with the user's own limits."""
    sizes = sorted(l_values(k, every_l) | {limits.min_l, int(limits.unknown_product)})
    sizes = sizes if limits.initial is None else [len(limits.initial)]
    waits = {*(range(k) if k <= _EVERY_LIMIT_UP_TO else _SOME_LIMITS), k, limits.waits or 0}
    if limits.unknown_product:
        waits = {*_LEARNER_LIMITS, k, limits.waits or k}
    policies = [
        key
        for key, policy in POLICIES.items()
        if policy.is_advised
        and (problem.has_network or not policy.needs_network)
        and (problem.measure != "spread" or not policy.may_pass)
        and (not policy.adapts or policy.learns == limits.unknown_product)
    ]
    return sweep_plans(problem, k, sizes, None, policies, sorted(waits), limits.initial or ())


def _budgets(k: int) -> set[int]:
    """Return the numbers of seeds to try: each one for a small k, else in steps of a quarter."""
    budgets, budget = {k}, 1
    while budget < k:
        budgets.add(budget)
        budget += 1 if k <= _EVERY_L_UP_TO else max(1, budget // 4)
    return budgets
