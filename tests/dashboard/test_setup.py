from dataclasses import fields, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asm_core import CascadeProblem, InputError, Network, load_network, read_graph
from pages.setup.parameters import Setup, from_url, to_url
from pages.setup.uploads import options_of, with_overrides
from pages.setup.validation import settings_of, validated
from pages.views.network.graph_columns import options_for

NETWORKS = [load_network("teaching"), load_network("karate"), Network.from_edges([("a", "b")])]
NAMES = [spec.name.replace("_", "-") for spec in fields(Setup)]
TEXTS = ["", "0", "1", "40", "-1", "0.5", "nan", "inf", "1e400", "9" * 400, "true", "A", "Cookbook"]
TEXTS += ["columns", "varied", "profit", "trgp", "given", "auto", "weighted", "uniform"]


def test_a_link_holds_only_what_differs_and_comes_back_whole():
    assert to_url(Setup()) == {}
    setup = Setup(k=9, difference=0.35, every_l=True, seeds=("a,b", "007"), seed_cost=2.0)
    assert to_url(setup)["seed-cost"] == ["2"]
    assert from_url(to_url(setup)) == (setup, [])


def test_a_bad_value_falls_back_with_a_note():
    setup, notes = from_url({"k": ["many"], "l": ["2"], "every-l": ["perhaps"]})
    assert setup == Setup(l=2)
    assert "not 'many'. Using 6 instead." in notes[0]
    assert len(notes) == 2


def test_a_link_is_fitted_to_its_network():
    setup, notes = validated(Setup(k=50, l=40, product=9, seeds=("A", "Z")), NETWORKS[0])
    assert (setup.k, setup.l, setup.product, setup.seeds) == (12, 12, 3, ("A",))
    assert len(notes) == 4


@given(
    st.dictionaries(
        st.sampled_from(NAMES), st.lists(st.sampled_from(TEXTS), min_size=1), min_size=8
    ),
    st.sampled_from(NETWORKS),
)
def test_no_link_makes_an_invalid_problem(parameters, network):
    setup, _ = validated(from_url(parameters)[0], network)
    settings = settings_of(setup, network)
    problem = CascadeProblem(network, replace(settings, usual_reach=None))
    least, most = problem.tasks.usual_reach(problem.train_count).possible
    if settings.usual_reach in (None, "auto") or least <= settings.usual_reach <= most:
        CascadeProblem(network, settings)
    else:  # only a simulation can tell, so the page refuses it and says what is possible
        with pytest.raises(InputError, match="not possible"):
            CascadeProblem(network, settings)
    assert 0 <= setup.l <= setup.k <= network.node_count
    assert 1 <= setup.product <= problem.test_count
    assert validated(setup, network) == (setup, [])


@pytest.mark.parametrize(
    ("columns", "tasks"), [("", "audience"), ("a", "varied"), ("ab", "columns")]
)
def test_products_suit_the_file(columns, tasks):
    network = Network.from_edges([("x", "y", *[0.5] * len(columns))], columns=list(columns))
    assert settings_of(Setup(), network).tasks == tasks
    assert settings_of(replace(Setup(), tasks="paper"), network).tasks == "paper"


def test_overrides_survive_a_link():
    overrides = with_overrides((), {"directed": False, "probabilities": ["a:b", "c"]})
    options = options_of(overrides)
    assert (options.directed, options.probabilities) == (False, ("a:b", "c"))
    assert options_of(with_overrides(overrides, {"directed": None})).directed is None


@pytest.mark.parametrize(
    ("name", "role", "after"),
    [
        ("y", "source", "target source ignored probability count"),
        ("x", "target", "target source ignored probability count"),
        ("z", "target", "source target target probability ignored"),
        ("z", "source", "ignored target source probability count"),
        ("y", "ignored", "source ignored target probability count"),
        ("p", "ignored", "source target ignored ignored count"),
        ("n", "ignored", "source target ignored probability ignored"),
        ("z", "product", "source target product probability ignored"),
    ],
)
def test_a_column_gets_the_role_that_is_chosen_for_it(name, role, after):
    content = b"x,y,z,p,n\na,b,d,0.5,3\nb,c,e,0.1,4"
    first = read_graph(content)
    changes = options_for(dict(zip(first.columns, first.roles, strict=True)), name, role, None)
    assert read_graph(content, options_of(with_overrides((), changes))).roles == tuple(
        after.split()
    )
