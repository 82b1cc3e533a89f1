"""The number of reverse-reachable (RR) sets to sample for a task.

It is set by budgets of work and memory, using a pilot sample, and not by an error bound. Far fewer
sets would erase the result: selecting seeds on sampling noise makes RMG fall below GT.
"""

from dataclasses import dataclass

import numpy as np

from asm_core.cascades.arcs import Arcs
from asm_core.cascades.coins import ALWAYS, NEVER
from asm_core.cascades.small.sample import Sample, draw_sets, index_sets
from asm_core.chance import child_key

_PILOT_WORK = 4_000
SMALL_GRAPH_NODES = 800  # a smaller graph gets the work of one this size
_MOST_ROOM = 2**30  # positions in a sample are 32-bit


@dataclass(frozen=True)
class Effort:
    """The precision wanted of one task's sample, and the memory that it may take."""

    per_root: float  # RR sets for each root, where sets are small
    memory: int  # bytes
    training: bool
    thinning: float  # `per_root` as a fraction of what the precision setting asks for

    @property
    def bytes_per_work(self) -> int:
        """The bytes for each member or non-tree arc of an RR set, with its index and run state.

        Training needs fewer, as it stores no arcs.
        """
        return 8 if self.training else 24

    @property
    def notes(self) -> tuple[str, ...]:
        """The note to show if memory is short."""
        return (
            f"The memory budget lowered the precision on {'past' if self.training else 'new'} "
            "products, so their seeds were chosen from fewer samples.",
        )


@dataclass(frozen=True)
class Size:
    """The size chosen for a sample. Work is the number of members and non-tree arcs of RR sets."""

    per_root: float
    work_per_set: float
    giant_cascades: bool  # the RR sets are too large to store enough of them
    short_of_memory: float  # the fraction of the wanted sets that fits in memory


def choose_size(arcs: Arcs, key: np.uint64, effort: Effort) -> Size:
    """Choose how many RR sets to draw for each root, from a pilot sample and the budgets."""
    nodes = len(arcs.start) - 1
    work_per_set = _pilot(arcs, key)
    round_work = max(nodes * work_per_set, 1.0)  # of one set for every root
    usual_work = effort.per_root * max(1.5 * nodes, SMALL_GRAPH_NODES)
    most_work = effort.per_root * max(6 * nodes, 16 * SMALL_GRAPH_NODES)

    most = effort.per_root * min(32, max(1, SMALL_GRAPH_NODES / nodes))
    least = effort.per_root / 4
    if is_certain(arcs):
        most = least = 1
    wanted = min(max(usual_work / round_work, least), most)
    is_giant = most_work / round_work < 1.5 * least
    allowed = min(wanted, 0.8 * (effort.memory // effort.bytes_per_work) / round_work)
    return Size(_whole(allowed), work_per_set, is_giant, allowed / wanted)


def is_certain(arcs: Arcs) -> bool:
    """Return whether every probability is 0 or 1, so that one RR set for each root is exact."""
    return bool(np.all((arcs.thresholds == NEVER) | (arcs.thresholds == ALWAYS)))


def draw_sample(arcs: Arcs, key: np.uint64, size: Size) -> Sample:
    """Draw and index a sample, halving it if large sets that the pilot missed overflow it."""
    nodes, per_root = len(arcs.start) - 1, size.per_root
    expected = per_root * nodes * size.work_per_set
    room = min(int(2 * expected) + 8 * _PILOT_WORK + 2 * _largest_set(arcs), _MOST_ROOM)
    sets = draw_sets(arcs, key, per_root, room)
    while sets is None:
        per_root = _whole(per_root / 2)
        sets = draw_sets(arcs, key, per_root, room)
    return index_sets(sets, per_root, nodes)


def _pilot(arcs: Arcs, key: np.uint64) -> float:
    """Estimate the mean work of an RR set, from pilot samples of increasing size."""
    nodes = len(arcs.start) - 1
    room = 16 * _PILOT_WORK + 16 * _largest_set(arcs)
    per_root = _whole(min(1.0, 16 / nodes))
    while True:
        sets = draw_sets(arcs, child_key(key, -2), per_root, room)
        work = room if sets is None else sets.work
        enough = sets is None or _is_representative(work, len(sets.start))
        if enough or per_root * nodes >= 4 * max(nodes, _PILOT_WORK):
            return work / (per_root * nodes)
        per_root = _whole(per_root * (4 if 16 * work > _PILOT_WORK else 16))


def _is_representative(work: int, sets: int) -> bool:
    """Return whether a pilot sample is large enough to trust.

    A few small sets do not rule out a giant one at one root in twenty.
    """
    return work >= _PILOT_WORK and sets > (32 if work > 16 * _PILOT_WORK else 128)


def _largest_set(arcs: Arcs) -> int:
    return len(arcs.start) - 1 + len(arcs.ends)


def _whole(per_root: float) -> float:
    """Round `per_root` down to an integer, unless it is below 1 and so a fraction of the roots."""
    return float(int(per_root)) if per_root >= 1 else per_root
