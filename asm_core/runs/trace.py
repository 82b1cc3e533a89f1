"""The record of one run in one world (a realization): expected gains, picks and outcomes."""

from bisect import bisect_left
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from asm_core.cascades.problem import CascadeProblem
from asm_core.display import notebook
from asm_core.objectives.combined import single_run
from asm_core.objectives.protocol import NOBODY, Estimator, Model, Problem, Worlds
from asm_core.policies.lazy_greedy import LazyGreedy
from asm_core.policies.plan import Plan, branch_number, runs_for
from asm_core.policies.training import Training
from asm_core.policies.two_phase import Run, Step, drive, two_phase

CANDIDATES_SHOWN = 5


@dataclass(frozen=True)
class Candidate:
    """One of the items with the highest marginal gain when a pick was made.

    Attributes:
        item: The item, such as a node's id.
        gain: Its expected marginal gain when the pick was made.
        before: Its expected gain one pick earlier, or None if there was none.
        after: Its expected gain after this pick, or None once it cannot be picked. Training picks
            have neither `before` nor `after`.
    """

    item: Hashable
    gain: float
    before: float | None = None
    after: float | None = None


@dataclass(frozen=True)
class Wave:
    """One step of an independent cascade, in which newly active nodes try their outgoing arcs.

    Attributes:
        fired: The activation attempts that succeeded, as (from, to) pairs.
        failed: The activation attempts that failed, as (from, to) pairs.
    """

    fired: tuple[tuple[Hashable, Hashable], ...]
    failed: tuple[tuple[Hashable, Hashable], ...]


@dataclass(frozen=True)
class Pick:
    """One choice of a seed: what the policy expected, and what came of it.

    Attributes:
        phase: "training" while the initial set is built. In a run, "initial" for a seed chosen in
            advance, "adaptive" for a later one, or "blind" if the policy observes no cascade.
        item: The item picked, or None for a pass.
        expected: Its expected marginal gain. In training, the mean over the training tasks.
        candidates: The top items at the time, best first.
        shortlist: The items that a random pick was drawn from. None is a dummy, which passes.
        gained: Its realized marginal gain. Within a launch, a node that two seeds both reach
            counts for the earlier pick.
        total: The score after this pick.
        spent: Whether the seed was already active, and so was wasted.
        waves: The steps of its cascade. There are none with your own objective.
        launch: The number of waits before it is seeded. Picks with the same number form a batch.
    """

    phase: str
    item: Hashable | None
    expected: float
    candidates: tuple[Candidate, ...]
    shortlist: tuple[Hashable | None, ...] = ()
    gained: float = 0.0
    total: float = 0.0
    spent: bool = False
    waves: tuple[Wave, ...] = ()
    launch: int = 0


@dataclass(frozen=True)
class Trace:
    """The record of one simulated campaign, from `TrainedPolicy.run`. A notebook replays it.

    Attributes:
        policy: The policy's name.
        k: The total number of seeds.
        l: The size of the initial set.
        task: The number of the test task.
        world: The number of the world (the realization).
        picks: The picks, in order.
        scores: The final "spread", with "profit" under that objective, or else "utility".
        ended_early: Whether it stopped because nothing was left to pick.
        variant: For TRGP, the name of the variant that serves this k and l.
        branch: For a variant that starts with a coin toss, the branch that it took.
        batches: Under a limit on waits that binds, how the k − l later picks are split.
        own: How many of the seeds in advance came from your `initial_set`.
    """

    policy: str
    k: int
    l: int
    task: int
    world: int
    picks: tuple[Pick, ...]
    scores: dict[str, float]
    ended_early: bool
    variant: str = ""
    branch: str = ""
    batches: tuple[int, ...] = ()
    own: int = 0

    def _remember(self, problem: Problem, training: tuple[Pick, ...]) -> None:
        """Attach what a replay needs. It is not a field, so a trace serialises as plain data."""
        vars(self)["_source"] = problem, training

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_source"}

    def _repr_html_(self) -> str:
        return str(notebook().trace_html(self, *vars(self).get("_source", (None, ()))))


def record(
    problem: Problem, model: Model, plan: Plan, training: Training, task: int, world: int
) -> Trace:
    """Run a plan on one task in one world, and return its trace.

    `model` is the one from which the policy estimates marginal gains.
    """
    (run,) = runs_for(problem, plan, [training], task, [world])
    worlds = problem.worlds(task)(np.array([world]))
    steps, top_items = _run(single_run(model, plan.watches), run, worlds, plan.watches)
    replayed = problem.worlds(task)(np.array([world])) if plan.watches else None
    gains = _shown_gains(model.estimator(1, watching=plan.watches), steps, top_items, replayed)
    items = [int(step.picks[0, 0]) for step in steps]
    cascades = cascades_of(problem, task, world, [[item] for item in items])
    totals = _totals(problem, task, world, items)
    launches = _launch_numbers(run, items)
    labels, picks = problem.labels, []
    for number, (step, item) in enumerate(zip(steps, items, strict=True)):
        now, waves = gains[number], cascades[number]
        width = run.shortlist if step.top_items else 0
        candidates = tuple(
            Candidate(
                labels[top_item],
                float(now[top_item]),
                _finite(gains[number - 1][top_item]) if number else None,
                _finite(gains[number + 1][top_item]),
            )
            for top_item in top_items[number]
            if now[top_item] > -np.inf
        )
        gained = totals[number + 1] - totals[number]
        expected = 0.0 if item < 0 else _finite(now[item])
        picks.append(
            Pick(
                phase="initial" if not step.top_items else "adaptive" if plan.watches else "blind",
                item=labels[item] if item >= 0 else None,
                expected=gained if expected is None else expected,  # a spent pick's gain is certain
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
        own=len(plan.initial),
    )


def _run(
    estimator: Estimator, run: Run, worlds: Worlds, watches: bool
) -> tuple[list[Step], list[list[int]]]:
    """Simulate a run, and return the steps that pick or pass, with the top items at each."""
    greedy, top_items = LazyGreedy(estimator), []

    def respond(step: Step) -> object:
        if step.picks[0, 0] != NOBODY:  # else no item is left, and a partial batch is launched
            top = step.top_items or greedy.top(CANDIDATES_SHOWN, np.ones(1, bool))
            top_items.append(top.items[0].tolist())
        outcome = worlds.play(step.launch)
        return outcome if watches else None

    steps = drive(two_phase(estimator, [run], CANDIDATES_SHOWN), respond)
    return steps[: len(top_items)], top_items


def _shown_gains(
    estimator: Estimator, steps: list[Step], top_items: list[list[int]], watched: Worlds | None
) -> list[dict[int, float]]:
    """Return the precise gains that a trace shows, before each step and at the end.

    They cover the step's pick, and the top items of that step and of the steps on either side.
    """
    gains = []
    for number, step in enumerate([*steps, None]):
        wanted = {item for near in top_items[max(number - 1, 0) : number + 2] for item in near}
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
    """Return the score before each pick and at the end.

    A node that two seeds both reach counts for the earlier seed.
    """
    worlds = problem.worlds(task)(np.array([world]))
    totals = [float(worlds.scores()[problem.measure][0])]
    for item in items:
        worlds.play(np.array([[item]]))
        totals.append(float(worlds.scores()[problem.measure][0]))
    return totals


def _launch_numbers(run: Run, items: Sequence[int]) -> list[int]:
    """Return the number of waits before each pick is seeded. An empty launch needs no wait."""
    planned = [0] * len(run.initial) + np.repeat(range(len(run.batches)), run.batches).tolist()
    made = sorted({launch for launch, item in zip(planned, items, strict=False) if item >= 0})
    return [bisect_left(made, launch) for launch in planned]


def training_picks(labels: Sequence[Hashable], plan: Plan, training: Training) -> tuple[Pick, ...]:
    """Return the picks that built the initial set. Gains are means over the training tasks."""
    width = plan.l if plan.traits.may_pass else 0
    picks = []
    for item, top_items, gains in training:
        ranked = [
            Candidate(labels[top_item], float(gain))
            for top_item, gain in zip(top_items, gains, strict=True)
            if gain > -np.inf
        ]
        picks.append(
            Pick(
                phase="training",
                item=labels[item] if item >= 0 else None,
                expected=float(gains[top_items == item].sum()),
                candidates=tuple(ranked[: max(width, CANDIDATES_SHOWN)]),
                shortlist=_shortlist(ranked, width),
            )
        )
    return tuple(picks)


def cascades_of(
    problem: Problem, task: int, world: int, launches: list[list[int]]
) -> list[tuple[Wave, ...] | None]:
    """Return each launch's waves, or None for a launch that started nothing."""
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
    """Return the best `width` items, with a dummy (None) in place of any that gains nothing."""
    real = [candidate.item for candidate in ranked[:width] if candidate.gain > 0]
    return (*real, *[None] * (width - len(real)))


def _finite(gain: float) -> float | None:
    return float(gain) if gain > -np.inf else None
