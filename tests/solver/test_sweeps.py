import math
from threading import Event

import numpy as np
import pytest

from asm_core import CascadeProblem, InputError, Settings, load_network, sweep
from asm_core.errors import Cancelled
from asm_core.policies.plan import Plan
from asm_core.results.intervals import estimate, t_quantile
from asm_core.runs.race import one_run
from tests.twin import certain, run_plans

EVERY_POLICY = ["tgp", "rmg", "gt", "trgp", "degree", "random"]


def community(**settings):
    small = {"tasks": "audience", "train_tasks": 6, "test_tasks": 6, "rounds": 20}
    return CascadeProblem(load_network("community"), Settings(**small | settings))


def spreads(result):
    return result.table.drop(columns="answer_seconds")


def test_tgp_and_rmg_at_l_equal_k_are_gt():
    result = sweep(community(), 5, 5)
    assert result.table.spread.nunique() == 1
    assert set(result.table.gain_ci_high) == {0}
    assert result.seeds.groupby("policy").seed.agg(tuple).nunique() == 1


def test_workers_change_nothing_and_the_seed_does():
    one, three = (sweep(community(), 4, policies=EVERY_POLICY, workers=n) for n in (1, 3))
    assert spreads(one).equals(spreads(three))
    assert not spreads(one).equals(spreads(sweep(community(seed=1), 4, policies=EVERY_POLICY)))


def test_a_point_does_not_depend_on_what_else_is_run():
    together = sweep(community(), [3, 5], [0, 2], policies=EVERY_POLICY)
    for policy in EVERY_POLICY:
        alone = sweep(community(), 5, 2, policies=[policy])
        assert alone.score(alone.plans[0]) == together.score(alone.plans[0])


def test_a_traced_run_is_the_sweeps_own():
    problem = community(test_tasks=1, objective="profit", seed_cost=4)
    result, model = sweep(problem, 4, [1, 2], policies=EVERY_POLICY), problem.model(0)
    for plan in result.plans:
        traces = [one_run(problem, model, result.trained, plan, 0, world)[0] for world in range(4)]
        assert [trace.scores["profit"] for trace in traces] == result.units(plan)[:4].tolist()


def test_adapting_pays_where_products_differ():
    result = sweep(community(train_tasks=20, test_tasks=20), 6, 0, policies=EVERY_POLICY)
    tgp, rmg = Plan("tgp", 6, 0), Plan("rmg", 6, 0)
    assert result.gain(tgp, over=rmg).low > 0
    assert result.gain(rmg).low > 0
    assert result.gain(Plan("random", 6, 6)).high < 0


def test_rmg_trains_at_random_and_not_like_greedy():
    seeds = sweep(community(), 6, 3).seeds
    sets = seeds.groupby(["policy", "training"]).seed.agg(frozenset)
    assert sets["rmg"].nunique() > 1
    assert set(sets["rmg"].map(len)) == {3}


def test_l_as_a_share_of_k():
    table = sweep(community(), [5, 10], l_share=0.2).table
    assert table[["k", "l"]].to_numpy().tolist() == [[5, 1], [10, 2]] * 2 + [[5, 5], [10, 10]]


def test_the_cost_at_test_time():
    table = sweep(community(), 4, [0, 1, 3, 4]).table
    assert table.picks_left.tolist() == [4, 3, 1, 0, 4, 3, 1, 0, 0]
    assert table.waits.tolist() == [3, 3, 1, 0, 0, 0, 0, 0, 0]
    assert (table.answer_seconds > 0).equals(table.picks_left > 0)


def test_intervals_take_the_task_as_the_unit_and_pair_the_gain():
    result = sweep(community(), 3, 0)
    row, tgp, gt = result.table.iloc[0], *(result.units(p) for p in result.plans[::2])
    assert len(tgp) == 6
    assert row.ci_high - row.spread == pytest.approx(2.5706 * tgp.std(ddof=1) / 6**0.5, rel=1e-4)
    margin = 2.5706 * (tgp - gt).std(ddof=1) / 6**0.5
    assert row.gain_ci_high - row.gain_over_gt == pytest.approx(margin, rel=1e-4)


@pytest.mark.parametrize(("freedom", "point"), [(1, 12.706), (4, 2.776), (49, 2.010), (9999, 1.96)])
def test_students_t(freedom, point):
    assert t_quantile(freedom) == pytest.approx(point, abs=1e-3)


def test_one_unit_gives_no_interval():
    assert math.isnan(estimate(np.array([3.0])).low)
    assert "one test task" in sweep(community(test_tasks=1), 2).notes[0]


def test_progress_is_reported_and_a_sweep_can_be_stopped():
    stop, seen = Event(), []

    def progress(report):
        seen.append((report.done, report.result and len(report.result.tasks)))
        if report.done == 2:
            stop.set()

    with pytest.raises(Cancelled):
        run_plans(community(), [Plan("tgp", 3, 0)], workers=1, progress=progress, stop=stop)
    assert seen == [(0, None), (1, 1), (2, 2)]


def test_profit_is_value_less_every_seeds_cost():
    problem = certain("a b, a c, d e", objective="profit", person_value=2, seed_cost=3)
    table = sweep(problem, 3, 0, policies=["tgp", "gt"]).table
    # TGP stops when nobody is left; GT pays for a third, spent seed.
    assert table[["spread", "profit"]].to_numpy().tolist() == [[5, 4], [5, 1]]


def test_costs_by_degree_and_from_a_list():
    plain = certain("a b, a c, d e", objective="profit", seed_cost=1.6, cost_model="degree")
    assert plain.prices.costs.tolist() == pytest.approx([3, 1, 1, 2, 1])
    listed = CascadeProblem(plain.network, plain.settings, costs={"a": 9})
    assert sweep(listed, 1, policies=["gt"]).table.profit[0] == pytest.approx(0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"k": 2, "l": 3}, "from 0 to k = 2"),
        ({"k": 4}, "more than the 3 nodes"),
        ({"k": 0}, "at least 1"),
        ({"k": 1.5}, "whole number"),
        ({"k": 2, "l": []}, "nothing to run"),
        ({"k": 2, "l": 1, "l_share": 0.5}, "not both"),
        ({"k": 2, "policies": ["best"]}, "Unknown policy"),
        ({"k": 2, "policies": ["given"]}, "needs a list"),
        ({"k": 2, "policies": ["given"], "seeds": ["z"]}, "no node called 'z'"),
        ({"k": 2, "policies": ["given"], "seeds": ["a", "a"]}, "twice"),
        ({"k": 2, "workers": 0}, "at least 1"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        sweep(certain("a b, b c"), **arguments)
