"""The visitor's own people, from the link and the search box to every page."""

import json

import pytest

from pages.background import reports
from tests.dashboard.test_background import finished as result_of
from tests.dashboard.whole_app import finding, finished, instrument, opened, press, said

SMALL = "train-tasks=4&test-tasks=3&rounds=8"
RUNNERS = "initial-set=4&initial-set=Runner+3&initial-set=5"
NAMES = "Runner 4, Runner 3 and Runner 5"


def search(app):
    return next(box for box in app.multiselect if "your own people" in box.label)


def test_a_link_sets_l_and_the_pictures_and_one_click_goes_back():
    app = finished(opened("overview", f"{SMALL}&l=5&{RUNNERS}"))
    data, setup = instrument(app), app.session_state["setup"]
    assert (setup.initial_set, setup.l, data["own"]["l"]) == (("4", "3", "5"), 3, 3)
    assert data["signedUp"][-1] == NAMES and data["range"][0] < data["own"]["value"]
    assert data["curves"] == instrument(finished(opened("overview", SMALL)))["curves"]
    app = finished(opened("trade_off", f"{SMALL}&{RUNNERS}"))
    assert "your own 3" in finding(app) and NAMES in said(app)
    assert app.sidebar.number_input[0].min == 3  # k
    assert press(app, "Let TGP choose").session_state["setup"].initial_set == ()


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("initial-set=4&initial-set=nobody", "no node called 'nobody'"),
        ("initial-set=4&initial-set=4", "more than once"),
        (f"k=2&{RUNNERS}", "more than k = 2"),
    ],
)
def test_a_bad_set_in_a_link_is_named_and_not_used(query, cause):
    app = opened("network", query)
    assert cause in " ".join(app.session_state["link_notes"])
    assert app.session_state["setup"].initial_set == ()


def test_a_link_to_an_upload_holds_no_name_and_opens_with_the_same_people():
    rows = [f"{hub}@example.com,fan{n}@example.com" for hub in ("ann", "bo") for n in range(9)]
    upload, query = "\n".join(["source,target", *rows]).encode(), f"{SMALL}&k=2&tasks=paper"
    app = finished(opened("overview", query, upload))
    finished(search(app).select("bo@example.com").run())
    (code,) = app.session_state["setup"].initial_set
    assert "example" not in str(dict(app.query_params)) and code in str(dict(app.query_params))
    friend = finished(opened("overview", f"{query}&initial-set={code}", upload))
    assert instrument(friend)["signedUp"][-1] == "bo@example.com"
    finished(search(friend).select("ann@example.com").run())
    finished(search(friend).select("fan1@example.com").run())
    assert "more than k = 2" in said(friend) and len(search(friend).value) == 2
    other = finished(opened("overview", f"{query}&initial-set={code}", upload + b"\nx,y"))
    assert "own" not in instrument(other) and "not used" in said(other)


@pytest.mark.long
def test_the_replays_and_the_report_follow_the_set():
    def first_seeds(replay, lane):
        return [replay["graph"]["names"][pick["node"]] for pick in lane["picks"][:3]]

    expected = ["Runner 4", "Runner 3", "Runner 5"]
    for play in ("plan", "race", "learner"):
        app = finished(opened("step_through", f"{SMALL}&{RUNNERS}&play={play}"))
        (replay,) = (
            json.loads(e.proto.json) for e in app.get("bidi_component") if "lanes" in e.proto.json
        )
        assert all(first_seeds(replay, lane) == expected for lane in replay["lanes"])
        assert "sign up your own 3" in replay["lanes"][0]["code"][1]
    visit = app.session_state["visit"]
    page = result_of(reports.for_report(visit), visit.problem)
    data, _ = json.JSONDecoder().raw_decode(page.rpartition("startReport(")[2])
    assert data["l"] == data["instrument"]["own"]["l"] == 3
    for replay in (data["plan"], data["alone"]["3"], data["race"]["3"]):
        assert all(first_seeds(replay, lane) == expected for lane in replay["lanes"])
    assert first_seeds(data["alone"]["4"], data["alone"]["4"]["lanes"][0]) != expected
