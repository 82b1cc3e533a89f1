"""The user's own people as the seeds in advance."""

import runpy
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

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
from asm_core.policies.plan import Plan
from asm_core.results.findings import own_set_sentence
from tests.conftest import ROOT
from tests.sentences import numbers_in
from tests.twin import run_plans

SMALL = Settings(tasks="audience", train_tasks=6, test_tasks=4, rounds=8)
RUNNERS = ["4", "3", "5"]


@cache
def community(**changes):
    return CascadeProblem(load_network("community"), replace(SMALL, **changes))


def ids(people):
    return [str(each) for each in people]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("people", "known"), [(["163", "4", "245"], 75.6), (RUNNERS, 72.7), (["4", "163"], 76.4)]
)
def test_the_known_answers(people, known):
    problem = community(train_tasks=20, test_tasks=60, rounds=64)
    (row,) = sweep(problem, 6, policies=["tgp"], initial_set=people).table.itertuples()
    assert row.l == len(people) and row.spread == pytest.approx(known, rel=0.015)


@pytest.mark.parametrize("policy", ["tgp", "rmg", "gt", "learner", "trgp", "degree"])
def test_a_policy_given_its_own_set_runs_as_it_did(policy):
    trained = train(community(), policy, 5, 2)
    again = train(community(), policy, 5, initial_set=trained.initial_set)
    assert again.initial_set == trained.initial_set
    assert again.run(1, 3).picks == trained.run(1, 3).picks


@pytest.mark.parametrize(
    ("policy", "waits"), [("tgp", None), ("tgp", 1), ("learner", 2), ("gt", None)]
)
def test_a_sweep_given_its_own_set_has_the_same_figures(policy, waits):
    usual = sweep(community(), 5, 2, policies=[policy], waits=waits)
    own = sweep(community(), 5, policies=[policy], waits=waits, initial_set=usual.seeds.seed[:2])
    assert own.table.iloc[:, :-1].equals(usual.table.iloc[:, :-1])  # all but the seconds


@pytest.mark.parametrize("policy", ["tgp", "rmg", "gt", "learner", "trgp", "degree", "random"])
@pytest.mark.parametrize("size", [0, 1, 3, 4])
def test_every_policy_seeds_the_people_first_and_nobody_twice(policy, size):
    people = [*RUNNERS, "300"][:size]
    for world in range(4):  # TRGP's coin would fall both ways
        picks = train(community(), policy, 4, initial_set=people).run(0, world).picks
        seeds = ids(pick.item for pick in picks if pick.item is not None)
        assert seeds[:size] == people and len(set(seeds)) == len(seeds)
        assert len(seeds) == 4 or policy == "trgp"


def test_seeds_keep_their_meaning_and_gains_stay_over_gts_own_list():
    asked = {"policies": ["gt", "given"], "seeds": ["7", "8"]}
    usual, own = (
        sweep(community(), 3, **asked, initial_set=each).table for each in (None, RUNNERS)
    )
    assert own.spread[1] == usual.spread[1]
    assert own.gain_over_gt[0] == pytest.approx(own.spread[0] - usual.spread[0])
    assert own.spread[0] == sweep(community(), 3, policies=["given"], seeds=RUNNERS).table.spread[0]


def test_people_are_found_as_in_a_campaign_and_items_by_themselves():
    network = replace(
        Network.from_edges([(1, 2), (2, 3), (3, 4)]),
        names=("Ann Lee", "Bo", "Cy", "Di"),
        addresses=("", "bo@example.com", "", ""),
    )
    problem = CascadeProblem(network, Settings(train_tasks=2))
    people = ["lee, ann", "BO@example.com", np.int64(3)]
    assert train(problem, "tgp", 4, initial_set=people).initial_set == [1, 2, 3]
    custom = runpy.run_path(str(ROOT / "docs" / "sensors.py"))["problem"]
    assert recommend(custom, 3, initial_set=("room 7", "room 0")).initial_set == [
        "room 7",
        "room 0",
    ]


@pytest.mark.parametrize(
    ("people", "cause"),
    [
        (["Runer 4"], "Is it 'Runner 4'"),
        (["4", "Runner 4"], "'Runner 4' more than once"),
        (["1", "2", "3", "4"], "more than k = 3"),
        ("4", "must be a list"),
    ],
)
def test_bad_people_are_refused_by_every_entry(people, cause):
    for call in (lambda *a, **more: train(a[0], "tgp", a[1], **more), sweep, recommend):
        with pytest.raises(InputError, match=cause):
            call(community(), 3, initial_set=people)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda **own: train(community(), "tgp", 5, 2, **own), "l is 3 and not 2"),
        (lambda **own: train(community(), "given", 5, seeds=["1"], **own), "whole list"),
        (lambda **own: sweep(community(), 5, [3, 4], **own), "l is 3 and not 4"),
        (lambda **own: sweep(community(), 5, l_share=0.6, **own), "share"),
        (lambda **own: sweep(community(), [2, 5], **own), "more than k = 2"),
        (lambda **own: recommend(community(), 5, min_l=4, **own), "min-l"),
    ],
)
def test_an_argument_that_disagrees_with_the_set_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call(initial_set=RUNNERS)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "limits", "changes"),
    [
        (5, {}, {}),
        (3, {}, {}),
        (6, {"waits": 0}, {}),
        (6, {"waits": 1}, {"difference": 0.0}),
        (5, {}, {"objective": "profit", "seed_cost": 6.0}),
        (5, {"unknown_product": True}, {}),
        (5, {"unknown_product": True, "waits": 0}, {}),
    ],
)
def test_the_advice_its_csv_and_its_campaign_start_with_the_people(k, limits, changes):
    problem = community(**changes)
    advice = recommend(problem, k, initial_set=RUNNERS, **limits)
    assert ids(advice.initial_set[:3]) == RUNNERS
    assert advice.l == 3 or (advice.policy == "gt" and "unknown_product" in limits)
    assert [row.split(",")[4] for row in advice.to_csv().splitlines()[1:4]] == RUNNERS
    assert ids(advice.start(0).next_seeds()[:3]) == RUNNERS
    waits = advice.waits if advice.policy in ("tgp", "learner") else None
    table = sweep(
        problem, advice.k, policies=[advice.policy], waits=waits, initial_set=RUNNERS
    ).table
    assert table[problem.measure][0] == advice.expected.mean
    assert "own choice" in advice.sentence and "best-connected" not in advice.sentence


def test_the_comparison_can_say_better_worse_level_or_the_same():
    """The one-hit wonder, on which S is better in advance than TGP's W."""
    ties = [("W", fan, 1, 0, 0) for fan in "abcdefg"] + [("S", fan, 1, 1, 1) for fan in "xy"]
    ties += [("N", fan, 0, 1, 1) for fan in "fg"]

    def compared(who, copies):
        rows = [(*tie[:2], *tie[2:] * copies) for tie in ties]
        network = Network.from_edges(rows, columns=[f"p{n}" for n in range(3 * copies)])
        problem = CascadeProblem(
            network, Settings(tasks="columns", test_on_training=True, rounds=1)
        )
        plan = Plan("tgp", 2, 1, initial=(network.position(who),))
        return own_set_sentence(run_plans(problem, [plan, plan.as_trained]), plan)

    better, worse = compared("S", 6), compared("x", 6)
    assert numbers_in(better) == [1, 7.7, 1.4, 6.3] and " more than" in better
    assert " less than" in worse and "choice too" in compared("W", 6)
    assert "within the noise" in compared("S", 1)
