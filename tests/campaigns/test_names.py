import networkx as nx
import pytest

from asm_core import InputError, Network
from asm_core.campaigns.names import Directory
from asm_core.reading.people_file import read_people

NAMES = {1: "Ann Lee", 2: "Lee, Bo", 3: "Zoë Roy", 4: "Sam", 5: "Sam", 6: "=1+1", 70: "70"}
GRAPH = nx.path_graph(NAMES)
nx.set_node_attributes(GRAPH, NAMES, "name")
DIRECTORY = Directory(Network.from_networkx(GRAPH))


def labels(found):
    return [list(NAMES)[person] for person in found.people], found.unknown


@pytest.mark.parametrize(
    ("text", "people", "unknown"),
    [
        ("Ann Lee\r\nLee, Bo\n\n  ann\u00a0 LEE ", [1, 2], []),
        ('Ann Lee, "Lee, Bo", Zoe\u0308 Roy', [1, 2, 3], []),
        ("Lee, Bo; Ann Lee\t'=1+1", [2, 1, 6], []),
        ("1 2 99\nPerson 70", [1, 2, 70], ["99"]),
        ("Sam\nSam (id 5)\nAnne Lee", [5], ["Sam", "Anne Lee"]),
    ],
)
def test_pasted_lists(text, people, unknown):
    assert labels(DIRECTORY.in_text(text)) == (people, unknown)


def test_near_matches_and_shared_names():
    assert [DIRECTORY.shown[person] for person in DIRECTORY.near("Zoe Roi")] == ["Zoë Roy"]
    with pytest.raises(InputError, match=r"say 'Sam \(id 4\)' or 'Sam \(id 5\)'"):
        DIRECTORY.everyone(["Sam"])


@pytest.mark.parametrize(
    ("content", "people", "unknown"),
    [
        ("Ann Lee\nZoë Roy\n".encode("utf-16"), [1, 3], []),
        (b"Ann Lee\nLee, Bo\nAnne\n", [1, 2], ["Anne"]),
        ("Date;Customer\n2026-01-02;Zoë Roy\n2026-01-03;Ann Lee\n".encode("cp1252"), [3, 1], []),
        (b"name,quantity\nAnn Lee,2\nAnne,3\n", [1], ["Anne"]),
        (b'name,adopted\nAnn Lee,no\n"Lee, Bo",Yes\n70,\n', [2], []),
    ],
)
def test_files_of_people(content, people, unknown):
    assert labels(DIRECTORY.in_columns(read_people(content).columns)) == (people, unknown)
