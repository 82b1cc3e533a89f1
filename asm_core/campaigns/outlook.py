"""Monte Carlo forecasts of the rest of a campaign.

Each simulation runs in a world (a realization) drawn from the posterior over the task.
"""

from collections.abc import Sequence

import numpy as np

from asm_core import chance
from asm_core.arrays import Floats, Ints
from asm_core.campaigns.chooser import Chooser
from asm_core.campaigns.history import Situation
from asm_core.campaigns.setup import CampaignSetup
from asm_core.cascades.learning.imagined import ImaginedWorlds, simulated_gains
from asm_core.chance import LIKELY, Stream
from asm_core.objectives.protocol import RUNS
from asm_core.policies.two_phase import Launch, Run, Step, drive, two_phase
from asm_core.results.intervals import Range

# Limits on the work of estimating marginal gains: groups of worlds, and arcs tried.
_MOST_GROUPS, _MOST_TRIES = 64, 10_000_000
_NOISE = 0.05  # the relative difference that two Monte Carlo means of one campaign can show


class Outlook:
    """Forecasts from one state of a campaign, in worlds drawn from the current posterior."""

    def __init__(self, setup: CampaignSetup, chooser: Chooser, situation: Situation) -> None:
        self._setup, self._chooser, self._situation = setup, chooser, situation
        self.posterior = chooser.posterior(situation)

    def gains(self, listed: Sequence[int]) -> Floats:
        """Estimate each listed seed's expected marginal gain, given the seeds before it."""
        groups = (self._worlds(Stream.OUTLOOK, number) for number in range(_MOST_GROUPS))
        return simulated_gains(
            groups, np.empty(0, int), np.array(listed), _MOST_TRIES, cumulative=True
        )

    def ranges(self, lists: Sequence[Sequence[int]], later: Sequence[Launch]) -> list[Range]:
        """Return a prediction interval for the spread after each open list and later launch.

        Until a node is active, the spread measured on test tasks (`Product.promise`) is a better
        guide than the model. So the simulated intervals are scaled by the ratio of measured to
        simulated spread, both for the plan that was tested.
        """
        ranges = self._simulated(lists, later)
        product = self._setup.product
        was_tested = product.knowledge == "nothing" or product.is_back_tested
        if not (product.promise and was_tested) or self._situation.active.any():
            return ranges
        planned = self._as_planned() if self._situation.history else ranges[-1]
        if abs(ranges[-1].mean - planned.mean) <= _NOISE * planned.mean:
            planned = ranges[-1]
        shares = np.array(ranges) / np.maximum(planned, 1)
        least, most = min(len(lists[0]), product.promise.low), self._setup.network.node_count
        return [
            Range(mean, round(min(low, high)), round(high))
            for mean, low, high in (shares * product.promise).clip(least, most).tolist()
        ]

    def _as_planned(self) -> Range:
        """Simulate the campaign's final spread from its initial state, before any entry."""
        setup, start = self._setup, Situation(self._setup.network, ())
        first, *later = setup.launches
        listed = self._chooser.picks(start, first, first.fixed, ())
        return Outlook(setup, self._chooser, start)._simulated([listed], later)[-1]

    def _simulated(self, lists: Sequence[Sequence[int]], later: Sequence[Launch]) -> list[Range]:
        """Simulate the policy to the end, and return the spread's range after each launch."""
        situation = self._situation
        worlds = self._worlds(Stream.OUTLOOK, 0)
        path = list[Ints]()  # each world's spread after each launch

        def play(step: Step) -> object:
            outcome = worlds.play(step.launch)
            if step.ends_batch.all():
                path.append(worlds.added + situation.adopted.sum())
            return outcome if step.ends_batch.any() else None

        estimator = self._chooser.for_runs(situation, RUNS, situation.barred)
        for place, listed in enumerate(lists, 1):
            run = Run.after(listed, later if place == len(lists) else ())
            drive(two_phase(estimator, [run] * RUNS), play)
        path += path[-1:] * (len(lists) + len(later) - len(path))  # if nobody is left to seed
        return [_range_of(reach) for reach in path]

    def one_outcome(self, listed: Sequence[int], luck: int) -> list[int]:
        """Simulate one cascade from the listed seeds, and return the other nodes it activates."""
        worlds = self._worlds(Stream.SIMULATED_OUTCOME, len(self._situation.launches), luck)
        new = (worlds.play(np.array([listed])).active[:, 0] & np.uint64(1)).astype(bool)
        return sorted(set(np.flatnonzero(new & ~self._situation.active).tolist()) - set(listed))

    def _worlds(self, stream: Stream, *place: int) -> ImaginedWorlds:
        random = chance.generator(self._setup.seed, stream, *place)
        return ImaginedWorlds(self._setup.network, self.posterior, self._situation.active, random)


def _range_of(reach: Ints) -> Range:
    """Return the mean of these spreads, and their central interval of coverage `LIKELY`."""
    tail = round((1 - LIKELY) / 2 * (len(reach) + 1))
    low, high = np.sort(reach)[[tail - 1, -tail]].tolist()
    return Range(float(reach.mean()), low, high)
