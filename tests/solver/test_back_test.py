"""Plans made on a log's earlier rows, and judged on its later ones."""

import csv
from datetime import date
from random import Random

import numpy as np
import pytest

from asm_core import (
    CascadeProblem,
    InputError,
    ReadOptions,
    Settings,
    load_campaign,
    read_graph,
    recommend,
    sweep,
    train,
)
from asm_core.campaigns.words import prospect
from asm_core.cli import main
from asm_core.objectives.protocol import Task
from asm_core.paths import DATA
from asm_core.policies.plan import Plan

CUT = "2025-07-01"
HEADER, *ROWS = [*csv.reader((DATA / "topics.csv").read_text(encoding="utf-8").splitlines()[1:])]


def read(rows=ROWS, **options):
    content = "\n".join(map(",".join, [HEADER, *rows])).encode()
    usual = {"directed": True} | ({} if "period" in options else {"product": "topic", "split": CUT})
    return read_graph(content, ReadOptions(**usual | options))


def problem_of(reading, **settings):
    return CascadeProblem(reading.network, Settings(tasks="columns", rounds=16, **settings))


def with_another_future(seed):
    """Other later rows, among strangers too, at the top of the file."""
    luck, people = Random(seed), [f"Member {number}" for number in range(1, 150)]
    later = [[day, *luck.sample(people, 2), topic] for day, *_, topic in ROWS if day >= CUT]
    return later[seed:] + [row for row in ROWS if row[0] < CUT]


def test_the_senate_agrees_with_an_independent_implementation(public_graph):
    options = ReadOptions(product="topic", split=date(2013, 1, 3))
    network = read_graph(public_graph("senate_cosponsors.csv.gz"), options).network
    problem = CascadeProblem(network, Settings(tasks="columns", usual_reach=20, rounds=150))
    assert 1 - 0.9**problem.tasks.power == pytest.approx(0.089, rel=0.05)
    result = sweep(problem, 6, [0, 3])
    fixed = Plan("gt", 6, 6)
    known = {fixed: 21.6, Plan("rmg", 6, 0): 28.2, Plan("tgp", 6, 3): 27.2, Plan("tgp", 6, 0): 30.5}
    assert {plan: result.score(plan).mean for plan in known} == pytest.approx(known, rel=0.05)
    assert (result.units(Plan("tgp", 6, 0)) > result.units(fixed)).sum() == 20


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["spread", "profit"])
def test_later_rows_never_change_a_choice_made_before_a_cascade_is_seen(objective):
    def choices(rows):
        problem = problem_of(read(rows), usual_reach=14, objective=objective, cost_model="degree")
        found = [problem.tasks.power, train(problem, "degree", 9).initial_set]
        for policy, l, unseen in (("gt", 4, 4), ("rmg", 2, 4), ("tgp", 0, 1), ("learner", 0, 1)):
            picks = train(problem, policy, 4, l).run(task=3).picks[:unseen]
            found.append([pick.item for pick in picks])
        batch = train(problem, "tgp", 4, 0, waits=1).run(task=5).picks[:2]
        return [*found, [(pick.item, pick.expected) for pick in batch]]

    assert choices(ROWS) == choices(with_another_future(1)) == choices(with_another_future(200))


def test_later_rows_decide_the_outcome():
    def gain(rows):
        problem = problem_of(read(rows), usual_reach=14)
        return sweep(problem, 6, 0, policies=["rmg"]).table.gain_over_gt[0]

    assert gain(ROWS) > 2 > abs(gain(with_another_future(1)))


def test_by_period_nobody_is_signed_up_who_appears_only_later():
    past = [[f"2025-0{month}-01", "ann", "bo", "x"] for month in (1, 2)]
    later = [[f"2025-0{m}-01", "zed", f"fan {n}", "x"] for m in (3, 4) for n in range(9)]
    problem = problem_of(read(later + past, period="month"), usual_seeds=1, usual_reach=1.5)
    assert 1 - 0.9**problem.tasks.power == pytest.approx(0.5, rel=0.03)
    for policy in ("degree", "gt", "rmg"):
        assert set(train(problem, policy, 2).initial_set) == {"ann", "bo"}
    with pytest.raises(InputError, match="too few people to sign up 5"):
        recommend(problem, 5, min_l=5)
    advice = recommend(problem, 5, min_l=2, unknown_product=True)
    assert set(advice.initial_set) == {"ann", "bo"} and advice.one_campaign == (2, 2, 2)
    assert any("shows only 2 people" in note for note in advice.notes)


def test_both_sides_are_scaled_to_the_same_length_of_time():
    days = [f"2025-01-{day:02}" for day in range(1, 10)]
    problem = problem_of(read([[day, "a", "b", "x"] for day in days], split="2025-01-07"))
    sides = [problem.tasks.probabilities(Task(0, training)) for training in (True, False)]
    assert [*np.ravel(sides), *problem.probabilities("x")] == pytest.approx([1 - 0.9**6] * 3)
    assert problem.cautions == ()


def test_a_topic_that_lacks_one_side_is_left_out_with_a_note():
    reading = read([*ROWS, ["2025-12-01", "a", "b", "New"], ["2025-01-01", "a", "b", "Old"]])
    assert len(reading.network.columns) == 8
    assert any("Left out" in note and "New" in note and "Old" in note for note in reading.notes)


def test_half_leaves_about_half_of_the_rows_on_each_side():
    cut = read(split="half").network.back_test.cut
    assert sum(day < cut for day, *_ in ROWS) == pytest.approx(len(ROWS) / 2, abs=5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"split": "2030-01-01"}, "runs from 2025-01-01 to 2025-12-31"),
        ({"split": "soon"}, "a date such as"),
        ({"split": "2025-02-30"}, "a date such as"),
        ({"product": None}, "split needs product"),
        ({"ignore": ("date",)}, "No column looks like times"),
    ],
)
def test_a_bad_split_is_refused_with_its_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        read(**options)


def test_any_log_with_times_and_topics_is_offered_one():
    for options in ({"product": None, "split": None}, {"split": None}, {"period": "month"}):
        assert read(**options).split_on_offer == "topic"
    assert read().split_on_offer is None


def test_a_campaign_uses_every_row_and_opens_on_the_back_tests_range(tmp_path):
    problem = problem_of(read())
    advice = recommend(problem, 4, keep=1)
    assert f"before {CUT}" in advice.basis
    advice.start("Books").save(path := tmp_path / "books.campaign")
    campaign = load_campaign(path)
    assert campaign.outlook()[-1] == advice.one_campaign
    sides = problem.network.columns["Books"], problem.network.back_test.later["Books"]
    assert np.array_equal(campaign.record.setup.product.prior.average > 0, sum(sides) > 0)


def test_a_product_that_was_not_back_tested_is_never_said_to_be():
    problem = CascadeProblem(read().network, Settings(tasks="paper", test_tasks=2, rounds=8))
    assert "back-test" not in prospect(recommend(problem, 2, keep=1).start(0))


def test_the_command_takes_a_split(capsys):
    line = f"--product topic --split {CUT} --k 2 --rounds 8".split()
    assert main(["plan", str(DATA / "topics.csv"), *line]) == 0
    assert f"rows before {CUT}" in capsys.readouterr().out
