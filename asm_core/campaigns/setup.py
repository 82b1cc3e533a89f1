"""What a campaign starts from: the network, what is known of the product, and the plan."""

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
    """What a campaign knows of its product at the start."""

    knowledge: str  # from KNOWLEDGE
    name: str  # its own, or that of the past product that it is like
    basis: str  # a sentence on where its probabilities come from
    prior: Belief
    sample: int = 0  # the number of the random stream for a known product's samples
    is_invented: bool = False  # known but invented, which makes the campaign a rehearsal
    promise: Range | None = None  # the reach that the advice found on unseen products
    is_back_tested: bool = False  # known, with a promise that comes from a back-test
    has_invented_chances: bool = False  # its own or, if it is learnt, those of the past products

    @property
    def is_learnt(self) -> bool:
        """Whether the campaign has to learn how the product spreads from who adopts."""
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
    """Describe the product that a campaign starts with: known, like a past one, or unknown."""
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
    """Describe a product given as a test task's number, a column's name or a mapping."""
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
    """Return the names of the past products, which are the training tasks."""
    return [problem.tasks.name(Task(n, training=True)) for n in range(problem.train_count)]
