"""Distributed evaluation of test tasks on a Dask cluster."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.plan import Plan
from asm_core.policies.training import Training
from asm_core.results.sweep_result import TaskResult
from asm_core.runs.evaluate import evaluate_task

_CONNECT_SECONDS = 3
_WORKER_SECONDS = 30  # how long a cluster may be without workers


class Cluster:
    """A connection to a Dask scheduler, which closes at the end of a `with` block."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "A scheduler needs the 'cluster' extra: run pip install \".[cluster]\" in a clone."
            ) from None
        self._address = address
        with ExitStack() as cleanup:
            cleanup.enter_context(_quiet_dask())
            try:
                self._client: Any = _in_own_thread(
                    distributed.Client, address, timeout=_CONNECT_SECONDS, set_as_default=False
                )
            except (OSError, ValueError, TypeError, RuntimeError) as error:
                cause = " ".join(str(error).split())
                if address.startswith(("tls:", "wss:")) and isinstance(error, TypeError):
                    cause = "it needs certificates; set distributed.comm.tls in Dask's config."
                raise InputError(f"Cannot reach a Dask scheduler at {address}: {cause}") from None
            cleanup.callback(_in_own_thread, self._client.close, timeout=_CONNECT_SECONDS)
            self._cleanup = cleanup.pop_all()

    def __enter__(self) -> Cluster:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def test(
        self, problem: Problem, work: list[dict[Plan, list[Training]]]
    ) -> Iterator[TaskResult]:
        """Yield each test task's result, in order. `work` has the plans to run on each."""
        # A task, not scattered data: the scheduler can then rebuild it when a worker dies.
        shared = _in_own_thread(
            self._client.submit, _Work, problem, work, _code_digest(), pure=False
        )
        futures = _in_own_thread(self._client.map, _run, range(len(work)), work=shared, pure=False)
        for future in futures:
            yield self._result(future)

    def _result(self, future: Any) -> TaskResult:
        """Wait for one task's result. Raise an InputError if it fails, or no worker runs.

        The cluster may be without a running worker for `_WORKER_SECONDS`.
        """
        idle_seconds, states = 0, set[str]()
        while idle_seconds < _WORKER_SECONDS:
            try:
                result: TaskResult = _in_own_thread(future.result, timeout=1)
                return result
            except Exception as error:
                # The objective itself may raise TimeoutError, which is not our wait running out.
                if not isinstance(error, TimeoutError) or future.status == "error":
                    cause = f"{type(error).__name__}: {error}".splitlines()[0]
                    raise InputError(f"The cluster at {self._address} failed. {cause}") from error
                states = self._worker_states()
                idle_seconds = 0 if "running" in states else idle_seconds + 1
        lack = "every worker paused for lack of memory" if "paused" in states else "no worker"
        raise InputError(f"The cluster at {self._address} has had {lack} for {idle_seconds} s.")

    def _worker_states(self) -> set[str]:
        if self._client.status != "running":
            return set()
        workers = _in_own_thread(self._client.scheduler_info, n_workers=-1)["workers"]
        return {worker["status"] for worker in workers.values()}


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Silence Dask's log inside a block, since we report each of its failures in one line."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        if level != logging.CRITICAL:  # else an overlapping block will restore the caller's level
            logger.setLevel(level)


def _in_own_thread(call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Make a Dask call on a thread of its own, since Ctrl-C inside one can print a traceback."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(call, *arguments, **options).result()


@cache
def _code_digest() -> str:
    """Return a hash of the solver's source, with line endings normalised."""
    package = Path(__file__).parents[1]
    paths = [
        path
        for path in package.rglob("*.py")
        if "_dashboard" not in path.relative_to(package).parts
    ]
    sources = sorted(path.read_bytes().replace(b"\r\n", b"\n") for path in paths)
    return hashlib.sha256(b"".join(sources)).hexdigest()


class _Work:
    """What every worker needs: the problem, each task's plans, and a hash of the sender's code."""

    def __init__(
        self, problem: Problem, plans: list[dict[Plan, list[Training]]], code: str
    ) -> None:
        self.problem, self.plans, self.code = problem, plans, code


def _run(task: int, work: _Work) -> TaskResult:
    """Run one test task on a worker, unless the worker's code differs from the sender's."""
    if work.code != _code_digest():
        raise InputError("A worker has other code than this computer; install the same on both.")
    return evaluate_task(work.problem, work.plans[task], task)
