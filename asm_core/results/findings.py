"""Sentences for users that summarise a sweep. They call GT's seed set "one fixed list"."""

from asm_core.policies.catalogue import having
from asm_core.policies.plan import Plan
from asm_core.policies.policy import RATIO_CAVEAT
from asm_core.results.intervals import Estimate, if_noise
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import achieves, amount, count, in_advance, number, times

SMALL_GAIN = 0.05  # as a fraction of GT's score


def curve(result: SweepResult, policy: str = "", **traits: bool) -> list[Plan]:
    """Return one policy's unbatched plans with trained initial sets, in order of k and l.

    The policy is the one named, or else the first in the result that has these traits.
    """
    run = {plan.policy for plan in result.plans}
    policy = policy or next((each for each in having(**traits) if each in run), "")
    plans = (plan for plan in result.plans if plan.policy == policy)
    return sorted(plan for plan in plans if not (plan.batched or plan.initial))


def headline(result: SweepResult, told: str = "") -> str:
    """Compare TGP at l = 0 with GT, in a sentence.

    `told` describes what TGP knows about the test task, if that comes from observed data.
    """
    plan, measure = curve(result, "tgp")[0], result.measure
    base, gain = result.score(plan.fixed_list).mean, result.gain(plan)
    known = f"If you know {told or 'how a product spreads'} beforehand"
    opening = f"{known}, fixing no seed (l = 0) {achieves(base + gain.mean, measure)}"
    price = count(plan.waits, "wait") if plan.waits else "no waiting"
    if min(base, base + gain.mean) <= 0:
        noise = if_noise(gain, " The difference is within the noise.")
        if all(result.score(each).mean < 0 for each in result.plans):
            noise += " Every curve is below zero: these seeds cost more than they bring."
        return f"{opening} with {price}, and one fixed list {achieves(base, measure)}.{noise}"
    fixed = f"the {number(base)} of one fixed list"
    if _is_unproven(gain, base):
        return (
            f"{opening}, {_share(gain, base)} than {fixed}, but on too little evidence to be sure."
        )
    if gain.within_noise:
        return f"{opening}, within the noise of {fixed}: adapting shows no clear gain here."
    return f"{opening} with {price}, {_share(gain, base)} than {fixed}."


def sentence_at(result: SweepResult, plan: Plan) -> str:
    """Describe one plan's score, gain over GT and waits, in at most 25 words."""
    mean, k, l = result.score(plan).mean, plan.k, plan.l
    if result.measure == "spread":
        outcome = (
            f"reach {count(mean, 'person', 'people') if mean >= 20 else amount(mean, 'spread')}"
        )
    else:
        outcome = f"earn {number(mean)}" if mean > -0.05 else f"lose {number(-mean)}"
    if l == k:
        opening = "With every seed chosen in advance, you have one fixed list"
        return f"{opening}: you {outcome}, and never wait."
    waits = f"waiting {times(plan.waits)} for word to spread" if plan.waits else "and never wait"
    return (
        f"With {l or 'none'} of {count(k, 'seed')} in advance, you {outcome}, "
        f"{against_fixed_list(result, plan)}, {waits}."
    )


def own_set_sentence(result: SweepResult, plan: Plan, subject: str = "this plan") -> str:
    """Compare a plan on the user's initial set with the same plan on its trained initial set."""
    trained, whose = plan.as_trained, f"{plan.traits.short_name}'s own"
    whose = "the learner's own" if plan.traits.learns else whose
    yours, theirs = (round(result.score(each).mean, 1) for each in (plan, trained))
    opening = (
        f"With your {len(plan.initial)} in advance, {subject} {achieves(yours, result.measure)}"
    )
    sets = [{pick.item for pick in each} for each in result.trained.trainings[trained]]
    if sets == [{pick.item for pick in result.trained.trainings[plan][0]}]:
        return f"{opening}. Yours are {whose} choice too."
    if result.gain(plan, over=trained).within_noise or yours == theirs:
        return f"{opening}, within the noise of the {number(theirs)} that {whose} choice gets."
    # Both are rounded, so that the difference matches the printed values.
    lead = f"{number(abs(yours - theirs))} {'more' if yours > theirs else 'less'}"
    return f"{opening}: {lead} than with {whose} choice ({number(theirs)}), on the same luck."


def against_fixed_list(result: SweepResult, plan: Plan) -> str:
    """Return a phrase such as "12% more than one fixed list"."""
    base, gain = result.score(plan.fixed_list).mean, result.gain(plan)
    perhaps = "perhaps " if _is_unproven(gain, base) else ""
    if gain.within_noise and not perhaps:
        return "no clear gain over one fixed list"
    if result.measure == "spread":
        return f"{perhaps}{_share(gain, base)} than one fixed list"
    # Round first, so that the difference matches the printed values.
    lead = round(base + gain.mean, 1) - round(base, 1)
    return f"{perhaps}{number(abs(lead))} {'better' if lead >= 0 else 'worse'} than one fixed list"


def learner_sentence(result: SweepResult) -> str:
    """Describe the gain over GT of the learner, which does not know the test task."""
    (plan,) = curve(result, learns=True)
    if plan.l == plan.k:
        return "If you do not, one seed leaves nothing to learn from."
    base, gain = result.score(plan.fixed_list).mean, result.gain(plan)
    opening = (
        f"If you do not, learning it from who adopts {achieves(base + gain.mean, result.measure)}"
    )
    if _is_unproven(gain, base):
        return f"{opening}, but on too little evidence to be sure of a gain."
    if gain.within_noise:
        return f"{opening}: no clear gain."
    return f"{opening}, {_share(gain, base)}." if base > 0 else f"{opening}."


def _is_unproven(gain: Estimate, base: float) -> bool:
    """Return whether a gain is large enough to matter but is not statistically significant.

    That is not evidence of no gain.
    """
    return gain.within_noise and gain.mean > SMALL_GAIN * abs(base)


def _share(gain: Estimate, base: float) -> str:
    """Format a gain as a percentage of GT's score, such as "12% more"."""
    size = f"{abs(gain.mean) / base:.0%}"
    return f"{'under 1%' if size == '0%' else size} {'more' if gain.mean > 0 else 'less'}"


def sources(result: SweepResult, plan: Plan) -> tuple[Estimate, Estimate]:
    """Split TGP's gain over GT into knowing the task (RMG − GT) and adaptivity (TGP − RMG)."""
    blind = plan._replace(policy="rmg")
    return result.gain(blind), result.gain(plan, over=blind)


def _nearest_adapting(plans: list[Plan], l: int) -> Plan:
    """Return the plan nearest to this l, among those with l < k."""
    return min((plan for plan in plans if plan.l < plan.k), key=lambda plan: abs(plan.l - l))


def sources_sentence(result: SweepResult, l: int, whose: str) -> str:
    """Say where TGP's gain comes from, at the nearest l below k.

    `whose` says whose l it is, as in "the plan's choice of".
    """
    plan = _nearest_adapting(curve(result, "tgp"), l)

    def part(gain: Estimate) -> str:
        size = f"{_verb(gain)} {amount(abs(gain.mean), result.measure)}"
        return size + if_noise(gain, ", which is within the noise")

    knowing, watching = sources(result, plan)
    where = f"With {whose} {in_advance(l)}" if plan.l == l else f"With {in_advance(plan.l)}"
    return f"{where}, knowing the product {part(knowing)}; watching the cascades {part(watching)}."


def knowing_sentence(result: SweepResult, l: int) -> str:
    """Compare TGP with the learner, at the nearest l below k."""
    learner = _nearest_adapting(curve(result, learns=True), l)
    told, fixed = learner._replace(policy="tgp"), learner.fixed_list
    high, middle, low = (round(result.score(each).mean, 1) for each in (told, learner, fixed))
    noise = if_noise(result.gain(told, over=learner), ", which is within the noise")
    worth = amount(high - middle, result.measure) if high > middle else "nothing"
    return (
        f"With {in_advance(learner.l)}, knowing the product beforehand is worth {worth}{noise}: "
        f"TGP, which is told it, gets {number(high)}, the learner {number(middle)}, and one fixed "
        f"list {number(low)}."
    )


def best_by_cost(
    result: SweepResult, recommended: Plan | None, unknown_product: bool
) -> dict[tuple[int, int], Plan]:
    """Return a plan for each (l, waits): the recommended one, or else the best that was run."""
    policies = ["gt", *having(adapts=True, knows_task=not unknown_product)]
    plans = [p for p in result.plans if p.policy in policies and (p.l or not p.traits.learns)]
    plans = [plan for plan in plans if not plan.initial]
    plans.sort(key=lambda plan: result.score(plan).mean)
    return {(plan.l, plan.waits): plan for plan in (*plans, recommended) if plan}


def waits_sentence(result: SweepResult, recommended: Plan | None, unknown_product: bool) -> str:
    """Say what waiting for cascades gains, and what choosing seeds in advance loses."""
    plans = best_by_cost(result, recommended, unknown_product)
    (least, _), (k, _) = min(plans), max(plans)
    most = max(waits for l, waits in plans if l == least)

    def change(to: tuple[int, int], start: tuple[int, int]) -> str:
        gain = result.gain(plans[to], over=plans[start])
        # Round first, so that the difference matches the printed values.
        end, begin = (round(result.score(plans[cell]).mean, 1) for cell in (to, start))
        return f"{_verb(gain)} {amount(abs(end - begin), result.measure)}{if_noise(gain)}"

    if unknown_product:
        opening = "With no wait nothing is learnt, and one fixed list is the plan."
        if not most:
            return opening
        once = max((cell for cell in plans if cell[1] == 1), key=lambda c: result.score(plans[c]))
        said = f"{opening} Against it, one wait with {in_advance(once[0])} {change(once, (k, 0))}"
        if most > 1:
            said += f", and {most} waits with {in_advance(least)} {change((least, most), (k, 0))}"
        return f"{said}."
    fixing = f"fixing every seed in advance {change((k, 0), (0, 0))}."
    if not most:
        return f"With one seed there is nothing to wait for, and {fixing}"
    rest = f", and going on to {most} waits {change((0, most), (0, 1))}" if most > 1 else ""
    return (
        "Waiting and choosing late are different costs. With none in advance, the first wait "
        f"{change((0, 1), (0, 0))}{rest}. With no wait, {fixing}"
    )


def seconds_sentence(result: SweepResult) -> str:
    """Report the running times of TGP and RMG on one test task."""
    tgp, rmg = (1000 * result.answer_seconds(curve(result, p)[0]) for p in ("tgp", "rmg"))
    return (
        f"Choosing every seed for a new product takes {tgp:,.0f} ms of computing when watching "
        f"(TGP), and {rmg:,.0f} ms when not (RMG). A fixed list takes none."
    )


def budget_sentence(result: SweepResult) -> str:
    """Report TGP's gain over GT at the smallest and the largest k."""

    def lead(plan: Plan) -> str:
        gain = result.gain(plan)
        size = amount(abs(gain.mean), result.measure)
        return f"{_verb(gain)} {size} with {count(plan.k, 'seed')}{if_noise(gain)}"

    plans = curve(result, "tgp")
    ends = dict.fromkeys([plans[0], plans[-1]])
    return f"Against one fixed list, adapting {' and '.join(map(lead, ends))}."


def _verb(gain: Estimate) -> str:
    return "adds" if gain.mean >= 0 else "loses"


def guarantee_notes(result: SweepResult, can_lose: bool) -> list[str]:
    """Explain how TRGP compares with TGP, and whether its approximation ratio applies."""
    plans = curve(result, may_pass=True)
    leads = [result.gain(plan, over=plan._replace(policy="tgp")) for plan in plans]
    behind, ahead = sum(lead.high < 0 for lead in leads), sum(lead.low > 0 for lead in leads)
    notes = [
        f"TRGP is clearly behind plain greedy (TGP) at {behind} of {len(plans)} points, and "
        f"clearly ahead at {ahead}. It draws each seed at random from a shortlist, which guards "
        "the worst case and often costs profit in the typical one. It also passes rather than "
        "take an expected loss, while TGP always places all its seeds."
    ]
    if special := [str(p.l) for p in plans if len(p.variant.branches) > 1]:
        notes.append(
            f"With {' or '.join(special)} in advance the general proof gives nothing, so the paper "
            "switches to a special policy that tosses a coin, and on one side of it places just a "
            "single seed. That is never advised."
        )
    if can_lose:
        notes.append(
            "The proven ratio does not apply here: a seed can cost more than the one person it "
            f"is sure to reach, so profit can be negative. {RATIO_CAVEAT}"
        )
    else:
        ratios = [plan.variant.ratio for plan in plans]
        notes.append(
            f"TRGP is proven to earn at least {min(ratios):.1%} to {max(ratios):.1%} of the "
            f"optimum on the training products, depending on the number in advance. {RATIO_CAVEAT}"
        )
    return notes
