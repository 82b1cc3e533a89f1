"""Figures and words that must hold on untidy logs."""

import re
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from asm_core import (
    CascadeProblem,
    Network,
    ReadOptions,
    Settings,
    load_campaign,
    load_network,
    read_graph,
    recommend,
    sweep,
    train,
)
from asm_core.advice import answers
from asm_core.advice.by_strength import by_strength, most_adapting
from asm_core.campaigns.ending import against_forecast, next_usual_reach
from asm_core.figures.charts.answers import campaigns_chart
from asm_core.paths import DATA
from asm_core.results import findings
from asm_core.runs.sweeper import Sweeper

AUDIENCE = Settings(tasks="audience", train_tasks=8, test_tasks=8, rounds=16)


def by_month(rows, **settings):
    """`rows` are sender, receiver and month."""
    text = "from,to,date\n" + "".join(f"{a},{b},2024-{month:02}-15\n" for a, b, month in rows)
    network = read_graph(text.encode(), ReadOptions(period="month", directed=True)).network
    return CascadeProblem(network, Settings(**{"tasks": "columns", "rounds": 8} | settings))


def star(hub, month, fans=6):
    return [(hub, f"fan {number}", month) for number in range(fans)]


def strengths(problem, k, unknown=False):
    return by_strength(lambda s: Sweeper(problem.at_strength(s)), most_adapting(k, unknown))


@pytest.mark.parametrize("tasks", ["columns", "varied"])
def test_a_tie_of_a_thousand_contacts_can_still_be_weakened(tasks):
    rows = [("a", "b", month) for month in (1, 2) for _ in range(1_000)]
    problem = by_month(rows, tasks=tasks, usual_seeds=1, usual_reach=1.3)
    assert problem.probabilities(0) == pytest.approx([0.3], abs=0.02)


def test_so_can_one_whose_contacts_are_given_as_a_count():
    network = read_graph(b"from,to,calls\na,b,1000\n", ReadOptions(conversion="contacts")).network
    settings = Settings(tasks="columns", test_on_training=True, usual_seeds=1, usual_reach=1.3)
    assert CascadeProblem(network, settings).probabilities(0)[0] == pytest.approx(0.3, abs=0.02)


def test_the_office_by_week_reaches_what_it_is_told(public_graph):
    options = ReadOptions(period="week", directed=False)
    network = read_graph(public_graph("office_contacts.dat.gz"), options).network
    past = Settings(tasks="columns", usual_reach=20, train_columns=("Week 1",), rounds=4_000)
    problem = CascadeProblem(network, replace(past, test_on_training=True))
    assert sweep(problem, 6, policies=["degree"]).table.spread[0] == pytest.approx(20, rel=0.04)


def finished(problem, unknown, share):
    """A campaign whose reach is this share of its first forecast, as nearly as people allow."""
    advice = recommend(problem, 4, keep=0.9, unknown_product=unknown)
    campaign = advice.start() if unknown else advice.start(0)
    wanted = round(share * campaign.first_forecast().mean)
    while seeds := campaign.next_seeds():
        campaign.observe(seeds)
    seeded = {seed for entry in campaign.history for seed in entry.listed}
    campaign.report_late([n for n in problem.labels if n not in seeded][: wanted - len(seeded)])
    return campaign


@pytest.fixture(scope="module")
def own_network():
    community, luck = load_network("community"), np.random.default_rng(0)
    rows = zip(community.tails.tolist(), community.heads.tolist(), strict=True)
    edges = [(*arc, *luck.choice([0.02, 0.2], 4)) for arc in rows]
    return Network.from_edges(edges, columns=["tea", "jam", "oil", "ink"])


@pytest.mark.parametrize("unknown", [False, True])
def test_a_campaign_that_does_as_promised_changes_nothing(own_network, unknown):
    settings = Settings(tasks="columns", usual_reach=40, rounds=32)
    problem = CascadeProblem(own_network, settings)
    campaign = finished(problem, unknown, 1)
    assert next_usual_reach(campaign, problem, 1.0) == 40
    assert next_usual_reach(campaign, problem, against_forecast(campaign)) == pytest.approx(
        40, 0.03
    )


def test_one_that_does_better_raises_the_next_forecast_once_and_by_as_much(own_network):
    problem = CascadeProblem(own_network, Settings(tasks="columns", usual_reach=40, rounds=32))
    campaign = finished(problem, False, 1.5)
    reach = next_usual_reach(campaign, problem, surprise := against_forecast(campaign))
    following = CascadeProblem(own_network, replace(problem.settings, usual_reach=reach))
    assert finished(following, False, 1).first_forecast().mean == pytest.approx(campaign.reach, 0.1)
    assert next_usual_reach(campaign, following, surprise) == pytest.approx(reach, rel=0.03)


def drawn_settings(seed):
    luck = Random(seed)
    return (
        luck.choice([1, 2, 3]),
        luck.random() < 0.3,
        Settings(
            tasks=luck.choice(["audience", "paper"]),
            train_tasks=luck.choice([1, 3]),
            test_tasks=(1, 3)[seed % 2],
            rounds=(250, 250, 1, 7)[seed % 4],
            objective=luck.choice(["spread", "profit"]),
            seed_cost=luck.choice([0.5, 3.0, 50.0]),
            precision="quick",
            seed=seed,
        ),
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_advice_and_the_four_answers_never_raise_and_stay_possible(seed):
    k, unknown, settings = drawn_settings(seed)
    problem = CascadeProblem(load_network("karate"), settings)
    advice = recommend(problem, k, unknown_product=unknown)
    said = [
        str(advice),
        answers.is_it_real(problem.tasks.facts),
        answers.how_sure(advice),
        answers.why_not_more(advice, sweep(problem, range(1, 2 * k + 1), policies=["gt"])),
        answers.when_not(strengths(problem, advice.k, unknown)),
    ]
    assert not re.search(r"\b(nan|inf|None)\b", " ".join(said))
    if advice.policy:
        campaigns_chart(advice)
        least, most = advice.result.possible(advice.plan)
        assert least <= advice.one_campaign.low <= advice.one_campaign.high <= most


@pytest.mark.parametrize("objective", ["spread", "profit"])
def test_no_range_goes_beyond_what_is_possible(objective):
    ties = [("hub", fan, 1, 1, 1, 0) for fan in range(9)]
    network = Network.from_edges(ties, columns=["a", "b", "all", "none"])
    settings = Settings(tasks="columns", objective=objective, seed_cost=2.0, rounds=4)
    problem = CascadeProblem(network, settings)
    result, advice = sweep(problem, 1, policies=["gt"]), recommend(problem, 1)
    possible = (1, 10) if objective == "spread" else (-1, 8)
    assert (result.table.ci_low[0], result.table.ci_high[0]) == (1, 10)
    assert advice.expected[1:] == advice.one_campaign[1:] == possible


def test_a_forecast_follows_its_list():
    problem = CascadeProblem(load_network("community"), AUDIENCE)
    advice = recommend(problem, 4, unknown_product=True)
    campaign = advice.start()
    assert campaign.outlook()[-1] == advice.one_campaign
    campaign.rule_out(problem.labels[:-1])
    assert campaign.outlook()[-1].low == 1 and campaign.outlook()[-1].mean < 15
    campaign.undo()
    assert campaign.outlook()[-1] == advice.one_campaign


def test_losing_the_best_people_never_raises_a_back_tests_forecast():
    options = ReadOptions(product="topic", split="half")
    network = read_graph(DATA / "topics.csv", options).network
    advice = recommend(CascadeProblem(network, Settings(tasks="columns", rounds=32)), 4, keep=1)
    campaign, means = advice.start("Books"), [advice.one_campaign.mean]
    for _ in range(3):
        campaign.rule_out(campaign.next_seeds())
        means.append(campaign.outlook()[-1].mean)
    assert max(means) == means[0] > 1.2 * means[-1]


def test_too_little_evidence_is_not_called_no_gain(public_graph):
    network = read_graph(public_graph("CollegeMsg.txt"), ReadOptions(period="month")).network
    settings = Settings(tasks="columns", usual_reach=30, rounds=32, precision="quick")
    problem = CascadeProblem(network, settings)
    curve, result = strengths(problem, 6), sweep(problem, 6, 0)
    assert curve.yours.gain.within_noise and curve.gain(curve.yours).mean > 0.4
    assert "hardly pays" not in answers.when_not(curve)
    assert "too little evidence" in findings.headline(result)
    assert "perhaps" in findings.sentence_at(result, result.plans[0])
    assert "as busy as the past" in result.notes[0]


def test_someone_who_has_gone_quiet_is_not_advised_in_silence(tmp_path):
    problem = by_month([*star("ann", 1), *star("ann", 2), *star("hal", 3), *star("hal", 4)])
    advice = recommend(problem, 1, min_l=1)
    assert advice.initial_set == ["ann"] and "ann (last active: 2024-02)" in advice.notes[0]
    train(problem, "gt", 1).start().save(path := tmp_path / "quiet.campaign")
    assert "Gone quiet" in load_campaign(path).contacts()[0].reason


def test_a_silence_that_is_usual_for_someone_is_not_remarked_on():
    rows = [*star("ann", 1), *star("ann", 5), *(("bo", "cy", month) for month in range(1, 8))]
    assert by_month(rows).network.quiet == {}


@pytest.mark.parametrize(
    ("fans", "words"),
    [
        ((20, 20, 21, 19), []),
        ((10, 10, 30, 30), ["3.0 times as busy"]),
        ((20, 20, 10, 6), ["only 40% as busy"]),
        ((25, 25, 25, 1), ["2024-04, has only 4% of the usual contacts"]),
    ],
)
def test_later_periods_that_are_unlike_the_past_are_named(fans, words):
    problem = by_month([row for month, n in enumerate(fans, 1) for row in star("ann", month, n)])
    notes = sweep(problem, 1, policies=["gt"]).notes
    assert len(notes) == len(words) and all(map(str.__contains__, notes, words))
