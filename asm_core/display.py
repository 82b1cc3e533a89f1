"""Lazy access to the figures that results display in notebooks.

Results do not import the figures, which depend on them and load Plotly. Their `figure` and
`_repr_html_` methods look the module up when they are called, as pandas does its plotting backend.
"""

from importlib import import_module
from types import ModuleType


def notebook() -> ModuleType:
    """Return `asm_core.figures.notebook`."""
    return import_module("asm_core.figures.notebook")
