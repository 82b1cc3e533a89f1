"""Lists and files that say who adopted."""

import csv
import io
import zipfile

import networkx as nx
import pandas as pd
import pytest

from asm_core import (
    CascadeProblem,
    InputError,
    Network,
    ReadOptions,
    Settings,
    read_graph,
    read_node_costs,
    train,
)
from tests.conftest import CASES

NAMES = {1: "Ann Lee", 2: "Lee, Bo", 3: "Zoë Roy", 4: "Sam", 5: "Sam", 6: "=1+1", 70: "70"}
NAMES |= {"007": "Cy Diaz", 8: "Kim", 9: "Max", 10: "Max Kim", 11: "8"}
GRAPH = nx.path_graph(NAMES)
nx.set_node_attributes(GRAPH, NAMES, "name")
nx.set_node_attributes(
    GRAPH, {1: "ann@example.com", 3: "zoe@example.com", 5: "sam@example.com"}, "email"
)


def campaign_on(network):
    return train(CascadeProblem(network, Settings(train_tasks=1)), "degree", 1).start()


@pytest.fixture(scope="module")
def campaign():
    return campaign_on(Network.from_networkx(GRAPH))


def read(campaign, text, **options):
    report = campaign.read_report(text.encode() if isinstance(text, str) else text, **options)
    return report.people, [doubt.kind for doubt in report.doubts]


@pytest.mark.parametrize(
    ("text", "people", "unknown"),
    [
        ("Ann Lee\r\nLee, Bo\n\n  ann\u00a0 LEE ", [1, 2], []),
        ('Ann Lee, "Lee, Bo", Zoe\u0308 Roy', [1, 2, 3], []),
        ("Lee, Bo; Ann Lee\t'=1+1", [2, 1, 6], []),
        ("1 2 99\nPerson 70", [1, 2, 70], ["99"]),
        ("Sam\nSam (id 5)\nAnne Lee", [5], ["Sam", "Anne Lee"]),
        ("Lee, Ann\nRoy, Zoë", [1, 3], []),
        ("Lee, Ann, Diaz, Cy", [1, "007"], []),
        ("Kim, Anne", [], ["Kim, Anne"]),
        (
            'Lee, Ann <ann@example.com>, Sam <SAM@example.com>; "Diaz, Cy" <cy@example.com>',
            [1, 5, "007"],
            [],
        ),
        ("Ann Lee <zoe@example.com>", [], ["Ann Lee <zoe@example.com>"]),
        ("7\n70.0", ["007", 70], []),
        ("8\nPerson 8 (id 11)", [11], ["8"]),
        ("Name\nAnn Lee", [1], []),
        ("Ann Lee, Zoë Roy, Kim\nCy Diaz, Max\nSam (id 4), 70", [1, 3, 8, "007", 9, 4, 70], []),
    ],
)
def test_pasted_lists(campaign, text, people, unknown):
    report = campaign.read_report(text.encode())
    assert (report.people, report.unknown) == (people, unknown)
    assert [doubt.kind for doubt in report.doubts] == ["unknown"] * bool(unknown)


def test_last_and_first_are_never_two_people_in_silence(campaign):
    assert read(campaign, "Kim, Max") == ([10], ["last-first"])
    assert read(campaign, "Max, Kim") == ([9, 8], ["last-first"])


def test_near_matches_and_shared_names(campaign):
    directory = campaign.directory
    assert [directory.shown[person] for person in directory.near("Roi, Zoe")] == ["Zoë Roy"]
    with pytest.raises(InputError, match=r"say 'Sam \(id 4\)' or 'Sam \(id 5\)'"):
        directory.everyone(["Sam"])


def test_a_mapping_answers_for_each_person(campaign):
    everyone, answers = campaign.directory.everyone, {"Ann Lee": True, "Zoë Roy": False}
    assert everyone(answers) == everyone(pd.Series(answers)) == everyone(pd.Series([1])) == [0]
    with pytest.raises(InputError, match="True or False for 'Kim'"):
        everyone({"Kim": "no"})


@pytest.mark.parametrize(
    ("text", "people", "doubts"),
    [
        ("Ann Lee\nZoë Roy\n".encode("utf-16"), [1, 3], []),
        ("Date;Customer\n2026-01-02;Zoë Roy\n2026-01-03;Ann Lee\n".encode("cp1252"), [3, 1], []),
        ("name,quantity\nAnn Lee,2\nAnne,3\nKim,0", [1], ["unknown"]),
        ('name,adopted\nAnn Lee,no\n"Lee, Bo",Yes\n70,\n', [2], []),
        ("name,adopted\nAnn Lee,1.0\nKim,0.0", [1], []),
        ("name,adopted\nAnn Lee,no\nKim,no", [], []),
        ("name,bought\nAnn Lee,4 Mar 2026\nKim,\n,5 Mar 2026", [1], ["nameless"]),
        ("order,name,status,\n#11,Ann Lee,paid,\n#12,Kim,refunded,", [1], []),
        ("Ann Lee\nKim;no\nMax", [1, 8, 9], ["adopted", "unknown"]),
        ("name,adopted\nAnn Lee,pending\nKim,pending", [], ["answers"]),
        ("Kunde;Gekauft\nAnn Lee;ja\nKim;nein", [1], ["adopted"]),
        ("Ann Lee,yes\nKim,no\nMax,yes", [1, 9], ["adopted"]),
        ("70 yes\n2 no\n3 yes", [70, 3], ["adopted"]),
        ("name,unsubscribed\nAnn Lee,yes\nKim,no", [1, 8], ["adopted"]),
        ("name,bought,refunded on\nAnn Lee,yes,2026-01-02\nKim,yes,\nMax,no,", [1, 8], ["adopted"]),
        ("name,stage\nAnn Lee,lead\nKim,customer", [1, 8], ["adopted"]),
        ("name,first login\nAnn Lee,2026-01-02\nKim,", [1, 8], ["adopted"]),
        ("name,status\nAnn Lee,declined 2024-03-01\nKim,Declined (code 51)\nMax,paid", [9], []),
        ("name,status\nKim,paid\nKim,paid\nKim,refunded\nMax,paid\nMax,refunded", [8], ["refunds"]),
        ("name,amount paid\nKim,19.50\nMax,5\nKim,-19.50", [9], ["refunds"]),
        ("name,Total Paid\nAnn Lee,0.00\nKim,0.00", [], ["adopted"]),
        ("Email\nann@example.com", [1], []),
        ("order_id,customer_id\n3,1\n4,2\n5,70", [1, 2, 70], []),
        ("referrer,name\nKim,Ann Lee\nMax,Cy Diaz", [1, "007"], []),
        ("Kim,Ann Lee\nMax,Cy Diaz", [8, 9], ["people"]),
        ("x\n1,70\n2,4\n3,5", [70, 4, 5], []),
        (
            "name,email\nSam,sam@example.com\nA. Lee,ann@example.com\nKim,",
            [5, 1, 8],
            [],
        ),
        ("First name,Last name\nAnn,Lee\nMax,Kim\nCy,Diaz", [1, 10, "007"], []),
    ],
)
def test_files_of_people(campaign, text, people, doubts):
    assert read(campaign, text) == (people, doubts)


def test_options_settle_doubts_and_nothing_is_recorded(campaign):
    text = "host,guest,state\nKim,Ann Lee,went\nMax,Cy Diaz,stayed"
    assert read(campaign, text) == ([8, 9], ["header", "people", "adopted"])
    assert read(campaign, text, people="guest", adopted="state", yes="went") == ([1], [])
    assert read(campaign, text, accept=("header", "people", "adopted")) == ([8, 9], [])
    assert read(campaign, text, people="host", adopted="none") == ([8, 9], [])
    assert campaign.history == []
    with pytest.raises(InputError, match="no column “buyer”"):
        read(campaign, text, people="buyer")


def test_each_listed_case():
    folder = CASES / "lists"
    for file, ties, right, accept in pd.read_csv(folder / "expected.tsv", sep="\t").to_numpy():
        network = read_graph(folder / ties).network
        if file.startswith("costs"):
            costs = read_node_costs(folder / file)
            prices = CascadeProblem(
                network, Settings(objective="profit", seed_cost=0), costs=costs
            ).prices
            found = [
                f"{n}={cost:g}"
                for n, cost in zip(network.labels, prices.costs, strict=True)
                if cost
            ]
        else:
            report = campaign_on(network).read_report(folder / file)
            found = report.people
            assert accept != "read" or not report.doubts, file
        assert "|".join(found) == right, file


PEOPLE = (
    "Ann Lee,ann@example.com,Bo Chan,bo@example.com\nBo Chan,bo@example.com,Cy Diaz,cy@example.com"
)


@pytest.mark.parametrize(
    "header",
    [
        "Customer,Customer email,Talks to,Talks to email",
        "from_name,from,to_name,to",
        "source,mail,target,mail",
    ],
)
def test_names_and_addresses_are_kept_from_a_file_of_ties(header):
    reading = read_graph(f"{header}\n{PEOPLE}".encode())
    assert (reading.network.names, reading.doubts) == (("Ann Lee", "Bo Chan", "Cy Diaz"), ())
    assert reading.network.addresses == ("ann@example.com", "bo@example.com", "cy@example.com")
    campaign = campaign_on(reading.network)
    (row,) = csv.DictReader(io.StringIO(campaign.to_csv()))
    assert (row["name"], row["address"]) == ("Bo Chan", campaign.contacts()[0].address)
    campaign.observe(["ANN@example.com", "Cy Diaz"])
    assert campaign.reach == 3


def test_one_name_at_two_addresses_raises_a_doubt():
    other = "Ann Lee,lee@example.com,Di Roy,di@example.com"
    text = f"source,source mail,target,target mail\n{PEOPLE}\n{other}"
    (doubt,) = read_graph(text.encode()).doubts
    apart = read_graph(text.encode(), ReadOptions(**next(iter(doubt.answers.values())))).network
    assert apart.names.count("Ann Lee") == 2


def test_addresses_are_kept_from_a_list_of_people():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("edges.csv", "source,target\n007,2\n007,3\n")
        archive.writestr(
            "people.csv", "id,name,email\n007,Ann,ann@example.com\n2,Bo,\n3,Cy,cy@example.com\n"
        )
    campaign = campaign_on(read_graph(content.getvalue()).network)
    assert campaign.network.addresses == ("ann@example.com", "", "cy@example.com")
    (row,) = csv.DictReader(io.StringIO(exported := campaign.to_csv()))
    assert (row["id"], row["address"]) == ("'007", "ann@example.com")
    assert campaign.read_report(exported.encode(), adopted="none").people == ["007"]
