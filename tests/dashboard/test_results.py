"""When a run starts, and what a page shows meanwhile. Each run here states its own forecast."""

import math
from threading import Event
from uuid import uuid4

import pytest
from streamlit.testing.v1 import AppTest

from asm_core import InputError
from asm_core.errors import Cancelled
from asm_core.machine import Caps
from pages.background.runner import Request
from pages.background.slots import Kind
from pages.server import capacity
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in

QUICK, MIDDLING, LONG = 1, 30, 300  # seconds


def page():
    import streamlit as st

    from asm_core import InputError
    from pages.background import results
    from pages.background.slots import Kind

    request, problem, how = st.session_state["wanted"]
    try:
        if how == "on click":
            result = results.obtain_on_click(Kind.REPORT, request, problem, "Make it")
        else:
            kind = Kind.CURVES if how == "follows" else Kind.ADVICE
            result = results.obtain(kind, request, problem)
    except InputError as error:
        st.error(str(error))
    else:
        st.text(result or "nothing")


class Work:
    """It ends once it is released."""

    def __init__(self, seconds, graph, error):
        visit = Visit(Setup(graph=graph, train_tasks=1, test_tasks=1), built_in(graph), "")
        self.release, self.starts, self.name, self.error = Event(), 0, uuid4().hex, error
        self.problem = visit.problem
        self.request = Request(
            key=visit.key,
            result_key=self.name,
            work=self.run,
            summary=f"{seconds} seconds",
            passes=0,
            trial=lambda _: seconds,
        )
        if seconds == QUICK:
            self.release.set()

    def run(self, context):
        self.starts += 1
        while not self.release.wait(0.005):
            if context.stop.is_set():
                raise Cancelled
        if self.error:
            raise self.error
        return self.name


class Page:
    def __init__(self):
        self.app, self.works = AppTest.from_function(page, default_timeout=120), []

    def ask(self, seconds, graph="karate", how="", error=None):
        self.works.append(work := Work(seconds, graph, error))
        self.show(work, how)
        return work

    def show(self, work, how=""):
        self.app.session_state["wanted"] = work.request, work.problem, how
        assert not self.app.run().exception

    def finish(self, work):
        work.release.set()
        for key in (f"slot-{kind.key}" for kind in Kind):
            if key in self.app.session_state and (run := self.app.session_state[key].run):
                assert run.job.ended.wait(60)
        return [text.value for text in self.app.run().text] == [work.name]

    @property
    def buttons(self):
        return [button.label.split(" (")[0] for button in self.app.button]

    def click(self):
        self.app.button[0].click().run()


@pytest.fixture
def shown():
    yield (opened := Page())
    for work in opened.works:
        work.release.set()


def test_a_quick_run_starts_at_once_and_serves_other_visitors(shown):
    shown.finish(shown.ask(QUICK))
    work = shown.ask(QUICK)
    assert shown.finish(work)
    (other := Page()).show(work)
    assert (other.app.text[0].value, work.starts) == (work.name, 1)


def test_a_networks_first_run_starts_unless_it_is_long(shown):
    work = shown.ask(MIDDLING)
    assert shown.buttons == ["Cancel"] and shown.finish(work)
    work = shown.ask(LONG, "lesmis")
    assert shown.buttons == ["Run with the current settings"]
    shown.click()
    assert shown.buttons == ["Cancel"] and shown.finish(work)


def test_a_later_run_that_is_not_quick_waits_for_a_click(shown):
    shown.finish(shown.ask(QUICK))
    work = shown.ask(MIDDLING)
    assert (shown.buttons, work.starts) == (["Run with the current settings"], 0)
    assert shown.app.warning[0].value == "Made under other settings: 1 seconds."


def test_a_run_under_way_is_not_replaced_unasked(shown):
    first, second = shown.ask(MIDDLING), shown.ask(QUICK)
    assert (shown.buttons, second.starts) == (["Run with the current settings", "Cancel"], 0)
    shown.show(first)
    assert shown.finish(first) and first.starts == 1


def test_what_follows_from_a_click_starts_however_long_and_stays_cancelled(shown):
    work = shown.ask(LONG, how="follows")
    shown.click()
    shown.app.run()
    assert shown.buttons == ["Run again"]
    shown.click()
    assert shown.finish(work)


def test_a_refusal_stands_without_another_run(shown):
    shown.finish(work := shown.ask(QUICK, error=InputError("Too large.")))
    assert (shown.app.run().error[0].value, work.starts) == ("Too large.", 1)


def test_a_crash_is_shown_and_logged_without_its_message(shown, caplog):
    work = shown.ask(MIDDLING, error=KeyError("ann@example.org"))
    assert not shown.finish(work) and not shown.app.exception
    assert "fault" in shown.app.error[0].value and shown.buttons == ["Run"]
    assert "KeyError" in caplog.text and "ann@example.org" not in caplog.text


def test_a_report_starts_only_from_its_own_button(shown):
    work = shown.ask(QUICK, how="on click")
    assert (shown.buttons, work.starts) == (["Make it"], 0)
    shown.click()
    assert shown.finish(work)
    work = shown.ask(MIDDLING, how="on click")
    assert (shown.buttons, work.starts) == (["Make it"], 0)
    shown.click()
    assert shown.app.get("progress") and shown.buttons == ["Cancel"]
    shown.click()
    shown.click()
    assert shown.finish(work)


@pytest.mark.parametrize("how", ["", "on click"])
def test_a_run_longer_than_the_server_allows_never_starts(shown, monkeypatch, how):
    monkeypatch.setattr(capacity, "caps", lambda: Caps(math.inf, 10))
    work = shown.ask(MIDDLING, how=how)
    if how:
        shown.click()
    assert "this server allows 10 s" in shown.app.error[0].value and work.starts == 0
