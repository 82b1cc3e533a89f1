"""A real scheduler with workers in their own processes, all on loopback."""

import io
import logging
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

from asm_core import (
    CascadeProblem,
    CustomProblem,
    InputError,
    Objective,
    Settings,
    load_network,
    sweep,
)
from asm_core.cli import main
from tests.commands.interrupt import interrupted
from tests.lacking import lacking

pytestmark = pytest.mark.long

SETTINGS = Settings(tasks="audience", train_tasks=4, test_tasks=24, rounds=64)
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    try:
        import distributed
    except ImportError:
        lacking("the cluster extra is not installed")
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as local:
        address = local.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *LOOPBACK]
        workers = [
            subprocess.Popen(
                [*command, "--nthreads", "1", "--no-nanny"],
                cwd=tmp_path_factory.mktemp("worker"),
                stderr=subprocess.DEVNULL,
            )
            for _ in range(2)
        ]
        try:
            local.wait_for_workers(2, timeout=120)
            yield address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def spreads(**how):
    problem = CascadeProblem(load_network("community"), SETTINGS)
    return sweep(problem, 6, **how).table.drop(columns="answer_seconds")


def test_the_command_gives_the_same_spreads_as_a_local_run(cluster, capsys):
    words = ["sweep", "karate", "--k", "3", "--policies", "tgp,rmg,trgp", "--test-tasks", "6"]
    tables = []
    for more in ([], ["--scheduler", cluster[0]]):
        assert main(words + more) == 0
        tables.append(pd.read_csv(io.StringIO(capsys.readouterr().out)).iloc[:, :-1])
    assert tables[0].equals(tables[1])


def test_ctrl_c_stops_a_sweep_on_the_cluster(cluster):
    code, messages = interrupted("community", "--test-tasks", "500", "--scheduler", cluster[0])
    assert code == 130 and "Traceback" not in messages


def test_no_dask_call_waits_where_ctrl_c_arrives(cluster, monkeypatch):
    import distributed.client
    import distributed.utils

    threads, sync = [], distributed.utils.sync

    def recorded(*arguments, **options):
        threads.append(threading.current_thread())
        return sync(*arguments, **options)

    monkeypatch.setattr(distributed.utils, "sync", recorded)
    monkeypatch.setattr(distributed.client, "sync", recorded)
    sweep(tiny(), 2, scheduler=cluster[0])
    assert threads and threading.main_thread() not in threads


def tiny():
    return CascadeProblem(load_network("karate"), Settings(train_tasks=1, test_tasks=2))


def test_a_worker_with_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setattr("asm_core.runs.cluster._code_digest", lambda: "another release")
    with pytest.raises(InputError, match="A worker has other code"):
        sweep(tiny(), 2, scheduler=cluster[0])


def test_an_objective_that_times_out_is_an_error(cluster):
    class Slow(Objective):
        items = ("a",)

        def __init__(self, fails):
            self.fails = fails

        def states(self, item, seen):
            if self.fails:
                raise TimeoutError("the price list did not answer")
            return {"on": 1.0}

        def utility(self, seen):
            return len(seen)

    with pytest.raises(InputError, match="TimeoutError: the price list"):
        sweep(CustomProblem([Slow(False)], [Slow(True)]), 1, scheduler=cluster[0])


def test_workers_paused_for_memory_are_named(cluster, monkeypatch):
    import distributed

    def pause_above(share, dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = share

    monkeypatch.setattr("asm_core.runs.cluster._WORKER_SECONDS", 2)
    with distributed.Client(cluster[0], set_as_default=False) as client:
        client.run(pause_above, 1e-6)
        try:
            while any(w["status"] != "paused" for w in client.scheduler_info()["workers"].values()):
                time.sleep(0.1)
            with pytest.raises(InputError, match="every worker paused for lack of memory"):
                sweep(tiny(), 2, scheduler=cluster[0])
        finally:
            client.run(pause_above, 0.8)


def test_tls_without_certificates_gets_one_line(cluster, capsys):
    assert main(["sweep", "karate", "--scheduler", cluster[0].replace("tcp:", "tls:")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "needs certificates" in line


def test_a_worker_killed_mid_run_changes_nothing(cluster):
    address, workers = cluster

    def kill_one(progress):
        if progress.done == 2:
            workers[0].kill()

    assert spreads(scheduler=address, progress=kill_one).equals(spreads())
    assert workers[0].wait(timeout=60) != 0


def test_an_unreachable_scheduler_gets_one_line(cluster, refusing_port, capsys):
    assert main(["sweep", "karate", "--scheduler", f"tcp://127.0.0.1:{refusing_port}"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "Cannot reach a Dask scheduler" in line


def test_the_callers_dask_log_is_left_as_it_was(cluster, refusing_port, caplog):
    caplog.set_level(logging.WARNING, "distributed")
    sweep(tiny(), 2, scheduler=cluster[0])
    assert logging.getLogger("distributed").level == logging.WARNING
    with pytest.raises(InputError):
        sweep(tiny(), 2, scheduler=f"tcp://127.0.0.1:{refusing_port}")
    assert logging.getLogger("distributed").level == logging.WARNING
