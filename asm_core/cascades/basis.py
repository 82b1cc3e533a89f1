"""The basis of a result: whether its network, its products and their strength are real."""

from typing import NamedTuple

from asm_core.networks.network import Network
from asm_core.settings import Settings

# A reach is too high if it is both this share of everybody and this many people for each seed.
_MOST_SHARE, _MOST_PER_SEED = 0.15, 5
_PRODUCTS = {  # by task model and origin of the columns: a phrase, and a one-word label
    ("columns", "given"): ("your own probabilities", "Yours"),
    ("varied", "given"): ("products varied around your own probabilities", "Varied"),
    ("columns", "counted"): ("observed products", "Observed"),
    ("varied", "counted"): ("products varied around observed counts", "Varied"),
}
_INVENTED = "invented products", "Invented"


class Fact(NamedTuple):
    """One part of a result's basis, such as the network, with a word for where it comes from."""

    part: str
    state: str
    is_real: bool


def lacks_strength(network: Network, model: str) -> bool:
    """Says whether these products tell only which ties are stronger, and not how strong."""
    return (model, network.origin.columns) not in [("columns", "given"), ("varied", "given")]


def has_invented_products(network: Network, model: str) -> bool:
    """Says whether this task model's products owe nothing to the user's data."""
    return (model, network.origin.columns) not in _PRODUCTS


def facts_of(network: Network, settings: Settings) -> list[Fact]:
    """Gives a fact each on the network, the products and their strength."""
    kind, model = network.origin.network, settings.tasks
    _, products = _PRODUCTS.get((model, network.origin.columns), _INVENTED)
    are_real = model == "columns" and not has_invented_products(network, model)
    is_known, source = not lacks_strength(network, model), "Yours"
    if settings.usual_reach is not None:
        is_known, source = _is_stated(network), "Stated"
    return [
        Fact("Network", kind.capitalize(), kind in ("yours", "real")),
        Fact("Products", products, are_real),
        Fact("Strength", source if is_known else "Assumed", is_known),
    ]


def basis_sentence(network: Network, settings: Settings, model: str, excess: str) -> str:
    """Gives the sentence that says what a result is based on. `excess` is from `too_strong`."""
    origin = network.origin
    whose = "your network" if origin.network == "yours" else f"a {origin.network} network"
    products, _ = _PRODUCTS.get((model, origin.columns), _INVENTED)
    opening = f"Based on {whose}, {products} and"
    reach = settings.usual_reach
    if reach is not None:
        seeds = _seeds(settings.usual_seeds)
        if not _is_stated(network):
            return f"{opening} an assumed strength: {seeds} reaching {reach:,g} on past products."
        return f"{opening} a stated strength: {seeds} reached {reach:,g} on past products."
    if not lacks_strength(network, model):
        return f"Based on {whose} and {products}."
    return f"{opening} an assumed strength{f', plainly too high: {excess}' if excess else ''}."


def _is_stated(network: Network) -> bool:
    """Says whether a usual reach can be a real result, which it can only on a user's network."""
    return network.origin.network == "yours"


def too_strong(network: Network, seeds: int, reach: float) -> str:
    """Describes a reach that is too high to believe, or gives "" if it is plausible."""
    share = reach / network.node_count
    if share < _MOST_SHARE or reach < _MOST_PER_SEED * seeds:
        return ""
    return f"{_seeds(seeds)} would reach {share:.0%} of everybody"


def _seeds(count: int) -> str:
    return f"{count:,} seeds" if count > 1 else "1 seed"
