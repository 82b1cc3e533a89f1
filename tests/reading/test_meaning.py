import pytest


@pytest.mark.parametrize(
    ("text", "directed"),
    [
        ("a b\nb c", False),
        ("a b\nb a\nb c", True),
        ("a a\na b\na b", False),
        ("a b 0.5", True),
        ("a b 3", False),
        ("# Directed graph\na b", True),
        ("# Undirected graph\na b 0.5\nb a 0.5", False),
        ("# not directed\na b 0.5", False),
        ("# directed: false\na b 0.5", False),
        ("# directed=True\na b", True),
        ("# directed, no weights\na b", True),
        ("# films directed by one person\na b", False),
        ("% sym unweighted\n1 2\n2 1", False),
        ("% asym unweighted\n1 2", True),
        ("A directed network\nsource,target\na,b", True),
        ("Source,Target,Type,Weight\na,b,Undirected,0.5", False),
        ("Source,Target,Type,Weight\na,b,Directed,3", True),
        ("a -- b\nb -- a", False),
    ],
)
def test_direction_is_stated_or_inferred_and_can_be_switched(read, text, directed):
    assert read(text).network.directed is directed
    assert read(text, directed=not directed).network.directed is not directed


@pytest.mark.parametrize("directed", [None, True, False])
def test_each_way_keeps_its_own_probability(read, arcs, directed):
    found = arcs(read("a,b,0.9\nb,a,0.1", directed=directed))
    assert found == {("a", "b"): (0.9,), ("b", "a"): (0.1,)}


def test_undirected_rows_among_directed_ones_go_both_ways(read, arcs):
    reading = read("Source,Target,Type,p\na,b,Directed,.1\nb,c,Undirected,.2\nc,c,Undirected,.3")
    assert arcs(reading) == {("a", "b"): (0.1,), ("b", "c"): (0.2,), ("c", "b"): (0.2,)}
    assert (reading.self_loops, reading.repeats) == (1, 0)


def test_loops_and_repeats_are_counted(read, arcs):
    reading = read("a b 0.1\na b 0.2\nc c 0.3\na b 0.4")
    assert arcs(reading) == {("a", "b"): (0.1,)}
    assert (reading.self_loops, reading.repeats, reading.network.node_count) == (1, 2, 3)
    assert "1 self-loop" in " ".join(reading.notes)
    assert "2 repeated" in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("text", "products", "counts"),
    [
        ("source,target,p1,p2,p3\na,b,0.1,0,1", ["p1", "p2", "p3"], []),
        ("a b 0.1 0.5 0.9", ["column 3", "column 4", "column 5"], []),
        ("source,target,x,x\na,b,0.1,0.2", ["x", "x (column 4)"], []),
        ("source,target,calls,tea,note\na,b,3,0.5,old\nb,c,1,1,", ["tea"], ["calls"]),
        ("source,target,weight\na,b,0.5\nb,c,2.5", [], ["weight"]),
        ("source,target,count\na,b,1", [], ["count"]),
        ("Source,Target,Type,Id,Weight\na,b,Directed,0,1.0", [], ["Weight"]),
        ("% asym positive\n1 2 1 1200000000", [], ["weight"]),
        ("a b -1\nb c 1", [], []),
    ],
)
def test_columns_are_products_counts_or_neither(read, text, products, counts):
    reading = read(text)
    assert (list(reading.network.columns), list(reading.count_columns)) == (products, counts)
    assert all(any(name in note for note in reading.notes) for name in products + counts)


@pytest.mark.parametrize("value", [0, 1])
def test_zeros_and_ones_are_probabilities_with_a_note(read, arcs, value):
    reading = read(f"a b {value}\na c {value}\nd e {value}")
    assert arcs(reading) == dict.fromkeys([("a", "b"), ("a", "c"), ("d", "e")], (value,))
    assert any("0 or 1" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("conversion", "expected"),
    [
        ("share", [0.75, 0.25, 1]),
        ("largest", [3 / 4, 1 / 4, 1]),
        ("contacts", [0.271, 0.1, 0.3439]),
        ("percent", [0.02, 0.01, 0.04]),
    ],
)
def test_conversions(read, arcs, conversion, expected):
    reading = read("a c 2\nb c 1\nc d 4\na c 1", conversion=conversion, directed=True)
    found = arcs(reading)
    assert [found[tuple(arc)][0] for arc in ("ac", "bc", "cd")] == pytest.approx(expected)
    assert any(note.startswith("Converted") for note in reading.notes)


def test_shares_count_both_ways_of_an_undirected_edge(read, arcs):
    found = arcs(read("a b 1\nb c 3", conversion="share"))
    assert found == {("a", "b"): (0.25,), ("c", "b"): (0.75,), ("b", "a"): (1,), ("b", "c"): (1,)}


def test_a_conversion_leaves_probabilities_beside_the_counts_alone(read, arcs):
    text = 'source,target,p,calls\na,b,0.3,"1,000"\nb,c,0.4,500'
    assert arcs(read(text, conversion="largest")) == {("a", "b"): (0.3, 1), ("b", "c"): (0.4, 0.5)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a b 0.5\nb c 1.5", "Row 2 (“b” to “c”): “1.5”"),
        ("a b 0.5\n\n# gap\nb c -0.1", "Row 4"),
        ("a b 0.5\nb c", "Row 2 (“b” to “c”) has no probability"),
        ("1 2\n2 3 0.5\n3 4 0.5", "Row 1"),
        ("a b\nb c 0.5\nc d 0.5", "Row 1"),
        ("a,b,NA\nc,d,0.5", "Row 1"),
        ("a,b,oops\nb,c,0.5", "Row 1"),
        ("source,target,p\na,b,2", "Row 2"),
        ("source,target,p\na,b,high", "Row 2"),
        ("source,target,tea\na,b,0.5\nb,c,", "Row 3"),
        ("source,target,tea\na,b,0.5\nb,c,nan", "Row 3"),
        ("source,target,tea\na,b,0.5\nb,c,inf", "Row 3"),
        ("source,target,tea\na,b,150%", "Row 2"),
        ("source,target,tea,jam\na,b,0.5,0.1\nb,c,0.5,5\nc,d,0.1,7\nd,e,.1,.2", "Row 3"),
        ("a b {'p': 0.5}\nb c {}", "Row 2"),
    ],
)
def test_a_bad_or_missing_probability_names_its_row(refusal, text, cause):
    assert cause in refusal(text)


def test_labels_that_look_alike_stay_apart_with_a_note(read):
    reading = read("Ann Lee,bo\nAnn\xa0Lee,cy")
    assert reading.network.node_count == 4
    assert any("different nodes" in note for note in reading.notes)
