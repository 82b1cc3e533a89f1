"""Pages' own decisions, with no browser."""

from dataclasses import replace

import numpy as np
import pytest

from asm_core import CascadeProblem, Settings, load_network, train
from asm_core.figures.style import POLICY_STYLES
from tests.dashboard.whole_app import curves, finding, finished, instrument, opened, press, said
from tests.sentences import numbers_in

SMALL = "k=3&l=1&train-tasks=4&test-tasks=2&rounds=8"


def captions(app):
    return " ".join(caption.value for caption in app.caption)


def test_a_race_opens_on_the_luck_nearest_the_averages_unless_one_is_named():
    settings = Settings(tasks="audience", train_tasks=4, test_tasks=2, rounds=8)
    problem = CascadeProblem(load_network("community"), settings)

    def reach(policy, world):
        return train(problem, policy, 3, 1, attempt=world).run(0, world).scores["spread"]

    scores = np.array([[reach(each, world) for world in range(8)] for each in ("tgp", "rmg", "gt")])
    nearest = ((scores - scores.mean(axis=1, keepdims=True)) ** 2).sum(axis=0).argmin()

    app = finished(opened("step_through", SMALL))
    finished(app.main.button_group[0].set_value("race").run())
    assert app.session_state["setup"].luck == nearest + 1 and "nearest" in captions(app)
    press(app, "Simulate again")
    assert app.session_state["setup"].luck == nearest + 2 and "nearest" not in captions(app)
    link = finished(opened("step_through", f"{SMALL}&play=race"))
    assert link.session_state["setup"].luck == 1 and "nearest" not in captions(link)


def test_one_click_starts_a_rehearsal_of_the_example_shown():
    app = finished(opened("campaign", "graph=karate"))
    example = " ".join(each.proto.body for each in app.get("html"))
    campaign = press(app, "Start a rehearsal").session_state["campaign"].campaign
    assert campaign.record.setup.product.is_invented and not campaign.history
    assert all(contact.name in example for contact in campaign.contacts())


def test_a_scenario_keeps_the_visitors_network_or_offers_the_way_back():
    app = finished(opened("overview", "graph=karate&k=3&l=1"))
    own = app.session_state["setup"]
    assert press(app, "Products alike").session_state["setup"] == replace(
        own, difference=0.1, tasks="audience"
    )
    next(button for button in app.button if "office" in button.label).click().run()
    assert "the network, k and l" in app.info[0].value
    assert press(app, "Back to my set-up").session_state["setup"] == own


def ticked(app):
    return [button.label for button in app.button if "check" in button.proto.icon]


@pytest.mark.slow
def test_each_scenario_shows_what_it_names_whatever_came_before(monkeypatch, public_graph):
    monkeypatch.setenv("ASM_DATA_DIR", str(public_graph("office_contacts.dat.gz").parent))
    app = finished(opened("overview", SMALL))
    own, figures = app.session_state["setup"], instrument(app)["curves"]
    assert ticked(press(app, "A real office")) == ["A real office"]
    assert ticked(press(app, "Products very different")) == ["Products very different"]
    assert app.session_state["setup"] == own and instrument(app)["curves"] == figures

    office = finished(opened("overview", "graph=office&usual-reach=20&train-tasks=4&test-tasks=2"))
    assert ticked(press(office, "Products very different")) == ["Products very different"]
    assert office.session_state["visit"].settings.tasks == "audience"


def test_watching_the_plan_opens_on_a_typical_product():
    rows = [f"hub,fan{n},{'0.5,' * 3}1,0.1,0.4" for n in range(30)]
    upload = "\n".join(["source,target,a,b,c,Hit,Flop,Usual", *rows]).encode()
    app = press(finished(opened("trade_off", "k=1&l=0&rounds=16", upload)), "Watch this plan")
    assert app.session_state["setup"].product == 3


@pytest.mark.slow
def test_every_chart_has_its_sentence():
    query = f"{SMALL}&also=degree&also=random&seeds=3&seeds=4"
    assert set(curves(finished(opened("trade_off", query)))) == {
        style.name for policy, style in POLICY_STYLES.items() if policy not in ("trgp", "learner")
    }
    for chart, words in (("sources", "knowing"), ("cost", "first wait"), ("k", "6 seeds")):
        app = finished(opened("trade_off", f"{query}&chart={chart}"))
        assert words in finding(app) and len(app.get("plotly_chart")) == 1


@pytest.mark.slow
def test_the_chart_of_past_products():
    app = finished(opened("trade_off", "train-tasks=8&test-tasks=6&rounds=8&chart=past"))
    seen, unseen = curves(app).values()
    assert {round(seen[0], 1), round(unseen[0], 1)} <= set(numbers_in(finding(app)))
    assert seen[0] - unseen[0] > 4 * abs(seen[-1] - unseen[-1])


@pytest.mark.long
def test_a_loss_is_never_recommended():
    tgp, trgp = (POLICY_STYLES[policy].name for policy in ("tgp", "trgp"))
    app = finished(opened("trade_off", "objective=profit&seed-cost=30"))
    best = max(profit for l, profit in enumerate(curves(app)[trgp]) if l not in (1, 5))  # no coins
    assert "worth their cost" in finding(app) and 0 < round(best, 1) in numbers_in(finding(app))

    data = instrument(finished(opened("overview", "objective=profit&seed-cost=30")))
    profits = {curve["name"]: curve["values"] for curve in data["curves"]}
    assert len(profits) == 3 and any("below zero" in note for note in data["notes"])
    assert f"lose {-profits[tgp][3]:.1f}" in data["headlines"][3]

    fewer = finished(opened("trade_off", "objective=profit&seed-cost=13&rule=waits&waits=0"))
    assert numbers_in(finding(fewer))[:2] == [3, 6] and len(curves(fewer)[tgp]) == 4
    assert "nobody" in finding(finished(opened("trade_off", "objective=profit&seed-cost=90&k=2")))


@pytest.mark.slow
def test_the_guarantees_are_drawn():
    app = finished(opened("learn", "lesson=6"))
    assert "promised 50%" in said(app)
    lines = curves(app, 1)
    rows = zip(lines["TGP's floor"], lines["TGP"], lines["Best possible"], strict=True)
    assert len(lines) == 3 and all(floor < value <= best + 1e-9 for floor, value, best in rows)
    assert "from 0.5 to 1" in said(app)  # the paper's Remark 2
    next(toggle for toggle in app.toggle if "other policies" in toggle.label).set_value(True).run()
    assert "TRGP's floor" in curves(app, 1)
    for case, words in (("Profit", "TRGP is promised"), ("Sensors", "sensors that may fail")):
        next(group for group in app.button_group if group.label == "Goal").set_value(case).run()
        assert words in said(finished(app))


def test_the_list_of_networks_leads_to_the_drop_zone_and_changes_nothing():
    app = finished(opened("step_through", SMALL))
    assert {"Watching (TGP)", "Not watching (RMG)", "Fixed list (GT)"} < {
        *app.button_group[0].options
    }
    before = app.session_state["setup"]
    finished(app.sidebar.selectbox[0].set_value("new").run())
    assert app.get("file_uploader") and app.session_state["wants-upload"]
    assert app.session_state["setup"] == before and app.sidebar.selectbox[0].value == "community"
