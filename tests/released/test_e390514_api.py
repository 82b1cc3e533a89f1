"""The Python API as release e390514 documents it. Never edit this file: add to the API instead."""

import dataclasses
import inspect

import networkx as nx
import pytest

import asm_core
from asm_core import (
    CascadeProblem,
    CustomProblem,
    InputError,
    Network,
    Objective,
    ReadOptions,
    Settings,
    exact_table,
    load_network,
    read_graph,
    read_node_costs,
    sweep,
    train,
)

NEEDED = inspect.Parameter.empty
SETTINGS = {
    "tasks": "paper",
    "p_high": 0.1,
    "p_low": 0.01,
    "difference": 1,
    "train_columns": (),
    "test_columns": (),
    "train_tasks": 50,
    "test_tasks": 50,
    "test_on_training": False,
    "rounds": 100,
    "precision": "standard",
    "seed": 0,
    "objective": "spread",
    "person_value": 1,
    "seed_cost": 1,
    "cost_model": "flat",
    "memory_mb": 1500,
}
READ_OPTIONS = "directed format header separator encoding sheet source target probabilities"
SWEEP_KEYWORDS = {"l_share": None, "policies": ("tgp", "rmg", "gt"), "seeds": ()}
SWEEP_KEYWORDS |= {"workers": None, "scheduler": None, "progress": None}
CALLS = [  # what is called, its arguments by position, and those by keyword
    (load_network, {"source": NEEDED}, {"directed": None}),
    (read_graph, {"source": NEEDED, "options": ReadOptions()}, {"name": None}),
    (read_node_costs, {"source": NEEDED}, {}),
    (ReadOptions, dict.fromkeys([*READ_OPTIONS.split(), "conversion"]), {}),
    (Network.from_networkx, {"graph": NEEDED}, {"columns": ()}),
    (Network.from_edges, {"edges": NEEDED}, {"directed": True, "columns": ()}),
    (Settings, {}, SETTINGS),
    (CascadeProblem, {"network": NEEDED, "settings": None}, {"costs": None}),
    (CustomProblem, {"training": NEEDED, "testing": None}, {"rounds": 100, "seed": 0}),
    (
        train,
        {"problem": NEEDED, "policy": NEEDED, "k": NEEDED, "l": None},
        {"seeds": (), "attempt": 0, "workers": None},
    ),
    (sweep, {"problem": NEEDED, "k": NEEDED, "l": None}, SWEEP_KEYWORDS),
    (exact_table, {"problem": NEEDED, "k": NEEDED, "policies": ("tgp", "rmg", "gt", "trgp")}, {}),
]
SCORES = ["ci_low", "ci_high", "gain_over_gt", "gain_ci_low", "gain_ci_high"]
COSTS = ["picks_left", "waits", "answer_seconds"]
SURE_TIES = [("a", "b", 1), ("b", "c", 1), ("a", "x", 0), ("d", "e", 1)]


def sure(costs=None, **settings):
    """a reaches b and c, d reaches e, and x is alone."""
    network = Network.from_edges(SURE_TIES, columns=["p"])
    settings = Settings(tasks="columns", test_on_training=True, **settings)
    return CascadeProblem(network, settings, costs=costs)


class Worth(Objective):
    items = ("one", "two", "three")

    def states(self, item, seen):
        return {"works": 1}

    def utility(self, seen):
        return sum(self.items.index(item) + 1 for item in seen)


def test_every_name_is_exported():
    names = "CascadeProblem CustomProblem InputError Network Objective ReadOptions Settings"
    names += " exact_table load_network read_graph read_node_costs sweep train"
    assert set(names.split()) <= set(asm_core.__all__)


@pytest.mark.parametrize(("call", "by_position", "by_keyword"), CALLS)
def test_arguments_keep_their_names_places_and_defaults(call, by_position, by_keyword):
    signature = inspect.signature(call)
    released = by_position | by_keyword
    assert list(signature.bind(*by_position.values(), **by_keyword).arguments)[
        : len(by_position)
    ] == list(by_position)
    assert signature.bind(**released).arguments == released
    assert {name: signature.parameters[name].default for name in released} == released


def test_bad_input_is_a_value_error_and_settings_are_frozen():
    assert issubclass(InputError, ValueError)
    with pytest.raises(InputError):
        Settings(rounds=0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        Settings().rounds = 1


@pytest.mark.parametrize(
    "choice",
    [
        *({"tasks": name} for name in ("paper", "trivalency", "audience", "columns", "varied")),
        *({"precision": name} for name in ("quick", "standard", "high")),
        *({"objective": "profit", "cost_model": name} for name in ("flat", "degree")),
    ],
)
def test_every_choice_of_a_setting_runs(choice):
    settings = Settings(train_tasks=2, test_tasks=2, rounds=4, **choice)
    assert sweep(CascadeProblem(load_network("teaching"), settings), 2, 1).table.spread.min() >= 2


@pytest.mark.parametrize(
    ("name", "nodes"),
    [("community", 320), ("teaching", 12), ("coauthors", 15_233), ("karate", 34), ("lesmis", 77)],
)
def test_built_in_graphs(name, nodes):
    assert load_network(name).node_count == nodes


def test_a_networks_fields():
    graph = nx.Graph([("a", "b", {"p": 0.5})])
    graph.nodes["a"]["name"] = "Customer A"
    network = Network.from_networkx(graph, columns=["p"])
    assert (list(network.labels), list(network.names)) == (["a", "b"], ["Customer A", "b"])
    assert (network.node_count, network.arc_count, network.directed) == (2, 2, False)
    assert list(network.columns["p"]) == [0.5, 0.5]


def test_reading_files(tmp_path):
    (path := tmp_path / "ties.csv").write_text("from;to;n;shoes\n007;NA;4;0,5\nNA;NA;2;0,1\n")
    reading = read_graph(path)
    assert list(reading.network.labels) == ["007", "NA"]
    assert reading.direction_reason and any("self-loop" in note for note in reading.notes)
    options = ReadOptions(
        False, "edges", True, "semicolon", "utf-8", None, "to", "from", ("shoes",)
    )
    network = read_graph(path, options).network
    assert (network.arc_count, list(network.columns)) == (2, ["shoes"])
    assert load_network(path, directed=True).arc_count == 1
    (costs := tmp_path / "costs.csv").write_text("node,cost\n007,2.5\n")
    assert read_node_costs(costs) == {"007": 2.5}


@pytest.mark.parametrize(
    ("option", "values"),
    [
        ("format", "edges matrix matrix-market graphml gexf gml pajek json"),
        ("separator", "comma semicolon tab pipe space aligned"),
        ("conversion", "share largest contacts percent"),
    ],
)
def test_every_reading_override_is_accepted(option, values):
    for value in values.split():
        assert getattr(ReadOptions(**{option: value}), option) == value


def test_a_trained_policy_and_its_trace():
    policy = train(sure(), "tgp", k=2, l=1)
    assert (policy.initial_set, list(policy.notes)) == (["a"], [])
    assert [(pick.phase, pick.item) for pick in policy.training] == [("training", "a")]
    trace = policy.run(task=0, world=3)
    assert (trace.policy, trace.k, trace.l, trace.task, trace.world) == ("tgp", 2, 1, 0, 3)
    assert (trace.scores, trace.ended_early) == ({"spread": 5}, False)
    first, second = trace.picks
    assert (first.phase, first.item, first.expected, first.gained) == ("initial", "a", 3, 3)
    assert (second.phase, second.total, second.spent, second.shortlist) == (
        "adaptive",
        5,
        False,
        (),
    )
    assert [(wave.fired, wave.failed) for wave in first.waves] == [
        ((("a", "b"),), (("a", "x"),)),
        ((("b", "c"),), ()),
    ]
    best = second.candidates[0]
    assert (best.item, best.gain, best.before, best.after) == ("d", 2, 2, None)
    assert [pick.phase for pick in train(sure(), "rmg", 2, 0).run().picks] == ["blind"] * 2
    guarded = train(sure(), "trgp", 3, 1, attempt=1, workers=1).run()
    assert guarded.variant and guarded.branch


@pytest.mark.parametrize("policy", ["tgp", "rmg", "gt", "trgp", "degree", "random", "given"])
def test_every_policy_runs(policy):
    seeds = ["x"] if policy == "given" else ()
    assert len(train(sure(), policy, 1, seeds=seeds).run().picks) == 1


@pytest.mark.parametrize("product", [0, "p", {(a, b): p for a, b, p in SURE_TIES}])
def test_a_real_campaign(product):
    campaign = train(sure(), "tgp", 3, 1).start(product)
    for seeds, reached in ((["a"], ["b", "c"]), (["d"], ["e"]), (["x"], [])):
        assert campaign.next_seeds() == seeds
        campaign.observe(reached)
    assert campaign.next_seeds() == []


def test_a_sweep():
    reports = []
    result = sweep(sure(), k=[2, 4], l_share=0.5, progress=reports.append)
    assert list(result.table)[:12] == ["policy", "k", "l", "spread", *SCORES, *COSTS]
    assert result.table[["policy", "k", "l", "waits"]].to_numpy().tolist() == [
        ["tgp", 2, 1, 1],
        ["tgp", 4, 2, 2],
        ["rmg", 2, 1, 0],
        ["rmg", 4, 2, 0],
        ["gt", 2, 2, 0],
        ["gt", 4, 4, 0],
    ]
    assert list(result.seeds)[:6] == ["policy", "k", "l", "training", "pick", "seed"]
    assert result.to_csv().startswith("policy,k,l,spread,") and "one test task" in result.notes[0]
    assert (reports[-1].done, reports[-1].total) == (1, 1)
    assert reports[-1].result.table.spread.tolist() == [5, 6] * 3


def test_profit_with_a_list_of_costs():
    table = sweep(sure({"a": 2}, objective="profit", person_value=2), 1, policies=["gt"]).table
    profit = ["profit", *(f"profit_{name}" for name in SCORES)]
    assert list(table)[:18] == ["policy", "k", "l", "spread", *SCORES, *profit, *COSTS]
    assert table.profit.tolist() == [4]


def test_exact_values():
    table = exact_table(sure(), k=1)
    assert list(table)[:7] == ["policy", "k", "l", "value", "optimum", "ratio", "floor"]
    assert table.iloc[0].tolist()[:7] == ["tgp", 1, 0, 3, 3, 0.5, 1.5]


def test_your_own_objective():
    problem = CustomProblem([Worth()], [Worth()], rounds=2, seed=1)
    assert sweep(problem, 2, 1).table.utility.tolist() == [5, 5, 5]
    assert exact_table(problem, 2).optimum.tolist()[0] == 5
    campaign = train(problem, "tgp", 2, 1).start(Worth())
    campaign.observe({"three": "works"})
    assert campaign.next_seeds() == ["two"]
