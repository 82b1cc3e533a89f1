"""The dashboard's default sweep on real social graphs, beside the first release."""

import io
import json
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from asm_core import CascadeProblem, Settings, load_network
from asm_core.runs.forecast import forecast_seconds
from asm_core.runs.sweep import sweep_plans
from benchmarks import common
from benchmarks.common import GRAPHS, ROOT, asm, python

RELEASE = "e390514"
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


def swept(source: Path, case: str, settings: dict | None = None, **options: object) -> Sweep:
    """Run one case's sweep with the checkout at `source`, in a new process."""
    file, directed, usual = CASES[case]
    arguments = [
        str(GRAPHS.resolve() / file),
        directed,
        usual | (settings or {}),
        {"k": K} | options,
    ]
    run = python(ROOT / "benchmarks" / "social_sweep.py", json.dumps(arguments), source=source)
    seconds, first_seconds, table = json.loads(run.output)
    return Sweep(seconds, first_seconds, run.megabytes, pd.read_csv(io.StringIO(table)))


def forecast(case: str) -> float:
    """Return the seconds that the solver forecasts for one case's sweep."""
    file, directed, settings = CASES[case]
    problem = CascadeProblem(load_network(GRAPHS / file, directed=directed), Settings(**settings))
    plans = sweep_plans(problem, K, None, None, ["tgp", "rmg", "gt"])
    return [forecast_seconds(problem, plans) for _ in range(2)][-1]  # the first loads kernels


def compare(release: Path, case: str) -> None:
    """Print the speed and the gains of one case's sweep, beside those of the release."""
    repeats = 3 if case == "NetHEPT" else 1  # a short run is easily disturbed
    pairs = [(swept(release, case), swept(ROOT, case)) for _ in range(repeats)]
    old, new = (min(runs, key=lambda run: run.seconds) for runs in zip(*pairs, strict=True))
    kept = new.gains("tgp").gain_over_gt.sum() / old.gains("tgp").gain_over_gt.sum()
    print(f"{case}: {old.seconds / new.seconds:.2f}× as fast, with {kept:.1%} of TGP's gain")
    print(f"  {RELEASE}: {old}\n  now:     {new}")
    batches = swept(ROOT, case, waits=1).seconds / new.seconds
    print(
        f"  with one wait: {batches:.2f}× the time; forecast: {forecast(case) / new.seconds:.2f}×"
    )


def compare_closely(release: Path, case: str) -> None:
    """Print how much of the release's gain TGP keeps, with less noise than `compare` has.

    The default sweep's luck moves a gain by several percent, and so does a different GT. TGP at
    l = 0 needs no training, so both versions can be set against one fixed list.
    """
    more, only = {"test_tasks": 20, "rounds": 128}, {"l": 0, "policies": ["tgp", "gt"]}
    old = swept(release, case, more | {"train_tasks": 1}, **only).table.spread[0]
    new, fixed = swept(ROOT, case, more, **only).table.spread
    kept = (new - fixed) / (old - fixed)
    print(f"  l = 0, 20 tasks, 128 rounds: TGP {old:,.1f}, now {new:,.1f}; {kept:.1%} of its gain")


def main() -> None:
    with common.release(RELEASE) as release:
        for case in CASES:
            compare(release, case)
            compare_closely(release, case)
        figure = ("reproduce", GRAPHS.resolve() / "NetHEPT.txt", "--undirected", "--out", release)
        old, new = asm(*figure, source=release), asm(*figure, source=ROOT)
        print(f"The paper's figure: {old.seconds / new.seconds:.2f}× as fast; {old}, now {new}")
        print(f"  the same claims and weakest cases: {old.output == new.output}")
    rmg = swept(ROOT, "Facebook", {"rounds": 512}, l=0, policies=["rmg"]).table.iloc[0]
    print(
        f"Facebook, l = 0, 512 rounds: RMG gains {rmg.gain_over_gt:+.1f} over GT "
        f"({rmg.gain_ci_low:+.1f} to {rmg.gain_ci_high:+.1f})"
    )
