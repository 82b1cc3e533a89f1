"""The learner: what it may know, what it infers, and what that earns."""

import runpy
from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from asm_core import (
    CascadeProblem,
    InputError,
    Network,
    Settings,
    load_network,
    recommend,
    sweep,
    train,
)
from asm_core.cascades.learning.belief import Belief, certain_prior
from asm_core.cascades.learning.model import LearningEstimator
from asm_core.cascades.learning.summary import summary
from asm_core.cascades.worlds import Reached
from asm_core.policies.plan import Plan
from asm_core.runs.past_products import generalisation, sizes_to_try
from tests import twin
from tests.conftest import ROOT

COMMUNITY = load_network("community")
SMALL = Settings(tasks="audience", train_tasks=8, test_tasks=6, rounds=8)
LEVELS, WEIGHTS = np.array([[0.4, 1.6], [0.5, 1.5]]), np.array([[0.5, 0.5], [0.7, 0.3]])


def gain(problem, policy, k, l):
    return sweep(problem, k, l, policies=[policy]).table.set_index("policy").loc[policy]


@pytest.mark.slow
@pytest.mark.parametrize(("k", "l", "known", "trap"), [(6, 3, 1.9, -11.0), (12, 6, 6.9, 1.4)])
def test_known_answers(k, l, known, trap):
    problem = CascadeProblem(COMMUNITY, replace(SMALL, train_tasks=20, test_tasks=60, rounds=16))
    assert (
        known
        <= gain(problem, "learner", k, l).gain_over_gt
        < gain(problem, "tgp", k, l).gain_over_gt
    )
    average = certain_prior(problem.reach_learner().prior.average, COMMUNITY.node_count)
    trusting = gain(problem.with_prior(average), "learner", k, l)
    assert trusting.gain_over_gt == pytest.approx(trap, abs=0.015 * trusting.spread)


@pytest.mark.slow
def test_the_same_reports_give_the_same_picks_whatever_the_product():
    problem = CascadeProblem(COMMUNITY, SMALL)
    policy = train(problem, "learner", 6, 2)
    trace = policy.run(task=3)
    assert [pick.item for pick in trace.picks] != [pick.item for pick in policy.run(task=0).picks]
    # Other test tasks altogether: these are the training tasks.
    other = train(CascadeProblem(COMMUNITY, replace(SMALL, test_on_training=True)), "learner", 6, 2)
    for campaign in (policy.start(), policy.start(0), other.start(5)):
        for launch in range(5):
            picks = [pick for pick in trace.picks if pick.launch == launch]
            assert campaign.next_seeds() == [pick.item for pick in picks]
            campaign.observe([b for pick in picks for wave in pick.waves for _, b in wave.fired])


def with_two_audiences(network):
    prior = Belief(
        np.full(network.arc_count, 0.5), np.arange(network.node_count) % 2, LEVELS, WEIGHTS
    )
    return twin.on_columns(network, precision="high").with_prior(prior), prior


def after(problem, seeds, adopters):
    estimator = LearningEstimator(problem.reach_learner(), 1)
    estimator.add(np.array([seeds]))
    active = np.isin(np.arange(len(problem.labels)), [*seeds, *adopters])
    estimator.observe(Reached.in_every_run(active), np.ones(1, bool))
    return estimator


def exact_posteriors(network, prior, seeds):
    """For each set of adopters, its chance and each audience's posterior, from every world."""
    arcs, joint = twin.arcs_of(network), {}
    for levels in product(range(2), repeat=2):
        chances = prior.probabilities(network, LEVELS[[0, 1], levels])
        for fates in product([True, False], repeat=len(arcs)):
            live = [arc for arc, fate in zip(arcs, fates, strict=True) if fate]
            table = joint.setdefault(frozenset(twin.reachable(live, seeds)), np.zeros((2, 2)))
            table[levels] += (
                WEIGHTS[[0, 1], levels].prod() * np.where(fates, chances, 1 - chances).prod()
            )
    for adopters, table in joint.items():
        yield adopters, table.sum(), np.array([table.sum(axis=1), table.sum(axis=0)]) / table.sum()


def posterior_errors(edges, seeds):
    problem, prior = with_two_audiences(twin.certain(edges).network)
    seeds = [problem.position(seed) for seed in seeds]
    return [
        (chance, np.abs(after(problem, seeds, adopters).weights[0] - exact).max())
        for adopters, chance, exact in exact_posteriors(problem.network, prior, seeds)
    ]


@pytest.mark.parametrize(
    ("edges", "seeds"),
    [
        ("a b, b a, a c, c a, b d, d b, b e, e b, c f", "a"),  # a tree
        ("a c, b c, a d, b d, c e, d e, e f", "ab"),  # several tries on one person
    ],
)
def test_the_posterior_is_exact_where_the_order_of_adoptions_is_plain(edges, seeds):
    assert max(error for _, error in posterior_errors(edges, seeds)) < 1e-6


def test_the_posterior_is_close_where_adopters_could_have_won_each_other():
    chances, errors = np.array(posterior_errors("a b, a c, b c, c b, b d, c e, d e, e d", "a")).T
    assert 0 < chances @ errors < 0.02
    assert errors.max() < 0.15


@pytest.mark.slow
@given(twin.networks(most_nodes=6, most_arcs=7))
def test_gains_average_the_spread_over_the_posterior(network):
    problem, prior = with_two_audiences(network)
    estimator = after(problem, [0], [])
    others, weights = np.arange(1, network.node_count), estimator.weights[0]
    exact = sum(
        weights[[0, 1], levels].prod()
        * np.array(
            [
                twin.exact_spread(
                    network, prior.probabilities(network, LEVELS[[0, 1], levels]), [node], [0]
                )
                for node in others
            ]
        )
        for levels in product(range(2), repeat=2)
    )
    assert estimator.precise_gains(others) == pytest.approx(exact, rel=0.05)
    assert estimator.marginal_gains(others, np.ones(1, bool))[0] == pytest.approx(exact, rel=0.15)


@pytest.mark.parametrize(("chance", "adopting"), [(0.03, 0.26), (0.05, 0.8), (0.1, 0.98)])
def test_the_estimate_stays_near_the_truth_up_to_saturation(chance, adopting):
    ties = [(*tie, chance) for tie in nx.gnm_random_graph(400, 8000, seed=1).edges]
    problem = twin.on_columns(Network.from_edges(ties, directed=False, columns=["p"]))
    model, seeds = problem.reach_learner(), np.tile([5, 50, 150], (64, 1))
    estimator, worlds = LearningEstimator(model, 64), problem.cascades(0)(np.arange(64))
    estimator.add(seeds)
    estimator.observe(worlds.play(seeds), np.ones(64, bool))
    assert worlds.scores()["spread"].mean() / 400 == pytest.approx(adopting, abs=0.05)
    found = [
        a.mean for run in estimator.weights for a in summary(problem.network, model.prior, run)
    ]
    assert np.mean(found) == pytest.approx(chance, rel=0.12)


def test_an_impossible_report_leaves_a_belief():
    problem = twin.certain("a b, b c, d c")
    estimator = after(problem, [0], [3])  # b had to adopt, and d could not
    assert np.isfinite(estimator.weights).all()
    assert estimator.weights.sum(axis=2) == pytest.approx(1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {"tasks": "paper"},
        {"tasks": "trivalency"},
        {"tasks": "audience", "difference": 0},
        {"tasks": "audience", "objective": "profit", "seed_cost": 3, "cost_model": "degree"},
    ],
)
def test_it_keeps_95_percent_of_a_fixed_list_where_there_is_little_to_learn(settings):
    problem = CascadeProblem(COMMUNITY, replace(SMALL, test_tasks=40, rounds=16, **settings))
    result = sweep(problem, 6, 3, policies=["learner"], waits=[1, 3])
    learners = [plan for plan in result.plans if plan.traits.learns]
    assert [plan.waits for plan in learners] == [1, 3]
    fixed = result.score(Plan("gt", 6, 6)).mean
    assert min(result.gain(plan).low for plan in learners) > -0.05 * fixed


@pytest.mark.parametrize("tasks", ["columns", "varied"])
def test_one_past_product_is_enough_to_start_from(tasks):
    settings = replace(SMALL, tasks=tasks, train_columns=("Cookbook",), rounds=256)
    assert (
        gain(CascadeProblem(load_network("teaching"), settings), "learner", 3, 1).gain_over_gt > 0
    )


def test_workers_change_nothing():
    one, two = (
        sweep(CascadeProblem(COMMUNITY, SMALL), 4, 1, policies=["learner"], workers=workers).table
        for workers in (1, 2)
    )
    assert one.spread.tolist() == two.spread.tolist()


def test_with_no_wait_it_is_the_fixed_list():
    problem = CascadeProblem(COMMUNITY, SMALL)
    learner, fixed = train(problem, "learner", 4, 1, waits=0), train(problem, "gt", 4)
    assert learner.start().next_seeds() == fixed.initial_set


def test_a_custom_objective_is_refused():
    problem = runpy.run_path(str(ROOT / "docs" / "sensors.py"))["problem"]
    for attempt in (
        lambda: train(problem, "learner", 2, 1),
        lambda: sweep(problem, 2, policies=["learner"]),
        lambda: recommend(problem, 2, unknown_product=True),
    ):
        with pytest.raises(InputError, match=r"learner.*network"):
            attempt()


def test_the_adviser_assumes_no_more_than_is_known():
    problem = CascadeProblem(COMMUNITY, replace(SMALL, train_tasks=20))
    told, unknown = (
        recommend(problem, 12, waits=2, unknown_product=each) for each in (False, True)
    )
    assert (told.policy, unknown.policy) == ("tgp", "learner")
    assert "from who adopts" in unknown.sentence
    assert unknown.l >= 1 and unknown.waits <= 2
    assert 0 < unknown.gain_over_gt.mean < told.gain_over_gt.mean


def test_the_gap_to_unseen_products_closes():
    problem = CascadeProblem(COMMUNITY, replace(SMALL, train_tasks=32, test_on_training=True))
    result = generalisation(problem, 6, sizes_to_try(32, own=5))
    table = result.table
    assert table.past_products.tolist() == [1, 2, 4, 5, 8, 16]
    gaps = (table.seen - table.unseen).tolist()
    assert gaps[0] > 4 * abs(gaps[-1])
    assert table.unseen.iloc[-1] > table.unseen[0] + 5
    assert f"reaches {table.seen[0]:.1f} people" in result.sentence


def test_seen_and_unseen_products_are_kept_apart():
    """Each product has a star of its own, which reaches 3 on it and 1 on any other."""
    rows = [(hub, f"{hub}{leaf}", *(hub == own for own in "abc")) for hub in "abc" for leaf in "xy"]
    problem = twin.on_columns(Network.from_edges(rows, columns=list("abc")))
    table = generalisation(problem, 1, sizes_to_try(3, own=3)).table
    assert (table.seen.tolist(), table.unseen.tolist()) == ([3, 2], [1, 1])
