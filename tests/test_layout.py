"""Imports follow the flow of data, as docs/development.md maps it."""

import ast

import pytest

from tests.conftest import ROOT

FLOWS = {
    "asm_core": "networks reading datasets objectives policies cascades exact results campaigns"
    " runs advice figures cli",
    "asm_core/reading": "tables containers formats meaning",
    "pages": "setup widgets background frame views",
}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((path.name, f"{prefix}{alias.name}.") for alias in node.names)


def importing(folder, packages):
    prefixes = tuple(f"{package.replace('/', '.')}." for package in packages)
    return [(file, name) for file, name in imports(folder) if name.startswith(prefixes)]


@pytest.mark.parametrize("top", FLOWS)
def test_no_folder_imports_a_later_one(top):
    folders = [f"{top}/{name}" for name in FLOWS[top].split()]
    assert set(folders) == {f"{top}/{p.parent.name}" for p in (ROOT / top).glob("*/__init__.py")}
    for place, folder in enumerate(folders):
        assert importing(folder, folders[place + 1 :]) == []


def test_policies_know_objectives_alone():
    others = set(FLOWS["asm_core"].split()) - {"objectives", "policies"}
    assert importing("asm_core/policies", [f"asm_core/{name}" for name in others]) == []


def test_the_core_never_imports_the_dashboard():
    assert importing("asm_core", ["pages"]) == []
    assert {file for file, _ in importing("asm_core", ["streamlit"])} == {"serve.py"}  # its config
