"""The learner: expected marginal gains under the posterior over an unknown task.

It is built from the training tasks alone, and observes only which nodes became active. Gains come
from reverse-reachable (RR) sets on the residual graph, each drawn under a task sampled from the
posterior. TGP on the mean task is no substitute: its probabilities are never updated, so it keeps
seeding audiences that did not respond.
"""

from dataclasses import replace

import numpy as np

from asm_core.arrays import Flags, Floats, Ints
from asm_core.cascades.arcs import inward
from asm_core.cascades.coins import run_flags, seed_bits, thresholds_of
from asm_core.cascades.giant.draws import FULL, Strengths, shuffled_draws
from asm_core.cascades.giant.residual import BYTES_PER_NODE, StoppingRule, count_residual
from asm_core.cascades.giant.watching import counted_gains
from asm_core.cascades.learning.belief import Belief
from asm_core.cascades.learning.evidence import Ties, weigh
from asm_core.cascades.learning.imagined import ImaginedWorlds, simulated_gains
from asm_core.cascades.watching import Watching
from asm_core.cascades.worlds import Reached
from asm_core.compiled import kernel
from asm_core.networks.network import Network
from asm_core.objectives.protocol import NOBODY, RUNS, Estimator

_PRODUCTS = 64  # tasks drawn from each run's posterior; the RR sets cycle through them
# Each is multiplied by the precision's RR sets per root.
_ROUGH, _PRECISE = StoppingRule(2, 3_000, 16, 1), StoppingRule(18, 24_000, 64, 1)
_FORWARD_WORLDS, _FORWARD_TRIES = 48, 30_000  # at most, for each candidate
_FEWEST_ROOTS = 128  # a smaller graph gets as many sets as one this size
_KEPT_BYTES = 32 * 2**20


class LearningModel:
    """A model of an unknown task, from a prior over its appeal to each audience (see `belief`)."""

    notes: tuple[str, ...] = ()
    is_rough = True

    def __init__(self, network: Network, prior: Belief, key: np.uint64, per_root: float) -> None:
        self.network, self.prior, self.key = network, prior, key
        nodes = network.node_count
        self.ties = Ties(network.out_start, network.heads, prior.average, prior.audience)
        self.footprint = nodes * BYTES_PER_NODE
        # Live arcs are sampled at the highest appeal, and each run then thins them to its own.
        self._highest = prior.levels.max(axis=1)
        strongest = prior.average * self._highest[prior.audience[network.heads]]
        self.draws = shuffled_draws(inward(network, thresholds_of(strongest.clip(max=1))), key)
        self._ranges = (FULL / strongest.clip(min=1))[network.in_order].astype(np.uint16)
        evenly = np.tile((np.arange(_PRODUCTS) + 0.5) / _PRODUCTS, (len(prior.levels), 1))
        self._quantiles = np.random.default_rng(key).permuted(evenly, axis=1)

        self.rough = _stopping_rule(_ROUGH, per_root, max(nodes / 3, _FEWEST_ROOTS))
        self.precise = _stopping_rule(_PRECISE, per_root, 4 * max(nodes, _FEWEST_ROOTS))
        self.known: dict[bytes, Floats] = {}  # gains before any observation, by the pending seeds
        self.forward_groups = int(per_root * _FORWARD_WORLDS / RUNS)
        self.forward_tries = per_root * _FORWARD_TRIES

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        return LearningEstimator(self, runs)

    def strengths(self, weights: Floats) -> Strengths:
        """Sample tasks from each run's posterior `weights`, as tables for `count_residual`."""
        shares = np.rint(FULL * self.prior.levels / self._highest[:, None]).astype(np.uint16)
        order = np.argsort(shares, axis=1, kind="stable")
        drawn = _draw_levels(weights, shares, order, self._quantiles)
        return Strengths(drawn, self.prior.audience, self._ranges)


class LearningEstimator(Watching):
    """An adaptive estimator that updates each run's posterior after each observed cascade."""

    def __init__(self, model: LearningModel, runs: int, always_rough: bool = False) -> None:
        super().__init__(len(model.prior.audience), runs)
        self._model, self._always_rough = model, always_rough
        self.weights = np.tile(model.prior.weights, (runs, 1, 1))  # by run, audience and level

    def observe(self, outcome: Reached, runs: Flags) -> None:
        model, launched = self._model, np.where(runs[:, None], self.held, NOBODY)
        weigh(model.ties, model.prior.levels, self.weights, self.active, outcome.active, launched)
        super().observe(outcome, runs)

    def upper_bounds(self) -> Floats:
        return np.full(len(self.active), np.inf)  # a posterior update can raise any gain

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        if self._always_rough:
            return self._counted(items, asked, self._model.rough)
        has_seen = run_flags(np.bitwise_or.reduce(self.active), len(asked))
        gains = self._counted(items, asked & has_seen, self._model.rough)
        # Before the first observation, gains do not depend on the task, so they are cached.
        fresh = np.flatnonzero(asked & ~has_seen)
        _, first, alike = np.unique(
            self.held[fresh], axis=0, return_index=True, return_inverse=True
        )
        for group, run in enumerate(fresh[first]):
            gains[fresh[alike == group]] = self._opening_gains(run)[items]
        return gains

    def precise_gains(self, items: Ints) -> Floats:
        active = (self.active[:, 0] & np.uint64(1)).astype(bool)
        held = self.held[0]
        if not active.any():
            return self._opening_gains(0)[items]
        # For a few candidates, forward simulation is far cheaper than RR sets.
        model, random = self._model, np.random.default_rng(self._model.key)
        belief = replace(model.prior, weights=self.weights[0])
        is_open = ~active[items] & ~np.isin(items, held)
        groups = (
            ImaginedWorlds(model.network, belief, active, random)
            for _ in range(model.forward_groups)
        )
        gains = np.full(len(items), -np.inf)
        gains[is_open] = simulated_gains(groups, held, items[is_open], model.forward_tries)
        return gains

    def _opening_gains(self, run: int) -> Floats:
        """Return every node's precise gain before any observation, cached by the pending seeds."""
        known, held, nodes = self._model.known, self.held[run], len(self.active)
        state = np.sort(held[held >= 0]).tobytes()
        gains = known.get(state)
        if gains is None:
            if 4 * nodes * len(known) > _KEPT_BYTES:
                known.clear()
            alone = np.arange(len(self.held)) == run
            gains = self._counted(np.arange(nodes), alone, self._model.precise)[run].copy()
            known[state] = gains
        return gains

    def _counted(self, items: Ints, runs: Flags, stopping_rule: StoppingRule) -> Floats:
        """Estimate these runs' marginal gains from RR sets drawn under their posteriors."""
        if not runs.any():
            return np.zeros((len(runs), len(items)), np.float32)
        model, held = self._model, seed_bits(self.held, len(self.active))
        strengths = model.strengths(self.weights)
        counted = count_residual(model.draws, self.active, held, runs, stopping_rule, strengths)
        return counted_gains(counted, items, self.active | held, self.least_gains())


def _stopping_rule(unit: StoppingRule, per_root: float, roots: float) -> StoppingRule:
    """Scale a stopping rule by the precision, and its limit on RR sets also by `roots`."""
    top_item, members, dropped, sets = (per_root * limit for limit in unit)
    return StoppingRule(top_item, members, dropped, int(sets * roots))


@kernel
def _draw_levels(weights: Floats, shares: Ints, order: Ints, quantiles: Floats) -> Ints:
    """Sample a level for each task, audience and run, by the posterior's inverse CDF."""
    drawn = np.zeros((quantiles.shape[1], len(shares), RUNS), np.uint16)
    for audience in range(len(shares)):
        levels, rising = order[audience], np.argsort(quantiles[audience])
        for run in range(len(weights)):
            place, mass = 0, weights[run, audience, levels[0]]
            for product in rising:
                while mass < quantiles[audience, product] and place + 1 < len(levels):
                    place += 1
                    mass += weights[run, audience, levels[place]]
                drawn[product, audience, run] = shares[audience, levels[place]]
    return drawn
