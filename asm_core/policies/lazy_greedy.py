"""Finds the items of highest gain, lazily.

Gains only fall, so an item whose ceiling is below a gain in hand cannot win, and its gain is not
worked out. The answer is the same as if every item's were.
"""

from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Estimator

_FIRST_SHORTLIST = 128
_FEW = 512  # items, which cost less to work out than to sift


@dataclass(frozen=True)
class TopItems:
    """For each run, the best items from the best down. A gain of -inf fills an empty place."""

    items: Ints
    gains: Floats


class LazyGreedy:
    """Ranks an estimator's items, on a shortlist that it widens only when it must."""

    def __init__(self, estimator: Estimator) -> None:
        self._estimator = estimator
        self._upper_bounds = estimator.upper_bounds()
        self._shortlist = self._highest(
            _FEW if len(self._upper_bounds) <= _FEW else _FIRST_SHORTLIST
        )

    def top(self, count: int, asked: Flags) -> TopItems:
        """Return the best `count` items of each run that is `asked` about.

        Ties go to the item with the higher ceiling, then to the earlier one.
        """
        while True:
            items = self._shortlist
            gains = self._estimator.marginal_gains(items, asked)
            if count == 1:
                places = gains.argmax(axis=1)[:, None]
            else:
                places = _best_places(np.ascontiguousarray(gains, float), min(count, len(items)))
            best = np.take_along_axis(gains, places, axis=1)
            needed = best[asked, -1].min(initial=np.inf) if count <= len(items) else -np.inf
            if len(items) == len(self._upper_bounds) or needed >= self._upper_bounds[items[-1]]:
                return TopItems(items[places], best)
            # A little more than is needed now saves widening again at the next pick.
            contenders = int(np.count_nonzero(self._upper_bounds > needed))
            self._shortlist = self._highest(min(contenders, 4 * len(items)) * 5 // 4 + count)

    def _highest(self, count: int) -> Ints:
        count = min(count, len(self._upper_bounds))
        bar = np.partition(self._upper_bounds, -count)[-count]
        items = np.flatnonzero(self._upper_bounds >= bar)
        return items[np.argsort(-self._upper_bounds[items], kind="stable")]


@kernel
def _best_places(gains: Floats, count: int) -> Ints:
    """Return the start of each row's stable sort from high to low, without sorting the rest."""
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
