"""Training and test tasks (past and new products), generated on demand from the random seed.

A task is a propagation probability for every arc. The task models are the paper's (a high or a low
probability at random), trivalency, uniform, weighted cascade (1 / in-degree) with noise, one
probability for each audience (community), and the network's own columns, with or without noise.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from asm_core import chance
from asm_core.arrays import Floats, Ints
from asm_core.cascades.basis import Fact, basis_sentence, facts_of, implausible, lacks_strength
from asm_core.cascades.cautions import pace_cautions
from asm_core.cascades.columns import column_cautions, split_columns
from asm_core.cascades.past import Past
from asm_core.cascades.strength import AUTO_SEEDS, Strength, UsualReach, at_power, auto_reach
from asm_core.chance import Stream
from asm_core.errors import InputError
from asm_core.networks.communities import AUDIENCES, audiences
from asm_core.networks.example_names import audience_names
from asm_core.networks.network import Network
from asm_core.networks.sparse import column_hazards, hazards_of
from asm_core.objectives.protocol import Task
from asm_core.settings import AUTO, MODELS_WITH_COLUMNS, Settings

TRIVALENCY = (0.1, 0.01, 0.001)
KEEN, INDIFFERENT = 0.25, 0.03  # into an audience that a product appeals to, and elsewhere
APPEALS_TO = 3  # of every AUDIENCES audiences
_SAMPLED = 16  # training tasks simulated to check that the strength is plausible


class Tasks:
    """The training and test tasks that a network and its settings define.

    The `strength` is calibrated from the settings, unless it is given.
    """

    def __init__(
        self, network: Network, settings: Settings, strength: Strength | None = None
    ) -> None:
        self._network, self._settings = network, settings
        self._training_columns: tuple[str, ...] = ()
        self._test_columns: tuple[str, ...] = ()
        if settings.tasks in MODELS_WITH_COLUMNS:
            self._training_columns, self._test_columns = split_columns(network, settings)
        self._audience: Ints = (
            audiences(network) if settings.tasks == "audience" else np.empty(0, int)
        )
        self.train_count, self.test_count = task_counts(network, settings)
        # A back-test scores each task on held-out rows.
        is_tested = settings.tasks == "columns" and not settings.test_on_training
        self.back_test = network.back_test if is_tested else None
        self.past = self._past()
        self.factor = 1.0  # scales every probability, for sensitivity checks
        self.strength = strength or self._solved_strength()
        self.power = self.strength.power

    def _past(self) -> Past:
        """Return the subgraph that training may see.

        In a log, an arc or a node exists only from the task in which it first appears.
        """
        network, names = self._network, self._training_columns
        if not (network.origin.unit and names):
            return Past(network)
        if self._settings.tasks == "varied":
            names = names[:1]
        elif self.back_test:  # a topic that is only tested on has earlier rows too
            names = (*names, *self._test_columns)
        return Past(network, (network.columns[name] for name in names))

    def _solved_strength(self) -> Strength:
        """Return the strength calibrated to `usual_reach`, or a power of 1 if there is none."""
        seeds, reach = self.seed_count, self._settings.usual_reach
        if reach is None:
            return Strength()
        usual = self.usual_reach(self.train_count)
        if reach == AUTO:
            assumed, (least, most) = auto_reach(self.past.network.node_count), usual.possible
            is_possible = least < assumed < most
            return Strength(usual.power_for(assumed), seeds, assumed) if is_possible else Strength()
        people = self._network.node_count
        if seeds > people:
            raise InputError(
                f"usual-seeds = {seeds:,} is more than the {people:,} people there are."
            )
        # A reach can be a real campaign's only on a user's own network.
        is_stated = self._network.origin.network == "yours"
        return Strength(usual.power_for(reach), seeds, reach, is_stated)

    @property
    def seed_count(self) -> int:
        """The number of highest-degree seeds whose spread calibrates the strength."""
        is_open = self._settings.usual_reach in (None, AUTO)
        return AUTO_SEEDS if is_open else self._settings.usual_seeds

    def usual_reach(self, products: int) -> UsualReach:
        """Return a simulator of the highest-degree seeds' spread, on this many training tasks."""

        def hazards(number: int) -> Floats:
            return self.hazards(Task(number, training=True))[self.past.arcs]

        network, key = self.past.network, chance.key(self._settings.seed, Stream.STRENGTH)
        seeds = network.by_degree[: self.seed_count]
        return UsualReach(network, seeds, hazards, products, key)

    @property
    def cautions(self) -> tuple[str, ...]:
        """Warnings about the test tasks, and about a strength that could not be calibrated."""
        (past, new), cautions = self.sides, list[str]()
        if new:
            cautions += pace_cautions(self._network, past, new)
            cautions += column_cautions(self._network, past, new)
        if self._settings.usual_reach == AUTO and self.strength.reach is None:
            cautions.append(
                f"No strength lets the {AUTO_SEEDS} best connected reach "
                f"{auto_reach(self.past.network.node_count):,} people here, so the products were "
                "not scaled."
            )
        return tuple(cautions)

    @property
    def are_tests_new(self) -> bool:
        """Whether the test data is disjoint from the training data."""
        past, new = self.sides
        is_apart = bool(self.back_test) or set(past).isdisjoint(new)
        return is_apart and not self._settings.test_on_training

    @property
    def sides(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The training columns, and the columns that are used directly as test tasks."""
        if self._settings.tasks != "columns":
            return self._training_columns[:1], ()
        return self._training_columns, () if self._settings.test_on_training else self._test_columns

    @property
    def facts(self) -> list[Fact]:
        return facts_of(self._network, self._settings.tasks, self.strength)

    def basis(self, model: str | None = None) -> str:
        """Say what any result on these tasks, or on those of another task `model`, is based on."""
        fault = "" if model else self.implausibility
        basis = basis_sentence(self._network, model or self._settings.tasks, self.strength, fault)
        if self._settings.test_on_training and not model:
            basis += " Plans were tested on the past products, which flatters a fixed list."
        if self.back_test:
            basis += (
                f" Plans saw the rows before {self.back_test.cut}, and were tested on the rest."
            )
        return basis

    @cached_property
    def implausibility(self) -> str:
        """A phrase on how an uncalibrated, assumed strength is too high or too low, or else "".

        A generated network is exempt, since it was made to suit that strength.
        """
        network, settings = self._network, self._settings
        is_assumed = self.strength.reach is None and lacks_strength(network, settings.tasks)
        if not is_assumed or network.origin.network == "generated":
            return ""
        usual = self.usual_reach(min(self.train_count, _SAMPLED))
        return implausible(network, self.seed_count, usual.at(1.0), usual.possible[1])

    def name(self, task: Task) -> str:
        if self._settings.tasks == "columns":
            return self._column(task)
        return f"{'Past product' if self._is_past(task) else 'Product'} {task.number + 1}"

    def title(self, task: Task) -> str:
        """Return a product's name, and whom it suits if the audiences have names."""
        suited = self._suited_names(task)
        return f"{self.name(task)} (for {suited})" if suited else self.name(task)

    def short_title(self, task: Task) -> str:
        """Return whom a product suits, such as "For runners and cooks", or else its name."""
        suited = self._suited_names(task)
        return f"For {suited}" if suited else self.name(task)

    def suited_people(self, task: Task) -> Ints:
        """Return the nodes that the product appeals to. Only the audience model has any."""
        return np.flatnonzero(np.isin(self._audience, self._suited(task)))

    def _suited(self, task: Task) -> list[int]:
        """Return the numbers of the audiences that a product appeals to."""
        if self._settings.tasks != "audience":
            return []
        appeal = self._appeal(self._random(task))
        return np.flatnonzero(appeal > appeal.min()).tolist()

    def _suited_names(self, task: Task) -> str:
        suited = self._suited(task)
        if not (suited and self._audience_names):
            return ""
        *others, last = (self._audience_names[audience] for audience in suited)
        return f"{', '.join(others)} and {last}" if others else last

    @cached_property
    def _audience_names(self) -> list[str]:
        return audience_names(self._network, self._audience)

    def _random(self, task: Task) -> np.random.Generator:
        stream = Stream.TRAINING_TASK if self._is_past(task) else Stream.TEST_TASK
        return chance.generator(self._settings.seed, stream, task.number)

    def probabilities(self, task: Task) -> Floats:
        """Return a task's ground-truth propagation probabilities, by arc."""
        chances = self._shape(task) if self.power == 1 else at_power(self.hazards(task), self.power)
        return (self.factor * chances).clip(max=1)

    def of_column(self, columns: Mapping[str, Floats], name: str) -> Floats:
        """Return a column's probabilities at this strength."""
        if self.power == 1:
            return (self.factor * columns[name]).clip(max=1)
        return (self.factor * at_power(column_hazards(columns, name), self.power)).clip(max=1)

    def scaled(self, shape: Floats) -> Floats:
        """Return these probabilities at this strength."""
        return self.of_column({"": shape}, "")

    def hazards(self, task: Task) -> Floats:
        """Return −log(1 − p) at a strength of 1, which is exact where p would round to 1."""
        if self._settings.tasks == "columns":
            return column_hazards(self._columns(task), self._column(task))
        hazards = hazards_of(self._shape(task))
        if self._settings.tasks == "varied":
            columns, name = self._network.columns, self._training_columns[0]
            is_heavy = columns[name] > 0.5
            change = self._change(self._random(task))
            hazards[is_heavy] = (column_hazards(columns, name) + hazards_of(change))[is_heavy]
        return hazards

    def _shape(self, task: Task) -> Floats:
        """Return a task's probabilities at a strength of 1."""
        settings, network, random = self._settings, self._network, self._random(task)
        match settings.tasks:
            case "paper":
                return random.choice([settings.p_high, settings.p_low], network.arc_count)
            case "trivalency":
                return random.choice(TRIVALENCY, network.arc_count)
            case "audience":
                return self._appeal(random)[self._audience[network.heads]]
            case "uniform":
                return np.full(network.arc_count, float(settings.p))
            case "weighted":
                return self._varied(1 / np.diff(network.in_start)[network.heads], random)
            case "varied":
                return self._varied(network.columns[self._training_columns[0]], random)
            case _:
                return self._columns(task)[self._column(task)]

    def _varied(self, base: Floats, random: np.random.Generator) -> Floats:
        """Perturb the probabilities at random by head node, preserving the mean, 0 and 1."""
        return np.asarray(base + np.minimum(base, 1 - base) * self._change(random))

    def _change(self, random: np.random.Generator) -> Floats:
        """Draw a perturbation from −1 to 1 for each node, and return it for each arc by head."""
        keenness = random.uniform(-1, 1, self._network.node_count)[self._network.heads]
        return np.asarray(self._settings.difference * keenness)

    def _columns(self, task: Task) -> Mapping[str, Floats]:
        if self.back_test and not task.training:
            return self.back_test.later
        return self._network.columns

    def _appeal(self, random: np.random.Generator) -> Floats:
        """Draw one task's probability for the arcs into each audience."""
        count = int(self._audience.max()) + 1
        appeal = np.full(count, INDIFFERENT)
        appeal[random.permutation(count)[: max(1, round(count * APPEALS_TO / AUDIENCES))]] = KEEN
        typical = float(appeal.mean())
        return np.asarray(typical + self._settings.difference * (appeal - typical))

    def _is_past(self, task: Task) -> bool:
        return task.training or self._settings.test_on_training

    def _column(self, task: Task) -> str:
        return (self._training_columns if self._is_past(task) else self._test_columns)[task.number]


def task_counts(network: Network, settings: Settings) -> tuple[int, int]:
    """Return the numbers of training tasks and of test tasks."""
    training, testing = settings.train_tasks, settings.test_tasks
    if settings.tasks == "columns":
        training, testing = map(len, split_columns(network, settings))
    return training, training if settings.test_on_training else testing
