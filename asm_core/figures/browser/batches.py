"""Batches in a replay, where a batch's seeds are chosen first and then spread together."""

from dataclasses import replace
from itertools import groupby

from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import POLICIES
from asm_core.runs.trace import Pick, Trace, cascades_of


def batch_of(trace: Trace, index: int) -> range:
    """Return the indices of the picks in the same batch as this one.

    They are chosen without observing each other's cascades, and are shown as launched together.
    """
    pick = trace.picks[index]
    is_learnt_from = pick.phase == "initial" and POLICIES[trace.policy].learns
    if not (is_learnt_from or (trace.batches and pick.phase == "adaptive")):
        return range(index, index + 1)
    indices = [at for at, other in enumerate(trace.picks) if other.launch == pick.launch]
    return range(indices[0], indices[-1] + 1)


def as_launched(problem: Problem, trace: Trace) -> Trace:
    """Return the trace with each batch's joint cascade and total gain moved to its last pick."""
    batches = [
        indices for indices, _ in groupby(batch_of(trace, at) for at in range(len(trace.picks)))
    ]
    if len(batches) == len(trace.picks):
        return trace
    launches = [[problem.position(trace.picks[at].item) for at in indices] for indices in batches]
    picks: list[Pick] = []
    for indices, waves in zip(
        batches, cascades_of(problem, trace.task, trace.world, launches), strict=True
    ):
        *held, last = (trace.picks[at] for at in indices)
        before = picks[-1].total if picks else 0.0
        picks += [replace(pick, gained=0, total=before, spent=False, waves=()) for pick in held]
        gained = last.total - before
        picks.append(replace(last, gained=gained, spent=waves is None, waves=waves or ()))
    return replace(trace, picks=tuple(picks))
