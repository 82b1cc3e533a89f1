"""The learner: expected gains over every product that the cascades so far leave possible.

It is built from past products alone, and is told only who adopted. TGP on the average product
is no substitute: its estimate never moves, so it keeps seeding audiences that ignored the product.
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

_PRODUCTS = 64  # drawn from each run's posterior; the sets cycle through them
# Each is multiplied by the precision's sets for each root.
_ROUGH, _PRECISE = StoppingRule(2, 3_000, 16, 1), StoppingRule(18, 24_000, 64, 1)
_FORWARD_WORLDS, _FORWARD_TRIES = 48, 30_000  # at most, for each leader
_FEWEST_ROOTS = 128  # a smaller graph gets as many sets as one this size
_KEPT_BYTES = 32 * 2**20


class LearningModel:
    """A model of an unknown product, made from a prior over its appeal to each audience."""

    notes: tuple[str, ...] = ()
    is_rough = True

    def __init__(self, network: Network, prior: Belief, key: np.uint64, per_root: float) -> None:
        self.network, self.prior, self.key = network, prior, key
        nodes = network.node_count
        self.ties = Ties(network.out_start, network.heads, prior.average, prior.audience)
        self.footprint = nodes * BYTES_PER_NODE
        # Coins are flipped at the highest appeal, and each run then keeps its share of the arcs.
        self._highest = prior.levels.max(axis=1)
        strongest = prior.average * self._highest[prior.audience[network.heads]]
        self.draws = shuffled_draws(inward(network, thresholds_of(strongest.clip(max=1))), key)
        self._ranges = (FULL / strongest.clip(min=1))[network.in_order].astype(np.uint16)
        evenly = np.tile((np.arange(_PRODUCTS) + 0.5) / _PRODUCTS, (len(prior.levels), 1))
        self._quantiles = np.random.default_rng(key).permuted(evenly, axis=1)

        self.rough = _stopping_rule(_ROUGH, per_root, max(nodes / 3, _FEWEST_ROOTS))
        self.precise = _stopping_rule(_PRECISE, per_root, 4 * max(nodes, _FEWEST_ROOTS))
        self.known: dict[bytes, Floats] = {}  # gains before any cascade, by the picks in hand
        self.forward_groups = int(per_root * _FORWARD_WORLDS / RUNS)
        self.forward_tries = per_root * _FORWARD_TRIES

    def estimator(self, runs: int, *, watching: bool) -> Estimator:
        return LearningEstimator(self, runs)

    def strengths(self, weights: Floats) -> Strengths:
        """Draw products from each run's posterior `weights`, in the form that a walk takes."""
        shares = np.rint(FULL * self.prior.levels / self._highest[:, None]).astype(np.uint16)
        order = np.argsort(shares, axis=1, kind="stable")
        drawn = _draw_levels(weights, shares, order, self._quantiles)
        return Strengths(drawn, self.prior.audience, self._ranges)


class LearningEstimator(Watching):
    """An estimator that updates each run's posterior whenever it sees a cascade."""

    def __init__(self, model: LearningModel, runs: int, always_rough: bool = False) -> None:
        super().__init__(len(model.prior.audience), runs)
        self._model, self._always_rough = model, always_rough
        self.weights = np.tile(model.prior.weights, (runs, 1, 1))  # by run, audience and level

    def observe(self, outcome: Reached, runs: Flags) -> None:
        model, launched = self._model, np.where(runs[:, None], self.held, NOBODY)
        weigh(model.ties, model.prior.levels, self.weights, self.active, outcome.active, launched)
        super().observe(outcome, runs)

    def upper_bounds(self) -> Floats:
        return np.full(len(self.active), np.inf)  # good news raises gains

    def marginal_gains(self, items: Ints, asked: Flags) -> Floats:
        if self._always_rough:
            return self._counted(items, asked, self._model.rough)
        has_seen = run_flags(np.bitwise_or.reduce(self.active), len(asked))
        gains = self._counted(items, asked & has_seen, self._model.rough)
        # Until it has seen a cascade a run is the same for every product, so its gains are kept.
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
        # A few leaders cost far less to simulate forwards than to find among backward sets.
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
        """Return every node's precise gain for a run that has seen no cascade, cached by picks."""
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
        """Estimate these runs' gains from sets drawn under their posteriors."""
        if not runs.any():
            return np.zeros((len(runs), len(items)), np.float32)
        model, held = self._model, seed_bits(self.held, len(self.active))
        strengths = model.strengths(self.weights)
        counted = count_residual(model.draws, self.active, held, runs, stopping_rule, strengths)
        return counted_gains(counted, items, self.active | held, self.least_gains())


def _stopping_rule(unit: StoppingRule, per_root: float, roots: float) -> StoppingRule:
    """Scale a rule by the precision, and its limit on sets by the number of roots too."""
    top_item, members, dropped, sets = (per_root * limit for limit in unit)
    return StoppingRule(top_item, members, dropped, int(sets * roots))


@kernel
def _draw_levels(weights: Floats, shares: Ints, order: Ints, quantiles: Floats) -> Ints:
    """Return, for each product, audience and run, the level at that quantile of the posterior."""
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
