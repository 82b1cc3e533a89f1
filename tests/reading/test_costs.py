import gzip

import pytest

from asm_core import CascadeProblem, Network, Settings
from asm_core.errors import InputError
from asm_core.reading.api import read_node_costs

COSTS = {"007": 1.5, "NA": 0.0}


@pytest.mark.parametrize(
    "data",
    [
        b"007,1.5\nNA,0",
        b"007 1.5\nNA 0\n007 1.5",
        b"label,cost\n007,1.5\nNA,0",
        b",x\n007,1.5\nNA,0",
        b"cost,node\n1.5,007\n0,NA",
        "Fees\n\nnode;price\n007;1,5\n;\nNA;0".encode("utf-16"),
        gzip.compress(b"# per seed\n007\t1.5\nNA\t0"),
    ],
)
def test_the_same_costs_however_they_are_written(data):
    assert read_node_costs(data) == COSTS


def test_labels_with_spaces():
    assert read_node_costs(b"Customer 1,2\nCustomer 2,0") == {"Customer 1": 2, "Customer 2": 0}
    assert read_node_costs(b"Customer 1,0\nCustomer 2,0") == {"Customer 1": 0, "Customer 2": 0}


def test_the_sheet_of_costs_is_found(workbook):
    book = workbook(Edges=[["from", "to"], ["a", "b"]], Costs=[["007", 1.5], ["NA", 0]])
    assert read_node_costs(book) == COSTS


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"a,1\nb,-1", "Row 2"),
        (b"a,inf\nb,1", "Row 1"),
        (b"a,nan\nb,1", "Row 1"),
        (b"a,oops\nb,1", "Row 1"),
        (b"a,\nb,1", "Row 1"),
        (b"node,cost\na,1\n\nb,", "Row 4"),
        (b"a,1\nb,2,3", "Row 2"),
        (b"a,1\na,2", "Row 2"),
        (b"a,1\n,2", "Row 2"),
        (b"a,1\nb,2\nTotal,3", "Row 3 of the cost file is a total"),
        ("José,1".encode() + b"\xff", "mixes UTF-8"),
        (b"node,cost", "no rows"),
    ],
)
def test_refusals_name_the_row(data, cause):
    with pytest.raises(InputError, match=cause):
        read_node_costs(data)


def test_a_remark_may_follow_a_cost_without_a_header():
    assert read_node_costs(b"Ann,4,agreed\nBo,2") == {"Ann": 4, "Bo": 2}


def test_costs_find_people_as_campaigns_do():
    network = Network.from_edges([("Ann Lee", "007"), ("007", "Bo Chan")])
    settings = Settings(objective="profit")
    costs = {"Lee, Ann": 4.0, "7": 2.0, "BO  chan": 3.0}
    assert CascadeProblem(network, settings, costs=costs).prices.costs.tolist() == [4, 2, 3]
    with pytest.raises(InputError, match="are one person"):
        CascadeProblem(network, settings, costs=costs | {"ann lee": 9.0})


def test_rival_columns_of_costs_are_named_with_their_values():
    with pytest.warns(UserWarning, match=r"“Fee” \(5, 6\)"):
        assert read_node_costs(b"Name,Cost,Fee\na,1,5\nb,2,6") == {"a": 1, "b": 2}
