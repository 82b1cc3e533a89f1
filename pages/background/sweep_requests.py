"""The runs that the pages ask for."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from asm_core.advice.by_strength import FACTORS, ByStrength, by_strength, most_adapting
from asm_core.advice.limits import candidates, grid, l_values
from asm_core.advice.promise import fixed_lists
from asm_core.advice.robustness import STRENGTHS, Check, check_plan
from asm_core.advice.search import Search, at_own_l, search, typical_plans
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES
from asm_core.policies.plan import Plan
from asm_core.results.paper import PAPER_SETTINGS, paper_plans
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.sweep import sweep_plans
from asm_core.runs.sweeper import Sweeper
from asm_core.settings import Settings
from pages.background.sweep_job import Request, Result
from pages.setup.visit import Visit

SweeperAt = Callable[[float], Sweeper]


@dataclass(frozen=True, kw_only=True)
class SweepRequest(Request[SweepResult]):
    seeds: tuple[str, ...] = ()

    def run(self, sweeper_at: SweeperAt) -> SweepResult:
        with sweeper_at(1.0) as sweeper:
            return sweeper.run(self.plans, self.seeds)


@dataclass(frozen=True, kw_only=True)
class WorkRequest(Request[Result]):
    about: Hashable  # with the problem, it settles the result
    work: Callable[[SweeperAt], Result] = field(compare=False)

    def run(self, sweeper_at: SweeperAt) -> Result:
        return self.work(sweeper_at)


def for_advice(visit: Visit) -> WorkRequest[Search]:
    k, limits, every_l = visit.setup.k, visit.setup.limits, visit.setup.every_l

    def work(sweeper_at: SweeperAt) -> Search:
        with sweeper_at(1.0) as sweeper:
            return search(sweeper, k, limits, every_l)

    plans = typical_plans(candidates(visit.problem, k, limits, every_l))
    return _work(visit, ("advice", k, limits, every_l), work, plans)


def for_own_l(visit: Visit, found: Search) -> WorkRequest[Search]:
    l = visit.setup.l

    def work(sweeper_at: SweeperAt) -> Search:
        with sweeper_at(1.0) as sweeper:
            return at_own_l(sweeper, found, l)

    return _work(visit, ("own l", l, *found[:3]), work, [])


def for_check(visit: Visit, found: Search) -> WorkRequest[Check]:
    work = partial(check_plan, found=found, names=visit.problem.names)
    return _work(visit, ("check", *found[:3]), work, for_advice(visit).plans, len(STRENGTHS))


def over_strengths(visit: Visit, found: Search) -> WorkRequest[ByStrength]:
    plan = most_adapting(found.seeds_used, found.limits.unknown_product)
    work = partial(by_strength, plan=plan)
    return _work(visit, ("strengths", plan), work, [plan], len(FACTORS))


def for_untold(visit: Visit, k: int | None = None) -> SweepRequest:
    k = k or visit.setup.k
    return _request(visit, [most_adapting(k, unknown_product=True)], f"k = {k}, an unknown product")


def over_fixed_lists(visit: Visit, found: Search) -> SweepRequest:
    """From one seed to twice k, with all that the advice tried."""
    most = min(2 * found.k, visit.network.node_count)
    sizes = {*np.linspace(1, most, 12).round().astype(int).tolist(), min(found.k + 1, most)}
    plans = {*(Plan("gt", k, k) for k in sizes), *fixed_lists(found.result, 1)}
    return _request(visit, sorted(plans), f"fixed lists of up to {most} seeds")


def over_l(visit: Visit, k: int | None = None, more: Iterable[str] = ()) -> SweepRequest:
    """The paper's policies. The visitor's own l plays no part, so moving it never starts a run."""
    setup = visit.setup
    k = k or setup.k
    seeds = setup.seeds[:k]
    policies = [*PAPER_POLICIES, *more, *setup.also, *(["given"] if seeds else [])]
    sizes = l_values(k, setup.every_l, any(POLICIES[policy].may_pass for policy in policies))
    plans = sweep_plans(visit.problem, k, sorted(sizes), None, policies)
    return _request(visit, plans, f"k = {k}", seeds)


def over_grid(visit: Visit, found: Search) -> SweepRequest:
    """Every l against every limit on waits, which the advice itself never needs."""
    plan, k, setup = found.decision.plan, found.seeds_used, visit.setup
    plans = [*grid(visit.problem, k, setup.limits, setup.every_l), *filter(None, [plan])]
    return _request(
        visit, dict.fromkeys([*plans, *over_l(visit, k).plans]), f"k = {k}", setup.seeds[:k]
    )


def over_k(visit: Visit) -> SweepRequest:
    """Up to twice the visitor's k, with l in the visitor's proportion."""
    setup = visit.setup
    most = min(2 * setup.k, visit.network.node_count)
    budgets = sorted(set(np.linspace(0, most, 7).round().astype(int).tolist()) - {0})
    policies = [*PAPER_POLICIES, *setup.called_for, *setup.also]
    plans = sweep_plans(visit.problem, budgets, None, setup.l / setup.k, policies)
    return _request(visit, plans, f"k up to {most}, {setup.l / setup.k:.0%} in advance")


def paper_visit(visit: Visit) -> Visit:
    setup = visit.setup
    own = Settings(precision=setup.precision, seed=setup.seed, memory_mb=setup.memory_mb)
    return visit.under(replace(own, **PAPER_SETTINGS))


def paper_figure(visit: Visit) -> SweepRequest:
    return _request(visit, paper_plans(visit.network.node_count), "the paper's four panels")


def _work(
    visit: Visit,
    about: Hashable,
    work: Callable[[SweeperAt], Result],
    like: Iterable[Plan],
    passes: int = 1,
) -> WorkRequest[Result]:
    summary = _summary(visit, f"k = {visit.setup.k}")
    return WorkRequest(
        key=visit.key, plans=tuple(like), passes=passes, summary=summary, about=about, work=work
    )


def _request(
    visit: Visit, plans: Iterable[Plan], budget: str, seeds: tuple[str, ...] = ()
) -> SweepRequest:
    summary = _summary(visit, budget)
    return SweepRequest(key=visit.key, plans=tuple(plans), summary=summary, seeds=seeds)


def _summary(visit: Visit, budget: str) -> str:
    problem, settings = visit.problem, visit.settings
    parts = [
        visit.network.title,
        budget,
        f"{problem.train_count} past and {problem.test_count} new products ({settings.tasks})",
        *([f"profit at a seed cost of {settings.seed_cost:g}"] if problem.prices else []),
        f"{settings.rounds} campaigns each",
        f"random seed {settings.seed}",
    ]
    return ", ".join(parts)
