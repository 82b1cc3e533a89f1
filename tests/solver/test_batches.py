"""TGP under a limit on waits."""

from collections import defaultdict
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asm_core import CascadeProblem, InputError, Settings, load_network, sweep, train
from asm_core.exact.solver import Solver
from asm_core.policies.plan import runs_for
from asm_core.runs.race import one_run
from tests import twin
from tests.solver.test_guarantees import cuts
from tests.solver.test_sweeps import community, spreads


def after(task, situations, item):
    """The expected gain of a pick made blind over these situations, and the situations after."""
    gain, later = 0, defaultdict(float)
    for situation, chance in situations.items():
        for move in task.moves(situation, item):
            gain += chance * move.chance * move.gain
            later[move.situation] += chance * move.chance
    return gain, later


def exact_range(task, situations, batches, open_items, slack):
    """Batched greedy's lowest and highest exact value, as near ties may go either way."""
    if not batches:
        return 0, 0
    if not batches[0] or not open_items:  # wait, and see which situation it is
        ranges = [
            exact_range(task, {seen: 1}, batches[1:], set(task.open_gains(seen)), slack)
            for seen in situations
        ]
        return tuple(
            sum(chance * end for chance, end in zip(situations.values(), ends, strict=True))
            for ends in zip(*ranges, strict=True)
        )
    options = {item: after(task, situations, item) for item in open_items}
    best, rest = max(gain for gain, _ in options.values()), (batches[0] - 1, *batches[1:])
    values = [
        gain + end
        for item, (gain, later) in options.items()
        if gain >= best - slack
        for end in exact_range(task, later, rest, open_items - {item}, slack)
    ]
    return min(values), max(values)


def check_against_exact(problem, k, l, waits, slack):
    result = sweep(problem, k, l, policies=["tgp"], waits=waits)
    plan, ranges = result.plans[0], []
    initial = frozenset(choice.item for choice in result.trained.trainings[plan][0])
    (run,) = runs_for(problem, plan, result.trained.trainings[plan], 0, [0])
    for task in Solver(problem).tasks:
        value, situations = task.outcomes(initial)
        batches = run.batches
        ends = exact_range(task, situations, batches, set(task.items) - initial, slack)
        ranges.append([value + end for end in ends])
    low, high = map(fmean, zip(*ranges, strict=True))
    score = result.score(plan)
    margin = 2.3 * (score.high - score.mean) + 1e-9
    assert low - margin <= score.mean <= high + margin


@pytest.mark.slow
@settings(max_examples=25)
@given(
    twin.networks(most_nodes=7, most_arcs=12).filter(lambda network: network.node_count > 4),
    st.sampled_from([(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (2, 1)]),
    st.sampled_from(["spread", "profit"]),
)
def test_cascades_and_profit_agree_with_exact_values(network, plan, objective):
    prices = {"objective": objective, "cost_model": "degree"}
    problem = twin.on_columns(network, rounds=3000, precision="high", **prices)
    check_against_exact(problem, 4, *plan, slack=0.04)


@pytest.mark.parametrize(("l", "waits"), [(0, 0), (0, 1), (1, 1), (1, 2)])
def test_a_custom_objective_agrees_with_exact_values(l, waits):
    problem = cuts(6, 1)
    check_against_exact(type(problem)(problem.training[:1], rounds=1500), 4, l, waits, slack=1e-9)


def test_the_known_answers():
    """From an independent implementation, which allows 1.5%."""
    known = {(0, 0): 71.4, (0, 1): 76.2, (0, 2): 77.0, (0, 5): 77.6, (3, 1): 73.7, (3, 3): 75.7}
    set_up = Settings(tasks="audience", train_tasks=20, test_tasks=60, rounds=32)
    problem = CascadeProblem(load_network("community"), set_up)
    table = sweep(problem, 6, [0, 3], policies=["tgp"], waits=[0, 1, 2, 5]).table
    found = table.set_index(["l", "waits"]).spread
    assert {plan: found[plan] for plan in known} == pytest.approx(known, rel=0.015)


def test_a_limit_that_does_not_bind_is_tgp():
    assert spreads(sweep(community(), 4, waits=[4, 9])).equals(spreads(sweep(community(), 4)))
    assert train(community(), "tgp", 4, 0, waits=3).run() == train(community(), "tgp", 4, 0).run()


def test_each_limit_has_its_row_and_no_wait_is_blind_greedy():
    result = sweep(community(), 4, [0, 2], waits=[0, 1, 2])
    tgp = result.table[result.table.policy == "tgp"]
    assert tgp[["l", "waits"]].to_numpy().tolist() == [[l, w] for l in (0, 2) for w in (0, 1, 2)]
    assert tgp.spread[0] == result.table.query("policy == 'rmg'").spread.iloc[0]
    assert len(result.seeds.query("policy == 'tgp'")) == 2


def test_a_batch_does_not_depend_on_its_neighbours_and_is_its_trace():
    problem = community(test_tasks=1)
    result = sweep(problem, 5, [0, 2], waits=[0, 1, 2, 9], policies=["tgp"])
    for plan in result.plans:
        runs = [one_run(problem, problem.model(0), result.trained, plan, 0, w) for w in range(4)]
        assert [run.trace.scores["spread"] for run in runs] == result.units(plan)[:4].tolist()


def test_picks_in_a_batch_cannot_see_each_others_cascades():
    trained = train(community(), "tgp", 6, 0, waits=1)
    runs = [[pick.item for pick in trained.run(world=world).picks] for world in range(20)]
    assert len({tuple(run[:3]) for run in runs}) == 1 < len({run[3] for run in runs})


@pytest.mark.parametrize(
    ("l", "waits", "sizes"), [(0, 0, [7]), (0, 2, [3, 2, 2]), (2, 0, [7]), (2, 2, [2, 3, 2])]
)
def test_a_real_campaign_launches_the_traces_batches(l, waits, sizes):
    trained = train(community(), "tgp", 7, l, waits=waits)
    picks, campaign = trained.run(task=1).picks, trained.start(1)
    for number, size in enumerate(sizes):
        batch = [pick for pick in picks if pick.launch == number]
        assert campaign.next_seeds() == [pick.item for pick in batch] and len(batch) == size
        campaign.observe([b for pick in batch for wave in pick.waves for _, b in wave.fired])
    assert campaign.next_seeds() == []


def test_a_batch_goes_out_short_when_nobody_is_left():
    problem = twin.certain("a b, a c, a d, e e")
    trained = train(problem, "tgp", 4, 1, waits=1)
    trace, campaign = trained.run(), trained.start(0)
    assert ([pick.item for pick in trace.picks], trace.ended_early) == (["a", "e"], True)
    campaign.observe(["b", "c", "d"])
    assert campaign.next_seeds() == ["e"]
    assert sweep(problem, 4, 1, waits=1).table.spread[0] == trace.scores["spread"] == 5


@pytest.mark.parametrize(
    ("policy", "waits", "cause"),
    [("tgp", -1, "0 or more"), ("tgp", 1.5, "whole number"), ("rmg", 1, "only to the policy")],
)
def test_a_bad_limit_is_refused(policy, waits, cause):
    with pytest.raises(InputError, match=cause):
        train(community(), policy, 3, 0, waits=waits)
    with pytest.raises(InputError, match=cause):
        sweep(community(), 3, policies=[policy], waits=waits)
