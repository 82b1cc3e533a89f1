"""A batched trace as it is watched: a batch's seeds are chosen first, then spread together."""

from dataclasses import replace
from itertools import groupby

from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import POLICIES
from asm_core.runs.trace import Pick, Trace, cascades_of


def batch_of(trace: Trace, turn: int) -> range:
    """The turns whose picks are chosen blind to each other and shown going out together."""
    pick = trace.picks[turn]
    is_learnt_from = pick.phase == "initial" and POLICIES[trace.policy].learns
    if not (is_learnt_from or (trace.batches and pick.phase == "adaptive")):
        return range(turn, turn + 1)
    turns = [at for at, other in enumerate(trace.picks) if other.launch == pick.launch]
    return range(turns[0], turns[-1] + 1)


def as_launched(problem: Problem, trace: Trace) -> Trace:
    """Each batch's joint cascade, and all that it gains, moved to its last pick."""
    batches = [turns for turns, _ in groupby(batch_of(trace, at) for at in range(len(trace.picks)))]
    if len(batches) == len(trace.picks):
        return trace
    launches = [[problem.position(trace.picks[at].item) for at in turns] for turns in batches]
    picks: list[Pick] = []
    for turns, waves in zip(
        batches, cascades_of(problem, trace.task, trace.world, launches), strict=True
    ):
        *held, last = (trace.picks[at] for at in turns)
        before = picks[-1].total if picks else 0.0
        picks += [replace(pick, gained=0, total=before, spent=False, waves=()) for pick in held]
        gained = last.total - before
        picks.append(replace(last, gained=gained, spent=waves is None, waves=waves or ()))
    return replace(trace, picks=tuple(picks))
