"""What release 6447afc adds to the Python API, as its docs describe it. Never edit this file."""

import base64
import json
import zipfile
from datetime import date
from pathlib import Path

import pytest

from asm_core import (
    CascadeProblem,
    InputError,
    ReadOptions,
    Settings,
    load_campaign,
    read_graph,
    sweep,
    train,
)
from tests.released.test_2e153e7_api import arcs, chances, log, read

STORED = json.loads((Path(__file__).parent / "6447afc-browser.json").read_bytes())
# Before March ann leads on tea and bo on jam. From then on cy leads on tea, with twice the fans.
TOPICS = "source,target,date,topic\n" + "".join(
    f"{leader},{leader}-fan{fan},2024-{day},{topic}\n"
    for days, leaders in (
        (("02-28", "02-29"), (("ann", "tea", 4), ("bo", "jam", 3))),
        (("03-01", "03-02"), (("cy", "tea", 8), ("bo", "jam", 3))),
    )
    for day in days
    for leader, topic, fans in leaders
    for fan in range(fans)
)


def back_test(split="2024-03-01", text=TOPICS):
    network = read(text, product="topic", split=split).network
    return CascadeProblem(network, Settings(tasks="columns", rounds=2000))


def described(path):
    return json.loads(zipfile.Path(path, "campaign.json").read_bytes())


@pytest.mark.parametrize("split", ["2024-03-01", date(2024, 3, 1)])
def test_a_split_plans_on_the_earlier_rows_and_judges_on_the_later(split):
    problem = back_test(split)
    assert set(problem.network.columns) == {"tea", "jam"}
    assert train(problem, "gt", 1).initial_set == ["ann"]
    gt, tgp = sweep(problem, 1, 0, policies=["gt", "tgp"]).table.spread
    assert gt == 1  # ann has no later tie
    assert tgp == pytest.approx((1 + 1 + 3 * (1 - 0.9**2)) / 2, rel=0.05)  # nobody foresees cy


def test_a_split_at_half_or_at_a_day():
    assert set(back_test("half").network.columns) == {"tea", "jam"}
    days = "source,target,day,topic\na,b,1,tea\na,c,2,tea\nd,b,5,tea\nd,c,6,tea\nd,e,6,tea\n"
    assert train(back_test("Day 5", days), "gt", 1).initial_set == ["a"]


def test_a_topic_with_ties_on_one_side_only_is_left_out_with_a_note():
    reading = read(TOPICS + "di,ed,2024-03-02,oil\n", product="topic", split="2024-03-01")
    assert set(reading.network.columns) == {"tea", "jam"}
    assert any("oil" in note for note in reading.notes)


def test_a_split_needs_a_product():
    with pytest.raises(InputError):
        ReadOptions(split="half")


@pytest.mark.parametrize(
    ("text", "options", "roles"),
    [
        ("source,target,p,remark\na,b,0.5,x\nb,c,0.2,y", {}, "source target probability ignored"),
        ("source,target,count\na,b,5\nb,c,2", {"conversion": "share"}, "source target count"),
        ("source,target,tie\na,b,1\nb,c,0", {"tie": "tie"}, "source target tie"),
        ("source,target,x\na,b,A\nb,c,B", {"details": ["x"]}, "source target detail"),
        (TOPICS, {"product": "topic", "split": "half"}, "source target time product"),
        ("user,contact,direction\na,b,in\na,c,out", {}, "source target direction"),
    ],
)
def test_roles(text, options, roles):
    assert read(text, **options).roles == tuple(roles.split())


def test_details_give_names_and_addresses_whatever_their_headings():
    text = "source,called,reach at,target\n1,Ann Lee,ann@example.com,2\n2,Bo Chan,bo@example.com,1"
    network = read(text, source="source", target="target", details=["called", "reach at"]).network
    assert list(network.names) == ["Ann Lee", "Bo Chan"]
    assert list(network.addresses) == ["ann@example.com", "bo@example.com"]


@pytest.mark.parametrize(
    ("times", "dates", "days"),
    [
        (["24/03/14", "24/03/15"], "year-first", ["2024-03-14", "2024-03-15"]),
        ([1710374400, 1710460800], "unix", ["2024-03-14", "2024-03-15"]),
        ([20240314093000, 20240315093000], None, ["2024-03-14", "2024-03-15"]),
    ],
)
def test_forms_of_dates(times, dates, days):
    assert list(chances(log(times, period="day", dates=dates))) == days


@pytest.mark.parametrize(
    ("doubt", "text", "period"),
    [
        ("time", "source,target,x,y\na,b,2024-03-01,2024-04-01\nb,c,2024-03-02,2024-04-02", "day"),
        ("periods", "source,target,date\na,b,2024-03-01\nb,c,2024-03-02\nc,d,2024-03-03", "month"),
        ("direction", "user,contact,direction\na,b,in\na,c,out", None),
    ],
)
def test_new_doubts_are_accepted_by_name(doubt, text, period):
    assert any(doubt in each for each in read(text, period=period).doubts)
    assert read(text, period=period, accept=[doubt]).doubts == ()


def test_incoming_rows_run_from_the_contact():
    assert set(arcs(read("user,contact,direction\na,b,in\na,c,out").network)) == {"ba", "ac"}


def test_a_refund_undoes_a_purchase_in_a_report():
    network = read_graph(b"source,target\nann,bo\nbo,cy\ncy,di", ReadOptions(True)).network
    campaign = train(CascadeProblem(network, Settings(train_tasks=1)), "gt", 1).start()
    export = b"id,status\nbo,paid\nbo,refunded\ncy,paid"
    report = campaign.read_report(export)
    assert list(report.people) == ["cy"] and any("refunds" in each for each in report.doubts)
    assert not campaign.read_report(export, accept=["refunds"]).doubts


def test_the_version_3_campaign_that_a_browser_kept_goes_on(tmp_path):
    path = tmp_path / "kept.campaign"
    path.write_bytes(base64.b64decode(STORED["files"]["content:campaign"]))
    assert described(path)["version"] == 3 and described(path)["product"]["back_tested"]
    campaign = load_campaign(path)
    (launch,) = campaign.history
    assert (launch.listed, launch.people) == (("ann",), ("ann-fan0",))
    assert campaign.reach == 2 and campaign.next_seeds() == STORED["next"]

    campaign.save(again := tmp_path / "again.campaign")
    for field in ("back_tested", "promise", "name"):
        assert described(again)["product"][field] == described(path)["product"][field]
    reopened = load_campaign(again)
    reopened.observe(["bo-fan1"])
    assert reopened.reach == 4


def test_version_3_keeps_who_has_gone_quiet(tmp_path):
    campaign = load_campaign(Path(__file__).with_name("6447afc-quiet.campaign"))
    (contact,) = campaign.contacts()
    assert contact.person == "ann" and "2024-02" in contact.reason
    campaign.save(again := tmp_path / "again.campaign")
    assert load_campaign(again).contacts()[0].reason == contact.reason
