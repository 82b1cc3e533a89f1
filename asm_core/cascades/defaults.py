"""A network's default products, for users who have not said how their products are made."""

from dataclasses import replace

from asm_core.cascades.tasks import column_halves
from asm_core.networks.network import Network
from asm_core.settings import Settings

_AUDIENCES_UP_TO = 600  # people
_COLUMNS_TO_SPLIT = 4  # with fewer, every column both trains and tests, except in a log


def default_tasks(network: Network) -> str:
    """Gives the task model that suits a network's size and columns."""
    if network.back_test:
        return "columns"
    # One invented column, such as NetHEPT's, is no better than invented products.
    if len(network.columns) > (network.origin.columns == "invented"):
        return "columns" if len(network.columns) > 1 else "varied"
    return "audience" if network.node_count <= _AUDIENCES_UP_TO else "paper"


def with_default_columns(settings: Settings, network: Network) -> Settings:
    """Fills in the columns to train and test on, where the user has not chosen them."""
    names = tuple(network.columns)
    training, testing = settings.train_columns, settings.test_columns
    if settings.tasks == "columns":
        is_split = len(names) >= (2 if network.origin.unit else _COLUMNS_TO_SPLIT)
        is_split &= not network.back_test
        past, new = column_halves(network) if is_split else (names, names)
        training, testing = training or past, testing or new
    elif settings.tasks == "varied":
        training, testing = (training or names)[:1], ()
    return replace(settings, train_columns=training, test_columns=testing)
