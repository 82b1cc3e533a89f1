"""The visitor's campaign and their draft report of who adopted, both stored in their browser."""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple, TypedDict

import streamlit as st

from asm_core.campaigns import saving
from asm_core.campaigns.campaign import Campaign, load_campaign
from asm_core.campaigns.printable import printable
from asm_core.campaigns.record import Record
from asm_core.campaigns.reports.report import Report
from asm_core.errors import InputError
from pages.server import memory
from pages.setup import browser_store
from pages.setup.browser_store import Label
from pages.setup.parameters import MOST_SEEDS
from pages.setup.uploads import File

_SAVED = "saved"  # a note on the browser's label: the campaign was also saved to a file
_SLOTS = ("campaign", "draft")  # a draft is invalid with another tab's campaign
_DRAFT_VERSION = 2  # version 1 has no number, and no remembered answers
_MOST_ENTRIES = 5_000  # each has its own button


@dataclass
class Draft:
    """An unfinished report: the people named but not yet recorded, and the names not recognised."""

    people: list[int] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)


class Pending(NamedTuple):
    """A pasted list or a file, held until the visitor has reviewed how it was parsed."""

    file: File
    options: dict[str, Any]
    report: Report
    is_remembered: bool = False  # it was read like the last report with the same headings


class Remembered(TypedDict):
    """A report's parsing options, reused for the next one with the same headings."""

    headings: list[str]
    options: dict[str, Any]
    values: list[str]  # those in its column of answers, if the visitor chose among them


class Unread(NamedTuple):
    """The browser's campaign file, which could not be opened, and why."""

    content: bytes
    cause: str


class OwnCampaign:
    """The campaign that a session has open, with its unfinished report and its latest error."""

    def __init__(self, campaign: Campaign, is_saved: bool = True) -> None:
        self.campaign = _displayable(campaign)
        self.draft = Draft()
        self.error = ""
        self.pending: Pending | None = None
        self.remembered: list[Remembered] = []
        self._is_saved = is_saved  # to a file, up to its latest launch
        self._packed_setup = saving.pack_setup(campaign.record.setup)  # the original, not as shown
        self._packed: tuple[Record, bytes] | None = None
        self._identity = hashlib.sha256(repr(campaign.network.labels).encode()).hexdigest()

    @property
    def needs_saving(self) -> bool:
        """Whether it has a launch that has not been saved to a file."""
        return bool(self.campaign.situation.launches) and not self._is_saved

    def mark_saved(self, record: Record) -> None:
        """Note that this record was saved to a file. A launch may have been recorded since."""
        if record is self.campaign.record:
            self._is_saved = True
            if not trouble():
                self.keep()

    def if_unchanged(self, action: Callable[[], None]) -> Callable[[], None]:
        """Wrap a button's callback so that it runs only if the campaign has not changed since.

        On a slow connection, a stale button stays visible after the campaign changes. A repeated
        click on it then does nothing, and a first click shows an error.
        """
        shown, is_used = self.campaign.record, False

        def callback() -> None:
            nonlocal is_used
            if self.campaign.record is shown:
                is_used = True
                action()
            elif not is_used:
                self.error = "The campaign had changed before your last click. Look, and try again."

        return callback

    @contextmanager
    def working(self) -> Iterator[None]:
        """Claim memory for a `with` block. Use it around anything that may sample RR sets."""
        with memory.for_one_product(self.campaign.network, self.campaign.record.setup):
            try:
                yield
            finally:
                memory.mark_used(self.campaign.chooser)

    def to_bytes(self) -> bytes:
        """Return the campaign's file. It is cached, as the Save button asks on every rerun."""
        record = self.campaign.record
        if self._packed is None or self._packed[0] is not record:
            self._packed = record, saving.to_bytes(record, self._packed_setup)
        return self._packed[1]

    def do(self, action: Callable[..., None], *arguments: object) -> None:
        """Run an action on the campaign, and store the result in the browser.

        If the action raises `InputError`, nothing changes, and the message becomes the `error` that
        the page shows.
        """
        launches = len(self.campaign.situation.launches)
        try:
            with self.working():
                action(*arguments)
        except InputError as error:
            self.error = str(error)
        else:
            self.error = ""
            self._is_saved &= len(self.campaign.situation.launches) <= launches
            self.keep()

    def keep(self, guards: Sequence[str] = _SLOTS) -> None:
        """Store the campaign in the browser, unless another tab changed a slot in `guards`."""
        content = self.to_bytes()
        notes = (_SAVED,) if self._is_saved else ()
        self._store("campaign", self.campaign.network.title, content, notes, guards)

    def keep_instead(self) -> None:
        """Replace another tab's campaign and unfinished report with this one's."""
        self.keep(guards=())
        self._keep_draft(guards=())

    def redraft(self, people: list[int], unknown: list[str]) -> None:
        """Replace the draft, clear the error, and store the draft in the browser."""
        self.draft = Draft([*dict.fromkeys(people)], [*dict.fromkeys(unknown)])
        self.error = ""
        self._keep_draft(_SLOTS)

    def undo(self, place: int) -> None:
        """Undo the entry at this index in the history.

        A report's names go back into the draft, to be corrected and recorded again, unless they
        were simulated and could now pass for real.
        """
        entry = self.campaign.record.history[place]
        self.do(self.campaign.undo, place)
        could_pass_for_real = entry.simulated and not self.campaign.simulated
        if entry.kind in ("launch", "late") and not (could_pass_for_real or self.error):
            self.redraft([*self.draft.people, *entry.people], self.draft.unknown)

    def take_draft(self, label: Label, content: bytes) -> None:
        """Load the browser's unfinished report, if it is about this campaign's people."""
        if label.name == self._identity:
            stored = {"version": 1, "remembered": [], **json.loads(content)}
            if stored.pop("version") > _DRAFT_VERSION:
                raise InputError("Its unfinished report was stored by a newer release.")
            remembered = stored.pop("remembered")
            self.draft = Draft(**stored)
            self.remembered = remembered

    def _keep_draft(self, guards: Sequence[str]) -> None:
        stored = {"version": _DRAFT_VERSION, "remembered": self.remembered, **asdict(self.draft)}
        self._store("draft", self._identity, json.dumps(stored).encode(), (), guards)

    def _store(
        self, slot: str, name: str, content: bytes, notes: tuple[str, ...], guards: Sequence[str]
    ) -> None:
        if current() is self:  # a late click may be for a campaign since replaced or forgotten
            label = Label(name, hashlib.sha256(content).hexdigest(), notes)
            browser_store.keep(slot, label, content, guards)


def _displayable(campaign: Campaign) -> Campaign:
    """Return the campaign with printable text, and within the server's budget for memory."""
    record = printable(campaign.record)
    budget = memory.budget_mb(record.setup.memory_mb)
    if record is campaign.record and budget == record.setup.memory_mb:
        return campaign
    return Campaign(replace(record, setup=replace(record.setup, memory_mb=budget)))


def current() -> OwnCampaign | None:
    return st.session_state.get("campaign")


def trouble() -> str:
    """Return the reason, if any, why the browser lacks this campaign or its unfinished report."""
    return browser_store.trouble("campaign") or browser_store.trouble("draft")


def is_kept() -> bool:
    return browser_store.is_kept("campaign") and not trouble()


def unread() -> Unread | None:
    return st.session_state.get("unread-campaign")


def offered() -> Campaign | None:
    """Return the campaign, if any, that is waiting to replace the open one."""
    return st.session_state.get("offered-campaign")


def refusal() -> str:
    """Return the reason, if any, why the last campaign to be offered was not opened."""
    return str(st.session_state.get("campaign-refusal", ""))


def offer(campaign: Campaign | None) -> None:
    """Propose a campaign to replace the open one. None withdraws the proposal."""
    st.session_state.update({"offered-campaign": campaign, "campaign-refusal": ""})


def offer_file(name: str, content: bytes) -> None:
    """Propose the campaign in a saved file, or record why the file cannot be opened."""
    with _recording_refusal(name):
        offer(_load_within_limits(content))


def adopt(campaign: Campaign, draft: Draft | None = None) -> None:
    """Make this the open campaign, and keep it and its draft in the browser."""
    offer(None)
    with _recording_refusal("The campaign"):
        st.session_state["campaign"] = own = OwnCampaign(campaign)
        st.session_state.pop("unread-campaign", None)
        own.keep()
        own.redraft(**asdict(draft or Draft()))


def restore() -> None:
    """Open the browser's campaign if the session has none, and adopt any offered campaign.

    An offer is adopted automatically only if no work would be lost.
    """
    if not (current() or unread()):
        _open_stored_campaign()
    held = current()
    would_lose = unread() or (held and (held.campaign.record.history or held.draft != Draft()))
    campaign = offered()
    if campaign and not would_lose and not browser_store.is_waiting():
        adopt(campaign)


def close() -> None:
    """Close this session's campaign. The browser's, if it has one, is then opened afresh."""
    for name in ("campaign", "unread-campaign"):
        st.session_state.pop(name, None)
    for slot in _SLOTS:
        browser_store.ask_again(slot)


def forget() -> None:
    """Close this session's campaign, and withdraw any offered one."""
    close()
    offer(None)


def _open_stored_campaign() -> None:
    """Open the browser's campaign and draft once they arrive, or record why that failed."""
    found, draft = browser_store.fetch("campaign"), browser_store.fetch("draft")
    if not found:
        return
    label, content = found
    try:
        own = OwnCampaign(_load_within_limits(content), _SAVED in label.notes)
        if draft:
            own.take_draft(*draft)
    except (ValueError, TypeError, MemoryError) as error:
        st.session_state["unread-campaign"] = Unread(content, _cause(error))
    else:
        st.session_state["campaign"] = own


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "The computer ran out of memory."
    return str(error) if isinstance(error, InputError) else "Its unfinished report is damaged."


@contextmanager
def _recording_refusal(name: str) -> Iterator[None]:
    """Catch a failure to open a campaign, and store its cause for `refusal` to return."""
    try:
        yield
    except (InputError, MemoryError) as error:
        st.session_state["campaign-refusal"] = f"{name} was not opened. {_cause(error)}"


def _load_within_limits(content: bytes) -> Campaign:
    """Read a campaign's file, and refuse a campaign that is too large for the dashboard."""
    with memory.for_a_file():
        campaign = load_campaign(content)
    record, launches = campaign.record, campaign.record.setup.launches
    seeds = sum(each.size for each in launches)
    if max([seeds, *(each.shortlist for each in launches)]) > MOST_SEEDS:
        raise InputError(f"The dashboard takes up to {MOST_SEEDS} seeds; open it from Python.")
    if len(record.history) > _MOST_ENTRIES:
        raise InputError(
            f"The dashboard takes up to {_MOST_ENTRIES:,} entries; open it from Python."
        )
    return campaign
