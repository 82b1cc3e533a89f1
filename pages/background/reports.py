"""The report, as one job that finds the advice and then runs the remaining sweeps."""

from asm_core.advice.advice import advise
from asm_core.advice.report_runs import REPORT_PASSES, ReportContents, run_for_report
from asm_core.advice.search import at_own_l, search
from asm_core.figures.report import plan_report
from pages.background import requests
from pages.background.runner import Request, RunContext
from pages.setup.parameters import Setup
from pages.setup.visit import Visit


def for_report(visit: Visit) -> Request[str]:
    """Return the request for the report's HTML. Its sweeps reuse the pages' cached results."""
    setup, limits = visit.setup, visit.limits
    own_l = setup.l if setup.own_l else None
    task = None if setup.product == Setup.product else setup.product - 1
    options = ReportContents(setup.every_l, setup.also, setup.seeds, task, setup.luck - 1)

    def work(context: RunContext) -> str:
        with context.sweeper_at(1.0) as sweeper:
            found = search(sweeper, setup.k, limits, setup.every_l)
            found = found if own_l is None else at_own_l(sweeper, found, own_l)
        problem = context.problem
        advice = advise(problem, found)
        runs = run_for_report(problem, advice, context.sweeper_at, options, context.stop)
        return plan_report(problem, runs, setup.notation)

    parts = (
        requests.for_advice(visit),
        requests.over_l(visit, more=setup.needed_policies),
        requests.for_learner(visit),
        requests.over_strengths(visit, setup.k),
    )
    return Request(
        key=visit.key,
        result_key=("report", setup.k, limits, own_l, options, setup.notation),
        work=work,
        summary="the report",
        passes=1 + REPORT_PASSES,
        parts=tuple(part for part in parts if not part.entry().result),
        is_shared=False,
    )
