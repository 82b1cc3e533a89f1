"""Seed selection for a real campaign, by the two-phase greedy loop.

Each selection builds a new estimator and replays the history on it, so marginal gains are
conditional on the partial realization observed so far.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from asm_core.arrays import Flags, Ints
from asm_core.campaigns.history import Situation
from asm_core.campaigns.setup import CampaignSetup
from asm_core.cascades.learning.belief import Belief
from asm_core.cascades.learning.model import LearningEstimator, LearningModel
from asm_core.cascades.problem import CascadeProblem
from asm_core.cascades.worlds import Reached
from asm_core.objectives.combined import Priced, Rechecked, Without
from asm_core.objectives.protocol import NOBODY, RUNS, Estimator, Model
from asm_core.policies.lazy_greedy import LazyGreedy
from asm_core.policies.two_phase import Launch, Run, drive, picks_of, two_phase
from asm_core.settings import Settings


class Chooser:
    """The selector of a campaign's seeds and stand-ins, which are given as node indices."""

    def __init__(self, setup: CampaignSetup) -> None:
        self._setup = setup
        # A randomized plan (TRGP) picks a dummy item (a pass) rather than take an expected loss.
        self._may_pass = any(launch.shortlist for launch in setup.launches)

    @cached_property
    def _model(self) -> Model:
        setup, product = self._setup, self._setup.product
        settings = Settings(seed=setup.seed, precision=setup.precision, memory_mb=setup.memory_mb)
        problem = CascadeProblem(setup.network, settings)
        if product.is_learnt:
            return problem.with_prior(product.prior).reach_learner()
        return problem.sampled(product.prior.average, product.sample)

    def drop_samples(self) -> None:
        """Free the model's samples, which are drawn again when next needed."""
        vars(self).pop("_model", None)

    def picks(
        self, situation: Situation, stage: Launch, kept: Sequence[int], closed: Sequence[int]
    ) -> list[int]:
        """Return a stage's seed list: the nodes in `kept`, then the policy's picks given those.

        No node in `closed` is picked. A pass (a dummy item) leaves its slot empty.
        """
        wanted = stage.size - len(kept)
        stage = stage._replace(picks=wanted, shortlist=max(stage.shortlist, self._may_pass))
        if stage.picks <= 0:
            return list(kept)
        # A non-adaptive plan stays non-adaptive here, as in a replay, unless a node is active.
        watching = self._setup.watches or bool(situation.active.any())
        estimator = self._restricted(
            self._with_history(situation, self._model.estimator(1, watching=watching), 1),
            _with(situation.barred, closed),
        )
        policy = two_phase(
            Rechecked(estimator) if self._model.is_rough else estimator, [Run.after(kept, [stage])]
        )
        return [person for person in picks_of(drive(policy), 1)[0].tolist() if person >= 0]

    def stand_ins(
        self, situation: Situation, listed: Sequence[int], closed: Sequence[int]
    ) -> list[int | None]:
        """Return the best replacement for each listed seed, given the rest of the list."""
        others = np.where(np.eye(len(listed), dtype=bool), NOBODY, np.array(listed, np.int64))
        excluded = _with(situation.barred, [*listed, *closed])
        groups = (others[first : first + RUNS] for first in range(0, len(listed), RUNS))
        return [best for held in groups for best in self._best(situation, held, excluded)]

    def best_beside(
        self,
        situation: Situation,
        held: Sequence[int],
        closed: Sequence[int] = (),
        among: Sequence[int] = (),
    ) -> int | None:
        """Return the node with the largest marginal gain given `held`, or None if none qualifies.

        No node in `closed` is picked. If `among` is given, the pick is one of those.
        """
        excluded = _with(situation.barred, [*held, *closed])
        if among:
            excluded |= ~_with(np.zeros_like(excluded), among)
        return self._best(situation, np.array([held], np.int64), excluded)[0]

    def _best(self, situation: Situation, held: Ints, closed: Flags) -> list[int | None]:
        """Return the lazy greedy pick given each row of `held`, or None where no node qualifies."""
        estimator = self.for_runs(situation, len(held), closed)
        estimator.add(held)
        top_items = LazyGreedy(estimator).top(1, np.ones(len(held), bool))
        least = 0 if self._may_pass else -np.inf
        pairs = zip(top_items.items[:, 0].tolist(), top_items.gains[:, 0], strict=True)
        return [person if gain > least else None for person, gain in pairs]

    def for_runs(self, situation: Situation, runs: int, closed: Flags) -> Estimator:
        """Return an adaptive estimator for several runs, each conditioned on the history."""
        model = self._model
        if isinstance(model, LearningModel):
            estimator: Estimator = LearningEstimator(model, runs, always_rough=True)
        else:
            estimator = model.estimator(runs, watching=True)
        return self._restricted(self._with_history(situation, estimator, runs), closed)

    def posterior(self, situation: Situation) -> Belief:
        """Return the posterior over the task, given the cascades observed so far."""
        prior = self._setup.product.prior
        if not self._setup.product.is_learnt:
            return prior
        assert isinstance(self._model, LearningModel)
        estimator = LearningEstimator(self._model, 1)
        self._with_history(situation, estimator, 1)
        return replace(prior, weights=estimator.weights[0])

    def _with_history(self, situation: Situation, estimator: Estimator, runs: int) -> Estimator:
        """Condition the estimator on the earlier owners and each cascade so far, and return it."""
        active, everyone = situation.had.copy(), np.ones(runs, bool)
        estimator.observe(Reached.in_every_run(active), everyone)
        for cascade in situation.cascades:
            active[cascade.adopters] = True
            estimator.add(np.tile(np.array(cascade.sources, np.int64), (runs, 1)))
            estimator.observe(Reached.in_every_run(active), everyone)
        return estimator

    def _restricted(self, estimator: Estimator, closed: Flags) -> Estimator:
        """Wrap an estimator to apply any prices and to exclude the `closed` nodes."""
        prices = self._setup.prices
        return Without(
            Priced(estimator, prices.value, prices.costs) if prices else estimator, closed
        )


def _with(flags: Flags, people: Sequence[int]) -> Flags:
    """Return a copy of the mask with these nodes set too."""
    flags = flags.copy()
    flags[list(people)] = True
    return flags
