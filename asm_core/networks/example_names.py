"""Made-up names for the generated example's audiences and people, such as "Runner 4"."""

from asm_core.arrays import Ints
from asm_core.networks.network import Network

KINDS = ("Runner", "Gamer", "Cook", "Hiker", "Reader", "Singer", "Artist", "Parent")
_EACH = 40  # data/generate.py numbers the people from 1, one audience after another


def example_names(network: Network) -> tuple[str, ...]:
    return tuple(f"{KINDS[(int(str(label)) - 1) // _EACH]} {label}" for label in network.labels)


def audience_names(network: Network, audience_of: Ints) -> list[str]:
    """Return each audience's name, such as "runners", or [] unless all node names match theirs.

    It uses the nodes' names because a saved campaign keeps those.
    """
    kinds: dict[int, str] = {}
    for name, audience in zip(network.names, audience_of, strict=True):
        kind = name.partition(" ")[0]
        if kind not in KINDS or kinds.setdefault(int(audience), kind) != kind:
            return []
    names = [f"{kind.lower()}s" for _, kind in sorted(kinds.items())]
    return names if len(set(names)) == len(names) > 1 else []
