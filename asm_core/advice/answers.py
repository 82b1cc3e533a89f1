"""Short answers to common questions about the advice, shared by the dashboard and the report."""

import numpy as np

from asm_core.advice.advice import Advice
from asm_core.advice.by_strength import AtStrength, ByStrength
from asm_core.advice.promise import fixed_lists
from asm_core.advice.words import interval
from asm_core.cascades.basis import Fact
from asm_core.cascades.problem import CascadeProblem
from asm_core.results.findings import SMALL_GAIN
from asm_core.results.intervals import if_noise
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import (
    achieves,
    amount,
    between,
    count,
    joined,
    number,
    percent,
    waiting,
)

REAL = "Is any of this real?"
SURE = "How sure are you, about one campaign?"
MORE_SEEDS = "Why not just use more seeds?"
NOT_PAY = "When does it not pay?"
WHY_IN_ADVANCE = (
    "Seeds chosen in advance can be signed up before the product exists. The others must be found "
    "at short notice."
)
_NO_CAMPAIGN = "The advice is to seed nobody, so there is no campaign to judge."


def is_it_real(facts: list[Fact]) -> str:
    real = [f"the {fact.part.lower()}" for fact in facts if fact.is_real]
    if len(real) == len(facts):
        return "Yes, though the campaigns are simulated."
    return f"Partly: only {joined(real)}." if real else "No: this is a made-up example."


def what_is_assumed(problem: CascadeProblem) -> str:
    """Say which data are synthetic, and what an adaptive plan is assumed to know."""
    tasks = problem.tasks
    is_made_up = not (any(fact.is_real for fact in tasks.facts) or tasks.implausibility)
    basis = "A made-up example." if is_made_up else problem.basis
    return (
        f"{basis} It assumes that you know {problem.task_knowledge or 'how each product spreads'}."
    )


def how_sure(advice: Advice) -> str:
    result, plan = advice.result, advice.plan
    if plan is None:
        return _NO_CAMPAIGN
    likely = between(advice.one_campaign, result.measure)
    outcome = f"reaches {likely} people" if result.measure == "spread" else f"gets {likely}"
    opening = f"Four times in five, one campaign {outcome}."
    if plan.is_fixed_list:
        average = number(advice.expected.mean)
        return f"{opening} The average is {average} ({interval(advice.expected)})."
    ours, fixed = (
        np.concatenate([task.outcomes[each].by_world[result.measure] for task in result.tasks])
        for each in (plan, plan.fixed_list)
    )
    ahead, behind = (percent(float(np.mean(test))) for test in (ours > fixed, ours < fixed))
    gain = advice.gain_over_gt
    return (
        f"{opening} On the same product and luck it beats one fixed list {ahead} of the time, and "
        f"falls behind {behind}. On average it gains {number(gain.mean)} ({interval(gain, '+')})."
    )


def why_not_more(advice: Advice, lists: SweepResult) -> str:
    """Express the plan's gain as extra seeds for GT. `lists` is a sweep of GT over k."""
    result, plan = advice.result, advice.plan
    if plan is None:
        return _NO_CAMPAIGN
    mean, measure = advice.expected.mean, result.measure
    if measure == "profit":
        best = max(lists.plans, key=lambda each: lists.score(each).mean)
        return (
            f"Each seed has its cost. The best fixed list here has {count(best.k, 'seed')} and "
            f"{achieves(lists.score(best).mean, measure)}; the plan {achieves(mean, measure)} with "
            f"{count(plan.k, 'seed')}."
        )
    if advice.gain_over_gt.mean > 0:
        needed = advice.seeds_to_match
        if not needed:
            return advice.price_in_seeds
        more = percent(round(needed, 1) / plan.k - 1)
        return f"You can. {advice.price_in_seeds} That is {more} more products given away."
    longer = fixed_lists(lists, plan.k + 1)
    if not longer:
        return "Everybody is a seed already."
    added = lists.gain(longer[0], over=plan.fixed_list).mean
    return (
        f"Here that is the way to reach more, as the plan does no better than a fixed list. Going "
        f"from {plan.k} to {longer[0].k} seeds adds {amount(added, measure)}."
    )


def when_not(curve: ByStrength) -> str:
    """Say at which scales of the propagation probabilities adaptivity pays, and at which not."""

    def size(point: AtStrength) -> str:
        gain = curve.gain(point)
        text = percent(abs(gain.mean)) if curve.measure == "spread" else number(abs(gain.mean))
        return f"{'gains' if gain.mean >= 0 else 'loses'} {text}{if_noise(gain)}"

    learns = curve.plan.traits.learns
    how = "learning the product" if learns else "choosing every seed for a known product"
    peak = max(curve.points, key=lambda point: curve.gain(point).mean)
    said = f"At your strength, {how} {size(curve.yours)} over one fixed list."
    most = curve.gain(peak)
    if all(point.gain.mean <= SMALL_GAIN * abs(point.fixed) for point in curve.points):
        return f"{said} It hardly pays at any strength tried."
    if all(point.gain.within_noise for point in curve.points):
        return f"{said} There are too few new products to tell at which strengths it pays."
    if peak is not curve.yours:
        said += f" At best, with ties at × {peak.factor:g}, it {size(peak)}."
    ends = [
        f"At × {point.factor:g} {why}, and it {size(point)}."
        for point, why in (
            (curve.points[0], "word never takes off"),
            (curve.points[-1], "the choice of seeds matters less"),
        )
        if curve.gain(point).mean < most.mean / 2
    ]
    return " ".join([said, *(ends or ["It pays about as well at either end."])])


def beside_the_advice(own: Advice, advised: Advice) -> str:
    """Compare the plan at the user's own l with the advised one."""
    # Round first, so that the difference matches the printed values.
    lead = round(own.expected.mean, 1) - round(advised.expected.mean, 1)
    than = f"{number(abs(lead))} {'more' if lead > 0 else 'less'} than" if lead else "the same as"
    advice = f"the advised {advised.l}" if advised.policy else "seeding nobody"
    average = f"{number(own.expected.mean)} with {waiting(own.waits)}"
    return f"Your {own.l} in advance would average {average}: {than} {advice}."
