"""Work on threads, shared by the visitors who ask for the same and queued among the others.

A job uses every core and up to one memory budget, so only one runs in each of three lanes: quick,
middling and long. A quick one therefore never waits for a long one. An aside has a lane of its own,
which opens only while no quick job is there.
"""

import time
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore, Event, RLock, Thread
from typing import Any

from asm_core.errors import Cancelled
from asm_core.workers import core_count

QUICK_SECONDS, PATIENT_SECONDS = 5, 60  # where the lanes part
# A hidden tab may ask only once a minute.
FORGOTTEN_SECONDS = 90
_QUICK, _ASIDE = 0, 3  # lanes
_YOUNG_SECONDS = 15  # a job that changes lane this early starts again there, if it must wait


class Job:
    """`work` is given the job, and raises Cancelled soon after its `stop` is set."""

    def __init__(self, work: Callable[["Job"], None], is_aside: bool) -> None:
        self.work: Callable[[Job], None] | None = work
        self.is_aside = is_aside
        self.forecast = 0.0  # seconds; it may be made while the job gets under way
        self.progress: Any = None
        self.result: Any = None
        self.error: Exception | None = None
        self.stop, self.ended = _Stop(self), Event()
        self.started: float | None = None
        self.askers: dict[object, float] = {}  # when each last asked

    @property
    def seconds(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    @property
    def lane(self) -> int:
        if self.is_aside:
            return _ASIDE
        # Other lanes share the cores, so it may fairly take longer than was forecast.
        return bisect_left([QUICK_SECONDS, PATIENT_SECONDS], max(self.forecast, self.seconds / 3))

    @property
    def is_wanted(self) -> bool:
        return any(time.monotonic() - at < FORGOTTEN_SECONDS for at in [*self.askers.values()])


class _Stop(Event):
    """Sets itself once nobody asks after its job."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def is_set(self) -> bool:
        if not self._job.is_wanted:
            self.set()
        return super().is_set()


class Queue:
    def __init__(self) -> None:
        self._jobs: dict[Hashable, Job] = {}  # in order of arrival
        self._lock = RLock()

    def join(self, key: Hashable, work: Callable[[Job], None], is_aside: bool = False) -> "Ticket":
        with self._lock:
            job = self._jobs.get(key)
            if job is None:
                job = self._jobs[key] = Job(work, is_aside)
            ticket = Ticket(self, job)
            self.advance()
            return ticket

    def ahead_of(self, job: Job) -> int:
        with self._lock:
            lane = [other for other in self._jobs.values() if other.lane == job.lane]
            lane.sort(key=lambda other: other.started is None)
            return lane.index(job) if job in lane and job.started is None else 0

    def advance(self) -> None:
        """Starts what can start, and sends back a young job that has outgrown its lane."""
        with self._lock:
            taken = set()
            running = [job for job in self._jobs.values() if job.started is not None]
            for job in sorted(running, key=lambda job: -job.seconds):
                if job.lane in taken and job.seconds < _YOUNG_SECONDS:
                    job.forecast = max(job.forecast, job.seconds / 3)
                    job.stop.set()
                taken.add(job.lane)
            if any(job.lane == _QUICK and job.is_wanted for job in self._jobs.values()):
                taken.add(_ASIDE)
            for key, job in list(self._jobs.items()):
                if job.started is None and not job.is_wanted:
                    self._end(key)
                elif job.started is None and job.lane not in taken:
                    taken.add(job.lane)
                    job.started, job.stop = time.monotonic(), _Stop(job)
                    Thread(target=self._run, args=(key, job), daemon=True).start()

    def _run(self, key: Hashable, job: Job) -> None:
        is_done = True
        try:
            assert job.work is not None
            job.work(job)
        except Cancelled:
            is_done = False  # it waits again, if anyone still wants it
        except Exception as error:  # raised again on the page, where it can be seen
            job.error = error
        with self._lock:
            if is_done:
                self._end(key)
            else:
                job.started = None
            self.advance()

    def _end(self, key: Hashable) -> None:
        job = self._jobs.pop(key)
        job.work = None  # and with it the problem's samples
        job.ended.set()


class Ticket:
    """One visitor's interest in a job. Cancelling it leaves the job to any others."""

    def __init__(self, queue: Queue, job: Job) -> None:
        self.job, self._queue, self._name = job, queue, object()
        self._last_seen: Any = None
        job.askers[self._name] = time.monotonic()

    @property
    def running(self) -> bool:
        """Or waiting to."""
        return self._name in self.job.askers and not self.job.ended.is_set()

    @property
    def progress(self) -> Any:
        return self.job.progress if self._name in self.job.askers else self._last_seen

    def ask(self) -> int:
        """Keeps the job alive. Returns how many others must end before it starts."""
        if self.running:
            self.job.askers[self._name] = time.monotonic()
            self._queue.advance()
        return self._queue.ahead_of(self.job)

    def wait(self, seconds: float) -> None:
        if self.running and not self.ask():
            self.job.ended.wait(seconds)

    def cancel(self) -> None:
        self._last_seen = self.progress
        self.job.askers.pop(self._name, None)
        self._queue.advance()


QUEUE = Queue()
_cores = BoundedSemaphore(core_count())


@contextmanager
def a_core() -> Iterator[None]:
    """For short work on a page's own thread. It must not wait for anything else meanwhile."""
    with _cores:
        yield
