"""Many visitors on one server. Jobs here do nothing until they are released."""

import time
from threading import Event

import pytest

from asm_core.errors import Cancelled
from pages.background import jobs


class Work:
    def __init__(self):
        self.release, self.starts, self.is_running = Event(), 0, False

    def __call__(self, job):
        self.starts, self.is_running = self.starts + 1, True
        while not self.release.wait(0.005) and not job.stop.is_set():
            pass
        self.is_running = False
        if not self.release.is_set():
            raise Cancelled


def soon(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def ask():
    queue, works = jobs.Queue(), {}

    def ask(key, forecast, is_aside=False):
        work = works.setdefault(key, Work())
        ticket = queue.join(key, work, is_aside)
        ticket.job.forecast = forecast
        ticket.ask()
        return ticket, work

    yield ask
    for work in works.values():
        work.release.set()


def test_visitors_share_a_run_which_goes_on_until_the_last_leaves(ask):
    (first, work), (second, _) = ask("same", 100), ask("same", 100)
    soon(lambda: work.is_running)
    first.cancel()
    assert (first.running, second.running, second.job.stop.is_set()) == (False, True, False)
    second.cancel()
    soon(second.job.ended.is_set)
    assert work.starts == 1


def test_an_aside_waits_for_quick_runs_and_holds_up_none(ask):
    (_, first), (aside, afterthought) = ask("first", 1), ask("aside", 0, is_aside=True)
    assert aside.job.started is None
    first.release.set()
    soon(lambda: afterthought.is_running)
    _, second = ask("second", 1)
    soon(lambda: second.is_running)
    assert afterthought.is_running


def test_long_runs_queue_in_order_and_a_quick_one_passes_them(ask):
    tickets, works = zip(*(ask(number, 100) for number in range(4)), strict=True)
    soon(lambda: [ticket.ask() for ticket in tickets] == [0, 1, 2, 3])
    quick, work = ask("quick", 1)
    work.release.set()
    soon(quick.job.ended.is_set)
    tickets[1].cancel()
    works[0].release.set()
    soon(lambda: [each.is_running for each in works] == [False, False, True, False])
    assert tickets[3].ask() == 1


def test_a_run_stops_when_nobody_has_asked_for_a_while(ask, monkeypatch):
    (running, work), (waiting, _) = ask("a", 100), ask("b", 100)
    soon(lambda: work.is_running)
    monkeypatch.setattr(jobs, "FORGOTTEN_SECONDS", 0)
    soon(lambda: running.job.ended.is_set() and waiting.job.ended.is_set())
    assert not work.is_running


def test_an_error_frees_the_lane():
    queue = jobs.Queue()
    failing = queue.join("a", lambda job: 1 / 0)
    following = queue.join("b", lambda job: None)
    soon(following.job.ended.is_set)
    assert isinstance(failing.job.error, ZeroDivisionError)
