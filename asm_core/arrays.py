"""Short names for array types."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Bits: TypeAlias = NDArray[np.uint64]  # bit sets, such as a row per node with a bit per run


def pair_keys(firsts: Ints, seconds: Ints) -> Ints:
    """Pack each pair of 32-bit integers into one int64, so pairs can be sorted and compared."""
    return firsts.astype(np.int64) << 32 | seconds
