"""Random streams named by their purpose, so that no result depends on the order of work."""

from enum import IntEnum

import numpy as np


class Stream(IntEnum):
    TRAINING_TASK = 1
    TEST_TASK = 2
    TRAINING_SAMPLE = 3
    TEST_SAMPLE = 4
    WORLD = 5
    TRAINING_DRAW = 6
    TEST_DRAW = 7
    RANDOM_SEEDS = 8


def generator(seed: int, stream: Stream, *place: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, *place)))


def key(seed: int, stream: Stream, *place: int) -> np.uint64:
    """The starting key of a counter-based stream inside a kernel."""
    sequence = np.random.SeedSequence(seed, spawn_key=(stream, *place))
    return np.uint64(sequence.generate_state(1, np.uint64)[0])
