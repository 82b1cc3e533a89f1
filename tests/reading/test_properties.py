"""What must hold of tables that nobody has seen."""

import warnings
from datetime import datetime, timedelta
from itertools import pairwise
from random import Random

import pytest

from asm_core import InputError, Network, ReadOptions, read_graph, read_node_costs
from asm_core.campaigns.names import Directory
from asm_core.campaigns.reports.report import ReportOptions, read_report
from tests.reading.test_layouts import as_csv

PEOPLE = [f"{start}{end}@example.org" for start in ("bo", "di", "ka", "lu") for end in "lns"]
DIRECTORY = Directory(Network.from_edges(pairwise(PEOPLE)))


def moments(luck, rows, year=2024):
    return [datetime(year, 3, 1) + timedelta(hours=luck.randrange(200)) for _ in range(rows)]


def one_of(*values):
    return lambda luck, rows: luck.choices(values, k=rows)


def numbers(low, high):
    return lambda luck, rows: [luck.randint(low, high) for _ in range(rows)]


UNRELATED = {
    "Member Count": numbers(500, 600),
    "Followers": numbers(100, 90_000),
    "duration": numbers(0, 900),
    "age": numbers(18, 70),
    "tweet_id": numbers(18 * 10**17, 19 * 10**17),
    "phone": numbers(2 * 10**9, 9 * 10**9),
    "Order total": one_of("19.90", "5.00", "120.00"),
    "Commission rate": one_of("10%", "15%"),
    "discount": one_of(0.1, 0.25, 0),
    "is_mobile": one_of(0, 1),
    "newsletter": one_of("yes", "no"),
    "Converted Currency": one_of("usd"),
    "Subject": lambda luck, rows: [f"Re: item {luck.random():.5}" for _ in range(rows)],
    "Company name": lambda luck, rows: [f"Firm {row}" for row in range(rows)],
    "Approver email": lambda luck, rows: [f"boss{row}@example.com" for row in range(rows)],
    "source": one_of("web", "app"),
    "sponsor": one_of("Acme", "Globex"),
    "city": one_of("Oslo", "Lima", "Pune"),
    "signup_date": lambda luck, rows: moments(luck, rows, 2021),
    "created_at": lambda luck, rows: moments(luck, rows, 2022),
    "Notes": one_of("", "", "call back"),
    "Empty": one_of(""),
    "row": lambda luck, rows: range(1, rows + 1),
}


def graph(**options):
    def read(content):
        reading = read_graph(content, ReadOptions(**options))
        network = reading.network
        ties = {
            (network.labels[tail], network.labels[head]): {
                name: round(chances[arc], 9) for name, chances in network.columns.items()
            }
            for arc, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True))
        }
        details = network.labels, network.names, network.addresses or network.labels
        return (ties, set(zip(*details, strict=True))), reading.doubts

    return read


def report(content):
    found = read_report(DIRECTORY, content, ReportOptions())
    return set(found.people), found.doubts


def costs(content):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return read_node_costs(content), caught


def tables(luck):
    """Gives each kind of table, by column, with the way to read it."""
    pairs = luck.sample([(a, b) for a in PEOPLE for b in PEOPLE if a != b], 30)
    senders, receivers = zip(*dict.fromkeys([*pairs, *((b, a) for a, b in pairs[:4])]), strict=True)
    log = {"from": senders, "to": receivers, "sent_at": moments(luck, len(senders))}
    topics, ids = luck.choices(["Tea", "Jam"], k=len(senders)), range(101, 113)
    chances = [luck.randint(1, 9) / 10 for _ in senders]
    referrers = ["", *(luck.choice(ids[:row]) for row in range(1, 12))]
    team = [luck.sample(PEOPLE[:3], 2) for _ in senders]
    small = log | {"from": [a for a, _ in team], "to": [b for _, b in team]}
    return {
        "small team": (small, graph(period="day")),
        "ties": ({"from": senders, "to": receivers}, graph()),
        "unfamiliar": ({"ant": senders, "bee": receivers, "p": chances}, graph(header=True)),
        "chances": ({"from": senders, "to": receivers, "p": chances}, graph()),
        "by day": (log, graph(period="day")),
        "by topic": (log | {"topic": topics}, graph(product="topic")),
        "back-test": (log | {"topic": topics}, graph(product="topic", split="half")),
        "long": ({"from": senders, "to": receivers, "product": topics, "p": chances}, graph()),
        "referrals": ({"id": ids, "email": PEOPLE, "referrer_id": referrers}, graph()),
        "orders": ({"Email": PEOPLE, "Status": ["Paid", "Failed", "Paid"] * 4}, report),
        "adopters": ({"Email": PEOPLE[:8]}, report),
        "costs": ({"Email": PEOPLE, "Cost": numbers(5, 900)(luck, 12)}, costs),
    }


def written(columns):
    return as_csv([[name for name, _ in columns], *zip(*(c for _, c in columns), strict=True)])


@pytest.mark.slow
@pytest.mark.parametrize("kind", tables(Random(0)))
def test_an_unrelated_column_changes_nothing_or_raises_a_doubt(kind):
    table, read = tables(luck := Random(kind))[kind]
    right, doubts = read(written(table.items()))
    assert not doubts
    for heading, values in UNRELATED.items():
        columns = list(table.items())
        columns.insert(luck.randint(0, len(columns)), (heading, values(luck, len(columns[0][1]))))
        found, doubts = read(written(columns))
        assert found == right or doubts, [name for name, _ in columns]


@pytest.mark.parametrize("kind", [kind for kind in tables(Random(0)) if kind != "unfamiliar"])
def test_reordering_the_columns_changes_nothing_or_raises_a_doubt(kind):
    """Ends with unfamiliar headings are left out, as only their order says which way ties run."""
    table, read = tables(luck := Random(kind))[kind]
    right, _ = read(written(table.items()))
    for _ in range(5):
        found, doubts = read(written(columns := luck.sample([*table.items()], len(table))))
        assert found == right or doubts, [name for name, _ in columns]


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_any_table_is_read_or_refused(seed):
    luck, outcomes = Random(seed), set()
    for _ in range(40):
        kinds = tables(luck)
        table, read = luck.choice([*kinds.values()])
        rows = luck.choice([0, 1, 2, 5, 8])
        pool = [(name, make(luck, rows)) for name, make in UNRELATED.items()]
        pool += [column for other, _ in kinds.values() for column in other.items()]
        chosen = [*table.items(), *luck.sample(pool, luck.randint(0, 3))][luck.random() < 0.2 :]
        odd = ["", "0", "NA", "-1", "a, b", "in", "1e999", "Ann <ann@example.org>", "9:05"]
        columns = [
            (
                name if luck.random() < 0.8 else luck.choice(pool)[0],
                [cell if luck.random() < 0.93 else luck.choice(odd) for cell in cells[:rows]],
            )
            for name, cells in luck.sample(chosen, len(chosen))
        ]
        try:
            read(written(columns))
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
