"""Work on a thread of its own, which outlives reruns and changes of page."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event, Thread

from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import Cancelled
from asm_core.policies.catalogue import Point
from asm_core.results.sweep_result import SweepResult
from asm_core.runs.sweep import Progress, sweep_over
from pages.setup.visit import ProblemKey


@dataclass(frozen=True)
class Request:
    key: ProblemKey
    points: tuple[Point, ...]
    seeds: tuple[str, ...] = ()
    strength: float = 1.0  # of every tie, beside what the settings give
    summary: str = field(default="", compare=False)  # the settings in a few words


class Background:
    """Work that is given an event, and raises Cancelled soon after that is set."""

    def __init__(self, work: Callable[[Event], None]) -> None:
        self.error: Exception | None = None
        self._stop, self._started = Event(), time.monotonic()
        self._thread = Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive() and not self._stop.is_set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def wait(self, seconds: float) -> None:
        if self.running:
            self._thread.join(seconds)

    def cancel(self) -> None:
        self._stop.set()

    def _run(self, work: Callable[[Event], None]) -> None:
        try:
            work(self._stop)
        except Cancelled:
            pass
        except Exception as error:  # raised again on the page, where it can be seen
            self.error = error


class Job(Background):
    """A sweep."""

    def __init__(
        self, request: Request, problem: CascadeProblem, on_finish: Callable[[SweepResult], None]
    ) -> None:
        self.request = request
        self.forecast = 0.0  # seconds; it is made while the job gets under way
        self.progress = Progress(0, problem.test_count, None)
        self._trained_at: float | None = None

        def work(stop: Event) -> None:
            points, seeds = request.points, request.seeds
            on_finish(sweep_over(problem, points, seeds, progress=self._report, stop=stop))

        super().__init__(work)

    @property
    def complete(self) -> bool:
        return self.progress.done == self.progress.total

    def seconds_left(self) -> float:
        """The forecast at first, then the pace so far."""
        done, total = self.progress.done, self.progress.total
        if self._trained_at is None or done < 4:
            return max(self.forecast - self.seconds, 1)
        return (time.monotonic() - self._trained_at) / (done - 1) * (total - done)

    def _report(self, progress: Progress) -> None:
        if progress.done == 1:
            self._trained_at = time.monotonic()
        if not self._stop.is_set():
            self.progress = progress
