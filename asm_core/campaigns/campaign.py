"""A real campaign on a network: adaptive seeding in which the user reports the outcomes."""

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
    """A real campaign, which says whom to contact and records who adopted.

    Ask for `next_seeds()`, launch them, `observe` who adopted, and ask again. Get a campaign
    from a trained policy's `start`, or from `load_campaign`. Its methods take people by id, name
    or e-mail address. A call that is refused raises `InputError` and changes nothing.

    Attributes:
        history: The entries recorded so far.
        reach: The number of people who have adopted.
        simulated: Whether any recorded outcome was made up by `simulate`.

    Example:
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
        self.chooser = Chooser(record.setup)
        self._lock = RLock()
        self._set_record(record, settle=is_new)

    def next_seeds(self) -> list[Hashable]:
        """Return the seeds to contact now.

        The initial set comes together, and then one seed or one batch at a time.

        Returns:
            Their ids. The list is empty when the campaign is over.
        """
        return list(self._labels(self.record.listed))

    def contacts(self) -> list[Contact]:
        """Return the seeds to contact now, with details.

        Returns:
            A `Contact` for each of `next_seeds()`, with a marginal gain, reason and stand-in.
        """

        def compute() -> list[Contact]:
            record, situation = self.record, self.situation
            stand_ins = self.chooser.stand_ins(
                situation, record.listed, record.closed_to(record.stage)
            )
            moves = list(zip(self._first_belief, self.belief(), strict=True))
            return contacts_of(record, situation, self._gains(), stand_ins, moves)

        return list(self._cached("contacts", compute))

    def to_csv(self) -> str:
        """Return `contacts()` as CSV text."""
        return contacts_csv(self.network, self.contacts())

    def observe(self, report: Iterable[Hashable]) -> None:
        """Record the launch of the listed seeds and who adopted, then select the next seeds.

        Args:
            report: The adopters, or a mapping from each person to True or False. It may repeat
                earlier adopters. The seeds count as adopters whether or not it names them.

        Raises:
            InputError: The campaign is over, or a name matches nobody or several people.
        """
        self._check_open()
        self._launch(self.directory.everyone(report))

    def read_report(self, source: str | os.PathLike[str] | bytes, **options: Any) -> Report:
        """Parse a list or a table of adopters, without recording anything.

        Args:
            source: A file's path, or its content or pasted text as bytes.
            **options: Overrides of what is detected: `people`, `adopted`, `yes`, `header`,
                `accept`, `separator`, `encoding` and `sheet`. See docs/campaigns.md.

        Returns:
            A report. Check its `notes`, `doubts` and `unknown`, and pass its `people` to `observe`.

        Raises:
            InputError: The source cannot be read, or an option's value does not suit it.
        """
        return read_report(self.directory, source, ReportOptions(**options))

    def simulate(self, luck: int = 0) -> None:
        """Simulate and record a cascade from the listed seeds, on a task drawn from the posterior.

        That entry and all later ones are marked as simulated.

        Args:
            luck: The random seed, a non-negative integer.

        Raises:
            InputError: The campaign is over, or `luck` is not such a number.
        """
        self._check_open()
        check_count("luck", luck)
        self._launch(self._outlook.one_outcome(self.record.listed, luck), simulated=True)

    def decline(self, seed: Hashable) -> None:
        """Record that a listed person declined, and give their place to their stand-in.

        No budget is used, and they are not asked again.

        Args:
            seed: The person who declined.

        Raises:
            InputError: They are unknown, or not on the list.
        """
        self._add("declined", [self._on_the_list(seed)])

    def replace(self, seed: Hashable, other: Hashable) -> None:
        """Put someone of your choice on the list in place of a listed person.

        Args:
            seed: The person to take off the list.
            other: The person to seed instead.

        Raises:
            InputError: Either is unknown, or `seed` is not on the list, or `other` is listed
                already, has the product, has declined or is ruled out.
        """
        leaving = self._on_the_list(seed)
        (coming,) = self.directory.everyone([other])
        is_listed = any(coming in listed for listed in self.record.lists.values())
        cause = self.situation.why_not(coming, len(self.record.setup.launches))
        if is_listed:
            cause = "is on the list already"
        if cause:
            raise InputError(f"{self.directory.shown[coming]} {cause}.")
        self._add("replaced", [leaving, coming])

    def rule_out(self, people: Iterable[Hashable]) -> None:
        """Stop people from being chosen as seeds. They may still adopt.

        Args:
            people: The people to rule out.

        Raises:
            InputError: Nobody is named, or a name matches nobody or several people.
        """
        self._add("ruled out", self._at_least_one(people))

    def had_before(self, people: Iterable[Hashable]) -> None:
        """Record that people had the product before the campaign started.

        They are not seeds, do not count as reached, and spread it no further.

        Args:
            people: The people who had it.

        Raises:
            InputError: Nobody is named, or a name matches nobody or several people.
        """
        self._add("had", self._at_least_one(people))

    def report_late(self, people: Iterable[Hashable]) -> None:
        """Add people who adopted after a launch that is already recorded.

        Args:
            people: The late adopters.

        Raises:
            InputError: No launch is recorded, no new adopter is named, or a name matches nobody
                or several people.
        """
        if not self.situation.launches:
            raise InputError("No launch has been recorded yet, so no report can be late.")
        adopted = self.situation.adopted
        named = self._at_least_one(people)
        if adopted[named].all():
            raise InputError("Everyone named is recorded as an adopter already.")
        self._add("late", named)

    def choose_again(self) -> None:
        """Select the current launch's seeds again, given all observations so far.

        Call it only if nobody on the list has been contacted. Without it people stay on the list,
        since they may have been.

        Raises:
            InputError: The campaign is over.
        """
        self._check_open()
        record = self.record
        self._add("chosen again", record.fresh_list(record.stage, self.situation, self.chooser))

    def undo(self, entry: int = -1) -> None:
        """Remove an entry from `history`.

        An undone launch opens its list again, and later launches stay.

        Args:
            entry: The entry's index. By default, the latest.

        Raises:
            InputError: There is no such entry.
        """
        entries = len(self.record.history)
        if not isinstance(entry, Integral) or not -entries <= entry < entries:
            raise InputError(f"There is no entry {entry!r} to undo: the history has {entries}.")
        self._set_record(self.record.without(entry % entries), undone=self.record.history[entry])

    @property
    def history(self) -> list[Entry]:
        """The entries recorded so far, oldest first, with people by id."""
        return [
            entry._replace(
                people=() if entry.kind == "chosen again" else self._labels(entry.people),
                listed=self._labels(entry.listed),
            )
            for entry in self.record.history
        ]

    @property
    def reach(self) -> int:
        """The number of people who have adopted, seeds included."""
        return int(self.situation.adopted.sum())

    @property
    def simulated(self) -> bool:
        """Whether any entry is marked as simulated, as all are from a `simulate` onwards."""
        return any(entry.simulated for entry in self.record.history)

    def outlook(self) -> list[Range]:
        """Forecast the spread after each remaining launch, by Monte Carlo simulation.

        Returns:
            For each launch, the `mean` spread and the `low` and `high` of its central 80% interval.
            The last is the final spread. The list is empty when the campaign is over.
        """

        def compute() -> list[Range]:
            lists = [listed for _, listed in sorted(self.record.lists.items())]
            return self._outlook.ranges(lists, self.record.later) if lists else []

        return list(self._cached("ranges", compute))

    def first_forecast(self) -> Range | None:
        """Return the forecast of the final spread, as of just before the first launch.

        Returns:
            The `mean`, `low` and `high`, as in `outlook`. None if there was nobody to seed.
        """

        def compute() -> Range | None:
            launches = self.situation.launches
            if not launches:
                return next(reversed(self.outlook()), None)
            setup, history = self.record.setup, self.record.history
            earlier = history[: history.index(launches[0])]
            before = [entry for entry in earlier if entry.kind not in ("launch", "late")]
            outlook = Outlook(setup, self.chooser, Situation(self.network, before))
            return outlook.ranges([launches[0].listed], setup.launches[launches[0].stage + 1 :])[-1]

        return self._cached("first forecast", compute)

    def belief(self) -> list[Audience]:
        """Summarize the posterior propagation probability in each audience.

        Returns:
            For each audience, its `name` and the `mean`, `low` and `high` of that probability.
            The list is empty for a known product.
        """
        return self._cached("belief", lambda: self._audiences(self._outlook.posterior.weights))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the campaign to a file that `load_campaign` opens.

        Args:
            path: Where to write. An existing file is replaced whole or not at all.

        Raises:
            InputError: The file cannot be written, the campaign is too large, or two people's
                ids read the same as text.
        """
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
        """Return each listed seed's expected marginal gain, given the seeds before it."""
        return self._cached("gains", lambda: self._outlook.gains(self.record.listed))

    def _audiences(self, weights: Any) -> list[Audience]:
        product = self.record.setup.product
        return summary(self.network, product.prior, weights) if product.is_learnt else []

    def _cached(self, name: str, compute: Callable[[], _Value]) -> _Value:
        """Return a value that is computed once for each state of the campaign.

        The lock is needed because two runs of a dashboard page may call this concurrently.
        """
        with self._lock:
            if name not in self._cache:
                self._cache[name] = compute()
            value: _Value = self._cache[name]
            return value

    def _launch(self, adopters: Sequence[int], simulated: bool = False) -> None:
        self._add("launch", adopters, float(self._gains().sum()), simulated)

    def _add(
        self, kind: str, people: Sequence[int], expected: float = 0.0, simulated: bool = False
    ) -> None:
        """Append an entry to the history, and update the lists to match."""
        record = self.record
        today = date.today().isoformat()
        simulated = simulated or self.simulated
        entry = Entry(kind, tuple(people), record.listed, record.stage, today, expected, simulated)
        self._set_record(record.adding(entry))

    def _set_record(self, record: Record, settle: bool = True, undone: Entry | None = None) -> None:
        """Switch to a new record and clear the cache. `settle` also updates its seed lists."""
        situation = Situation(self.network, record.history)
        with self._lock:
            self.record = record.settled(situation, self.chooser, undone) if settle else record
            self.situation = situation
            self._cache = dict[str, Any]()

    def _check_open(self) -> None:
        if not self.record.listed:
            raise InputError("The campaign is over: there are no seeds to report on.")

    def _on_the_list(self, seed: Hashable) -> int:
        """Return a seed's node index, or raise `InputError` if it is not listed."""
        (person,) = self.directory.everyone([seed])
        if person not in self.record.listed:
            raise InputError(f"{self.directory.shown[person]} is not on the list to contact.")
        return person

    def _at_least_one(self, people: Iterable[Hashable]) -> list[int]:
        """Return these people's node indices, or raise `InputError` if there are none."""
        found = self.directory.everyone(people)
        if not found:
            raise InputError("Name at least one person.")
        return found

    def _labels(self, people: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(self.network.labels[person] for person in people)


def load_campaign(source: str | os.PathLike[str] | bytes) -> Campaign:
    """Open a campaign that `Campaign.save` wrote.

    Args:
        source: The file's path, or its content as bytes.

    Returns:
        The campaign as it was saved, with its network, plan and history.

    Raises:
        InputError: The file cannot be read, is not a campaign, is damaged or too large, or is in
            a newer format.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> from asm_core import CascadeProblem, Settings, load_network, train
        >>> problem = CascadeProblem(load_network("teaching"), Settings(tasks="columns"))
        >>> campaign = train(problem, "tgp", k=2, l=0).start("Cookbook")
        >>> with TemporaryDirectory() as folder:
        ...     campaign.save(f"{folder}/spring.campaign")
        ...     load_campaign(f"{folder}/spring.campaign").next_seeds()
        ['E']
    """
    return Campaign(read_record(source))
