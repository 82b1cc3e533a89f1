"""What a sweep over l shows, in sentences computed from its numbers."""

from asm_core.policies.catalogue import Point
from asm_core.policies.trgp import RATIO_CAVEAT, trgp_variant
from asm_core.results.intervals import Estimate
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import achieves, amount, count, number


def curve(result: SweepResult, policy: str) -> list[Point]:
    """Without batches."""
    return sorted(point for point in result.points if point.policy == policy and not point.batched)


def headline(result: SweepResult) -> str:
    point, measure = curve(result, "tgp")[0], result.measure
    floor, gain = result.score(Point("gt", point.k, point.k)).mean, result.gain(point)
    seeds = "every seed" if point.l == 0 else count(point.k - point.l, "seed")
    opening = f"Choosing {seeds} for the product {achieves(floor + gain.mean, measure)}"
    price = count(point.waits, "wait") if point.waits else "no waiting"
    if min(floor, floor + gain.mean) <= 0:
        noise = " The difference is within the noise." * gain.within_noise
        all_lose = all(result.score(each).mean < 0 for each in result.points)
        loss = " Every curve is below zero: these seeds cost more than they bring." * all_lose
        return (
            f"{opening} with {price}, and one fixed list {achieves(floor, measure)}.{noise}{loss}"
        )
    fixed = f"the {number(floor)} of one fixed list"
    if gain.within_noise:
        return f"{opening}, within the noise of {fixed}: adapting shows no clear gain here."
    size = f"{abs(gain.mean) / floor:.0%}"
    size = "under 1%" if size == "0%" else size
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


def knowing_sentence(result: SweepResult, l: int) -> str:
    """TGP against the learner, at the nearest l that leaves something to choose."""
    adapting = [point for point in curve(result, "learner") if point.l < point.k]
    learner = min(adapting, key=lambda point: abs(point.l - l))
    told, fixed = learner._replace(policy="tgp"), Point("gt", learner.k, learner.k)
    high, middle, low = (round(result.score(each).mean, 1) for each in (told, learner, fixed))
    noise = ", which is within the noise" * result.gain(told, over=learner).within_noise
    worth = amount(high - middle, result.measure) if high > middle else "nothing"
    return (
        f"At l = {learner.l}, knowing the product beforehand is worth {worth}{noise}: TGP, which "
        f"is told it, gets {number(high)}, the learner {number(middle)}, and one fixed list "
        f"{number(low)}."
    )


def best_by_cost(
    result: SweepResult, recommended: Point | None, unknown_product: bool
) -> dict[tuple[int, int], Point]:
    """For each l and number of waits, the recommended plan or else the best that was run."""
    policies = ("gt", "learner") if unknown_product else ("gt", "tgp", "rmg", "trgp")
    plans = [p for p in result.points if p.policy in policies and (p.l or not p.learns)]
    plans.sort(key=lambda point: result.score(point).mean)
    return {(plan.l, plan.waits): plan for plan in (*plans, recommended) if plan}


def waits_sentence(result: SweepResult, recommended: Point | None, unknown_product: bool) -> str:
    plans = best_by_cost(result, recommended, unknown_product)
    (least, _), (k, _) = min(plans), max(plans)
    most = max(waits for l, waits in plans if l == least)

    def change(to: tuple[int, int], start: tuple[int, int]) -> str:
        gain = result.gain(plans[to], over=plans[start])
        noise = " (within the noise)" * gain.within_noise
        # From the cells as they are printed, so that a reader's subtraction agrees.
        end, begin = (round(result.score(plans[cell]).mean, 1) for cell in (to, start))
        return f"{_verb(gain)} {amount(abs(end - begin), result.measure)}{noise}"

    if unknown_product:
        opening = "With no wait nothing is learnt, and one fixed list is the plan."
        if not most:
            return opening
        once = max((cell for cell in plans if cell[1] == 1), key=lambda c: result.score(plans[c]))
        more = f", and waiting {most} times at l = {least} {change((least, most), (k, 0))}" * (
            most > 1
        )
        return f"{opening} Against it, one wait at l = {once[0]} {change(once, (k, 0))}{more}."
    fixing = f"fixing every seed in advance {change((k, 0), (0, 0))}."
    if not most:
        return f"With one seed there is nothing to wait for, and {fixing}"
    rest = f", and going on to {most} waits {change((0, most), (0, 1))}" if most > 1 else ""
    return (
        f"Waits and l are different costs. At l = 0, the first wait {change((0, 1), (0, 0))}{rest}."
        f" With no wait, {fixing}"
    )


def seconds_sentence(result: SweepResult) -> str:
    tgp, rmg = (1000 * result.answer_seconds(curve(result, p)[0]) for p in ("tgp", "rmg"))
    return (
        f"Choosing every seed for a new product takes {tgp:,.0f} ms of computing when watching "
        f"(TGP), and {rmg:,.0f} ms when not (RMG). A fixed list takes none."
    )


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
