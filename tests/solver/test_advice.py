import csv
import io
import itertools
import re
from copy import copy
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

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
from asm_core.advice.advice import advise
from asm_core.advice.adviser import Decision, choose
from asm_core.advice.limits import Limits, candidates
from asm_core.advice.robustness import check_plan
from asm_core.advice.search import Search, search
from asm_core.advice.words import instructions
from asm_core.objectives.protocol import Task
from asm_core.policies.plan import Plan, make_plan, runs_for
from asm_core.policies.training import TrainingPick
from asm_core.runs import sweeper as sweeping
from asm_core.runs.sweeper import SweepCache, Sweeper
from tests.twin import certain, result_of, run_plans

K = 3
TINY = certain("a b, c d")
PLANS = candidates(TINY, K, Limits())
DEFAULT = Settings(tasks="audience", train_tasks=20, test_tasks=20, rounds=64)


def steady(noisy=(), measure="spread", **means):
    """tgp21=90 is TGP at l = 2 with one wait. A noisy plan swings by 10 between tasks."""
    named = {f"{p.policy}{p.l}{p.waits}" if p.l < K else p.policy: p for p in PLANS}
    swing = np.array([10, -10, 10, -10])
    units = {named[name]: mean + swing * (name in noisy) for name, mean in means.items()}
    return result_of(units, measure, range(500))


def advice_from(result, limits, problem=TINY, plan=None):
    decision = Decision(plan, plan, True) if plan else choose(result, limits)
    return advise(problem, Search(decision.best.k, limits, decision, result, result))


@cache
def community(**changes):
    return CascadeProblem(load_network("community"), replace(DEFAULT, **changes))


def searched(problem, limits, k=6, **options):
    with Sweeper(problem, **options) as sweeper:
        return search(sweeper, k, limits)


@pytest.mark.parametrize(
    ("limits", "plan"),
    [
        (Limits(), ("tgp", 0, 2)),
        (Limits(keep=0.97), ("tgp", 0, 1)),
        (Limits(keep=0.95), ("tgp", 1, 2)),
        (Limits(keep=0.85), ("rmg", 2, 0)),
        (Limits(keep=0.5), ("gt", 3, 0)),
        (Limits(waits=0), ("tgp", 0, 0)),
        (Limits(waits=1), ("tgp", 0, 1)),
        (Limits(waits=1, min_l=1), ("tgp", 2, 1)),
        (Limits(min_l=3), ("gt", 3, 0)),
    ],
)
def test_the_largest_l_and_then_the_fewest_waits_within_the_limits(limits, plan):
    result = steady(tgp02=100, tgp01=98, tgp00=92, tgp12=96, tgp21=90, rmg20=86, gt=80, degree=70)
    chosen = choose(result, limits).plan
    assert (chosen.policy, chosen.l, chosen.waits) == plan


def test_an_easier_plan_is_taken_for_the_best_only_if_it_is_known_to_lose_little():
    assert choose(steady(tgp02=130, tgp01=129, gt=80), Limits()).plan.waits == 1
    assert choose(steady(["tgp02"], tgp02=130, tgp01=129, gt=80), Limits()).plan.waits == 2


@pytest.mark.parametrize(
    ("mean", "noisy", "policy", "is_thin"),
    [
        (90, ["tgp02"], "tgp", True),
        (82, ["tgp02"], "gt", True),
        (82, [], "gt", False),
        (75, [], "gt", False),
    ],
)
def test_thin_evidence_is_chosen_by_the_mean_and_said_to_be_thin(mean, noisy, policy, is_thin):
    advice = advice_from(steady(noisy, tgp02=mean, gt=80), Limits(keep=0.95))
    assert (advice.policy, "evidence is thin" in advice.sentence) == (policy, is_thin)


@pytest.mark.parametrize("count", [4, 6, 8])
def test_a_few_columns_of_ones_own_are_enough_to_adapt(count):
    invented = community()
    columns = {f"p{n}": invented.probabilities(n) for n in range(count)}
    network = replace(invented.network, columns=columns)
    advice = recommend(CascadeProblem(network, Settings(tasks="columns", rounds=64)), 6)
    assert advice.policy == "tgp" and advice.expected.mean > 72


@pytest.mark.slow
def test_a_close_choice_is_tested_on_more_invented_products_and_keeps_the_users_figures():
    problem = community(test_tasks=2)
    found, many = (searched(each, Limits(0.95)) for each in (problem, community(test_tasks=40)))
    assert len(found.evidence.tasks) >= 20 and found.decision.plan.l in (3, many.decision.plan.l)
    advice = advise(problem, found)
    row = sweep(problem, 6, advice.l, policies=["tgp"], waits=advice.waits).table.iloc[0]
    assert advice.expected.mean == row.spread and "The choice was close" in advice.sentence


def test_where_both_lists_will_do_the_best_connected_must_be_clearly_better():
    assert choose(steady(gt=80, degree=85), Limits(0.9)).plan.policy == "degree"
    assert choose(steady(["degree"], gt=80, degree=85), Limits(0.9)).plan.policy == "gt"
    assert choose(steady(["degree"], gt=80, degree=85), Limits(1)).plan.policy == "degree"


def test_when_nothing_pays_nobody_is_seeded():
    advice = advice_from(steady([], "profit", tgp02=-1, gt=-9), Limits())
    assert (advice.policy, advice.initial_set, advice.expected.mean) == (None, [], 0)
    assert advice.sentence.startswith("Seed nobody") and "loses 1.0" in advice.sentence
    assert advice.seeds_to_match is None


def test_under_profit_fewer_seeds_are_advised_where_that_pays():
    problem = community(objective="profit", seed_cost=13)
    six, two = (recommend(problem, k, waits=0) for k in (6, 2))
    assert six.k < 6 and six.expected.mean >= two.expected.mean > 20
    assert f"Use only {six.k} of your 6 seeds" in six.sentence
    assert len(six.start(0).next_seeds()) == six.k


@settings(max_examples=300)
@given(
    st.integers(0, 10**6),
    st.builds(
        Limits,
        st.sampled_from([0.5, 0.9, 0.95, 1]),
        st.none() | st.integers(0, K),
        st.integers(0, K),
    ),
    st.sampled_from(["spread", "profit"]),
)
def test_no_allowed_plan_clearly_beats_the_advice_on_every_count(seed, limits, measure):
    random = np.random.default_rng(seed)
    tasks, level = random.integers(2, 9), random.choice([-4, 0, 30]) if measure == "profit" else 30
    noise = random.choice([0.1, 1, 5], (len(PLANS), 1)) * random.normal(size=(len(PLANS), tasks))
    scores = level + 2 * random.normal(size=(len(PLANS), 1)) + noise
    result = result_of(dict(zip(PLANS, scores, strict=True)), measure)
    most_waits = K if limits.waits is None else limits.waits
    allowed = [plan for plan in PLANS if plan.l >= limits.min_l and plan.waits <= most_waits]
    advised = choose(result, limits).plan
    best = max(result.score(plan).mean for plan in allowed)
    if advised is None:
        assert measure == "profit" and best <= 0
        return
    assert advised in allowed and result.score(advised).mean >= min(limits.keep, 0.99) * best - 1e-6
    for plan in allowed:
        if plan.l >= advised.l and plan.waits <= advised.waits:
            assert not result.gain(plan, over=advised).low > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"difference": 0.3},
        {"tasks": "paper", "p_high": 0.3},
        {"objective": "profit", "seed_cost": 9},
    ],
)
def test_the_search_advises_what_running_every_plan_would(changes):
    problem, cache = community(train_tasks=8, test_tasks=10, rounds=24, **changes), SweepCache()
    problem = copy(problem)
    problem.can_invent = False
    for limits in (
        *(Limits(keep) for keep in (0.8, 0.9, 0.95, 0.98, 1)),
        *(Limits(waits=waits) for waits in (0, 1, 2)),
        Limits(0.95, 1, 2),
        Limits(0.95, unknown_product=True),
    ):
        plans = candidates(problem, 5, limits)
        every, found = (
            run_plans(problem, plans, cache=cache),
            searched(problem, limits, 5, cache=cache),
        )
        ours, due = found.decision.plan, choose(every, limits).plan
        # A ceiling holds within the noise, which is large beside a learner's profit.
        is_noisy = limits.unknown_product and problem.measure == "profit"
        assert ours == due or (is_noisy and every.gain(due, over=ours).within_noise)
        assert len(found.evidence.plans) < len(plans) or limits.waits is not None


@pytest.mark.slow
def test_nothing_is_run_twice_and_earlier_runs_change_nothing(monkeypatch):
    problem, cache, runs = community(), SweepCache(), []
    alone, evaluate = searched(problem, Limits(0.95)), sweeping.evaluate_task

    def counted(problem, plans, task, *more, **options):
        runs.extend((plan, task) for plan in plans)
        return evaluate(problem, plans, task, *more, **options)

    monkeypatch.setattr(sweeping, "evaluate_task", counted)
    run_plans(problem, [Plan("tgp", 6, l) for l in range(7)], cache=cache)
    after = searched(problem, Limits(0.95), cache=cache)
    assert str(advise(problem, after)) == str(advise(problem, alone))
    assert len(set(runs)) == len(runs) < 20 * 20


@pytest.mark.slow
@pytest.mark.parametrize(("tasks", "limits"), [(20, {}), (20, {"keep": 0.5}), (4, {"keep": 1})])
def test_one_campaigns_range_covers_unseen_products(tasks, limits):
    shares = []
    for seed in range(2 if tasks > 4 else 8):
        values = {"train_tasks": 6, "seed": seed, "rounds": 32}
        advice = recommend(community(test_tasks=tasks, **values), 6, **limits)
        plan = Plan(advice.policy, 6, advice.l, advice.waits)
        later = run_plans(community(test_tasks=tasks + 30, **values), [plan]).tasks[tasks:]
        reach = np.concatenate([task.outcomes[plan].by_world["spread"] for task in later])
        _, low, high = advice.one_campaign
        shares.append(np.mean((low <= reach) & (reach <= high)))
    assert 0.74 < np.mean(shares) < 0.9


def test_a_campaigns_first_forecast_agrees_with_the_promise():
    told = recommend(community(), 6)
    means, lows, highs = np.array([told.start(task).outlook()[-1] for task in range(20)]).T
    assert (means.mean(), lows.mean(), highs.mean()) == pytest.approx(told.one_campaign, rel=0.05)
    with pytest.warns(UserWarning, match="assumed a known product"):
        told.start()
    learnt = recommend(community(test_tasks=6, rounds=16), 12, unknown_product=True)
    ranges = learnt.start().outlook()
    assert learnt.policy == "learner" and ranges[-1] == learnt.one_campaign
    assert ranges == sorted(ranges)


def test_the_price_in_seeds():
    advice = recommend(community(), 6)
    fixed = sweep(community(), [7, 8, 9], policies=["gt"]).table
    assert advice.seeds_to_match == pytest.approx(
        np.interp(advice.expected.mean, fixed.spread, fixed.k)
    )
    assert 7.5 < advice.seeds_to_match < 8.5 and f"{advice.seeds_to_match:.1f} seeds" in str(advice)
    assert recommend(community(), 6, keep=0.5).seeds_to_match == 6
    # Each of ten products has a star of its own, so a fixed list needs most of them.
    rows = [
        (hub, f"{hub}-{n}", *(hub == own for own in range(10)))
        for hub in range(10)
        for n in range(9)
    ]
    stars = Network.from_edges(rows, columns=[*"abcdefghij"])
    beyond = recommend(CascadeProblem(stars, Settings(tasks="columns", test_on_training=True)), 1)
    assert beyond.seeds_to_match is None and "over 3 seeds" in str(beyond)


@pytest.mark.parametrize(("waits", "known"), [(0, 71.4), (1, 76.2)])
def test_a_limit_on_waits_gets_the_known_best(waits, known):
    advice = recommend(community(), 6, waits=waits)
    assert (advice.waits, advice.expected.mean) == (waits, pytest.approx(known, rel=0.015))


def test_the_people_named_are_the_trained_policys():
    problem = community()
    advice = recommend(problem, 6, keep=0.9)
    trained = train(problem, advice.policy, 6, advice.l, waits=advice.waits)
    assert advice.initial_set == trained.initial_set != []
    assert advice.expected.low < advice.expected.mean < advice.expected.high
    assert 0 < advice.gain_over_gt.mean < advice.gain_over_degree.mean


def test_the_csv_holds_just_the_plan_and_names_stay_text():
    problem = certain("=a b, =a c, d e, f g, h h")
    result = run_plans(problem, [Plan("tgp", 4, 1, 2), Plan("tgp", 4, 1)])
    rows = csv.reader(io.StringIO(advice_from(result, Limits(), problem).to_csv()))
    assert list(rows) == [
        ["launch", "chosen", "seeds", "name", "id"],
        ["1", "in advance", "1", "'=a", "'=a"],
        ["2", "after wait 1", "2", "", ""],
        ["3", "after wait 2", "1", "", ""],
    ]


@pytest.mark.parametrize(
    ("network", "tasks", "words"),
    [
        (TINY.network, "columns", "and your own probabilities"),
        (TINY.network, "varied", "varied around your own"),
        (TINY.network, "paper", "invented"),
        (load_network("teaching"), "columns", "invented"),
    ],
)
def test_advice_says_what_it_rests_on(network, tasks, words):
    set_up = Settings(tasks=tasks, train_tasks=2, test_on_training=True, rounds=4)
    assert words in str(recommend(CascadeProblem(network, set_up), 2))


def test_a_stronger_tie_stays_a_probability():
    problem = certain("a b", probability=0.7)
    found = [problem.at_strength(s).tasks.probabilities(Task(0))[0] for s in (0.5, 1, 2)]
    assert found == [0.35, 0.7, 1]


def test_the_check_finds_a_plan_that_rests_on_the_strength():
    # The chain is worth 2.5 people as assumed and 9 at twice the strength; the star, 3 and 5.
    chain = ", ".join(f"c{at} c{at + 1}" for at in range(8))
    problem = certain(f"{chain}, s w, s x, s y, s z", probability=0.5, rounds=400)
    found = searched(problem, Limits(), 1)
    sentence, table = check_plan(lambda s: Sweeper(problem.at_strength(s)), found, problem.names)
    fails, _, holds = sentence.rpartition("holds up")
    assert "twice" in fails and "half" in holds and "twice" not in holds
    assert table["It loses"].tolist() == ["nothing", "nothing", "4.0 (44%)"]
    assert table["Who stays in"].tolist() == ["1 of 1: s", "1 of 1", "0 of 1"]


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"keep": 95}, "at most 1"),
        ({"waits": -1}, "waits must"),
        ({"min_l": 3}, "more than all k = 2"),
        ({"min_l": 0.5}, "whole number"),
    ],
)
def test_bad_limits_name_their_cause(limits, cause):
    with pytest.raises(InputError, match=cause):
        recommend(TINY, 2, **limits)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_every_plans_words_csv_and_campaign_have_the_same_launches(seed):
    set_up = Settings(train_tasks=3, test_tasks=2, rounds=4, objective="profit", seed=seed)
    problem = CascadeProblem(load_network("lesmis"), replace(set_up, seed_cost=0.5))
    result = run_plans(problem, candidates(problem, 4, Limits()))
    for plan in (plan for plan in result.plans if plan.k == 4):
        advice = advice_from(result, Limits(), problem, plan)
        rows = pd.read_csv(io.StringIO(advice.to_csv()), dtype={"id": str})
        campaign, launches = advice.start(0), []
        while listed := campaign.next_seeds():
            launches.append(listed)
            campaign.observe([])
        assert launches[0][: len(advice.initial_set)] == advice.initial_set == [*rows.id.dropna()]
        assert [*map(len, launches)] == rows.groupby("launch").seeds.sum().tolist()
        assert sum(map(len, launches)) == len(advice.initial_set) + sum(advice.batches)
        assert len(launches) == advice.waits + 1
        assert ", ".join(advice.initial_set) in str(advice)


def test_an_average_under_the_share_to_keep_comes_with_the_reason():
    own, more = steady(tgp02=100, tgp12=94.9, gt=80), steady(tgp02=100, tgp12=95.4, gt=80)
    limits = Limits(0.95)
    close = advise(TINY, Search(K, limits, choose(more, limits), own, more))
    assert re.findall(r"[\d.]+%", close.details) == ["94.9%", "95%", "95.4%"]
    tiny_loss = advice_from(steady(tgp02=130, tgp01=129, gt=80), Limits())
    assert re.findall(r"[\d.]+%", tiny_loss.details) == ["99.2%", "100%", "1%"]
    assert advice_from(own, limits, plan=Plan("tgp", K, 1)).details.count("%") == 0


@pytest.mark.parametrize("k", range(2, 21))
def test_no_two_steps_of_a_plan_share_a_title(k):
    for l, waits in itertools.product(range(k), range(k)):
        plan = make_plan("tgp", k, l, k, waits)
        (run,) = runs_for(TINY, plan, [[TrainingPick(n, (), ()) for n in range(l)]], 0, [0])
        titles = [step.title for step in instructions(plan, run.launches, ["a"] * l)]
        assert len(set(titles)) == len(titles)
