"""Influence maximization under the independent cascade model.

The model is that of Kempe, Kleinberg and Tardos (2003). Marginal gains are estimated from
reverse-reachable (RR) sets (Borgs et al., 2014), and policies are scored by Monte Carlo simulation.
A task is a propagation probability for every arc. A world (a realization) is one live-edge graph of
a task. A run is one execution of a policy in one world. Up to 128 runs are processed together, with
one bit for each.

The algorithms:
    small/sample.py     The RR-set sampler.
    small/blind.py      Non-adaptive marginal gains, by RR-set coverage.
    small/watching.py   Adaptive marginal gains: the residual-graph update of stored RR sets.
    worlds.py           Monte Carlo simulation of the cascades on which policies are scored.
    giant/              The estimators for cascades whose RR sets are too large to store.
    learning/           Bayesian estimates for a task whose probabilities are unknown.
    model.py            The choice between `small` and `giant`.
    sizing.py           The number of RR sets to draw.
    watching.py         The partial realization that adaptive estimators keep.

The problem:
    problem.py          `CascadeProblem`, the entry point.
    tasks.py            The probabilities of the training and test tasks.
    strength.py         Their calibration to a target spread.
    columns.py          The train/test split of a network's probability columns.
    past.py             The subgraph that training may see.
    profit.py           The profit objective.
    defaults.py         Default settings for a network.
    basis.py, cautions.py, setting_notes.py
                        Notes and warnings for users.

The building blocks of the kernels:
    arcs.py             Adjacency lists in compressed sparse row (CSR) form.
    coins.py            Hashed coin flips, which give common random numbers.
    tally.py            Counters for 128 runs at once.
    simd.py             SIMD intrinsics.
"""
