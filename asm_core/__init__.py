"""Adaptive submodular meta-learning (Tang and Yuan) for influence maximization.

Each task, such as a product to promote, is an independent cascade model on the same network, with
its own propagation probabilities and a budget of k seeds. An initial set of l seeds is chosen in
advance from the training tasks. The other k − l are chosen adaptively for the test task, each after
observing the cascades so far. A small l gives a larger spread; a large l needs fewer adaptive
rounds.

The usual steps, with the names for each:

1. Get a `Network`, from `load_network`, `Network.from_networkx` or `Network.from_edges`.
   `read_graph` with `ReadOptions` gives more control over how a file is read.
2. Make a `CascadeProblem` from it. `Settings` say how its tasks are generated, and
   `read_node_costs` reads seed costs. For something other than cascades, subclass `Objective` and
   make a `CustomProblem`.
3. Solve it. `train` trains one policy, `sweep` compares policies over k and l, `recommend` chooses
   a plan, and `exact_table` gives exact values on a tiny problem.
4. Run a real campaign with `start()` on a trained policy or on advice. `load_campaign` opens a
   saved one.

Bad input raises `InputError`. The names here are the public API, which docs/api.md describes.
Everything in sub-modules is internal and may change.

Example:
    >>> from asm_core import CascadeProblem, Settings, load_network, train
    >>> problem = CascadeProblem(load_network("karate"), Settings(train_tasks=4, test_tasks=4))
    >>> policy = train(problem, "tgp", k=3, l=1)
    >>> [pick.phase for pick in policy.run(task=0).picks]
    ['initial', 'adaptive', 'adaptive']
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
    """Import a public name when it is first used, so that `asm --version` loads no solver."""
    if name not in _MODULES:
        raise AttributeError(f"module 'asm_core' has no attribute {name!r}")
    return getattr(import_module(f"asm_core.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
