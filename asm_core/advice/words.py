"""The sentences and instructions that describe a recommended plan to users."""

import math
from itertools import groupby
from typing import NamedTuple

from asm_core.advice.adviser import SMALL_LOSS, is_nearly_best
from asm_core.advice.search import Search
from asm_core.policies.plan import Plan
from asm_core.policies.two_phase import Launch
from asm_core.results.findings import against_fixed_list, own_set_sentence
from asm_core.results.intervals import Estimate, Range
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import achieves, between, count, joined, number, times, waiting

Launches = tuple[Launch, ...]


class Instruction(NamedTuple):
    title: str
    text: str


def interval(found: Estimate, sign: str = "") -> str:
    if math.isnan(found.low):
        return "one run, so no interval"
    noise = ", within the noise" if sign and found.within_noise else ""
    return f"95% interval {number(found.low, sign)} to {number(found.high, sign)}{noise}"


def draws(result: SweepResult, plan: Plan | None, launches: Launches) -> list[str]:
    """Return a note if the plan draws its initial set at random."""
    if not (plan and launches and launches[0].fixed and len(result.trained.trainings[plan]) > 1):
        return []
    return [
        "This policy draws its advance list at random. The list shown is its most frequent draw, "
        "and the averages are over all its draws."
    ]


def what_is_told(told: str, plan: Plan | None) -> str:
    if plan and plan.traits.knows_task:
        return f" The plan is told {told or 'how the product spreads'} beforehand."
    return ""


def short_name(plan: Plan | None) -> str:
    if plan is None:
        return "seed nobody"
    if not plan.traits.adapts:
        return "one fixed list" if plan.policy == "gt" else "the best connected"
    policy = "the learner" if plan.traits.learns else plan.traits.short_name
    return f"{policy}, l = {plan.l}, {_waiting(plan)}"


def lead(found: Search, launches: Launches) -> str:
    """Return the opening of the advice: what to do, and the expected score."""
    plan, result = found.decision.plan, found.result
    if plan is None:
        best = achieves(found.evidence.score(found.decision.best).mean, result.measure)
        opening = f"Seed nobody: at these costs even the best plan{_within(found)}"
        return f"{opening}, of up to {count(found.k, 'seed')}, {best}."
    fewer = f"Use only {plan.k} of your {found.k} seeds. " if plan.k < found.k else ""
    brings = achieves(result.score(plan).mean, result.measure)
    gain = "" if plan.is_fixed_list else f", {against_fixed_list(result, plan)}"
    return f"{fewer}{_action(plan, launches)} On average that {brings}{gain}."


def details(found: Search, likely: Range) -> str:
    """Describe the likely range of one campaign, and how the plan compares with the best."""
    plan, measure = found.decision.plan, found.result.measure
    if plan is None:
        return ""
    verb = {"spread": "reach {} people", "profit": "earn {}"}.get(measure, "score {}")
    outcome = f"one campaign is likely to {verb.format(between(likely, measure))}"
    own = f" {own_set_sentence(found.result, plan)}" if plan.initial else ""
    return f"With {_waiting(plan)}, {outcome}. {_standing(found, plan)}{own}"


def _within(found: Search) -> str:
    if found.limits.initial:
        return " with your people"
    return " within your limits" if found.limits.waits is not None or found.limits.min_l else ""


def _standing(found: Search, plan: Plan) -> str:
    mean, best = (found.result.score(each).mean for each in (plan, found.decision.best))
    average = "Its average is"
    if plan == found.decision.best or mean >= best:
        return f"{average} the best of the plans{_within(found) or ' tried'}."
    if min(mean, best) <= 0:
        return f"{average} below the {number(best)} of the best plan{_within(found)}."
    kept = f"{average} {_percent(mean / best)} of the best plan{_within(found)} ({number(best)})."
    return f"{kept}{_why_it_passes(found, plan)}" if mean < found.limits.keep * best else kept


def _percent(share: float) -> str:
    """Format a percentage, rounded down so that it never seems to meet a limit that it misses."""
    return f"{math.floor(1000 * share + 1e-9) / 10:g}%"


def _why_it_passes(found: Search, plan: Plan) -> str:
    """Explain why a plan is accepted although its mean is below `keep` times the best."""
    evidence, best = found.evidence, found.decision.best
    share = evidence.score(plan).mean / evidence.score(best).mean
    under = f" That is under your {_percent(found.limits.keep)}, but"
    if share >= found.limits.keep:
        products = count(len(evidence.tasks), "product")
        return f"{under} it keeps {_percent(share)} over the {products} that the choice rests on."
    if is_nearly_best(evidence, plan, best):
        return f"{under} a loss that is surely under {SMALL_LOSS:.0%} counts as none."
    return ""  # the user chose this l


def caveat(found: Search) -> str:
    """Return a caveat if the choice used extra test tasks, or if its evidence is weak."""
    evidence, (plan, best, is_settled) = found.evidence, found.decision
    products = count(len(evidence.tasks), "new product")
    if len(evidence.tasks) > len(found.result.tasks):
        shown = f"The figures shown are for the first {len(found.result.tasks)}."
        return f"The choice was close, so it rests on {products}. {shown}"
    rival = plan if plan and plan.traits.adapts else best
    if is_settled or not plan or not rival.traits.adapts:
        return "" if is_settled or plan else f"The evidence is thin: {products}."
    gain = evidence.gain(rival)
    if plan is rival and gain.low > 0:
        return ""
    gains = evidence.units(rival) - evidence.units(rival.fixed_list)
    wins = int(gain.mean > 0) if evidence.has_one_task else int((gains > 0).sum())
    return f"The evidence is thin: adapting beat one fixed list on {wins} of only {products}."


def _waiting(plan: Plan) -> str:
    return f"{'up to ' if plan.waits and plan.traits.may_pass else ''}{waiting(plan.waits)}"


def _action(plan: Plan, launches: Launches) -> str:
    k, l = plan.k, plan.l
    if plan.is_fixed_list:
        return f"Use one fixed list: choose every seed in advance (l = {l})."
    if plan.initial and not plan.traits.adapts:
        more = f", and {k - len(plan.initial)} more" if k > len(plan.initial) else ""
        return f"Use one fixed list (l = {l}): your own {len(plan.initial)}{more}."
    if not plan.traits.adapts:
        return f"Take the {count(k, 'best-connected person', 'best-connected people')} (l = {l})."
    if plan.traits.may_pass:
        in_advance = sum(len(launch.fixed) for launch in launches)
        if plan.initial:
            return (
                f"Sign up your own {l} in advance, and then seed only people who are worth their "
                f"cost ({plan.traits.short_name}, l = {l})."
            )
        return (
            f"Seed only people who are worth their cost, with {in_advance or 'none'} chosen in "
            f"advance ({plan.traits.short_name}, l = {l})."
        )
    sizes = [launch.picks for launch in launches if launch.picks]
    how = "in one batch" if len(sizes) == 1 else f"in batches of {joined([*map(str, sizes)])}"
    how = "one at a time" if max(sizes) == 1 else how
    basis = "from who adopts" if plan.traits.learns else "for the product"
    how = basis if k - l == 1 else f"{basis}, {how}"
    if not l:
        return f"Choose no seed in advance (l = 0), and {f'all {k}' if k > 1 else k} {how}."
    if plan.initial:
        return f"Sign up your own {l} in advance (l = {l}), and choose {k - l} {how}."
    return f"Choose {count(l, 'seed')} in advance (l = {l}), and {k - l} {how}."


def instructions(plan: Plan, launches: Launches, names: list[str]) -> list[Instruction]:
    """Return a plan as a list of steps. Consecutive batches of equal size share one step."""
    found = [Instruction(f"Sign up {len(names)} in advance", ", ".join(names))] if names else []
    if drawn := sum(bool(launch.shortlist) for launch in launches):
        return [*found, Instruction("Once the product is known", _guarded_picks(drawn))]
    size = launches[0].picks if launches else 0
    if size:
        who = f"{size} best people" if size > 1 else "best person"
        together = ", and launch them all together" if names else ""
        found.append(
            Instruction("Once the product is known", f"Choose the {who} for it{together}.")
        )
    see = "Learn from who adopted" if plan.traits.learns else "See who adopted"
    for place, (size, alike) in enumerate(groupby(launch.picks for launch in launches[1:])):
        repeats = len(list(alike))
        often, each = (f", {times(repeats)}", " each time") if repeats > 1 else ("", "")
        title = f"Wait {times(repeats)} more" if place else f"Wait for the cascade{often}"
        found.append(Instruction(title, f"{see}, then seed {size} more{each}."))
    return found


def _guarded_picks(rounds: int) -> str:
    if rounds == 1:
        return "Seed the best person for the product, if they should bring more than they cost."
    return (
        f"Draw one of the {rounds} best people for the product, seed them if they should "
        f"bring more than they cost, and wait for the cascade: {times(rounds)} in all."
    )
