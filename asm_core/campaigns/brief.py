"""What a campaign starts from: the network, what is known of the product, and the plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

from asm_core.cascades.learning.prior import Prior, certain_prior, prior_of
from asm_core.cascades.problem import CascadeProblem, sample_number
from asm_core.cascades.profit import Prices
from asm_core.errors import InputError
from asm_core.networks.communities import audiences
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Task
from asm_core.policies.two_phase import Plan

KNOWLEDGE = ("nothing", "like", "known")
_INVENTED = "Based on a product with invented probabilities."


@dataclass(frozen=True)
class Product:
    knowledge: str  # from KNOWLEDGE
    name: str  # its own, or that of the past product that it is like
    basis: str  # a sentence on where its probabilities come from
    prior: Prior
    sample: int = 0  # a known product's stream of samples

    @property
    def is_learnt(self) -> bool:
        return self.knowledge != "known"


class Stage(NamedTuple):
    """One launch, as planned."""

    fixed: tuple[int, ...] = ()  # people chosen in advance
    picks: int = 0  # more, to be chosen when it comes
    shortlist: int = 0  # TRGP draws its pick from this many,
    draw: float = 0.0  # by this number


@dataclass(frozen=True)
class Brief:
    network: Network
    product: Product
    stages: tuple[Stage, ...]
    watches: bool
    prices: Prices | None
    seed: int
    precision: str
    memory_mb: int


def brief_for(problem: CascadeProblem, product: Product, plan: Plan, watches: bool) -> Brief:
    fixed = tuple(person for person in plan.initial if person >= 0)
    if not watches:
        stages = [Stage(fixed, plan.rounds)]
    elif plan.shortlist:
        stages = [Stage(fixed), *(Stage((), 1, plan.shortlist, draw) for draw in plan.draws)]
    else:
        stages = [Stage(fixed), *(Stage((), size) for size in plan.batches or [1] * plan.rounds)]
    settings = problem.settings
    return Brief(
        problem.network,
        product,
        tuple(stage for stage in stages if stage.fixed or stage.picks),
        watches,
        problem.prices,
        int(settings.seed),
        settings.precision,
        int(settings.memory_mb),
    )


def plan_of(listed: Sequence[int], later: Sequence[Stage]) -> Plan:
    """Launch these people together, and then go through the later stages."""
    sizes = tuple(stage.picks for stage in later)
    shortlist = max((stage.shortlist for stage in later), default=0)
    draws = tuple(stage.draw for stage in later for _ in range(stage.picks))
    return Plan(tuple(listed), sum(sizes), shortlist, draws, sizes, together=True)


def product_for(problem: CascadeProblem, task: Any, like: int | str | None) -> Product:
    if task is not None and like is not None:
        raise InputError("Give the product itself or the one that it is like, not both.")
    if task is not None:
        prior = certain_prior(problem.probabilities(task), problem.network.node_count)
        name, basis = "Your product", "Based on your own probabilities."
        if isinstance(task, Integral):
            name, basis = problem.tasks.name(Task(int(task))), problem.basis
        elif isinstance(task, str):
            name, basis = task, _INVENTED if problem.network.invented else basis
        return Product("known", name, basis, prior, sample_number(task))
    if like is None:
        return Product("nothing", "", problem.basis, problem.reach_learner().prior)
    names = past_names(problem)
    if like not in names and like not in range(len(names)):
        raise InputError(
            f"like={like!r} is no past product. Give a number from 0 to {len(names) - 1}, or a "
            f"name such as {names[0]!r}."
        )
    number = names.index(like) if isinstance(like, str) else int(like)
    probabilities = problem.tasks.probabilities(Task(number, training=True))
    prior = prior_of(problem.network, audiences(problem.network), lambda _: probabilities, 1)
    return Product("like", names[number], problem.basis, prior)


def past_names(problem: CascadeProblem) -> list[str]:
    return [problem.tasks.name(Task(n, training=True)) for n in range(problem.train_count)]
