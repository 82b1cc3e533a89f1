"""Whom to contact next. Beliefs are rebuilt from the history, and picks come from the one loop."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from asm_core.arrays import Flags
from asm_core.campaigns.brief import Brief, Stage, plan_of
from asm_core.campaigns.history import Situation
from asm_core.cascades.learning.model import LearningBelief, LearningModel
from asm_core.cascades.learning.prior import Prior
from asm_core.cascades.problem import CascadeProblem
from asm_core.cascades.worlds import Reached
from asm_core.objectives.combined import Priced, Rechecked, Without
from asm_core.objectives.protocol import NOBODY, RUNS, Belief, Model
from asm_core.policies.lazy_greedy import Ranking
from asm_core.policies.two_phase import drive, picks_of, two_phase
from asm_core.settings import Settings


class Chooser:
    def __init__(self, brief: Brief) -> None:
        self._brief, product = brief, brief.product
        self._may_pass = any(stage.shortlist for stage in brief.stages)  # rather than lose money
        settings = Settings(seed=brief.seed, precision=brief.precision, memory_mb=brief.memory_mb)
        problem = CascadeProblem(brief.network, settings)
        self._model: Model = (
            problem.with_prior(product.prior).reach_learner()
            if product.is_learnt
            else problem.sampled(product.prior.average, product.sample)
        )

    def picks(self, situation: Situation, stage: Stage, kept: Sequence[int] = ()) -> list[int]:
        """A stage's list: those `kept`, then the best on top of them. A pass leaves it empty."""
        wanted = len(stage.fixed) + stage.picks - len(kept)
        stage = stage._replace(picks=wanted, shortlist=max(stage.shortlist, self._may_pass))
        if stage.picks <= 0:
            return list(kept)
        # Blind, as a replay is, unless some people have the product already.
        watching = self._brief.watches or bool(situation.active.any())
        belief = self._open(
            self._seen(situation, self._model.belief(1, watching=watching), 1), situation.barred
        )
        policy = two_phase(
            Rechecked(belief) if self._model.is_rough else belief, [plan_of(kept, [stage])]
        )
        return [person for person in picks_of(drive(policy), 1)[0].tolist() if person >= 0]

    def stand_ins(self, situation: Situation, listed: Sequence[int]) -> list[int | None]:
        """For each person listed, the best one beside the others; a different one for each."""
        closed = situation.barred.copy()
        closed[list(listed)] = True
        others = np.where(np.eye(len(listed), dtype=bool), NOBODY, np.array(listed, np.int64))
        found: list[int | None] = []
        for first in range(0, len(listed), RUNS):
            held = others[first : first + RUNS]
            belief = self.for_runs(situation, len(held), closed)
            belief.add(held)
            leaders = Ranking(belief).top(len(listed), np.ones(len(held), bool))
            for people, gains in zip(leaders.items, leaders.gains, strict=True):
                worthwhile = people[gains > (0 if self._may_pass else -np.inf)].tolist()
                found.append(next((person for person in worthwhile if person not in found), None))
        return found

    def for_runs(self, situation: Situation, runs: int, closed: Flags) -> Belief:
        model = self._model
        if isinstance(model, LearningModel):
            belief: Belief = LearningBelief(model, runs, always_rough=True)
        else:
            belief = model.belief(runs, watching=True)
        return self._open(self._seen(situation, belief, runs), closed)

    def posterior(self, situation: Situation) -> Prior:
        prior = self._brief.product.prior
        if not isinstance(self._model, LearningModel):
            return prior
        belief = LearningBelief(self._model, 1)
        self._seen(situation, belief, 1)
        return replace(prior, weights=belief.weights[0])

    def _seen(self, situation: Situation, belief: Belief, runs: int) -> Belief:
        active, everyone = situation.had.copy(), np.ones(runs, bool)
        belief.observe(Reached.in_every_run(active), everyone)
        for cascade in situation.cascades:
            active[cascade.adopters] = True
            belief.add(np.tile(np.array(cascade.sources, np.int64), (runs, 1)))
            belief.observe(Reached.in_every_run(active), everyone)
        return belief

    def _open(self, belief: Belief, closed: Flags) -> Belief:
        prices = self._brief.prices
        return Without(Priced(belief, prices.value, prices.costs) if prices else belief, closed)
