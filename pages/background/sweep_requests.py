"""The runs that the pages ask for."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from asm_core.advice.limits import Limits, candidates, grid, l_values
from asm_core.advice.robustness import STRENGTHS, check_at
from asm_core.advice.search import Search, search, typical_plans
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.results.paper import PAPER_SETTINGS, paper_plans
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.sweep import sweep_plans
from asm_core.runs.sweeper import Sweeper
from asm_core.settings import Settings
from pages.background.sweep_job import Request
from pages.setup.visit import Visit


@dataclass(frozen=True, kw_only=True)
class SweepRequest(Request[SweepResult]):
    seeds: tuple[str, ...] = ()

    def run(self, sweeper: Sweeper) -> SweepResult:
        return sweeper.run(self.plans, self.seeds)


@dataclass(frozen=True, kw_only=True)
class AdviceRequest(Request[Search]):
    k: int
    limits: Limits
    every_l: bool
    checked: Search | None = field(default=None, compare=False)  # the advice at strength 1

    def run(self, sweeper: Sweeper) -> Search:
        if self.checked:
            return check_at(sweeper, self.checked)
        return search(sweeper, self.k, self.limits, self.every_l)


def for_advice(visit: Visit) -> AdviceRequest:
    setup = visit.setup
    return AdviceRequest(
        key=visit.key,
        plans=tuple(typical_plans(candidates(visit.problem, setup.k, setup.limits, setup.every_l))),
        summary=_summary(visit, f"k = {setup.k}"),
        k=setup.k,
        limits=setup.limits,
        every_l=setup.every_l,
    )


def for_check(visit: Visit, found: Search, strength: float) -> AdviceRequest:
    request = for_advice(visit)
    summary = f"every tie {STRENGTHS[strength]}, {request.summary}"
    return replace(request, strength=strength, summary=summary, checked=found)


def over_l(visit: Visit, k: int | None = None, more: Iterable[str] = ()) -> SweepRequest:
    """The paper's policies. The visitor's own l plays no part, so moving it never starts a run."""
    setup = visit.setup
    k, untold = k or setup.k, having(learns=True) if visit.problem.told else []
    seeds = setup.seeds[:k]
    policies = [*PAPER_POLICIES, *untold, *more, *setup.also, *(["given"] if seeds else [])]
    sizes = l_values(k, setup.every_l, any(POLICIES[policy].may_pass for policy in policies))
    plans = sweep_plans(visit.problem, k, sorted(sizes), None, policies)
    return _request(visit, plans, f"k = {k}", seeds)


def over_grid(visit: Visit, found: Search) -> SweepRequest:
    """Every l against every limit on waits, which the advice itself never needs."""
    plan, setup = found.decision.plan, visit.setup
    k = plan.k if plan else setup.k
    plans = grid(visit.problem, k, setup.limits, setup.every_l)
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
