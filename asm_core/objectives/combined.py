"""Beliefs made of other beliefs."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.objectives.protocol import Belief, Model
from asm_core.workers import Each

_RECHECKED = 8  # leaders
_GROUPS = 4  # fixed, so that sums are rounded alike with any number of workers


class MeanOverTasks(Belief):
    """The training objective: the mean gain over the tasks' own beliefs."""

    def __init__(self, beliefs: Sequence[Belief], each: Each) -> None:
        self._count, self._each = len(beliefs), each
        self._groups = [beliefs[first::_GROUPS] for first in range(min(_GROUPS, len(beliefs)))]

    def _mean(self, of: Callable[[Belief], Floats]) -> Floats:
        def total(group: Sequence[Belief]) -> Floats:
            running = of(group[0]).astype(float)
            for belief in group[1:]:
                running += of(belief)
            return running

        return np.asarray(sum(self._each(total, self._groups)) / self._count)

    def ceilings(self) -> Floats:
        return self._mean(lambda belief: belief.ceilings())

    def gains(self, items: Ints, asked: Flags) -> Floats:
        return self._mean(lambda belief: belief.gains(items, asked))

    def add(self, picks: Ints) -> None:
        self.each_task(lambda belief: belief.add(picks))

    def each_task(self, work: Callable[[Any], None]) -> None:
        self._each(lambda group: list(map(work, group)), self._groups)


class _Wrapping(Belief):
    def __init__(self, belief: Belief) -> None:
        self._belief = belief

    def ceilings(self) -> Floats:
        return self._belief.ceilings()

    def precise_gains(self, items: Ints) -> Floats:
        return self._belief.precise_gains(items)

    def add(self, picks: Ints) -> None:
        self._belief.add(picks)

    def observe(self, outcome: Any, runs: Flags) -> None:
        self._belief.observe(outcome, runs)


class Priced(_Wrapping):
    """Each unit of gain has a value, and each item a cost."""

    def __init__(self, belief: Belief, value: float, costs: Floats) -> None:
        self._belief, self._value, self._costs = belief, value, costs

    def _price(self, gains: Floats, costs: Floats) -> Floats:
        worth = gains.astype(float)
        np.multiply(worth, self._value, out=worth, where=np.isfinite(worth))
        return np.asarray(worth - costs)

    def ceilings(self) -> Floats:
        return self._price(self._belief.ceilings(), self._costs)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        return self._price(self._belief.gains(items, asked), self._costs[items])

    def precise_gains(self, items: Ints) -> Floats:
        return self._price(self._belief.precise_gains(items), self._costs[items])


class Without(_Wrapping):
    """Some items may not be picked."""

    def __init__(self, belief: Belief, closed: Flags) -> None:
        self._belief, self._closed = belief, closed

    def gains(self, items: Ints, asked: Flags) -> Floats:
        return np.where(self._closed[items], -np.inf, self._belief.gains(items, asked))

    def precise_gains(self, items: Ints) -> Floats:
        return np.where(self._closed[items], -np.inf, self._belief.precise_gains(items))


def single_run(model: Model, watching: bool) -> Belief:
    """The belief for a trace, whose gains someone will read."""
    belief = model.belief(1, watching=watching)
    return Rechecked(belief) if model.is_rough else belief


class Rechecked(_Wrapping):
    """Rough gains find the leaders, and precise ones rank them."""

    def ceilings(self) -> Floats:
        return np.full(len(self._belief.ceilings()), np.inf)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        rough = self._belief.gains(items, asked)[0]
        leaders = np.argsort(-rough, kind="stable")[:_RECHECKED]
        precise = self.precise_gains(items[leaders])
        gains = np.minimum(rough, np.nextafter(precise.min(), -np.inf))
        gains[leaders] = precise
        return np.asarray(gains[None])
