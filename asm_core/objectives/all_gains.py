"""All items' expected marginal gains, from an objective's own `gains` or one item at a time."""

import inspect
import math
from typing import Any

import numpy as np

from asm_core.arrays import Floats
from asm_core.errors import InputError
from asm_core.objectives.objective import ObjectiveMoves, Seen

_PICKS_CHECKED = 2  # gains are checked at the start, and after each of this many picks
_TOLERANCE = 1e-4  # relative to the utility or the gain; loose enough for float32


def has_own_gains(moves: ObjectiveMoves) -> bool:
    """Return whether the objective defines `gains(self, seen)`.

    An objective may use the name for something else, so the parameter must be called `seen` too.
    """
    method = getattr(type(moves.objective), "gains", None)
    return inspect.isfunction(method) and [*inspect.signature(method).parameters][1:2] == ["seen"]


def plain_gains(moves: ObjectiveMoves, seen: Seen) -> Floats:
    """Compute each item's marginal gain from `states` and `utility`, or -inf if it is picked."""
    items = range(moves.size)
    return np.array([moves.gain(seen, at) if moves.is_open(seen, at) else -np.inf for at in items])


def own_gains(moves: ObjectiveMoves, seen: Seen) -> Floats:
    """Call the objective's `gains`, and check its shape and values. A picked item gains -inf."""
    objective: Any = moves.objective
    given = objective.gains(moves.named(seen))
    try:
        gains = np.array(given, float)
    except (TypeError, ValueError):
        gains = np.array(np.nan)
    if gains.shape != (moves.size,):
        found = f"shape {gains.shape}" if gains.ndim else f"a {type(given).__name__}"
        raise InputError(
            f"gains(seen) must give a number for each of the {moves.size:,} items, not {found}."
        )
    picked = [item for item, _ in seen]
    gains[picked] = 0
    if not np.isfinite(gains).all():
        item = int(np.isfinite(gains).argmin())
        raise InputError(f"gains(seen) gives {gains[item]} for {moves.items[item]!r}.")
    gains[picked] = -np.inf
    return gains


def check_own_gains(moves: ObjectiveMoves, offset: int = 0) -> None:
    """Check the objective's `gains` against its `utility`, on the best item and a few others.

    Each `offset` tries other items and states.
    """
    seen = moves.start
    for pick in range(min(_PICKS_CHECKED + 1, moves.size)):
        gains = own_gains(moves, seen)
        best = int(gains.argmax())
        others = (offset, offset + moves.size // 2, best + 1, -1 - offset)
        for item in {best, *(other % moves.size for other in others)}:
            if moves.is_open(seen, item):
                _compare(moves, seen, item, gains[item])
        outcomes = moves.outcomes(seen, best)
        seen = outcomes[(offset + pick) % len(outcomes)][1]


def _compare(moves: ObjectiveMoves, seen: Seen, item: int, own: float) -> None:
    """Raise an InputError if an item's `own` gain is not what `states` and `utility` give."""
    plain = moves.gain(seen, item)
    slack = _TOLERANCE * abs(moves.utility(seen)) + 1e-9
    if not math.isclose(own, plain, rel_tol=_TOLERANCE, abs_tol=slack):
        raise InputError(
            f"gains(seen) disagrees with utility and states. With seen = {moves.named(seen)}, it "
            f"gives {own:.6g} for {moves.items[item]!r}, and they give {plain:.6g}. It must list "
            "each item's expected rise in utility, in the order of items."
        )
