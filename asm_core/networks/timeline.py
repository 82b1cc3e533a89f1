"""What a timestamped contact log adds to its network: activity by period, and a temporal split."""

from typing import NamedTuple

from asm_core.networks.sparse import SparseColumns


class Activity(NamedTuple):
    """The number of contacts in each period of a log."""

    unit: str  # hour, day, week or month
    periods: tuple[str, ...]  # those that have rows, in order
    contacts: tuple[float, ...]  # the number in each period


class BackTest(NamedTuple):
    """A temporal train/test split of a log, so that plans are tested on rows that they never saw.

    The network's own columns hold each task's earlier rows, and this holds the rest.
    """

    cut: str  # the first moment of the later rows
    later: SparseColumns  # the later rows, scaled to the earlier rows' length of time
    pooled: SparseColumns  # both sides together, scaled likewise
    later_pace: float  # the later rows' contact rate, relative to the earlier rows'
    earlier_contacts: tuple[float, ...]  # in each of the activity's periods
