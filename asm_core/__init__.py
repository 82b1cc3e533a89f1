"""Adaptive submodular meta-learning (Tang and Yuan).

The names here are the public API. Everything in sub-modules is internal and may change.
"""

from asm_core.advice.recommend import recommend
from asm_core.campaigns.campaign import load_campaign
from asm_core.cascades.problem import CascadeProblem
from asm_core.datasets.builtin import load_network
from asm_core.errors import InputError
from asm_core.exact.solver import exact_table
from asm_core.networks.network import Network
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.objective import Objective
from asm_core.reading import ReadOptions, read_graph, read_node_costs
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
