"""The policies by name. A new one takes its own file, an entry here, and a colour."""

from asm_core.policies.baselines import DEGREE, GIVEN, RANDOM
from asm_core.policies.greedy import GT, LEARNER, TGP
from asm_core.policies.rmg import RMG
from asm_core.policies.trgp import TRGP

# Of two plans that are otherwise as easy, the adviser takes the earlier.
POLICIES = {
    "tgp": TGP,
    "rmg": RMG,
    "gt": GT,
    "learner": LEARNER,
    "trgp": TRGP,
    "degree": DEGREE,
    "random": RANDOM,
    "given": GIVEN,
}
PAPER_POLICIES = ("tgp", "rmg", "gt")  # those of its experiments


def having(**traits: bool) -> list[str]:
    """Name the policies that have these traits, or lack them.

    >>> "tgp" in having(watches=True), "tgp" in having(watches=True, is_told=False)
    (True, False)
    """
    return [
        key
        for key, policy in POLICIES.items()
        if all(bool(getattr(policy, trait)) == wanted for trait, wanted in traits.items())
    ]
