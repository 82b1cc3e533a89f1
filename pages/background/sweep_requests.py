"""The sweeps that the pages ask for."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from asm_core.policies.catalogue import Point
from asm_core.results.paper import PAPER_SETTINGS, paper_points
from asm_core.runs.sweep import sweep_points
from asm_core.settings import Settings
from pages.background.jobs import Request
from pages.setup.visit import Visit

_EVERY_L_UP_TO, _STEPS = 10, 4


def policies_of(visit: Visit) -> list[str]:
    setup = visit.setup
    guaranteed = ["trgp"] if setup.objective == "profit" else []
    return list(dict.fromkeys(["tgp", "rmg", "gt", *guaranteed, *setup.also]))


def over_l(visit: Visit) -> Request:
    """The visitor's own l plays no part, so moving it never starts a run."""
    setup, policies, k = visit.setup, policies_of(visit), visit.setup.k
    sizes = set(range(k + 1)) if setup.every_l or k <= _EVERY_L_UP_TO else _spaced(0, k, _STEPS)
    sizes |= {1, k - 1} if "trgp" in policies else {k - max(1, k // 10)}
    policies += ["given"] if setup.seeds else []
    points = sweep_points(visit.problem, k, sorted(sizes), None, policies)
    return _request(visit, points, f"k = {k}", setup.seeds)


def over_k(visit: Visit) -> Request:
    """Up to twice the visitor's k, with l in the visitor's proportion."""
    setup = visit.setup
    most = min(2 * setup.k, visit.network.node_count)
    budgets = sorted(_spaced(0, most, 6) - {0})
    points = sweep_points(visit.problem, budgets, None, setup.l / setup.k, policies_of(visit))
    return _request(visit, points, f"k up to {most}, {setup.l / setup.k:.0%} in advance")


def paper_visit(visit: Visit) -> Visit:
    setup = visit.setup
    own = Settings(precision=setup.precision, seed=setup.seed, memory_mb=setup.memory_mb)
    return visit.under(replace(own, **PAPER_SETTINGS))


def paper_figure(visit: Visit) -> Request:
    return _request(visit, paper_points(visit.network.node_count), "the paper's four panels")


def _spaced(low: int, high: int, steps: int) -> set[int]:
    return set(np.linspace(low, high, steps + 1).round().astype(int).tolist())


def _request(
    visit: Visit, points: Iterable[Point], budget: str, seeds: tuple[str, ...] = ()
) -> Request:
    problem, settings = visit.problem, visit.settings
    parts = [
        visit.network.title,
        budget,
        f"{problem.train_count} past and {problem.test_count} new products ({settings.tasks})",
        *([f"profit at a seed cost of {settings.seed_cost:g}"] if problem.prices else []),
        f"{settings.rounds} campaigns each",
        f"random seed {settings.seed}",
    ]
    return Request(visit.key, tuple(points), seeds, ", ".join(parts))
