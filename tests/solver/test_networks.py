"""Networks made from Python, and what a caller may get wrong."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from asm_core import CascadeProblem, InputError, Network, Settings, load_network, sweep, train

FEW = Settings(train_tasks=1, test_tasks=1, rounds=2)


@pytest.mark.parametrize("missing", [None, float("nan"), np.float32("nan"), pd.NA, pd.NaT])
def test_a_missing_end_is_refused(missing):
    with pytest.raises(InputError, match="missing value, not a node"):
        Network.from_edges([("a", "b"), ("b", missing)])


def test_parallel_edges_warn_only_if_a_probability_is_lost(recwarn):
    Network.from_edges([("a", "b", 0.1), ("a", "b", 0.1), ("b", "a", 0.2)], columns=["p"])
    assert not recwarn
    graph = nx.MultiDiGraph([("a", "b", {"p": 0.1}), ("a", "b", {"p": 0.9})])
    with pytest.warns(UserWarning, match="Parallel edges have different probabilities"):
        assert Network.from_networkx(graph, columns=["p"]).columns["p"].tolist() == [0.1]


def test_a_misspelt_column_is_named():
    with pytest.raises(InputError, match="attribute 'wieght'; the edges have 'weight'"):
        Network.from_networkx(nx.karate_club_graph(), columns=["wieght"])


def test_integer_keys_find_the_people_of_a_file(tmp_path):
    (path := tmp_path / "ties.csv").write_text("1,2\n3,4\n")
    policy = train(CascadeProblem(load_network(path, directed=True), FEW), "tgp", 1, 0)
    assert policy.start({(1, 2): 0, (3, 4): 1}).next_seeds() == ["3"]
    with pytest.raises(InputError, match="No probability is given for the edge '3' to '4'"):
        policy.start({(1, 2): 0})


def test_seeds_that_no_policy_uses_warn():
    with pytest.warns(UserWarning, match='"given" is not among the policies'):
        sweep(CascadeProblem(load_network("teaching"), FEW), 1, seeds=["A"])


def test_loading_a_doubtful_file_warns(tmp_path):
    (path := tmp_path / "ties.csv").write_text("follower,followee\na,b\n")
    with pytest.warns(UserWarning, match="set reverse"):
        load_network(path)
