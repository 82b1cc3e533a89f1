"""The front page's pictures, sentences and names agree with the sweep behind them."""

import json
from dataclasses import replace

import numpy as np
import pytest

from asm_core import CascadeProblem, Network, Settings, load_campaign, load_network, sweep, train
from asm_core.figures.browser.instrument import instrument, pictures
from asm_core.networks.communities import named_audiences
from asm_core.objectives.protocol import Task
from asm_core.results.findings import curve
from asm_core.runs.typical import typical_runs
from tests.sentences import numbers_in

SMALL = Settings(tasks="audience", train_tasks=6, test_tasks=4, rounds=12)


def made(network="community", k=3, **changes):
    network = load_network(network) if isinstance(network, str) else network
    problem = CascadeProblem(network, replace(SMALL, **changes))
    result = sweep(problem, k, policies=["tgp", "rmg", "gt", "degree"])
    tasks = range(min(2, problem.test_count))
    runs = [typical_runs(problem, result, curve(result, "tgp"), task) for task in tasks]
    return problem, result, runs, instrument(problem, result, pictures(problem, runs))


@pytest.mark.parametrize("objective", ["spread", "profit"])
def test_a_typical_run_is_the_traced_run_nearest_the_average(objective):
    problem, _, runs, _ = made(objective=objective)
    for l, typical in enumerate(runs[1]):
        policy = train(problem, "tgp", 3, l)
        traces = [policy.run(1, world) for world in range(SMALL.rounds)]
        scores = np.array([trace.scores[objective] for trace in traces])
        trace = traces[np.abs(scores - scores.mean()).argmin()]
        seeds = [problem.labels[seed] for seed in (*typical.in_advance, *typical.later)]
        assert seeds == [pick.item for pick in trace.picks] and seeds[:l] == policy.initial_set
        assert (typical.score, len(typical.reached)) == (
            trace.picks[-1].total,
            trace.scores["spread"],
        )
        assert typical.score_in_advance == (trace.picks[l - 1].total if l else 0)
        fired = [sum(len(wave.fired) for wave in pick.waves) for pick in trace.picks]
        added = [count + (not pick.spent) for count, pick in zip(fired, trace.picks, strict=True)]
        assert typical.brought == added


@pytest.mark.parametrize(
    "case",
    [
        {},
        {"k": 1, "test_tasks": 1, "rounds": 1},
        {"difference": 0.0},
        {"objective": "profit", "seed_cost": 90.0},
        {"network": "teaching", "tasks": "columns", "k": 12},
        {"network": Network.from_edges([("a", "b")]), "k": 2, "tasks": "paper", "p_high": 1.0},
        {"network": "karate", "tasks": "paper", "p_high": 0.9, "p_low": 0.8},
    ],
)
def test_headlines_are_short_and_the_chart_holds_every_band(case):
    *_, data = made(**case)
    json.dumps(data, allow_nan=False)
    assert max(len(headline.split()) for headline in data["headlines"]) <= 25
    low, high = data["range"]
    for each in data["curves"]:
        assert low < min(each["low"]) <= max(each["high"]) < high
        assert len(each["values"]) == len(data["sizes"])
    for runs in zip(*(product["runs"] for product in data["products"]), strict=True):
        assert len({tuple(run["inAdvance"]) for run in runs}) == 1


def test_the_headline_gives_the_charts_figures():
    _, result, _, data = made(k=4, test_tasks=12)
    tgp, fixed = result.table.spread[1], result.table.set_index("policy").spread["gt"]
    early, last = data["headlines"][1], data["headlines"][4]
    assert numbers_in(early) == [1, 4, round(tgp), round(100 * (tgp / fixed - 1)), 3]
    assert "% more" in early and "never wait" in last and numbers_in(last) == [round(fixed)]


def test_a_product_is_named_for_the_audiences_that_it_suits():
    problem = CascadeProblem(network := load_network("community"), SMALL)
    audiences = named_audiences(network)
    assert [len(people) for people in audiences.values()] == [40] * 8
    chances = problem.probabilities(0)
    keen = [n for n, people in audiences.items() if chances[network.heads == people[0]][0] > 0.2]
    assert problem.tasks.title(Task(0)) == f"Product 1 (for {keen[0]}, {keen[1]} and {keen[2]})"
    assert CascadeProblem(network, replace(SMALL, difference=0)).tasks.title(Task(0)) == "Product 1"
    assert named_audiences(load_network("karate")) == {}


def test_ids_and_earlier_spellings_still_find_the_examples_people(tmp_path):
    problem = CascadeProblem(network := load_network("community"), SMALL)
    assert (network.labels[3], network.names[3]) == ("4", "Runner 4")
    campaign = train(problem, "tgp", 2, 1).start(like="Past product 2")
    campaign.rule_out(["7", "Person 8", "runner 9"])
    campaign.save(path := tmp_path / "named.campaign")
    assert load_campaign(path).history[0].people == ("7", "8", "9")
    assert load_campaign(path).belief()[0].name == "runners"
