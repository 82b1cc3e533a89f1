import math
import random
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asm_core import (
    CascadeProblem,
    CustomProblem,
    InputError,
    Objective,
    exact_table,
    load_network,
    sweep,
)
from asm_core.exact.solver import Solver
from asm_core.policies.trgp import TRGP
from tests import twin


class Cut(Objective):
    """The weight of arcs that leave the picked items that work: never negative, not monotone."""

    def __init__(self, size, seed):
        chance = random.Random(seed)
        self.items = range(size)
        self.works = [chance.choice([0.3, 0.7, 1]) for _ in self.items]
        pairs = [(a, b) for a in self.items for b in self.items if a != b]
        self.weights = {pair: chance.expovariate(1) for pair in pairs if chance.random() < 0.6}

    def states(self, item, seen):
        return {True: self.works[item], False: 1 - self.works[item]}

    def utility(self, seen):
        return sum(w for (a, b), w in self.weights.items() if seen.get(a) and not seen.get(b))


class Ones(Objective):
    """Ten items worth 1 each, and one worth nothing so that k = 11 is possible."""

    items = range(11)

    def states(self, item, seen):
        return {"picked": 1}

    def utility(self, seen):
        return sum(item < 10 for item in seen)


def promised(k, l):
    if l in (0, k):
        return 1 / math.e
    if k - l == 1:
        return 1 / (1 + math.e)
    if l == 1:
        return 1 / (2 * math.e)
    return (1 - 1 / l) ** l * (1 - 1 / (k - l)) ** (k - l) / 2


def cuts(size, case, **options):
    return CustomProblem([Cut(size, 3 * case + task) for task in range(3)], **options)


@given(twin.networks(most_nodes=6, most_arcs=9, columns=3), st.integers(1, 3))
def test_tgp_gets_half_of_the_optimum(network, k):
    table = exact_table(twin.on_columns(network), k)
    assert (table.value <= table.optimum + 1e-9).all()
    tgp = table[table.policy == "tgp"]
    assert tgp.floor.tolist() == pytest.approx((tgp.optimum / 2).tolist())
    assert (tgp.value >= tgp.floor).all()
    assert (tgp.optimum.diff().dropna() <= 1e-9).all()


@given(st.integers(0, 10**6), st.sampled_from([2, 4, 5]))
def test_trgp_keeps_its_ratios_where_a_pick_can_hurt(seed, k):
    for row in exact_table(cuts(5, seed), k, ["trgp"]).itertuples():
        assert row.ratio == pytest.approx(promised(k, row.l))
        assert row.floor <= row.value <= row.optimum + 1e-9


@given(twin.networks(most_nodes=6, most_arcs=8, columns=2))
def test_trgp_keeps_its_ratios_on_profit(network):
    problem = twin.on_columns(network, objective="profit", seed_cost=1)
    table = exact_table(problem, min(4, network.node_count), ["trgp"])
    assert (table.value >= table.floor - 1e-9).all()


def test_the_cut_instances_are_truly_non_monotone():
    for seed in range(10):
        task = Solver(cuts(5, seed)).tasks[0]
        assert (
            min(task.value(range(5)) - task.value(four) for four in combinations(range(5), 4)) < 0
        )
    assert exact_table(cuts(5, 0), 5, ["tgp"]).floor.isna().all()


def test_the_general_ratio_is_at_least_one_in_32():
    ratios = [TRGP.variant(k, l).ratio for k in range(4, 40) for l in range(2, k - 1)]
    assert min(ratios) == pytest.approx(1 / 32)


def test_the_ten_item_case_needs_the_corrected_weights():
    solver = Solver(CustomProblem([Ones()]))
    optimum = solver.optimum(11, 10)
    assert solver.value("trgp", 11, 10) / optimum == pytest.approx(0.503, abs=5e-4)
    initial = sum(len(picks) * chance for picks, chance in solver.initial_sets(10, 10).items())
    as_printed = (initial + math.e * 1) / (1 + math.e) / optimum
    assert as_printed == pytest.approx(0.248, abs=5e-4)
    assert as_printed < 1 / (1 + math.e)


def test_no_floor_is_shown_where_profit_can_be_negative():
    problem = twin.certain("a b, c d", objective="profit", seed_cost=1.5)
    assert exact_table(problem, 2).floor.isna().all()


def test_the_running_policies_agree_with_their_exact_values():
    """Sweeps average over 16 trainings, so several seeds are pooled."""
    policies, k, seed = ["tgp", "rmg", "gt", "trgp"], 4, 0
    exact = exact_table(cuts(5, seed), k).set_index(["policy", "l"]).value
    tables = [
        sweep(cuts(5, seed, rounds=48, seed=s), k, policies=policies).table for s in range(12)
    ]
    for row, plan in enumerate(zip(tables[0].policy, tables[0].l, strict=True)):
        values = [table.utility[row] for table in tables]
        mean = sum(values) / 12
        error = math.sqrt(sum((value - mean) ** 2 for value in values) / 11 / 12)
        assert mean == pytest.approx(exact[plan], abs=4.5 * error)


def test_large_instances_are_refused():
    with pytest.raises(InputError, match="34 items, and the limit is 12"):
        exact_table(CascadeProblem(load_network("karate")), 2)
    with pytest.raises(InputError, match="more than 100 outcomes"):
        Solver(cuts(5, 0), most_outcomes=100).optimum(4, 0)


def test_a_faulty_objective_is_named():
    class Unfair(Ones):
        def states(self, item, seen):
            return {"heads": 0.5, "tails": 0.6}

    with pytest.raises(InputError, match="add up to 1"):
        sweep(CustomProblem([Unfair()]), 1)
    with pytest.raises(InputError, match="same items"):
        CustomProblem([Ones(), Cut(3, 0)])
