import networkx as nx
import numpy as np
import pytest

from asm_core import InputError, Network, Settings, load_network
from asm_core.cascades.tasks import Tasks
from asm_core.objectives.protocol import Task

COMMUNITY, TEACHING = load_network("community"), load_network("teaching")


def products(network, training=False, **settings):
    tasks = Tasks(network, Settings(**settings))
    return np.array([tasks.probabilities(Task(number, training)) for number in range(20)])


def test_paper_tasks_are_a_fair_choice_of_two_values():
    chances = products(COMMUNITY, p_high=0.3, p_low=0.02)
    assert set(chances.ravel()) == {0.3, 0.02}
    assert (chances == 0.3).mean() == pytest.approx(0.5, abs=0.01)


def test_trivalency():
    assert set(products(COMMUNITY, tasks="trivalency").ravel()) == {0.1, 0.01, 0.001}


def test_training_and_test_tasks_are_independent_unless_told():
    past = products(COMMUNITY, training=True)
    assert (past == products(COMMUNITY)).mean() == pytest.approx(0.5, abs=0.01)
    assert np.array_equal(past, products(COMMUNITY, test_on_training=True))


def test_the_difference_control_scales_how_products_differ():
    same, half, full = (products(COMMUNITY, tasks="audience", difference=d) for d in (0, 0.5, 1))
    assert np.ptp(same) == pytest.approx(0)
    assert half.std(axis=0) == pytest.approx(full.std(axis=0) / 2)
    assert (full > 0.2).mean() == pytest.approx(3 / 8, abs=0.03)


def test_varied_tasks_stay_probabilities_around_their_column():
    network = Network.from_edges([("a", "b", 0), ("b", "c", 0.3), ("c", "a", 1)], columns=["p"])
    never, some, always = products(network, tasks="varied").T
    assert (set(never), set(always)) == ({0}, {1})
    assert 0 <= some.min() < 0.3 < some.max() <= 0.6


def test_columns_are_split_as_asked():
    tasks = Tasks(TEACHING, Settings(tasks="columns", test_columns=["Cookbook"]))
    assert [tasks.name(Task(n, True)) for n in range(2)] == ["Running shoes", "Board game"]
    assert (tasks.test_count, tasks.name(Task(0))) == (1, "Cookbook")


@pytest.mark.parametrize(
    ("network", "settings", "cause"),
    [
        (COMMUNITY, {"tasks": "columns"}, "the graph has none"),
        (TEACHING, {"tasks": "columns", "train_columns": ["Tea"]}, "called 'Tea'"),
        (TEACHING, {"tasks": "columns", "train_columns": list(TEACHING.columns)}, "left to test"),
        (TEACHING, {"train_tasks": 0}, "train-tasks must be"),
        (TEACHING, {"p_high": float("nan")}, "p-high must be"),
        (TEACHING, {"precision": "best"}, "quick, standard, high"),
    ],
)
def test_bad_settings_name_their_cause(network, settings, cause):
    with pytest.raises(InputError, match=cause):
        Tasks(network, Settings(**settings))


def test_networkx_graphs_keep_labels_names_and_isolated_nodes():
    graph = nx.Graph([((0, 1), "b", {"tea": 0.2})])
    graph.add_node(7, name="Alone")
    network = Network.from_networkx(graph, columns=["tea"])
    assert network.labels == ((0, 1), "b", 7)
    assert network.position("Alone") == 2
    assert network.columns["tea"].tolist() == [0.2, 0.2]


@pytest.mark.parametrize(
    ("name", "nodes"), [("karate", 34), ("lesmis", 77), ("teaching", 12), ("coauthors", 15_233)]
)
def test_built_in_graphs(name, nodes):
    assert load_network(name).node_count == nodes
