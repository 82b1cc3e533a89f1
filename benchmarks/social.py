"""The dashboard's default sweep on real social graphs, and its accuracy on giant cascades."""

import io
import json
import tempfile
from typing import NamedTuple

import pandas as pd

from asm_core import CascadeProblem, Settings, load_network
from asm_core.runs.forecast import forecast_seconds
from asm_core.runs.sweep import sweep_plans
from benchmarks.common import GRAPHS, ROOT, asm, python

DEFAULT = {"train_tasks": 20, "test_tasks": 20, "rounds": 64}
CASES = {  # the file, its direction, and the settings
    "NetHEPT": ("NetHEPT.txt", False, DEFAULT),
    "CollegeMsg": ("CollegeMsg.txt", None, DEFAULT),
    "Facebook": ("facebook.txt", None, DEFAULT),
    "NetHEPT varied": ("NetHEPT.txt", False, DEFAULT | {"tasks": "varied", "test_tasks": 4}),
}
K = 6


class Sweep(NamedTuple):
    """A measured sweep: its seconds in all and to a first curve, its peak memory and its table."""

    seconds: float
    first_seconds: float
    megabytes: float
    table: pd.DataFrame

    def gains(self, policy: str) -> pd.DataFrame:
        return self.table[(self.table.policy == policy) & (self.table.l < K)]

    def __str__(self) -> str:
        tgp, rmg = (
            " ".join(f"{g:+.1f}" for g in self.gains(p).gain_over_gt) for p in ("tgp", "rmg")
        )
        return (
            f"{self.seconds:.1f} s, first curve {self.first_seconds:.1f} s, {self.megabytes:,.0f} "
            f"MB; GT {self.table.spread.iloc[-1]:,.1f}, TGP {tgp}, RMG {rmg}"
        )


def swept(case: str, settings: dict | None = None, **options: object) -> Sweep:
    """Run one case's sweep in a new process, so that its peak memory is its own."""
    file, directed, usual = CASES[case]
    arguments = [
        str(GRAPHS.resolve() / file),
        directed,
        usual | (settings or {}),
        {"k": K} | options,
    ]
    run = python(ROOT / "benchmarks" / "social_sweep.py", json.dumps(arguments))
    seconds, first_seconds, table = json.loads(run.output)
    return Sweep(seconds, first_seconds, run.megabytes, pd.read_csv(io.StringIO(table)))


def forecast(case: str) -> float:
    """Return the seconds that the solver forecasts for one case's sweep."""
    file, directed, settings = CASES[case]
    problem = CascadeProblem(load_network(GRAPHS / file, directed=directed), Settings(**settings))
    plans = sweep_plans(problem, K, None, None, ["tgp", "rmg", "gt"])
    return [forecast_seconds(problem, plans) for _ in range(2)][-1]  # the first loads kernels


def measure(case: str) -> None:
    """Print the speed and the gains of one case's sweep."""
    repeats = 3 if case == "NetHEPT" else 1  # a short run is easily disturbed
    run = min((swept(case) for _ in range(repeats)), key=lambda run: run.seconds)
    batches = swept(case, waits=1).seconds / run.seconds
    print(f"{case}: {run}")
    print(
        f"  with one wait: {batches:.2f}× the time; forecast: {forecast(case) / run.seconds:.2f}×"
    )


def compare_precisions(case: str) -> None:
    """Print how much of the gain at high precision TGP keeps at standard precision.

    TGP at l = 0 needs no training, so both can be set against one fixed list.
    """
    more, only = {"test_tasks": 20, "rounds": 128}, {"l": 0, "policies": ["tgp", "gt"]}
    high = swept(case, more | {"train_tasks": 1, "precision": "high"}, **only).table.spread[0]
    usual, fixed = swept(case, more, **only).table.spread
    kept = (usual - fixed) / (high - fixed)
    print(f"  l = 0: TGP {usual:,.1f}, or {high:,.1f} at high precision; {kept:.1%} of that gain")


def main() -> None:
    for case in CASES:
        measure(case)
        compare_precisions(case)
    with tempfile.TemporaryDirectory() as folder:
        figure = asm("reproduce", GRAPHS / "NetHEPT.txt", "--undirected", "--out", folder)
    print(f"The paper's figure: {figure}")
    rmg = swept("Facebook", {"rounds": 512}, l=0, policies=["rmg"]).table.iloc[0]
    print(
        f"Facebook, l = 0, 512 rounds: RMG gains {rmg.gain_over_gt:+.1f} over GT "
        f"({rmg.gain_ci_low:+.1f} to {rmg.gain_ci_high:+.1f})"
    )
