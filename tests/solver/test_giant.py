"""The estimates for giant cascades, against plain twins and exact values."""

import networkx as nx
import numba
import numpy as np
import pytest
from hypothesis import given, settings

from asm_core import CascadeProblem, Network, Settings, load_network, sweep, train
from asm_core.cascades.arcs import inward, outward
from asm_core.cascades.coins import seed_bits, thresholds_of
from asm_core.cascades.giant.blind import Strata, StratifiedEstimator
from asm_core.cascades.giant.draws import shuffled_draws
from asm_core.cascades.giant.flood import LANES, count_lanes, flood, imagine, nobody
from asm_core.cascades.giant.forward import ForwardEstimator
from asm_core.cascades.giant.large_sets import draw_large
from asm_core.cascades.giant.residual import StoppingRule, count_residual
from asm_core.cascades.giant.small_sets import draw_small
from asm_core.cascades.tally import COLUMNS, count, new_tally, settle
from asm_core.cascades.worlds import Reached
from asm_core.policies.plan import Plan
from tests import twin
from tests.solver.test_kernels import keys
from tests.solver.test_sweeps import spreads

PLENTY = 10**9


def draws_of(network, probabilities, key):
    return shuffled_draws(inward(network, thresholds_of(probabilities)), key)


def plain_set(network, probabilities, draws, number, without=()):
    key, arcs = twin.subkey(draws.key, number), twin.arcs_of(network)
    order = enumerate(network.in_order.tolist())
    live = [arcs[arc][::-1] for at, arc in order if twin.is_live(probabilities[arc], at, key)]
    return twin.reachable(live, [draws.roots[number % network.node_count]], without)


def lanes_of(bits):
    return np.unpackbits(np.ascontiguousarray(bits).view(np.uint8), axis=-1, bitorder="little")


def live_lanes(block):
    return np.array([lanes_of(block.patterns[at : at + LANES // 8]) for at in block.offsets])


def two_communities(**settings):
    graph = nx.disjoint_union_all(
        [nx.complete_graph(260), nx.complete_graph(90), nx.path_graph(30)]
    )
    few = {"train_tasks": 2, "test_tasks": 3, "rounds": 70, "precision": "quick"}
    problem = CascadeProblem(Network.from_networkx(graph), Settings(**few | settings))
    assert problem.model(0).is_rough
    return problem


def test_a_tally_counts_past_a_byte():
    bits = np.random.default_rng(0).integers(0, 2**64, (900, 2), np.uint64)
    tally = new_tally(2)
    count_in_a_kernel = numba.njit(lambda *arguments: count(*arguments))
    for place in range(900):
        count_in_a_kernel(tally, 1, bits, place)
    settle(tally)
    assert (tally.summary == tally.totals[1]).all()
    assert tally.totals[:, COLUMNS].tolist() == [[0] * 128, lanes_of(bits).sum(axis=0).tolist()]


@given(twin.networks(), keys)
def test_each_runs_bit_sees_the_sets_of_its_own_remaining_graph(network, key):
    probabilities, nodes, runs = network.columns["p0"], network.node_count, 128
    draws, random = draws_of(network, probabilities, key), np.random.default_rng(key)
    active, held = random.integers(-2, nodes, (2, runs, 2))
    bits, stopping_rule = (
        (seed_bits(each, nodes) for each in (active, held)),
        StoppingRule(60, 400, 70, 250),
    )
    counted = count_residual(draws, *bits, np.ones(runs, bool), stopping_rule)
    for run in (0, 63, 64, 127):
        expected = np.zeros(nodes, int)
        for number in range(counted.sets[run]):
            members = plain_set(network, probabilities, draws, number, active[run].tolist())
            if not members & set(held[run].tolist()):
                expected[list(members)] += 1
        assert counted.totals[:nodes, COLUMNS[run]].tolist() == expected.tolist()
        bits = (seed_bits(each[[run]], nodes) for each in (active, held))
        assert (
            count_residual(draws, *bits, np.ones(1, bool), stopping_rule).sets[0]
            == counted.sets[run]
        )


def test_small_sets_match_the_twin():
    network = load_network("lesmis")
    probabilities = np.random.default_rng(0).choice([0.05, 0.7], network.arc_count)
    draws = draws_of(network, probabilities, np.uint64(1))
    strata, unreached = draw_small(draws, 300, 2500)
    sets = [plain_set(network, probabilities, draws, number) for number in range(300)]
    assert strata[0].weight > strata[1].weight
    for stratum, sizes in zip(strata, (range(9, 65), range(2, 9)), strict=True):
        drawn = sets[: round(network.node_count / stratum.weight)]
        kept = [set(each) for each in np.split(stratum.members, stratum.start[1:-1])]
        assert kept == [each for each in drawn if len(each) in sizes] != []
    assert unreached.sum() / stratum.weight == pytest.approx(sum(len(each) == 1 for each in drawn))


@given(twin.networks(), keys)
def test_a_flood_matches_the_twin_in_each_world(network, key):
    block = imagine(outward(network, thresholds_of(network.columns["p0"])), key, 0)
    reached, live = nobody(network.node_count), live_lanes(block)
    reached[:2] = np.random.default_rng(key).integers(0, 2**64, (2, 4), np.uint64)
    starts = lanes_of(reached)
    flood(block, reached, np.arange(2))
    for lane in range(0, LANES, 15):
        arcs = [arc for arc, fate in zip(twin.arcs_of(network), live[:, lane], strict=True) if fate]
        expected = twin.reachable(arcs, np.flatnonzero(starts[:, lane]).tolist())
        assert set(np.flatnonzero(lanes_of(reached)[:, lane])) == expected
        assert count_lanes(reached)[lane] == len(expected)


@pytest.mark.slow
@pytest.mark.parametrize("probability", [0, 0.001, 0.1, 0.5, 1])
def test_every_imagined_world_has_fair_and_independent_coins(probability):
    arcs = 40_000
    star = Network.from_edges((0, leaf + 1) for leaf in range(arcs))
    block = imagine(
        outward(star, thresholds_of(np.full(arcs, probability, float))), np.uint64(2), 0
    )
    live = live_lanes(block)
    for hits, chance in ((live, probability), (live[1:] & live[:-1], probability**2)):
        assert np.abs(hits.mean(axis=0) - chance).max() <= 6 * np.sqrt(chance * (1 - chance) / arcs)


@settings(max_examples=20)
@given(twin.networks(most_nodes=6, most_arcs=8), keys)
def test_large_sets_give_exact_gains_after_unseen_seeds(network, key):
    probabilities, nodes = network.columns["p0"], network.node_count
    large = draw_large(draws_of(network, probabilities, key), 0, 200, 6000 * nodes, PLENTY)
    estimator = StratifiedEstimator(Strata([large], np.zeros(nodes, np.float32)), 3)
    seeds = [[], [], []]
    for picks in ([0, 1, -1], [1, -1, -1], [2, 2, 0]):
        estimator.add(np.array(picks)[:, None])
        for run, gains in enumerate(estimator.marginal_gains(np.arange(nodes), np.ones(3, bool))):
            seeds[run] += [picks[run]] * (picks[run] >= 0)
            exact = [
                twin.exact_spread(network, probabilities, {*seeds[run], v}) for v in range(nodes)
            ]
            exact = np.array(exact) - twin.exact_spread(network, probabilities, seeds[run])
            exact[seeds[run]] = -np.inf
            assert gains == pytest.approx(exact, abs=0.07)


@settings(max_examples=20)
@given(twin.networks(most_nodes=6, most_arcs=8), keys)
def test_precise_gains_are_exact_gains_on_the_remaining_graph(network, key):
    probabilities, nodes = network.columns["p0"], network.node_count
    rough = twin.on_columns(network).model(0).estimator(1, watching=True)
    estimator = ForwardEstimator(rough, outward(network, thresholds_of(probabilities)), key, {})
    estimator.observe(Reached(seed_bits(np.array([[0]]), nodes)), np.ones(1, bool))
    estimator.add(np.array([[1]]))
    with_each = [twin.exact_spread(network, probabilities, [1, v], [0]) for v in range(1, nodes)]
    exact = [-np.inf, -np.inf, *(spread - with_each[0] for spread in with_each[1:])]
    assert estimator.precise_gains(np.arange(nodes)) == pytest.approx(exact, rel=0.04, abs=0.02)


def test_gains_are_the_same_with_and_without_an_index():
    sample, everyone = two_communities().model(0).sample, np.arange(380)
    alone, mixed = StratifiedEstimator(sample, 1), StratifiedEstimator(sample, 2)
    picks = np.array([[0, 300], [370, 379]])  # the second run leaves the giant open
    alone.add(picks[:1])
    mixed.add(picks)
    assert sample.strata[0].open_holders(picks[:1]) and not sample.strata[0].open_holders(picks)
    expected = alone.marginal_gains(everyone, np.ones(1, bool))[0]
    assert np.array_equal(mixed.marginal_gains(everyone, np.ones(2, bool))[0], expected)


def test_the_strata_add_up_to_the_simulated_spread():
    problem = two_communities(precision="standard")
    gains = problem.model(0).sample.gains
    for node in (0, 300, 370):
        worlds = [problem.worlds(0)(np.arange(128) + 128 * group) for group in range(8)]
        for each in worlds:
            each.play(np.full((128, 1), node))
        spread = np.mean([each.scores()["spread"] for each in worlds])
        assert gains[node] == pytest.approx(spread, rel=0.05)


@pytest.mark.slow
def test_workers_and_neighbouring_points_change_nothing():
    policies, limits = ["tgp", "rmg", "trgp"], {"waits": [1, 9]}
    one, three = (
        sweep(two_communities(), 4, policies=policies, **limits, workers=n) for n in (1, 3)
    )
    assert spreads(one).equals(spreads(three))
    for policy, l, waits in (("tgp", 0, 1), ("tgp", 1, None), ("rmg", 2, None)):
        alone = sweep(two_communities(), 4, l, policies=[policy], waits=waits)
        assert alone.score(alone.plans[0]) == one.score(alone.plans[0])


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["spread", "profit"])
@pytest.mark.parametrize(("policy", "waits"), [("tgp", None), ("tgp", 1), ("rmg", None)])
def test_a_trace_picks_its_leader_and_a_campaign_picks_alike(objective, policy, waits):
    trained = train(
        two_communities(objective=objective, cost_model="degree"), policy, 4, 0, waits=waits
    )
    picks, campaign, launched = trained.run().picks, trained.start(0), []
    for pick in picks:
        assert pick.item == pick.candidates[0].item
        assert pick.expected == max(each.gain for each in pick.candidates)
    while seeds := campaign.next_seeds():
        these, launched = picks[len(launched) :][: len(seeds)], launched + seeds
        campaign.observe([b for pick in these for wave in pick.waves for _, b in wave.fired])
    assert launched == [pick.item for pick in picks]
    assert picks[0].item < 260 <= picks[1].item < 350


def test_a_small_memory_budget_is_kept_and_reported():
    tight = two_communities(memory_mb=16, precision="high")
    assert tight.model(0).footprint < 16 * 2**20 / 3
    assert "memory budget lowered the precision" in tight.model(0).notes[0]


@pytest.mark.slow
def test_knowing_the_product_is_no_loss_on_facebook(public_graph):
    network = load_network(public_graph("facebook.txt"))
    problem = CascadeProblem(network, Settings(train_tasks=20, test_tasks=20, rounds=512))
    gain = sweep(problem, 6, 0, policies=["rmg"]).gain(Plan("rmg", 6, 0))
    assert gain.high > 0 and gain.mean > -1
