"""`make run` says what is missing, and recovers. The Pythons here are small shell scripts."""

import shutil
import subprocess

import pytest

from tests.conftest import ROOT
from tests.lacking import lacking, posix_only

TOO_OLD = "exit 1"
LACKS_VENV = '[ "$1" = -c ] || { mkdir -p .venv/bin; cp "$0" .venv/bin/python; exit 1; }'
WORKS = """[ "$1" = -c ] && exit 0
rm -rf .venv; mkdir -p .venv/bin; echo made
cp "$0" .venv/bin/python
for tool in pip asm; do printf '#!/bin/sh\\necho ran %s' $tool > .venv/bin/$tool; done
chmod +x .venv/bin/*"""


@pytest.fixture
def make_run(tmp_path):
    posix_only("POSIX shell")
    if not shutil.which("make"):
        lacking("no make on PATH")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)

    def run(script):
        (python := tmp_path / "python").write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)
        command = ["make", "--silent", "run", f"PYTHON={python}"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.mark.parametrize(
    ("script", "advice"), [(TOO_OLD, "Python 3.11 or later"), (LACKS_VENV, "python3-venv")]
)
def test_a_failed_start_says_what_to_install_and_the_next_one_works(make_run, script, advice):
    failed = make_run(script)
    assert failed.returncode and advice in failed.stdout
    assert make_run(WORKS).stdout.splitlines() == ["made", "ran pip", "ran asm"]
    assert make_run(WORKS).stdout.splitlines() == ["ran asm"]


def test_an_environment_of_an_old_python_is_made_again(make_run, tmp_path):
    make_run(WORKS)
    (tmp_path / ".venv/bin/python").write_text(f"#!/bin/sh\n{TOO_OLD}\n")
    assert make_run(WORKS).stdout.splitlines() == ["made", "ran pip", "ran asm"]
