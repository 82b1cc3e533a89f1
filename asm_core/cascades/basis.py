"""The provenance of a result: whether its network, its tasks and their strength are real."""

from typing import NamedTuple

from asm_core.cascades.strength import Strength, auto_reach
from asm_core.networks.network import Network

# A spread is too high if it is both this fraction of the nodes and this many nodes per seed.
# It is too low if it is under that many per seed, and under this fraction of `auto_reach`.
_MOST_SHARE, _FEW_PER_SEED, _LEAST_OF_AUTO = 0.15, 5, 1 / 3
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
    """Return whether these tasks give only relative probabilities, with no absolute scale."""
    return (model, network.origin.columns) not in [("columns", "given"), ("varied", "given")]


def has_invented_products(network: Network, model: str) -> bool:
    """Return whether this task model's tasks are synthetic, and not from the user's data."""
    return (model, network.origin.columns) not in _PRODUCTS


def facts_of(network: Network, model: str, strength: Strength) -> list[Fact]:
    """Return one fact each for the network, the tasks and their strength."""
    kind = network.origin.network
    _, products = _PRODUCTS.get((model, network.origin.columns), _INVENTED)
    are_real = model == "columns" and not has_invented_products(network, model)
    is_known, source = not lacks_strength(network, model), "Yours"
    if strength.reach is not None:
        is_known, source = strength.is_stated, "Stated"
    return [
        Fact("Network", kind.capitalize(), kind in ("yours", "real")),
        Fact("Products", products, are_real),
        Fact("Strength", source if is_known else "Assumed", is_known),
    ]


def basis_sentence(network: Network, model: str, strength: Strength, fault: str) -> str:
    """Return the sentence that says what a result is based on. `fault` is from `implausible`."""
    origin = network.origin
    whose = "your network" if origin.network == "yours" else f"a {origin.network} network"
    products, _ = _PRODUCTS.get((model, origin.columns), _INVENTED)
    opening, seeds, reach = f"Based on {whose}, {products} and", strength.seeds, strength.reach
    if strength.is_stated:
        return f"{opening} a stated strength: {_seeds(seeds)} reached {reach:,g} on past products."
    if reach is not None:
        assumed = f"the {seeds:,} best connected reaching {reach:,g}"
        return f"{opening} an assumed strength: {assumed} on past products."
    if not lacks_strength(network, model):
        return f"Based on {whose} and {products}."
    return f"{opening} an assumed strength{f', {fault}' if fault else ''}."


def implausible(network: Network, seeds: int, reach: float, most: float) -> str:
    """Describe a spread that is too high to believe or too low to matter, or return "".

    `most` is the spread at the greatest strength. If that is low too, the strength is not the
    cause.
    """
    share, is_few = reach / network.node_count, reach < _FEW_PER_SEED * seeds
    if share >= _MOST_SHARE and not is_few:
        return f"plainly too high: {_seeds(seeds)} would reach {share:.0%} of everybody"
    if is_few and reach / _LEAST_OF_AUTO < auto_reach(network.node_count) < most:
        return f"so low that word hardly spreads: {_seeds(seeds)} would reach {reach:.0f} people"
    return ""


def _seeds(count: int) -> str:
    return f"{count:,} seeds" if count > 1 else "1 seed"
