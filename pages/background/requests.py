"""Builders of the `Request` for each result that a page can show."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from asm_core.advice.by_strength import FACTORS, ByStrength, by_strength, most_adapting
from asm_core.advice.limits import candidates, curve_plans, grid
from asm_core.advice.robustness import STRENGTHS, Check, check_plan
from asm_core.advice.search import Search, at_own_l, fixed_list_plans, search, typical_plans
from asm_core.figures.browser.instrument import instrument, pictures
from asm_core.figures.browser.scene import Data
from asm_core.policies.catalogue import PAPER_POLICIES
from asm_core.policies.plan import Plan
from asm_core.policies.trained import Trained
from asm_core.results.generalisation import Generalisation
from asm_core.results.paper import PAPER_SETTINGS, paper_plans
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.forecast import training_seconds
from asm_core.runs.past_products import generalisation, generalisation_seconds
from asm_core.runs.race import train_for_replay
from asm_core.runs.sweep import sweep_plans
from asm_core.runs.typical import PRODUCTS_SHOWN, first_typical_runs
from asm_core.settings import Settings
from pages.background.runner import Request, RunContext, Trial
from pages.background.store import Result
from pages.setup.visit import Visit


def for_advice(visit: Visit) -> Request[Search]:
    k, limits, every_l = visit.setup.k, visit.limits, visit.setup.every_l

    def work(context: RunContext) -> Search:
        with context.sweeper_at(1.0) as sweeper:
            return search(sweeper, k, limits, every_l)

    plans = typical_plans(candidates(visit.problem, k, limits, every_l))
    return _request(visit, ("advice", k, limits, every_l), work, plans)


def for_own_l(visit: Visit, found: Search) -> Request[Search]:
    l = visit.setup.l

    def work(context: RunContext) -> Search:
        with context.sweeper_at(1.0) as sweeper:
            return at_own_l(sweeper, found, l)

    return _request(visit, ("own l", l, found.identity), work)


def for_check(visit: Visit, found: Search) -> Request[Check]:
    """Request the plan's sensitivity check, with propagation probabilities scaled down and up."""

    def work(context: RunContext) -> Check:
        return check_plan(context.sweeper_at, found, context.problem.names)

    return _request(visit, ("check", found.identity), work, for_advice(visit).plans, len(STRENGTHS))


def over_strengths(visit: Visit, k: int) -> Request[ByStrength]:
    plan = most_adapting(k, visit.setup.unknown_product)

    def work(context: RunContext) -> ByStrength:
        return by_strength(context.sweeper_at, plan)

    return _request(visit, ("strengths", plan), work, [plan], len(FACTORS))


def for_learner(visit: Visit, k: int | None = None) -> Request[SweepResult]:
    """Request a sweep of the learner, which is not given the propagation probabilities."""
    k = k or visit.setup.k
    return _sweep(visit, [most_adapting(k, unknown_product=True)], f"k = {k}, an unknown product")


def over_fixed_lists(visit: Visit, found: Search) -> Request[SweepResult]:
    """Request fixed seed sets of sizes 1 to 2k, including all that the adviser tried."""
    plans = fixed_list_plans(found, visit.network.node_count)
    return _sweep(visit, plans, f"fixed lists of up to {plans[-1].k} seeds")


def over_l(visit: Visit, k: int | None = None, more: Iterable[str] = ()) -> Request[SweepResult]:
    """Request a sweep over l of the paper's policies, and of any in `more`.

    The request does not depend on the visitor's own l, so changing that never starts a job.
    """
    setup = visit.setup
    k = k or setup.k
    seeds = setup.seeds[:k]
    policies = [*more, *setup.also, *(["given"] if seeds else [])]
    return _sweep(
        visit,
        curve_plans(visit.problem, k, setup.every_l, policies, len(visit.initial)),
        f"k = {k}",
        seeds,
    )


def for_instrument(visit: Visit) -> Request[Data]:
    """Request the Overview's data: the sweep over l, and typical runs at each l.

    The typical runs are on the first few test tasks, and are drawn as soon as those are evaluated,
    while the sweep continues.
    """
    curves, seeds, own = over_l(visit), visit.setup.seeds, visit.initial
    plans = [*curves.plans, *([Plan("tgp", visit.setup.k, len(own), initial=own)] if own else [])]

    def work(context: RunContext) -> Data:
        problem, drawn = context.problem, Data()
        first = min(PRODUCTS_SHOWN, problem.test_count)

        def shown(result: SweepResult) -> Callable[[], Data]:
            return partial(instrument, problem, result, Data(drawn))  # lazy: few are ever drawn

        def with_pictures(result: SweepResult) -> Callable[[], Data]:
            drawn.update(pictures(problem, first_typical_runs(problem, result, context.stop)))
            return shown(result)

        with context.sweeper_at(1.0, shown) as sweeper:
            context.show_at_once(partial(with_pictures, sweeper.run(plans, seeds, first)))
            return instrument(problem, sweeper.run(plans, seeds), drawn)

    return _request(visit, ("instrument", curves.result_key, own), work, plans)


def over_grid(visit: Visit, found: Search) -> Request[SweepResult]:
    """Request the full grid of l against the limit on waits, which the adviser does not need."""
    plan, k, setup = found.decision.plan, found.seeds_used, visit.setup
    plans = [*grid(visit.problem, k, setup.limits, setup.every_l), *filter(None, [plan])]
    return _sweep(
        visit, dict.fromkeys([*plans, *over_l(visit, k).plans]), f"k = {k}", setup.seeds[:k]
    )


def over_k(visit: Visit) -> Request[SweepResult]:
    """Request a sweep over budgets up to twice the visitor's k, at the visitor's ratio l/k."""
    setup = visit.setup
    most = min(2 * setup.k, visit.network.node_count)
    budgets = sorted(set(np.linspace(0, most, 7).round().astype(int).tolist()) - {0})
    policies = [*PAPER_POLICIES, *setup.needed_policies, *setup.also]
    plans = sweep_plans(visit.problem, budgets, None, setup.l / setup.k, policies)
    return _sweep(visit, plans, f"k up to {most}, {setup.l / setup.k:.0%} in advance")


def paper_visit(visit: Visit) -> Visit:
    """Return a visit to the same network, with the paper's settings."""
    setup = visit.setup
    own = Settings(precision=setup.precision, seed=setup.seed, memory_mb=setup.memory_mb)
    return visit.under(replace(own, **PAPER_SETTINGS))


def paper_figure(visit: Visit) -> Request[SweepResult]:
    return _sweep(visit, paper_plans(visit.network.node_count), "the paper's four panels")


def for_training(visit: Visit, plans: tuple[Plan, ...]) -> Request[Trained]:
    def work(context: RunContext) -> Trained:
        return train_for_replay(context.problem, plans, context.stop)

    trial = partial(training_seconds, plans=plans)
    return _request(visit, ("training", plans), work, passes=0, trial=trial)


def over_past_products(visit: Visit, sizes: Sequence[int]) -> Request[Generalisation]:
    k = visit.setup.k

    def work(context: RunContext) -> Generalisation:
        return generalisation(context.problem, k, sizes, context.stop)

    trial = partial(generalisation_seconds, k=k, sizes=sizes)
    return _request(visit, ("past products", k), work, passes=0, trial=trial)


def _request(
    visit: Visit,
    result_key: Hashable,
    work: Callable[[RunContext], Result],
    plans: Iterable[Plan] = (),
    passes: int = 1,
    trial: Trial | None = None,
    budget: str = "",
) -> Request[Result]:
    """Build a request on the visit's problem. `budget` replaces "k = …" in its summary."""
    return Request(
        key=visit.key,
        result_key=result_key,
        work=work,
        summary=_summary(visit, budget or f"k = {visit.setup.k}"),
        plans=tuple(plans),
        passes=passes,
        trial=trial,
    )


def _sweep(
    visit: Visit, plans: Iterable[Plan], budget: str, seeds: tuple[str, ...] = ()
) -> Request[SweepResult]:
    swept = tuple(plans)

    def work(context: RunContext) -> SweepResult:
        with context.sweeper_at(1.0) as sweeper:
            return sweeper.run(swept, seeds)

    return _request(visit, (swept, seeds), work, swept, budget=budget)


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
