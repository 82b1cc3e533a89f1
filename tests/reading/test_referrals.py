"""Referral tables, cells that name nobody, and one person in several spellings."""

import pandas as pd
import pytest

from asm_core import read_graph
from tests.conftest import CASES

FILES = [
    *("referral_row_id", "referred_by_direction", "referred_by_blank", "recruiter_zero"),
    *("root_has_no_source", "failed_lookups", "email_case", "nfd_nbsp_names"),
    *("id_column_as_product", "names_and_addresses", "start_and_end_times"),
]


def kinds(reading):
    return [doubt.kind for doubt in reading.doubts]


@pytest.mark.parametrize("name", FILES)
def test_each_case_reads_right_or_after_one_answer(read, name):
    folder = CASES / "referrals"
    rows = pd.read_csv(folder / "expected.tsv", sep="\t", index_col="file")
    assert sorted(rows.index) == sorted(f"{each}.csv" for each in FILES)
    row, reading = rows.loc[f"{name}.csv"], read_graph(folder / f"{name}.csv")
    assert row.accept != "read" or not reading.doubts
    if kinds(reading) == ["spellings"]:
        (answer,) = reading.doubts[0].answers.values()
        reading = read((folder / f"{name}.csv").read_bytes(), **answer)
    network = reading.network
    assert (network.node_count, network.arc_count, len(network.columns)) == tuple(row.iloc[:3])


@pytest.mark.parametrize("nobody", ["", "0", "NULL", "n/a", "None", "#REF!", "-1", "\\N"])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("user_id,referred_by", "{who},{by}"),
        ("Customer,Invited By", "{who},{by}"),
        ("referrerId,userId", "{by},{who}"),
        ("id,created_at,inviter_id,invitee_id", "{n},2024-03-0{n},{by},{who}"),
        ("row,member,age,sponsor", "{n},{who},4{n},{by}"),
    ],
)
def test_ties_run_from_the_referrer_and_nobody_is_no_person(read, arcs, header, row, nobody):
    pairs = [(11, nobody), (12, 11), (13, 11), (14, 12), (15, nobody)]
    rows = (row.format(n=n, who=who, by=by) for n, (who, by) in enumerate(pairs, 1))
    reading = read("\n".join([header, *rows]))
    assert set(arcs(reading)) == {("11", "12"), ("11", "13"), ("12", "14")}
    assert sorted(reading.network.labels) == ["11", "12", "13", "14", "15"]
    assert reading.example == "Row 3: “11” influences “12”."
    assert kinds(reading) == (["nobody"] if nobody in ("0", "-1") else [])


def test_options_outrank_the_headings(read, arcs):
    text = "customer,referred_by\nBo,Ann\nCy,0"
    assert set(arcs(read(text, reverse=True))) == {("Ann", "Bo")}  # the file's order, reversed
    assert set(arcs(read(text, source="customer", target="referred_by"))) == {("Bo", "Ann")}
    assert ("0", "Cy") in arcs(read(text, verbatim=True))
    for nobody in ("", "NULL"):
        assert ("0", "1") in arcs(read(f"id,referrer\n0,{nobody}\n1,0\n2,1"))


def test_a_sponsor_beside_two_people_is_neither(read, arcs):
    assert ("a", "b") in arcs(read("person1,person2,sponsor\na,b,Acme\nb,c,Acme"))


def test_without_telling_headings_a_second_reading_is_a_doubt(read, arcs):
    tree = "person,boss\n1,\n2,1\n3,1\n4,\n5,4"
    (doubt,) = read(tree).doubts
    assert set(arcs(read(tree, **doubt.answers["Reverse the ties"]))) == {
        ("1", "2"),
        ("1", "3"),
        ("4", "5"),
    }
    numbered = "gift_id,giver_id,taker_id\n1,2,91\n2,3,92\n3,2,93\n4,5,94"
    (answer,) = read(numbered).doubts[0].answers.values()
    assert answer == {"source": "giver_id", "target": "taker_id"}


def test_a_workbooks_errors_are_nobody(read, workbook):
    rows = [["from", "to"], ["ann", "bo"], ["#REF!", "cy"], ["bo", "#N/A"]]
    assert read(workbook(ties=rows)).network.labels == ("ann", "bo", "cy")


def test_spellings_merge_only_when_asked(read, arcs):
    text = "from,to,p\nAnn Lee,Zoé,0.5\nZoe\u0301,ann\xa0 LEE,0.25\nBo,Ann\u200b Lee,0.1"
    assert (kinds(read(text)), read(text).network.node_count) == (["spellings"], 6)
    assert kinds(read(text, merge=False)) == kinds(merged := read(text, merge=True)) == []
    assert arcs(merged) == {
        ("Ann Lee", "Zoé"): (0.5,),
        ("Zoé", "Ann Lee"): (0.25,),
        ("Bo", "Ann Lee"): (0.1,),
    }


def test_a_refusal_says_that_the_encoding_was_guessed(refusal):
    assert "was guessed as" in refusal("张三,李四\n王五\n赵六,孙七".encode("gbk"))
    assert "guessed" not in refusal("张三,李四\n王五\n赵六,孙七")


def test_a_word_among_numbered_referrals_is_a_doubt(read):
    (doubt,) = read("id,referred_by\n1,organic\n2,1\n3,1\n4,organic").doubts
    assert doubt.kind == "nobody" and "organic" in doubt.cause


def test_a_referral_header_is_no_tie(refusal, read):
    assert "header but no ties" in refusal("user_id,referred_by")
    assert read("Export,March\nuser_id,referred_by\n1,\n2,1").network.labels == ("1", "2")


@pytest.mark.parametrize(
    ("header", "addresses"),
    [
        ("id,referrer_id,email", ("", "x@a.org", "y@a.org")),
        ("id,referrer_id,referrer_email", ("x@a.org", "y@a.org", "")),
        ("id,referrer_id,approver_email", ()),
        ("from,to,email", ()),
    ],
)
def test_an_address_goes_to_the_person_whom_it_describes_or_to_nobody(read, header, addresses):
    network = read(f"{header}\n2,1,x@a.org\n3,2,y@a.org").network
    assert (
        tuple(a for _, a in sorted(zip(network.labels, network.addresses, strict=False)))
        == addresses
    )


def test_an_address_under_any_heading_can_be_named(read):
    text = "id,referrer_id,Post\n2,1,x@a.org\n3,2,y@a.org"
    assert any("give it as details" in note for note in read(text).notes)
    assert read(text, details="Post").network.addresses == ("", "x@a.org", "y@a.org")


def test_one_doubt_names_every_referrer_who_was_read_as_nobody(read):
    (doubt,) = read("name,referred_by\nann,organic\nbo,ann\ncy,Google\ndi,bo").doubts
    assert "“organic”, “Google”" in doubt.cause
