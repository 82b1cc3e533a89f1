"""What a sweep over l shows, in sentences computed from its numbers."""

from typing import NamedTuple

from asm_core.policies.catalogue import Point
from asm_core.policies.trgp import RATIO_CAVEAT, trgp_variant
from asm_core.results.intervals import Estimate
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import amount, count

_VERBS = {"spread": "reaches", "profit": "earns"}


class Recommendation(NamedTuple):
    l: int
    sentence: str


def curve(result: SweepResult, policy: str) -> list[Point]:
    return sorted(point for point in result.points if point.policy == policy)


def headline(result: SweepResult) -> str:
    point = curve(result, "tgp")[0]
    floor, gain = result.score(Point("gt", point.k, point.k)).mean, result.gain(point)
    verb = _VERBS[result.measure]
    seeds = "every seed" if point.l == 0 else count(point.k - point.l, "seed")
    opening = f"Choosing {seeds} for the product {verb} {amount(floor + gain.mean, result.measure)}"
    fixed = f"the {floor:,.1f} of one fixed list"
    if gain.within_noise:
        return f"{opening}, within the noise of {fixed}: adapting shows no clear gain here."
    size = f"{abs(gain.mean) / floor:.0%}" if floor > 0 else f"{abs(gain.mean):,.1f}"
    size = "under 1%" if size == "0%" else size
    price = count(point.waits, "wait") if point.waits else "no waiting"
    return f"{opening}, {size} {'more' if gain.mean > 0 else 'less'} than {fixed}, with {price}."


def sources(result: SweepResult, point: Point) -> tuple[Estimate, Estimate]:
    """TGP's gain over GT in two parts: knowing the product, and watching the cascades."""
    blind = point._replace(policy="rmg")
    return result.gain(blind), result.gain(point, over=blind)


def sources_sentence(result: SweepResult, l: int) -> str:
    """At the nearest l that was run and leaves something to choose."""
    adapting = [point for point in curve(result, "tgp") if point.l < point.k]
    point = min(adapting, key=lambda point: abs(point.l - l))

    def part(gain: Estimate) -> str:
        size = f"{_verb(gain)} {amount(abs(gain.mean), result.measure)}"
        return f"{size}, which is within the noise" if gain.within_noise else size

    knowing, watching = sources(result, point)
    return (
        f"With {count(point.l, 'seed')} chosen in advance, knowing the product {part(knowing)}; "
        f"watching the cascades {part(watching)}."
    )


def cost_sentence(result: SweepResult) -> str:
    point = curve(result, "tgp")[0]
    gain = result.gain(point, over=point._replace(policy="rmg"))
    computing = f"{1000 * result.answer_seconds(point):,.0f} ms of computing"
    if not point.waits:
        return f"With one seed there is nothing to wait for; choosing it takes {computing}."
    price = f"Watching every cascade costs {count(point.waits, 'wait')} and {computing}"
    if gain.within_noise:
        return f"{price}, and what it buys over not waiting (RMG) is within the noise."
    each = amount(abs(gain.mean) / point.waits, result.measure)
    return f"{price}. Against not waiting (RMG), each wait {_verb(gain)} {each} on average."


def budget_sentence(result: SweepResult) -> str:
    def lead(point: Point) -> str:
        gain = result.gain(point)
        noise = " (within the noise)" if gain.within_noise else ""
        size = amount(abs(gain.mean), result.measure)
        return f"{_verb(gain)} {size} with {count(point.k, 'seed')}{noise}"

    points = curve(result, "tgp")
    ends = dict.fromkeys([points[0], points[-1]])
    return f"Against one fixed list, adapting {' and '.join(map(lead, ends))}."


def _verb(gain: Estimate) -> str:
    return "adds" if gain.mean >= 0 else "loses"


def keeping_share(result: SweepResult, share: float) -> Recommendation:
    """The largest l that keeps this share of TGP's best result."""
    scores = _tgp_scores(result)
    best = max(scores, key=lambda point: (scores[point], point.l))
    if scores[best] <= 0:
        return Recommendation(best.l, f"No l makes a profit here; l = {best.l} loses the least.")
    return _recommend(result, max(p for p in scores if scores[p] >= share * scores[best]))


def within_waits(result: SweepResult, waits: int) -> Recommendation:
    """TGP's best l among those that wait no more than this. The sweep must hold l = k."""
    scores = _tgp_scores(result)
    allowed = [point for point in scores if point.waits <= waits]
    return _recommend(result, max(allowed, key=lambda point: (scores[point], point.l)))


def _tgp_scores(result: SweepResult) -> dict[Point, float]:
    return {point: result.score(point).mean for point in curve(result, "tgp")}


def _recommend(result: SweepResult, point: Point) -> Recommendation:
    scores = _tgp_scores(result)
    best, most_waits = max(scores.values()), max(other.waits for other in scores)
    worth = f"{_VERBS[result.measure]} {amount(scores[point], result.measure)}"
    if best > 0:
        worth += f", {scores[point] / best:.1%} of TGP's best,"
    waiting = count(point.waits, "wait")
    if point.waits < most_waits:
        waiting += f" instead of {most_waits}"
    return Recommendation(
        point.l,
        f"Choose {point.l} of the {count(point.k, 'seed')} in advance (l = {point.l}): "
        f"that {worth} with {waiting}.",
    )


def guarantee_notes(result: SweepResult, can_lose: bool) -> list[str]:
    """Why the guaranteed policy's curve looks as it does."""
    points = curve(result, "trgp")
    k = points[0].k
    leads = [result.gain(point, over=point._replace(policy="tgp")) for point in points]
    behind, ahead = sum(lead.high < 0 for lead in leads), sum(lead.low > 0 for lead in leads)
    notes = [
        f"TRGP is clearly behind plain greedy (TGP) at {behind} of {len(points)} values of l, and "
        f"clearly ahead at {ahead}. It draws each seed at random from a shortlist, which guards "
        "the worst case and often costs profit in the typical one. It also passes rather than "
        "take an expected loss, while TGP always places all its seeds."
    ]
    if special := [f"l = {p.l}" for p in points if len(trgp_variant(k, p.l).branches) > 1]:
        notes.append(
            f"Expect a dip at {' and '.join(special)}. The general proof gives nothing there, so "
            "the paper switches to a special policy that tosses a coin, and on one side of it "
            "places just a single seed."
        )
    if can_lose:
        notes.append(
            "The proven ratio does not apply here: a seed can cost more than the one person it "
            f"is sure to reach, so profit can be negative. {RATIO_CAVEAT}"
        )
    else:
        ratios = [trgp_variant(k, point.l).ratio for point in points]
        notes.append(
            f"TRGP is proven to earn at least {min(ratios):.1%} to {max(ratios):.1%} of the "
            f"optimum on the training products, depending on l. {RATIO_CAVEAT}"
        )
    return notes
