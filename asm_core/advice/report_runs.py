"""The sweeps and replays behind a report, shared by the dashboard and the command line."""

from collections.abc import Callable, Hashable, Sequence
from threading import Event
from typing import NamedTuple

from asm_core.advice.advice import Advice
from asm_core.advice.adviser import usual_world
from asm_core.advice.by_strength import FACTORS, ByStrength, by_strength, most_adapting
from asm_core.advice.limits import curve_plans, further_policies, l_values
from asm_core.advice.search import fixed_list_plans
from asm_core.cascades.problem import CascadeProblem
from asm_core.policies.catalogue import PAPER_POLICIES
from asm_core.policies.plan import Plan, make_plan
from asm_core.results.findings import curve
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.race import Recording, one_run, train_for_replay
from asm_core.runs.sweeper import Sweeper
from asm_core.runs.typical import TypicalRun, first_typical_runs, typical_task, typical_world
from asm_core.workers import Workers

REPORT_PASSES = 3 + len(FACTORS)  # the most passes over the test tasks
_MOST_REPLAYED = 21  # values of l; more would make the file too large to mail


class ReportContents(NamedTuple):
    """What a report shows beyond its advice."""

    every_l: bool = False
    also: Sequence[str] = ()  # further policies to chart
    seeds: Sequence[Hashable] = ()  # the user's own seed set, to chart too
    task: int | None = None  # the test task to replay; by default a typical one
    world: int = 0  # the first world (realization) to try for the plan's replay


class Replays(NamedTuple):
    """Recorded runs on one test task.

    `plan` is the recommended plan's. For each l, `alone` has TGP's, and `races` has those of the
    paper's three policies in the same world.
    """

    plan: Recording | None  # None if nobody is seeded
    alone: dict[int, Recording]
    races: dict[int, list[Recording]]


class ReportRuns(NamedTuple):
    """The results that a report is drawn from."""

    advice: Advice
    curves: SweepResult  # the sweep over l
    typical: list[list[TypicalRun]]
    learner: SweepResult  # the learner at l = 1
    lists: SweepResult  # GT's sweep over k
    strengths: ByStrength
    replays: Replays


def run_for_report(
    problem: CascadeProblem,
    advice: Advice,
    sweeper_at: Callable[[float], Sweeper],
    options: ReportContents,
    stop: Event | None = None,
    workers: int | None = None,
) -> ReportRuns:
    """Run the sweeps and record the replays that the report on this advice needs.

    `sweeper_at` makes a sweeper with every propagation probability scaled by a factor.
    """

    def swept(plans: Sequence[Plan], seeds: Sequence[Hashable] = ()) -> SweepResult:
        with sweeper_at(1.0) as sweeper:
            return sweeper.run(plans, seeds)

    k, is_unknown = advice.k, advice.search.limits.unknown_product
    seeds = options.seeds[:k]
    more = [*further_policies(problem.measure, is_unknown), *options.also]
    own = advice.search.limits.initial or ()
    plans = curve_plans(problem, k, options.every_l, more + ["given"] * bool(seeds), len(own))
    curves = swept([*plans, *(_racers(k, len(own), own) if own else [])], seeds)
    return ReportRuns(
        advice,
        curves,
        first_typical_runs(problem, curves, stop, workers),
        swept([most_adapting(k, unknown_product=True)]),
        swept(fixed_list_plans(advice.search, problem.network.node_count)),
        by_strength(sweeper_at, most_adapting(k, is_unknown)),
        _record(problem, advice, curves, options, stop, workers),
    )


def _racers(k: int, l: int, initial: tuple[int, ...]) -> list[Plan]:
    return [make_plan(policy, k, l, k, initial=initial) for policy in PAPER_POLICIES]


def _record(
    problem: CascadeProblem,
    advice: Advice,
    curves: SweepResult,
    options: ReportContents,
    stop: Event | None,
    workers: int | None,
) -> Replays:
    """Record the replays. Each l uses the world where the policies score nearest their means."""
    k, plan, adaptive = advice.k, advice.plan, curve(curves, "tgp")
    sizes, own = [each.l for each in adaptive], advice.search.limits.initial or ()
    if len(sizes) > _MOST_REPLAYED:
        sizes = sorted(l_values(k) | {advice.l, len(own)})
    racers = {l: _racers(k, l, own if l == len(own) else ()) for l in sizes}
    plans = [*(each for row in racers.values() for each in row), *filter(None, [plan])]
    trained = train_for_replay(problem, list(dict.fromkeys(plans)), stop, workers)
    task = options.task
    if task is None:
        task = typical_task(advice.result, plan) if plan else typical_task(curves, adaptive[0])
    model, outcomes = problem.model(task), curves.tasks[task].outcomes
    with Workers(1, stop) as pool:

        def recorded(plan: Plan, world: int) -> Recording:
            pool.check()
            return one_run(problem, model, trained, plan, task, world)

        alone, races = {}, {}
        for l, row in racers.items():
            world = typical_world([outcomes[each] for each in row], curves.measure)
            runs = {each: recorded(each, world) for each in row}
            alone[l] = runs[row[0]]
            races[l] = [
                run.in_a_race(outcomes[each].mean[curves.measure], problem.rounds)
                for each, run in runs.items()
            ]
        if plan is None:
            return Replays(None, alone, races)
        world = usual_world(advice.result, plan, task, options.world)
        return Replays(recorded(plan, world), alone, races)
