"""TGP, GT and the learner: the policies whose initial set is greedy on the mean marginal gain.

This module only declares their traits (see `Policy`). For the algorithm itself, read:

1. `plain_tgp.py`: the Two-phase Greedy Policy (TGP), line by line as Tang and Yuan's Algorithm 1.
2. `training.py`: the solver's first phase, which builds the initial set from the training tasks.
3. `two_phase.py`: the solver's greedy loop, which training uses, and which then selects the other
   k − l seeds adaptively on a test task.

Greedy Train (GT) is the non-adaptive case, l = k. The learner is TGP without the test task's
propagation probabilities: it keeps a posterior over them (see `cascades/learning`).
"""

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
