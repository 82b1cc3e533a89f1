"""Every kernel's Numba signatures, so that it can be compiled before its first call.

A call with other types still works, but compiles while a dashboard user waits.
`tests/dashboard/test_warm_up.py` walks through the pages and finds any such call.
"""

from typing import Any

from numba import types

from asm_core import chance
from asm_core.cascades import coins, strength, tally, worlds
from asm_core.cascades.arcs import Arcs
from asm_core.cascades.giant import blind as giant_blind
from asm_core.cascades.giant import draws, flood, forward, large_sets, residual, small_sets
from asm_core.cascades.giant import watching as giant_watching
from asm_core.cascades.learning import evidence, imagined, model
from asm_core.cascades.small import blind, holders, pruning, sample, watching, watching_one
from asm_core.networks import layout
from asm_core.policies import lazy_greedy

Signatures = dict[Any, list[tuple[Any, ...]]]


def _array(element: Any, dimensions: int = 1) -> Any:
    return types.Array(element, dimensions, "C")


def _fields(named_tuple: type, *fields: Any) -> Any:
    """Return the Numba type of a named tuple whose fields have these types."""
    return types.BaseTuple.from_types(fields, named_tuple)


INT, KEY, FLOAT = types.int64, types.uint64, types.float64
FLAGS, I8, U8, U16 = map(_array, (types.boolean, types.int8, types.uint8, types.uint16))
I32, U32, I64, U64 = map(_array, (types.int32, types.uint32, types.int64, types.uint64))
F32, F64 = map(_array, (types.float32, types.float64))
BITS, PICKS, COUNTS = (_array(each, 2) for each in (types.uint64, types.int64, types.int32))
PAIRS, GAINS, LEVELS = (_array(each, 2) for each in (types.uint32, types.float32, types.float64))
WEIGHTS = _array(types.float64, 3)

ARCS = _fields(Arcs, I32, I32, I32)
SETS = _fields(sample.Sets, U32, U32, U32, U32, PAIRS)
HOLDERS = _fields(holders.Holders, U32, U32, INT)
PRUNED = _fields(pruning.Pruned, SETS, I32, U32, PAIRS)
TALLY = _fields(tally.Tally, COUNTS, COUNTS, U8, U8)
TIES = _fields(evidence.Ties, I32, I32, F64, I8)
BLOCK = _fields(flood.Block, ARCS, U8, U32)
DRAWS = _fields(draws.Draws, ARCS, I64, I64, KEY)
STRENGTHS = _fields(draws.Strengths, _array(types.uint16, 3), I8, U16)
SMALL_SETS = _fields(small_sets.SmallSets, U32, U32, INT, FLOAT)
WALK = _fields(residual._Walk, BITS, BITS, BITS, BITS, U32, U32, BITS, TALLY)
COUNTED = _fields(residual.Counted, COUNTS, I64)

# Enough to draw a network and to simulate one cascade, as the first lesson does.
PICTURES: Signatures = {
    layout._relax: [(F32, F32, I64, I64, INT)],
    coins.live_arcs: [(I32, KEY, INT)],
}
# The default sweep. The slowest to compile come first, so that the cores finish together.
FIRST_RESULT: Signatures = {
    sample._draw: [(ARCS, KEY, I64, INT, INT, SETS)],
    watching._count_cut: [(PRUNED, BITS, BITS, TALLY)],
    pruning._prune: [(SETS, FLAGS, SETS)],
    holders.count_covered: [(HOLDERS, BITS, I64, INT)],
    worlds._spread_from: [(ARCS, KEY, I64, PICKS, BITS, I64)],
    watching_one._cut_sets: [(SETS, U32, FLAGS, FLAGS, I32)],
    holders._index: [(U32, U32, INT, U32)],
    watching._gains: [(F32, COUNTS, I32, FLOAT, BITS, F32)],
    pruning._list_candidates: [(SETS, I32)],
    watching_one._holding: [(HOLDERS, I64)],
    blind.close_picked: [(GAINS, I64, PICKS, INT)],
    holders.cover: [(HOLDERS, PICKS, BITS)],
    blind._less: [(F32, COUNTS, FLOAT)],
    coins.seed_bits: [(PICKS, INT)],
    chance._child_key: [(KEY, INT)],
}
# In the order in which a visitor is likely to need them: replays, the learner, giant cascades.
THE_REST: Signatures = {
    lazy_greedy._best_places: [(LEVELS, INT)],
    watching_one._covered: [(SETS, U32, FLAGS, FLAGS)],
    strength._simulate: [(I32, I32, F32, I64, FLOAT, KEY, INT)],
    chance.uniforms: [(KEY, INT, INT)],
    imagined._spread: [(TIES, LEVELS, KEY, PICKS, BITS, I64)],
    model._draw_levels: [(WEIGHTS, _array(types.uint16, 2), PICKS, LEVELS)],
    evidence.weigh: [(TIES, LEVELS, WEIGHTS, BITS, BITS, PICKS)],
    tally.settle: [(TALLY,)],
    residual._count_sets: [
        (DRAWS, INT, INT, U64, WALK, TALLY, strengths) for strengths in (STRENGTHS, types.none)
    ],
    giant_watching.counted_gains: [(COUNTED, I64, BITS, F32)],
    flood._offsets: [(I32, KEY)],
    flood.flood: [(BLOCK, BITS, I64)],
    flood.count_lanes: [(BITS,)],
    flood.count_rows: [(BITS,)],
    small_sets._draw: [(DRAWS, INT, INT, INT, INT, SMALL_SETS, INT, I32)],
    small_sets._select: [(U32, U32, FLAGS)],
    small_sets._is_open: [(SMALL_SETS, BITS, U64)],
    large_sets._masked: [(BITS, U64)],
    large_sets._set_numbers: [(BITS, INT)],
    large_sets._count_outside: [(BITS, I64, BITS)],
    giant_blind._add_weighted: [(GAINS, I32, COUNTS, types.float32)],
    forward._seed: [(BLOCK, BITS, INT)],
    forward._added: [(BLOCK, BITS, INT, BITS)],
}
SIGNATURES = PICTURES | FIRST_RESULT | THE_REST
