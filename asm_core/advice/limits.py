"""What the user asks of a plan, and the plans worth running to answer them."""

from dataclasses import dataclass
from numbers import Real

from asm_core.errors import InputError, check_count
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.runs.sweep import sweep_plans

_EVERY_L_UP_TO, _EVERY_LIMIT_UP_TO = 10, 6
_SOME_LIMITS = (0, 1, 2, 4)  # each further wait buys less
_LEARNER_LIMITS = (1, 2)  # its runs are dearer


@dataclass(frozen=True)
class Limits:
    keep: float = 1.0  # the share of the best result
    waits: int | None = None  # at most
    min_l: int = 0  # seeds that must be fixed in advance
    unknown_product: bool = False  # nobody can say how the new product will spread

    def __post_init__(self) -> None:
        if not isinstance(self.keep, Real) or not 0 < self.keep <= 1:
            raise InputError(f"keep must be a share above 0 and at most 1, not {self.keep!r}.")
        check_count("waits", self.waits or 0)
        check_count("min-l", self.min_l)

    def can_follow(self, plan: Plan) -> bool:
        """With what is known of the product. The learner's first launch is always in advance."""
        if not plan.traits.adapts:
            return True
        return plan.traits.learns and plan.l > 0 if self.unknown_product else not plan.traits.learns


def l_values(k: int, every_l: bool = False, with_coins: bool = False) -> set[int]:
    """Every l for a small k, and about six for a large one."""
    if every_l or k <= _EVERY_L_UP_TO:
        return set(range(k + 1))
    quarters = {round(k * quarter / 4) for quarter in range(5)}
    return quarters | ({1, k - 1} if with_coins else {k - k // 10})


def plans_to_compare(problem: Problem, k: int, limits: Limits, every_l: bool = False) -> list[Plan]:
    """The user's own limits are always among the plans."""
    (fixed_list,) = sweep_plans(problem, k, 0, None, ["gt"])
    if limits.min_l > k:
        raise InputError(f"min-l = {limits.min_l} is more than all k = {k} seeds.")
    can_pass = problem.measure != "spread"
    sizes = sorted(l_values(k, every_l, can_pass) | {limits.min_l})
    waits = {*(range(k) if k <= _EVERY_LIMIT_UP_TO else _SOME_LIMITS), k, limits.waits or 0}
    can_run = {} if problem.has_network else {"needs_network": False}
    lists = having(is_advised=True, adapts=False, **can_run)
    if not limits.unknown_product:
        told = having(is_advised=True, is_told=True)
        policies = [*(key for key in told if can_pass or not POLICIES[key].may_pass), *lists]
        return sweep_plans(problem, fixed_list.k, sizes, None, policies, sorted(waits))
    sizes = sorted({*sizes, 1})
    waits = {*_LEARNER_LIMITS, k, limits.waits or k}
    learning = sweep_plans(problem, fixed_list.k, sizes, None, having(learns=True), sorted(waits))
    others = sweep_plans(problem, fixed_list.k, sizes, None, ["tgp", *lists])  # TGP as a yardstick
    return [plan for plan in learning if plan.l or not plan.batched] + others
