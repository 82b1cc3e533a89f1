"""Data for the front page's "instrument": a slider for l, linked to a chart and network views.

The chart shows expected spread against l, and the views show a few test tasks' seeds at each l.
"""

from collections.abc import Sequence

import numpy as np

from asm_core.advice.answers import what_is_assumed
from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.browser.scene import Data, Scene, with_id
from asm_core.figures.style import AXIS_TITLES, POLICY_STYLES
from asm_core.networks.view import whole_view
from asm_core.objectives.protocol import Task
from asm_core.policies.catalogue import POLICIES
from asm_core.results.findings import curve, own_set_sentence, sentence_at
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import count, joined, number, person
from asm_core.runs.typical import TypicalRun, pictured_plans

QUESTION = "How many seeds should you choose in advance?"
INTRODUCTION = (
    "You give each new product to a few people, the seeds, and word spreads from them. Seeds "
    "signed up in advance are ready at once, while others take time to find. But they must be the "
    "same for every product, so some are a poor match."
)
_ABOUT = {
    "tgp": "Waits before each later seed, as pictured",
    "rmg": "Picks the later seeds together, with no wait",
    "gt": "The same seeds for every product",
}
_LEAST_RANGE = 0.3  # as a fraction of GT's score, so that a small gain looks small
_MARGIN = 0.06  # of the range, above and below


def instrument(problem: CascadeProblem, result: SweepResult, drawn: Data | None = None) -> Data:
    """Return the data that instrument.js draws.

    `drawn` is the result of `pictures`, or None if the sweep has only just started.
    """
    plans = curve(result, "tgp")
    policies = dict.fromkeys(plan.policy for plan in result.plans)
    curves = [_curve(result, policy, [plan.l for plan in plans]) for policy in policies]
    floor = result.score(plans[0].fixed_list).mean
    notes = [*result.notes]
    if all(result.score(plan).mean < 0 for plan in result.plans):
        notes.append("Every curve is below zero: these seeds cost more than they bring.")
    ends = [end for each in curves for end in each["low"] + each["high"]]
    data: Data = {
        "title": QUESTION,
        "k": plans[0].k,
        "sizes": [plan.l for plan in plans],
        "headlines": [sentence_at(result, plan) for plan in plans],
        "assumed": what_is_assumed(problem),
        "notes": notes,
        "measure": AXIS_TITLES[result.measure],
        "curves": curves,
        "tested": count(len(result.tasks), f"{'new ' * problem.tasks.are_tests_new}product"),
    }
    for own in pictured_plans(result)[len(plans) :]:
        mean = result.score(own).mean
        sentence = own_set_sentence(result, own, "the campaign")
        data["own"] = {"l": own.l, "headline": sentence, "value": mean, "text": number(mean)}
        ends.append(mean)
    return with_id(data | {"range": chart_range(ends, floor)} | (drawn or {}))


def chart_range(values: Sequence[float], floor: float) -> tuple[float, float]:
    """Return axis limits that cover the values, and span at least 30% of the baseline `floor`.

    >>> chart_range([100, 106], floor=100), chart_range([100, 200], floor=100)
    ((98.2, 131.8), (94.0, 206.0))
    """
    low = min(values)
    span = max(max(values) - low, _LEAST_RANGE * abs(floor)) or 1.0
    return low - _MARGIN * span, low + (1 + _MARGIN) * span


def _curve(result: SweepResult, policy: str, sizes: list[int]) -> Data:
    """Return one policy's line and confidence band. A non-adaptive policy's line is flat."""
    plans, adapts = curve(result, policy), POLICIES[policy].adapts
    plans = plans if adapts else plans * len(sizes)
    means, lows, highs = np.array([*map(result.band, plans)]).T
    return {
        "name": POLICY_STYLES[policy].name,
        "about": _ABOUT.get(policy, ""),
        "colour": POLICY_STYLES[policy].colour,
        "isLevel": not adapts,
        "values": means.tolist(),
        "texts": [*map(number, means)],
        "low": lows.tolist(),
        "high": highs.tolist(),
    }


def pictures(problem: CascadeProblem, runs: Sequence[Sequence[TypicalRun]]) -> Data:
    """Return the network to draw, and each task's seeds and activated nodes at each l.

    `runs` has, for each task shown, a run at each l, and then any with the user's initial set.
    """
    network, every = problem.network, [run for product in runs for run in product]
    seeds = [seed for run in every for seed in (*run.in_advance, *run.later)]
    view = whole_view(network, seeds, [run.reached for run in every])
    scene = Scene(network, view)

    def drawn(run: TypicalRun) -> Data:
        return {
            "inAdvance": [scene.place(network.labels[seed]) for seed in run.in_advance],
            "later": [scene.place(network.labels[seed]) for seed in run.later],
            "reached": scene.places(run.reached),
            "tally": scene.tally(run.reached),
            "brought": run.brought,
            **_scores(run, problem.measure),
        }

    def named(people: list[int]) -> str:
        return joined([person(network.names[each]) for each in people])

    products = [
        {
            "title": problem.tasks.short_title(Task(task)),
            "suited": scene.region(problem.tasks.suited_people(Task(task))),
            "runs": [*map(drawn, product)],
        }
        for task, product in enumerate(runs)
    ]
    return {
        "graph": scene.graph,
        "nodes": view.nodes.tolist(),
        "network": network.fingerprint,
        "audiences": scene.audiences,
        "products": products,
        "signedUp": [named(run.in_advance) for run in runs[0]],
    }


def _scores(run: TypicalRun, measure: str) -> Data:
    """Format a run's score, and its split between the initial set and the later seeds.

    Values are rounded first, so that the printed parts add up to the printed total.
    """
    whole, first = round(run.score, 1), round(run.score_in_advance, 1)
    if measure == "spread":
        parts = [f"{part:,.0f}" for part in (first, whole - first)]
        return {"total": count(whole, "person", "people"), "parts": parts}
    return {"total": f"Profit {number(whole)}", "parts": [number(first), number(whole - first)]}
