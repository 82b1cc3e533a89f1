"""A real campaign on a network."""

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date
from functools import cached_property
from numbers import Integral
from threading import RLock
from typing import Any, TypeVar

from asm_core.campaigns import saving
from asm_core.campaigns.chooser import Chooser
from asm_core.campaigns.contacts import Contact, contacts_csv, contacts_of
from asm_core.campaigns.history import Entry, Situation
from asm_core.campaigns.loading import read_record
from asm_core.campaigns.names import Directory
from asm_core.campaigns.outlook import Outlook
from asm_core.campaigns.record import Record
from asm_core.campaigns.reports.report import Report, ReportOptions, read_report
from asm_core.cascades.learning.summary import Audience, summary
from asm_core.errors import InputError, check_count
from asm_core.results.intervals import Range

_Value = TypeVar("_Value")


class Campaign:
    """Ask for `next_seeds()`, launch them, `observe` who adopted, and ask again.

    Made by a trained policy's `start`, or by `load_campaign`. A refused call changes nothing.

    >>> from asm_core import CascadeProblem, Settings, load_network, train
    >>> problem = CascadeProblem(load_network("teaching"), Settings(tasks="columns"))
    >>> campaign = train(problem, "tgp", k=2, l=0).start("Cookbook")
    >>> campaign.next_seeds()
    ['E']
    >>> campaign.observe(["F", "G", "H"])
    >>> campaign.next_seeds(), campaign.reach
    (['J'], 4)
    """

    def __init__(self, record: Record, is_new: bool = False) -> None:
        self.network = record.setup.network
        self.directory = Directory(self.network)
        self.chooser, self._lock = Chooser(record.setup), RLock()
        self._become(record, settle=is_new)

    def next_seeds(self) -> list[Hashable]:
        """The initial set together, then one seed or batch at a time; empty when it is over."""
        return list(self._labels(self.record.listed))

    def contacts(self) -> list[Contact]:
        """The next seeds, each with an expected gain, a reason and a stand-in."""

        def work() -> list[Contact]:
            record, situation = self.record, self.situation
            stand_ins = self.chooser.stand_ins(
                situation, record.listed, record.closed_to(record.stage)
            )
            moves = list(zip(self._first_belief, self.belief(), strict=True))
            return contacts_of(record, situation, self._gains(), stand_ins, moves)

        return list(self._cached("contacts", work))

    def to_csv(self) -> str:
        return contacts_csv(self.network, self.contacts())

    def observe(self, report: Iterable[Hashable]) -> None:
        """The seeds went out, and these people adopted. A mapping says True or False for each."""
        self._check_open()
        self._launch(self.directory.everyone(report))

    def read_report(self, source: str | os.PathLike[str] | bytes, **options: Any) -> Report:
        """Who adopted, from a file or from pasted text as bytes. It records nothing."""
        return read_report(self.directory, source, ReportOptions(**options))

    def simulate(self, luck: int = 0) -> None:
        """Observe a made-up outcome. The campaign is `simulated` from then on."""
        self._check_open()
        check_count("luck", luck)
        self._launch(self._outlook.one_outcome(self.record.listed, luck), simulated=True)

    def decline(self, seed: Hashable) -> None:
        """Their stand-in takes their place, and they are not asked again."""
        self._add("declined", [self._on_the_list(seed)])

    def replace(self, seed: Hashable, other: Hashable) -> None:
        """Seed someone else instead."""
        leaving, (coming,) = self._on_the_list(seed), self.directory.everyone([other])
        is_listed = any(coming in listed for listed in self.record.lists.values())
        cause = self.situation.why_not(coming, len(self.record.setup.launches))
        if cause := "is on the list already" if is_listed else cause:
            raise InputError(f"{self.directory.shown[coming]} {cause}.")
        self._add("replaced", [leaving, coming])

    def rule_out(self, people: Iterable[Hashable]) -> None:
        """They are never chosen as seeds, and may still adopt."""
        self._add("ruled out", self._some(people))

    def had_before(self, people: Iterable[Hashable]) -> None:
        """They had the product before the start, and do not count as reached."""
        self._add("had", self._some(people))

    def report_late(self, people: Iterable[Hashable]) -> None:
        """They adopted after a launch that has been observed already."""
        if not self.situation.launches:
            raise InputError("No launch has been recorded yet, so no report can be late.")
        if self.situation.adopted[named := self._some(people)].all():
            raise InputError("Everyone named is recorded as an adopter already.")
        self._add("late", named)

    def choose_again(self) -> None:
        """Make the list afresh from all that is known now, if nobody on it has been contacted."""
        self._check_open()
        record = self.record
        self._add("chosen again", record.fresh_list(record.stage, self.situation, self.chooser))

    def undo(self, entry: int = -1) -> None:
        """Take back the latest entry of `history`, or the one at this index."""
        entries = len(self.record.history)
        if not isinstance(entry, Integral) or not -entries <= entry < entries:
            raise InputError(f"There is no entry {entry!r} to undo: the history has {entries}.")
        self._become(self.record.without(entry % entries), undone=self.record.history[entry])

    @property
    def history(self) -> list[Entry]:
        return [
            entry._replace(
                people=() if entry.kind == "chosen again" else self._labels(entry.people),
                listed=self._labels(entry.listed),
            )
            for entry in self.record.history
        ]

    @property
    def reach(self) -> int:
        return int(self.situation.adopted.sum())

    @property
    def simulated(self) -> bool:
        return any(entry.simulated for entry in self.record.history)

    def outlook(self) -> list[Range]:
        """The likely reach after each launch to come. The last is the final reach."""

        def work() -> list[Range]:
            lists = [listed for _, listed in sorted(self.record.lists.items())]
            return self._outlook.ranges(lists, self.record.later) if lists else []

        return list(self._cached("ranges", work))

    def first_forecast(self) -> Range | None:
        """Of the final reach, as things stood just before the first launch."""

        def work() -> Range | None:
            if not (launches := self.situation.launches):
                return next(reversed(self.outlook()), None)
            setup, history = self.record.setup, self.record.history
            earlier = history[: history.index(launches[0])]
            before = [entry for entry in earlier if entry.kind not in ("launch", "late")]
            outlook = Outlook(setup, self.chooser, Situation(self.network, before))
            return outlook.ranges([launches[0].listed], setup.launches[launches[0].stage + 1 :])[-1]

        return self._cached("first forecast", work)

    def belief(self) -> list[Audience]:
        """How often a try is thought to succeed in each audience; empty for a known product."""
        return self._cached("belief", lambda: self._audiences(self._outlook.posterior.weights))

    def save(self, path: str | os.PathLike[str]) -> None:
        """The file is replaced whole or not at all."""
        saving.write_atomically(path, saving.to_bytes(self.record))

    @cached_property
    def _first_belief(self) -> list[Audience]:
        return self._audiences(self.record.setup.product.prior.weights)

    @property
    def _outlook(self) -> Outlook:
        return self._cached(
            "outlook", lambda: Outlook(self.record.setup, self.chooser, self.situation)
        )

    def _gains(self) -> Any:
        return self._cached("gains", lambda: self._outlook.gains(self.record.listed))

    def _audiences(self, weights: Any) -> list[Audience]:
        product = self.record.setup.product
        return summary(self.network, product.prior, weights) if product.is_learnt else []

    def _cached(self, name: str, work: Callable[[], _Value]) -> _Value:
        """Two runs of a page may ask at the same moment."""
        with self._lock:
            if name not in self._cache:
                self._cache[name] = work()
            value: _Value = self._cache[name]
            return value

    def _launch(self, adopters: Sequence[int], simulated: bool = False) -> None:
        self._add("launch", adopters, float(self._gains().sum()), simulated)

    def _add(
        self, kind: str, people: Sequence[int], expected: float = 0.0, simulated: bool = False
    ) -> None:
        record, today, simulated = (
            self.record,
            date.today().isoformat(),
            simulated or self.simulated,
        )
        entry = Entry(kind, tuple(people), record.listed, record.stage, today, expected, simulated)
        self._become(record.adding(entry))

    def _become(self, record: Record, settle: bool = True, undone: Entry | None = None) -> None:
        situation = Situation(self.network, record.history)
        with self._lock:
            self.record = record.settled(situation, self.chooser, undone) if settle else record
            self.situation, self._cache = situation, dict[str, Any]()

    def _check_open(self) -> None:
        if not self.record.listed:
            raise InputError("The campaign is over: there are no seeds to report on.")

    def _on_the_list(self, seed: Hashable) -> int:
        (person,) = self.directory.everyone([seed])
        if person not in self.record.listed:
            raise InputError(f"{self.directory.shown[person]} is not on the list to contact.")
        return person

    def _some(self, people: Iterable[Hashable]) -> list[int]:
        if not (found := self.directory.everyone(people)):
            raise InputError("Name at least one person.")
        return found

    def _labels(self, people: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(self.network.labels[person] for person in people)


def load_campaign(source: str | os.PathLike[str] | bytes) -> Campaign:
    """Open a saved campaign, from its path or its content."""
    return Campaign(read_record(source))
