"""Marginal gains from stored reverse-reachable (RR) sets, for tasks with small cascades.

One sample serves every greedy step, realization and l.

sample.py         The RR-set sampler.
holders.py        The inverted index from nodes to RR sets, and coverage counts.
blind.py          Non-adaptive marginal gains.
watching.py       Adaptive marginal gains: the residual-graph update, for up to 128 runs at once.
watching_one.py   The same update, done incrementally for a single run.
pruning.py        The restriction of a sample to the candidates, which speeds up that update.
"""
