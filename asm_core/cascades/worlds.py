"""Monte Carlo simulation of the independent cascade model, for up to 128 runs of one task.

Each run is a breadth-first search from its seeds in one world (a realization, or live-edge graph).
The live-edge graph is not stored: an arc's coin flip is a hash of the world's key and the arc. So
seeds can be added adaptively, and all policies are scored on common random numbers.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from asm_core.arrays import Bits, Flags, Floats, Ints
from asm_core.cascades.arcs import Arcs, arcs_of, live_from, next_end, outward
from asm_core.cascades.coins import has_run, live_arcs
from asm_core.cascades.simd import COINS
from asm_core.chance import subkey
from asm_core.compiled import inlined, kernel
from asm_core.networks.network import Network


@dataclass(frozen=True)
class Reached:
    """The feedback that a policy observes: the active nodes, with one bit for each run."""

    active: Bits

    @classmethod
    def in_every_run(cls, nodes: Flags) -> "Reached":
        """Return the outcome in which these nodes are active in every run."""
        return cls(np.repeat(nodes[:, None] * ~np.uint64(0), 2, axis=1))


_Pairs = list[tuple[int, int]]
# For each step of a cascade: the arcs that fired, and those that failed.
Waves = list[tuple[_Pairs, _Pairs]]


class CascadeWorlds:
    """The ground-truth cascades of a group of runs. Run i takes place in world `numbers[i]`."""

    def __init__(self, network: Network, thresholds: Ints, key: np.uint64, numbers: Ints) -> None:
        self._network, self._thresholds, self._key = network, thresholds, key
        self._numbers = np.asarray(numbers, np.int64)
        self._active = np.zeros((network.node_count, 2), np.uint64)
        self._spread = np.zeros(len(numbers), np.int64)

    def play(self, picks: Ints) -> Reached:
        """Seed `picks[i]` in run i, and return the active nodes. Negative picks are ignored."""
        _spread_from(
            outward(self._network, self._thresholds),
            self._key,
            self._numbers,
            np.ascontiguousarray(picks, np.int64),
            self._active,
            self._spread,
        )
        return Reached(self._active)

    def scores(self) -> dict[str, Floats]:
        return {"spread": self._spread.astype(float)}

    def waves(self, launches: list[list[int]]) -> list[Waves | None]:
        """Return each successive launch's cascade, step by step, in the first run's world.

        A launch whose seeds were all active already gets None.
        """
        live = live_arcs(self._thresholds, self._key, self._numbers[0])
        active = np.zeros(self._network.node_count, bool)
        return [_waves_from(self._network, live, active, seeds) for seeds in launches]


def _waves_from(network: Network, live: Flags, active: Flags, seeds: list[int]) -> Waves | None:
    """Return one launch's cascade step by step, and mark the nodes it activates in `active`."""
    waves, frontier = [], [seed for seed in seeds if seed >= 0 and not active[seed]]
    if not frontier:
        return None
    active[frontier] = True
    while frontier:
        fired, failed = [], []
        for tail in frontier:
            arcs = slice(network.out_start[tail], network.out_start[tail + 1])
            waiting = ~active[network.heads[arcs]]
            heads, fates = network.heads[arcs][waiting], live[arcs][waiting]
            active[heads[fates]] = True
            fired += [(tail, head) for head in heads[fates].tolist()]
            failed += [(tail, head) for head in heads[~fates].tolist()]
        if fired or failed:
            waves.append((fired, failed))
        frontier = [head for _, head in fired]
    return waves


@kernel
def _spread_from(
    arcs: Arcs, key: np.uint64, numbers: Ints, picks: Ints, active: Bits, spread: Ints
) -> None:
    """Simulate each run's cascade from its seeds, updating `active` and `spread` in place."""
    queue = np.empty(len(active) + 1, np.uint32)
    for run in range(len(picks)):
        size = 0
        for seed in picks[run]:
            if seed >= 0:
                size = _activate(active, seed, run, queue, size)
        spread[run] += _cascade(arcs, subkey(key, numbers[run]), active, run, queue, size)


@inlined
def _cascade(arcs: Arcs, key: np.uint64, active: Bits, run: int, queue: Ints, size: int) -> int:
    """Search breadth-first along live arcs from the queued nodes. Return the number activated."""
    done = 0
    while done < size:
        first, end = arcs_of(arcs, queue[np.uint64(done)])
        done += 1
        while first < end:
            live = live_from(arcs, first, end, key)
            while live:
                head, live = next_end(arcs, first, live)
                size = _activate(active, head, run, queue, size)
            first += COINS
    return size


@inlined
def _activate(active: Bits, node: Any, run: int, queue: Ints, size: int) -> int:
    """Activate a node in one run, enqueue it if it is new, and return the queue's length.

    The entry is always written, and kept only if new, so there is no branch to mispredict.
    """
    queue[np.uint64(size)] = node
    is_new = not has_run(active, node, run)
    active[np.uint64(node), np.uint64(run >> 6)] |= np.uint64(1) << np.uint64(run & 63)
    return size + is_new
