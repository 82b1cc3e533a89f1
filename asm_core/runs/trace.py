"""The record of one run: what the policy expected, what it picked, and what happened."""

from bisect import bisect_left
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from asm_core.cascades.problem import CascadeProblem
from asm_core.objectives.combined import single_run
from asm_core.objectives.protocol import NOBODY, Estimator, Model, Problem, Worlds
from asm_core.policies.lazy_greedy import Ranking
from asm_core.policies.plan import Plan, branch_number, runs_for
from asm_core.policies.training import Training
from asm_core.policies.two_phase import Run, Step, drive, two_phase

LEADERS_SHOWN = 5


@dataclass(frozen=True)
class Candidate:
    item: Hashable
    gain: float  # expected when the pick was made
    before: float | None = None  # expected one pick earlier
    after: float | None = None  # expected after this pick; None once it cannot be picked


@dataclass(frozen=True)
class Wave:
    """One step of a cascade, as (from, to) pairs."""

    fired: tuple[tuple[Hashable, Hashable], ...]
    failed: tuple[tuple[Hashable, Hashable], ...]


@dataclass(frozen=True)
class Pick:
    phase: str  # "training", "initial", "adaptive" or "blind"
    item: Hashable | None  # None is a pass
    expected: float
    candidates: tuple[Candidate, ...]
    shortlist: tuple[Hashable | None, ...] = ()  # of a random pick; None is a dummy
    gained: float = 0.0
    total: float = 0.0
    spent: bool = False  # the seed was already active
    waves: tuple[Wave, ...] = ()
    launch: int = 0  # the waits before it goes out; picks with the same number go out together


@dataclass(frozen=True)
class Trace:
    policy: str
    k: int
    l: int
    task: int
    world: int
    picks: tuple[Pick, ...]
    scores: dict[str, float]  # "spread", with "profit" under that objective, or "utility"
    ended_early: bool  # nothing was left to pick
    variant: str = ""  # TRGP: the policy that serves this k and l
    branch: str = ""  # and which way its opening coin fell
    batches: tuple[int, ...] = ()  # under a limit on waits: how the k − l picks are split


def record(
    problem: Problem, model: Model, plan: Plan, training: Training, task: int, world: int
) -> Trace:
    """`model` is the one that the policy reasons with."""
    (run,) = runs_for(problem, plan, [training], task, [world])
    worlds = problem.worlds(task)(np.array([world]))
    steps, leaders = _run(single_run(model, plan.watches), run, worlds, plan.watches)
    replayed = problem.worlds(task)(np.array([world])) if plan.watches else None
    gains = _shown_gains(model.estimator(1, watching=plan.watches), steps, leaders, replayed)
    items = [int(step.picks[0, 0]) for step in steps]
    cascades, totals = (
        cascades_of(problem, task, world, [[item] for item in items]),
        _totals(problem, task, world, items),
    )
    launches = _launch_numbers(run, items)
    labels, picks = problem.labels, []
    for number, (step, item) in enumerate(zip(steps, items, strict=True)):
        now, waves = gains[number], cascades[number]
        width = run.shortlist if step.leaders else 0
        candidates = tuple(
            Candidate(
                labels[leader],
                float(now[leader]),
                _finite(gains[number - 1][leader]) if number else None,
                _finite(gains[number + 1][leader]),
            )
            for leader in leaders[number]
            if now[leader] > -np.inf
        )
        gained = totals[number + 1] - totals[number]
        expected = 0.0 if item < 0 else _finite(now[item])
        picks.append(
            Pick(
                phase="initial" if not step.leaders else "adaptive" if plan.watches else "blind",
                item=labels[item] if item >= 0 else None,
                expected=gained if expected is None else expected,  # a spent pick's is known
                candidates=candidates,
                shortlist=_shortlist(candidates, width),
                gained=gained,
                total=totals[number + 1],
                spent=item >= 0 and waves is None,
                waves=waves or (),
                launch=launches[number],
            )
        )
    variant, _, branches = plan.variant
    return Trace(
        *plan[:3],
        task=task,
        world=world,
        picks=tuple(picks),
        scores={measure: float(values[0]) for measure, values in worlds.scores().items()},
        ended_early=len(steps) < len(run.initial) + run.rounds,
        variant=variant,
        branch=branches[branch_number(problem.seed, branches, task, world)].name,
        batches=tuple(filter(None, run.batches)) if plan.batched else (),
    )


def _run(
    estimator: Estimator, run: Run, worlds: Worlds, watches: bool
) -> tuple[list[Step], list[list[int]]]:
    """The steps that pick or pass, and the leading items at each."""
    ranking, leaders = Ranking(estimator), []

    def respond(step: Step) -> object:
        if step.picks[0, 0] != NOBODY:  # else nobody is left, and a part batch goes out
            top = step.leaders or ranking.top(LEADERS_SHOWN, np.ones(1, bool))
            leaders.append(top.items[0].tolist())
        outcome = worlds.play(step.launch)
        return outcome if watches else None

    steps = drive(two_phase(estimator, [run], LEADERS_SHOWN), respond)
    return steps[: len(leaders)], leaders


def _shown_gains(
    estimator: Estimator, steps: list[Step], leaders: list[list[int]], watched: Worlds | None
) -> list[dict[int, float]]:
    """Before each step and at the end: the gains of its pick, and of the leaders around it."""
    gains = []
    for number, step in enumerate([*steps, None]):
        wanted = {item for near in leaders[max(number - 1, 0) : number + 2] for item in near}
        items = sorted(wanted.union(step.picks[step.picks >= 0].tolist() if step else ()))
        gains.append(
            dict(zip(items, estimator.precise_gains(np.array(items, int)).tolist(), strict=True))
        )
        if step:
            estimator.add(step.picks)
        if step and watched:
            estimator.observe(watched.play(step.launch), step.ends_batch)
    return gains


def _totals(problem: Problem, task: int, world: int, items: Sequence[int]) -> list[float]:
    """The score before each pick and at the end. What two seeds both reach goes to the earlier."""
    worlds = problem.worlds(task)(np.array([world]))
    totals = [float(worlds.scores()[problem.measure][0])]
    for item in items:
        worlds.play(np.array([[item]]))
        totals.append(float(worlds.scores()[problem.measure][0]))
    return totals


def _launch_numbers(run: Run, items: Sequence[int]) -> list[int]:
    """A launch in which nobody goes out needs no wait."""
    planned = [0] * len(run.initial) + np.repeat(range(len(run.batches)), run.batches).tolist()
    made = sorted({launch for launch, item in zip(planned, items, strict=False) if item >= 0})
    return [bisect_left(made, launch) for launch in planned]


def training_picks(labels: Sequence[Hashable], plan: Plan, training: Training) -> tuple[Pick, ...]:
    """How the initial set was built. Gains are means over the training tasks."""
    width = plan.l if plan.traits.may_pass else 0
    picks = []
    for item, leaders, gains in training:
        ranked = [
            Candidate(labels[leader], float(gain))
            for leader, gain in zip(leaders, gains, strict=True)
            if gain > -np.inf
        ]
        picks.append(
            Pick(
                phase="training",
                item=labels[item] if item >= 0 else None,
                expected=float(gains[leaders == item].sum()),
                candidates=tuple(ranked[: max(width, LEADERS_SHOWN)]),
                shortlist=_shortlist(ranked, width),
            )
        )
    return tuple(picks)


def cascades_of(
    problem: Problem, task: int, world: int, launches: list[list[int]]
) -> list[tuple[Wave, ...] | None]:
    """Each launch's waves; None where it started nothing."""
    if not isinstance(problem, CascadeProblem):
        return [()] * len(launches)
    labels = problem.labels

    def named(arcs: list[tuple[int, int]]) -> tuple[tuple[Hashable, Hashable], ...]:
        return tuple((labels[tail], labels[head]) for tail, head in arcs)

    return [
        None
        if waves is None
        else tuple(Wave(named(fired), named(failed)) for fired, failed in waves)
        for waves in problem.cascades(task)(np.array([world])).waves(launches)
    ]


def _shortlist(ranked: Sequence[Candidate], width: int) -> tuple[Hashable | None, ...]:
    real = [candidate.item for candidate in ranked[:width] if candidate.gain > 0]
    return (*real, *[None] * (width - len(real)))


def _finite(gain: float) -> float | None:
    return float(gain) if gain > -np.inf else None
