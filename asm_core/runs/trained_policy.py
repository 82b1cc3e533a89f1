"""Train one policy, then run it on a simulated product or a real one."""

from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any

from asm_core.campaigns.brief import brief_for, product_for
from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.custom import CustomCampaign
from asm_core.campaigns.record import Record
from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import Point, check_limit_applies, make_point
from asm_core.policies.plans import plans_for
from asm_core.policies.training import Trainer, Training, fixed_orders
from asm_core.runs.trace import LEADERS_SHOWN, Trace, record, training_picks
from asm_core.workers import Workers


class TrainedPolicy:
    """Made by `train`. `training` holds the picks that built `initial_set`, with their gains."""

    def __init__(
        self,
        problem: Problem,
        point: Point,
        training: Training,
        notes: tuple[str, ...],
        attempt: int,
    ) -> None:
        self._problem, self._point, self._training = problem, point, training
        self._attempt = attempt
        self.notes = notes
        self.training = training_picks(problem.labels, point, training)
        self.initial_set = [pick.item for pick in self.training if pick.item is not None]

    def run(self, task: int = 0, world: int = 0) -> Trace:
        """Simulate one campaign for a test task. Every policy meets the same luck in a world."""
        _check_count("task", task)
        _check_count("world", world)
        problem, point = self._problem, self._point
        model = problem.learner() if point.learns else problem.model(task)
        return record(problem, model, point, self._training, task, world)

    def start(self, task: Any = None, *, like: int | str | None = None) -> Any:
        """Begin a real campaign.

        `task` is a test task's number, a probability column's name, a mapping from
        (source, target) to probability, or an `Objective`. Without one the product is learnt from
        who adopts, starting from the past products or the one that it is `like`. The learner is
        never told the task.
        """
        problem, point = self._problem, self._point
        draw = range(self._attempt, self._attempt + 1)
        (plan,) = plans_for(problem, point, [self._training], 0, draw)
        if isinstance(problem, CascadeProblem):
            product = product_for(problem, None if point.learns else task, like)
            return Campaign(Record(brief_for(problem, product, plan, point.watches)), is_new=True)
        if task is None or not isinstance(problem, CustomProblem):
            raise InputError("Start with a test task's number, or an Objective.")
        return CustomCampaign(problem, problem.model(task), plan, point.watches)


def train(
    problem: Problem,
    policy: str,
    k: int,
    l: int | None = None,
    *,
    waits: int | None = None,
    seeds: Sequence[Hashable] = (),
    attempt: int = 0,
    workers: int | None = None,
) -> TrainedPolicy:
    """Choose l of the k seeds from the training tasks; by default, all of them.

    Under a limit on `waits`, TGP and the learner launch the others in batches.
    `seeds` is the list for the policy "given". Another `attempt` redraws a random initial set.

    >>> from asm_core import CascadeProblem, Settings, load_network
    >>> problem = CascadeProblem(load_network("karate"), Settings(train_tasks=5))
    >>> [pick.phase for pick in train(problem, "tgp", k=3, l=1).run().picks]
    ['initial', 'adaptive', 'adaptive']
    """
    _check_count("attempt", attempt)
    point = make_point(policy, k, k if l is None else l, len(problem.labels), waits)
    if waits is not None:
        check_limit_applies([policy])
    fixed = fixed_orders(problem, [point], seeds)
    with Workers(workers) as pool:
        trained = Trainer(problem, pool, LEADERS_SHOWN).train([point], fixed, only=attempt)
    return TrainedPolicy(problem, point, trained.trainings[point][0], trained.notes, attempt)


def _check_count(name: str, value: object) -> None:
    if not isinstance(value, Integral) or value < 0:
        raise InputError(f"{name} must be a whole number of 0 or more, not {value!r}.")
