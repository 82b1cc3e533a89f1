"""What advice from few products loses against the choice that many would make."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from asm_core import CascadeProblem, Settings, load_network
from asm_core.advice.adviser import choose
from asm_core.advice.limits import Limits, candidates
from asm_core.objectives.protocol import Task
from asm_core.runs.sweeper import Sweeper
from benchmarks.advice import RELEASE, advised
from benchmarks.common import ROOT, release

SEEDS, MANY = range(12), 200
SET_UPS = {  # whether the products are the user's own columns, and the settings
    "4 columns": (True, {"train_tasks": 2, "test_tasks": 2}),
    "6 columns": (True, {"train_tasks": 3, "test_tasks": 3}),
    "8 columns": (True, {"train_tasks": 4, "test_tasks": 4}),
    "8 columns, much alike": (True, {"train_tasks": 4, "test_tasks": 4, "difference": 0.2}),
    "3 invented products": (False, {"train_tasks": 20, "test_tasks": 3}),
    "20 invented products": (False, {"train_tasks": 20, "test_tasks": 20}),
    "20 invented, unknown": (False, {"train_tasks": 20, "test_tasks": 20}),
}


def as_columns(problem: CascadeProblem, path: Path) -> None:
    """Write the problem's network to a file, with a column of probabilities for each product.

    People keep their order, so that training is the same.
    """
    network, tasks = problem.network, problem.tasks
    products = [Task(n, training=True) for n in range(problem.train_count)]
    products += map(Task, range(problem.test_count))
    ends = {"source": network.tails, "target": network.heads}
    table = pd.DataFrame(ends | {f"p{n}": tasks.probabilities(t) for n, t in enumerate(products)})
    path.write_text(f"{network.node_count} {network.arc_count}\n", encoding="utf-8")
    table.to_csv(path, sep=" ", index=False, header=False, mode="a")


def main() -> None:
    network = load_network("community")
    print("The mean and the worst loss, as a share of what the large sample's choice reaches.")
    with release(RELEASE) as old, tempfile.TemporaryDirectory() as folder:
        for name, (is_own, values) in SET_UPS.items():
            cases, truths, limits = [], [], Limits(0.95, unknown_product="unknown" in name)
            for seed in SEEDS:
                values = values | {"tasks": "audience", "seed": seed, "rounds": 32}
                asked = {"unknown_product": limits.unknown_product}
                cases.append(["community", None, values, asked])
                if is_own:
                    path = Path(folder, f"{seed}.txt")
                    as_columns(CascadeProblem(network, Settings(**values)), path)
                    cases[-1][:3] = str(path), True, values | {"tasks": "columns"}
                large = CascadeProblem(
                    network, replace(Settings(**values), test_tasks=MANY, rounds=8)
                )
                with Sweeper(large) as sweeper:
                    result = sweeper.run(candidates(large, 6, limits))
                worth = {(*plan[:3], plan.waits): result.score(plan).mean for plan in result.plans}
                truths.append((worth, result.score(choose(result, limits).plan).mean))
            found = []
            for source in (old, ROOT):
                plans = [tuple(plan) for *_, plan in advised(source, cases)]
                losses = np.array(
                    [
                        max(0, 1 - worth[plan] / chosen_worth)
                        for plan, (worth, chosen_worth) in zip(plans, truths, strict=True)
                    ]
                )
                found.append(f"{losses.mean():.1%} and {losses.max():.1%}")
            print(f"{name}: {RELEASE} {found[0]}; now {found[1]}", flush=True)
