import csv
import io
import json
import socket
import subprocess
import sys

import pytest

from asm_core.cli import main
from tests.commands.interrupt import interrupted
from tests.conftest import ROOT

FEW = ["--train-tasks", "3", "--test-tasks", "3", "--rounds", "8"]


@pytest.fixture
def asm(capsys):
    def run(*words):
        code = main([str(word) for word in words])
        return code, *capsys.readouterr()

    return run


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_sweep_prints_csv_and_reports_progress(asm):
    code, out, err = asm("sweep", "karate", "--k", 4, "--l", "0,2", *FEW)
    assert code == 0
    assert out.startswith("policy,k,l,spread,ci_low,ci_high,gain_over_gt")
    plans = [(row["policy"], row["l"]) for row in rows_of(out)]
    assert plans == [("tgp", "0"), ("tgp", "2"), ("rmg", "0"), ("rmg", "2"), ("gt", "4")]
    assert "Tested 3 of 3" in err


@pytest.mark.parametrize(("direction", "spread"), [("--directed", 2), ("--undirected", 3)])
def test_a_file_with_columns_and_your_own_seeds(asm, tmp_path, direction, spread):
    (path := tmp_path / "g.txt").write_text("10 20 1\n20 alice 1\n")
    how = ["--tasks", "columns", "--test-on-training", "--policies", "gt", "--seeds", "20"]
    _, out, _ = asm("sweep", path, direction, "--k", 1, *how)
    assert [float(row["spread"]) for row in rows_of(out)] == [3, spread]


def test_profit_adds_a_column_and_a_warning(asm, tmp_path):
    how = ["--policies", "trgp,gt", "--objective", "profit", "--seed-cost", 2, *FEW]
    _, out, err = asm("sweep", "karate", "--k", 3, *how)
    gt = rows_of(out)[-1]
    assert float(gt["profit"]) == pytest.approx(float(gt["spread"]) - 6)
    assert "ratio does not apply" in err
    (costs := tmp_path / "costs.csv").write_text("".join(f"{node},5\n" for node in range(34)))
    gt = rows_of(asm("sweep", "karate", "--k", 3, *how, "--cost-file", costs)[1])[-1]
    assert float(gt["profit"]) == pytest.approx(float(gt["spread"]) - 15)


def test_your_own_objective_from_a_script(asm):
    script = ROOT / "docs" / "sensors.py"
    _, out, _ = asm("sweep", "--script", script, "--k", 2, "--l", 0)
    assert float(rows_of(out)[0]["utility"]) > float(rows_of(out)[-1]["utility"])
    _, out, _ = asm("exact", "--script", script, "--k", 2, "--policies", "tgp")
    assert all(float(r["floor"]) < float(r["value"]) <= float(r["optimum"]) for r in rows_of(out))


def test_sweep_gives_each_limit_on_waits_a_row(asm):
    _, out, _ = asm("sweep", "karate", "--k", 4, "--l", 0, "--waits", "0,1,2", *FEW)
    assert [row["waits"] for row in rows_of(out) if row["policy"] == "tgp"] == ["0", "1", "2"]


def test_plan_names_people_from_the_files_own_probabilities(asm, tmp_path):
    (path := tmp_path / "g.csv").write_text("from,to,tea,jam\na,b,1,1\na,c,1,1\nd,e,1,1\n")
    saved = tmp_path / "plan.csv"
    code, out, _ = asm("plan", path, "--k", 2, "--keep", "90%", "--check", "--out", saved)
    assert code == 0 and "Sign up 2 in advance: a, d" in out
    assert "your own probabilities" in out and "plan holds up" in out
    assert [row["name"] for row in rows_of(saved.read_text("utf-8-sig"))] == ["a", "d"]


def test_plan_for_an_unknown_product(asm):
    quick = ("--train-tasks", 8, "--test-tasks", 4, "--rounds", 8)
    _, out, _ = asm("plan", "community", "--k", 12, "--waits", 1, "--unknown-product", *quick)
    assert "from who adopts" in out and "knowing the product beforehand is worth" in out


def test_every_command_warns_of_a_doubt_until_it_is_settled(asm, tmp_path):
    (path := tmp_path / "ties.csv").write_text("follower,followee\na,b\nc,b\n")
    _, out, err = asm("inspect", path, "--json")
    assert [f"Warning: {doubt}" for doubt in json.loads(out)["doubts"]] == err.splitlines() != []
    few = ("--k", 1, "--train-tasks", 1)
    for command in ("sweep", "plan", "exact"):
        assert "Warning: Ties run from" in asm(command, path, *few)[2]
    for settling in (["--reverse"], ["--no-reverse"], ["--accept", "followers"]):
        assert asm("inspect", path, *settling)[2] == ""


def test_plan_takes_your_own_objective(asm):
    _, out, _ = asm("plan", "--script", ROOT / "docs" / "sensors.py", "--k", 2, "--min-l", 1)
    assert "in advance: room" in out and "best connected" not in out


def test_inspect(asm, tmp_path):
    (path := tmp_path / "g.csv").write_text("a,b\nb,c\nc,c\n")
    facts = json.loads(asm("inspect", path, "--json")[1])
    assert (facts["nodes"], facts["arcs"], facts["directed"]) == (3, 4, False)
    assert any("self-loop" in note for note in facts["notes"])
    assert json.loads(asm("inspect", path, "--directed", "--json")[1])["arcs"] == 2


def test_reproduce_writes_the_four_panels_and_the_claims(asm, tmp_path):
    code, out, _ = asm("reproduce", "lesmis", "--out", tmp_path / "new", *FEW)
    rows = rows_of((tmp_path / "new" / "figure.csv").read_text())
    tgp = {(row["panel"], int(row["k"]), int(row["l"])) for row in rows if row["policy"] == "tgp"}
    assert {("a", 20, 5), ("a", 20, 18), ("b", 30, 27), ("c", 5, 4), ("d", 30, 6)} <= tgp
    assert code == 0 and "TGP beats RMG" in out
    assert "no match of values" in (tmp_path / "new" / "figure.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("sweep karate --k 3 --l 4", "from 0 to k = 3"),
        ("sweep karate --k 35", "more than the 34 nodes"),
        ("sweep karate --k 3 --train-tasks 0", "train-tasks"),
        ("sweep karate --k 3 --test-tasks -1", "test-tasks"),
        ("sweep karate --k three", "whole numbers"),
        ("sweep karate --k 3 --tasks columns", "has none"),
        ("sweep karate --k 3 --seed-cost 2", "--objective profit"),
        ("sweep karate --directed --undirected", "not allowed"),
        ("sweep missing.txt", "no file 'missing.txt'"),
        ("sweep --script missing.py", "missing.py"),
        ("sweep", "GRAPH"),
        ("sweep karate --k 3 --policies gt --waits 1", "only to the policy 'tgp'"),
        ("plan karate --keep most", "not a share"),
        ("plan karate --k 3 --min-l 4", "more than all k = 3"),
        ("inspect .", "directory"),
        ("exact karate --k 2", "the limit is 12"),
        ("reproduce teaching --out unused", "12 nodes"),
        ("serve --port 99999", "Cannot listen"),
        ("dance", "invalid choice"),
    ],
)
def test_a_bad_argument_gets_one_line(asm, words, cause):
    code, out, err = asm(*words.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_busy_port_is_named(asm):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"port {port}" in asm("--port", port)[2]


@pytest.mark.long
def test_ctrl_c_stops_a_long_sweep():
    code, messages = interrupted("community", "--test-tasks", "10000", "--rounds", "500")
    assert code == 130 and "Traceback" not in messages


def test_the_version_loads_no_solver():
    code = "import sys, atexit; from asm_core.cli import main; "
    code += "atexit.register(lambda: print('numpy' in sys.modules)); main(['--version'])"
    out = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert out.stdout.startswith("asm ") and out.stdout.endswith("False\n")


@pytest.mark.long
def test_a_report_has_the_plans_advice_and_its_replays_agree_with_the_curves(asm, tmp_path):
    flags = ["lesmis", "--k", 3, "--waits", 1, "--check", *FEW]
    code, out, err = asm("report", *flags, "--out", path := tmp_path / "report.html")
    assert code == 0 and "people's names" in err
    planned, page = asm("plan", *flags)[1], path.read_text("utf-8")
    assert planned.startswith(out) and "half as strong" in page and "--tasks" not in page
    data, _ = json.JSONDecoder().raw_decode(page.rpartition("startReport(")[2])
    assert list(data["alone"]) == list(data["race"]) == ["0", "1", "2", "3"]
    for l, race in data["race"].items():
        assert race["lanes"][0]["picks"] == data["alone"][l]["lanes"][0]["picks"]
        names = [race["graph"]["names"][pick["node"]] for pick in race["lanes"][0]["picks"]]
        assert all(name in data["instrument"]["signedUp"][int(l)] for name in names[: int(l)])


@pytest.mark.parametrize("command", ["plan", "report"])
def test_an_out_that_cannot_be_written_or_is_the_graph_is_refused_at_once(asm, tmp_path, command):
    (graph := tmp_path / "g.txt").write_text("a b\n")
    for out, cause in ((graph, "overwrite"), (tmp_path / "no" / "x", "folder"), (tmp_path, "file")):
        code, printed, err = asm(command, graph, "--k", 1, "--out", out)
        assert (code, printed) == (2, "") and cause in err
    assert graph.read_text() == "a b\n"


def test_a_report_needs_a_network(asm, tmp_path):
    code, _, err = asm("report", "--script", ROOT / "docs" / "sensors.py", "--out", tmp_path / "r")
    assert code == 2 and "needs a network" in err


def test_sweep_and_plan_take_an_initial_set(asm):
    flags = ["community", "--k", 4, *FEW, "--initial-set"]
    rows = rows_of(asm("sweep", *flags, "Runner 3,5")[1])
    assert [(row["policy"], row["l"]) for row in rows] == [("tgp", "2"), ("rmg", "2"), ("gt", "4")]
    assert "in advance: Runner 3, Runner 5\n" in asm("plan", *flags, "Runner 3,5")[1]
    code, out, err = asm("plan", *flags, "5,Runner 5")
    assert (code, out, err.count("\n")) == (2, "", 1) and "more than once" in err
