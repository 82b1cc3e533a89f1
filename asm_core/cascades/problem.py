"""Promoting many products over one network."""

import copy
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from asm_core import chance
from asm_core.arrays import Floats, Ints
from asm_core.cascades.coins import thresholds_of
from asm_core.cascades.learning.belief import Belief, prior_of
from asm_core.cascades.learning.model import LearningModel
from asm_core.cascades.model import cascade_model
from asm_core.cascades.profit import ProfitModel, ProfitWorlds, prices_of
from asm_core.cascades.sizing import Effort
from asm_core.cascades.tasks import Tasks
from asm_core.cascades.worlds import CascadeWorlds
from asm_core.chance import Stream
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Model, Task, Worlds, check_task
from asm_core.settings import SETS_PER_NODE, Settings

_TRAINING_SHARE, _TEST_SHARE = 1 / 2, 1 / 4  # of memory: all training tasks, and one test task
_LEAST_MEMORY = 80_000  # bytes


class CascadeProblem:
    """A network with its past and future products.

    `costs` gives some nodes their own seed cost, for the profit objective.

    >>> network = Network.from_edges([("ann", "bo"), ("bo", "cy")])
    >>> CascadeProblem(network, Settings(test_tasks=5)).test_count
    5
    """

    def __init__(
        self,
        network: Network,
        settings: Settings | None = None,
        *,
        costs: Mapping[Any, float] | None = None,
    ) -> None:
        self.network, self.settings = network, settings or Settings()
        self.tasks = Tasks(network, self.settings)
        self.labels: Sequence[Hashable] = network.labels
        self.names: Sequence[str] = network.names
        self.addresses: Sequence[str] = network.addresses
        self.has_network = True
        self.can_invent = self.settings.tasks != "columns" and not self.settings.test_on_training
        self.measure = self.settings.objective
        self.train_count, self.test_count = self.tasks.train_count, self.tasks.test_count
        self.own_test_count = self.test_count
        self.rounds, self.seed = self.settings.rounds, self.settings.seed
        self.memory = self.settings.memory_mb * 2**20
        if costs and self.measure != "profit":
            raise InputError("Seed costs apply only to the profit objective.")
        self.prices = None
        if self.measure == "profit":
            self.prices = prices_of(network, self.tasks.past, self.settings, costs or {})
        self._training_models: dict[int, Model] = {}
        self._learner: LearningModel | None = None
        self._past_learner: Model | None = None

    def __getstate__(self) -> dict[str, Any]:
        """A copy, or a cluster's worker, starts without the models."""
        return {**self.__dict__, "_training_models": {}, "_learner": None, "_past_learner": None}

    def at_strength(self, strength: float) -> "CascadeProblem":
        """The same products and luck, with every probability multiplied, up to 1."""
        scaled = copy.copy(self)
        scaled.tasks = copy.copy(self.tasks)
        scaled.tasks.factor = strength
        return scaled

    def with_products(self, settings: Settings) -> "CascadeProblem":
        """Other products of the same kind, at the same strength."""
        other = copy.copy(self)
        other.settings, other.tasks = settings, Tasks(self.network, settings, self.tasks.power)
        other.train_count, other.test_count = other.tasks.train_count, other.tasks.test_count
        other.own_test_count = other.test_count
        return other

    def with_tests(self, count: int) -> "CascadeProblem":
        if count <= self.test_count:
            return self
        more = copy.copy(self)
        more.test_count, more._learner = count, self._learner
        more._past_learner = self._past_learner
        return more

    @property
    def basis(self) -> str:
        return self.tasks.basis()

    @property
    def told(self) -> str:
        unit = self.network.origin.unit if self.settings.tasks == "columns" else ""
        return f"each {unit}'s {'past' if self.tasks.back_test else 'contacts'}" if unit else ""

    @property
    def cautions(self) -> tuple[str, ...]:
        return self.tasks.cautions

    @property
    def can_lose(self) -> bool:
        """A seed that reaches nobody else is worth one person, so a dearer one can lose money."""
        return self.prices is not None and bool(self.prices.costs.max() > self.prices.value)

    def position(self, label: Hashable) -> int:
        return self.network.position(label)

    def by_degree(self) -> Ints:
        return self.tasks.past.by_degree

    def training_model(self, number: int) -> Model:
        """Kept, so that a cancelled training goes on from where it stopped."""
        models = self._training_models
        if number not in models:
            models[number] = self.sample_training_task(number)
        return models[number]

    def drop_samples(self) -> None:
        self._training_models, self._learner, self._past_learner = {}, None, None

    def sample_training_task(self, number: int) -> Model:
        # Training averages over tasks, so each of many tasks needs fewer sets.
        thinning = min(1, max(1 / 4, 8 / self.train_count))
        spare = self.memory * _TRAINING_SHARE / self.train_count - 8 * len(self.tasks.past.nodes)
        effort = self._effort(thinning, spare, training=True)
        probabilities = self.tasks.probabilities(Task(number, training=True))
        key = chance.key(self.seed, Stream.TRAINING_SAMPLE, number)
        return self._priced(self._of_the_past(probabilities, key, effort))

    def _of_the_past(self, probabilities: Floats, key: np.uint64, effort: Effort) -> Model:
        past = self.tasks.past
        return past.widened(cascade_model(past.network, probabilities[past.arcs], key, effort))

    def model(self, task: Any) -> Model:
        """`task` is a test task's number, a column's name, or probabilities by arc."""
        return self._priced(self.reach_model(task))

    def reach_model(self, task: Any) -> Model:
        if not (self.tasks.back_test and isinstance(task, Integral)):
            return self.sampled(self.probabilities(task), sample_number(task))
        earlier = self.tasks.of_column(self.network.columns, self._test_name(task))
        past = self.tasks.past
        return past.widened(self.sampled(earlier[past.arcs], int(task), past.network))

    def sampled(self, probabilities: Floats, number: int, network: Network | None = None) -> Model:
        effort = self._effort(1, self.memory * _TEST_SHARE, training=False)
        key = chance.key(self.seed, Stream.TEST_SAMPLE, number)
        return cascade_model(network or self.network, probabilities, key, effort)

    def learner(self) -> Model:
        past = self.tasks.past
        if past.network is self.network:
            return self._priced(self.reach_learner())
        if (learner := self._past_learner) is None:
            whole = self.reach_learner().prior
            prior = replace(
                whole, average=whole.average[past.arcs], audience=whole.audience[past.nodes]
            )
            learner = self._past_learner = past.widened(self._learning(prior, past.network))
        return self._priced(learner)

    def reach_learner(self) -> LearningModel:
        """Gives the learner on the whole network, as a real campaign and a picture need it."""

        def past(number: int) -> Floats:
            return self.tasks.probabilities(Task(number, training=True))

        if (learner := self._learner) is None:
            prior = prior_of(self.network, self.tasks.past.audiences, past, self.train_count)
            learner = self._learner = self._learning(prior, self.network)
        return learner

    def with_prior(self, prior: Belief) -> "CascadeProblem":
        """The same products and luck, for a learner that starts from another belief."""
        other = copy.copy(self)
        other._training_models = self._training_models
        other._learner = self._learning(prior, self.network)
        return other

    def _learning(self, prior: Belief, network: Network) -> LearningModel:
        key = chance.key(self.seed, Stream.LEARNER_SAMPLE)
        return LearningModel(network, prior, key, SETS_PER_NODE[self.settings.precision])

    @property
    def known_columns(self) -> Mapping[str, Floats]:
        """Gives the columns for a real campaign, which may use both sides of a back-test."""
        return self.tasks.back_test.pooled if self.tasks.back_test else self.network.columns

    def probabilities(self, task: Any) -> Floats:
        """Gives all that is known of a product today."""
        if isinstance(task, Integral) and self.tasks.back_test:
            task = self._test_name(task)
        if isinstance(task, Integral):
            return self.tasks.probabilities(Task(check_task(int(task), self.test_count)))
        if isinstance(task, str) and task in self.network.columns:
            return self.tasks.of_column(self.known_columns, task)
        if isinstance(task, Mapping):
            return self.tasks.scaled(self.network.by_arc(task))
        raise InputError(
            "A task is a test task's number, a probability column's name, or a mapping from "
            f"(source, target) to probability, not {task!r}."
        )

    def _test_name(self, task: Integral) -> str:
        return self.tasks.name(Task(check_task(int(task), self.test_count)))

    def _effort(self, thinning: float, memory: float, training: bool) -> Effort:
        per_root = SETS_PER_NODE[self.settings.precision] * thinning
        return Effort(per_root, max(int(memory), _LEAST_MEMORY), training, thinning)

    def _priced(self, model: Model) -> Model:
        return model if self.prices is None else ProfitModel(model, self.prices)

    def cascades(self, task: int) -> Callable[[Ints], CascadeWorlds]:
        truth = self.tasks.probabilities(Task(check_task(int(task), self.test_count)))
        thresholds = thresholds_of(truth)
        key = chance.key(self.seed, Stream.WORLD, task)
        return lambda numbers: CascadeWorlds(self.network, thresholds, key, numbers)

    def worlds(self, task: int) -> Callable[[Ints], Worlds]:
        cascades, prices = self.cascades(task), self.prices
        if prices is None:
            return cascades
        return lambda numbers: ProfitWorlds(cascades(numbers), prices, len(numbers))


def sample_number(task: Any) -> int:
    return int(task) if isinstance(task, Integral) else 0
