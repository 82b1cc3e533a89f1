"""Calibration of the propagation probabilities to a target spread, by Monte Carlo simulation.

A task's *shape* is its uncalibrated probabilities, which say which arcs are stronger. The
*strength* is one exponent s for all tasks: p becomes 1 − (1 − p)^s. That preserves 0 and 1, and for
counted contacts it changes only the probability per contact. Under common random numbers the spread
is monotone in s, so a bracketing search finds s. The target (the "usual reach") is the spread of
one past campaign.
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
_PILOT_WORLDS, _FEWEST_WORLDS, _MOST_WORLDS = 64, 200, 20_000  # over all training tasks
_TRIES = 90_000_000  # arcs examined, in one precise estimate of the spread
_ERROR = 0.007  # the target relative standard error of the spread
_KEPT_BYTES = 256 * 2**20
_MOST_SEARCH_STEPS = 60
_WIDEST = 200.0  # the bound on the power's logarithm, either way


class Strength(NamedTuple):
    """The exponent that scales all tasks, with its seed count and target spread, if calibrated."""

    power: float = 1.0
    seeds: int = 0
    reach: float | None = None
    is_stated: bool = False  # whether the target is a real campaign's result, and not assumed


def auto_reach(people: int) -> int:
    """Return the default target spread of the six highest-degree nodes, for this network size.

    The rule is fixed in advance, and does not depend on any policy's results.

    >>> auto_reach(34), auto_reach(320), auto_reach(15_233)
    (12, 32, 283)
    """
    return round(max(12, min(AUTO_SEEDS * people**0.4, people / 10)))


def at_power(hazards: Floats, power: float) -> Floats:
    """Return the probabilities at this strength. `hazards` are −log(1 − p) at a strength of 1."""
    return np.asarray(-np.expm1(-power * hazards))


class UsualReach:
    """The expected spread of a seed set over `count` training tasks, as a function of strength.

    `past` returns each task's hazards, −log(1 − p).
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
        """Estimate the expected spread at this power, from about `worlds` realizations in all."""
        return float(self._worlds(power, worlds)[:, 0].mean())

    def _worlds(self, power: float, worlds: int) -> Ints:
        """Simulate every task, and return each realization's spread and arcs examined."""
        network, each = self._network, math.ceil(worlds / self._count)

        def simulate(number: int) -> Ints:
            arcs, key = (network.out_start, network.heads), child_key(self._key, number)
            return _simulate(*arcs, self._shape(number), self._seeds, power, key, each)

        with Workers() as pool:
            return np.vstack(pool.each(simulate, range(self._count)))

    @property
    def possible(self) -> tuple[float, float]:
        """The least and the greatest spread of the seeds, over all strengths."""
        return self.at(0.0, 1), self.at(math.inf, 1)

    def power_for(self, reach: float) -> float:
        """Find the power that gives this expected spread, or raise an InputError if none does."""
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
        # A pilot may miss rare large cascades, so low variance saves a factor of 4 at most.
        needed = np.clip((reached.std() / reach / _ERROR) ** 2, affordable / 4, affordable)
        worlds = int(np.clip(needed, _FEWEST_WORLDS, _MOST_WORLDS))
        return math.exp(self._search(reach, rough, 0.06, worlds, 0.004))

    def power_to_multiply(self, factor: float, worlds: int) -> float:
        """Return the power that multiplies the spread by `factor`, or comes as near as it can."""
        reach = self.at(1.0, worlds) * factor
        least, most = self.possible
        near = min(max(reach, least + 0.01 * (most - least)), least + 0.99 * (most - least))
        return math.exp(self._search(near, 0.0, 0.25, worlds, 0.002)) if factor != 1 else 1.0

    def _search(self, reach: float, at: float, step: float, worlds: int, slack: float) -> float:
        """Find the logarithm of the power that gives this spread, starting from `at`.

        Double the step until the root is bracketed, and then interpolate linearly.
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
            if high - low < slack / 20:  # the estimate is a step function, and jumps the target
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
    """Simulate independent cascades, and return each realization's spread and arcs examined."""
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
                # power * hazard is an upper bound on the probability, so most arcs skip expm1.
                if (coin >= power * hazard and hazard < np.inf) or seen[heads[arc]] == world:
                    continue
                if hazard == np.inf or (hazard > 0 and coin < -math.expm1(-power * hazard)):
                    queue[size], seen[heads[arc]], size = heads[arc], world, size + 1
        counts[world, 0] = size
    return counts
