"""What is real in a result: its network, its products and their strength."""

from collections.abc import Callable

from asm_core.networks.network import Network
from asm_core.settings import Settings

# Too strong is this share of everybody, where that is also this many people for each seed.
_MOST_SHARE, _MOST_PER_SEED = 0.15, 5
_PRODUCTS = {
    ("columns", "given"): "your own probabilities",
    ("varied", "given"): "products varied around your own probabilities",
    ("columns", "counted"): "observed products",
    ("varied", "counted"): "products varied around observed counts",
}


def lacks_strength(network: Network, model: str) -> bool:
    """Whether these products say only which ties are stronger."""
    return (model, network.origin.columns) not in [("columns", "given"), ("varied", "given")]


def basis_sentence(
    network: Network, settings: Settings, model: str, assumed_reach: Callable[[], float]
) -> str:
    seeds, origin = settings.usual_seeds, network.origin
    products = _PRODUCTS.get((model, origin.columns), "invented products")
    opening = f"Based on {origin.network}, {products} and"
    if (reach := settings.usual_reach) is not None:
        return f"{opening} a stated strength: {_seeds(seeds)} reached {reach:,g} on past products."
    if not lacks_strength(network, model):
        return f"Based on {origin.network} and {products}."
    if "generated" not in origin.network and (
        excess := too_strong(network, seeds, assumed_reach())
    ):
        return f"{opening} an assumed strength, plainly too high: {excess}."
    return f"{opening} an assumed strength."


def too_strong(network: Network, seeds: int, reach: float) -> str:
    """Empty unless this reach is beyond belief."""
    share = reach / network.node_count
    if share < _MOST_SHARE or reach < _MOST_PER_SEED * seeds:
        return ""
    return f"{_seeds(seeds)} would reach {share:.0%} of everybody"


def _seeds(count: int) -> str:
    return f"{count:,} seeds" if count > 1 else "1 seed"
