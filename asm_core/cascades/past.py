"""The subgraph of a log that training may see, so that no test data leaks into it."""

from collections.abc import Iterable

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.worlds import Reached
from asm_core.networks.communities import audiences
from asm_core.networks.network import Network
from asm_core.objectives.protocol import NOBODY, Estimator, Model


class Past:
    """The training subgraph: the arcs with a positive probability in any of `products`.

    Its nodes are their endpoints. They are renumbered, so that later rows of a log cannot change
    even the random draws of its samples. If `products` is None, it is the whole network.
    """

    def __init__(self, whole: Network, products: Iterable[Floats] | None = None) -> None:
        self.network, self._whole = whole, whole
        self.nodes = np.arange(whole.node_count)
        self.arcs: Ints | slice = slice(None)
        is_seen = np.full(whole.arc_count, products is None)
        for chances in products or ():
            is_seen |= chances > 0
        if is_seen.all():
            return
        self.arcs = np.flatnonzero(is_seen)
        if len(self.arcs):
            self.nodes = np.union1d(whole.tails[is_seen], whole.heads[is_seen]).astype(np.int64)
        tails, heads = (
            np.searchsorted(self.nodes, ends[is_seen]).astype(np.int32)
            for ends in (whole.tails, whole.heads)
        )
        labels = tuple(whole.labels[node] for node in self.nodes)
        names = tuple(whole.names[node] for node in self.nodes)
        self.network = Network(labels, names, tails, heads, whole.directed, title=whole.title)

    @property
    def by_degree(self) -> Ints:
        """The subgraph's nodes, as indices in the whole network, by decreasing degree."""
        return self.nodes[self.network.by_degree]

    @property
    def audiences(self) -> Ints:
        """Each node's audience (community), found in the subgraph alone. Other nodes get 0."""
        return self.for_everyone(audiences(self.network))

    def for_everyone(self, values: np.ndarray) -> np.ndarray:
        """Scatter the subgraph's node values into an array over all nodes, with 0 elsewhere."""
        spread = np.zeros(self._whole.node_count, values.dtype)
        spread[self.nodes] = values
        return spread

    def widened(self, model: Model) -> Model:
        """Wrap a model of the subgraph for the whole network. Other nodes are never selected."""
        if len(self.nodes) == self._whole.node_count:
            return model
        return _WidenedModel(model, self)


class _WidenedModel:
    def __init__(self, model: Model, past: Past) -> None:
        self._model, self._past = model, past
        self.notes, self.is_rough, self.footprint = model.notes, model.is_rough, model.footprint

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        return _WidenedEstimator(self._model.estimator(runs, watching=watching), self._past)


class _WidenedEstimator(Estimator):
    """An estimator that translates node indices between the whole network and the subgraph."""

    def __init__(self, estimator: Estimator, past: Past) -> None:
        self._estimator, self._past = estimator, past
        self._place = past.for_everyone(np.arange(1, len(past.nodes) + 1)) - 1

    def upper_bounds(self) -> Floats:
        return self._past.for_everyone(self._estimator.upper_bounds())

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        places = self._place[items]
        gains = np.full((len(asked), len(items)), -np.inf, np.float32)
        is_known = places >= 0
        if is_known.any():
            gains[:, is_known] = self._estimator.marginal_gains(places[is_known], asked)
        return gains

    def precise_gains(self, items: Ints) -> Floats:
        places = self._place[items]
        gains = np.full(len(items), -np.inf)
        is_known = places >= 0
        if is_known.any():
            gains[is_known] = self._estimator.precise_gains(places[is_known])
        return gains

    def add(self, picks: Ints) -> None:
        self._estimator.add(np.where(picks >= 0, self._place[picks.clip(min=0)], NOBODY))

    def observe(self, outcome: Reached, runs: Flags) -> None:
        self._estimator.observe(Reached(outcome.active[self._past.nodes]), runs)
