"""The set-up that the dashboard writes for a picked graph, and what a link still means."""

from urllib.parse import parse_qs

import networkx as nx
import pytest

from asm_core import Network, ReadOptions, read_graph
from pages.setup import state
from pages.setup.parameters import Setup, from_url, to_url
from pages.setup.starting import started
from pages.setup.validation import unused_parameters
from tests.conftest import CASES
from tests.dashboard.whole_app import finished, instrument, opened, press, said
from tests.sentences import numbers_in

SMALL = "k=2&l=1&train-tasks=4&test-tasks=2&rounds=8"
LOG = CASES / "tables" / "log_twitter.csv"


def link(app):
    own = to_url(app.session_state["setup"])
    return {name: ",".join(own[name]) for name in own if name not in parse_qs(SMALL)}


def choose(app, label, option):
    next(box for box in app.selectbox if box.label == label).set_value(option).run()
    return link(app)


def test_each_built_in_opens_on_its_own_set_up():
    app = opened("network", f"{SMALL}&difference=0.1&p-high=0.3")
    rule = {"tasks": "audience", "usual-reach": "auto"}
    assert choose(app, "Network", "lesmis") == {"graph": "lesmis", **rule}
    assert choose(app, "Network", "office") == {"graph": "office", "usual-reach": "20"}
    assert choose(app, "Network", "nethept") == {"graph": "nethept"}
    assert choose(app, "Network", "community") == {}


def test_a_model_that_names_its_strength_is_not_rescaled():
    app = opened("network", f"{SMALL}&graph=karate&usual-reach=auto")
    assert "usual-reach" in choose(app, "Products", "trivalency")
    assert choose(app, "Products", "uniform") == {"graph": "karate", "tasks": "uniform"}
    next(box for box in app.number_input if "every tie" in box.label).set_value(0.05).run()
    assert set(app.session_state["visit"].problem.probabilities(0)) == {0.05}


@pytest.mark.slow
def test_a_link_keeps_its_strength_until_one_click_mends_it():
    dense = "\n".join(nx.generate_edgelist(nx.gnm_random_graph(150, 2000, seed=0), data=False))
    app = finished(opened("overview", SMALL, dense.encode()))
    assert set(link(app)) == {"graph", "file"} and "too high" in app.warning[0].value
    press(app, "Use one that suits")
    assert (link(app)["tasks"], link(app)["usual-reach"]) == ("paper", "auto")
    assert not app.warning and numbers_in(instrument(app)["assumed"]) == [6, 15]


def test_auto_comes_back_from_a_link():
    assert from_url({"usual-reach": ["auto"]}) == (Setup(usual_reach="auto"), [])
    assert to_url(Setup(usual_reach="auto")) == {"usual-reach": ["auto"]}


def test_the_start_follows_a_new_reading_except_where_the_visitor_chose(session):
    def read_as(network):
        session["setup"] = started(state.wanted(), network)
        return state.wanted().tasks, state.wanted().usual_reach

    session["setup"] = Setup()
    state.change_network("upload", file="log.csv@1")
    cliques = Network.from_networkx(nx.connected_caveman_graph(4, 5))
    assert read_as(cliques) == ("audience", "auto")
    assert read_as(read_graph(LOG, ReadOptions(period="day")).network) == ("auto", "auto")
    state.change(usual_reach=4.0)
    assert read_as(cliques) == ("audience", 4.0)
    state.change(tasks="paper")
    assert read_as(Network.from_networkx(nx.connected_caveman_graph(5, 5))) == ("paper", 4.0)


def test_a_parameter_that_changes_nothing_gets_a_note():
    network = Network.from_edges(["ab"])
    (note,) = unused_parameters(Setup(p_high=0.5), network)
    assert "p-high" in note and unused_parameters(Setup(tasks="paper", p_high=0.5), network) == []


def test_products_that_were_learnt_from_are_not_called_new():
    app = finished(opened("overview", "graph=teaching&k=2&rounds=8"))
    data = instrument(app)
    assert "new" not in data["tested"] and any("both" in note for note in data["notes"])
    assert "both learnt from and tested on" in said(finished(opened("trade_off", "graph=teaching")))
