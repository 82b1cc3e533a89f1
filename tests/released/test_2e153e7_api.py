"""What release 2e153e7 adds to the Python API, as its docs describe it. Never edit this file."""

import base64
import csv
import inspect
import io
import json
import zipfile
from pathlib import Path

import pytest

from asm_core import (
    CascadeProblem,
    CustomProblem,
    InputError,
    Network,
    Objective,
    ReadOptions,
    Settings,
    load_campaign,
    read_graph,
    read_node_costs,
    recommend,
    sweep,
    train,
)
from tests.released.test_fa83e36_api import FANS, READ_OPTIONS, rows, seasons, stars

DOUBTS = ("dates", "two-way", "nobody", "spellings")
REPORT_DOUBTS = ("people", "adopted", "answers", "header", "unknown", "nameless", "last-first")
PERIODS = {
    "hour": ["2024-02-28 23:00", "2024-03-14 09:00", "2024-03-15 09:00"],
    "day": ["2024-02-28", "2024-03-14", "2024-03-15"],
    "week": ["Week of 2024-02-26", "Week of 2024-03-11"],
    "month": ["2024-02", "2024-03"],
}
PEOPLE = {"1": "Ann Lee", "2": "Bo Chan", "3": "Cy Diaz", "4": "Di Roy", "007": "Ed Kim"}
ADDRESSES = {person: f"{name.split()[0].lower()}@example.com" for person, name in PEOPLE.items()}


def read(text, **options):
    return read_graph(text.encode(), ReadOptions(**{"directed": True} | options))


def log(times, heading="date", **options):
    lines = "".join(f"p{n},p{n + 1},{time}\n" for n, time in enumerate(times))
    return read(f"source,target,{heading}\n{lines}", time=heading, **options)


def arcs(network):
    pairs = zip(network.tails, network.heads, strict=True)
    return [network.labels[tail] + network.labels[head] for tail, head in pairs]


def chances(reading):
    network = reading.network
    return {
        name: {arc: round(float(p), 4) for arc, p in zip(arcs(network), column, strict=True) if p}
        for name, column in network.columns.items()
    }


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.csv", text)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def friends():
    """Ann is sure to win Bo and Cy, and Di to win Ed."""
    people = "".join(f"{person},{name},{ADDRESSES[person]}\n" for person, name in PEOPLE.items())
    ties = "source,target,p\n1,2,1\n1,3,1\n4,007,1\n"
    options = ReadOptions(directed=True, nodes="nodes.csv", probabilities=("p",))
    network = read_graph(zipped(edges=ties, nodes=f"id,name,email\n{people}"), options).network
    return CascadeProblem(network, Settings(tasks="columns", test_on_training=True, rounds=8))


@pytest.fixture
def campaign(friends):
    return train(friends, "tgp", 2, 1).start("p")


def test_arguments_keep_their_names_places_and_defaults(campaign):
    new = ["time", "period", "dates", "merge"]
    names = [*READ_OPTIONS.split(), *new]
    assert list(inspect.signature(ReadOptions).parameters)[: len(names)] == names
    assert [getattr(ReadOptions(), name) for name in new] == [None] * 4
    assert (Settings().usual_seeds, Settings().usual_reach) == (6, None)
    assert campaign.read_report(source=b"Bo Chan").people == ["2"]


@pytest.mark.parametrize("period", PERIODS)
def test_each_period_with_rows_is_a_product_in_order(period):
    reading = log(["2024-03-15 09:59", "2024-02-28 23:30", "2024-03-14 09:00"], period=period)
    assert list(reading.network.columns) == PERIODS[period]
    assert reading.roles == ("source", "target", "time")


@pytest.mark.parametrize(
    ("time", "options", "name"),
    [
        (1710408600, {"period": "hour"}, "2024-03-14 09:00"),
        (1710408600000, {"period": "hour"}, "2024-03-14 09:00"),
        ("2024-03-14T23:30:00-07:00", {"period": "hour"}, "2024-03-14 23:00"),
        ("14 Mar 2024 09:30", {"period": "hour"}, "2024-03-14 09:00"),
        (20240314, {"period": "day"}, "2024-03-14"),
        ("01/02/2024", {"period": "day", "dates": "day-first"}, "2024-02-01"),
        ("01/02/2024", {"period": "day", "dates": "month-first"}, "2024-01-02"),
        (45365, {"period": "day", "dates": "spreadsheet"}, "2024-03-14"),
        (45365, {"period": "day", "dates": "seconds"}, "Day 1"),
        (8 * 86_400, {"period": "week", "dates": "seconds"}, "Week 2"),
    ],
)
def test_kinds_of_time(time, options, name):
    assert list(log([time, time], **options).network.columns) == [name]


def test_numbered_days():
    assert list(log([3, 2, 2], "day", period="day").network.columns) == ["Day 2", "Day 3"]


def test_a_row_with_no_readable_time_is_refused():
    with pytest.raises(InputError):
        log(["2024-03-14", "soon"], period="day")


def test_contacts_become_chances():
    text = "source,target,date\na,b,2024-03-14\na,b,2024-03-14\nb,a,2024-03-14\nb,c,2024-03-15\n"
    by_day = {"time": "date", "period": "day"}
    assert chances(read(text, **by_day)) == {
        "2024-03-14": {"ab": 0.19, "ba": 0.1},
        "2024-03-15": {"bc": 0.1},
    }
    assert chances(read(text, directed=False, **by_day))["2024-03-14"] == {"ab": 0.271, "ba": 0.271}
    largest = read(text, conversion="largest", **by_day)
    assert chances(largest)["2024-03-14"] == {"ab": 1, "ba": 0.5}
    merged = read(text).network
    assert (sorted(arcs(merged)), list(merged.columns)) == (["ab", "ba", "bc"], [])


def test_a_column_weighs_a_logs_rows():
    text = "source,target,date,count\na,b,2024-03-14,2\na,b,2024-03-14,3\n"
    for chosen in (None, ("count",)):
        reading = read(text, time="date", period="day", probabilities=chosen)
        assert chances(reading) == {"2024-03-14": {"ab": round(1 - 0.9**5, 4)}}


def test_layers_are_products():
    reading = read("source,target,channel\na,b,mail\na,b,mail\nb,c,chat\n", product="channel")
    assert chances(reading) == {"mail": {"ab": 0.19}, "chat": {"bc": 0.1}}
    assert reading.roles == ("source", "target", "product")


def test_the_earlier_half_of_a_log_is_the_past():
    """Star a leads on the first two days, and the larger star b on the last two."""
    days = {11: ("a", 4), 12: ("a", 4), 13: ("b", 9), 14: ("b", 9)}
    lines = [
        f"{hub},{hub}{n},2024-03-{day}\n" for day, (hub, fans) in days.items() for n in range(fans)
    ]
    network = read("source,target,date\n" + "".join(lines * 9), time="date", period="day").network
    problem = CascadeProblem(network, Settings(tasks="columns", rounds=8))
    assert train(problem, "gt", 1).initial_set == ["a"]
    assert train(problem, "tgp", 1, 0).run().picks[0].item == "b"


def test_spellings_are_merged_or_kept_apart():
    text = "source,target\nAnn Lee,Bo\nann  lee,Cy\n"
    merged, apart = (read(text, merge=merge) for merge in (True, False))
    assert merged.network.labels == ("Ann Lee", "Bo", "Cy")
    assert (apart.network.node_count, apart.doubts, merged.doubts) == (4, (), ())
    assert any("spellings" in doubt for doubt in read(text).doubts)
    assert read(text, accept=("spellings",)).doubts == ()


def test_the_new_doubts_can_be_accepted():
    times = ["01/02/2024", "03/02/2024"]
    doubts = log(times, period="day").doubts
    assert any("dates" in doubt for doubt in doubts)
    for answer in ({"accept": ("dates",)}, {"accept": DOUBTS}, {"dates": "day-first"}):
        assert len(log(times, period="day", **answer).doubts) < len(doubts)


def test_referrals_run_from_the_referrer():
    reading = read_graph(b"customer,referred_by\nann,\nbo,ann\ncy,bo\ndi,NULL\n")
    assert (sorted(arcs(reading.network)), reading.network.directed) == (["annbo", "bocy"], True)
    assert "ann" in reading.example and "bo" in reading.example


def test_a_network_has_addresses(friends):
    network = friends.network
    assert dict(zip(network.labels, network.addresses, strict=True)) == ADDRESSES
    assert len(stars().network.addresses) == 0


def test_names_beside_addresses():
    lines = ["name,email,friend,friend email"]
    lines += [f"{a},{a}@example.com,{b},{b}@example.com" for a, b in (("ann", "bo"), ("bo", "cy"))]
    reading = read("\n".join(lines), source="name", target="friend")
    assert reading.roles == ("source", "detail", "target", "detail")
    assert list(reading.network.addresses) == [f"{n}@example.com" for n in ("ann", "bo", "cy")]


def test_contacts_and_plans_have_addresses(friends, campaign, tmp_path):
    campaign.save(path := tmp_path / "spring.campaign")
    for each in (campaign, load_campaign(path)):
        assert [contact.address for contact in each.contacts()] == ["ann@example.com"]
        assert [row["address"] for row in rows(each.to_csv())] == ["ann@example.com"]
    (row,) = rows(recommend(friends, 1, min_l=1).to_csv())
    assert (row["id"], row["name"], row["address"]) == ("1", "Ann Lee", "ann@example.com")
    assert "address" not in next(csv.reader(recommend(stars(), 1).to_csv().splitlines()))


@pytest.mark.parametrize(
    "spelling", ["ED@example.com", "ed  kim", "Kim, Ed", "Ed Kim <ed@example.com>", "7"]
)
def test_people_go_by_id_name_or_address(campaign, spelling):
    campaign.observe([spelling])
    assert set(campaign.history[0].people) == {"007"}


def test_a_mapping_says_who_adopted(campaign):
    campaign.observe({"2": True, "3": False})
    assert (set(campaign.history[0].people), campaign.reach) == ({"2"}, 2)


def test_costs_drop_a_currency_and_find_people_by_address(friends):
    costs = read_node_costs(b"person,cost\nann@example.com,$9\nDi Roy,$0.5\n")
    assert costs == {"ann@example.com": 9, "Di Roy": 0.5}
    settings = Settings(tasks="columns", test_on_training=True, objective="profit", rounds=8)
    problem = CascadeProblem(friends.network, settings, costs=costs)
    assert train(problem, "gt", 1).initial_set == ["4"]


def test_a_report_is_read_and_not_recorded(campaign, tmp_path):
    (path := tmp_path / "adopters.txt").write_bytes(b"Bo Chan\ncy@example.com\nZed Quux\n")
    for source in (path, path.read_bytes()):
        report = campaign.read_report(source)
        assert (report.people, report.unknown) == (["2", "3"], ["Zed Quux"])
        assert all(isinstance(sentence, str) for sentence in (*report.notes, *report.doubts))
        assert any("unknown" in doubt for doubt in report.doubts)
    assert not campaign.read_report(path, accept=REPORT_DOUBTS).doubts
    assert campaign.history == []
    campaign.observe(report.people)
    assert campaign.reach == 3


@pytest.mark.parametrize(
    ("yes", "no"), [("yes", "no"), ("paid", "refunded"), ("2024-03-14", ""), ("19.50", "0")]
)
def test_what_counts_as_adopting(campaign, yes, no):
    text = f"id,adopted\n2,{yes}\n3,{no}\n4,{yes}\n"
    assert campaign.read_report(text.encode(), people="id", adopted="adopted").people == ["2", "4"]


def test_an_answer_that_is_neither_is_a_doubt(campaign):
    def report(**more):
        text = b"id,status\n2,yes\n3,pending\n4,no\n"
        return campaign.read_report(text, people="id", adopted="status", **more)

    assert report().people == ["2"] and any("answers" in doubt for doubt in report().doubts)
    assert not report(accept=("answers",)).doubts
    settled = report(yes=("yes", "pending"))
    assert settled.people == ["2", "3"] and not settled.doubts


@pytest.mark.parametrize(
    ("content", "options", "people"),
    [
        (b"x,y\n2,3\n4,1\n", {"people": "y", "adopted": "none", "header": True}, "31"),
        (b"2,3\n4,1\n", {"people": "all", "header": False}, "2341"),
        (b"id,adopted\n2,yes\n3,no\n", {"people": "id", "adopted": "none"}, "23"),
        (b"id|adopted\n2|yes\n3|no\n", {"separator": "pipe"}, "2"),
        ("id,é\n2,yes\n3,no\n".encode("cp850"), {"encoding": "cp850", "adopted": "é"}, "2"),
        (zipped(may="id\n2\n", june="id\n3\n4\n"), {"sheet": "may.csv"}, "2"),
        (zipped(may="id\n2\n", june="id\n3\n4\n"), {"sheet": "june.csv"}, "34"),
    ],
)
def test_a_reports_options(campaign, content, options, people):
    assert set(campaign.read_report(content, **options).people) == set(people)


def test_the_first_forecast_outlasts_the_launches():
    campaign = train(stars(), "tgp", 4, 2).start("p")
    before = campaign.first_forecast()
    campaign.observe(FANS["a"][:1])
    for forecast in (before, campaign.first_forecast()):
        assert (forecast.mean, forecast.low, forecast.high) == (22, 22, 22)
    assert campaign.outlook()[-1].mean < 22


def fans(**settings):
    """One star, in which each of 40 fans is won half the time."""
    network = Network.from_edges([("hub", n, 0.5) for n in range(40)], columns=["p"])
    settings = Settings(tasks="columns", test_on_training=True, rounds=1000, **settings)
    return CascadeProblem(network, settings)


@pytest.mark.parametrize(("usual", "reach"), [(None, 21), (9, 9), (33, 33)])
def test_a_usual_reach_sets_the_strength(usual, reach):
    table = sweep(fans(usual_seeds=1, usual_reach=usual), 1, policies=["degree"]).table
    assert table.spread.tolist() == [pytest.approx(reach, rel=0.08)]


def test_a_reach_that_no_strength_gives_is_refused():
    with pytest.raises(InputError):
        sweep(fans(usual_seeds=1, usual_reach=42), 1, policies=["degree"])


def test_one_campaign_varies_more_than_the_average():
    advice = recommend(fans(), 1)
    one, average = advice.one_campaign, advice.expected
    assert one.mean == pytest.approx(average.mean) == pytest.approx(21, abs=1)
    assert one.low < 19 and one.high > 23


def test_seeds_to_match():
    """Two seeds that suit the product reach 12.5. Fixed lists of 2 and 3 reach 10.5 and 13.5."""
    advice = recommend(seasons(), 2, keep=1)
    assert advice.expected.mean == 12.5 and 2 < advice.seeds_to_match <= 3


class Prizes(Objective):
    items = ("tin", "gold", "iron")
    worth = (1, 5, 2)

    def states(self, item, seen):
        return {"won": 1}

    def utility(self, seen):
        return sum(self.worth[self.items.index(item)] for item in seen)


def test_an_objectives_own_gains_are_used_and_checked():
    asked = []

    class Quick(Prizes):
        def gains(self, seen):
            asked.append(set(seen))
            return list(self.worth)  # picked items' too, which are ignored

    class Wrong(Prizes):
        def gains(self, seen):
            return [9, 9, 9]

    trace = train(CustomProblem([Quick()], rounds=1), "tgp", 2, 0).run()
    assert [(pick.item, pick.expected) for pick in trace.picks] == [("gold", 5), ("iron", 2)]
    assert {"gold"} in asked
    with pytest.raises(InputError):
        train(CustomProblem([Wrong()], rounds=1), "tgp", 2, 0).run()


def test_the_campaign_that_a_browser_kept_goes_on(tmp_path):
    stored = json.loads((Path(__file__).parent / "2e153e7-browser.json").read_bytes())
    path = tmp_path / "kept.campaign"
    path.write_bytes(base64.b64decode(stored["files"]["content:campaign"]))
    assert json.loads(zipfile.Path(path, "campaign.json").read_bytes())["version"] == 2
    campaign = load_campaign(path)
    (launch,) = campaign.history
    assert (launch.listed, set(launch.people)) == (("Ann Lee",), {"Ann fan 0", "Ann fan 3"})
    assert [contact.address for contact in campaign.contacts()] == ["di.roy@example.com"]
    campaign.observe(["di.fan.0@example.com"])
    assert campaign.reach == 5
