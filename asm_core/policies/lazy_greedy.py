"""Lazy greedy (Minoux, 1978): the items of highest marginal gain, without evaluating them all.

An item whose upper bound is below a gain already computed cannot win, so it is skipped. The result
is the same as if every item were evaluated.

CELF (Leskovec et al., 2007) keeps each item's last computed gain in a priority queue as its bound,
and re-evaluates the top item, one at a time. This differs in three ways:

- The bounds are read once from the estimator, and never tightened. They are typically the gains on
  the empty set, which by submodularity hold for every run, whatever it has selected or observed.
- There is no queue. Each call evaluates all the candidates, the items with the highest bounds, for
  all runs at once. The candidate set grows until no item outside it can win, and never shrinks.
- It returns the best `count` items, which random greedy and replays need, and not only the best.

If the bounds are infinite, every item is evaluated, as in plain greedy.
"""

from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Estimator

_FIRST_CANDIDATES = 128
_FEW = 512  # up to this many items, evaluating them all is cheaper than pruning


@dataclass(frozen=True)
class TopItems:
    """Each run's best items, by descending marginal gain. Empty places have a gain of -inf."""

    items: Ints
    gains: Floats


class LazyGreedy:
    """A lazy arg max over an estimator's marginal gains, on candidates that are added as needed."""

    def __init__(self, estimator: Estimator) -> None:
        self._estimator = estimator
        self._upper_bounds = estimator.upper_bounds()
        self._candidates = self._highest(
            _FEW if len(self._upper_bounds) <= _FEW else _FIRST_CANDIDATES
        )

    def top(self, count: int, asked: Flags) -> TopItems:
        """Return the `count` items of highest marginal gain, for each run flagged in `asked`.

        Ties go to the item with the higher upper bound, then to the lower index.
        """
        while True:
            items = self._candidates
            gains = self._estimator.marginal_gains(items, asked)
            if count == 1:
                places = gains.argmax(axis=1)[:, None]
            else:
                places = _best_places(np.ascontiguousarray(gains, float), min(count, len(items)))
            best = np.take_along_axis(gains, places, axis=1)
            needed = best[asked, -1].min(initial=np.inf) if count <= len(items) else -np.inf
            if len(items) == len(self._upper_bounds) or needed >= self._upper_bounds[items[-1]]:
                return TopItems(items[places], best)
            # Grow by a little extra, to avoid growing again at the next pick.
            contenders = int(np.count_nonzero(self._upper_bounds > needed))
            self._candidates = self._highest(min(contenders, 4 * len(items)) * 5 // 4 + count)

    def _highest(self, count: int) -> Ints:
        count = min(count, len(self._upper_bounds))
        bar = np.partition(self._upper_bounds, -count)[-count]
        items = np.flatnonzero(self._upper_bounds >= bar)
        return items[np.argsort(-self._upper_bounds[items], kind="stable")]


@kernel
def _best_places(gains: Floats, count: int) -> Ints:
    """Return the first `count` indices of each row's stable descending argsort (a partial sort)."""
    places = np.empty((len(gains), count), np.int64)
    for run in range(len(gains)):
        row, best = gains[run], places[run]
        for place in range(len(row)):
            at = min(place, count)
            while at > 0 and row[best[at - 1]] < row[place]:
                if at < count:
                    best[at] = best[at - 1]
                at -= 1
            if at < count:
                best[at] = place
    return places
