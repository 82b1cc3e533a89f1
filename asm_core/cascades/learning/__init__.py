"""Bayesian learning of a task's unknown propagation probabilities from its own cascades.

belief.py     The parametric model of a task, and its prior from the training tasks.
evidence.py   The posterior update after a cascade.
model.py      Marginal gains under the posterior, from reverse-reachable sets.
imagined.py   Monte Carlo simulation from the posterior predictive distribution.
summary.py    Posterior means and credible intervals, for display.
"""
