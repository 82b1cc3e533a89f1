"""Each visitor's runs as a state machine, with the rules for starting them. It has no UI code.

A visitor has a slot for each kind of result. A slot holds at most one run, and remembers the last
result. For any request it is in one `State`:

    NEW ──start──▶ QUEUED ◀──▶ RUNNING ──▶ DONE
                      │           ├──────▶ FAILED
                      └───────────┴──────▶ CANCELLED or POSTPONED

`start` leads from any state to QUEUED, or on to RUNNING if a lane is free. A request is DONE at
once if the store has its result, and NEW again once another request's run takes the slot.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

from asm_core.cascades.problem import CascadeProblem
from pages.background.jobs import PATIENT_SECONDS, QUICK_SECONDS
from pages.background.runner import BackgroundRun, Request, State
from pages.background.store import CachedResult, Result

_NEXT: Literal["next"] = "next"


class Starts(Enum):
    """When a kind of run starts."""

    IF_QUICK = auto()  # a longer one waits for a click
    AT_ONCE = auto()  # however long it is, as it follows from what the visitor asked for
    ON_CLICK = auto()


class Kind(Enum):
    """The results that pages show. Each has a key for its buttons, and a start rule."""

    OVERVIEW = "overview", Starts.IF_QUICK
    ADVICE = "advice", Starts.IF_QUICK
    OVER_K = "over-k", Starts.IF_QUICK
    PAPER = "paper", Starts.IF_QUICK
    OWN_L = "own-l", Starts.AT_ONCE
    CURVES = "curves", Starts.AT_ONCE
    GRID = "grid", Starts.AT_ONCE
    FIXED_LISTS = "fixed-lists", Starts.AT_ONCE
    STRENGTHS = "strengths", Starts.AT_ONCE
    CHECK = "check", Starts.AT_ONCE
    PAST_PRODUCTS = "past-products", Starts.AT_ONCE
    TRAINING = "training", Starts.AT_ONCE
    REPORT = "report", Starts.ON_CLICK

    def __init__(self, key: str, starts: Starts) -> None:
        self.key, self.starts = key, starts


class Finished(NamedTuple):
    request: Request[Any]
    entry: CachedResult[Any]


class Slot:
    """One visitor's latest run of one kind, and their last finished result."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind
        self.run: BackgroundRun[Any] | None = None
        self.finished: Finished | None = None
        self._asked_for: Request[Any] | Literal["next"] | None = None

    def state(self, request: Request[Any]) -> State:
        """Return this request's state, after collecting any result that has arrived."""
        run_state = self.run.state if self.run else State.NEW  # read once: the job may end
        if self.run and run_state is State.DONE:
            self.finished = Finished(self.run.request, self.run.entry)
            self.clear()
        if self.finished and self.finished.request == request:
            return State.DONE
        entry = request.entry()
        if request.is_shared and entry.result is not None:
            self.finished = Finished(request, entry)
            return State.DONE
        return run_state if self.run and self.run.request == request else State.NEW

    def result(self, request: Request[Result]) -> Result | None:
        is_done = self.state(request) is State.DONE
        return self.finished.entry.result if is_done and self.finished else None

    @property
    def active_run(self) -> BackgroundRun[Any] | None:
        """The run that is queued or running, whichever request it is for."""
        return self.run if self.run and self.run.state.is_active else None

    def ask_for(self, request: Request[Any] | None = None) -> None:
        """Record a click that starts this request or, if it is None, the next one."""
        self._asked_for = request or _NEXT

    def forget_click(self) -> None:
        self._asked_for = None

    def should_start(self, request: Request[Any], forecast: Callable[[], float]) -> bool:
        """Decide whether a run starts now. `forecast` returns its seconds, and is slow to call.

        A kind that starts AT_ONCE replaces the slot's run. Under IF_QUICK, a run that is not quick
        is replaced only after a click.
        """
        state = self.state(request)
        if state is State.DONE or state.is_active:
            return False
        if self._is_asked(request):
            return True
        if state is not State.NEW or self.kind.starts is Starts.ON_CLICK:
            return False
        if self.kind.starts is Starts.AT_ONCE:
            return True
        active = self.active_run
        if active and active.job.forecast > QUICK_SECONDS:
            return False
        return self._is_first_on_its_network(request) or forecast() <= QUICK_SECONDS

    def start(
        self, request: Request[Result], problem: CascadeProblem, seconds: float = 0
    ) -> BackgroundRun[Result]:
        """Replace the slot's run with one for this request, forecast to take `seconds`."""
        self.clear()
        run = self.run = BackgroundRun(request, problem, seconds)
        return run

    def postpone_if_long(self) -> None:
        """Stop a run that has just started automatically, if it is forecast to be long."""
        run = self.active_run
        is_unasked = run and self.kind.starts is Starts.IF_QUICK and not self._is_asked(run.request)
        if run and is_unasked and run.job.forecast > PATIENT_SECONDS:
            run.postpone()

    def note_request(self, request: Request[Any]) -> None:
        """Clear another request's cancelled or failed AT_ONCE run, so that it can restart later."""
        is_other = self.run and self.run.request != request
        has_ended = self.run and self.run.state in (State.CANCELLED, State.FAILED)
        if self.kind.starts is Starts.AT_ONCE and is_other and has_ended:
            self.clear()

    def clear(self) -> None:
        """Cancel and discard the run."""
        if self.run:
            self.run.cancel()
        self.run = None

    def _is_asked(self, request: Request[Any]) -> bool:
        return self._asked_for in (_NEXT, request)

    def _is_first_on_its_network(self, request: Request[Any]) -> bool:
        """Return whether the request's network is new to the slot's last result and run."""
        earlier = [self.finished.request] if self.finished else []
        if self.run and self.run.state is not State.POSTPONED:
            earlier.append(self.run.request)
        return all(each.key.fingerprint != request.key.fingerprint for each in earlier)
