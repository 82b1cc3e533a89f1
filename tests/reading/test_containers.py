"""Encodings, archives and workbooks: what stands between a file and its rows."""

import bz2
import codecs
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

TEXT = "source,target,p\nZoë,José,0.5\n"
ARCS = {("Zoë", "José"): (0.5,)}


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def tarred(data):
    saved = io.BytesIO()
    with tarfile.open(fileobj=saved, mode="w:bz2") as archive:
        for name, content in {"g/README": b"about " * 50, "g/out.g": data}.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return saved.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, arcs, encoding):
    reading = read(TEXT.encode(encoding))
    assert arcs(reading) == ARCS
    assert any("guessed" in note for note in reading.notes) == (encoding == "cp1252")


def test_other_code_pages_are_guessed_or_chosen(read):
    russian = "\n".join(["источник;цель;шанс", "покупатель;продавец;0,5", "продавец;друг;0,1"])
    assert read(russian.encode("cp1251")).network.labels[0] == "покупатель"
    assert read("Łódź,Brno".encode("cp1250"), encoding="cp1250").network.labels[0] == "Łódź"
    xml = '<?xml version="1.0" encoding="iso-8859-2"?><graphml><node id="Łódź"/></graphml>'
    assert read(xml.encode("iso-8859-2")).network.labels == ("Łódź",)


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        tarred,
        lambda data: zipped({"__MACOSX/._g": b"\0", "g.gz": gzip.compress(data)}),
    ],
)
def test_archives(read, arcs, pack):
    assert arcs(read(pack(TEXT.encode()))) == ARCS


def test_an_archive_member_can_be_chosen(read, refusal):
    archive = zipped({"nodes.csv": "a,b\nb,c\nc,d", "edges.csv": "x,y"})
    reading = read(archive)
    assert (reading.sheets, reading.sheet) == (("nodes.csv", "edges.csv"), "edges.csv")
    assert read(archive, sheet="nodes.csv").network.node_count == 4
    assert "no “other”" in refusal(archive, sheet="other")


@pytest.mark.parametrize(
    "rows",
    [
        [["source", "target", "p"], ["Zoë", "José", 0.5]],
        [["Zoë", "José", "50%"]],
        [["Our network"], [], [None, "Who", "Whom", "Tea"], [None, "Zoë ", "José", 0.5], [None]],
        [["# a remark", "in two cells"], ["Zoë", "José", 0.5]],
        [[None, "Zoë", "José"], ["Zoë", None, 0.5], ["José"]],
    ],
)
def test_workbook_layouts(read, arcs, workbook, rows):
    assert arcs(read(workbook(Sheet=rows))) == ARCS
    assert arcs(read(zipped({"book.xlsx": workbook(Sheet=rows)}))) == ARCS


def test_workbook_numbers_are_labels_as_shown(read, workbook):
    book = workbook({"A1": "000"}, Sheet=[[7, 7.0], [123456789012, "NA"]])
    assert read(book).network.labels == ("007", "7", "123456789012", "NA")


def test_the_sheet_of_edges_is_found_or_chosen(read, refusal, workbook):
    book = workbook(Empty=[], Staff=[["a", "b"]], Data=[["from", "to", "p"], [], ["x", "y", 2]])
    assert "Row 3" in refusal(book)
    reading = read(book, sheet="Staff")
    assert (reading.sheets, reading.network.labels) == (("Empty", "Staff", "Data"), ("a", "b"))
    assert "is empty" in refusal(book, sheet="Empty")
    assert "no sheet" in refusal(book, sheet="Other")


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (b"", {}, "empty"),
        (codecs.BOM_UTF8 + b" \r\n", {}, "empty"),
        (b"%PDF-1.7\n1 0 obj", {}, "PDF"),
        (b"\x89PNG\r\n\x1a\n", {}, "picture"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", {}, ".xls"),
        (b"\x80\x04\x95", {}, "pickle"),
        (bytes(range(256)), {}, "not a text file"),
        (gzip.compress(b"a b\n" * 99)[:-9], {}, "damaged"),
        (zipped({"a": "a b"})[:-9], {}, "damaged"),
        (zipped({}), {}, "empty"),
        (zipped({"xl/workbook.xml": "<a/>"}), {}, "workbook is damaged"),
        (zipped({"[Content_Types].xml": "<a/>"}), {}, "office document"),
        (TEXT.encode() + TEXT.encode("cp1252"), {}, "mixes UTF-8"),
        (TEXT.encode("cp1252"), {"encoding": "utf-8"}, "Line 2"),
        (b"a b", {"encoding": "rot13"}, "Unknown encoding"),
    ],
)
def test_refusals_name_the_cause(refusal, data, options, cause):
    assert cause in refusal(data, **options)
