"""A plan in plain words."""

import math
from itertools import groupby
from typing import NamedTuple

from asm_core.advice.adviser import Choice
from asm_core.advice.limits import Limits
from asm_core.policies.catalogue import ALL_IN_ADVANCE, Point
from asm_core.policies.trgp import Branch, trgp_variant
from asm_core.results.intervals import Estimate
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import achieves, count, joined, number

DRAWN_LIST = (
    "This policy draws its advance list at random. The list shown is its most frequent draw, and "
    "the figures average over its draws."
)


class Step(NamedTuple):
    title: str
    text: str


def interval(found: Estimate, sign: str = "") -> str:
    if math.isnan(found.low):
        return "one run, so no interval"
    noise = ", within the noise" if sign and found.within_noise else ""
    return f"95% interval {number(found.low, sign)} to {number(found.high, sign)}{noise}"


def later_batches(point: Point) -> tuple[int, ...]:
    """For TRGP, the most that it can place."""
    if point.policy == "trgp":
        return (1,) * max(branch.rounds for branch in trgp_variant(point.k, point.l).branches)
    return point.batches


def short_name(point: Point | None) -> str:
    if point is None:
        return "seed nobody"
    if point.policy in ALL_IN_ADVANCE:
        return "one fixed list" if point.policy == "gt" else "the best connected"
    policy = "the learner" if point.learns else point.policy.upper()
    return f"{policy}, l = {point.l}, {_waiting(point)}"


def sentence(result: SweepResult, choice: Choice, limits: Limits, in_advance: int) -> str:
    point, measure, best = choice.point, result.measure, result.score(choice.best).mean
    within = " within your limits" if limits.waits is not None or limits.min_l else ""
    if point is None:
        outcome = "makes no clear profit" if best > -0.05 else achieves(best, measure)
        return f"Seed nobody: at these costs even the best plan{within} {outcome}."
    mean = result.score(point).mean
    action = f"{_action(point, in_advance)} That {achieves(mean, measure)} with {_waiting(point)}"
    if choice.reason == "no clear gain":
        adapting = "Learning" if limits.unknown_product else "Choosing seeds for"
        return f"{action}. {adapting} the product gains nothing clear{within or ' here'}."
    if choice.reason == "best" or mean == best:
        return f"{action}, the best of the plans{within or ' tried'}."
    if choice.reason == "keeps the share" and best > 0:
        share = math.floor(1000 * mean / best + 1e-9) / 10
        return f"{action}, {share:g}% of the best plan{within} ({number(best)})."
    noise = result.gain(choice.best, over=point).within_noise
    beside = "too close to tell from" if noise else "against"
    return f"{action}, {beside} the best plan{within} ({number(best)})."


def _times(number: int) -> str:
    return "twice" if number == 2 else f"{number} times"


def _waiting(point: Point) -> str:
    if not point.waits:
        return "no wait"
    return f"{'up to ' * (point.policy == 'trgp')}{count(point.waits, 'wait')}"


def _action(point: Point, in_advance: int) -> str:
    k, l = point.k, point.l
    if point.policy == "gt":
        return f"Use one fixed list: choose every seed in advance (l = {l})."
    if point.policy == "degree":
        return f"Take the {count(k, 'best-connected person', 'best-connected people')} (l = {l})."
    if point.policy == "trgp":
        return (
            f"Seed only people who are worth their cost, with {in_advance or 'none'} chosen in "
            f"advance (TRGP, l = {l})."
        )
    sizes = point.batches
    how = "in one batch" if len(sizes) == 1 else f"in batches of {joined([*map(str, sizes)])}"
    how = "one at a time" if max(sizes) == 1 else how
    basis = "from who adopts" if point.learns else "for the product"
    how = basis if k - l == 1 else f"{basis}, {how}"
    if not l:
        return f"Choose no seed in advance (l = 0), and {'all ' * (k > 1)}{k} {how}."
    return f"Choose {l} of the {k} seeds in advance (l = {l}), and {k - l} {how}."


def steps(point: Point, names: list[str]) -> list[Step]:
    """Runs of equal batches are one step."""
    found = [Step(f"Sign up {len(names)} in advance", ", ".join(names))] if names else []
    if point.policy == "trgp":
        return found + _guarded_steps(point)
    sizes = list(point.batches)
    if sizes and not (point.waits and names):
        size, together = sizes.pop(0), ", and launch them all together" if names else ""
        text = (
            f"Choose the {f'{size} best people' if size > 1 else 'best person'} for it{together}."
        )
        found.append(Step("Once the product is known", text))
    for size, alike in groupby(sizes):
        times = len(list(alike))
        title = "Wait for the cascade" + f", {_times(times)}" * (times > 1)
        see = "Learn from who adopted" if point.learns else "See who adopted"
        found.append(Step(title, f"{see}, then seed {size} more{' each time' * (times > 1)}."))
    return found


def _guarded_steps(point: Point) -> list[Step]:
    first, *other = trgp_variant(point.k, point.l).branches
    if other:
        lots = f"{first.chance:.0%} of the time, {_guarded_picks(first)}"
        return [Step("Draw lots", f"{lots} Otherwise, {_guarded_picks(other[0])}")]
    return (
        [Step("Once the product is known", _guarded_picks(first).capitalize())]
        if first.rounds
        else []
    )


def _guarded_picks(branch: Branch) -> str:
    if not branch.rounds:
        return "launch the advance list, and stop."
    if branch.rounds == 1:
        return (
            "seed only the best person for the product, if they should bring more than they cost."
        )
    return (
        f"draw one of the {branch.rounds} best people for the product, seed them if they should "
        f"bring more than they cost, and wait for the cascade: {_times(branch.rounds)} in all."
    )
