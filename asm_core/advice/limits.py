"""The user's constraints on a plan, and the candidate plans that satisfy them."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real

from asm_core.errors import InputError, check_count
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.runs.sweep import sweep_plans

_EVERY_L_UP_TO, _EVERY_LIMIT_UP_TO = 10, 6
_SOME_LIMITS = (0, 1, 2, 4)  # on waits, which have diminishing returns
_LEARNER_LIMITS = (1, 2)  # fewer, as the learner is slower to simulate


@dataclass(frozen=True)
class Limits:
    """The user's constraints on a plan."""

    keep: float = 1.0  # the fraction of the best mean score to keep
    waits: int | None = None  # the most waits for a cascade
    min_l: int = 0  # the smallest size of the initial set
    unknown_product: bool = False  # the test task's propagation probabilities are unknown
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
        """Return whether a plan satisfies these limits. The learner needs l of at least 1."""
        if plan.l < self.min_l or (self.waits is not None and plan.waits > self.waits):
            return False
        if not self._allow_initial_set(plan):
            return False
        if not plan.traits.adapts:
            return True
        return plan.traits.learns and plan.l > 0 if self.unknown_product else plan.traits.knows_task

    def _allow_initial_set(self, plan: Plan) -> bool:
        """Return whether a plan's initial set is exactly the user's own, if they gave one.

        For an unknown task the alternative to the learner is a non-adaptive seed set, so GT may
        extend the user's set.
        """
        if plan.initial != (self.initial or ()):
            return False
        if self.initial is None or (plan.traits.adapts and plan.l == len(self.initial)):
            return True
        return plan.policy == "gt" and (self.unknown_product or plan.k == len(self.initial))


def is_candidate(plan: Plan) -> bool:
    """Return whether a plan can be recommended.

    An adaptive policy with l = k is excluded, since it is only a fixed seed set. So is one that
    starts with a coin toss, since it cannot be written as instructions.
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
    """Return the plans for a chart against l: the paper's policies, and any in `more`.

    They include l = `own`, for comparison with the user's initial set of that size.
    """
    policies = [*PAPER_POLICIES, *more]
    sizes = l_values(k, every_l, any(POLICIES[policy].may_pass for policy in policies))
    return sweep_plans(problem, k, sorted(sizes | {own}), None, policies)


def further_policies(measure: str, unknown_product: bool) -> list[str]:
    """Return the policies beyond the paper's three that profit or an unknown task needs."""
    passing = having(may_pass=True) if measure == "profit" else []
    return passing + having(learns=True) if unknown_product else passing


def candidates(problem: Problem, k: int, limits: Limits, every_l: bool = False) -> list[Plan]:
    """List every plan that can be recommended. Under profit, k is the maximum budget."""
    (fixed,) = sweep_plans(problem, k, 0, None, ["gt"])
    if limits.min_l > k:
        raise InputError(f"min-l = {limits.min_l} is more than all k = {k} seeds.")
    if limits.unknown_product and not problem.has_network:
        problem.learner()  # raises an error that says why there is no learner
    budgets = _budgets(fixed.k) if problem.measure == "profit" else [fixed.k]
    fewest = max(limits.min_l, len(limits.initial or ()))
    plans = [
        plan
        for budget in sorted({*budgets, fewest or k})
        if budget == k or (problem.measure == "profit" and budget >= fewest)
        for plan in grid(problem, budget, limits, every_l)
        if budget == k or not plan.traits.may_pass  # it can already use fewer seeds
    ]
    return [plan for plan in plans if is_candidate(plan) and limits.allow(plan)]


def grid(problem: Problem, k: int, limits: Limits, every_l: bool = False) -> list[Plan]:
    """List the plans over a grid of l and limits on waits, which includes the user's values."""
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
    """Return the budgets to try: all up to a small k, or else steps that grow by about 25%."""
    budgets, budget = {k}, 1
    while budget < k:
        budgets.add(budget)
        budget += 1 if k <= _EVERY_L_UP_TO else max(1, budget // 4)
    return budgets
