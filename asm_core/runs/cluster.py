"""Test tasks spread over a Dask cluster."""

from __future__ import annotations

import logging
from collections.abc import Iterator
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
        self._address, self._distributed = address, distributed
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client: Any = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None

    def __enter__(self) -> Cluster:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close(timeout=_CONNECT_SECONDS)

    def test(self, problem: Problem, trained: Trained) -> Iterator[TaskResult]:
        # A task, not scattered data: the scheduler can then rebuild it when a worker dies.
        work = self._client.submit(_Work, problem, trained, pure=False)
        futures = self._client.map(_run, range(problem.test_count), work=work, pure=False)
        for future in futures:
            yield self._result(future)

    def _result(self, future: Any) -> TaskResult:
        idle_seconds = 0
        while idle_seconds < _WORKER_SECONDS:
            try:
                result: TaskResult = future.result(timeout=1)
                return result
            except TimeoutError:
                connected = self._client.status == "running"
                idle_seconds = 0 if connected and self._client.nthreads() else idle_seconds + 1
            except Exception as error:
                cause = f"{type(error).__name__}: {error}".splitlines()[0]
                raise InputError(f"The cluster at {self._address} failed. {cause}") from error
        raise InputError(f"The cluster at {self._address} has had no worker for {idle_seconds} s.")


class _Work:
    def __init__(self, problem: Problem, trained: Trained) -> None:
        self.problem, self.trained = problem, trained


def _run(task: int, work: _Work) -> TaskResult:
    return evaluate_task(work.problem, work.trained, task)
