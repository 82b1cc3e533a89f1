"""A queue of background jobs, in which visitors who make the same request share one job.

Jobs are sorted by expected duration into three lanes (short, medium and long), so a short job never
waits for a long one. A job uses every core and up to one memory budget, so each lane runs one at a
time. Under a memory cap, a job also waits until it can reserve its memory.
"""

import logging
import time
import traceback
from bisect import bisect_left
from collections.abc import Callable, Hashable
from threading import Event, RLock, Thread
from typing import Any

from asm_core.errors import Cancelled, InputError
from asm_core.results.wording import duration
from pages.server import capacity
from pages.server.capacity import Need
from pages.server.memory import MEMORY, Memory, does_not_fit

QUICK_SECONDS, PATIENT_SECONDS = 5, 60  # the boundaries between the lanes
# A hidden tab may poll only once a minute.
FORGOTTEN_SECONDS = 90
_QUICK = 0  # the first lane
_OVERRUN = 2  # multiple of the time limit at which a job is stopped, as forecasts can err
_SLOWED_BY_OTHERS = 3  # the lanes share the cores, so a job may be this many times slower
_BETWEEN_CHECKS = 0.02  # seconds
_log = logging.getLogger(__name__)


class Job:
    """One unit of background work, with the visitors who are waiting for it.

    `work` receives the job, and raises Cancelled soon after the job's `stop` is set.
    """

    def __init__(self, work: Callable[["Job"], None], need: Need) -> None:
        self.work: Callable[[Job], None] | None = work
        self.need = need
        self.forecast = 0.0  # seconds; may be set after the job has started
        self.progress: Any = None
        self.error: Exception | None = None
        self.stop, self.ended = Event(), Event()
        self.held_lane = _QUICK  # the lane that it holds while it runs
        self.lacks_memory = False
        self.started: float | None = None  # None while it waits
        self.askers: dict[object, float] = {}  # when each ticket last polled

    @property
    def seconds(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    @property
    def expected_seconds(self) -> float:
        """The forecast duration, increased if the job has already run far longer."""
        return max(self.forecast, self.seconds / _SLOWED_BY_OTHERS)

    @property
    def lane(self) -> int:
        """The lane for the job's expected duration."""
        return bisect_left([QUICK_SECONDS, PATIENT_SECONDS], self.expected_seconds)

    @property
    def has_failed(self) -> bool:
        return self.ended.is_set() and self.error is not None

    @property
    def is_wanted(self) -> bool:
        return any(time.monotonic() - at < FORGOTTEN_SECONDS for at in [*self.askers.values()])


class _Stop(Event):
    """A job's cancellation event.

    The work polls it often, so the queue enforces its limits in those calls, and needs no monitor
    thread.
    """

    def __init__(self, check: Callable[[], None]) -> None:
        super().__init__()
        self._check, self._checked_at = check, 0.0

    def is_set(self) -> bool:
        if not super().is_set() and time.monotonic() - self._checked_at > _BETWEEN_CHECKS:
            self._check()
            self._checked_at = time.monotonic()
        return super().is_set()


class Queue:
    """The jobs of all visitors, scheduled first come, first served within each lane."""

    def __init__(self, memory: Memory) -> None:
        self._jobs: dict[Hashable, Job] = {}  # in order of arrival
        self._memory, self._lock = memory, RLock()

    def join(
        self,
        key: Hashable,
        work: Callable[[Job], None],
        need: Need,
        forecast: float = 0,
    ) -> "Ticket":
        """Return a ticket for the job with this key, creating the job if there is none."""
        with self._lock:
            job = self._jobs.get(key)
            if job is None:
                job = self._jobs[key] = Job(work, need)
            job.forecast, ticket = max(job.forecast, forecast), Ticket(self, job)
            self.advance()
            return ticket

    def ahead_of(self, job: Job) -> int:
        """Count the jobs that must end before this one starts."""
        with self._lock:
            if job.started is not None or job.ended.is_set():
                return 0
            waiting = [j for j in self._jobs.values() if j.started is None and j.lane == job.lane]
            is_held = job.lacks_memory or any(
                other.held_lane == job.lane for other in self._running
            )
            return waiting.index(job) + is_held

    def advance(self) -> None:
        """Start every job that can start, and drop queued jobs that nobody is waiting for.

        A running job that has outlasted its lane moves to the longer one. If that lane is busy, the
        job is preempted and requeued.
        """
        with self._lock:
            for job in self._running:
                if all(other.held_lane != job.lane for other in self._running):
                    job.held_lane = job.lane
                elif job.held_lane != job.lane:
                    job.forecast = job.expected_seconds
                    job.stop.set()
            taken = {job.held_lane for job in self._running}
            for key, job in list(self._jobs.items()):
                if job.started is None and not job.is_wanted:
                    self._end(key)
                elif job.started is None and job.lane not in taken and self._start(key, job):
                    taken.add(job.held_lane)

    @property
    def _running(self) -> list[Job]:
        return [job for job in self._jobs.values() if job.started is not None]

    def _start(self, key: Hashable, job: Job) -> bool:
        """Start a job if its memory can be reserved, and return whether it started."""
        headroom = 0 if job.lane == _QUICK else capacity.share()
        try:
            job.lacks_memory = not self._memory.claim(job, job.need, headroom)
        except InputError:
            job.error = does_not_fit()
            self._end(key)
            return False
        if not job.lacks_memory:
            job.held_lane, job.started, job.stop = (
                job.lane,
                time.monotonic(),
                _Stop(self._enforce_limits),
            )
            Thread(target=self._run, args=(key, job), daemon=True).start()
        return not job.lacks_memory

    def _enforce_limits(self) -> None:
        """Stop jobs that are abandoned, run too long or exceed the memory cap.

        Memory use cannot be attributed to a job, so the one with the largest estimate is stopped.
        """
        self._memory.wait_for_pages()
        with self._lock:
            running, most = self._running, capacity.caps().seconds
            step = sum(job.need.least for job in running)
            if running and not any(j.error for j in running) and self._memory.is_overdrawn(step):
                max(running, key=lambda job: job.need.likely).error = does_not_fit()
            for job in running:
                if job.seconds > _OVERRUN * most:
                    job.error = job.error or too_long(f"was stopped after {duration(job.seconds)}")
                if job.error or not job.is_wanted:
                    job.stop.set()

    def _run(self, key: Hashable, job: Job) -> None:
        is_done = False
        try:
            assert job.work is not None
            job.work(job)
            is_done = True
        except Cancelled:
            pass  # requeued below, if anyone is still waiting for it
        except MemoryError:
            job.error = InputError("The computer ran out of memory. Try a smaller run.")
        except Exception as error:
            job.error = error
        with self._lock:
            self._memory.release(job)
            if is_done:
                job.error = None  # it ended before it could be stopped
            if is_done or job.error:
                self._end(key)
            else:
                job.started = None
            self.advance()

    def _end(self, key: Hashable) -> None:
        job = self._jobs.pop(key)
        job.work = None  # releases the closure, and so the problem's RR sets
        if job.error:
            job.progress = None
            _log_failure(job.error, job.seconds)
        job.ended.set()


def _log_failure(error: Exception, seconds: float) -> None:
    """Log why a job failed, for the server's operator.

    An exception's message may quote a visitor's file, so only its type and location are logged. The
    queue's own errors have no traceback and mention only server limits, so they are logged in full.
    """
    frames = traceback.extract_tb(error.__traceback__)
    opening, kind = f"A run failed after {seconds:.1f} s", type(error).__name__
    if not frames:
        _log.warning("%s: %s", opening, error)
    elif isinstance(error, InputError):
        _log.warning("%s: %s at %s:%s", opening, kind, frames[-1].filename, frames[-1].lineno)
    else:
        _log.error("%s.\nTraceback:\n%s%s", opening, "".join(frames.format()), kind)


def too_long(how: str) -> InputError:
    return InputError(
        f"This run {how}, and this server allows {duration(capacity.caps().seconds)}. Try fewer "
        "products, seeds or simulated campaigns."
    )


class Ticket:
    """One visitor's subscription to a job. Cancelling it does not affect other subscribers."""

    def __init__(self, queue: Queue, job: Job) -> None:
        self.job, self._queue, self._name = job, queue, object()
        self._last_seen: Any = None
        job.askers[self._name] = time.monotonic()

    @property
    def is_active(self) -> bool:
        """Whether the job is queued or running, and this visitor has not cancelled."""
        return self._name in self.job.askers and not self.job.ended.is_set()

    @property
    def progress(self) -> Any:
        """The job's progress, frozen once this visitor has cancelled."""
        return self.job.progress if self._name in self.job.askers else self._last_seen

    def ask(self) -> int:
        """Keep the job alive, and return the number of jobs that must end before it starts."""
        if self.is_active:
            self.job.askers[self._name] = time.monotonic()
            self._queue.advance()
        return self._queue.ahead_of(self.job)

    def wait(self, seconds: float) -> None:
        if self.is_active and not self.ask():
            self.job.ended.wait(seconds)

    def cancel(self) -> None:
        self._last_seen = self.progress
        self.job.askers.pop(self._name, None)
        self._queue.advance()


QUEUE = Queue(MEMORY)
