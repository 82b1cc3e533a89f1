"""How many sets to draw. A sample is sized by work and memory, not by a fixed count."""

from dataclasses import dataclass

import numpy as np

from asm_core.arrays import Bits
from asm_core.cascades.coins import ALWAYS, NEVER
from asm_core.cascades.sample import Sampler, Sets
from asm_core.chance import subkey

_PILOT_WORK = 4_000
_SMALL_GRAPH_NODES = 800  # a smaller graph gets the work of one this size
_MOST_ROOM = 2**30  # positions in a sample are 32-bit


@dataclass(frozen=True)
class Effort:
    per_root: float  # sets for each root, where sets are small
    room: int  # members and links that memory allows


@dataclass(frozen=True)
class Size:
    per_root: float
    work_per_set: float
    huge_cascades: bool  # sets are so large that one sample cannot serve a whole run
    short_of_memory: float  # the share of the wanted sets that memory allows


def choose_size(sampler: Sampler, key: np.uint64, effort: Effort, blocked: Bits | None) -> Size:
    nodes = sampler.network.node_count
    work_per_set = _pilot(sampler, key, blocked)
    round_work = max(nodes * work_per_set, 1.0)  # of one set for every root
    usual_work = effort.per_root * max(1.5 * nodes, _SMALL_GRAPH_NODES)
    most_work = effort.per_root * max(6 * nodes, 16 * _SMALL_GRAPH_NODES)

    most = effort.per_root * min(32, max(1, _SMALL_GRAPH_NODES / nodes))
    least = effort.per_root / 16
    if np.all((sampler.thresholds == NEVER) | (sampler.thresholds == ALWAYS)):
        most = least = 1  # every world is the same
    wanted = min(usual_work / round_work, most)
    huge_cascades = most_work / round_work < least
    if not huge_cascades and blocked is None:
        wanted = max(wanted, min(effort.per_root / 4, most, most_work / round_work))
    allowed = min(wanted, 0.8 * effort.room / round_work)
    return Size(_whole(allowed), work_per_set, huge_cascades, allowed / wanted)


def draw_sized(
    sampler: Sampler, key: np.uint64, per_root: float, work_per_set: float, blocked: Bits | None
) -> tuple[Sets, float]:
    """Draw, halving the sample if the pilot missed sets so large that they overflow it."""
    network = sampler.network
    expected = per_root * network.node_count * work_per_set
    room = min(int(2 * expected) + 8 * _PILOT_WORK + 2 * _largest_set(sampler), _MOST_ROOM)
    while (sets := sampler.draw(key, per_root, blocked, room)) is None:
        per_root = _whole(per_root / 2)
    return sets, per_root


def _pilot(sampler: Sampler, key: np.uint64, blocked: Bits | None) -> float:
    """The mean work of a set, from ever larger trial draws."""
    nodes = sampler.network.node_count
    room = 16 * _PILOT_WORK + 16 * _largest_set(sampler)
    per_root = _whole(min(1.0, 16 / nodes))
    while True:
        sets = sampler.draw(np.uint64(subkey(key, -2)), per_root, blocked, room)
        work = room if sets is None else sets.work
        enough = sets is None or (work >= _PILOT_WORK and len(sets.start) > 32)
        if enough or per_root * nodes >= 4 * max(nodes, _PILOT_WORK):
            return work / (per_root * nodes)
        per_root = _whole(per_root * (4 if 16 * work > _PILOT_WORK else 16))


def _largest_set(sampler: Sampler) -> int:
    return sampler.network.node_count + sampler.network.arc_count


def _whole(per_root: float) -> float:
    return float(int(per_root)) if per_root >= 1 else per_root
