"""What is likely to come of a campaign, by simulating the rest of it."""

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
from asm_core.policies.two_phase import Launch, Run, Turn, drive, two_phase
from asm_core.results.intervals import Range

_MOST_GROUPS, _MOST_TRIES = 64, 10_000_000  # for a list's gains: groups of worlds, and arcs tried


class Outlook:
    def __init__(self, setup: CampaignSetup, chooser: Chooser, situation: Situation) -> None:
        self._setup, self._chooser, self._situation = setup, chooser, situation
        self.posterior = chooser.posterior(situation)

    def gains(self, listed: Sequence[int]) -> Floats:
        """The people that each adds on top of those before."""
        groups = (self._worlds(Stream.OUTLOOK, number) for number in range(_MOST_GROUPS))
        return simulated_gains(
            groups, np.empty(0, int), np.array(listed), _MOST_TRIES, in_turn=True
        )

    def ranges(self, lists: Sequence[Sequence[int]], later: Sequence[Launch]) -> list[Range]:
        """After each list in hand, and after each later launch, played as the policy would."""
        situation, worlds, path = self._situation, self._worlds(Stream.OUTLOOK, 0), list[Ints]()

        def play(turn: Turn) -> object:
            outcome = worlds.play(turn.launch)
            if turn.ends_batch.all():
                path.append(worlds.added + situation.adopted.sum())
            return outcome if turn.ends_batch.any() else None

        estimator = self._chooser.for_runs(situation, RUNS, situation.barred)
        for place, listed in enumerate(lists, 1):
            run = Run.after(listed, later if place == len(lists) else ())
            drive(two_phase(estimator, [run] * RUNS), play)
        path += path[-1:] * (len(lists) + len(later) - len(path))  # if nobody is left to seed
        ranges, product = [_range_of(reach) for reach in path], self._setup.product
        if product.promise and product.knowledge == "nothing" and not situation.active.any():
            return _ending_in(product.promise, ranges)
        return ranges

    def one_outcome(self, listed: Sequence[int], luck: int) -> list[int]:
        worlds = self._worlds(Stream.SIMULATED_OUTCOME, len(self._situation.launches), luck)
        new = (worlds.play(np.array([listed])).active[:, 0] & np.uint64(1)).astype(bool)
        return sorted(set(np.flatnonzero(new & ~self._situation.active).tolist()) - set(listed))

    def _worlds(self, stream: Stream, *place: int) -> ImaginedWorlds:
        random = chance.generator(self._setup.seed, stream, *place)
        return ImaginedWorlds(self._setup.network, self.posterior, self._situation.active, random)


def _ending_in(promise: Range, ranges: list[Range]) -> list[Range]:
    """Until something is seen, tests on unseen products say more than a model of past ones."""
    scale = np.array(promise) / np.maximum(ranges[-1], 1)
    scaled = (scale * each for each in ranges[:-1])
    return [*(Range(mean, round(low), round(high)) for mean, low, high in scaled), promise]


def _range_of(reach: Ints) -> Range:
    tail = round((1 - LIKELY) / 2 * (len(reach) + 1))
    low, high = np.sort(reach)[[tail - 1, -tail]].tolist()
    return Range(float(reach.mean()), low, high)
