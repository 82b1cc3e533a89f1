"""The learner's posterior for each audience, as data and text for the browser.

An audience is a group of nodes. Its rate is the mean propagation probability of the arcs into it.
"""

from collections.abc import Sequence

import numpy as np

from asm_core.arrays import Floats
from asm_core.cascades.learning.model import LearningEstimator
from asm_core.cascades.learning.summary import Audience, success_rates, summary
from asm_core.cascades.problem import CascadeProblem
from asm_core.chance import LIKELY
from asm_core.figures.browser.batches import batch_of
from asm_core.figures.browser.scene import Data, Scene
from asm_core.networks.network import Network
from asm_core.objectives.protocol import Task
from asm_core.results.wording import count, joined, percent, person
from asm_core.runs.trace import Trace

Beliefs = Sequence[Audience]
_CLEAR_MOVE = 1.25  # the factor by which an estimate must change to be mentioned


def beliefs_along(problem: CascadeProblem, trace: Trace) -> list[Beliefs]:
    """Return the learner's prior, and then its posterior after each pick of a trace."""
    model, everyone = problem.reach_learner(), np.ones(1, bool)
    belief = LearningEstimator(model, 1)
    worlds = problem.cascades(trace.task)(np.array([trace.world]))
    found: list[Beliefs] = [summary(problem.network, model.prior, belief.weights[0])]
    for index, pick in enumerate(trace.picks):
        belief.add(np.array([[problem.position(pick.item)]]))
        if index < batch_of(trace, index)[-1]:
            found.append(found[-1])
            continue
        belief.observe(worlds.play(belief.held), everyone)
        found.append(summary(problem.network, model.prior, belief.weights[0]))
    return found


def true_rates(problem: CascadeProblem, task: int) -> Floats:
    """Return each audience's true rate in a test task."""
    probabilities = problem.tasks.probabilities(Task(task))
    return success_rates(problem.network, problem.reach_learner().prior, probabilities)


def belief_panel(
    network: Network, scene: Scene, states: Sequence[Beliefs], truth: Floats | None = None
) -> Data:
    """Return the data for belief.js: the audiences, each posterior, and any true rates."""
    return {
        "audiences": [
            {
                "name": name,
                "about": f"{count(len(members), 'person', 'people')} around "
                f"{person(network.names[members[0]])}",
                **scene.region(members),
            }
            for name, members, *_ in states[0]
        ],
        "states": [
            [{"mean": a.mean, "low": a.low, "high": a.high, "text": percent(a.mean)} for a in state]
            for state in states
        ],
        "truth": None if truth is None else [{"rate": p, "text": percent(p)} for p in truth],
        "likely": percent(LIKELY),
    }


def what_moved(before: Beliefs, after: Beliefs) -> str:
    """Say for which audiences the posterior mean clearly rose or fell."""
    pairs = list(zip(before, after, strict=True))
    moves = {
        "more": [new.in_words for old, new in pairs if new.mean > _CLEAR_MOVE * old.mean],
        "less": [new.in_words for old, new in pairs if old.mean > _CLEAR_MOVE * new.mean],
    }
    parts = [f"{word} of {joined(names)}" for word, names in moves.items() if names]
    return f"It now expects {', and '.join(parts)}." if parts else "Its belief hardly moves."


def against_truth(belief: Beliefs, truth: Floats) -> str:
    """Say how many audiences' true rates are in their credible intervals, give or take 5%."""
    inside = sum(
        0.95 * each.low <= rate <= 1.05 * each.high
        for each, rate in zip(belief, truth, strict=True)
    )
    return (
        f"The truth is revealed: it was in range for {inside} of {count(len(belief), 'audience')}."
    )
