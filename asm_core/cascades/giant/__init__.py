"""Marginal gains where one cascade covers much of the graph.

The reverse-reachable (RR) sets are then too large to store with their arcs, as `small` does.

model.py        The sampling budgets, and the choice of estimator.
draws.py        The roots and random keys of the RR sets.
small_sets.py   The sampler of small RR sets.
large_sets.py   The sampler of large RR sets, which are stored as bitsets.
blind.py        Non-adaptive marginal gains, from both kinds of set.
residual.py     The sampler of fresh RR sets on the residual graph.
watching.py     Adaptive marginal gains, from those sets.
forward.py      Precise marginal gains of a few nodes, by Monte Carlo simulation.
flood.py        Bit-parallel reachability in 256 live-edge graphs.
"""
