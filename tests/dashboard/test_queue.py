"""Many visitors on one server. Jobs here do nothing until they are released."""

import math
import time
from threading import Event, Thread

import pytest

from asm_core import InputError
from asm_core.errors import Cancelled
from asm_core.machine import Caps
from pages.background import jobs
from pages.server import capacity, memory
from pages.server.capacity import MB, Need

SMALL, LARGE = Need(10 * MB, 20 * MB), Need(100 * MB, 900 * MB)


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
    queue, works = jobs.Queue(memory.Memory()), {}

    def ask(key, forecast, need=SMALL):
        work = works.setdefault(key, Work())
        ticket = queue.join(key, work, need)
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
    assert (first.is_active, second.is_active, second.job.stop.is_set()) == (False, True, False)
    second.cancel()
    soon(second.job.ended.is_set)
    assert work.starts == 1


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
    queue = jobs.Queue(memory.Memory())
    failing = queue.join("a", lambda job: 1 / 0, SMALL)
    following = queue.join("b", lambda job: None, SMALL)
    soon(following.job.ended.is_set)
    assert isinstance(failing.job.error, ZeroDivisionError)


@pytest.mark.parametrize(("kind", "level"), [(KeyError, "ERROR"), (InputError, "WARNING")])
def test_a_failure_is_logged_without_users_data(caplog, kind, level):
    person = "ann@example.org"

    def work(job):
        try:
            raise ValueError(person)
        except ValueError as error:
            raise kind(person) from error

    ticket = jobs.Queue(memory.Memory()).join(person, work, SMALL)
    soon(ticket.job.ended.is_set)
    (record,) = caplog.records
    assert record.levelname == level and person not in caplog.text
    assert kind.__name__ in caplog.text and "test_queue.py" in caplog.text


def test_a_run_that_the_server_refuses_is_logged_with_the_cap(server, ask, caplog):
    ask("a", 1, need=Need(600 * MB, 900 * MB))
    assert "1,024 MB" in caplog.text


def test_runs_that_outlast_their_forecast_never_pile_up(ask):
    tickets, works = zip(*(ask(number, 0) for number in range(8)), strict=True)
    for ticket, work in zip(tickets, works, strict=True):
        soon(lambda work=work: work.is_running)
        ticket.job.started -= 20  # so that it has outgrown the quick lane
        ticket.ask()
    _, quick = ask("quick", 1)
    soon(lambda: quick.is_running)
    assert [work.is_running for work in works] == [True] + [False] * 7
    assert [ticket.ask() for ticket in tickets] == [*range(8)]


class Server:
    """Of 1 GB, whose use of memory the test sets."""

    used, cached, seconds = capacity.IDLE, 0, math.inf

    def drop_samples(self):
        self.cached = 0


@pytest.fixture
def server(monkeypatch):
    server = Server()
    monkeypatch.setattr(capacity, "caps", lambda: Caps(1024 * MB, server.seconds))
    monkeypatch.setattr(memory, "in_use", lambda: server.used + server.cached)
    # Another test may have left a compiler running, and work that does not fit waits for it to end.
    monkeypatch.setattr(memory.PREPARATION, "helpers", set())
    return server


def test_large_runs_take_turns_for_memory_and_a_small_one_passes_them(server, ask):
    (_, long), (middling, waiting) = ask("a", 100, need=LARGE), ask("b", 30, need=LARGE)
    soon(lambda: long.is_running and middling.job.started is None and middling.ask() == 1)
    _, small = ask("c", 1)
    soon(lambda: small.is_running and not waiting.is_running)
    long.release.set()
    small.release.set()
    soon(lambda: middling.ask() == 0 and waiting.is_running)


def test_the_run_that_overdraws_is_told_and_the_others_go_on(server, ask, monkeypatch):
    (large, first), (small, second) = ask("a", 100, need=LARGE), ask("b", 1)
    soon(lambda: first.is_running and second.is_running)
    monkeypatch.setattr(memory, "in_use", lambda: (900 if first.is_running else 400) * MB)
    soon(large.job.ended.is_set)
    assert "does not fit in the server's 1,024 MB" in str(large.job.error)
    assert (small.job.error, second.is_running) == (None, True)


def test_a_run_whose_first_step_cannot_fit_never_starts(server, ask):
    ticket, work = ask("a", 1, need=Need(600 * MB, 900 * MB))
    assert (work.starts, "does not fit" in str(ticket.job.error)) == (0, True)


def test_a_run_that_does_not_fit_beside_a_compiler_waits_for_it(server, ask):
    memory.PREPARATION.helpers.add(0)
    ticket, work = ask("a", 1, need=Need(600 * MB, 900 * MB))
    assert (work.starts, ticket.job.error, ticket.ask()) == (0, None, 1)
    memory.PREPARATION.helpers.clear()
    ticket.ask()
    assert (work.starts, "does not fit" in str(ticket.job.error)) == (0, True)


def test_samples_give_way_before_anything_is_refused(server):
    server.cached, room = 500 * MB, memory.Memory()
    room.used(server)
    with room.claimed(LARGE), room.claimed(LARGE):
        assert server.cached == 0


def test_a_page_borrows_from_a_long_run_and_does_not_wait_for_ever(server, monkeypatch):
    monkeypatch.setattr(memory, "_PATIENCE_SECONDS", -1)
    (room := memory.Memory()).claim("a long run", LARGE)
    with room.claimed(Need(300 * MB, 300 * MB)):
        server.used = 800 * MB
    with pytest.raises(InputError, match="Other runs"), room.claimed(LARGE):
        pass


def test_a_run_that_far_outlasts_the_limit_is_stopped(server, ask):
    server.seconds, (ticket, work) = 60, ask("a", 50)
    soon(lambda: work.is_running)
    ticket.job.started -= 121
    soon(ticket.job.ended.is_set)
    assert "stopped after 2 minutes, and this server allows 60 seconds" in str(ticket.job.error)


def test_a_run_is_stopped_early_if_its_next_step_would_break_the_cap(server):
    server.used, room = 800 * MB, memory.Memory()
    assert [room.is_overdrawn(step * MB) for step in (200, 250)] == [False, True]


def test_a_run_pauses_for_a_page_that_has_borrowed_its_memory(server):
    room = memory.Memory()
    pausing = Thread(target=room.wait_for_pages)
    with room.claimed(Need(200 * MB, 200 * MB)):
        server.used = 800 * MB
        pausing.start()
        pausing.join(0.1)
        assert pausing.is_alive()
    soon(lambda: not pausing.is_alive())
