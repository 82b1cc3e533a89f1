"""The policies whose initial set is greedy on the mean gain over past products."""

from functools import partial

from asm_core.policies.policy import Policy, plain_variant

TGP = Policy(
    "TGP",
    "Watches each cascade (TGP)",
    "Watching (TGP)",
    adapts=True,
    knows_task=True,
    watches=True,
    can_batch=True,
    variant=partial(plain_variant, ratio=1 / 2),
)
GT = Policy("GT", "One fixed list (GT)", "Fixed list (GT)")
LEARNER = Policy(
    "Learner",
    "Learns from who adopts",
    "Learner",
    adapts=True,
    watches=True,
    can_batch=True,
    needs_network=True,
)
