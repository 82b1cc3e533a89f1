"""Training of a single policy, for use in a simulated campaign or a real one."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.custom import CustomCampaign
from asm_core.campaigns.record import Record
from asm_core.campaigns.setup import product_for, setup_for
from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError, check_count
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.protocol import Problem
from asm_core.policies.catalogue import having
from asm_core.policies.plan import (
    Plan,
    check_limit_applies,
    make_plan,
    runs_for,
    warn_of_unused_seeds,
)
from asm_core.policies.trained import fixed_orders, train_plans
from asm_core.policies.training import Trainer, Training
from asm_core.policies.two_phase import Run
from asm_core.results.intervals import Range
from asm_core.runs.initial_set import check_size, find_initial_set
from asm_core.runs.trace import CANDIDATES_SHOWN, Trace, record, training_picks
from asm_core.workers import Workers


class TrainedPolicy:
    """A policy whose initial set is chosen, as returned by `train`.

    Use `run` to simulate a campaign, or `start` to begin a real one.

    Attributes:
        initial_set: The seeds chosen in advance.
        training: The `Pick`s that built the initial set, with their gains.
        notes: Caveats about the training.
    """

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        training: Training,
        notes: tuple[str, ...],
        attempt: int,
        promise: Range | None = None,
        promise_knows_task: bool = False,
    ) -> None:
        """Wrap a finished training. Call `train` rather than this.

        `promise` is the range of the plan's spread in tests that hid the task's probabilities. If
        `promise_knows_task`, it comes from a back-test, in which the plan knew the task's history.
        """
        self._promise, self._promise_knows_task = promise, promise_knows_task
        self._problem, self._plan, self._training = problem, plan, training
        (self._run,) = runs_for(problem, plan, [training], 0, [attempt])
        self.notes = notes
        self.training = training_picks(problem.labels, plan, training)
        self.initial_set = [pick.item for pick in self.training if pick.item is not None]

    def run(self, task: int = 0, world: int = 0) -> Trace:
        """Simulate one campaign for a test task.

        Args:
            task: The test task's number, from 0.
            world: The number of the world (a realization), from 0. It is the same realization for
                every policy.

        Returns:
            A `Trace` of each pick and its outcome.

        Raises:
            InputError: `task` or `world` is not a whole number from 0, or there is no such task.
        """
        check_count("task", task)
        check_count("world", world)
        problem, plan = self._problem, self._plan
        model = problem.learner() if plan.traits.learns else problem.model(task)
        trace = record(problem, model, plan, self._training, task, world)
        trace._remember(problem, self.training)
        return trace

    def start(self, task: Any = None, *, like: int | str | None = None) -> Any:
        """Begin a real campaign.

        With neither argument, the propagation probabilities are learnt from observed activations,
        starting from a prior built from the training tasks.

        Args:
            task: The task, if it is known: a test task's number, a probability column's name,
                a mapping from (source, target) to probability, or an `Objective`. A policy
                trained as "learner" ignores it.
            like: The number or name of a training task. Learning then starts from that one alone.

        Returns:
            A `Campaign` or, for your own objective, one with only `next_seeds` and `observe`.

        Raises:
            InputError: Both arguments are given, one names no task, or your own objective is
                started without a task.
        """
        problem, plan, run = self._problem, self._plan, self._run
        if isinstance(problem, CascadeProblem):
            product = product_for(problem, None if plan.traits.learns else task, like)
            if not self._promise_knows_task:
                product = replace(product, promise=self._promise)
            elif self._promise and product.knowledge == "known" and not isinstance(task, Mapping):
                product = replace(product, promise=self._promise, is_back_tested=True)
            return Campaign(Record(setup_for(problem, product, run, plan.watches)), is_new=True)
        if task is None or not isinstance(problem, CustomProblem):
            raise InputError("Start with a test task's number, or an Objective.")
        return CustomCampaign(problem, problem.model(task), run, plan.watches)


def campaign_run(policy: TrainedPolicy) -> Run:
    """Return the run that the policy's real campaigns follow: its initial set and batches."""
    return policy._run


def train(
    problem: Problem,
    policy: str,
    k: int,
    l: int | None = None,
    *,
    waits: int | None = None,
    seeds: Sequence[Hashable] = (),
    initial_set: Iterable[Hashable] | None = None,
    attempt: int = 0,
    workers: int | None = None,
) -> TrainedPolicy:
    """Train a policy, which chooses l of its k seeds in advance from the training tasks.

    Args:
        problem: A `CascadeProblem` or a `CustomProblem`.
        policy: How the seeds are chosen, as one of these keys.
            "tgp" picks the other k − l adaptively, observing each cascade.
            "rmg" picks them non-adaptively, for the test task.
            "learner" is like "tgp", but must learn the propagation probabilities.
            "trgp" is like "tgp", but draws from the top items, and never takes a negative gain.
            "gt" chooses all k in advance, from the training tasks.
            "degree", "random" and "given" take top-degree nodes, random items, or your `seeds`.
        k: The total number of seeds.
        l: The size of the initial set. It is k by default, and for a policy that never adapts.
        waits: A limit on the number of waits to observe a cascade, for TGP or the learner. They
            then select the other seeds in batches.
        seeds: The list for the policy "given". Other policies warn that they do not use it.
        initial_set: Your own initial set, by id, name or address. Its size is l. A policy that
            never adapts extends it to k seeds.
        attempt: A whole number from 0. Another number redraws a random initial set.
        workers: The number of threads. By default, one for each core.

    Returns:
        A `TrainedPolicy`, with its `initial_set`, and the methods `run` and `start`.

    Raises:
        InputError: The policy is unknown or does not suit the problem, a number is out of range,
            `waits` does not apply to the policy, "given" lacks usable `seeds`, or `initial_set`
            has an unknown or repeated seed, or disagrees with k or l.

    Example:
        >>> from asm_core import CascadeProblem, Settings, load_network
        >>> problem = CascadeProblem(load_network("karate"), Settings(train_tasks=5))
        >>> [pick.phase for pick in train(problem, "tgp", k=3, l=1).run().picks]
        ['initial', 'adaptive', 'adaptive']
    """
    check_count("attempt", attempt)
    initial: tuple[int, ...] = ()
    if initial_set is not None:
        if policy == "given":
            raise InputError('The policy "given" takes its whole list as seeds, not initial_set.')
        initial = find_initial_set(problem, initial_set, k)
        is_whole_list = l == k and policy in having(adapts=False)
        check_size(initial, None if is_whole_list else l)
        l = len(initial)
    plan = make_plan(policy, k, k if l is None else l, len(problem.labels), waits, initial)
    if waits is not None:
        check_limit_applies([policy])
    warn_of_unused_seeds([policy], seeds)
    fixed = fixed_orders(problem, [plan], seeds)
    with Workers(workers) as pool:
        trained = train_plans(Trainer(problem, pool, CANDIDATES_SHOWN, only=attempt), [plan], fixed)
    notes = (*problem.cautions, *trained.notes)
    return TrainedPolicy(problem, plan, trained.trainings[plan][0], notes, attempt)
