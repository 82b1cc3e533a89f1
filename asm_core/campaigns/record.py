"""A campaign's facts, and how each new entry or undoing changes the lists of people to contact.

Someone on a list may have been contacted already, so they stay on it for as long as they can.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from asm_core.campaigns.chooser import Chooser
from asm_core.campaigns.history import Entry, Situation
from asm_core.campaigns.setup import CampaignSetup
from asm_core.policies.two_phase import Launch


@dataclass(frozen=True)
class Record:
    setup: CampaignSetup
    history: tuple[Entry, ...] = ()
    # By stage. There is one list, and another for each earlier launch that has been undone.
    lists: Mapping[int, tuple[int, ...]] = field(default_factory=dict)

    @property
    def stage(self) -> int:
        return min(self.lists, default=len(self.setup.launches))

    @property
    def listed(self) -> tuple[int, ...]:
        return self.lists.get(self.stage, ())

    @property
    def later(self) -> tuple[Launch, ...]:
        """The stages that have no list yet."""
        return self.setup.launches[max([-1, *self.lists, *self._launched]) + 1 :]

    @property
    def _launched(self) -> list[int]:
        return [entry.stage for entry in self.history if entry.kind == "launch"]

    def adding(self, entry: Entry, listed: Sequence[int]) -> "Record":
        lists = {**self.lists, entry.stage: tuple(listed)}
        return replace(self, history=(*self.history, entry), lists=lists)

    def without(self, place: int) -> "Record":
        entry, lists = self.history[place], dict(self.lists)
        rest = replace(self, history=self.history[:place] + self.history[place + 1 :])
        is_done = entry.stage in rest._launched
        if entry.kind == "launch" or (place == len(rest.history) and not is_done):
            if entry.stage > max(rest._launched, default=-1):  # later lists rested on this entry
                lists = {stage: listed for stage, listed in lists.items() if stage < entry.stage}
            lists[entry.stage] = entry.listed
        elif entry.stage in lists:
            lists[entry.stage] = _put_back(entry, lists[entry.stage])
        return replace(rest, lists=lists)

    def settled(self, situation: Situation, chooser: Chooser) -> "Record":
        """With stand-ins for those who cannot be seeds, and the next stage's list if need be."""
        lists = {stage: listed for stage, listed in self.lists.items() if listed}
        while lists:
            stage = min(lists)
            lists[stage] = _mended(lists[stage], situation, chooser)
            if lists[stage]:
                return replace(self, lists=lists)
            del lists[stage]
        for stage in range(max(self._launched, default=-1) + 1, len(self.setup.launches)):
            if listed := self.fresh_list(stage, situation, chooser):
                return replace(self, lists={stage: listed})
        return replace(self, lists={})

    def fresh_list(self, stage: int, situation: Situation, chooser: Chooser) -> tuple[int, ...]:
        """People chosen in advance, and by the user, come first."""
        planned = self.setup.launches[stage]
        swaps = [e.people for e in self.history if e.kind == "replaced" and e.stage == stage]
        kept = list(planned.fixed)
        for leaving, coming in swaps:
            kept = [*(person for person in kept if person not in (leaving, coming)), coming]
        kept = [person for person in kept if not situation.why_not(person)]
        return tuple(chooser.picks(situation, planned, kept[-len(planned.fixed) - planned.picks :]))


def _mended(listed: tuple[int, ...], situation: Situation, chooser: Chooser) -> tuple[int, ...]:
    if not any(map(situation.why_not, listed)):
        return listed
    pairs = zip(listed, chooser.stand_ins(situation, listed), strict=True)
    mended = (stand_in if situation.why_not(person) else person for person, stand_in in pairs)
    return tuple(person for person in mended if person is not None)


def _put_back(entry: Entry, listed: tuple[int, ...]) -> tuple[int, ...]:
    """Those whom the entry took off the list get their places again."""
    places = dict(enumerate(listed))
    for place, person in enumerate(entry.listed):
        if person not in listed and (person in entry.people or entry.kind == "chosen again"):
            places[place if len(listed) >= len(entry.listed) else len(places)] = person
    return tuple(places.values())[: max(len(listed), len(entry.listed))]
