import pytest

CHANCES = {(0, 1): (0.5,), (1, 0): (0.25,), (1, 2): (1.0,)}


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0 0.5 0\n0.25 0 1\n0 0 0", "012"),
        ("0,1,2\n0,0.5,0\n0.25,0,1\n0,0,0", "012"),
        ("a,b,c\n0,0.5,0\n0.25,0,1\n0,0,0", "abc"),
        ("a,0,0.5,0\nb,0.25,0,1\nc,0,0,0", "abc"),
        (",a,b,c\na,0,0.5,0\nb,0.25,0,1\nc,0,0,0", "abc"),
        (",1,2,3\n1,0,0.5,0\n2,0.25,0,1\n3,0,0,0", "123"),
        ("a b c\na 0 0.5 0\nb 0.25 0 1\nc 0 0 0", "abc"),
        ("Trust\n\nname;c;a;b\na;;x;0,5\nb;1;0,25;x\nc;x;;", "abc"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 .5\n2 1 .25\n2 3 1", "123"),
        ("%MatrixMarket matrix coordinate real general\n1 2 .5\n2 1 .25\n2 3 1", "123"),
        ("3 3 3\n1 2 .5\n2 1 .25\n2 3 1", "123"),
        ("%%MatrixMarket matrix array real general\n3 3\n0\n.25\n0\n.5\n0\n0\n0\n1\n0", "123"),
    ],
)
def test_the_same_matrix_however_it_is_written(read, arcs, text, labels):
    reading = read(text)
    assert reading.format.startswith("matrix")
    assert reading.network.labels == tuple(labels)
    assert arcs(reading) == {(labels[u], labels[v]): p for (u, v), p in CHANCES.items()}


def test_zeros_and_ones_are_only_connections(read):
    symmetric = read("0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0").network
    assert (symmetric.node_count, symmetric.arc_count, symmetric.directed) == (4, 4, False)
    assert not symmetric.columns
    assert read("0 1 0\n0 0 1\n0 0 0").network.arc_count == 2


@pytest.mark.parametrize(
    "text",
    [
        "0 1 1\n1 2 1\n2 0 1",
        "1 2 0.5\n2 3 0.5\n3 1 0.2",
        "0 1 0.5\n1 0 0.5\n1 2 0.5",
        "1 2 .1 .2\n2 3 .1 .2\n3 4 .1 .2\n4 1 .1 .2",
        "u,v,p\n0,1,0.5\n1,0,0.5\n1,2,0.5",
    ],
)
def test_a_square_edge_list_is_not_a_matrix(read, text):
    assert read(text).format == "edges"


def test_the_format_can_be_chosen(read, arcs):
    assert set(arcs(read("0 1 1\n1 2 1\n2 0 1", format="matrix"))) == {
        tuple(pair) for pair in ("01", "02", "10", "12", "20")
    }
    assert read("0 1 0\n1 0 1\n0 1 0", format="edges").network.node_count == 2


def test_a_symmetric_banner_mirrors_and_keeps_isolated_nodes(read, arcs):
    reading = read("%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 1\n2 1 0.5")
    assert arcs(reading) == {("1", "2"): (0.5,), ("2", "1"): (0.5,)}
    assert reading.network.node_count == 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b\na,0,1\nc,1,0", "“c” has a row and no column"),
        (",a,b,c\na,0,1,0\nb,1,0,yes\nc,0,1,0", "Row 3"),
        ("0 1 0 1 1\n1 0 1 0 0\n0 1 0 1 0\n1 0 1 0 1", "4 rows and 5 columns"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3", "square"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n1 3", "Row 4"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1", "needs 4 values"),
    ],
)
def test_refusals_name_the_cause(refusal, text, cause):
    assert cause in refusal(text)
