"""The strength of the products, calibrated to the reach of one past campaign.

A product's shape is which ties are stronger. Its strength is one power s for all products: p
becomes 1 − (1 − p)^s. That keeps 0 and 1, and for counted contacts it changes only the chance of
one contact. With the random draws fixed, reach rises with s, so s can be bracketed.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from asm_core.arrays import Floats, Ints
from asm_core.chance import child_key, subkey
from asm_core.compiled import kernel
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.workers import Workers

AUTO_SEEDS = 6
_PILOT_WORLDS, _FEWEST_WORLDS, _MOST_WORLDS = 64, 200, 20_000  # over all past products
_TRIES = 90_000_000  # arcs tried, in one precise estimate of the reach at a power
_ERROR = 0.007  # the standard error sought, as a share of the reach
_KEPT_BYTES = 256 * 2**20
_MOST_SEARCH_STEPS = 60
_WIDEST = 200.0  # the bound on the power's logarithm, either way


class Strength(NamedTuple):
    """The power that scales all products, and the seeds and reach that set it, if any did."""

    power: float = 1.0
    seeds: int = 0
    reach: float | None = None
    is_stated: bool = False  # as a real campaign's result, and not assumed


def auto_reach(people: int) -> int:
    """Return the reach that is assumed for the six best connected, in a network of this size.

    The rule is fixed beforehand, and never looks at what any policy gains.

    >>> auto_reach(34), auto_reach(320), auto_reach(15_233)
    (12, 32, 283)
    """
    return round(max(12, min(AUTO_SEEDS * people**0.4, people / 10)))


def at_power(hazards: Floats, power: float) -> Floats:
    """Return the probabilities at this strength. `hazards` are −log(1 − p) at a strength of 1."""
    return np.asarray(-np.expm1(-power * hazards))


class UsualReach:
    """The mean reach of some seeds over `count` past products, as a function of the strength.

    `past` gives each product's hazards.
    """

    def __init__(
        self,
        network: Network,
        seeds: Ints,
        past: Callable[[int], Floats],
        count: int,
        key: np.uint64,
    ) -> None:
        def shape(number: int) -> Floats:
            return past(number).astype(np.float32)

        self._network, self._seeds, self._count, self._key = network, seeds, count, key
        self._shape = cache(shape) if 4 * count * network.arc_count <= _KEPT_BYTES else shape

    def at(self, power: float, worlds: int = _PILOT_WORLDS) -> float:
        """Estimate the mean reach at this power, from about this many worlds in all."""
        return float(self._worlds(power, worlds)[:, 0].mean())

    def _worlds(self, power: float, worlds: int) -> Ints:
        """Simulate every product, and return the people reached and arcs tried in each world."""
        network, each = self._network, math.ceil(worlds / self._count)

        def simulate(number: int) -> Ints:
            arcs, key = (network.out_start, network.heads), child_key(self._key, number)
            return _simulate(*arcs, self._shape(number), self._seeds, power, key, each)

        with Workers() as pool:
            return np.vstack(pool.each(simulate, range(self._count)))

    @property
    def possible(self) -> tuple[float, float]:
        """The least and the most that the seeds reach, over all strengths."""
        return self.at(0.0, 1), self.at(math.inf, 1)

    def power_for(self, reach: float) -> float:
        """Find the power that gives this reach, or raises an InputError if none does."""
        least, most = self.possible
        if not least <= reach <= most:
            low, high = math.ceil(10 * least) / 10, math.floor(10 * most) / 10
            raise InputError(
                f"A usual reach of {reach:,g} is not possible here: at any strength, the "
                f"{len(self._seeds)} best connected reach from {low:,g} to {high:,g} people on the "
                "average past product, themselves included."
            )
        rough = self._search(reach, 0.0, 1.0, _PILOT_WORLDS, 0.03)
        reached, tries = self._worlds(math.exp(rough), _PILOT_WORLDS).T
        affordable = _TRIES / max(tries.mean(), 1)
        # A pilot may miss rare large cascades, so a low variance cuts the worlds by 4 at most.
        needed = np.clip((reached.std() / reach / _ERROR) ** 2, affordable / 4, affordable)
        worlds = int(np.clip(needed, _FEWEST_WORLDS, _MOST_WORLDS))
        return math.exp(self._search(reach, rough, 0.06, worlds, 0.004))

    def power_to_multiply(self, factor: float, worlds: int) -> float:
        """Return the power that multiplies the reach by `factor`, or comes as near as it can."""
        reach = self.at(1.0, worlds) * factor
        least, most = self.possible
        near = min(max(reach, least + 0.01 * (most - least)), least + 0.99 * (most - least))
        return math.exp(self._search(near, 0.0, 0.25, worlds, 0.002)) if factor != 1 else 1.0

    def _search(self, reach: float, at: float, step: float, worlds: int, slack: float) -> float:
        """Find the logarithm of the power that gives this reach, starting from `at`.

        It doubles its step until the target is bracketed, and then interpolates.
        """
        nearest: dict[bool, tuple[float, float]] = {}
        for _ in range(_MOST_SEARCH_STEPS):
            miss = math.log(self.at(math.exp(at), worlds) / reach)
            if abs(miss) <= slack:
                break
            nearest[miss > 0] = at, miss
            if len(nearest) == 1:
                at = min(max(at - math.copysign(step, miss), -_WIDEST), _WIDEST)
                step = 2 * step
                continue
            (low, under), (high, over) = nearest[False], nearest[True]
            at = low + (high - low) * min(max(under / (under - over), 0.1), 0.9)
            if high - low < slack / 20:  # one world's cascade jumps across the target
                break
        return at


@kernel
def _simulate(
    start: Ints,
    heads: Ints,
    hazards: Floats,
    seeds: Ints,
    power: float,
    key: np.uint64,
    worlds: int,
) -> Ints:
    """Simulate the seeds' cascades, and return the people reached and arcs tried in each world."""
    seen, queue = np.full(len(start) - 1, -1, np.int32), np.empty(len(start) - 1, np.int32)
    counts = np.zeros((worlds, 2), np.int64)
    for world in range(worlds):
        world_key, size, done = subkey(key, world), len(seeds), 0
        for place in range(size):
            queue[place], seen[seeds[place]] = seeds[place], world
        while done < size:
            tail, done = queue[done], done + 1
            counts[world, 1] += start[tail + 1] - start[tail]
            for arc in range(np.uint64(start[tail]), np.uint64(start[tail + 1])):
                hazard = hazards[arc]
                coin = np.int64(subkey(world_key, arc) >> np.uint64(11)) * 2.0**-53
                # Few coins are low enough to need the exact chance.
                if (coin >= power * hazard and hazard < np.inf) or seen[heads[arc]] == world:
                    continue
                if hazard == np.inf or (hazard > 0 and coin < -math.expm1(-power * hazard)):
                    queue[size], seen[heads[arc]], size = heads[arc], world, size + 1
        counts[world, 0] = size
    return counts
