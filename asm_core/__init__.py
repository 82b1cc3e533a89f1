"""Adaptive submodular meta-learning (Tang and Yuan).

The names here are the public API. Everything in sub-modules is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from asm_core.advice.recommend import recommend
    from asm_core.campaigns.campaign import load_campaign
    from asm_core.cascades.problem import CascadeProblem
    from asm_core.datasets.builtin import load_network
    from asm_core.errors import InputError
    from asm_core.exact.solver import exact_table
    from asm_core.networks.network import Network
    from asm_core.objectives.custom import CustomProblem
    from asm_core.objectives.objective import Objective
    from asm_core.reading.api import read_graph, read_node_costs
    from asm_core.reading.options import ReadOptions
    from asm_core.runs.sweep import sweep
    from asm_core.runs.trained_policy import train
    from asm_core.settings import Settings

__all__ = [
    "CascadeProblem",
    "CustomProblem",
    "InputError",
    "Network",
    "Objective",
    "ReadOptions",
    "Settings",
    "exact_table",
    "load_campaign",
    "load_network",
    "read_graph",
    "read_node_costs",
    "recommend",
    "sweep",
    "train",
]
_MODULES = {
    "recommend": "advice.recommend",
    "load_campaign": "campaigns.campaign",
    "CascadeProblem": "cascades.problem",
    "load_network": "datasets.builtin",
    "InputError": "errors",
    "exact_table": "exact.solver",
    "Network": "networks.network",
    "CustomProblem": "objectives.custom",
    "Objective": "objectives.objective",
    "ReadOptions": "reading.options",
    "read_graph": "reading.api",
    "read_node_costs": "reading.api",
    "sweep": "runs.sweep",
    "train": "runs.trained_policy",
    "Settings": "settings",
}


def __getattr__(name: str) -> object:
    """Each is imported when first used, so that `asm --version` loads no solver."""
    if name not in _MODULES:
        raise AttributeError(f"module 'asm_core' has no attribute {name!r}")
    return getattr(import_module(f"asm_core.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
