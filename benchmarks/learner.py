"""What the learner costs beside TGP, and how much of TGP's gain it keeps."""

from dataclasses import replace
from functools import partial

from asm_core import CascadeProblem, Settings, load_network, sweep, train
from benchmarks.common import K, nethept, timed

DEFAULT = Settings(tasks="audience", train_tasks=20, test_tasks=20, rounds=64)


def curve_seconds(policy: str) -> float:
    """Return the seconds that this policy's curve adds to a chart whose training is done."""
    problem = CascadeProblem(load_network("community"), DEFAULT)
    train(problem, "gt", 6)
    return timed(partial(sweep, problem, 6, policies=[policy]))[0]


def slowest_pick(problem: CascadeProblem, policy: str) -> float:
    """Return the longest time, in seconds, that a campaign takes to answer a report."""
    trained = train(problem, policy, K, K // 2)
    picks, campaign, times = trained.run().picks, trained.start(0), []
    for launch in range(K // 2):
        waves = [wave for pick in picks if pick.launch == launch for wave in pick.waves]
        times.append(timed(partial(campaign.observe, [b for w in waves for _, b in w.fired]))[0])
    return max(times)


def main() -> None:
    learner, tgp = (min(curve_seconds(policy) for _ in range(3)) for policy in ("learner", "tgp"))
    print(f"Its curve on the default chart: {learner:.1f} s, {learner / tgp:.1f}x TGP's")
    problem = CascadeProblem(nethept(), replace(DEFAULT, tasks="paper"))
    learner, tgp = (slowest_pick(problem, policy) for policy in ("learner", "tgp"))
    print(f"Its slowest pick on NetHEPT: {learner:.2f} s, {learner / tgp:.0f}x TGP's")
    community = CascadeProblem(load_network("community"), replace(DEFAULT, test_tasks=60))
    for name, each, k in (
        ("community", community, 6),
        ("community", community, 12),
        ("NetHEPT", problem, K),
    ):
        result = sweep(each, k, k // 2, policies=["tgp", "learner"])
        gains = {plan.policy: result.gain(plan) for plan in result.plans if plan.l < k}
        found = (f"{p} {gain.mean:+.1f} ± {gain.high - gain.mean:.1f}" for p, gain in gains.items())
        print(f"Gain over GT on {name}, k = {k}, l = {k // 2}: {', '.join(found)}")
