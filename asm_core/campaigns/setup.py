"""A campaign's fixed inputs: the network, the prior over its product (task), and the plan."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from asm_core.cascades.basis import has_invented_products
from asm_core.cascades.learning.belief import Belief, certain_prior, prior_of
from asm_core.cascades.problem import CascadeProblem, sample_number
from asm_core.cascades.profit import Prices
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Task
from asm_core.policies.two_phase import Launch, Run
from asm_core.results.intervals import Range

KNOWLEDGE = ("nothing", "like", "known")


@dataclass(frozen=True)
class Product:
    """What is known of a campaign's product, which is its task, at the start."""

    knowledge: str  # from KNOWLEDGE
    name: str  # its own, or that of the training task that it resembles
    basis: str  # a sentence on where its probabilities come from
    prior: Belief
    sample: int = 0  # the index of the random stream for a known task's samples
    is_invented: bool = False  # known but synthetic, which makes the campaign a rehearsal
    promise: Range | None = None  # the spread that the advice measured on test tasks
    is_back_tested: bool = False  # known, with `promise` measured by a back-test
    has_invented_chances: bool = False  # synthetic probabilities: its own, or its prior's if learnt

    @property
    def is_learnt(self) -> bool:
        """Whether the propagation probabilities must be learnt from the observed cascades."""
        return self.knowledge != "known"


@dataclass(frozen=True)
class CampaignSetup:
    """The parts of a campaign that are fixed when it starts."""

    network: Network
    product: Product
    launches: tuple[Launch, ...]
    watches: bool
    prices: Prices | None
    seed: int
    precision: str
    memory_mb: int


def setup_for(problem: CascadeProblem, product: Product, run: Run, watches: bool) -> CampaignSetup:
    settings = problem.settings
    return CampaignSetup(
        problem.network,
        product,
        run.launches,
        watches,
        problem.prices,
        int(settings.seed),
        settings.precision,
        int(settings.memory_mb),
    )


def product_for(problem: CascadeProblem, task: Any, like: int | str | None) -> Product:
    """Build a campaign's `Product`: a known task, one like a training task, or an unknown one."""
    if task is not None and like is not None:
        raise InputError("Give the product itself or the one that it is like, not both.")
    if task is not None:
        return _known_product(problem, task)
    is_invented = has_invented_products(problem.network, problem.settings.tasks)
    if like is None:
        prior = problem.reach_learner().prior
        return Product("nothing", "", problem.basis, prior, has_invented_chances=is_invented)
    names = past_names(problem)
    if like not in names and like not in range(len(names)):
        raise InputError(
            f"like={like!r} is no past product. Give a number from 0 to {len(names) - 1}, or a "
            f"name such as {names[0]!r}."
        )
    number = names.index(like) if isinstance(like, str) else int(like)
    probabilities = problem.tasks.probabilities(Task(number, training=True))
    prior = prior_of(problem.network, problem.tasks.past.audiences, lambda _: probabilities, 1)
    return Product("like", names[number], problem.basis, prior, has_invented_chances=is_invented)


def _known_product(problem: CascadeProblem, task: Any) -> Product:
    """Build a `Product` from a test task's index, a column's name or a mapping of probabilities."""
    network, invented_chances = problem.network, False
    prior = certain_prior(problem.probabilities(task), network.node_count)
    name, basis = "Your product", "Based on your own probabilities."
    is_invented = network.origin.columns == "invented" and not isinstance(task, Mapping)
    if isinstance(task, Integral):
        name = problem.tasks.title(Task(int(task)))
        basis = problem.basis
        is_invented |= problem.settings.tasks != "columns"
        invented_chances = has_invented_products(network, problem.settings.tasks)
    elif isinstance(task, str):
        name, basis = task, problem.tasks.basis("columns")
        invented_chances = has_invented_products(network, "columns")
    sample = sample_number(task)
    return Product(
        "known", name, basis, prior, sample, is_invented, has_invented_chances=invented_chances
    )


def past_names(problem: CascadeProblem) -> list[str]:
    """Return the names of the training tasks, which users see as past products."""
    return [problem.tasks.name(Task(n, training=True)) for n in range(problem.train_count)]
