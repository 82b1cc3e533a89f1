"""Run the plans, and advise."""

from collections.abc import Callable

from asm_core.advice.advice import Advice, advise
from asm_core.advice.limits import Limits
from asm_core.advice.search import search
from asm_core.objectives.protocol import Problem
from asm_core.runs.sweeper import Progress, Sweeper

_USUAL_SHARE = 0.95


def recommend(
    problem: Problem,
    k: int,
    *,
    keep: float | None = None,
    waits: int | None = None,
    min_l: int = 0,
    unknown_product: bool = False,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Advice:
    """The easiest plan for k seeds, or under profit up to k, that keeps this share of the best.

    Only plans that wait at most `waits` times and fix at least `min_l` seeds in advance count.
    `keep` is 0.95 by default or, under a limit on waits, 1: the best plan.
    With `unknown_product`, only plans that are not told how the new product spreads count.

    >>> from asm_core import CascadeProblem, Settings, load_network
    >>> settings = Settings(tasks="audience", train_tasks=10, test_tasks=10)
    >>> advice = recommend(CascadeProblem(load_network("community"), settings), k=4, waits=1)
    >>> advice.policy, advice.waits
    ('tgp', 1)
    """
    limits = limits_of(keep, waits, min_l, unknown_product)
    with Sweeper(problem, workers, progress=progress) as sweeper:
        return advise(problem, search(sweeper, k, limits))


def limits_of(keep: float | None, waits: int | None, min_l: int, unknown_product: bool) -> Limits:
    usual = _USUAL_SHARE if waits is None else 1.0
    return Limits(usual if keep is None else keep, waits, min_l, unknown_product)
