"""The answers to a sceptic's questions, against figures worked out another way."""

import re
from dataclasses import replace

import numpy as np
import pytest

from asm_core import CascadeProblem, Settings, load_network, recommend, sweep
from asm_core.advice import answers
from asm_core.advice.advice import advise
from asm_core.advice.by_strength import AtStrength, ByStrength, by_strength, most_adapting
from asm_core.advice.report_runs import ReportContents, run_for_report
from asm_core.advice.search import at_own_l
from asm_core.figures.charts.answers import campaigns_chart, more_seeds_chart, strength_chart
from asm_core.figures.report import plan_report
from asm_core.policies.plan import Plan
from asm_core.results.intervals import Estimate
from asm_core.runs.sweeper import Sweeper
from tests.sentences import numbers_in

DEFAULT = Settings(tasks="audience", train_tasks=20, test_tasks=20, rounds=64)
SMALL = replace(DEFAULT, train_tasks=4, test_tasks=3, rounds=8, precision="quick")


def community(settings=DEFAULT, **changes):
    return CascadeProblem(load_network("community"), replace(settings, **changes))


def strengths(problem, k, unknown_product=False):
    plan = most_adapting(k, unknown_product)
    return by_strength(lambda factor: Sweeper(problem.at_strength(factor)), plan)


@pytest.fixture(scope="module")
def advice():
    return recommend(community(), 6)


@pytest.mark.slow
def test_the_gain_is_greatest_where_word_takes_off():
    curve = strengths(community(), 6)
    gains = {point.factor: curve.gain(point) for point in curve.points}
    for factor, known in ((0.2, 0.32), (0.5, 0.55), (1, 0.25)):
        assert gains[factor].low < known < gains[factor].high
    line, star = strength_chart(curve).data
    assert list(line.y) == [gain.mean for gain in gains.values()]
    assert (star.x, star.y) == ((1,), (gains[1].mean,))
    said = re.findall(r"(\d+)%", answers.when_not(curve))
    assert [*map(int, said)] == [round(100 * gains[at].mean) for at in (1, 0.5, 0.03, 2)]


@pytest.mark.parametrize(
    ("gains", "said", "numbers"),
    [
        ((1, 3, 2), "hardly pays", None),
        ((20, 30, 25), "about as well", None),
        ((40, 10, -3), "loses 3%", [40, 2, 3]),
    ],
)
def test_when_it_does_not_pay_follows_the_curve(gains, said, numbers):
    points = [
        AtStrength(factor, 100, Estimate(gain, gain - 0.5, gain + 0.5))
        for factor, gain in zip((0.5, 1, 2), gains, strict=True)
    ]
    sentence = answers.when_not(ByStrength(Plan("tgp", 3, 0), "spread", points))
    assert said in sentence and numbers in (None, numbers_in(sentence)[-3:])


def test_the_range_of_one_campaign_holds_four_in_five_of_the_bars(advice):
    _, bars = campaigns_chart(advice).data
    _, low, high = advice.one_campaign
    assert sum(bars.y) == pytest.approx(1)
    assert np.average(bars.x, weights=bars.y) == pytest.approx(advice.expected.mean, abs=1)
    assert bars.y[(low <= bars.x) & (bars.x <= high)].sum() == pytest.approx(0.8, abs=0.06)
    assert f"reaches {low:.0f} to {high:.0f} people" in answers.how_sure(advice)


def test_more_seeds_meet_the_plan_where_the_sentence_says(advice):
    lists = sweep(community(), range(6, 11), policies=["gt"])
    needed = np.interp(advice.expected.mean, lists.table.spread, lists.table.k)
    assert f"needs {needed:.1f} seeds" in answers.why_not_more(advice, lists)
    assert more_seeds_chart(lists, advice).layout.shapes[0].x1 == pytest.approx(needed)


@pytest.mark.slow
@pytest.mark.parametrize("l", [0, 3, 6])
def test_the_users_own_l_has_the_figures_of_the_chart(advice, l):
    problem = community()
    with Sweeper(problem) as sweeper:
        own = advise(problem, at_own_l(sweeper, advice.search, l))
    charted = sweep(problem, 6, l, policies=["tgp"]).table.spread[0]
    assert (own.l, len(own.initial_set), own.expected.mean) == (l, l, pytest.approx(charted))
    lead = round(charted, 1) - round(advice.expected.mean, 1)
    words = f"{abs(lead):.1f} {'more' if lead > 0 else 'less'} than the advised {advice.l}"
    assert words in answers.beside_the_advice(own, advice)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "changes", "unknown"),
    [
        (1, {}, False),
        (1, {}, True),
        (3, {"test_tasks": 1, "rounds": 1}, False),
        (3, {"difference": 0.0}, True),
        (3, {"objective": "profit", "seed_cost": 3.0}, False),
        (2, {"objective": "profit", "seed_cost": 90.0}, False),
        (3, {"usual_reach": 12.0}, False),
    ],
)
@pytest.mark.long
def test_the_report_answers_every_question_whatever_the_advice(k, changes, unknown):
    problem = community(SMALL, **changes)
    advice = recommend(problem, k, unknown_product=unknown)
    runs = run_for_report(
        problem, advice, lambda factor: Sweeper(problem.at_strength(factor)), ReportContents()
    )
    assert list(runs.replays.alone) == list(runs.replays.races) == [*range(advice.k + 1)]
    report = plan_report(problem, runs)
    text = re.sub(r"<(script|style).*?</\1>|<[^>]*>", " ", report, flags=re.S)
    for question in (answers.REAL, answers.SURE, answers.MORE_SEEDS, answers.NOT_PAY):
        assert question in text
    assert not re.search(r"\w_\w|\(\)|\b(nan|inf|None)\b", text)


@pytest.mark.slow
def test_the_users_l_changes_nothing_else_of_the_advice():
    def own(advice, problem, l):
        with Sweeper(problem) as sweeper:
            return at_own_l(sweeper, advice.search, l).decision.plan

    batched = recommend(community(), 6, keep=0.97)
    assert (batched.l, batched.waits) == (3, 2)
    assert own(batched, community(), 3) == batched.plan
    costly = community(SMALL, objective="profit", seed_cost=30.0)
    assert own(recommend(costly, 6), costly, 2).policy == "trgp"
