"""What release 6447afc adds to the commands, as its docs describe it. Never edit this file."""

import csv
import json
import os
import re
import subprocess
import sys

import pytest

from asm_core.cli import main
from tests.released.test_6447afc_api import TOPICS


@pytest.mark.parametrize("command", ["sweep", "plan", "exact", "reproduce", "inspect"])
def test_every_flag_is_offered(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert {"split", "details"} <= set(re.findall(r"--([\w-]+)", capsys.readouterr().out))


def test_a_back_test_by_topic(tmp_path, capsys):
    (path := tmp_path / "log.csv").write_text(TOPICS)
    graph = [str(path), "--directed", "--product", "topic", "--split", "2024-03-01"]
    assert main(["inspect", *graph, "--json"]) == 0
    assert set(json.loads(capsys.readouterr().out)["products"]) == {"tea", "jam"}
    assert main(["sweep", *graph, "--k", "1", "--policies", "gt"]) == 0
    (row,) = csv.DictReader(capsys.readouterr().out.splitlines())
    assert float(row["spread"]) == 1  # ann led before the cut, and has no tie after it


def test_details_reach_the_plans_file(tmp_path):
    (path := tmp_path / "ties.csv").write_text(
        "source,called,target,p\n1,Ann Lee,2,1\n1,Ann Lee,3,0.9\n2,Bo Chan,3,0.1\n"
    )
    saved = tmp_path / "plan.csv"
    flags = ["--details", "called", "--k", "1", "--min-l", "1", "--out", str(saved)]
    assert main(["plan", str(path), *flags]) == 0
    (row,) = csv.DictReader(saved.read_text(encoding="utf-8-sig").splitlines())
    assert (row["id"], row["name"]) == ("1", "Ann Lee")


@pytest.mark.long
def test_compile_fills_the_folder_that_is_named_so_that_a_sweep_compiles_nothing(tmp_path):
    def files_after(*words):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        subprocess.run([sys.executable, "-m", "asm_core", *words], env=environment, check=True)
        return {path for path in tmp_path.rglob("*") if path.is_file()}

    compiled = files_after("compile")
    assert compiled and files_after("sweep", "karate", "--k", "2", "--test-tasks", "3") == compiled
