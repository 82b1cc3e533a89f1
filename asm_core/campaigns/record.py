"""A campaign's event log, and the seed lists that are derived from it.

As in event sourcing, a launch's list is the one first issued for it, with the later entries
replayed on it, so an undo only removes an entry. Anyone who has been listed may have been
contacted, and so has priority for any vacant slot.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from asm_core.campaigns.chooser import Chooser
from asm_core.campaigns.history import Entry, Situation
from asm_core.campaigns.setup import CampaignSetup
from asm_core.policies.two_phase import Launch

Lists = Mapping[int, tuple[int, ...]]  # seeds by stage, which is a launch's index in the plan


@dataclass(frozen=True)
class Record:
    """The saved state of a campaign. It is immutable: a change returns a new record."""

    setup: CampaignSetup
    history: tuple[Entry, ...] = ()
    issued: Lists = field(default_factory=dict)  # each stage's list, as it was first made
    # The open lists as they stand now: the next launch's, and one for each launch that was undone.
    lists: Lists = field(default_factory=dict)

    @property
    def stage(self) -> int:
        """The earliest stage with an open list, or the number of launches once there is none."""
        return min(self.lists, default=len(self.setup.launches))

    @property
    def listed(self) -> tuple[int, ...]:
        """The seeds to contact now."""
        return self.lists.get(self.stage, ())

    @property
    def later(self) -> tuple[Launch, ...]:
        """The launches that have no list yet."""
        return self.setup.launches[max([-1, *self.lists, *self._launched]) + 1 :]

    @property
    def _launched(self) -> list[int]:
        return [entry.stage for entry in self.history if entry.kind == "launch"]

    def adding(self, entry: Entry) -> "Record":
        """Return the record with one more entry. Its lists stay as they are until `settled`."""
        return replace(self, history=(*self.history, entry))

    def without(self, place: int) -> "Record":
        """Return the record without the entry at this index.

        A later list that depended on the entry is dropped too, unless it has entries of its own.
        """
        entry, rest = self.history[place], self.history[:place] + self.history[place + 1 :]
        last = max([entry.stage, *(other.stage for other in rest if other.listed)])
        is_done = any(other.kind == "launch" and other.stage >= entry.stage for other in rest)
        issued = {stage: first for stage, first in self.issued.items() if is_done or stage <= last}
        return replace(self, history=rest, issued=issued)

    def settled(
        self, situation: Situation, chooser: Chooser, undone: Entry | None = None
    ) -> "Record":
        """Return the record with its open lists brought up to date with the history.

        If no list is left open, the next launch's is issued. `undone` is an entry just removed.
        """
        issued, lists = dict(self.issued), dict[int, tuple[int, ...]]()
        for stage in sorted(set(issued).difference(self._launched)):
            if listed := self._replayed(stage, situation, chooser, undone, lists):
                lists[stage] = listed
        for stage in range(max([-1, *issued]) + 1, len(self.setup.launches)):
            if lists:
                break
            if listed := self.fresh_list(stage, situation, chooser):
                issued[stage] = lists[stage] = listed
        return replace(self, issued=issued, lists=lists)

    def fresh_list(self, stage: int, situation: Situation, chooser: Chooser) -> tuple[int, ...]:
        """Select a stage's seeds from scratch. The initial set and the user's choices are first."""
        planned = self.setup.launches[stage]
        kept = list(planned.fixed)
        for leaving, coming in self._swaps(stage):
            kept = [*(person for person in kept if person not in (leaving, coming)), coming]
        kept = [person for person in kept if not situation.why_not(person, stage)]
        kept = kept[-planned.size :]
        return tuple(chooser.picks(situation, planned, kept, self.closed_to(stage)))

    def closed_to(self, stage: int, settled: Lists | None = None) -> list[int]:
        """Return the nodes that are excluded from this stage's list.

        They are on other open lists, or the user has removed them from this one. `settled` holds
        any lists that are newer than the record's own.
        """
        lists = {**self.lists, **(settled or {})}
        others = [at for at in lists if at != stage and at in self.issued]
        listed = [person for at in others if at not in self._launched for person in lists[at]]
        return listed + [leaving for leaving, _ in self._swaps(stage)]

    def _swaps(self, stage: int) -> list[tuple[int, ...]]:
        """Return the (leaving, coming) pair of each replacement at this stage."""
        return [e.people for e in self.history if e.kind == "replaced" and e.stage == stage]

    def _replayed(
        self,
        stage: int,
        situation: Situation,
        chooser: Chooser,
        undone: Entry | None,
        settled: Lists,
    ) -> tuple[int, ...]:
        """Rebuild a stage's list by replaying the history on the list as first issued.

        Vacant slots go first to nodes that were listed before, and the rest are filled greedily.
        """
        earlier = {person for listed in settled.values() for person in listed}

        def can_stay(person: int) -> bool:
            return person not in earlier and not situation.why_not(person, stage)

        wanted = list(self.issued[stage])
        removed = {leaving for leaving, _ in self._swaps(stage)}
        for entry in self.history:
            if entry.stage == stage and entry.kind == "chosen again":
                wanted = list(entry.people)
            elif entry.stage == stage and entry.kind == "replaced":
                empty = [at for at, person in enumerate(wanted) if not can_stay(person)]
                _swap(wanted, entry, empty)
        places = [person if can_stay(person) else None for person in wanted]
        claims = [self.lists.get(stage, ())]
        if undone and undone.stage == stage:
            claims.insert(0, undone.listed)
            removed.update(undone.people[1:] if undone.kind == "replaced" else ())
        for listed in claims:
            free = [p for p in listed if can_stay(p) and p not in places and p not in removed]
            _restore_listed(places, listed, free, situation, chooser)
        closed = self.closed_to(stage, settled)
        for at in [at for at, person in enumerate(places) if person is None]:
            places[at] = chooser.best_beside(situation, _filled(places), closed)
        return tuple(_filled(places))


def _swap(wanted: list[int], entry: Entry, empty: list[int]) -> None:
    """Apply a "replaced" entry to `wanted`, in place.

    If the person leaving was only a stand-in, they are not in `wanted`. The newcomer then takes the
    slot that the stand-in had filled, which is one of the `empty` ones if there are any.
    """
    leaving, coming = entry.people
    if coming in wanted or not wanted:
        return
    at = min(entry.listed.index(leaving), len(wanted) - 1)
    if leaving in wanted:
        at = wanted.index(leaving)
    elif empty and at not in empty:
        at = empty[0]
    wanted[at] = coming


def _restore_listed(
    places: list[int | None],
    listed: Sequence[int],
    free: list[int],
    situation: Situation,
    chooser: Chooser,
) -> None:
    """Fill the vacant `places` with the `free` nodes, which were on the earlier list `listed`.

    Each gets its old slot if that is vacant. If there are too few slots, nodes are chosen greedily
    by marginal gain.
    """
    kept: list[int] = []
    room = places.count(None)
    if len(free) > room:
        for _ in range(room):
            best = chooser.best_beside(situation, [*_filled(places), *kept], among=free)
            kept.append(next(p for p in [best, *free] if p is not None and p not in kept))
    # Nodes whose old slot is vacant go first, so that no other node takes it.
    for person in sorted(
        kept or free[:room], key=lambda p: places[listed.index(p) :][:1] != [None]
    ):
        at = listed.index(person)
        places[at if places[at : at + 1] == [None] else places.index(None)] = person


def _filled(places: Sequence[int | None]) -> list[int]:
    return [person for person in places if person is not None]
