import json

import pytest

from asm_core import Network, exact_table, load_network, sweep, train
from benchmarks import known_answers
from tests.conftest import CASES
from tests.twin import certain, on_columns


@pytest.fixture(params=range(4))
def tiny(request):
    case = json.loads((CASES / "tiny.json").read_text())[request.param]
    rows = [(*arc, *chances) for arc, *chances in zip(case["arcs"], *case["tasks"], strict=True)]
    declared = [(node, node, 0, 0, 0) for node in case["nodes"]]
    network = Network.from_edges(declared + rows, columns=["one", "two", "three"])
    return case, on_columns(network, rounds=4000)


def test_greedy_order(tiny):
    case, problem = tiny
    assert train(problem, "gt", case["k"]).initial_set == case["greedy_order"]


@pytest.mark.slow
def test_sampled_tgp(tiny):
    case, problem = tiny
    spreads = sweep(problem, case["k"], policies=["tgp"]).table.spread.tolist()
    assert spreads == pytest.approx(case["tgp_by_l"], rel=0.01)


def test_exact_tgp_and_optimum(tiny):
    case, problem = tiny
    table = exact_table(problem, case["k"], ["tgp"])
    assert table.value.tolist() == pytest.approx(case["tgp_by_l"], abs=1e-6)
    assert table.optimum.tolist() == pytest.approx(case["optimal_by_l"], abs=1e-6)


@pytest.mark.slow
def test_nethept(public_graph):
    """Two rows of the table. `make bench ONLY=known_answers` checks all eight."""
    network = load_network(public_graph("NetHEPT.txt"), directed=False)
    assert (network.node_count, network.arc_count) == (15_233, 62_752)
    spread_error, gain_error = known_answers.errors(network, [(20, 10), (30, 27)])
    assert spread_error < 0.02
    assert gain_error < 2.5


def test_gains_never_go_negative():
    training = train(certain("a b, a c, d e"), "gt", 3).training
    assert [pick.expected for pick in training] == [3, 2, 0]


@pytest.mark.parametrize(("policy", "l"), [("gt", 2), ("tgp", 0), ("tgp", 1), ("rmg", 0)])
def test_overlap_is_not_counted_twice(policy, l):
    trace = train(certain("a x, a y, a z, b x, b y, c w"), policy, 2, l).run()
    assert [pick.item for pick in trace.picks] == ["a", "c"]
    assert trace.scores == {"spread": 6}


def test_labels_of_mixed_kinds_stay_as_written():
    trace = train(certain("10 20, 20 alice"), "given", 1, seeds=["10"]).run()
    assert trace.scores == {"spread": 3}
    assert [wave.fired for wave in trace.picks[0].waves] == [(("10", "20"),), (("20", "alice"),)]


def test_with_no_chance_the_spread_is_k():
    policies = ["tgp", "rmg", "gt", "degree", "random"]
    table = sweep(certain("a b, b c, c d, d e", probability=0), 3, policies=policies).table
    assert set(table.spread) == {3}
