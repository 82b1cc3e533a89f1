"""One run's marginal gains for a few nodes, to about 1%, by Monte Carlo simulation.

Cascades are simulated forwards on the residual graph, in blocks of 256 worlds (realizations). All
nodes are evaluated on the same blocks (common random numbers).
"""

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.arcs import Arcs
from asm_core.cascades.giant.flood import LANES, Block, flood, imagine, nobody
from asm_core.cascades.simd import bit_count
from asm_core.cascades.watching import Watching
from asm_core.compiled import kernel
from asm_core.objectives.protocol import Estimator

_ERROR = 0.01  # the target relative standard error of a gain
_FEWEST_BLOCKS, _MOST_BLOCKS = 4, 64
_MOST_WORK = 20_000_000  # for one node
_MOST_BYTES = 64 * 2**20  # for the cached cascades of pending seeds
_KEPT_GAINS = 4096
_EVERY_WORLD = np.uint64(2**64 - 1)
Known = dict[tuple[bytes, int], float]  # gains by a digest of the run's state, and node


class ForwardEstimator(Watching):
    """An estimator for one run that simulates `precise_gains`, and leaves the rest to `rough`."""

    def __init__(self, rough: Estimator, arcs: Arcs, key: np.uint64, known: Known) -> None:
        super().__init__(len(arcs.start) - 1, 1)
        self._rough, self._arcs, self._key, self._known = rough, arcs, key, known
        self._reached: dict[int, tuple[Bits, int]] = {}  # by block, after that many pending seeds

    def upper_bounds(self) -> Floats:
        return self._rough.upper_bounds()

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        return self._rough.marginal_gains(items, asked)

    def add(self, picks: Ints) -> None:
        super().add(picks)
        self._rough.add(picks)

    def observe(self, outcome: Any, runs: Flags) -> None:
        self._rough.observe(outcome, runs)
        if runs[0]:
            super().observe(outcome, runs)
            self._reached.clear()

    def precise_gains(self, items: Ints) -> Floats:
        active = self.active[:, 0] & np.uint64(1) != 0
        held = self.held[self.held >= 0]
        state = hashlib.sha256(np.packbits(active).tobytes() + held.tobytes()).digest()
        gains = {item: self._known.get((state, item)) for item in items.tolist()}
        gains |= {item: -np.inf for item in gains if active[item] or item in held}
        unknown = [item for item, gain in gains.items() if gain is None]
        if len(self._known) > _KEPT_GAINS:
            self._known.clear()
        for item, gain in self._simulate(unknown, active, held):
            gains[item] = self._known[state, item] = gain
        return np.array([gains[item] for item in items.tolist()], np.float32)

    def _simulate(self, items: list[int], active: Flags, held: Ints) -> Iterator[tuple[int, float]]:
        """Yield each item with its gain, simulating blocks of worlds until it is precise enough.

        Each item stops on its own statistics, so its gain does not depend on the other items.
        """
        means: dict[int, list[float]] = {item: [] for item in items}
        work, scratch = dict.fromkeys(items, 0), nobody(len(active))
        most = int(np.clip(_MOST_BYTES // scratch.nbytes, _FEWEST_BLOCKS, _MOST_BLOCKS))
        for number in range(most):
            if not means:
                return
            block = imagine(self._arcs, self._key, number)
            before = self._reached_before(block, number, active, held)
            for item in list(means):
                added, effort = _added(block, before, item, scratch)
                means[item].append(added / LANES)
                work[item] += effort
                if number + 1 == most or work[item] > _MOST_WORK or _is_settled(means[item]):
                    yield item, float(np.mean(means.pop(item)))

    def _reached_before(self, block: Block, number: int, active: Flags, held: Ints) -> Bits:
        """Return the nodes that are active or reached by pending seeds, in a block's worlds."""
        if number not in self._reached:
            self._reached[number] = nobody(len(active)), 0
            self._reached[number][0][active] = _EVERY_WORLD
        reached, done = self._reached[number]
        for pick in held[done:]:
            _seed(block, reached, pick)
        self._reached[number] = reached, len(held)
        return reached


def _is_settled(means: list[float]) -> bool:
    """Return whether the standard error of the blocks' means is small enough to stop.

    A few blocks may have missed a rare large cascade, so the threshold is tighter for them.
    """
    count = len(means)
    if count % _FEWEST_BLOCKS:
        return False
    return bool(np.std(means, ddof=1) / count**0.5 <= _ERROR * np.mean(means) * min(1, count / 16))


@kernel
def _seed(block: Block, reached: Bits, node: int) -> int:
    """Seed a node in all of a block's worlds, and return the work."""
    reached[node] = _EVERY_WORLD
    return flood(block, reached, np.full(1, node))


@kernel
def _added(block: Block, before: Bits, node: int, scratch: Bits) -> tuple[int, int]:
    """Return a seed's marginal spread, summed over the block's worlds, and the work done."""
    old, new, added = before.reshape(-1), scratch.reshape(-1), 0
    for place in range(len(old)):
        new[place] = old[place]
    work = _seed(block, scratch, node)
    for place in range(len(old)):
        added += bit_count(new[place] ^ old[place])
    return added, work + len(old)
