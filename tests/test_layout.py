"""Imports follow the flow of data, as docs/development.md maps it."""

import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.conftest import ROOT

FLOWS = {
    "asm_core": "networks reading datasets objectives policies cascades exact results campaigns"
    " runs advice figures cli",
    "asm_core/reading": "tables containers formats meaning",
    "asm_core/figures": "charts browser",
    "pages": "server setup widgets background frame views",
}


def names_in(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (f"{prefix}{alias.name}." for alias in node.names)


def imports(folder):
    return [(path.name, name) for path in (ROOT / folder).rglob("*.py") for name in names_in(path)]


def importing(folder, packages):
    prefixes = tuple(f"{package.replace('/', '.')}." for package in packages)
    return [(file, name) for file, name in imports(folder) if name.startswith(prefixes)]


@pytest.mark.parametrize("top", FLOWS)
def test_no_folder_imports_a_later_one(top):
    folders = [f"{top}/{name}" for name in FLOWS[top].split()]
    assert set(folders) == {f"{top}/{p.parent.name}" for p in (ROOT / top).glob("*/__init__.py")}
    for place, folder in enumerate(folders):
        assert importing(folder, folders[place + 1 :]) == []


def circle_among(root, *folders):
    """Finds files that import each other, also inside a function or under TYPE_CHECKING."""
    paths = [path for folder in folders for path in (root / folder).rglob("*.py")]
    files = {".".join(path.relative_to(root).with_suffix("").parts): path for path in paths}
    needs = {
        module: {
            other for name in names_in(path) for other in files if name.startswith(f"{other}.")
        }
        for module, path in files.items()
    }
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return set(error.args[1])
    return set()


def test_no_files_import_each_other_in_a_circle():
    assert circle_among(ROOT, "asm_core", "pages") == set()


def test_a_circle_is_seen_through_an_import_that_is_only_for_types(tmp_path):
    (tmp_path / "top").mkdir()
    (tmp_path / "top" / "a.py").write_text("from top import b")
    (tmp_path / "top" / "b.py").write_text("if TYPE_CHECKING:\n    from top.a import A")
    assert circle_among(tmp_path, "top") == {"top.a", "top.b"}


def test_policies_know_objectives_alone():
    others = set(FLOWS["asm_core"].split()) - {"objectives", "policies"}
    assert importing("asm_core/policies", [f"asm_core/{name}" for name in others]) == []


def test_the_core_never_imports_the_dashboard():
    assert importing("asm_core", ["pages"]) == []
    assert {file for file, _ in importing("asm_core", ["streamlit"])} == {"serve.py"}  # its config


def test_only_a_lesson_uses_streamlits_own_tables():
    """Their CSV export would let a user's label such as =1+1 become a formula."""
    using = [
        path.name
        for path in (ROOT / "pages").rglob("*.py")
        if re.search(r"\.(dataframe|data_editor)\(", path.read_text(encoding="utf-8"))
    ]
    assert using == ["guarantees.py"]


def test_only_the_display_hook_and_the_packages_names_import_by_name():
    assert {file for file, _ in importing("asm_core", ["importlib/import_module"])} <= {
        "display.py",
        "__init__.py",
        "preloading.py",
    }


def test_pages_account_for_memory_through_one_module():
    assert {file for file, _ in importing("pages", ["pages/server/capacity"])} == {
        "memory.py",
        "jobs.py",
        "runner.py",
    }
