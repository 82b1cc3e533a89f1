"""Exports as shops, phones and agencies write them: read right, or with a doubt about the cause."""

import warnings

import pytest

from asm_core import Network, read_node_costs
from asm_core.campaigns.names import Directory
from asm_core.campaigns.reports.report import ReportOptions, read_report

NAMES = ["Ann Lee", "Bo Chan", "Ida Holm", "Leo Weiss"]
DIRECTORY = Directory(Network.from_edges([NAMES[:2], NAMES[2:]]))


def report(*rows):
    return read_report(DIRECTORY, "\n".join(rows).encode(), ReportOptions())


def costs(*rows):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = read_node_costs("\n".join(rows).encode())
    return list(found.values()), " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [("Type", "Payment", "Payment Refund"), ("Gross", "30.00", "-30.00"), ("Disputed", "", "30")],
)
def test_a_column_that_speaks_against_the_status_is_a_doubt(heading, usual, odd):
    rows = [f"Name,Status,{heading}", f"Ann Lee,Paid,{usual}", f"Bo Chan,Failed,{usual}"]
    assert not report(*rows, f"Ida Holm,Paid,{usual}").doubts
    (doubt,) = report(*rows, f"Ida Holm,Paid,{odd}").doubts
    assert f"“{heading}”" in doubt and "may say otherwise" in doubt


def test_a_fee_that_is_always_negative_is_no_refund():
    found = report("Name,Status,Fee", "Ann Lee,Paid,-1.20", "Bo Chan,Paid,-2", "Ida Holm,Failed,0")
    assert (found.people, found.doubts) == (NAMES[:2], ())


def test_the_staff_are_not_taken_as_adopters_in_silence():
    found = report("User Name,Invitee Name", *(f"Leo Weiss,{name}" for name in NAMES[:3]))
    assert found.people == NAMES[:3] and "“User Name”" in found.doubts[0]
    found = report("Deal owner,Contact", "Leo Weiss,Cy Park", "Leo Weiss,Di Novak")
    assert "may hold something else" in found.doubts[0]


def test_a_row_with_repeated_answers_is_no_header():
    rows = "Ann,Lee,true,false", "Ida,Holm,false,false", "Bo,Chan,true,false"
    assert report("FirstName,LastName,IsConverted,OptedOut", *rows).people == NAMES[:2]


@pytest.mark.parametrize(
    "rows",
    [("Name,Fee", "a,$750", "b,¥900"), ("Name,Fee,Currency", "a,750,USD", "b,900,JPY")],
)
def test_costs_in_several_currencies_are_a_doubt(rows):
    assert "were read as one currency" in costs(*rows)[1]
    assert costs(*(row.replace("¥", "$").replace("JPY", "USD") for row in rows)) == ([750, 900], "")


def test_a_rate_in_percent_is_no_known_name_for_a_cost():
    assert costs("Name,Rate,Fee", "a,2%,750", "b,3%,900") == ([750, 900], "")
    found, said = costs("Name,Followers,Rate,Preis", "a,5000,2%,750 €", "b,800,3%,900 €")
    assert found == [750, 900] and "“Followers”" in said and "“Rate”" in said


@pytest.mark.parametrize("heading", ["Advocate Email", "Ambassador", "Nominated By"])
def test_ties_run_from_whoever_brought_someone_in(read, arcs, heading):
    assert set(arcs(read(f"Customer,{heading}\nbo,ann\ncy,bo"))) == {("ann", "bo"), ("bo", "cy")}


@pytest.mark.parametrize("header", ["Called Number,Calling Number", "Empfänger,Absender"])
def test_a_receiver_in_the_first_column_is_a_doubt(read, arcs, header):
    text = f"{header},Date\nbo,ann,2024-03-01\ncy,bo,2024-03-02"
    (doubt,) = read(text).doubts
    turned = read(text, **doubt.answers["Reverse the ties"])
    assert (set(arcs(turned)), turned.doubts) == ({("ann", "bo"), ("bo", "cy")}, ())


@pytest.mark.parametrize("label", ["Unknown", "[deleted]", "Don't know", "no one"])
def test_a_stand_in_for_a_person_is_a_doubt(read, label):
    text = f"from,to\nann,bo\n{label},bo"
    (doubt,) = read(text).doubts
    assert doubt.kind == "nobody" and f"“{label}”" in doubt
    assert label in read(text).network.labels and not read(text, verbatim=True).doubts


def test_a_channel_is_no_referrer(read):
    reading = read("Customer,Referred By\nann,Facebook Ad\nbo,ann\ncy,Walk In")
    assert sorted(reading.network.labels) == ["ann", "bo", "cy"]


def test_the_cost_of_a_call_is_no_product_in_silence(read):
    text = "Caller,Callee,Seconds,Cost\nann,bo,30,0.02\nbo,ann,247,0.42"
    (doubt,) = read(text).doubts
    assert not read(text, **doubt.answers["Ignore the column"]).network.columns
    products = read("from,to,Low cost plan,Tea\nann,bo,0.1,0.2")
    assert (list(products.network.columns), products.doubts) == (["Low cost plan", "Tea"], ())


@pytest.mark.parametrize("period", ["month", "week"])
def test_numbered_periods_of_several_years_are_a_doubt(read, period):
    text = f"Year,{period},From,To\n2023,11,ann,bo\n2023,12,bo,ann\n2024,1,ann,cy"
    (doubt,) = read(text, period=period).doubts
    assert "“Year” (2023 ×2, 2024 ×1) was not used" in doubt
    assert not read(text.replace("2024", "2023"), period=period).doubts


def test_a_size_is_no_rival_for_written_dates(read):
    text = "Received,From,To,Size\n2024-03-01,ann,bo,20000\n2024-03-02,bo,ann,21000"
    reading = read(text, period="day")
    assert (list(reading.network.columns), reading.doubts) == (["2024-03-01", "2024-03-02"], ())


@pytest.mark.parametrize("word", ["Ambassador", "Affiliate", "Sponsor"])
def test_a_value_that_could_be_a_heading_costs_no_rows(read, word):
    ties = f"who,whom,kind,tier\nann,bo,Lead,Gold\ncy,di,Member,{word}\ned,flo,Lead,Gold"
    assert read(ties).network.labels == ("ann", "bo", "cy", "di", "ed", "flo")
    rows = f"Ann Lee,ann@example.org,Customer,{word}", "Bo Chan,bo@example.org,Lead,Gold"
    assert report("Name,Mail,Kind,Tier", *rows).people == NAMES[:2]


def test_incoming_rows_are_turned_even_if_their_column_names_the_products(read, arcs):
    reading = read("user,contact,way\nann,bo,out\nann,cy,in", product="way")
    assert (set(arcs(reading)), [*reading.network.columns]) == (
        {("ann", "bo"), ("cy", "ann")},
        ["out", "in"],
    )


def test_a_markdown_fence_is_no_person(read):
    assert read("```csv\nid,referrer_id\n1,\n2,1\n```\n").network.labels == ("1", "2")


@pytest.mark.parametrize("stamps", [(1709280000, 1709380000), (20240301, 20240302)])
def test_digits_that_spell_a_date_are_a_rival_for_written_dates(read, stamps):
    text = "from,to,stamp,signup_date\nann,bo,{},2021-01-05\nbo,ann,{},2021-02-07".format(*stamps)
    (doubt,) = read(text, period="day").doubts
    chosen = read(text, period="day", **doubt.answers["Use “stamp”"])
    assert list(chosen.network.columns) == ["2024-03-01", "2024-03-02"]
