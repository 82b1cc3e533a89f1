"""Estimators that combine or wrap other estimators."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.objectives.protocol import Estimator, Model
from asm_core.workers import Each

_RECHECKED = 8  # the number of top items whose gains are re-estimated precisely
_GROUPS = 4  # fixed, so that sums are rounded alike with any number of workers


class MeanOverTasks(Estimator):
    """The training objective: the mean of the training tasks' marginal gains."""

    def __init__(self, estimators: Sequence[Estimator], each: Each) -> None:
        self._count, self._each = len(estimators), each
        self._groups = [
            estimators[first::_GROUPS] for first in range(min(_GROUPS, len(estimators)))
        ]

    def _mean(self, of: Callable[[Estimator], Floats]) -> Floats:
        def total(group: Sequence[Estimator]) -> Floats:
            running = of(group[0]).astype(float)
            for estimator in group[1:]:
                running += of(estimator)
            return running

        return np.asarray(sum(self._each(total, self._groups)) / self._count)

    def upper_bounds(self) -> Floats:
        return self._mean(lambda estimator: estimator.upper_bounds())

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        return self._mean(lambda estimator: estimator.marginal_gains(items, asked))

    def add(self, picks: Ints) -> None:
        self.each_task(lambda estimator: estimator.add(picks))

    def each_task(self, work: Callable[[Any], None]) -> None:
        """Apply `work` to every task's estimator, in parallel."""
        self._each(lambda group: list(map(work, group)), self._groups)


class _Wrapping(Estimator):
    """A base for estimators that modify another's gains, and delegate everything else to it."""

    def __init__(self, estimator: Estimator) -> None:
        self._estimator = estimator

    def upper_bounds(self) -> Floats:
        return self._estimator.upper_bounds()

    def precise_gains(self, items: Ints) -> Floats:
        return self._estimator.precise_gains(items)

    def add(self, picks: Ints) -> None:
        self._estimator.add(picks)

    def observe(self, outcome: Any, runs: Flags) -> None:
        self._estimator.observe(outcome, runs)


class Priced(_Wrapping):
    """An estimator of marginal profit: `value` times the marginal gain, less the item's cost."""

    def __init__(self, estimator: Estimator, value: float, costs: Floats) -> None:
        self._estimator, self._value, self._costs = estimator, value, costs

    def _price(self, gains: Floats, costs: Floats) -> Floats:
        worth = gains.astype(float)
        np.multiply(worth, self._value, out=worth, where=np.isfinite(worth))
        return np.asarray(worth - costs)

    def upper_bounds(self) -> Floats:
        return self._price(self._estimator.upper_bounds(), self._costs)

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        return self._price(self._estimator.marginal_gains(items, asked), self._costs[items])

    def precise_gains(self, items: Ints) -> Floats:
        return self._price(self._estimator.precise_gains(items), self._costs[items])


class Without(_Wrapping):
    """An estimator in which the `closed` items cannot be picked."""

    def __init__(self, estimator: Estimator, closed: Flags) -> None:
        self._estimator, self._closed = estimator, closed

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        return np.where(self._closed[items], -np.inf, self._estimator.marginal_gains(items, asked))

    def precise_gains(self, items: Ints) -> Floats:
        return np.where(self._closed[items], -np.inf, self._estimator.precise_gains(items))


def single_run(model: Model, watching: bool) -> Estimator:
    """Return an estimator for one run, such as a trace, whose gains are precise enough to show."""
    estimator = model.estimator(1, watching=watching)
    return Rechecked(estimator) if model.is_rough else estimator


class Rechecked(_Wrapping):
    """A single-run estimator that screens by rough gains, then re-estimates the top items.

    Every other item's gain is capped just below the lowest of those precise gains.
    """

    def upper_bounds(self) -> Floats:
        return np.full(len(self._estimator.upper_bounds()), np.inf)

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        rough = self._estimator.marginal_gains(items, asked)[0]
        top_items = np.argsort(-rough, kind="stable")[:_RECHECKED]
        precise = self.precise_gains(items[top_items])
        gains = np.minimum(rough, np.nextafter(precise.min(), -np.inf))
        gains[top_items] = precise
        return np.asarray(gains[None])
