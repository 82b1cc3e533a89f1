"""The set-up that suits a graph, the field's usual models, and settings that have no effect."""

import networkx as nx
import numpy as np
import pytest

from asm_core import (
    CascadeProblem,
    InputError,
    Network,
    ReadOptions,
    Settings,
    load_network,
    read_graph,
    recommend,
    sweep,
    train,
)
from asm_core.cascades.defaults import starting_settings, suited_to
from asm_core.cli import main
from asm_core.networks.communities import communities, modularity
from asm_core.objectives.protocol import Task
from tests import twin
from tests.conftest import CASES
from tests.sentences import numbers_in

FEW = {"train_tasks": 4, "test_tasks": 4, "rounds": 16}
DENSE = Network.from_networkx(nx.gnm_random_graph(700, 14_000, seed=1))
SPARSE = Network.from_networkx(nx.connected_caveman_graph(200, 4))


def with_columns(count):
    rows = [("hub", f"fan{n}", *[0.9] * count) for n in range(20)]
    return Network.from_edges(rows, columns=[f"p{n}" for n in range(count)])


def notes_of(network, **settings):
    return " ".join(sweep(CascadeProblem(network, Settings(**settings)), 1, 0).notes)


@pytest.mark.parametrize(("network", "reach"), [(DENSE, 70), (SPARSE, 80)])
def test_an_automatic_strength_meets_the_rule_and_is_called_assumed(network, reach):
    settings = Settings(usual_reach="auto", test_on_training=True, train_tasks=8, rounds=500)
    problem = CascadeProblem(network, settings)
    (spread,) = sweep(problem, 6, policies=["degree"]).table.spread
    assert spread == pytest.approx(reach, rel=0.06)
    assert numbers_in(problem.basis) == [6, reach] and "assumed strength" in problem.basis
    assert not problem.tasks.facts[2].is_real


def test_where_no_strength_meets_the_rule_the_products_stay_and_a_note_says_so():
    pairs = Network.from_edges([(n, -n) for n in range(1, 400)])
    auto, plain = (CascadeProblem(pairs, Settings(usual_reach=r, **FEW)) for r in ("auto", None))
    assert np.array_equal(auto.probabilities(0), plain.probabilities(0))
    assert "not scaled" in train(auto, "gt", 1).notes[0]


@pytest.mark.parametrize("value", ["Auto", "", 0, [20]])
def test_any_other_usual_reach_is_refused(value):
    with pytest.raises(InputError, match="auto or a number"):
        Settings(usual_reach=value)


@pytest.mark.parametrize("name", ["karate", "lesmis", "community", "teaching"])
def test_modularity_agrees_with_networkx(name):
    network = load_network(name)
    graph, found = nx.Graph(twin.arcs_of(network)), communities(network)
    groups = [np.flatnonzero(found == number).tolist() for number in range(found.max() + 1)]
    assert modularity(network, found) == pytest.approx(nx.community.modularity(graph, groups))


def test_the_starting_settings_fill_in_only_what_a_file_leaves_open():
    assert starting_settings(SPARSE) == {"tasks": "audience", "usual_reach": "auto"}
    assert starting_settings(DENSE) == {"tasks": "paper", "usual_reach": "auto"}
    assert starting_settings(with_columns(2)) == {}
    log = read_graph(CASES / "tables" / "log_twitter.csv", ReadOptions(period="day")).network
    assert starting_settings(log) == {"usual_reach": "auto"}


@pytest.mark.parametrize(
    ("network", "fault", "flags"),
    [(DENSE, "too high", "--tasks paper"), (SPARSE, "hardly spreads", "--tasks audience")],
)
def test_an_implausible_strength_comes_with_flags_that_mend_it(
    network, fault, flags, tmp_path, capsys
):
    nx.write_edgelist(nx.Graph(twin.arcs_of(network)), path := tmp_path / "ties.txt", data=False)
    command = ["sweep", str(path), "--k", "1", "--train-tasks", "4", "--test-tasks", "2"]
    assert main(command) == 0
    said = capsys.readouterr().err
    assert fault in said and f"{flags} --usual-reach auto" in said
    assert main([*command, *flags.split(), "--usual-reach", "auto"]) == 0
    assert fault not in capsys.readouterr().err

    assert "give usual_reach='auto'" in notes_of(network, tasks="paper", **FEW)
    assert "usual_reach='auto'" in notes_of(network, **FEW)
    assert "usual_reach" not in notes_of(network, p_high=0.11, **FEW)  # that names a strength


def test_the_weighted_cascade_has_its_exact_spread():
    network = load_network(CASES / "field" / "plain_wc.txt")
    problem = CascadeProblem(network, Settings(tasks="weighted", difference=0, rounds=2000))
    (spread,) = sweep(problem, 1, policies=["given"], seeds=["h"]).table.spread
    assert spread == pytest.approx(9 + 1 / 2 + (1 - 2 / 3 * 5 / 6), abs=0.01)


def test_weighted_products_vary_around_one_over_the_in_degree():
    network = load_network("karate")
    degree = nx.DiGraph(twin.arcs_of(network)).in_degree
    classic = np.array([1 / degree[head] for head in network.heads])
    tasks = CascadeProblem(network, Settings(tasks="weighted", difference=0.5)).tasks
    chances = np.array([tasks.probabilities(Task(number)) for number in range(400)])
    assert chances.mean(axis=0) == pytest.approx(classic, rel=0.06)
    assert (chances / classic).max() == pytest.approx(1.5, abs=0.01)


@pytest.mark.slow
def test_the_published_spread_of_fifty_seeds_on_nethept(public_graph):
    network = load_network(public_graph("NetHEPT.txt"), directed=True)
    settings = Settings(tasks="weighted", difference=0, train_tasks=2, test_tasks=2, rounds=2000)
    (spread,) = sweep(CascadeProblem(network, settings), 50, policies=["gt"]).table.spread
    assert spread == pytest.approx(1296, rel=0.01)


def test_one_uniform_probability():
    problem = CascadeProblem(load_network("karate"), Settings(tasks="uniform", p=0.05))
    assert set(problem.probabilities(3)) == {0.05}


@pytest.mark.parametrize(
    ("count", "chosen", "training", "testing", "note"),
    [
        (6, {}, "012", "345", ""),
        (6, {"train_columns": ("p0", "p1", "p2", "p3", "p4")}, "01234", "5", ""),
        (6, {"test_columns": ("p0",)}, "12", "0", "Neither"),
        (6, {"train_columns": ("p3", "p4", "p5")}, "345", "012", ""),
        (4, {"train_columns": ("p0", "p1", "p2", "p3")}, "0123", "23", "both"),
        (3, {}, "012", "012", "both"),
        (2, {}, "01", "01", "both"),
    ],
)
def test_the_sides_overlap_only_with_a_note(count, chosen, training, testing, note):
    network = with_columns(count)
    problem = CascadeProblem(network, suited_to(network, Settings(rounds=4, **chosen)))
    assert ["".join(side).replace("p", "") for side in problem.tasks.sides] == [training, testing]
    notes = [each for each in recommend(problem, 1).notes if "learnt from" in each]
    assert [note in each for each in notes] == [True] * bool(note)
    assert problem.tasks.are_tests_new == (note != "both")


def test_testing_on_the_past_is_part_of_the_basis():
    assert "on the past products" in CascadeProblem(DENSE, Settings(test_on_training=True)).basis


def test_a_networks_own_probabilities_are_not_ignored_in_silence():
    problem = CascadeProblem(with_columns(1))
    for notes in (train(problem, "gt", 1).notes, sweep(problem, 1).notes):
        assert any("tasks='varied'" in note for note in notes)
    assert not notes_of(with_columns(1), tasks="varied")


@pytest.mark.parametrize(
    "unused",
    [
        {"p_high": 0.5},
        {"p": 0.5},
        {"usual_seeds": 3},
        {"seed_cost": 2.0},
        {"test_columns": ("p0",)},
        {"tasks": "paper", "difference": 0.5},
        {"tasks": "columns", "train_tasks": 7},
        {"test_on_training": True, "test_tasks": 7},
    ],
)
def test_a_setting_that_changes_nothing_is_named(unused):
    def run(settings):
        problem = CascadeProblem(with_columns(2), Settings(**{"tasks": "audience"} | settings))
        return sweep(problem, 2, 1, policies=["tgp"])

    *_, name = unused
    given, left_out = run(unused), run({key: unused[key] for key in unused if key != name})
    assert given.table.spread.tolist() == left_out.table.spread.tolist()
    assert [f"{name}=" in " ".join(each.notes) for each in (given, left_out)] == [True, False]


def test_the_commands_name_unused_flags_and_each_others_defaults(capsys):
    assert main(["plan", "karate", "--k", "1", "--p-high", "0.5", "--p-low", "0.01"]) == 0
    out, err = capsys.readouterr()
    assert "--p-high 0.5 --p-low 0.01" in out and "--tasks audience" in out and "--rounds 64" in err
    assert main(["sweep", "karate", "--k", "1"]) == 0
    assert "--tasks paper" in capsys.readouterr().err
    assert main(["sweep", "karate", "--k", "1", "--tasks", "paper"]) == 0
    assert "--tasks" not in capsys.readouterr().err


def test_train_warns_of_seeds_that_it_does_not_use():
    with pytest.warns(UserWarning, match="seeds are not used"):
        train(twin.certain("a b"), "gt", 1, seeds=["b"])


@pytest.mark.parametrize("objective", ["spread", "profit"])
def test_a_short_list_has_the_interval_of_its_own_length(objective):
    problem = CascadeProblem(load_network("karate"), Settings(objective=objective, **FEW))
    tables = [sweep(problem, k, policies=["given"], seeds=["0", "33"]).table for k in (2, 20)]
    ends = [name for name in tables[0] if "ci_" in name and "gain" not in name]
    assert tables[0][ends].equals(tables[1][ends])
    assert tables[1].ci_low[0] < tables[1].spread[0] < tables[1].ci_high[0]


def test_two_readings_of_the_same_arcs_have_their_own_fingerprints():
    one, other = (Network.from_edges(["ab", "ba"], directed=way) for way in (True, False))
    assert one.fingerprint != other.fingerprint
