import pytest

from asm_core.paths import DATA

TWO_ARCS = {("a", "b"): (0.5,), ("b", "c"): (0.25,)}


@pytest.mark.parametrize(
    "text",
    [
        "a b 0.5\nb c 0.25",
        "  a   b\t0.5 \n\n\nb\tc   .25\n",
        "a b\t0.5\nb c\t0.25",
        "a\t\tb\t0.5\nb\tc\t0.25\n",
        "a b 0,5\nb c 0,25",
        "a,b,0.5\r\nb,c,0.25\r\n",
        "a, b, 0.5\rb, c, 2.5e-1\r",
        "a|b|50%\nb|c|25 %",
        "a;b;0,5\n;;\nb;c;0,25;;",
        '"a","b","0,5"\n"b","c","0,25"',
        "sep=;\na;b;0,5\nb;c;0,25",
        "0.5,a,b\n0.25,b,c",
        "a -> b 0.5\nb -> c 0.25",
        "a b 0.5 # close friends\n// skipped\nb c 0.25",
        "a b {'p': 0.5, 'kind': 'x, y'}\nb c {'kind': 'z', 'p': np.float64(0.25)}",
        "p,Target,Source\n0.5,b,a\n0.25,c,b",
        "# p,to,from\n0.5,b,a\n0.25,c,b",
        "#,from,to,p\n1,a,b,0.5\n2,b,c,0.25",
        ",who,whom,shoes\n0,a,b,0.5\n1,b,c,0.25",
        ",0,1,2\n0,a,b,0.5\n1,b,c,0.25",
        '"x" "y" "p"\n"1" "a" "b" 0.5\n"2" "b" "c" 0.25',
        "date,person,friend,shoes\n2024-01-02,a,b,0.5\n2024-01-03,b,c,0.25",
        "source,target,2024\na,b,0.5\nb,c,0.25",
        "source,target,shoes (%)\na,b,50\nb,c,25",
        "Our network, 2024\n\nsource,target,p\na,b,0.5\nb,c,0.25",
        "Our network;;\n;;\nx;y;shoes\na;b;0,5\nb;c;0,25",
        "The whole of our network\nfrom to p\na b 0.5\nb c 0.25",
        ",,\n,source,target,p\n,a,b,0.5\n,b,c,0.25",
        "source,target,p\na,b,0.5\nsource,target,p\nb,c,0.25",
        "3 2\na b 0.5\nb c 0.25",
        "3 2\na,b,0.5\nb,c,0.25",
    ],
)
def test_the_same_two_arcs_however_they_are_written(read, arcs, text):
    reading = read(text)
    assert arcs(reading) == TWO_ARCS
    assert reading.network.labels == ("a", "b", "c")
    assert all(len(row) == len(reading.columns) for row in reading.preview)


@pytest.mark.parametrize(
    "text",
    [
        "a b",
        "1 2",
        "a b\na c\nd e",
        "10 20\n20 alice",
        "alice bob\n10 20",
        "1 2\n2 3",
        "2 1\n1 0",
        "3 2\n2 1\n1 0",
        "0 1\n1 0",
        "u v\nv w",
        "x y\nz w",
        "source sink\nsource a\na sink",
        "a b\nsource target\nb source",
        "node1 node2\nnode3 node4",
        "user_a user_b\nuser_c user_d",
        "999999999 1\n1 2",
        "123456789 2\n1 2\n2 3",
        "007 7\n7 7.0\nNA null",
        "a#1 #b\n#b c\nc a#1",
        "#a #b\n#b #c",
        "<b>x</b> ![a](b)\n</script> =1+1",
        "[a] {b}\n{b} *c",
    ],
)
def test_no_row_is_lost_and_labels_stay_as_written(read, arcs, text):
    pairs = [tuple(line.split()) for line in text.splitlines()]
    for written in (text, text.replace(" ", ","), text.replace(" ", "\t")):
        reading = read(written, directed=True)
        assert set(arcs(reading)) == set(pairs)
        assert reading.network.labels == tuple(dict.fromkeys(text.split()))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Customer A,Customer B\nCustomer C,Customer D", [f"Customer {x}" for x in "ABCD"]),
        ('"Lee, A","Ray ""B"""\n"Ray ""B""",Room # 5', ["Lee, A", 'Ray "B"', "Room # 5"]),
        ("Lee, A;Ray, B\nRay, B;Day, C", ["Lee, A", "Ray, B", "Day, C"]),
        ("Lee A\tRay B\nRay B\tDay", ["Lee A", "Ray B", "Day"]),
        ("Lee A   Ray B\nRay B   Day", ["Lee A", "Ray B", "Day"]),
        ('"Lee A" "Ray B"\n"Ray B" Day', ["Lee A", "Ray B", "Day"]),
        ("source,target\n#1 fan,b\n%c,d", ["#1 fan", "b", "%c", "d"]),
        ("#my graph\na b\nb c", ["a", "b", "c"]),
        ("1 2\n#2 3\n2 4", ["1", "2", "4"]),
        ("from,to\n1 2\n2 3\n3 4", ["1", "2", "3", "4"]),
        ("Person,Friend\nann,bo", ["ann", "bo"]),
        ("u v\n1 2", ["1", "2"]),
        ("to,from\na,b", ["b", "a"]),
    ],
)
def test_labels_headers_and_comments_are_told_apart(read, text, labels):
    assert list(read(text).network.labels) == labels


@pytest.mark.parametrize(
    ("text", "labels", "arc_count"),
    [
        ("3 2\n0 1\n1 2", "012", 2),
        ("5 3\n1 2\n2 3\n3 4", "12345", 3),
        ("4 1\n0 1 0.5", "0123", 1),
        ("4 2\n0\t1\n1\t2", "0123", 2),
        ("4 4 2\n2 1\n3 1", "1234", 2),
        ("% asym unweighted\n% 1 3 3\n1 2", "123", 1),
    ],
)
def test_a_size_line_declares_the_nodes(read, text, labels, arc_count):
    network = read(text, directed=True).network
    assert (network.labels, network.arc_count) == (tuple(labels), arc_count)


def test_a_doubtful_first_row_is_noted_and_can_be_switched(read):
    assert any("switch the header off" in note for note in read("3 2\n0 1\n1 2").notes)
    assert read("3 2\n0 1\n1 2", header=False).network.labels == ("3", "2", "0", "1")
    assert any("switch the header on" in note for note in read("3 2\n2 1\n1 0").notes)
    assert read("3 2\n2 1\n1 0", header=True).network.labels == ("0", "1", "2")
    assert any("switch the header on" in note for note in read("wer,wen\na,b").notes)
    assert read("wer,wen\na,b", header=True).network.labels == ("a", "b")
    assert read("0,1\na,b\nb,c", header=True).columns == ("0", "1")


def test_a_file_cut_short_is_noted(read):
    assert any("declares 5 ties but lists 1" in note for note in read("4 5\n0 1 0.5").notes)


def test_the_sides_of_a_bipartite_konect_file_stay_apart(read):
    assert read("% bip unweighted\n1 1\n2 1").network.labels == ("left 1", "right 1", "left 2")


def test_columns_and_separator_can_be_chosen(read, arcs):
    text = "x,y,z,p1,p2\na,b,c,0.1,0.2"
    reading = read(text, source="z", target="X", probabilities=("p2",))
    assert arcs(reading) == {("c", "a"): (0.2,)}
    assert reading.columns == ("x", "y", "z", "p1", "p2")
    assert reading.preview == (("a", "b", "c", "0.1", "0.2"),)
    assert read("a,1 b,2", separator="space").network.labels == ("a,1", "b,2")


def test_the_template_reads_back(read, arcs):
    reading = read((DATA / "template.csv").read_bytes())
    header, *rows = (
        line.split(",") for line in (DATA / "template.csv").read_bytes().decode().splitlines()
    )
    assert list(reading.network.columns) == header[2:]
    assert arcs(reading) == {tuple(row[:2]): tuple(map(float, row[2:])) for row in rows}


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a,b\nc\nd,e", {}, "Row 2 (“c” to “”) has no target"),
        ("a,\na,b\nb,c", {}, "Row 1 (“a” to “”) has no target"),
        ("source,target\n\n,b", {}, "Row 3 (“” to “b”) has no source"),
        ("a b\nb c d\nc d", {}, "Row 2 has 3 cells"),
        ("source,target,p\na,b,0,5", {}, "Row 2 has 4 cells"),
        ("Lee A Ray B\nRay B Day C", {}, "more words"),
        ("a b c\na c\nc a b", {}, "more words"),
        ('a,b\n"b,c\nc,d', {}, "Row 2 opens a quote"),
        ("a\nb\nc", {}, "one cell"),
        ("source,target,p", {}, "no ties"),
        ("# nothing here", {}, "only comments"),
        ("target,shoes\na,0.5\nb,0.2", {}, "column is missing"),
        ("a,b", {"source": "z"}, "no column “z”"),
        ("a,b", {"source": "column 1", "target": "column 1"}, "both"),
        ("a,b", {"probabilities": ("column 1",)}, "holds nodes"),
        ("a,b", {"format": "csv"}, "Unknown format"),
    ],
)
def test_refusals_name_the_cause(refusal, text, options, cause):
    assert cause in refusal(text, **options)


def test_a_marked_name_among_numbered_rows_is_a_row_and_a_marked_number_is_not(read, arcs):
    reading = read("source,target,tea\n#tag,007,0.1\n007,7,0.2\n#7,8,0.3\n")
    assert arcs(reading) == {("#tag", "007"): (0.1,), ("007", "7"): (0.2,)}


def test_a_marked_name_in_the_last_tab_separated_column_is_not_a_remark(read, arcs):
    assert arcs(read("source\ttea\ttarget\n007\t0.1\t#tag\n")) == {("007", "#tag"): (0.1,)}


def test_a_short_list_with_words_on_its_diagonal_is_not_a_matrix(read, arcs):
    assert set(arcs(read("a 0\n0 a\n"))) == {("a", "0"), ("0", "a")}
