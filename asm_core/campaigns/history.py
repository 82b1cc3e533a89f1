"""A campaign's history, and the partial realization that follows from it.

People are identified by node index. A stage is a launch's index in the plan.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from asm_core.arrays import Flags
from asm_core.networks.network import Network

KINDS = ("launch", "late", "had", "ruled out", "declined", "replaced", "chosen again")
_NO_LAUNCH = -1  # a late report's stage, once every launch before it is undone


class Entry(NamedTuple):
    """One event in a campaign's history.

    Attributes:
        kind: "launch", "late", "had", "ruled out", "declined", "replaced" or "chosen again".
        people: Those who adopted, had the product and so on, just as they were given. For
            "replaced", who left and then who came. For "chosen again", the new list, which
            `Campaign.history` leaves out.
        listed: The list of contacts at the time. For a launch, these are its seeds.
        stage: The index in the plan of the launch that was open at the time.
        date: The day on which it was recorded, as YYYY-MM-DD.
        expected: For a launch, its expected marginal gain in adopters.
        simulated: Whether this entry or an earlier one is a simulated outcome.
    """

    kind: str
    people: tuple[Any, ...]
    listed: tuple[Any, ...]
    stage: int
    date: str
    expected: float = 0.0
    simulated: bool = False


class Cascade(NamedTuple):
    """The adopters that are attributed to one launch."""

    stage: int
    sources: list[int]  # its seeds, and spontaneous adopters, whom no neighbour activated
    adopters: list[int]  # all the nodes that it newly activated, sources included


class Situation:
    """The state after a history: its launches, their cascades, and each node's status.

    `had` (owned the product before the start), `adopted`, `active` (either of those) and `barred`
    (declined or ruled out) are boolean masks over the nodes.
    """

    def __init__(self, network: Network, history: Sequence[Entry]) -> None:
        self._network, self.history = network, history
        self.launches = sorted((e for e in history if e.kind == "launch"), key=lambda e: e.stage)
        self.had = self._flags(self._people("had"))
        self.cascades = self._cascades()
        self.adopted = self._flags(p for cascade in self.cascades for p in cascade.adopters)
        self.active = self.had | self.adopted
        self.barred = self._flags([*self._people("declined"), *self._people("ruled out")])

    def why_not(self, person: int, stage: int) -> str:
        """Return the reason why this person cannot be a seed at this stage, or "" if they can.

        Later reports do not count against an undone launch, as they may repeat its own seeds.
        """
        if self.had[person] or (self.adopted[person] and self._is_reported(person, stage)):
            return "already has the product"
        if self.barred[person]:
            return "has declined" if person in self._people("declined") else "is ruled out"
        return ""

    def _is_reported(self, person: int, stage: int) -> bool:
        """Return whether this person was seeded at any stage, or reported at or before this one."""
        reports = (e for e in self.history if e.kind in ("launch", "late") and e.stage <= stage)
        seeds = (seed for launch in self.launches for seed in launch.listed)
        return person in seeds or any(person in report.people for report in reports)

    def _people(self, kind: str) -> list[int]:
        return [person for entry in self.history if entry.kind == kind for person in entry.people]

    def _flags(self, people: Iterable[int]) -> Flags:
        flags = np.zeros(self._network.node_count, bool)
        flags[list(people)] = True
        return flags

    def _cascades(self) -> list[Cascade]:
        """Attribute each adopter to a launch.

        An adopter belongs to the launch that it was reported with, if it is reachable from that
        launch's seeds through other adopters. Otherwise it belongs to the latest earlier launch
        from which it is reachable, or else it adopted spontaneously. A spontaneous adoption is no
        evidence about the adopter's own audience, but the response of its out-neighbours is
        evidence.
        """
        reported = self._first_reports()
        seeds = {launch.stage: launch.listed for launch in self.launches}
        cascades = []
        for stage in sorted({*seeds, *reported.values()}):
            sources = [seed for seed in seeds.get(stage, ()) if reported.get(seed) == stage]
            own = {person for person, at in reported.items() if at == stage}.difference(sources)
            cascades.append(Cascade(stage, sources, sources + self._take_reachable(sources, own)))
        left = set(reported).difference(*(cascade.adopters for cascade in cascades))
        for cascade in reversed(cascades):
            since = {person for person in left if reported[person] >= cascade.stage}
            cascade.adopters.extend(self._take_reachable(cascade.adopters, since))
            left.difference_update(cascade.adopters)
        for cascade in cascades:
            alone = {person for person in left if reported[person] == cascade.stage}
            for person in sorted(alone, key=lambda p: (-self._network.out_degree[p], p)):
                if person in alone:
                    alone.remove(person)
                    cascade.sources.append(person)
                    cascade.adopters.extend([person, *self._take_reachable([person], alone)])
        return cascades

    def _first_reports(self) -> dict[int, int]:
        """Return each adopter's earliest stage. A late report goes with the launch before it."""
        stages = [launch.stage for launch in self.launches]
        reports = [(e.stage, (*e.listed, *e.people)) for e in self.launches] + [
            (max((stage for stage in stages if stage < e.stage), default=_NO_LAUNCH), e.people)
            for e in self.history
            if e.kind == "late"
        ]
        return {
            person: stage
            for stage, people in sorted(reports, reverse=True)
            for person in people
            if not self.had[person]
        }

    def _take_reachable(self, starts: Sequence[int], among: set[int]) -> list[int]:
        """Remove from `among` the nodes reachable from `starts`, and return them in BFS order.

        A path may pass only through members of `among`.
        """
        network, queue = self._network, list(starts)
        for tail in queue:
            if not among:
                break
            contacts = network.heads[network.out_start[tail] : network.out_start[tail + 1]]
            won = sorted(among.intersection(contacts.tolist()))
            among.difference_update(won)
            queue += won
        return queue[len(starts) :]
