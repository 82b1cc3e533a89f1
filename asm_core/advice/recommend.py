"""The public entry point for recommending a plan."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from asm_core.advice.advice import Advice, advise
from asm_core.advice.limits import Limits
from asm_core.advice.search import search
from asm_core.objectives.protocol import Problem
from asm_core.runs.initial_set import find_initial_set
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
    initial_set: Iterable[Hashable] | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Advice:
    """Recommend the easiest plan that keeps a share of the best result.

    An easier plan leaves fewer seeds to choose after the task arrives or, in a tie, waits less.

    Args:
        problem: A `CascadeProblem` or a `CustomProblem`.
        k: The number of seeds or, under profit, the maximum.
        keep: The share of the best result to keep. It is 0.95 by default, or 1 if `waits` is given.
        waits: The most times that a campaign may wait for a cascade.
        min_l: The minimum size of the initial set, which is chosen in advance.
        unknown_product: Whether to allow only plans that do not know the test task's
            propagation probabilities.
        initial_set: Your own initial set, by id, name or address. Its size is l, and
            the advice is how to choose the rest.
        workers: The number of threads. By default there is one for each core.
        progress: A callback that receives one object with `done`, `total` and the `result` so far.

    Returns:
        The `Advice`, with the plan, its initial set and its expected score.

    Raises:
        InputError: k or a limit is out of range, no plan satisfies the limits, or
            `initial_set` has an unknown or repeated node, or more than k nodes.

    Example:
        >>> from asm_core import CascadeProblem, Settings, load_network
        >>> settings = Settings(tasks="audience", train_tasks=10, test_tasks=10)
        >>> advice = recommend(CascadeProblem(load_network("community"), settings), k=4, waits=1)
        >>> advice.policy, advice.waits
        ('tgp', 1)
    """
    limits = limits_of(keep, waits, min_l, unknown_product)
    limits = with_initial_set(limits, problem, initial_set, k)
    with Sweeper(problem, workers, progress=progress) as sweeper:
        return advise(problem, search(sweeper, k, limits))


def limits_of(keep: float | None, waits: int | None, min_l: int, unknown_product: bool) -> Limits:
    """Build the `Limits`. `keep` defaults to 0.95, or to 1 if there is a limit on waits."""
    usual = _USUAL_SHARE if waits is None else 1.0
    return Limits(usual if keep is None else keep, waits, min_l, unknown_product)


def with_initial_set(
    limits: Limits, problem: Problem, people: Iterable[Hashable] | None, k: int
) -> Limits:
    """Return the limits with `people` as the initial set, or unchanged if `people` is None."""
    if people is None:
        return limits
    return replace(limits, initial=find_initial_set(problem, people, k))
