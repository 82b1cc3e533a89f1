"""How long a real campaign's step takes, and whether its range is honest."""

from statistics import median

import numpy as np

from asm_core import CascadeProblem, Settings, load_network, train
from benchmarks.common import K, nethept, timed


def coverage(
    problem: CascadeProblem, policy: str, k: int, l: int, campaigns: int, own: bool = False
) -> np.ndarray:
    """Say, by campaign and launch, whether the range given beforehand held the final reach.

    Outcomes come from the test products' worlds, which the learner's model only approximates,
    or with `own` from the campaign's own simulation.
    """
    trained, rows = train(problem, policy, k, l), []
    for number in range(campaigns):
        task = number % problem.test_count
        campaign, ranges = trained.start(task), []
        worlds = problem.cascades(task)(np.array([number]))
        while campaign.next_seeds():
            ranges.append(campaign.outlook()[-1])
            if own:
                campaign.simulate(luck=number)
            else:
                active = worlds.play(np.array([campaign.record.listed])).active[:, 0]
                campaign.observe([problem.labels[node] for node in np.flatnonzero(active)])
        rows.append([low <= campaign.reach <= high for _, low, high in ranges])
    return np.array(rows)


def step_seconds(problem: CascadeProblem, policy: str, waits: int | None) -> list[float]:
    """Time each step from a report to the next list, with its gains, stand-ins and range."""
    campaign, times = train(problem, policy, K, K // 2, waits=waits).start(0), []
    campaign.contacts()
    while len(campaign.outlook()) > 1:
        times.append(
            timed(lambda: (campaign.simulate(), campaign.contacts(), campaign.outlook()))[0]
        )
    return times


def main() -> None:
    large = CascadeProblem(nethept(), Settings(train_tasks=20))
    step_seconds(CascadeProblem(load_network("community")), "learner", 2)  # compiles
    for waits in (None, 2):
        told, learnt = (step_seconds(large, policy, waits) for policy in ("tgp", "learner"))
        print(
            f"A step on NetHEPT, {'in batches of 5' if waits else 'one seed'}: "
            f"known {median(told):.2f} s, learnt {median(learnt):.2f} s (worst {max(learnt):.2f}), "
            f"{median(learnt) / median(told):.0f}x"
        )
    settings = Settings(tasks="audience", train_tasks=20, test_tasks=300)
    small = CascadeProblem(load_network("community"), settings)
    for name, problem, campaigns in (("community", small, 300), ("NetHEPT", large, 60)):
        for policy, own in (("tgp", False), ("learner", True), ("learner", False)):
            covered = coverage(problem, policy, 6, 3, campaigns, own)
            shares = ", ".join(f"{share:.0%}" for share in covered.mean(axis=0))
            source = "its own simulation" if own else "the test products"
            print(f"The 80% range on {name}, {policy}, {campaigns} of {source}: {shares}")
