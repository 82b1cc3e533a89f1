"""What release fa83e36 adds to the Python API, as its docs describe it. Never edit this file."""

import csv
import inspect
import io
import zipfile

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
    load_campaign,
    load_network,
    read_graph,
    recommend,
    sweep,
    train,
)

NEEDED = inspect.Parameter.empty
READ_OPTIONS = """directed format header separator encoding sheet source target probabilities
    conversion targets lists product tie ignore reverse nodes verbatim accept"""
DOUBTS = """no-ties cut-short ends dropped-column header lists adjacency products zero-or-one ones
    repeats followers rounded-ids"""
HUBS = "abcdef"
FANS = {hub: [f"{hub}{n}" for n in range(6 - place)] for place, hub in enumerate(HUBS)}


def stars(**settings):
    """Six sure stars, from a with six fans down to f with one."""
    ties = [(hub, fan, 1) for hub in HUBS for fan in FANS[hub]]
    settings = Settings(tasks="columns", test_on_training=True, rounds=8, **settings)
    return CascadeProblem(Network.from_edges(ties, columns=["p"]), settings)


def seasons():
    """Star a suits both products, b only the first, and c only the second."""
    chances = {"a": (1, 1), "b": (1, 0), "c": (0, 1)}
    ties = [(hub, fan, *chances[hub]) for hub in chances for fan in FANS[hub]]
    network = Network.from_edges(ties, columns=["tea", "jam"])
    return CascadeProblem(network, Settings(tasks="columns", test_on_training=True, rounds=8))


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def campaign():
    return train(stars(), "tgp", 4, 2).start("p")


@pytest.fixture(scope="module")
def community():
    settings = Settings(tasks="audience", train_tasks=12, test_tasks=12, rounds=16)
    return CascadeProblem(load_network("community"), settings)


def test_every_name_is_exported():
    assert {"recommend", "load_campaign"} <= set(asm_core.__all__)


def test_arguments_keep_their_names_places_and_defaults(campaign):
    limits = {"keep": None, "waits": None, "min_l": 0, "unknown_product": False}
    for call, by_position, by_keyword in [
        (recommend, {"problem": NEEDED, "k": NEEDED}, limits | {"workers": None, "progress": None}),
        (train, {"problem": NEEDED, "policy": NEEDED, "k": NEEDED}, {"waits": None}),
        (sweep, {"problem": NEEDED, "k": NEEDED}, {"waits": None}),
        (ReadOptions, dict.fromkeys(READ_OPTIONS.split()), {}),
        (load_campaign, {"source": NEEDED}, {}),
        (train(stars(), "gt", 1).start, {"task": None}, {"like": None}),
        (recommend(stars(), 1).start, {"task": None}, {"like": None}),
        (campaign.observe, {"report": NEEDED}, {}),
        (campaign.decline, {"seed": NEEDED}, {}),
        (campaign.replace, {"seed": NEEDED, "other": NEEDED}, {}),
        (campaign.rule_out, {"people": NEEDED}, {}),
        (campaign.had_before, {"people": NEEDED}, {}),
        (campaign.report_late, {"people": NEEDED}, {}),
        (campaign.simulate, {"luck": 0}, {}),
        (campaign.undo, {"entry": -1}, {}),
        (campaign.save, {"path": NEEDED}, {}),
    ]:
        signature, released = inspect.signature(call), by_position | by_keyword
        assert list(signature.bind(*by_position.values()).arguments) == list(by_position)
        assert signature.bind(**released).arguments == released
        assert {name: signature.parameters[name].default for name in released} == released


@pytest.mark.parametrize(
    ("l", "waits", "batches", "launches"),
    [
        (0, 1, (3, 2), [0, 0, 0, 1, 1]),
        (2, 2, (2, 1), [0, 0, 1, 1, 2]),
        (2, 0, (3,), [0, 0, 0, 0, 0]),
        (2, 3, (), [0, 0, 1, 2, 3]),
    ],
)
def test_a_limit_on_waits_makes_batches(l, waits, batches, launches):
    trace = train(stars(), "tgp", 5, l, waits=waits).run()
    assert (trace.batches, [pick.launch for pick in trace.picks]) == (batches, launches)


def test_a_sweep_has_a_row_for_each_limit_that_binds():
    table = sweep(stars(), 4, 1, policies=["tgp"], waits=[0, 1, 3, 9]).table
    assert (table.waits.tolist(), table.spread.tolist()) == ([0, 1, 3], [22] * 3)
    assert sweep(stars(), 4, 1, policies=["learner"], waits=1).table.waits.tolist() == [1]


def test_advice_has_its_fields(community):
    seen = []
    advice = recommend(community, 4, waits=1, min_l=2, workers=1, progress=seen.append)
    assert (advice.policy, advice.k, advice.waits) == ("tgp", 4, 1) and advice.l >= 2
    assert advice.initial_set == train(community, "tgp", 4, advice.l, waits=1).initial_set
    assert advice.batches == (4 - advice.l,)
    for found in (advice.expected, advice.gain_over_gt, advice.gain_over_degree):
        assert 0 < found.low < found.mean < found.high
    assert advice.sentence in str(advice) and advice.basis in str(advice)
    assert all(isinstance(note, str) for note in advice.notes)
    assert advice.start().next_seeds() == advice.start(0).next_seeds() == advice.initial_set
    assert seen[-1].done == seen[-1].total and len(seen[-1].result.table)


def test_the_share_kept_trades_reach_for_ease(community):
    fixed, best = (recommend(community, 3, keep=keep) for keep in (0.3, 1))
    assert (fixed.policy, fixed.l, fixed.waits, fixed.gain_over_gt.mean) == ("gt", 3, 0, 0)
    assert best.l < 3 and best.expected.mean > fixed.expected.mean


def test_an_unknown_product_gets_a_plan_that_is_not_told(community):
    assert recommend(community, 2, unknown_product=True).policy in ("learner", "gt", "degree")


def test_seeding_nobody():
    advice = recommend(stars(objective="profit", seed_cost=50), 2)
    assert (advice.policy, advice.initial_set) == (None, [])


def test_the_plans_csv(community):
    advice = recommend(community, 4, waits=1, min_l=2)
    *people, batch = rows(advice.to_csv())
    assert list(batch)[:5] == ["launch", "chosen", "seeds", "name", "id"]
    assert [row["id"] for row in people] == advice.initial_set
    assert {(row["launch"], row["chosen"], row["seeds"]) for row in people} == {
        ("1", "in advance", "1")
    }
    assert list(batch.values())[:5] == ["2", "after wait 1", str(4 - advice.l), "", ""]
    first = rows(recommend(community, 2, waits=0).to_csv())[-1]
    assert (first["launch"], first["chosen"]) == ("1", "once the product is known")


def test_advice_on_your_own_objective_has_no_best_connected():
    class Count(Objective):
        items = (1, 2)

        def states(self, item, seen):
            return {"works": 1}

        def utility(self, seen):
            return sum(seen)

    advice = recommend(CustomProblem([Count()], rounds=2), 1)
    assert (advice.expected.mean, advice.gain_over_degree) == (2, None)


def test_what_is_known_of_the_product():
    policy = train(seasons(), "tgp", 2, 1)
    by_arc = {(hub, fan): float(hub != "b") for hub in "abc" for fan in FANS[hub]}
    for task, second in (("tea", "b"), ("jam", "c"), (0, "b"), (1, "c"), (by_arc, "c")):
        campaign = policy.start(task)
        campaign.observe(FANS["a"])
        assert (campaign.next_seeds(), campaign.belief()) == ([second], [])
    for like in ("jam", 1):
        campaign = policy.start(like=like)
        campaign.observe(FANS["a"])
        assert campaign.next_seeds() == ["c"] and campaign.belief()
    for learnt in (policy.start(), train(seasons(), "learner", 2, 1).start("jam")):
        assert learnt.belief()
        assert all(a.name and 0 <= a.low <= a.high <= 1 >= a.mean for a in learnt.belief())


def test_what_a_campaign_shows(campaign):
    first = campaign.contacts()[0]
    assert (first.person, first.name, first.gain, first.stand_in) == ("a", "a", 7, "c")
    assert isinstance(first.reason, str)
    listed = rows(campaign.to_csv())
    assert {"name", "id", "expected_gain", "reason", "stand_in", "stand_in_id"} <= set(listed[0])
    assert [row["id"] for row in listed] == campaign.next_seeds() == ["a", "b"]
    ranges = [(each.mean, each.low, each.high) for each in campaign.outlook()]
    assert ranges == [(13, 13, 13), (18, 18, 18), (22, 22, 22)]
    campaign.observe([" A0", "b1"])
    (entry,) = campaign.history
    assert (entry.kind, set(entry.people), entry.listed) == ("launch", {"a0", "b1"}, ("a", "b"))
    assert (entry.expected, entry.simulated, len(entry.date)) == (13, False, 10)
    assert (campaign.reach, campaign.simulated) == (4, False)


def test_every_kind_of_entry(campaign):
    campaign.decline("a")
    assert campaign.next_seeds() == ["c", "b"]
    campaign.replace("b", "f")
    assert campaign.next_seeds() == ["c", "f"]
    campaign.rule_out(["b"])
    campaign.had_before(["d", "d0"])
    campaign.observe(["b", "d0"])
    assert (campaign.next_seeds(), campaign.reach) == (["e"], 3)
    campaign.report_late(FANS["e"])
    assert (campaign.next_seeds(), campaign.reach) == (["e"], 5)
    campaign.choose_again()
    campaign.simulate()
    assert campaign.simulated
    kinds = ["declined", "replaced", "ruled out", "had", "launch", "late", "chosen again", "launch"]
    assert [entry.kind for entry in campaign.history] == kinds


def test_undo_and_refusals(campaign):
    with pytest.raises(InputError):
        campaign.observe(["a0", "nobody"])
    campaign.observe(["a0"])
    campaign.observe(["c0"])
    campaign.undo(0)
    assert (campaign.next_seeds(), [e.listed for e in campaign.history]) == (["a", "b"], [("c",)])
    campaign.undo()
    assert (campaign.history, campaign.reach) == ([], 0)


def test_a_saved_campaign_goes_on(campaign, tmp_path):
    campaign.observe(FANS["a"])
    campaign.save(path := tmp_path / "spring.campaign")
    opened = load_campaign(path)
    assert (opened.history, opened.next_seeds(), opened.reach) == (campaign.history, ["c"], 8)
    assert "campaign.json" in zipfile.ZipFile(path).namelist()


def ties(text, **options):
    network = read_graph(text.encode(), ReadOptions(directed=True, **options)).network
    pairs = zip(network.tails, network.heads, strict=True)
    return sorted(network.labels[tail] + network.labels[head] for tail, head in pairs)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a b c\nb c\n", {"format": "adjacency"}, ["ab", "ac", "bc"]),
        ("w,x,y\na,b,c\nb,c,\n", {"header": True, "targets": ("x", "y")}, ["ab", "ac", "bc"]),
        ("from,to\na,b|c\n", {"lists": "pipe"}, ["ab", "ac"]),
        ("from,to\na,b|c\n", {"lists": "none"}, ["ab|c"]),
        ("from,to,met\na,b,1\nb,c,0\n", {"tie": "met"}, ["ab"]),
        ("from,to\na,b\n", {"reverse": True}, ["ba"]),
        ("from,to\n1,2.0\n2,3.0\n", {}, ["12", "23"]),
        ("from,to\n1,2.0\n2,3.0\n", {"verbatim": True}, ["12.0", "23.0"]),
    ],
)
def test_layouts(text, options, expected):
    assert ties(text, **options) == expected


def test_products_roles_and_columns_left_out():
    text = b"from,to,what,p,note\na,b,tea,0.5,0.1\na,b,jam,0.25,0.1\nb,c,tea,1,0.1\n"
    reading = read_graph(text, ReadOptions(product="what", ignore=("note",)))
    columns = {name: list(values) for name, values in reading.network.columns.items()}
    assert columns == {"tea": [0.5, 1], "jam": [0.25, 0]}
    assert reading.roles == ("source", "target", "product", "probability", "ignored")
    assert read_graph(b"from,to,calls\na,b,12\n").roles[2] == "count"
    assert read_graph(b"from,to,met\na,b,1\nb,c,0\n", ReadOptions(tie="met")).roles[2] == "tie"


def test_people_beside_ties():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("edges.csv", "source,target\n1,2\n")
        archive.writestr("staff.csv", "id,name\n1,Ann\n2,Bo\n3,Cy\n")
    for nodes, names in (("staff.csv", ("Ann", "Bo", "Cy")), ("none", ("1", "2"))):
        assert read_graph(buffer.getvalue(), ReadOptions(nodes=nodes)).network.names == names


def test_a_doubt_is_a_sentence_that_can_be_accepted(tmp_path):
    (path := tmp_path / "ties.csv").write_text("follower,followed\na,b\n")
    (doubt,) = read_graph(path).doubts
    assert isinstance(doubt, str) and "followers" in doubt
    assert read_graph(path, ReadOptions(accept=tuple(DOUBTS.split()))).doubts == ()
    with pytest.warns(UserWarning, match="followers"):
        load_network(path)
