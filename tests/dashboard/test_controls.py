"""The controls, in a small page of their own."""

from random import Random

import pytest
from streamlit.testing.v1 import AppTest

from pages.setup import state
from pages.setup.parameters import Setup
from pages.widgets import controls


def page():
    from dataclasses import replace

    import streamlit as st

    from pages.setup import state
    from pages.widgets import controls

    state.follow_link()
    state.publish(setup := replace(state.wanted(), l=min(state.wanted().l, state.wanted().k)))
    controls.number(setup, "k", "k")
    controls.number(setup, "usual_reach", "Reach")
    controls.slider("l", setup.l, "l", (0, setup.k))
    controls.toggle("every_l", setup.every_l, "Every l")
    controls.select("product", setup.product, "Product", {n: f"{n} of {setup.k}" for n in (1, 2)})
    controls.switch("cost", setup.cost, "Cost", {"waits": "Waits", "seconds": "Time"})
    controls.several("also", setup.also, "Also", ["trgp", "degree", "random"])
    st.button("Nine", on_click=lambda: state.change(k=9))


@pytest.fixture
def app():
    return AppTest.from_function(page, default_timeout=120).run()


def test_each_control_sets_its_field_and_stays_the_same_widget(app):
    def widgets():
        kinds = (app.slider, app.toggle, app.selectbox, app.button_group, app.multiselect)
        return [app.number_input[1], *(kind[0] for kind in kinds)]

    ids = [widget.id for widget in widgets()]
    for place, value in enumerate([12.0, 5, True, 2, "seconds", ["degree"]]):
        widgets()[place].set_value(value).run()
    assert app.session_state["setup"] == Setup(
        usual_reach=12.0, l=5, every_l=True, product=2, cost="seconds", also=("degree",)
    )
    assert [widget.id for widget in widgets()] == ids
    assert not any(widget.proto.set_value for widget in widgets())  # which could undo an edit


def test_a_change_made_elsewhere_is_shown(app):
    app.selectbox[0].set_value(2).run()
    app.number_input[0].set_value(2).run()
    assert (app.slider[0].value, app.slider[0].max) == (2, 2)
    app.button[0].click().run()
    assert (app.number_input[0].value, app.selectbox[0].value) == (9, 2)
    assert app.selectbox[0].options == ["1 of 9", "2 of 9"]


def test_a_link_that_lags_behind_an_edit_does_not_undo_it(app):
    app.number_input[0].set_value(4).run()
    app.number_input[0].set_value(5).run()
    app.query_params.update(k="4")
    assert app.run().session_state["setup"].k == 5


def test_the_last_edit_wins_whichever_widget_it_was_made_on(session):
    """The browser repeats old values, and edits widgets that the server has replaced."""
    luck, held = Random(0), {"value": 0}

    def draw():
        return controls.bound("n", held["value"], lambda new, _: held.update(value=new), None)

    shown, typed, expected = draw(), 0, 0
    for _ in range(500):
        event = luck.choice(["edit", "edit", "echo", "elsewhere", "arrive"])
        if event == "edit":
            typed = expected = luck.choice([n for n in range(3) if n != typed])
        if event in ("edit", "echo"):
            session[shown["key"]] = typed
            shown["on_change"]()
        elif event == "elsewhere":
            held["value"] = expected = luck.randrange(3)
        latest = draw()
        if event == "arrive" and latest["key"] != shown["key"]:
            shown, typed = latest, held["value"]
        assert held["value"] == expected


def test_a_choice_added_to_an_old_list_keeps_what_came_since(session):
    session["setup"], drawn = Setup(also=("trgp",)), {}
    options = ["trgp", "degree", "random"]
    controls.several("also", ["trgp"], "", options, widget=lambda *_, **more: drawn.update(more))
    state.change(also=("trgp", "degree"))
    session[drawn["key"]] = ["random"]
    drawn["on_change"]()
    assert state.wanted().also == ("degree", "random")
