"""Tables with several plausible columns: each is read right, or else the doubt names its cause."""

import json
import warnings

import pytest

from asm_core import InputError, ReadOptions, read_graph, read_node_costs
from asm_core.campaigns.names import Directory
from asm_core.campaigns.reports.report import ReportOptions, read_report
from tests.conftest import CASES

TABLES = CASES / "tables"
LISTED = json.loads((TABLES / "cases.json").read_bytes())
# Words of the doubt or refusal, for each case that has one. The others must be read in silence.
ASKED = {
    "log_10digits.csv": "seconds since 1970",
    "log_yy_mm_dd.csv": "year-first",
    "log_only_self_loops_in_a_day.csv": "no tie at all: “2024-03-15”",
    "log_mon_yy.csv": "No column looks like times",
    "log_years.csv": "one month",
    "log_null_date.csv": "1970-01-01",
    "log_spells.csv": "“end”",
    "log_to_cc.csv": "“Cc”",
    "log_in_out.csv": "“direction”",
    "ref_organic.csv": "“organic”",
    "ref_affiliate.csv": "“Commission rate”",
    "orders_paid_then_refunded.csv": "bo@example.org",
    "costs_euro_thousands.csv": "3.000 €",
}
ONLY_ASKED = ("log_only_self_loops_in_a_day.csv", "log_to_cc.csv", "log_spells.csv")


def graph(path, options):
    reading = read_graph(path, ReadOptions(**options))
    network = reading.network
    ties = zip(network.tails, network.heads, strict=True)
    return reading.doubts, {
        "nodes": network.node_count,
        "arcs": network.arc_count,
        "products": list(network.columns),
        "product_count": len(network.columns),
        "largest_chance": round(max((p.max() for p in network.columns.values()), default=0), 9),
        "names": list(network.names),
        "addresses": dict(zip(network.labels, network.addresses, strict=False)),
        "ties": [[network.labels[end] for end in tie] for tie in ties],
    }


def report(path, options):
    directory = Directory(read_graph(TABLES / "net_emails.csv").network)
    found = read_report(directory, path, ReportOptions(**options))
    return found.doubts, {"people": found.people}


def costs(path, options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = read_node_costs(path)
    return [str(warning.message) for warning in caught], {"costs": found}


@pytest.mark.parametrize("case", LISTED, ids=lambda case: case["file"])
def test_each_case(case):
    read = {"graph": graph, "report": report, "costs": costs}[case["kind"]]
    words = None if case["accept"] == "read" else ASKED.get(case["file"])
    try:
        doubts, found = read(TABLES / case["file"], case["options"])
    except InputError as error:
        assert words and words in str(error)
        return
    assert [words in doubt for doubt in doubts] == [True] if words else not doubts
    assert words or case["accept"] != "ask"
    right = dict(case["right"])
    if "tie" in right:
        assert right.pop("tie") in found["ties"]
    if case["file"] not in ONLY_ASKED:
        assert {name: found[name] for name in right} == right


def test_one_answer_brings_in_those_who_were_copied():
    (doubt,), _ = graph(TABLES / "log_to_cc.csv", by_day := {"period": "day", "directed": True})
    doubts, found = graph(TABLES / "log_to_cc.csv", by_day | doubt.answers["They are contacts too"])
    assert (doubts, found["nodes"], found["arcs"]) == ((), 6, 10)


def test_a_heading_that_starts_with_column_is_a_heading_like_any_other():
    rows = "\n".join(f"p{n},p{n + 1},n{n}@example.org" for n in range(5))
    assert read_graph(rows.encode()).network.addresses
    for heading in ("column c", "extra c"):
        assert not read_graph(f"source,target,{heading}\n{rows}".encode()).network.addresses
