"""Gains where cascades are huge.

There the affordable sample holds few sets: enough to rank the first seeds, whose gains are
large, and too few for the small gains that follow. But once the huge cascade has happened, sets
on the rest of the graph are small and cheap. So a run whose sample has worn thin draws its own.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.blind import BlindBelief
from asm_core.cascades.coins import run_flags
from asm_core.cascades.sample import Sample
from asm_core.cascades.watching_one import WatchingOneBelief
from asm_core.cascades.worlds import Reached
from asm_core.objectives.protocol import Belief

_WORN = 1 / 4  # of a sample's gains are left when a new one is worth its cost


@dataclass
class _Own:
    """One run's own sample."""

    sample: Sample
    belief: Belief
    picks_taken: int


class RedrawingBelief(Belief):
    """`redraw(seeds, active)` samples what is left; `active` is None if no cascade was seen."""

    def __init__(
        self,
        sample: Sample,
        shared: Belief,
        runs: int,
        watching: bool,
        redraw: Callable[[Ints, Flags | None], Sample],
        enough_sets: float,
    ) -> None:
        self._sample, self._watching = sample, watching
        self._redraw, self._enough_sets = redraw, enough_sets
        self._shared = shared  # on `sample`, for the runs that have none of their own
        self._own: dict[int, _Own] = {}
        self._everyone = np.arange(len(sample.gains))
        self._picks = np.empty((runs, 0), np.int64)
        self._seen_picks = np.zeros(runs, int)  # how many of each run's picks it has watched
        self._active = np.zeros((len(sample.gains), 2), np.uint64)

    def ceilings(self) -> Floats:
        return np.full(len(self._everyone), np.inf)  # a new sample may raise any estimate

    def add(self, picks: Ints) -> None:
        self._picks = np.hstack([self._picks, picks])
        self._shared.add(picks)

    def observe(self, outcome: Reached, runs: Flags) -> None:
        self._shared.observe(outcome, runs)
        self._seen_picks[runs] = self._picks.shape[1]
        np.copyto(self._active, outcome.active)

    def gains(self, items: Ints, asked: Flags) -> Floats:
        sharing = asked.copy()
        sharing[list(self._own)] = False
        if sharing.any():
            gains = np.ascontiguousarray(self._shared.gains(self._everyone, sharing))
        else:
            gains = np.zeros((len(asked), len(self._everyone)), np.float32)
        for run in np.flatnonzero(asked).tolist():
            if run in self._own:
                gains[run] = self._own_gains(run)
            if self._is_worn(
                self._own[run].sample if run in self._own else self._sample, gains[run]
            ):
                active = run_flags(self._active_in(run), 1)[:, 0] if self._watching else None
                sample = self._redraw(self._picks[run], active)
                belief = WatchingOneBelief(sample) if self._watching else BlindBelief(sample, 1)
                self._own[run] = _Own(sample, belief, 0)
                gains[run] = self._own_gains(run)
        return gains[:, items]

    def _is_worn(self, sample: Sample, gains: Floats) -> bool:
        leader = gains.max()
        return bool(
            0 <= leader * sample.per_root < self._enough_sets
            and np.maximum(gains - 1, 0).sum() < _WORN * sample.spare_gain
        )

    def _active_in(self, run: int) -> Bits:
        active = np.zeros_like(self._active)
        active[:, 0] = self._active[:, run >> 6] >> np.uint64(run & 63) & np.uint64(1)
        return active

    def _own_gains(self, run: int) -> Floats:
        own = self._own[run]
        if self._watching:
            own.belief.observe(Reached(self._active_in(run)), np.ones(1, bool))
            own.picks_taken = self._seen_picks[run]
        own.belief.add(self._picks[run : run + 1, own.picks_taken :])
        own.picks_taken = self._picks.shape[1]
        return np.asarray(own.belief.gains(self._everyone, np.ones(1, bool))[0])
