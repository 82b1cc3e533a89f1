import csv
import io
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asm_core import CascadeProblem, InputError, Settings, load_network, recommend, train
from asm_core.advice.advice import advise, plan_of
from asm_core.advice.adviser import choose
from asm_core.advice.limits import Limits, plans_to_compare
from asm_core.advice.robustness import STRENGTHS, check_plan, plans_to_check
from asm_core.objectives.protocol import Task
from asm_core.policies.plan import Plan
from asm_core.policies.training import Trained, TrainingPick
from asm_core.results.sweep_result import SweepResult, TaskResult
from asm_core.runs.sweep import sweep_over
from tests.twin import certain

K, NO_LEADERS = 3, np.empty((2, 0), int)
TINY = certain("a b, c d")
PLANS = [plan for plan in plans_to_compare(TINY, K, Limits()) if plan.l < K or plan.policy == "gt"]
PLANS.append(Plan("degree", K, K))


def result_of(units, measure="spread"):
    """`units` has each plan's score on each task."""
    trainings = {p: [tuple(TrainingPick(item, *NO_LEADERS) for item in range(p.l))] for p in units}
    tasks = [
        TaskResult({measure: scores}, None, np.zeros(len(units)), (), 0)
        for scores in np.array([*units.values()], float).T
    ]
    return SweepResult(tuple(units), measure, TINY.labels, Trained(trainings, ()), tuple(tasks))


def steady(noisy=(), measure="spread", **means):
    """tgp21=90 is TGP at l = 2 with one wait. A noisy plan swings by 10 between tasks."""
    named = {f"{p.policy}{p.l}{p.waits}" if p.l < K else p.policy: p for p in PLANS}
    swing = np.array([10, -10, 10, -10])
    units = {named[name]: mean + swing * (name in noisy) for name, mean in means.items()}
    return result_of(units, measure)


@cache
def on_the_default_set_up(**changes):
    set_up = Settings(tasks="audience", train_tasks=20, test_tasks=20, rounds=64, **changes)
    problem = CascadeProblem(load_network("community"), set_up)
    return problem, sweep_over(problem, plans_to_compare(problem, 6, Limits()))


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


def test_of_plans_that_cannot_be_told_apart_the_easier_is_taken():
    result = steady(["tgp02"], tgp02=130, tgp01=128, tgp00=100, gt=80)
    assert choose(result, Limits()).plan == Plan("tgp", 3, 0, 1)
    assert "too close to tell from the best plan (130.0)" in advise(TINY, result, Limits()).sentence


def test_no_clear_gain_means_the_fixed_list():
    advice = advise(TINY, steady(["tgp02"], tgp02=90, gt=80), Limits(keep=0.95))
    assert (advice.policy, advice.initial_set, advice.batches) == ("gt", ["a", "b", "c"], ())
    assert "gains nothing clear" in advice.sentence


def test_the_best_connected_are_advised_only_when_clearly_better():
    assert choose(steady(gt=80, degree=85), Limits()).plan.policy == "degree"
    assert choose(steady(["degree"], gt=80, degree=85), Limits()).plan.policy == "gt"


@pytest.mark.parametrize(("best", "words"), [(-1, "loses 1.0"), (3, "makes no clear profit")])
def test_when_nothing_pays_nobody_is_seeded(best, words):
    advice = advise(TINY, steady(["tgp02"], "profit", tgp02=best, gt=-9), Limits())
    assert (advice.policy, advice.initial_set, advice.expected.mean) == (None, [], 0)
    assert advice.sentence.startswith("Seed nobody") and words in advice.sentence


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
    if advised is None:
        assert measure == "profit" and not any(result.score(plan).low > 0 for plan in allowed)
        return
    assert advised in allowed and (measure == "spread" or result.score(advised).mean > 0)
    for plan in allowed:
        if plan.l >= advised.l and plan.waits <= advised.waits:
            assert not result.gain(plan, over=advised).low > 0


@pytest.mark.parametrize(("waits", "known"), [(0, 71.4), (1, 76.2)])
def test_a_limit_on_waits_gets_the_known_best(waits, known):
    advice = advise(*on_the_default_set_up(), Limits(waits=waits))
    assert (advice.waits, advice.expected.mean) == (waits, pytest.approx(known, rel=0.015))


def test_the_people_named_are_the_trained_policys():
    problem, result = on_the_default_set_up()
    advice = advise(problem, result, Limits(keep=0.9))
    trained = train(problem, advice.policy, 6, advice.l, waits=advice.waits)
    assert advice.initial_set == trained.initial_set != []
    assert advice.expected.low < advice.expected.mean < advice.expected.high
    assert 0 < advice.gain_over_gt.mean < advice.gain_over_degree.mean


def test_the_csv_holds_just_the_plan_and_names_stay_text():
    problem = certain("=a b, =a c, d e, f g, h h")
    result = sweep_over(problem, [Plan("tgp", 4, 1, 2), Plan("tgp", 4, 1)])
    rows = csv.reader(io.StringIO(advise(problem, result, Limits()).to_csv()))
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
    result = sweep_over(problem, plans_to_compare(problem, 1, Limits()))
    plan = plan_of(advise(problem, result, Limits()))
    others = {
        s: sweep_over(problem.at_strength(s), plans_to_check(result, plan)) for s in STRENGTHS
    }
    sentence, table = check_plan(result, others, Limits(), problem.names)
    assert sentence.endswith("twice as strong. It holds up if they are half as strong.")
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


@pytest.mark.parametrize("seed", range(4))
def test_every_plans_words_csv_and_campaign_have_the_same_launches(seed):
    set_up = Settings(train_tasks=3, test_tasks=2, rounds=4, objective="profit", seed=seed)
    problem = CascadeProblem(load_network("lesmis"), replace(set_up, seed_cost=0.5))
    result = sweep_over(problem, plans_to_compare(problem, 4, Limits()))
    for plan in result.plans:
        if plan.l == 4 and plan.traits.adapts and not plan.traits.may_pass:
            continue
        advice = advise(problem, replace(result, plans=(plan,)), Limits())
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
