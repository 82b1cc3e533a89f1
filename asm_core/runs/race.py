"""Side-by-side replays of policies on one task in one world (a realization), with mean scores."""

from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from asm_core.objectives.protocol import Model, Problem
from asm_core.policies.plan import Plan, training_number
from asm_core.policies.trained import Trained, fixed_orders, train_plans
from asm_core.policies.training import Trainer
from asm_core.runs.evaluate import evaluate_task
from asm_core.runs.trace import CANDIDATES_SHOWN, Pick, Trace, record, training_picks
from asm_core.runs.typical import typical_world
from asm_core.workers import Workers

_ROUNDS = 256  # few enough simulations for an interactive page


class Averages(NamedTuple):
    """Each plan's mean score over `rounds` worlds, and the world that is nearest those means."""

    means: dict[Plan, float]
    rounds: int
    typical_world: int


class Recording(NamedTuple):
    """One run to replay, with what is shown around it."""

    trace: Trace
    training: tuple[Pick, ...] = ()  # shown before the run, when it is played alone
    average: str = ""  # shown beside the run, in a race

    def in_a_race(self, mean: float, rounds: int) -> "Recording":
        """Return the same run without its training, beside its average over `rounds` worlds."""
        return Recording(self.trace, average=f"Average of {rounds} runs: {mean:,.1f}")


def train_for_replay(
    problem: Problem, plans: Sequence[Plan], stop: Event | None = None, workers: int | None = None
) -> Trained:
    """Train the plans, keeping the top candidates at each pick for a replay to show."""
    with Workers(workers, stop) as pool:
        return train_plans(
            Trainer(problem, pool, CANDIDATES_SHOWN), plans, fixed_orders(problem, plans, ())
        )


def averages(problem: Problem, model: Model, trained: Trained, task: int) -> Averages:
    """Run the trained plans on one task in many worlds, and return their means."""
    rounds = min(problem.rounds, _ROUNDS)
    found = evaluate_task(problem, trained.trainings, task, rounds=rounds, model=model).outcomes
    means = {plan: outcome.mean[problem.measure] for plan, outcome in found.items()}
    return Averages(means, rounds, typical_world([*found.values()], problem.measure))


def one_run(
    problem: Problem, model: Model, trained: Trained, plan: Plan, task: int, world: int
) -> Recording:
    """Trace the same run that a sweep makes in this world, and the training behind it."""
    trainings = trained.trainings[plan]
    training = trainings[training_number(task, world, len(trainings))]
    trace = record(
        problem, problem.learner() if plan.traits.learns else model, plan, training, task, world
    )
    ranked = tuple(
        choice for choice in training if len(choice.top_items)
    )  # a pick with no top items was not trained
    return Recording(trace, training_picks(problem.labels, plan, ranked))
