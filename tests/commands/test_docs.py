"""The examples in the README and the docs run as written."""

import doctest
import inspect
import re
import runpy
from dataclasses import fields

import pytest

import asm_core
from asm_core.policies.catalogue import POLICIES
from pages.setup.parameters import Setup
from tests.conftest import ROOT


def examples(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


def test_the_readme_example_runs(capsys):
    (example,) = examples("README.md")
    exec(example, {})
    assert "gain_over_gt" in capsys.readouterr().out


def test_the_api_pages_examples_run_in_order(capsys):
    exec("\n".join(examples("docs/api.md")), {})
    assert "optimum" in capsys.readouterr().out


def test_the_campaign_example_runs(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples("docs/campaigns.md")), {})
    assert "stand_in=" in capsys.readouterr().out


def test_adapting_helps_in_the_sensors_example():
    path = ROOT / "docs" / "sensors.py"
    table = runpy.run_path(str(path), run_name="__main__")["result"].table
    assert set(table.policy) == {"tgp", "rmg", "gt", "trgp"}
    assert table.gain_ci_low[0] > 0


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("api.md", asm_core.__all__),
        ("api.md", [spec.name for spec in fields(asm_core.Settings)]),
        ("dashboard.md", [spec.name.replace("_", "-") for spec in fields(Setup)]),
    ],
)
def test_the_public_surface_is_documented(page, names):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert [name for name in names if f"`{name}" not in text] == []


@pytest.mark.parametrize("name", asm_core.__all__)
def test_help_is_enough_for_each_exported_name(name):
    exported = getattr(asm_core, name)
    text = inspect.getdoc(exported)
    assert "Example:" in text and ">>>" in text
    if inspect.isfunction(exported):
        assert all(section in text for section in ("Args:", "Returns:", "Raises:"))
        takes = text.partition("Args:")[2].partition("Returns:")[0]
        named = {*re.findall(r"\w+", " ".join(re.findall(r"^ {4}([\w, ]+):", takes, re.M)))}
        assert named == set(inspect.signature(exported).parameters)


def test_the_development_pages_policy_signs_up_hubs_and_then_adapts(monkeypatch):
    exec(*examples("docs/development.md"), made := {})
    monkeypatch.setitem(POLICIES, "hubs", made["HUBS_FIRST"])
    settings = asm_core.Settings(train_tasks=3, test_tasks=3, rounds=8)
    problem = asm_core.CascadeProblem(asm_core.load_network("karate"), settings)
    picks = asm_core.train(problem, "hubs", k=4, l=2).run().picks
    assert [pick.phase for pick in picks] == ["initial"] * 2 + ["adaptive"] * 2
    assert [str(pick.item) for pick in picks[:2]] == ["33", "0"]  # the club's two leaders
    hubs, tgp = asm_core.sweep(problem, 4, 0, policies=["hubs", "tgp"]).table.spread
    assert hubs == tgp


def test_the_exercises_have_their_answers():
    path = str(ROOT / "docs" / "exercises.md")
    failed, tried = doctest.testfile(path, module_relative=False, encoding="utf-8")
    assert failed == 0 and tried >= 18


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {"", *(re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings)}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_between_pages_lead_somewhere(page):
    for file, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / file if file else page
        assert target.is_file() and (not anchor or anchor in anchors(target)), (file, anchor)
