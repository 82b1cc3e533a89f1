"""What release 2e153e7 adds to the commands, as its docs describe it. Never edit this file."""

import csv
import json
import re
import socket
from pathlib import Path

import pytest

import asm_core
from asm_core.cli import main

READING = "period time dates merge no-merge"
STRENGTH = "usual-seeds usual-reach"
FLAGS = {
    "sweep": f"{READING} {STRENGTH}",
    "plan": f"{READING} {STRENGTH}",
    "exact": f"{READING} {STRENGTH}",
    "reproduce": READING,
    "inspect": READING,
}
LOG = "log.csv --source name --target friend --time date --dates day-first --directed"


@pytest.fixture
def asm(capsys, tmp_path, monkeypatch):
    """Runs beside a log in which ann meets the same 20 people on each of four days."""
    monkeypatch.chdir(tmp_path)
    rows = [
        f"ann,ann@example.com,fan{n},fan{n}@example.com,0{day}/02/2024\n"
        for day in range(5, 9)
        for n in range(20)
    ]
    (tmp_path / "log.csv").write_text("name,email,friend,friend email,date\n" + "".join(rows))

    def run(line, code=0):
        assert main(line.split()) == code
        return capsys.readouterr()

    return run


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_is_offered(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([\w-]+)", capsys.readouterr().out))


@pytest.mark.parametrize(
    ("period", "products"),
    [
        ("hour", [f"2024-02-0{day} 00:00" for day in range(5, 9)]),
        ("day", [f"2024-02-0{day}" for day in range(5, 9)]),
        ("week", ["Week of 2024-02-05"]),
        ("month", ["2024-02"]),
    ],
)
def test_a_logs_products(asm, period, products):
    assert json.loads(asm(f"inspect {LOG} --period {period} --json").out)["products"] == products


def test_layers_and_spellings(asm, tmp_path):
    (tmp_path / "ties.csv").write_text("source,target,channel\nAnn,bo,mail\nann,cy,chat\n")
    for flag, nodes in (("--merge", 3), ("--no-merge", 4), ("--accept spellings", 4)):
        found = json.loads(asm(f"inspect ties.csv --product channel --json {flag}").out)
        assert (found["nodes"], set(found["products"])) == (nodes, {"mail", "chat"})
        assert not any("spellings" in doubt for doubt in found["doubts"])


def test_a_logs_tasks_are_its_periods_and_a_usual_reach_scales_them(asm):
    def spread(more):
        out = asm(f"sweep {LOG} --period day --k 1 --policies degree --rounds 1000 {more}").out
        (row,) = csv.DictReader(out.splitlines())
        return float(row["spread"])

    assert spread("") == spread("--tasks columns") == pytest.approx(1 + 20 * 0.1, rel=0.08)
    assert spread("--usual-seeds 1 --usual-reach 12") == pytest.approx(12, rel=0.08)


def test_a_plan_from_a_log_has_addresses(asm, tmp_path):
    asm(f"plan {LOG} --period day --usual-seeds 1 --usual-reach 12 --k 1 --min-l 1 --out plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert (row["id"], row["address"]) == ("ann", "ann@example.com")


@pytest.mark.parametrize(
    ("graph", "file"), [("office", "office_contacts.dat.gz"), ("nethept", "NetHEPT.txt")]
)
def test_where_unshipped_graphs_are_looked_for(asm, tmp_path, monkeypatch, graph, file):
    """A copy with the wrong checksum is refused by its path, which shows where it was found."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("ASM_DATA_DIR", str(tmp_path / "data"))
    for folder in (tmp_path / "cache" / "asm", tmp_path / "data"):
        folder.mkdir(parents=True)
        (folder / file).write_text("1 2\n")
        refusal = asm(f"inspect {graph}", code=2).err
        assert str(folder / file) in refusal and "SHA-256" in refusal


@pytest.mark.parametrize("name", ["ASM_MAX_MEMORY_MB", "ASM_MAX_RUN_SECONDS"])
def test_the_server_reads_its_caps(asm, monkeypatch, name):
    monkeypatch.setenv(name, "plenty")
    with socket.create_server(("127.0.0.1", 0)) as taken:  # so that no server can ever start
        assert name in asm(f"serve --port {taken.getsockname()[1]}", code=2).err


@pytest.mark.parametrize("name", ["ASM_NETHEPT_URL", "ASM_OFFICE_URL"])
def test_the_mirrors_variables_keep_their_names(name):
    """Only a button reads them, and a click after a renaming would reach for the internet."""
    files = Path(asm_core.__file__).parent.rglob("*.py")
    assert any(name in file.read_text(encoding="utf-8") for file in files)
