"""The train/test split of a network's probability columns."""

from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.settings import Settings

Names = tuple[str, ...]
_NAMED = 4  # the most columns that a note names


def column_halves(network: Network) -> tuple[Names, Names]:
    """Return the first half of the columns, to train on, and the second half, to test on."""
    names = tuple(network.columns)
    middle = (len(names) + 1) // 2
    return names[:middle], names[middle:]


def without(names: Names, unwanted: Names) -> Names:
    return tuple(name for name in names if name not in unwanted)


def split_columns(network: Network, settings: Settings) -> tuple[Names, Names]:
    """Return the training and test columns, validating those that the user chose.

    If the user chose only one side, the other gets the rest. With no choice made, each gets half.
    """
    names = tuple(network.columns)
    if not names:
        raise InputError(
            f"Products made as {settings.tasks!r} need a probability column; the graph has none."
        )
    training, testing = settings.train_columns, settings.test_columns
    for name in without((*training, *testing), names):
        raise InputError(f"No probability column is called {name!r}; there are {list(names)}.")
    if settings.test_on_training or settings.tasks == "varied":
        return training or names, training or names
    if network.back_test:  # each task has earlier rows to train on and later ones to test on
        return training or names, testing or names
    training = training or (without(names, testing) if testing else column_halves(network)[0])
    testing = testing or without(names, training)
    if not training or not testing:
        raise InputError(
            f"No column is left to {'test' if training else 'train'} on. Test on the past "
            "products, or use varied products, which vary around one column."
        )
    return training, testing


def column_cautions(network: Network, training: Names, testing: Names) -> list[str]:
    """Warn of columns used for both training and testing (except in a back-test), or neither."""
    cautions = []
    both = () if network.back_test else without(testing, without(testing, training))
    if both:
        cautions.append(
            f"Not new, but both learnt from and tested on: {_some(both)}. That flatters a "
            "fixed list."
        )
    if neither := without(tuple(network.columns), (*training, *testing)):
        cautions.append(f"Neither learnt from nor tested on: {_some(neither)}.")
    return cautions


def _some(names: Names) -> str:
    more = len(names) - _NAMED
    return ", ".join(names[:_NAMED]) + (f" and {more:,} more" if more > 0 else "")
