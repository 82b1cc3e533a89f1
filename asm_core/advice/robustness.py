"""Sensitivity analysis of a plan, with every propagation probability halved or doubled.

The plan keeps its initial set, and its later picks use the scaled probabilities. An initial seed
"stays in" if the same policy and l, trained at that scale, also selects it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from asm_core.advice.adviser import initial_items, signed_up
from asm_core.advice.search import Search, search
from asm_core.advice.words import short_name
from asm_core.policies.plan import Plan
from asm_core.results.intervals import estimate, if_noise
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import amount, joined, number, person
from asm_core.runs.sweeper import Sweeper

STRENGTHS = {0.5: "half as strong", 2.0: "twice as strong"}
METHOD = (
    "The plan keeps its advance list and its waits; its later seeds are chosen for the ties as "
    "they really are. It holds up if the share that it loses grows by at most 2 points, or is "
    "within the noise. A person stays in if they would also be chosen in advance at that strength."
)
_SLACK = 0.02
_ZEROS = np.zeros(1)  # what seeding nobody earns


class Check(NamedTuple):
    sentence: str
    table: pd.DataFrame


def _search_at(sweeper: Sweeper, found: Search) -> Search:
    """Repeat the search on a scaled problem, and run the plan there with its own initial set."""
    with sweeper:
        there, plan = search(sweeper, found.k, found.limits), found.decision.plan
        if plan is None:
            return there
        plans = dict.fromkeys([*there.result.plans, plan, _carried(found.result, plan)])
        return there._replace(result=sweeper.run(list(plans)))


def check_plan(
    sweeper_at: Callable[[float], Sweeper], found: Search, names: Sequence[str]
) -> Check:
    """Compare the plan with the best plan at each scale of the propagation probabilities."""
    others = {strength: _search_at(sweeper_at(strength), found) for strength in STRENGTHS}
    result, plan = found.result, found.decision.plan
    searches = dict(sorted({1.0: found, **others}.items()))
    carried = _carried(result, plan) if plan else None
    standings = {
        strength: _standing(there, plan if there is found else carried)
        for strength, there in searches.items()
    }
    table = pd.DataFrame(
        {"If ties are": STRENGTHS.get(strength, "as assumed"), **standing.cells}
        for strength, standing in standings.items()
    )
    people = signed_up(result, plan) if plan else []
    if plan and people and not plan.initial:
        table["Who stays in"] = [
            _staying(people, signed_up(there.result, plan), () if there is found else names)
            for there in searches.values()
        ]
    bar = standings[1.0].share_lost + _SLACK
    failing = [s for s in STRENGTHS if standings[s].clear and standings[s].share_lost > bar]
    return Check(_verdict(failing), table)


class _Standing(NamedTuple):
    """A plan's loss against the best plan at one scale."""

    share_lost: float
    clear: bool
    cells: dict[str, str]


def _standing(found: Search, plan: Plan | None) -> _Standing:
    there, best = found.result, found.decision.best if found.decision.plan else None
    ours, top = (there.units(each) if each else _ZEROS for each in (plan, best))
    loss = estimate(top - ours)
    share = loss.mean / abs(top.mean()) if top.mean() else float(loss.mean > 0)
    # Round first, so that the difference matches the printed values.
    lost = number(round(top.mean(), 1) - round(ours.mean(), 1))
    lost += f" ({share:.0%})" if best else ""
    lost += if_noise(loss, ", within the noise")
    cells = {
        "This plan": amount(ours.mean(), there.measure),
        "The best plan there": f"{number(top.mean())}: {short_name(best)}",
        "It loses": lost if loss.mean > 0 else "nothing",
    }
    return _Standing(share, loss.low > 0, cells)


def _staying(people: list[int], chosen: list[int], names: Sequence[str]) -> str:
    staying = [item for item in people if item in chosen]
    listed = ", ".join(person(names[item]) for item in staying) if names else ""
    return f"{len(staying)} of {len(people)}{': ' if listed else ''}{listed}"


def _carried(result: SweepResult, plan: Plan) -> Plan:
    """Return the plan with its initial set fixed, so that it is not trained again."""
    return plan._replace(initial=initial_items(result, plan))


def _verdict(failing: list[float]) -> str:
    holds = joined([words for s, words in STRENGTHS.items() if s not in failing], "or")
    slips = joined([STRENGTHS[s] for s in failing], "or")
    if not slips:
        return f"The plan holds up if every tie is {holds}."
    otherwise = f" It holds up if they are {holds}." if holds else ""
    return f"The plan falls further behind the best one if every tie is {slips}.{otherwise}"
