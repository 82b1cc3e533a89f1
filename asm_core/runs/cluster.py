"""Test tasks spread over a Dask cluster."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.training import Trained
from asm_core.results.sweep_result import TaskResult
from asm_core.runs.evaluate import evaluate_task

_CONNECT_SECONDS = 3
_WORKER_SECONDS = 30  # how long a cluster may be without workers


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "A scheduler needs the 'cluster' extra: run pip install \".[cluster]\" in a clone."
            ) from None
        self._address = address
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client: Any = _shielded(
                distributed.Client, address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None

    def __enter__(self) -> Cluster:
        return self

    def __exit__(self, *_: object) -> None:
        _shielded(self._client.close, timeout=_CONNECT_SECONDS)

    def test(self, problem: Problem, trained: Trained) -> Iterator[TaskResult]:
        # A task, not scattered data: the scheduler can then rebuild it when a worker dies.
        work = _shielded(self._client.submit, _Work, problem, trained, pure=False)
        futures = _shielded(
            self._client.map, _run, range(problem.test_count), work=work, pure=False
        )
        for future in futures:
            yield self._result(future)

    def _result(self, future: Any) -> TaskResult:
        idle_seconds = 0
        while idle_seconds < _WORKER_SECONDS:
            try:
                result: TaskResult = _shielded(future.result, timeout=1)
                return result
            except TimeoutError:
                connected = self._client.status == "running"
                has_workers = connected and _shielded(self._client.nthreads)
                idle_seconds = 0 if has_workers else idle_seconds + 1
            except Exception as error:
                cause = f"{type(error).__name__}: {error}".splitlines()[0]
                raise InputError(f"The cluster at {self._address} failed. {cause}") from error
        raise InputError(f"The cluster at {self._address} has had no worker for {idle_seconds} s.")


def _shielded(call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Ctrl-C inside a Dask call can print a traceback, so the call gets a thread of its own."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(call, *arguments, **options).result()


class _Work:
    def __init__(self, problem: Problem, trained: Trained) -> None:
        self.problem, self.trained = problem, trained


def _run(task: int, work: _Work) -> TaskResult:
    return evaluate_task(work.problem, work.trained, task)
