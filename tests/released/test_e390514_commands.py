"""The commands as release e390514 documents them. Never edit this file: add flags instead."""

import json
import re

import pytest

from asm_core.cli import main

READING = """directed undirected format header no-header separator encoding sheet source target
    probabilities conversion"""
PRODUCTS = """tasks p-high p-low difference train-columns train-tasks test-on-training seed
    objective person-value seed-cost cost-model cost-file script"""
SAMPLING = "test-tasks rounds precision memory-mb"
FLAGS = {
    "serve": "port host",
    "sweep": f"{READING} {PRODUCTS} {SAMPLING} test-columns k l l-share policies seeds workers"
    " scheduler",
    "exact": f"{READING} {PRODUCTS} k policies",
    "reproduce": f"{READING} {SAMPLING} train-tasks seed out workers scheduler",
    "inspect": f"{READING} json",
}
SCORES = "ci_low,ci_high,gain_over_gt,gain_ci_low,gain_ci_high"
COSTS = "picks_left,waits,answer_seconds"
FEW = "--train-tasks 2 --test-tasks 2 --rounds 4"
AS_WRITTEN = """--format edges --header --separator semicolon --encoding utf-8 --source from
    --target to --probabilities shoes,hats"""
SCRIPT = """
from asm_core import CustomProblem, Objective

class Count(Objective):
    items = (1, 2)

    def states(self, item, seen):
        return {"works": 1}

    def utility(self, seen):
        return len(seen)

problem = CustomProblem([Count()], rounds=2)
"""


@pytest.fixture
def asm(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder of small files, and returns the lines on stdout."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ties.csv").write_text("from;to;shoes;hats\na;b;1;1\nb;c;1;1\nd;e;1;1\n")
    (tmp_path / "costs.csv").write_text("a,2\n")
    (tmp_path / "own.py").write_text(SCRIPT)

    def run(line, code=0):
        assert main(line.split()) == code
        return capsys.readouterr().out.splitlines()

    return run


def points(lines):
    return [",".join(line.split(",")[:3]) for line in lines[1:]]


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_is_offered(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([\w-]+)", capsys.readouterr().out))


def test_a_sweeps_defaults_and_columns(asm):
    lines = asm(f"sweep karate {FEW}")
    assert lines[0].startswith(f"policy,k,l,spread,{SCORES},{COSTS}")
    every_l = [f"{policy},20,{l}" for policy in ("tgp", "rmg") for l in range(21)]
    assert points(lines) == [*every_l, "gt,20,20"]


def test_budgets_policies_and_generated_products(asm):
    how = "--tasks audience --difference 0.5 --precision quick --seed 3 --memory-mb 64 --workers 1"
    lines = asm(f"sweep karate --k 5,10 --l-share 0.2 --policies trgp,degree {how} {FEW}")
    assert points(lines) == ["trgp,5,1", "trgp,10,2", "degree,5,5", "degree,10,10"]
    lines = asm(f"sweep karate --k 2 --l 0,1 --policies tgp,random --p-high 1 --p-low 1 {FEW}")
    assert [line.split(",")[3] for line in lines[1:]] == ["34.0000"] * 3


def test_your_own_file_seeds_and_costs(asm):
    products = "--tasks columns --train-columns shoes --test-columns hats"
    prices = "--objective profit --person-value 2 --seed-cost 1 --cost-model flat"
    lines = asm(
        f"sweep ties.csv --directed {AS_WRITTEN} {products} {prices} --cost-file costs.csv "
        "--k 1 --policies gt --seeds d"
    )
    profit = ",".join(f"profit_{name}" for name in SCORES.split(","))
    assert lines[0].startswith(f"policy,k,l,spread,{SCORES},profit,{profit},{COSTS}")
    rows = [line.split(",") for line in lines[1:]]
    assert [(row[0], float(row[3]), float(row[9])) for row in rows] == [
        ("gt", 3, 4),
        ("given", 2, 3),
    ]


def test_your_own_objective(asm):
    assert asm("sweep --script own.py --k 1")[0].startswith(f"policy,k,l,utility,{SCORES},{COSTS}")
    assert points(asm("exact --script own.py --k 1 --policies gt")) == ["gt,1,0", "gt,1,1"]


def test_exact(asm):
    lines = asm("exact ties.csv --k 1 --tasks columns --test-on-training")
    assert lines[0].startswith("policy,k,l,value,optimum,ratio,floor")
    assert points(lines)[::2] == ["tgp,1,0", "rmg,1,0", "gt,1,0", "trgp,1,0"]


def test_inspect(asm):
    facts = json.loads("".join(asm(f"inspect ties.csv --undirected {AS_WRITTEN} --json")))
    released = {"nodes": 5, "arcs": 6, "directed": False, "format": "edges"}
    released |= {"products": ["shoes", "hats"], "self_loops": 0, "repeats": 0}
    assert {name: facts[name] for name in released} == released
    assert isinstance(facts["notes"], list)
    assert "nodes: 34" in asm("inspect karate")


def test_reproduce(asm, tmp_path):
    asm(f"reproduce karate --out figure {FEW} --precision quick --seed 1 --workers 1")
    files = {path.name: path.read_text("utf-8") for path in (tmp_path / "figure").iterdir()}
    assert files["figure.csv"].startswith(f"panel,policy,k,l,spread,{SCORES},{COSTS}")
    assert files["claims.csv"].startswith("panel,claim,verdict,clear,weakest")
    assert files["figure.html"].startswith("<!doctype html>")


@pytest.mark.parametrize("line", ["sweep karate --k 99", "serve --port 99999", "--port 99999"])
def test_bad_input_exits_with_2(asm, line):
    assert asm(line, code=2) == []
