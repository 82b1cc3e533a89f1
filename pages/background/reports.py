"""The plan's report, as one run that does whatever its parts still need."""

from typing import Any

from asm_core.advice.advice import Advice
from asm_core.figures.browser.replay import Recording, replay
from asm_core.figures.browser.scene import Data
from asm_core.figures.report import plan_report
from asm_core.policies.trained import Trained
from asm_core.runs.race import one_run
from pages.background import replays, requests
from pages.background.runner import Request, RunContext
from pages.setup.visit import Visit


def for_report(visit: Visit, advice: Advice) -> Request[str]:
    """Asks for the report's HTML, using any of its parts that the store already has."""
    found = advice.search
    parts: dict[str, Request[Any]] = {
        "curves": requests.over_l(visit, advice.k, visit.setup.needed_policies),
        "untold": requests.for_untold(visit, advice.k),
        "lists": requests.over_fixed_lists(visit, found),
        "strengths": requests.over_strengths(visit, found),
    }
    shown = visit
    if plan := found.decision.plan:
        shown = replays.showing_plan(visit, found)
        parts["training"] = replays.training(shown, [plan.policy])
    kept = {name: part.entry().result for name, part in parts.items()}
    lacking = tuple(part for name, part in parts.items() if not kept[name])

    def work(context: RunContext) -> str:
        done = {name: kept[name] or part.work(context) for name, part in parts.items()}
        trained = done.pop("training", None)
        return plan_report(context.problem, advice, trained and _replay(shown, trained), **done)

    setup = shown.setup
    about = [part.about for part in parts.values()]
    return Request(
        key=visit.key,
        about=("report", found.identity, *about, setup.product, setup.luck, setup.notation),
        work=work,
        summary="the report",
        passes=sum(part.passes for part in lacking),
        parts=lacking,
        is_shared=False,
    )


def _replay(visit: Visit, trained: Trained) -> Data:
    setup, problem, (plan,) = visit.setup, visit.problem, trained.trainings
    task = setup.product - 1
    recorded = one_run(problem, problem.model(task), trained, plan, task, setup.luck - 1)
    return replay(problem, [Recording(*recorded)], setup.notation)
