import networkx as nx
import pytest

from asm_core import CascadeProblem, InputError, Network, Settings, load_network, sweep, train
from asm_core.policies.plan import Plan

FEW = {"train_tasks": 2, "test_tasks": 2, "rounds": 8}


def always(graph):
    return CascadeProblem(Network.from_networkx(graph), Settings(p_high=1, p_low=1, **FEW))


@pytest.mark.slow
@pytest.mark.parametrize(
    "graph",
    [nx.star_graph(20_000), nx.path_graph(20_000), nx.complete_graph(300)],
    ids=["star", "path", "clique"],
)
def test_probability_one_reaches_everyone(graph):
    assert set(sweep(always(graph), 3, [0, 2]).table.spread) == {len(graph)}


def test_a_huge_gain_is_estimated_from_few_roots_without_swinging():
    problem = always(nx.path_graph(20_000))
    assert problem.model(0).sample.strata[0].weight > 1
    for task in range(2):
        assert problem.model(task).sample.gains.max() == pytest.approx(20_000, rel=0.02)


def test_after_a_huge_cascade_the_small_parts_are_still_ranked():
    parts = [nx.path_graph(size) for size in (8000, 2, 9, 3, 7, 1)]
    table = sweep(always(nx.disjoint_union_all(parts)), 3, [0, 1]).table
    assert set(table.spread) == {8016}


def test_a_long_one_way_path_is_seeded_at_its_start():
    table = sweep(always(nx.path_graph(5000, nx.DiGraph)), 1, 0).table
    assert table.spread.min() >= 0.99 * 5000


def test_a_dense_graph_keeps_the_policies_in_order(public_graph):
    network = load_network(public_graph("facebook.txt"))
    settings = Settings(train_tasks=2, test_tasks=4, rounds=8, precision="quick")
    problem = CascadeProblem(network, settings)
    result = sweep(problem, 8, 2)
    assert problem.model(0).is_rough
    assert result.gain(Plan("tgp", 8, 2), over=Plan("rmg", 8, 2)).mean > 0
    assert result.gain(Plan("rmg", 8, 2)).high > 0


def test_a_small_memory_budget_is_kept_and_reported():
    network = load_network("coauthors")
    tight, ample = (CascadeProblem(network, Settings(memory_mb=mb, **FEW)) for mb in (16, 1500))
    assert "memory budget lowered the precision" in sweep(tight, 2, 1).notes[0]
    assert tight.model(0).footprint < 16 * 2**20 / 3 < ample.model(0).footprint
    assert sweep(ample, 2, 1).notes == ()


def test_a_network_with_no_ties():
    problem = CascadeProblem(Network.from_networkx(nx.empty_graph(4)), Settings(tasks="audience"))
    assert train(problem, "tgp", 4, 2).run().scores == {"spread": 4}
    with pytest.raises(InputError, match="no ties"):
        sweep(problem, 4)
