"""What release fa83e36 adds to the commands, as its docs describe it. Never edit this file."""

import csv
import json
import re

import pytest

from asm_core.cli import main
from tests.released.test_e390514_commands import FLAGS as FIRST_FLAGS

READING = "targets lists product tie ignore reverse no-reverse nodes verbatim accept"
SWEEP_ONLY = {"l", "l-share", "policies", "seeds"}
PLAN = " ".join(set(FIRST_FLAGS["sweep"].split()) - SWEEP_ONLY)
FLAGS = {
    "sweep": f"{READING} waits",
    "plan": f"{READING} {PLAN} keep waits min-l unknown-product check out",
    "exact": READING,
    "reproduce": READING,
    "inspect": READING,
}
COMMUNITY = "community --train-tasks 12 --test-tasks 12 --rounds 16"


@pytest.fixture
def asm(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, code=0):
        assert main(line.split()) == code
        return capsys.readouterr()

    return run


@pytest.fixture
def plan(asm, tmp_path):
    """The rows of the plan's CSV."""

    def run(line):
        assert asm(f"plan {line} --out plan.csv").out
        with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    return run


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_is_offered(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([\w-]+)", capsys.readouterr().out))


def test_the_version(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["--version"])
    assert stopped.value.code == 0 and capsys.readouterr().out.startswith("asm ")


def test_a_plan_has_six_seeds_and_keeps_to_its_limits(plan):
    rows = plan(f"{COMMUNITY} --waits 1 --min-l 2")
    assert list(rows[0])[:5] == ["launch", "chosen", "seeds", "name", "id"]
    assert sum(int(row["seeds"]) for row in rows) == 6
    assert sum(row["chosen"] == "in advance" for row in rows) >= 2
    assert (rows[-1]["launch"], rows[-1]["chosen"]) == ("2", "after wait 1")


@pytest.mark.parametrize("share", ["0.3", "30", "30%"])
def test_a_share_has_three_spellings(plan, share):
    assert {row["chosen"] for row in plan(f"{COMMUNITY} --k 2 --keep {share}")} == {"in advance"}


def test_a_plans_products_suit_the_file(plan, tmp_path):
    ties = "from,to,tea,jam\na,b,0,0\na,c,0,0\na,d,0,0\ne,f,1,0.9\n"
    (tmp_path / "ties.csv").write_text(ties)
    assert [row["id"] for row in plan("ties.csv --k 1")] == ["e"]
    assert [row["id"] for row in plan("ties.csv --k 1 --tasks paper --p-low 0.1")] == ["a"]


def test_an_unknown_product_starts_with_people_signed_up(plan):
    assert plan("teaching --k 2 --unknown-product --rounds 8")[0]["chosen"] == "in advance"


def test_the_check_adds_to_the_advice(asm):
    advice, checked = (asm(f"plan teaching --k 2 --rounds 8{more}") for more in ("", " --check"))
    assert checked.out.startswith(advice.out) and len(checked.out) > len(advice.out)
    assert len(asm("plan teaching --k 2 --min-l 3", code=2).err.splitlines()) == 1


def test_a_sweep_in_batches_and_the_learner(asm):
    out = asm("sweep teaching --k 3 --l 1 --policies tgp,learner --waits 1,2,3 --test-tasks 2").out
    rows = [(row["policy"], row["waits"]) for row in csv.DictReader(out.splitlines())]
    assert rows == [("tgp", "1"), ("tgp", "2"), ("learner", "1"), ("learner", "2")]


def test_doubts_go_to_stderr_and_into_the_json(asm, tmp_path):
    (tmp_path / "ties.csv").write_text("follower,followed\na,b\n")
    doubted = asm("inspect ties.csv --json")
    (doubt,) = json.loads(doubted.out)["doubts"]
    assert doubt in doubted.err
    for answer in ("--accept followers", "--reverse", "--no-reverse"):
        assert json.loads(asm(f"inspect ties.csv --json {answer}").out)["doubts"] == []
