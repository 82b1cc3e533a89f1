"""A campaign's file opens anywhere, for good, or is refused in plain words."""

import networkx as nx
import pytest

from asm_core import CascadeProblem, InputError, Network, Settings, load_campaign, train
from asm_core.campaigns import chooser
from asm_core.reading import limits
from tests.campaigns.tampering import VERSION_1, VERSION_2, VERSION_3, rewritten, with_value
from tests.lacking import posix_only


def test_version_1_opens_whole_and_its_history_is_not_recomputed(monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(chooser.Chooser, "picks", None)
        campaign = load_campaign(VERSION_1)
        assert [(entry.kind, entry.people, entry.listed) for entry in campaign.history] == [
            ("had", ("D",), ("F", "B")),
            ("ruled out", ("K",), ("F", "B")),
            ("declined", ("F",), ("F", "B")),
            ("launch", ("G",), ("E", "B")),
            ("late", ("C", "A"), ("J",)),
            ("chosen again", (), ("J",)),
            ("replaced", ("J", "H"), ("J",)),
        ]
        assert (campaign.next_seeds(), campaign.reach, campaign.simulated) == (["H"], 5, False)
        assert campaign.history[3].expected == 5.32861328125
    assert (campaign.network.node_count, campaign.network.arc_count) == (12, 28)
    assert campaign.record.setup.prices.costs.tolist() == [0.5] * 12
    assert len(campaign.belief()) == 3
    campaign.observe([])
    assert len(campaign.next_seeds()) == 1


def test_version_1_can_be_undone_entry_by_entry():
    campaign = load_campaign(VERSION_1)
    while campaign.history:
        entry = campaign.history[-1]
        campaign.undo()
        assert campaign.next_seeds() == list(entry.listed)


def test_version_2_opens_whole():
    campaign = load_campaign(VERSION_2)
    assert [(entry.kind, entry.people, entry.listed) for entry in campaign.history] == [
        ("declined", ("F",), ("F", "B")),
        ("launch", ("G",), ("E", "B")),
        ("late", ("G", "D"), ("J", "A")),
        ("chosen again", (), ("J", "A")),
        ("replaced", ("J", "M"), ("J", "A")),
    ]
    assert (campaign.next_seeds(), campaign.reach) == (["M", "A"], 4)
    assert campaign.network.addresses[:2] == ("a@example.com", "b@example.com")
    assert campaign.first_forecast() == (8.976666666666667, 7, 11)


def test_version_3_opens_whole():
    campaign = load_campaign(VERSION_3)
    assert campaign.next_seeds() == ["ann", "bo"]
    assert campaign.contacts()[0].reason.startswith("Gone quiet, last active: 2024-03")
    assert campaign.first_forecast() == (3.82, 3, 5)


@pytest.mark.parametrize(
    "labels",
    [
        ["007", "7", "=1+1", "</script>", "Zoë \udcff"],
        [7, 2.5, "x", (1, ("a", 2)), -1],
        [frozenset("a"), "b", "c", "d", "e"],
    ],
)
def test_labels_come_back_as_they_were(tmp_path, labels):
    network = Network.from_networkx(nx.path_graph(labels))
    campaign = train(CascadeProblem(network, Settings(train_tasks=2)), "tgp", 2, 1).start()
    campaign.save(path := tmp_path / "ours.campaign")
    opened = load_campaign(path)
    assert opened.network.labels == tuple(str(x) if isinstance(x, frozenset) else x for x in labels)
    opened.observe(labels)
    assert (opened.reach, opened.network.names) == (5, network.names)


def test_a_failed_save_leaves_the_old_file_and_no_litter(stars, tmp_path, monkeypatch):
    stars.save(path := tmp_path / "ours.campaign")
    stars.observe([])

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        stars.save(path)
    assert list(tmp_path.iterdir()) == [path]
    assert load_campaign(path).history == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"source,target\na,b\n", "not a saved campaign"),
        (VERSION_1.read_bytes()[:-40], "not a saved campaign"),
        (with_value("campaign.json", ["version"], 4), "format version 4, by a newer release"),
        (rewritten("history.json", lambda _: None), "damaged: a part is missing"),
        (rewritten("history.json", lambda _: "[" * 10**5), "damaged"),
        (rewritten("heads.bin", lambda old: b"\x63" + old[1:]), "its ties cannot be right"),
        (rewritten("chances.bin", lambda old: b"\xff" * 8 + old[8:]), "its probabilities"),
        (with_value("history.json", ["lists", 0, "people"], [12]), "its list of people"),
    ],
)
def test_a_bad_file_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        load_campaign(content)


@pytest.mark.parametrize("place", ["a-file/x", "nowhere/x", "x" * 300 + "/x", "\0", "loop/x", ""])
def test_a_save_that_cannot_start_names_its_cause(stars, tmp_path, place):
    (tmp_path / "a-file").touch()
    if place == "loop/x":
        posix_only("symbolic links without special rights")
        (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match=r"Cannot save to .*: \w"):
        stars.save(tmp_path / place)
    with pytest.raises(InputError, match=r"Cannot open .*: \w"):
        load_campaign(tmp_path / place)


def test_an_oversized_file_is_refused_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(limits.CAMPAIGN_BYTES, "most", 2_000)
    with pytest.raises(InputError, match="too large"):
        load_campaign(VERSION_1.read_bytes())
