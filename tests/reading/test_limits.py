import gzip
import io
import tracemalloc
import zipfile

import pytest

from asm_core import CascadeProblem, InputError, Settings, load_campaign, load_network, train
from asm_core.campaigns.saving import to_bytes
from asm_core.reading import limits
from asm_core.reading.api import read_graph

ENTITIES = '<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


def with_part(book, name, change):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(saved, "w") as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part.endswith(name) else old.read(part))
    return saved.getvalue()


def test_the_limits_are_above_what_users_bring():
    assert limits.BYTES.most >= 200 * 2**20
    assert limits.EDGES.most >= 5_000_000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1000000000 1\n1 2", "declares"),
        ("1000000000 1\n1 2 0.5", "declares"),
        ("1000000000 1000000000 1\n1 2", "declares"),
        ("%%MatrixMarket matrix coordinate real general\n1000000000 1000000000 0", "declares"),
        ("%%MatrixMarket matrix array real general\n1000000000 1000000000\n1", "declares"),
        ("% sym unweighted\n% 1 1000000000 1000000000\n1 2", "declares"),
        ("*Vertices 1000000000\n*Arcs\n1 2", "declares"),
        (ENTITIES + '<graphml><node id="&b;"/></graphml>', "entities"),
        ("<gexf>" + "<a>" * 1000, "nesting"),
        ("graph [" + " a [" * 1000, "nesting"),
        ("[" * 200_000, "nesting"),
        ("a," * 600_000, "in one line"),
        ("a,b" + ",0.5" * 2000, "columns"),
    ],
    ids=lambda value: value[:24],
)
def test_small_files_that_promise_too_much_are_refused(refusal, text, cause):
    assert cause in refusal(text)


def test_a_ballooning_archive_is_refused_within_bounded_memory(refusal, monkeypatch):
    monkeypatch.setattr(limits.BYTES, "most", 2_000_000)
    balloon = gzip.compress(b"a b\n" * 250_000) * 500
    refusal(b"")  # imports are not what is measured
    tracemalloc.start()
    message = refusal(balloon)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "2,000,000 bytes" in message
    assert peak < 10_000_000


def test_archives_that_cannot_be_bounded_are_refused(refusal):
    data = b"a b"
    for _ in range(5):
        data = gzip.compress(data)
    assert "inside one another" in refusal(data)
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("g", "a b")
    assert "unusual compression" in refusal(saved.getvalue())


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc d\nd e",
        "0 1 1\n1 0 1\n1 1 0",
        "*Vertices 3\n*Arcslist\n1 2 3\n2 3",
        '[["a", "b"], ["b", "c"], ["c", "d"]]',
    ],
)
@pytest.mark.parametrize("limit", [limits.EDGES, limits.NODES], ids=["edges", "nodes"])
def test_too_many_edges_or_nodes_are_refused(refusal, monkeypatch, limit, text):
    monkeypatch.setattr(limit, "most", 2)
    assert f"2 {limit.unit}" in refusal(text)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: ENTITIES.encode() + xml, "entities"),
        (lambda xml: xml.replace(b"<sheetData>", b"<a>" * 1000), "nesting"),
        (lambda xml: xml.replace(b'<row r="1"', b'<row r="1000000000"'), "rows"),
    ],
)
def test_a_workbook_has_the_same_guards(refusal, workbook, change, cause):
    assert cause in refusal(with_part(workbook(Sheet=[["a", "b"]]), "sheet1.xml", change))


def test_a_dictionary_is_never_evaluated(read, tmp_path):
    witness = tmp_path / "ran"
    assert read(f"a b {{'x': open({str(witness)!r}, 'w')}}").network.arc_count == 2
    assert not witness.exists()


def test_a_path_that_cannot_be_opened(tmp_path):
    for path in (tmp_path, tmp_path / "absent", "a\0b"):
        with pytest.raises(InputError, match="Cannot open"):
            read_graph(path)


@pytest.fixture
def small_server():
    limits.fit_into(0)
    yield
    limits.fit_into(float("inf"))


def test_the_smallest_limits_admit_the_built_in_graphs_and_their_campaigns(small_server):
    network = load_network("coauthors")
    policy = train(CascadeProblem(network, Settings(train_tasks=1, precision="quick")), "gt", 1, 1)
    assert load_campaign(to_bytes(policy.start(0).record)).network.arc_count == network.arc_count
    with pytest.raises(InputError, match="limit of 240,000 ties"):
        read_graph(b"1 2\n" * 250_000)
