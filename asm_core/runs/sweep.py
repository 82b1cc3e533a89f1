"""Parameter sweeps: policies compared over k and l, on the same test tasks and realizations."""

from collections.abc import Callable, Hashable, Iterable, Sequence

from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import PAPER_POLICIES
from asm_core.policies.plan import Plan, check_limit_applies, make_plan, warn_of_unused_seeds
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.initial_set import check_size, find_initial_set
from asm_core.runs.sweeper import Progress, Sweeper


def sweep(
    problem: Problem,
    k: int | Iterable[int],
    l: int | Iterable[int] | None = None,
    *,
    l_share: float | None = None,
    policies: Sequence[str] = PAPER_POLICIES,
    waits: int | Iterable[int] | None = None,
    seeds: Sequence[Hashable] = (),
    initial_set: Iterable[Hashable] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> SweepResult:
    """Train and test policies at every given k and l, on the same tasks and common random numbers.

    The scores do not depend on `workers` or `scheduler`.

    Args:
        problem: A `CascadeProblem` or a `CustomProblem`.
        k: The total number of seeds, or several such numbers.
        l: The size of the initial set, or several. By default, every l from 0 to k.
        l_share: Instead of `l`, a fraction of each k from 0 to 1. It is rounded to whole seeds.
        policies: Their names, as `train` takes them. By default "tgp", "rmg" and "gt".
        waits: A limit on the number of waits to observe a cascade, or several. Under each, TGP and
            the learner select their seeds in batches.
        seeds: The list for the policy "given".
        initial_set: Your own initial set, by id, name or address. Its size is l. A policy that
            never adapts extends it to k seeds. Gains are still measured against GT's own seeds.
        workers: The number of threads. By default, one for each core.
        scheduler: The address of a Dask cluster on which to run the test tasks.
        progress: A function that is called before training and after each test task. Its
            argument has `done`, `total` and the `result` so far.

    Returns:
        A `SweepResult`, with `table`, `seeds`, `notes`, `to_csv()` and `figure()`.

    Raises:
        InputError: An argument is out of range or does not suit the policies, both `l` and
            `l_share` are given, `initial_set` has an unknown or repeated seed or disagrees with k
            or l, the network has no arcs, or the cluster fails.

    Example:
        >>> from asm_core import CascadeProblem, Settings, load_network
        >>> problem = CascadeProblem(load_network("karate"), Settings(train_tasks=5, test_tasks=5))
        >>> sweep(problem, k=4, l=[0, 2]).table.policy.tolist()
        ['tgp', 'tgp', 'rmg', 'rmg', 'gt']
    """
    initial: tuple[int, ...] = ()
    if initial_set is not None:
        if l_share is not None:
            raise InputError("An initial set fixes l, so leave the share of k out.")
        k = _as_list(k)
        initial = find_initial_set(problem, initial_set, min(k, default=1))
        for size in [] if l is None else _as_list(l):
            check_size(initial, size)
        l = len(initial)
    plans = sweep_plans(problem, k, l, l_share, policies, waits, initial)
    warn_of_unused_seeds([plan.policy for plan in plans], seeds)
    with Sweeper(problem, workers, scheduler, progress) as sweeper:
        return sweeper.run(plans, seeds)


def sweep_plans(
    problem: Problem,
    k: int | Iterable[int],
    l: int | Iterable[int] | None,
    l_share: float | None,
    policies: Sequence[str],
    waits: int | Iterable[int] | None = None,
    initial: tuple[int, ...] = (),
) -> list[Plan]:
    """Check the arguments of `sweep`, and return the distinct plans that they ask for."""
    if l is not None and l_share is not None:
        raise InputError("Give l or a share of k, not both.")
    if l_share is not None and not 0 <= l_share <= 1:
        raise InputError(f"The share of seeds chosen in advance must be 0 to 1, not {l_share!r}.")
    count = len(problem.labels)
    budgets = [make_plan("gt", budget, 0, count).k for budget in _as_list(k)]
    sizes = None if l is None else _as_list(l)
    policies = [policies] if isinstance(policies, str) else list(policies)
    limits: Sequence[int | None] = [None]
    if waits is not None:
        check_limit_applies(policies)
        limits = _as_list(waits)

    def sizes_for(budget: int) -> Iterable[int]:
        if l_share is not None:
            return [int(l_share * budget + 0.5)]
        return range(budget + 1) if sizes is None else sizes

    plans = [
        make_plan(policy, budget, size, count, limit, initial)
        for policy in policies
        for budget in budgets
        for size in sizes_for(budget)
        for limit in limits
    ]
    if not plans:
        raise InputError("There is nothing to run: give at least one policy, k, l and limit.")
    return list(dict.fromkeys(plans))


def _as_list(values: int | Iterable[int]) -> list[int]:
    return list(values) if isinstance(values, Iterable) else [values]
