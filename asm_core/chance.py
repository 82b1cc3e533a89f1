"""Random number streams keyed by purpose, so that no result depends on the order of work."""

from enum import IntEnum

import numpy as np

from asm_core.arrays import Floats
from asm_core.compiled import inlined, kernel

LIKELY = 0.8  # the coverage probability of every interval that is shown as "likely"


class Stream(IntEnum):
    """The purposes of random numbers. Each has a stream that is independent of the others."""

    TRAINING_TASK = 1
    TEST_TASK = 2
    TRAINING_SAMPLE = 3
    TEST_SAMPLE = 4
    WORLD = 5
    TRAINING_DRAW = 6
    TEST_DRAW = 7
    RANDOM_SEEDS = 8
    LEARNER_SAMPLE = 9
    OUTLOOK = 10
    SIMULATED_OUTCOME = 11
    STRENGTH = 12


def generator(seed: int, stream: Stream, *place: int) -> np.random.Generator:
    """Return the generator for a stream. `place`, such as a task's number, picks a sub-stream."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, *place)))


def key(seed: int, stream: Stream, *place: int) -> np.uint64:
    """Return the starting key of a counter-based stream, for use inside a kernel."""
    sequence = np.random.SeedSequence(seed, spawn_key=(stream, *place))
    return np.uint64(sequence.generate_state(1, np.uint64)[0])


@inlined
def subkey(key: np.uint64, number: int) -> np.uint64:
    """Derive an independent key for each number, with the SplitMix64 finaliser."""
    x = np.uint64(key) + (np.uint64(number) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


def child_key(key: np.uint64, number: int) -> np.uint64:
    """Compute `subkey` from Python, outside a kernel."""
    return np.uint64(_child_key(key, number))


@kernel
def _child_key(key: np.uint64, number: int) -> np.uint64:
    return subkey(key, number)


@kernel
def uniforms(key: np.uint64, world: int, count: int) -> Floats:
    """Draw `count` uniforms in [0, 1) for one world (a realization).

    This is far cheaper than creating a generator.
    """
    numbers = np.empty(count)
    for place in range(count):
        numbers[place] = (subkey(subkey(key, world), place) >> np.uint64(11)) / 2.0**53
    return numbers
