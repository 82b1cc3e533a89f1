"""The registry of policies. A new policy needs its own module, an entry here, and a colour."""

from asm_core.policies.baselines import DEGREE, GIVEN, RANDOM
from asm_core.policies.greedy import GT, LEARNER, TGP
from asm_core.policies.rmg import RMG
from asm_core.policies.trgp import TRGP

# The order breaks ties: of two equally simple plans, the adviser recommends the earlier.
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
PAPER_POLICIES = ("tgp", "rmg", "gt")  # those in Tang and Yuan's experiments


def having(**traits: bool) -> list[str]:
    """Return the keys of the policies whose traits have the given values.

    >>> "tgp" in having(watches=True), "tgp" in having(watches=True, knows_task=False)
    (True, False)
    """
    return [
        key
        for key, policy in POLICIES.items()
        if all(bool(getattr(policy, trait)) == wanted for trait, wanted in traits.items())
    ]
