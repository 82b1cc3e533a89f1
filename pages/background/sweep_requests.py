"""The sweeps that the pages ask for."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from asm_core.advice.limits import l_values, plans_to_compare
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.results.paper import PAPER_SETTINGS, paper_plans
from asm_core.runs.sweep import sweep_plans
from asm_core.settings import Settings
from pages.background.sweep_job import Request
from pages.setup.visit import Visit


def over_l(visit: Visit) -> Request:
    """The paper's policies. The visitor's own l plays no part, so moving it never starts a run."""
    setup = visit.setup
    with_coins = any(POLICIES[policy].may_pass for policy in setup.also)
    sizes = sorted(l_values(setup.k, setup.every_l, with_coins))
    untold = having(learns=True) if visit.problem.told else []
    policies = [*PAPER_POLICIES, *untold, *_comparisons(visit)]
    plans = sweep_plans(visit.problem, setup.k, sizes, None, policies)
    return _request(visit, plans, f"k = {setup.k}", setup.seeds)


def over_plans(visit: Visit) -> Request:
    setup, problem = visit.setup, visit.problem
    plans = plans_to_compare(problem, setup.k, setup.limits, setup.every_l)
    sizes = sorted({plan.l for plan in plans})
    plans += sweep_plans(problem, setup.k, sizes, None, [*PAPER_POLICIES, *_comparisons(visit)])
    return _request(visit, dict.fromkeys(plans), f"k = {setup.k}", setup.seeds)


def _comparisons(visit: Visit) -> list[str]:
    return [*visit.setup.also, *(["given"] if visit.setup.seeds else [])]


def over_k(visit: Visit) -> Request:
    """Up to twice the visitor's k, with l in the visitor's proportion."""
    setup = visit.setup
    most = min(2 * setup.k, visit.network.node_count)
    budgets = sorted(_spaced(0, most, 6) - {0})
    policies = [*PAPER_POLICIES, *setup.called_for, *setup.also]
    plans = sweep_plans(visit.problem, budgets, None, setup.l / setup.k, policies)
    return _request(visit, plans, f"k up to {most}, {setup.l / setup.k:.0%} in advance")


def paper_visit(visit: Visit) -> Visit:
    setup = visit.setup
    own = Settings(precision=setup.precision, seed=setup.seed, memory_mb=setup.memory_mb)
    return visit.under(replace(own, **PAPER_SETTINGS))


def paper_figure(visit: Visit) -> Request:
    return _request(visit, paper_plans(visit.network.node_count), "the paper's four panels")


def _spaced(low: int, high: int, steps: int) -> set[int]:
    return set(np.linspace(low, high, steps + 1).round().astype(int).tolist())


def _request(
    visit: Visit, plans: Iterable[Plan], budget: str, seeds: tuple[str, ...] = ()
) -> Request:
    problem, settings = visit.problem, visit.settings
    parts = [
        visit.network.title,
        budget,
        f"{problem.train_count} past and {problem.test_count} new products ({settings.tasks})",
        *([f"profit at a seed cost of {settings.seed_cost:g}"] if problem.prices else []),
        f"{settings.rounds} campaigns each",
        f"random seed {settings.seed}",
    ]
    return Request(visit.key, tuple(plans), seeds, summary=", ".join(parts))
