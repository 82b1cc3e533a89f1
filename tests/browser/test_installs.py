"""The project installed outside the checkout, borrowing only its dependencies from here."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from playwright.sync_api import expect

from tests.browser.driver import dashboard
from tests.conftest import ROOT

OFFLINE = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **where):
    return subprocess.run(command, **where, check=True, capture_output=True, text=True).stdout


def inside(environment, part):
    """The folder of an environment's "scripts" or its "purelib", which differ on Windows."""
    return Path(sysconfig.get_path(part, "venv", {"base": environment}))


def installed(folder, requirement):
    venv.create(folder)
    packages, python = inside(folder, "purelib"), inside(folder, "scripts") / "python"
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(python, "-m", "pip", "install", "--ignore-installed", *OFFLINE, requirement, cwd=folder)
    assert str(folder) in run(python, "-c", "import asm_core; print(asm_core.__file__)", cwd=folder)
    assert {path.name for path in packages.glob("*.py")} | {*packages.glob("pages")} == set()
    files = (packages / "asm_core").rglob("*.*")
    return {path.relative_to(packages) for path in files if path.suffix != ".pyc"}


def lend_compiled_kernels(packages):
    """All but one file's, so that the installed copy still compiles, in seconds."""
    for cached in (ROOT / "asm_core").rglob("*.nb?"):
        source = cached.parent.parent / f"{cached.name.partition('.')[0]}.py"
        if source.exists() and source.name != "sample.py":
            copy, times = packages / source.relative_to(ROOT), source.stat()
            os.utime(copy, ns=(times.st_atime_ns, times.st_mtime_ns))
            (copy.parent / "__pycache__").mkdir(exist_ok=True)
            shutil.copy(cached, copy.parent / "__pycache__")


def test_a_wheel_and_a_git_install_serve_the_whole_dashboard(visit, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", "*cache*"))
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", *words, cwd=source)
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, source, cwd=tmp_path)
    from_wheel = installed(tmp_path / "wheel", *tmp_path.glob("*.whl"))
    assert installed(tmp_path / "git", f"git+{source.as_uri()}") == from_wheel
    source.rename(tmp_path / "moved")  # Git's read-only files cannot be removed on Windows
    assert Path("asm_core", "py.typed") in from_wheel
    asm = inside(tmp_path / "git", "scripts") / "asm"
    assert "nodes: 320" in run(asm, "inspect", "community", cwd=tmp_path)

    lend_compiled_kernels(inside(tmp_path / "wheel", "purelib"))
    with dashboard((inside(tmp_path / "wheel", "scripts") / "asm", "--port")) as address:
        visitor = visit(at=address, settle=False)
        expect(visitor.finding).to_contain_text("more than")
        assert [*tmp_path.glob("wheel/**/sample._draw*.nbc")]
        expect(visitor.page.locator("h1")).to_have_css("color", "rgb(28, 35, 48)")
        visitor.go("Network").sees("320 people")
        visitor.go("Step through").sees("Training 1 of 3")
        visitor.go("Trade-off").sees("in advance (l = ")
        visitor.go("Learn").click("Why a half", "radio")
        visitor.click("Sensors", "radio")
        visitor.sees("sensors that may fail")


@pytest.mark.long
def test_poetry_installs_a_checkout(tmp_path):
    """Offline, so without the requirements on other projects."""
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", "*cache*"))
    project = (source / "pyproject.toml").read_text(encoding="utf-8")
    build, rest = project.split("[project]")
    alone = re.sub(r'(?<!python = )"(?!asm)[\w-]+>=[^"]*",?', "", rest)
    (source / "pyproject.toml").write_text(f"{build}[project]{alone}", encoding="utf-8")
    venv.create(target := tmp_path / "target")
    own = {"VIRTUAL_ENV": str(target), "POETRY_CACHE_DIR": str(tmp_path / "cache")}
    run(sys.executable, "-m", "poetry", "install", "-n", cwd=source, env=os.environ | own)
    (inside(target, "purelib") / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    asm = inside(target, "scripts") / "asm"
    assert "nodes: 320" in run(asm, "inspect", "community", cwd=tmp_path)


def test_no_requirement_allows_fewer_pythons_than_we_do():
    """Poetry resolves every extra for the whole range, and would then install nothing.

    The installed versions speak only for this Python and later ones, as pip picks others for an
    earlier one.
    """
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pythons = ["{}.{}.{}".format(*sys.version_info), "3.99", "4.0"]
    ours = set(SpecifierSet(project["requires-python"]).filter(pythons))
    for text in [*project["dependencies"], *project["optional-dependencies"]["dev"]]:
        theirs = metadata(Requirement(text).name).get("Requires-Python") or ""
        assert set(SpecifierSet(theirs).filter(ours)) == ours, text
