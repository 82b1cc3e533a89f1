"""Tables as people have them: read right, or with a doubt that says how to settle it."""

import csv
import io
import zipfile
from itertools import permutations
from random import Random

import pandas as pd
import pytest

from asm_core import InputError, ReadOptions, read_graph
from asm_core.paths import DATA
from tests.conftest import CASES

LAYOUTS = CASES / "layouts"
REFUSED = {"comment_first.dot": "Graphviz DOT", "layers.mpx": "sections", "neo4j_apoc.csv": "Neo4j"}
ROWS = [*csv.DictReader((LAYOUTS / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t")]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_the_known_layouts(row):
    content = (LAYOUTS / row["file"]).read_bytes()
    if row["accept"] == "read-or-refuse":
        with pytest.raises(InputError, match=REFUSED[row["file"]]):
            read_graph(content)
        return
    reading = read_graph(content)
    found = reading.network.node_count, reading.network.arc_count, len(reading.network.columns)
    assert found == (int(row["nodes"]), int(row["arcs"]), int(row["products"]))
    assert row["accept"] == "read-or-doubt" or bool(reading.doubts) == (row["accept"] == "doubt")


@pytest.mark.parametrize("path", sorted(DATA.glob("*.csv")), ids=lambda path: path.name)
def test_our_own_files_raise_no_doubt(path):
    assert read_graph(path).doubts == ()


class Drawn:
    """A random directed graph, in which some pair is tied both ways and someone names nobody."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        count = random.choice([8, 15, 40])
        numbers = random.sample(range(1, random.choice([count + 1, 10**4])), count)
        self.people = [f"{'Guest' * (seed % 2)}{number}" for number in numbers]
        self.named = {
            a: random.sample([b for b in self.people if b != a], random.randint(2, 4))
            for a in self.people
        }
        first, second, quiet = self.people[:3]
        self.named[first] = [second, quiet, *self.people[-2:]]
        self.named[second], self.named[quiet] = [first], []
        self.ties = [(a, b) for a in self.people for b in self.named[a]]


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode()


def zipped(**members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, rows in members.items():
            archive.writestr(f"export/{name}.csv", as_csv(rows))
    return saved.getvalue()


def survey(graph):
    rows = [[person, *(graph.named[person] + [""] * 4)[:4]] for person in graph.people]
    return [["Name", *(f"Friend {n}" for n in range(1, 5))], *rows]


def through_pandas(graph):
    table = pd.read_csv(io.BytesIO(as_csv(survey(graph))))
    return table.assign(age=30).to_csv(index=graph.random.random() < 0.5).encode()


def in_one_cell(graph):
    mark = graph.random.choice(["|", "; ", ", ", " "])
    return as_csv([["From", "To"], *((a, mark.join(graph.named[a])) for a in graph.people)])


WRITERS = {
    "after a time": lambda g: as_csv(
        [(1_600_000_000 + 20 * n, *tie) for n, tie in enumerate(g.ties)], "\t"
    ),
    "after a date": lambda g: as_csv([["when", "x", "y"], *(("2024-05-01", *t) for t in g.ties)]),
    "after a layer": lambda g: as_csv(
        [["layer", "i", "j"], *((g.random.randint(1, 2), *t) for t in g.ties)]
    ),
    "round a relation": lambda g: as_csv(
        [(a, g.random.choice(["likes", "knows"]), b) for a, b in g.ties], "\t"
    ),
    "survey": lambda g: as_csv(survey(g), g.random.choice(",;")),
    "survey from pandas": through_pandas,
    "adjacency list": lambda g: as_csv(
        [[a, *g.named[a]] for a in g.people], g.random.choice(" ,\t")
    ),
    "in one cell": in_one_cell,
    "every pair": lambda g: as_csv(
        [["a", "b", "x"], *((*p, int(p in g.ties)) for p in permutations(g.people, 2))]
    ),
    "parquet": lambda g: pd.DataFrame(g.ties, columns=["src", "dst"]).to_parquet(),
    "parquet lists": lambda g: pd.DataFrame(
        {"source": g.people, "target": [*g.named.values()]}
    ).to_parquet(),
}


@pytest.mark.slow
@pytest.mark.parametrize("layout", WRITERS)
def test_random_graphs_read_back(read, arcs, layout):
    for seed in range(30):
        graph = Drawn(seed)
        reading = read(WRITERS[layout](graph))
        assert set(arcs(reading)) == set(graph.ties), seed
        assert set(reading.network.labels) == set(graph.people), seed
        both_ways = sum((b, a) in graph.ties for a, b in graph.ties) / len(graph.ties)
        is_guess = both_ways < 0.2 and "survey" not in layout and layout != "every pair"
        assert [doubt.kind for doubt in reading.doubts] == ["two-way"] * is_guess, seed


@pytest.mark.parametrize("seed", range(10))
def test_a_row_for_each_tie_and_product(read, arcs, seed):
    graph, products = Drawn(seed), ["Tea", "2024", "count"]
    chances = {tie: tuple(graph.random.randint(0, 9) / 10 for _ in products) for tie in graph.ties}
    rows = [
        (product, *tie, chance)
        for tie in graph.ties
        for product, chance in zip(products, chances[tie], strict=True)
        if chance or product == "Tea" or tie == graph.ties[0]  # a 0 may have no row
    ]
    reading = read(as_csv([["Product", "from", "to", "rate"], *rows]))
    assert (list(reading.network.columns), arcs(reading), reading.doubts) == (products, chances, ())
    assert reading.roles == ("product", "source", "target", "probability")


@pytest.mark.parametrize("seed", range(6))
def test_a_table_of_people_gives_names_and_loners(read, arcs, workbook, seed):
    graph = Drawn(seed)
    ids = [*graph.people, "99999"]
    people = [["Team", "Id", "Name"], *(("Sales", each, f"Customer {each}") for each in ids)]
    ties = [["Source", "Target"], *graph.ties]
    for content in (zipped(people=people, ties=ties), workbook(Nodes=people, Edges=ties)):
        reading = read(content)
        assert (set(arcs(reading)), reading.network.labels) == (set(graph.ties), tuple(ids))
        assert reading.network.names == tuple(f"Customer {each}" for each in ids)
        assert read(content, nodes="none").network.node_count == len(graph.people)


RING = "".join(f"p{n},p{(n + 1) % 8}\n" for n in range(8))


@pytest.mark.parametrize(
    ("text", "kind", "settled"),
    [
        ("source,target\na,a", "no-ties", None),
        ("1,Ann,Sales\n2,Bo,Sales\n3,Cy,Stores", "ends", None),
        ("a,x,d\nb,x,e\nc,y,f", "ends", 6),
        ("id,best,next\n1,2,3\n2,1,4\n3,4,1\n4,3,2", "dropped-column", 8),
        ("2024-01-02,a\n2024-01-03,b", "ends", None),
        ("From,To,Cc\na,b,c\nb,c,a\nc,a,", "dropped-column", 5),
        (f"wer,wen\n{RING}", "header", 16),
        ('from,to\na,"x, y"\nb,"z, w"', "lists", 8),
        ("1 2 3\n2 3\n3 1 2\n4 1", "adjacency", 8),
        ("a,b,web,0.1\na,b,shop,0.2\nb,c,web,0.3\nb,c,shop,0.4", "products", 2),
        ("from,to,x\na,b,1\nb,c,0\nc,d,1", "zero-or-one", 4),
        ("a b 1\nb c 1", "ones", 4),
        ("a b 0.1\na b 0.2", "repeats", None),
        ("user,follows\na,b\nc,b", "followers", 2),
        ("from,to\n1.2E+17,5", "rounded-ids", None),
        ("4 5\n0 1 0.5", "cut-short", None),
    ],
)
def test_a_doubt_names_what_settles_it(read, text, kind, settled):
    doubt = next(doubt for doubt in read(text).doubts if doubt.kind == kind)
    assert f"accept {kind}" in doubt and doubt not in read(text).notes
    assert kind not in [each.kind for each in read(text, accept=[kind]).doubts]
    for answer in list(doubt.answers.values())[:1]:
        reading = read(text, **answer)
        assert all(option in doubt for option in answer)
        assert kind not in [each.kind for each in reading.doubts]
        assert reading.network.arc_count == settled
    assert bool(doubt.answers) == bool(settled)


@pytest.mark.parametrize(
    ("text", "options", "ties"),
    [
        ("p1,p2,start,end\na,b,2020-01-01,2021-01-01", {"header": True}, "ab"),
        ("person1,person2,start,end\na,b,3,9", {}, "ab"),
        ("id,friend1,friend2\n1,a,b\n2,b,c\n3,c,d", {}, "ab bc cd"),
        ("id,name,choice1,choice2\n1,a,b,c\n2,b,a,NA\n3,c,a,", {}, "ab ac ba ca"),
        ("source,target\na,\"['b', 'c']\"\nb,['a']\nc,[]", {}, "ab ac ba"),
        ("subject,predicate,object\na,knows,b\nb,likes,c", {}, "ab bc"),
        ("20 1 2 X X\n20 1 3 X Y\n40 2 3 X Y\n60 3 1 Y X", {}, "12 13 23 31"),
        ("Respondent,Best friend,Second friend\na,b,c\nb,a,\nd,,", {}, "ab ac ba"),
        ("Name,Q1,Q2\na,b,c\nb,a,\nc,a,b", {}, "ab ac ba ca cb"),
        ("id,f1,f2\n1,2,3\n2,1,0\n3,1,2\n4,0,0", {}, "12 13 21 31 32"),
        ("a b c\nb c\nc", {}, "ab ac bc"),
        ("a,b,c,d\ne,f,g\nb,a", {}, "ab ac ad ef eg ba"),
        ("from,to\n1,2\nNA,1\n3,NA\n2,3", {}, "12 23"),
        ("Class 4b\nSpring term\nName,Friend 1,Friend 2\na,b,c\nb,a,\nc,,", {}, "ab ac ba"),
        ("Name,Friend\na,b\nc,", {}, "ab"),
        ("a: b c\nb: c\nc:", {}, "ab ac bc"),
        ("ego,alter,friends\na,b,yes\na,c,no", {}, "ab"),
        ("x,y,z\na,b,c", {"header": True, "targets": ["y", "z"], "reverse": True}, "ba ca"),
        ("from,to\na,b\nc,", {"targets": "to"}, "ab"),
        ("from,to\na,b|c\nb,c|a", {"lists": "none"}, [("a", "b|c"), ("b", "c|a")]),
        ("from,to\n1,NA\n2,1", {"verbatim": True}, [("1", "NA"), ("2", "1")]),
        ("1 2 3\n1 3 2\n2 3 1\n3 4 2\n4 1 3", {}, "12 13 23 34 41"),
        ('from,to,text\na,b,"one\n# two ""x""\n% three"\nb,c,' + f'"{"x" * 200_000}"', {}, "ab bc"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_more_tables(read, arcs, text, options, ties):
    expected = {tuple(tie) for tie in (ties.split() if isinstance(ties, str) else ties)}
    assert set(arcs(read(text, directed=True, **options))) == expected


def test_a_large_sparse_log_with_the_time_first(read):
    random = Random(0)
    rows = [(n // 3 + 10**6, *random.sample(range(30_000), 2)) for n in range(60_000)]
    reading = read(as_csv(rows, " "), directed=True)
    assert (reading.roles[1:], reading.doubts) == (("source", "target"), ())


def test_the_weights_of_a_star_are_not_its_people(read):
    reading = read("".join(f"1 {leaf} {leaf % 5 + 1}\n" for leaf in range(2, 22)))
    assert reading.roles == ("source", "target", "count")


def test_a_category_of_which_each_tie_has_one_is_no_product(read):
    assert list(read("from,to,category,p\na,b,work,0.3\nb,c,home,0.1").network.columns) == ["p"]


def test_a_bad_value_among_products_names_its_own_row(refusal):
    text = "from,to,product,probability\na,b,Tea,0.5\na,b,Jam,1.5\nb,c,Tea,0.1"
    assert "Row 3 (“a” to “b”) has more than 1" in refusal(text)


def test_parquet_is_bounded_and_its_damage_named(refusal, monkeypatch):
    content = pd.DataFrame({"source": ["a" * 10_000] * 500, "target": range(500)}).to_parquet()
    assert "Parquet file is damaged" in refusal(content[:-20])
    monkeypatch.setattr("asm_core.reading.limits.BYTES.most", 1_000_000)
    assert "more than the limit" in refusal(content)


def test_complex_values_are_neither_nodes_nor_products(read, arcs):
    text = "%%MatrixMarket matrix coordinate complex general\n3 3 2\n1 2 4 5\n2 3 0.5 7"
    assert arcs(read(text)) == {("1", "2"): (), ("2", "3"): ()}


def test_a_nested_graph_has_its_own_direction(read, arcs):
    inner = '<graph edgedefault="undirected"><edge source="a" target="b"/></graph>'
    outer = (
        f'<graph edgedefault="directed"><node id="g">{inner}</node><edge source="b" target="c"/>'
    )
    assert set(arcs(read(f"<graphml>{outer}</graph></graphml>"))) == {
        *map(tuple, ["ab", "ba", "bc"])
    }


def test_a_strict_workbook(read, arcs, workbook):
    strict = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Ties=[["From", "To", "p"], ["a", "b", 0.5]]))) as usual,
        zipfile.ZipFile(strict, "w") as archive,
    ):
        for name in usual.namelist():
            content = usual.read(name)
            for kind in (b"spreadsheetml", b"officeDocument", b"drawingml"):
                old = b"schemas.openxmlformats.org/" + kind + b"/2006/"
                content = content.replace(old, b"purl.oclc.org/ooxml/" + kind + b"/")
            archive.writestr(name, content)
    assert arcs(read(strict.getvalue())) == {("a", "b"): (0.5,)}


def test_one_name_may_stand_for_a_list_of_one():
    assert ReadOptions(ignore="notes").ignore == ("notes",)


@pytest.mark.parametrize(
    ("headings", "address", "is_doubted"),
    [
        (["manager_email", "email"], "1b@x.org", False),
        (["email", "manager_email"], "1a@x.org", False),
        (["manager_email"], "1a@x.org", True),
    ],
)
def test_a_table_of_people_gives_addresses_by_the_same_rule(read, headings, address, is_doubted):
    rows = [[n, *(f"{n}{letter}@x.org" for letter in "ab"[: len(headings)])] for n in (1, 2)]
    reading = read(zipped(people=[["id", *headings], *rows], ties=[["from", "to"], [1, 2]]))
    assert reading.network.addresses[0] == address
    assert ["“manager_email”" in doubt for doubt in reading.doubts] == [True] * is_doubted


def test_a_column_of_ties_is_used_beside_a_row_for_each_product(read, arcs):
    text = "from,to,product,p,kept\na,b,Tea,0.5,1\na,b,Jam,0.25,1\nb,c,Tea,0.1,0"
    assert arcs(read(text, tie="kept")) == {("a", "b"): (0.5, 0.25)}


def test_a_column_that_is_named_for_one_role_takes_no_other(read):
    text = "id,name,referrer_id\n1,Tea,\n2,Jam,1\n3,Oil,1"
    assert read(text).network.names == ("Tea", "Jam", "Oil")
    assert read(text, product="name").network.names == ("1", "2", "3")
