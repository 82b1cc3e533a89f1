"""Objectives with their own `gains`, on thousands of items, beside plain NumPy and apricot."""

import tracemalloc
from collections.abc import Mapping, Sequence
from functools import partial
from importlib.util import find_spec
from statistics import fmean

import numpy as np

from asm_core import CustomProblem, Objective, sweep
from asm_core.arrays import Floats
from benchmarks.common import K, timed

ITEMS, TASKS, L = 1995, 100, 10


class Facilities(Objective):
    """Facility location, in which each need is served by the best item that works.

    With a chance of `failure`, the items are sensors that may fail.
    """

    items = tuple(range(ITEMS))

    def __init__(self, seed: int, failure: float = 0.0) -> None:
        luck = np.random.default_rng(seed)
        appeal = np.random.default_rng(0).random((ITEMS, 1))
        self.serves = appeal * luck.random((ITEMS, luck.integers(18, 91))) ** 4
        self.failure = failure

    def served(self, seen: Mapping[int, bool]) -> Floats:
        working = [item for item, works in seen.items() if works]
        return np.asarray(self.serves[working].max(axis=0, initial=0))

    def states(self, item: int, seen: Mapping[int, bool]) -> dict[bool, float]:
        return {True: 1 - self.failure, False: self.failure}

    def utility(self, seen: Mapping[int, bool]) -> float:
        return float(self.served(seen).mean())

    def gains(self, seen: Mapping[int, bool]) -> Floats:
        served = self.served(seen)
        rise = np.maximum(self.serves, served).mean(axis=1) - served.mean()
        return np.asarray((1 - self.failure) * rise)


def greedy(
    tasks: Sequence[Facilities], size: int, start: Sequence[int] = (), luck: int = 0
) -> dict[int, bool]:
    """Pick items greedily in plain NumPy, after those in `start`, and return whether each works."""
    works = np.random.default_rng(luck).random(ITEMS) >= tasks[0].failure
    seen = {item: bool(works[item]) for item in start}
    while len(seen) < size:
        gains = np.sum([task.gains(seen) for task in tasks], axis=0)
        gains[list(seen)] = -np.inf
        best = int(gains.argmax())
        seen[best] = bool(works[best])
    return seen


def plain(past: Sequence[Facilities], new: Sequence[Facilities]) -> tuple[float, float]:
    """Return the mean utilities of TGP and GT on the new tasks, computed in plain NumPy."""
    fixed = greedy(past, K)
    adapted = (task.utility(greedy([task], K, list(fixed)[:L])) for task in new)
    return fmean(adapted), fmean(task.utility(fixed) for task in new)


def ours(
    past: Sequence[Facilities], new: Sequence[Facilities], rounds: int, k: int = K, l: int = L
) -> list[float]:
    """Return the mean utilities of TGP and GT on the new tasks, computed by `sweep`."""
    problem = CustomProblem(past, new, rounds=rounds)
    return list(sweep(problem, k, l, policies=["tgp", "gt"], workers=1).table.utility)


def beside_apricot(past: Sequence[Facilities]) -> None:
    """Print our time and utility on one task, beside apricot's.

    Its facility location needs a square matrix, so it is given our objective as a function.
    """
    from apricot import CustomSelection

    task = past[0]
    seconds, (utility, _) = timed(partial(ours, [task], [task], 1, l=K), 2)
    print(f"One task: ours {seconds:.3f} s, for {utility:.4f}")
    for optimizer in ("naive", "lazy"):
        selector = CustomSelection(K, lambda rows: rows.max(axis=0).mean(), optimizer=optimizer)
        theirs, _ = timed(partial(selector.fit, task.serves), 2)
        reached = task.utility(dict.fromkeys(selector.ranking, True))
        print(f"  apricot, {optimizer}: {theirs / seconds:.1f}× the time, for {reached:.4f}")


def main() -> None:
    past, new = ([*map(Facilities, range(at, at + TASKS))] for at in (1, 1 + TASKS))
    ours(past[:1], new[:1], 1)
    base, (tgp, gt) = timed(partial(plain, past, new))
    print(f"GT, and TGP at l = {L}: plain NumPy {base:.1f} s, TGP {tgp:.4f}, GT {gt:.4f}")
    for rounds in (1, 100):
        seconds, (tgp, gt) = timed(partial(ours, past, new, rounds))
        print(f"  ours, rounds={rounds}: {seconds / base:.2f}× the time, {tgp:.4f}, {gt:.4f}")

    sensors, rounds = [Facilities(seed, 0.3) for seed in range(1, 11)], 20
    runs = [(task, luck) for task in sensors for luck in range(rounds)]
    base, mean = timed(lambda: fmean(t.utility(greedy([t], K, luck=at)) for t, at in runs))
    problem = CustomProblem(sensors[:1], sensors, rounds=rounds)
    seconds, result = timed(lambda: sweep(problem, K, 0, policies=["tgp"], workers=1))
    print(f"Sensors that fail, TGP at l = 0: plain NumPy {base:.1f} s, {mean:.3f}")
    print(f"  ours, with GT: {seconds / base:.2f}× the time, {result.table.utility[0]:.3f}")
    peaks = []
    for k in (40, 160):
        tracemalloc.start()
        ours(past[:5], new[:5], 1, k, 0)
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    print(f"Peak memory on 5 + 5 tasks: {peaks[0]:.1f} MB at k = 40, {peaks[1]:.1f} at 160")
    if find_spec("apricot"):
        beside_apricot(past)
    else:
        print('Not measured: apricot is absent. Run .venv/bin/pip install -e ".[peers]".')
