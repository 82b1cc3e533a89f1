"""How busy a log was over time, and who has gone quiet by its end."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from asm_core.arrays import Ints, pair_keys

_FEWEST_SILENT = 2  # periods
_USUAL_GAPS = 2  # a silence must be at least this many of the person's own usual gaps


def gone_quiet(senders: Ints, places: Ints, periods: Sequence[str]) -> dict[int, str]:
    """Gives the last active period of each person whose silence since is unlike them.

    `senders` and `places` give each contact's node, and the place of its period.
    """
    pairs = np.sort(pair_keys(senders, places))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # far quicker than np.unique
    people, first, active = np.unique(pairs >> 32, return_index=True, return_counts=True)
    start, last = (pairs[at] & 0xFFFFFFFF for at in (first, first + active - 1))
    silent, usual_gap = len(periods) - 1 - last, (last - start + 1) / active
    is_quiet = (silent >= _FEWEST_SILENT) & (silent >= _USUAL_GAPS * usual_gap)
    ends = zip(people[is_quiet].tolist(), last[is_quiet].tolist(), strict=True)
    return {person: periods[place] for person, place in ends}
