"""A request's states in a visitor's slot, and each transition between them."""

import gc
from dataclasses import replace

import pytest

from asm_core import InputError
from pages.background import jobs, runner, store
from pages.background.runner import State
from pages.background.slots import Kind, Slot
from pages.server.memory import Memory
from tests.dashboard.test_queue import soon
from tests.dashboard.test_results import LONG, MIDDLING, QUICK, Work


@pytest.fixture
def new_work(monkeypatch):
    monkeypatch.setattr(runner, "QUEUE", jobs.Queue(Memory()))
    works = []

    def new_work(graph="karate", error=None):
        works.append(Work(LONG, graph, error))
        return works[-1]

    yield new_work
    for work in works:
        work.release.set()


def start(slot, work, seconds=MIDDLING):
    return slot.start(work.request, work.problem, seconds)


def reaches(slot, work, state):
    soon(lambda: slot.state(work.request) is state)
    return True


def slot_in(state, kind, new_work):
    """Gives a slot, and work whose request has come to this state in it."""
    slot, work = Slot(kind), new_work(error=InputError("No.") if state is State.FAILED else None)
    if state is State.QUEUED:
        start(Slot(kind), new_work())
    if state is not State.NEW:
        start(slot, work)
    if state in (State.DONE, State.FAILED):
        work.release.set()
    elif state is State.CANCELLED:
        slot.run.cancel()
    elif state is State.POSTPONED:
        slot.run.postpone()
    assert reaches(slot, work, state)
    return slot, work


def test_a_run_goes_from_new_through_the_queue_to_done(new_work):
    slot, ahead, work = Slot(Kind.ADVICE), new_work(), new_work()
    start(Slot(Kind.ADVICE), ahead)
    assert slot.state(work.request) is State.NEW
    start(slot, work)
    assert (slot.state(work.request), slot.result(work.request)) == (State.QUEUED, None)
    ahead.release.set()
    assert reaches(slot, work, State.RUNNING)
    work.release.set()
    assert reaches(slot, work, State.DONE)
    assert (slot.result(work.request), slot.run) == (work.name, None)


def test_a_run_that_outgrows_its_lane_is_queued_again(new_work):
    slot, work = Slot(Kind.ADVICE), new_work()
    start(Slot(Kind.ADVICE), new_work(), LONG)
    run = start(slot, work, QUICK)
    assert slot.state(work.request) is State.RUNNING
    run.expect(LONG)
    assert reaches(slot, work, State.QUEUED)


@pytest.mark.parametrize("state", [State.QUEUED, State.RUNNING])
def test_an_active_run_can_be_cancelled_and_started_again(new_work, state):
    slot, work = slot_in(state, Kind.ADVICE, new_work)
    slot.run.cancel()
    assert slot.state(work.request) is State.CANCELLED
    start(slot, work)
    assert slot.state(work.request).is_active


def test_a_run_whose_tab_has_stopped_asking_is_cancelled(new_work, monkeypatch):
    slot, work = slot_in(State.RUNNING, Kind.ADVICE, new_work)
    monkeypatch.setattr(jobs, "FORGOTTEN_SECONDS", 0)
    assert reaches(slot, work, State.CANCELLED)


@pytest.mark.parametrize("state", State)
@pytest.mark.parametrize("kind", [Kind.ADVICE, Kind.CURVES, Kind.REPORT])
def test_only_a_new_request_starts_unasked_and_a_click_starts_any_that_has_ended(
    new_work, kind, state
):
    slot, work = slot_in(state, kind, new_work)
    is_due = state is State.NEW and kind is not Kind.REPORT
    assert slot.should_start(work.request, lambda: QUICK) == is_due
    slot.ask_for()
    has_work_to_do = state not in (State.QUEUED, State.RUNNING, State.DONE)
    assert slot.should_start(work.request, lambda: LONG) == has_work_to_do


@pytest.mark.parametrize(
    ("earlier", "graph", "seconds", "starts"),
    [
        (State.DONE, "karate", QUICK, True),
        (State.DONE, "karate", MIDDLING, False),
        (State.DONE, "lesmis", MIDDLING, True),
        (State.CANCELLED, "karate", MIDDLING, False),
        (State.POSTPONED, "karate", MIDDLING, True),
        (State.RUNNING, "karate", QUICK, False),
        (State.QUEUED, "lesmis", QUICK, False),
    ],
)
def test_whether_another_request_takes_the_slot_unasked(new_work, earlier, graph, seconds, starts):
    slot, _ = slot_in(earlier, Kind.ADVICE, new_work)
    assert slot.should_start(new_work(graph).request, lambda: seconds) == starts


@pytest.mark.parametrize(
    ("kind", "is_asked", "seconds", "state"),
    [
        (Kind.ADVICE, False, LONG, State.POSTPONED),
        (Kind.ADVICE, False, MIDDLING, State.RUNNING),
        (Kind.ADVICE, True, LONG, State.RUNNING),
        (Kind.CURVES, False, LONG, State.RUNNING),
    ],
)
def test_only_a_long_run_that_nobody_asked_for_is_postponed(
    new_work, kind, is_asked, seconds, state
):
    slot, work = Slot(kind), new_work()
    if is_asked:
        slot.ask_for()
    start(slot, work, seconds)
    slot.postpone_if_long()
    assert slot.state(work.request) is state


@pytest.mark.parametrize(
    ("kind", "state"), [(Kind.CURVES, State.NEW), (Kind.ADVICE, State.CANCELLED)]
)
def test_what_starts_at_once_starts_afresh_after_a_look_at_other_settings(new_work, kind, state):
    slot, work = slot_in(State.CANCELLED, kind, new_work)
    slot.note_request(new_work().request)
    assert slot.state(work.request) is state


def test_a_click_for_one_request_does_not_start_another(new_work):
    slot, work = Slot(Kind.REPORT), new_work()
    slot.ask_for(work.request)
    assert not slot.should_start(new_work().request, lambda: QUICK)
    assert slot.should_start(work.request, lambda: LONG)


def test_a_result_serves_other_visitors_until_the_store_and_its_asker_let_go(new_work):
    slot, work = slot_in(State.DONE, Kind.ADVICE, new_work)
    assert Slot(Kind.ADVICE).result(work.request) == work.name
    soon(lambda: not runner.QUEUE._jobs)
    del slot
    for other in range(store.MOST_RESULTS + 2):
        replace(work.request, result_key=other).entry()
    gc.collect()
    assert Slot(Kind.ADVICE).state(work.request) is State.NEW


def test_a_result_that_is_not_shared_reaches_only_its_asker(new_work):
    slot, work = Slot(Kind.REPORT), new_work()
    work.request = replace(work.request, is_shared=False)
    work.release.set()
    start(slot, work)
    assert reaches(slot, work, State.DONE) and slot.result(work.request) == work.name
    assert Slot(Kind.REPORT).result(work.request) is None
