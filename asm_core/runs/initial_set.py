"""Look-up and validation of an initial set that the user supplies."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from asm_core.campaigns.names import Directory
from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError, check_count
from asm_core.objectives.protocol import Problem


def find_initial_set(problem: Problem, people: Iterable[Hashable], k: int) -> tuple[int, ...]:
    """Return these people's indices. On a network they are found by id, name or address.

    Raises:
        InputError: Somebody is unknown or named twice, or there are more than k.
    """
    check_count("k", k, least=1)
    if isinstance(people, str) or not isinstance(people, Iterable):
        raise InputError(f"The initial set must be a list, such as [{people!r}].")
    people = list(people)
    if isinstance(problem, CascadeProblem):
        directory = Directory(problem.network)
        directory.everyone(people)  # names all who are unknown, with near matches
        items = [directory.everyone([each])[0] for each in people]
    else:
        items = [*map(problem.position, people)]
    check_initial_set(items, problem.names, k)
    return tuple(items)


def check_initial_set(items: Sequence[int], names: Sequence[str], k: int) -> None:
    """Raise an InputError if an initial set has a duplicate, or more than k items."""
    for item, times in Counter(items).items():
        if times > 1:
            raise InputError(f"The initial set names {names[item]!r} more than once.")
    if len(items) > k:
        raise InputError(f"The initial set has {len(items)} seeds, which is more than k = {k}.")


def check_size(initial: tuple[int, ...], l: object) -> None:
    """Raise an InputError if l is given and differs from the size of the initial set."""
    if l is not None and l != len(initial):
        raise InputError(
            f"The initial set has {len(initial)} seeds, so l is {len(initial)} and not {l!r}. "
            "Leave l out."
        )
