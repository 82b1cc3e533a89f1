import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asm_core import Network, load_network
from asm_core.cascades.arcs import inward
from asm_core.cascades.coins import live_arcs, run_flags, thresholds_of
from asm_core.cascades.small.blind import BlindEstimator
from asm_core.cascades.small.pruning import Pruner
from asm_core.cascades.small.sample import draw_sets, index_sets
from asm_core.cascades.small.watching import WatchingEstimator
from asm_core.cascades.small.watching_one import WatchingOneEstimator
from asm_core.cascades.worlds import CascadeWorlds, Reached
from asm_core.policies.lazy_greedy import LazyGreedy
from tests import twin

keys = st.integers(0, 2**64 - 1).map(np.uint64)


def sample_of(network, probabilities, key, per_root):
    sets = draw_sets(inward(network, thresholds_of(probabilities)), key, per_root, 10**7)
    return index_sets(sets, per_root, network.node_count)


def worlds_of(network, probabilities, key, runs):
    return CascadeWorlds(network, thresholds_of(probabilities), key, np.arange(runs))


def watch(estimator, picks, worlds):
    estimator.add(picks)
    estimator.observe(outcome := worlds.play(picks), np.ones(len(picks), bool))
    return outcome


@given(twin.networks(), keys)
def test_cascades_match_the_twin(network, key):
    probabilities, runs = network.columns["p0"], 70
    picks = np.random.default_rng(key).integers(-1, network.node_count, (runs, 2))
    worlds = worlds_of(network, probabilities, key, runs)
    worlds.play(picks[:, :1])
    active = run_flags(worlds.play(picks[:, 1:]).active, runs)
    for run in range(runs):
        live = twin.live_in_world(network, probabilities, key, run)
        reached = twin.reachable(live, [seed for seed in picks[run].tolist() if seed >= 0])
        assert set(np.flatnonzero(active[:, run])) == reached
        assert worlds.scores()["spread"][run] == len(reached)


def test_a_hub_with_more_arcs_than_one_vector_matches_the_twin():
    network = Network.from_edges([(0, leaf) for leaf in range(1, 80)], directed=False)
    probabilities, key = np.full(network.arc_count, 0.3), np.uint64(5)
    worlds = worlds_of(network, probabilities, key, 1)
    worlds.play(np.array([[0]]))
    live = twin.live_in_world(network, probabilities, key, 0)
    assert worlds.scores()["spread"][0] == len(twin.reachable(live, [0]))
    imagined = twin.reverse_worlds(network, probabilities, key, 3)
    expected = twin.sampled_gains(imagined, network.node_count, 3)
    assert sample_of(network, probabilities, key, 3).gains == pytest.approx(expected)


@given(twin.networks(), keys, st.sampled_from([1, 3, 128]))
def test_watching_gains_match_the_twin(network, key, runs):
    probabilities, nodes, per_root = network.columns["p0"], network.node_count, 35
    imagined = list(twin.reverse_worlds(network, probabilities, key, per_root))
    sample = sample_of(network, probabilities, key, per_root)
    estimator = (
        WatchingOneEstimator(sample) if runs == 1 else WatchingEstimator(Pruner(sample), runs)
    )
    worlds = worlds_of(network, probabilities / 4, key, runs)
    random = np.random.default_rng(key)
    for asked in (2, nodes):  # a few candidates first, so that the sample is pruned
        picks = random.integers(0, nodes, (runs, 1))
        outcome = watch(estimator, picks, worlds)
        items = random.permutation(nodes)[:asked]
        gains = estimator.marginal_gains(items, np.ones(runs, bool))
        for run in {0, runs // 2, runs - 1}:
            active = set(np.flatnonzero(run_flags(outcome.active, runs)[:, run]).tolist())
            plain = twin.sampled_gains(imagined, nodes, per_root, active)
            expected = [-np.inf if item in active else plain[item] for item in items]
            assert gains[run] == pytest.approx(expected, abs=1e-5)


@given(twin.networks(), keys, st.sampled_from([1, 3, 128]))
def test_gains_within_a_batch_match_the_twin(network, key, runs):
    probabilities, nodes, per_root = network.columns["p0"], network.node_count, 35
    imagined = list(twin.reverse_worlds(network, probabilities, key, per_root))
    sample = sample_of(network, probabilities, key, per_root)
    estimator = (
        WatchingOneEstimator(sample) if runs == 1 else WatchingEstimator(Pruner(sample), runs)
    )
    random = np.random.default_rng(key)
    first, held = random.integers(0, nodes, (runs, 1)), random.integers(-1, nodes, (runs, 2))
    outcome = watch(estimator, first, worlds_of(network, probabilities / 4, key, runs))
    estimator.add(held)
    for items in (random.permutation(nodes)[:2], np.arange(nodes)):
        gains = estimator.marginal_gains(items, np.ones(runs, bool))
        for run in {0, runs // 2, runs - 1}:
            active = set(np.flatnonzero(run_flags(outcome.active, runs)[:, run]).tolist())
            plain = twin.sampled_gains(imagined, nodes, per_root, active, held[run].tolist())
            expected = [-np.inf if item in {*active, *held[run]} else plain[item] for item in items]
            assert gains[run] == pytest.approx(expected, abs=1e-5)


@given(twin.networks(), keys, st.sampled_from([1, 3, 128]))
def test_blind_gains_match_the_twin(network, key, runs):
    probabilities, nodes, per_root = network.columns["p0"], network.node_count, 35
    imagined = list(twin.reverse_worlds(network, probabilities, key, per_root))
    estimator = BlindEstimator(sample_of(network, probabilities, key, per_root), runs)
    picks = np.random.default_rng(key).integers(0, nodes, (runs, 2))
    estimator.add(picks)
    gains = estimator.marginal_gains(np.arange(nodes), np.ones(runs, bool))
    for run in {0, runs - 1}:
        seeds = picks[run].tolist()
        plain = twin.sampled_gains(imagined, nodes, per_root, unseen_seeds=seeds)
        expected = [-np.inf if node in seeds else plain[node] for node in range(nodes)]
        assert gains[run] == pytest.approx(expected, abs=1e-5)


def test_a_blind_batch_agrees_with_single_runs_past_a_bytes_count():
    network, key = load_network("lesmis"), np.uint64(1)
    sample = sample_of(network, np.full(network.arc_count, 0.15), key, 300)
    everyone, picks = np.arange(network.node_count), np.arange(128)[:, None] % network.node_count
    batch = BlindEstimator(sample, 128)
    batch.add(picks)
    for run, gains in enumerate(batch.marginal_gains(everyone, np.ones(128, bool))):
        alone = BlindEstimator(sample, 1)
        alone.add(picks[[run]])
        assert np.array_equal(alone.marginal_gains(everyone, np.ones(1, bool))[0], gains)


def test_a_batch_agrees_with_single_runs_past_a_bytes_count():
    network, key, runs = load_network("lesmis"), np.uint64(1), 128
    probabilities = np.full(network.arc_count, 0.15)
    sample, everyone = sample_of(network, probabilities, key, 300), np.arange(network.node_count)
    batch, worlds = (
        WatchingEstimator(Pruner(sample), runs),
        worlds_of(network, probabilities, key, runs),
    )
    picks = np.arange(runs)[:, None] % network.node_count
    watch(batch, picks, worlds)
    gains = batch.marginal_gains(everyone, np.ones(runs, bool))
    for run in range(0, runs, 9):
        alone = WatchingOneEstimator(sample)
        world = CascadeWorlds(network, thresholds_of(probabilities), key, np.array([run]))
        watch(alone, picks[[run]], world)
        assert np.array_equal(alone.marginal_gains(everyone, np.ones(1, bool))[0], gains[run])


@given(twin.networks(most_nodes=6, most_arcs=8), keys)
def test_gains_after_a_cascade_are_exact_gains_on_the_remaining_graph(network, key):
    probabilities, everyone = network.columns["p0"], np.arange(network.node_count)
    estimator = WatchingEstimator(Pruner(sample_of(network, probabilities, key, 20_000)), 2)
    picks = np.array([[0], [1]])
    outcome = watch(estimator, picks, worlds_of(network, probabilities, key, 2))
    for gains, active in zip(
        estimator.marginal_gains(everyone, np.ones(2, bool)),
        run_flags(outcome.active, 2).T,
        strict=True,
    ):
        gone = np.flatnonzero(active).tolist()
        exact = [twin.exact_spread(network, probabilities, [v], gone) for v in everyone[~active]]
        assert gains[~active] == pytest.approx(exact, abs=0.035)


def test_a_set_that_holds_an_active_node_is_cut_not_dropped():
    # b still reaches c, though the active node a failed to.
    problem = twin.certain("a c, b c", probability=0.5, precision="high")
    estimator, a, b = problem.model(0).estimator(1, watching=True), 0, problem.position("b")
    estimator.add(np.array([[a]]))
    estimator.observe(Reached.in_every_run(np.arange(3) == a), np.ones(1, bool))
    assert estimator.marginal_gains(np.array([b]), np.ones(1, bool))[0, 0] == pytest.approx(
        1.5, abs=0.02
    )


@pytest.mark.parametrize("probability", [0, 0.001, 0.01, 0.5, 1])
def test_coins_are_fair_and_worlds_independent(probability):
    count = 400_000
    thresholds = thresholds_of(np.full(count, float(probability)))
    first, second = (live_arcs(thresholds, np.uint64(3), world) for world in (0, 1))
    for hits, chance in (
        (first, probability),
        (first & second, probability**2),
        (first[1:] & first[:-1], probability**2),
    ):
        assert hits.mean() == pytest.approx(chance, abs=5 * np.sqrt(chance * (1 - chance) / count))


def test_lazy_ranking_finds_what_a_full_look_finds():
    network, key, runs = load_network("coauthors"), np.uint64(2), 20
    probabilities = np.random.default_rng(0).choice([0.01, 0.1], network.arc_count)
    sample = sample_of(network, probabilities, key, 16)
    lazy, full = WatchingEstimator(Pruner(sample), runs), WatchingEstimator(Pruner(sample), runs)
    greedy, worlds = LazyGreedy(lazy), worlds_of(network, probabilities, key, runs)
    asked = np.ones(runs, bool)
    for _ in range(30):
        top_items = greedy.top(3, asked)
        every_gain = full.marginal_gains(np.arange(network.node_count), asked)
        assert np.array_equal(top_items.gains, -np.sort(-every_gain)[:, :3])
        watch(lazy, top_items.items[:, :1], worlds)
        watch(full, top_items.items[:, :1], worlds)
