"""Influence maximization for many tasks (products) on one network.

`CascadeProblem` provides the models that estimate marginal gains, and the worlds (realizations) on
which policies are scored.
"""

import copy
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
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
from asm_core.cascades.setting_notes import setting_notes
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
    """A network with training and test tasks, under the independent cascade model.

    Pass it to `train`, `sweep`, `recommend` or `exact_table`. A task is one product: a
    propagation probability for every arc. Training tasks are past products, and test tasks are
    new ones.

    Args:
        network: The social network.
        settings: How tasks are generated, and what to maximise. By default, `Settings()`.
        costs: Seed costs of individual nodes, by label, as from `read_node_costs`. They apply only
            to the profit objective.

    Raises:
        InputError: If the settings do not suit the network, such as a column that it lacks or a
            usual reach that is not possible. Also if costs are given without the profit objective,
            are negative, or name an unknown node.

    Example:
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
        """Leave out the models, so that a copy or a cluster's worker starts without them."""
        return {**self.__dict__, "_training_models": {}, "_learner": None, "_past_learner": None}

    def at_strength(self, strength: float) -> "CascadeProblem":
        """Return a copy with every probability scaled and capped at 1, on the same random draws."""
        scaled = copy.copy(self)
        scaled.tasks = copy.copy(self.tasks)
        scaled.tasks.factor = strength
        return scaled

    def with_products(self, settings: Settings) -> "CascadeProblem":
        """Return a copy with other tasks of the same kind, at the same strength."""
        other = copy.copy(self)
        other.settings = settings
        other.tasks = Tasks(self.network, settings, self.tasks.strength)
        other.train_count, other.test_count = other.tasks.train_count, other.tasks.test_count
        other.own_test_count = other.test_count
        return other

    def with_tests(self, count: int) -> "CascadeProblem":
        """Return the problem with at least `count` test tasks, starting with its own."""
        if count <= self.test_count:
            return self
        more = copy.copy(self)
        more.test_count = count
        more._learner = self._learner
        more._past_learner = self._past_learner
        return more

    @property
    def basis(self) -> str:
        """A sentence on what the results are based on."""
        return self.tasks.basis()

    @property
    def task_knowledge(self) -> str:
        """What a policy that knows the task sees of a log, such as "each day's contacts".

        It is empty unless the tasks come from observed data.
        """
        unit = self.network.origin.unit if self.settings.tasks == "columns" else ""
        return f"each {unit}'s {'past' if self.tasks.back_test else 'contacts'}" if unit else ""

    @property
    def cautions(self) -> tuple[str, ...]:
        """The warnings to show with any result on these tasks."""
        return (*self.tasks.cautions, *self.setting_notes)

    @cached_property
    def setting_notes(self) -> list[str]:
        """Notes on the settings, worded for Python. The commands and the pages set their own."""
        return setting_notes(self.network, self.settings, self.tasks)

    @property
    def can_lose(self) -> bool:
        """Whether a marginal profit can be negative: some seed costs more than a node's value."""
        return self.prices is not None and bool(self.prices.costs.max() > self.prices.value)

    def position(self, label: Hashable) -> int:
        """Return the index of the node with this label or name."""
        return self.network.position(label)

    def by_degree(self) -> Ints:
        """Return the nodes of the training subgraph, by decreasing degree."""
        return self.tasks.past.by_degree

    def training_model(self, number: int) -> Model:
        """Return a training task's model, cached so that cancelled training can resume."""
        models = self._training_models
        if number not in models:
            models[number] = self.sample_training_task(number)
        return models[number]

    def drop_samples(self) -> None:
        """Free the cached models, which are rebuilt when they are next needed."""
        self._training_models, self._learner, self._past_learner = {}, None, None

    def sample_training_task(self, number: int) -> Model:
        """Sample a model of a training task, without caching it."""
        # Training averages over tasks, so each of many tasks needs fewer RR sets.
        thinning = min(1, max(1 / 4, 8 / self.train_count))
        spare = self.memory * _TRAINING_SHARE / self.train_count - 8 * len(self.tasks.past.nodes)
        effort = self._effort(thinning, spare, training=True)
        probabilities = self.tasks.probabilities(Task(number, training=True))
        key = chance.key(self.seed, Stream.TRAINING_SAMPLE, number)
        return self._priced(self._of_the_past(probabilities, key, effort))

    def _of_the_past(self, probabilities: Floats, key: np.uint64, effort: Effort) -> Model:
        """Sample a model on the training subgraph alone."""
        past = self.tasks.past
        return past.widened(cascade_model(past.network, probabilities[past.arcs], key, effort))

    def model(self, task: Any) -> Model:
        """Return a model of a task, given by test number, column name or probabilities by arc."""
        return self._priced(self.reach_model(task))

    def reach_model(self, task: Any) -> Model:
        """Return a model of a task that estimates spread, whatever the objective.

        In a back-test, the model of a numbered task sees only its earlier rows.
        """
        if not (self.tasks.back_test and isinstance(task, Integral)):
            return self.sampled(self.probabilities(task), sample_number(task))
        earlier = self.tasks.of_column(self.network.columns, self._test_name(task))
        past = self.tasks.past
        return past.widened(self.sampled(earlier[past.arcs], int(task), past.network))

    def sampled(self, probabilities: Floats, number: int, network: Network | None = None) -> Model:
        """Sample a model of these probabilities. `number` picks the random stream."""
        effort = self._effort(1, self.memory * _TEST_SHARE, training=False)
        key = chance.key(self.seed, Stream.TEST_SAMPLE, number)
        return cascade_model(network or self.network, probabilities, key, effort)

    def learner(self) -> Model:
        """Return the Bayesian model of an unknown test task, from the training tasks alone."""
        past = self.tasks.past
        if past.network is self.network:
            return self._priced(self.reach_learner())
        learner = self._past_learner
        if learner is None:
            whole = self.reach_learner().prior
            prior = replace(
                whole, average=whole.average[past.arcs], audience=whole.audience[past.nodes]
            )
            learner = self._past_learner = past.widened(self._learning(prior, past.network))
        return self._priced(learner)

    def reach_learner(self) -> LearningModel:
        """Return the Bayesian model of spread on the whole network, for campaigns and drawings."""

        def past(number: int) -> Floats:
            return self.tasks.probabilities(Task(number, training=True))

        learner = self._learner
        if learner is None:
            prior = prior_of(self.network, self.tasks.past.audiences, past, self.train_count)
            learner = self._learner = self._learning(prior, self.network)
        return learner

    def with_prior(self, prior: Belief) -> "CascadeProblem":
        """Return a copy whose learner starts from another prior, with the same random draws."""
        other = copy.copy(self)
        other._training_models = self._training_models
        other._learner = self._learning(prior, self.network)
        return other

    def _learning(self, prior: Belief, network: Network) -> LearningModel:
        key = chance.key(self.seed, Stream.LEARNER_SAMPLE)
        return LearningModel(network, prior, key, SETS_PER_NODE[self.settings.precision])

    @property
    def known_columns(self) -> Mapping[str, Floats]:
        """The columns for a real campaign, which may use both sides of a back-test."""
        return self.tasks.back_test.pooled if self.tasks.back_test else self.network.columns

    def probabilities(self, task: Any) -> Floats:
        """Return a task's propagation probabilities by arc, from all the available data.

        In a back-test, that is both its earlier and its later rows.
        """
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
        """Wrap a model of spread to estimate profit, if that is the objective."""
        return model if self.prices is None else ProfitModel(model, self.prices)

    def cascades(self, task: int) -> Callable[[Ints], CascadeWorlds]:
        """Return a function that makes a test task's worlds, scored by spread alone."""
        truth = self.tasks.probabilities(Task(check_task(int(task), self.test_count)))
        thresholds = thresholds_of(truth)
        key = chance.key(self.seed, Stream.WORLD, task)
        return lambda numbers: CascadeWorlds(self.network, thresholds, key, numbers)

    def worlds(self, task: int) -> Callable[[Ints], Worlds]:
        """Return a function that makes a test task's worlds, scored by the objective too."""
        cascades, prices = self.cascades(task), self.prices
        if prices is None:
            return cascades
        return lambda numbers: ProfitWorlds(cascades(numbers), prices, len(numbers))


def sample_number(task: Any) -> int:
    """Return the number of the random stream that samples a task: its own number, or else 0."""
    return int(task) if isinstance(task, Integral) else 0
