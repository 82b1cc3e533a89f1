"""Network-dependent defaults for the settings that the user did not give.

Two sets of defaults have been released, and both are supported. Python and `asm sweep` use those of
`Settings`. The dashboard and `asm plan` pass theirs through `suited_to`. `starting_settings`
returns not defaults, but the values that the dashboard writes into the URL when a graph is picked.
"""

from dataclasses import replace
from typing import Any

from asm_core.cascades.basis import lacks_strength
from asm_core.cascades.columns import column_halves, without
from asm_core.networks.communities import has_communities
from asm_core.networks.network import Network
from asm_core.settings import AUTO, DefaultModel, Settings

DASHBOARD_DEFAULTS: dict[str, Any] = {  # where they differ from those of Settings
    "train_tasks": 20,
    "test_tasks": 20,
    "rounds": 64,
    "seed_cost": 5.0,
}
_AUDIENCES_UP_TO = 600  # nodes
_COLUMNS_TO_SPLIT = 4  # with fewer, every column both trains and tests, except in a log


def has_own_products(network: Network) -> bool:
    """Return whether a network's probability columns are worth using as tasks.

    A single synthetic column, such as NetHEPT's, is no better than synthetic tasks.
    """
    return len(network.columns) > (network.origin.columns == "invented")


def default_tasks(network: Network) -> str:
    """Return the task model that suits a network's size and columns."""
    if has_own_products(network):
        return "columns" if network.back_test or len(network.columns) > 1 else "varied"
    return "audience" if network.node_count <= _AUDIENCES_UP_TO else "paper"


def suited_to(network: Network, settings: Settings) -> Settings:
    """Fill in the task model and the training and test columns, unless the user chose them."""
    if isinstance(settings.tasks, DefaultModel):
        settings = replace(settings, tasks=DefaultModel(default_tasks(network)))
    names = tuple(network.columns)
    training, testing = settings.train_columns, settings.test_columns
    if settings.tasks == "varied":
        return replace(settings, train_columns=training or names[:1])
    if settings.tasks != "columns":
        return settings
    past, new = names, names
    if len(names) >= (2 if network.origin.unit else _COLUMNS_TO_SPLIT) and not network.back_test:
        past, new = column_halves(network)
        tested = () if settings.test_on_training else testing
        # Keep the training and test columns disjoint, unless that would leave a side empty.
        past = without(past, tested) or without(names, tested) or past
        new = without(new, training) or without(names, training) or new
    testing = testing if settings.test_on_training else testing or new
    return replace(settings, train_columns=training or past, test_columns=testing)


def starting_settings(network: Network) -> dict[str, Any]:
    """Return the task model and strength to start from, where the network does not fix them."""
    if has_own_products(network):
        return {"usual_reach": AUTO} if lacks_strength(network, default_tasks(network)) else {}
    return {"tasks": "audience" if has_communities(network) else "paper", "usual_reach": AUTO}
