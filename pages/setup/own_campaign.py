"""The visitor's campaign and their unfinished report. Both are kept in their browser."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from asm_core.campaigns import saving
from asm_core.campaigns.campaign import Campaign, load_campaign
from asm_core.campaigns.reports.report import Report
from asm_core.errors import InputError
from pages.setup import browser_store
from pages.setup.browser_store import Label
from pages.setup.parameters import MOST_SEEDS
from pages.setup.uploads import File


@dataclass
class Draft:
    """People who have been named, and not yet recorded."""

    people: list[int] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)


class Pending(NamedTuple):
    """A report that waits to be looked over."""

    file: File
    options: dict[str, Any]
    report: Report


class OwnCampaign:
    def __init__(self, campaign: Campaign) -> None:
        self.campaign, self.draft, self.error = campaign, Draft(), ""
        self.pending: Pending | None = None
        self._packed_setup = saving.pack_setup(campaign.record.setup)
        self._identity = hashlib.sha256(repr(campaign.network.labels).encode()).hexdigest()

    def to_bytes(self) -> bytes:
        return saving.to_bytes(self.campaign.record, self._packed_setup)

    def do(self, action: Callable[..., None], *arguments: object) -> None:
        """A refusal becomes the `error` that the page shows, and changes nothing."""
        try:
            action(*arguments)
        except InputError as error:
            self.error = str(error)
        else:
            self.error = ""
            self.keep()

    def keep(self, guarded: bool = True) -> None:
        content = self.to_bytes()
        label = Label(self.campaign.network.title, hashlib.sha256(content).hexdigest())
        browser_store.keep("campaign", label, content, guarded)

    def redraft(self, people: list[int], unknown: list[str]) -> None:
        self.draft, self.error = Draft([*dict.fromkeys(people)], [*dict.fromkeys(unknown)]), ""
        content = json.dumps(asdict(self.draft)).encode()
        label = Label(self._identity, hashlib.sha256(content).hexdigest())
        browser_store.keep("draft", label, content)

    def undo(self, place: int) -> None:
        """A report's names go back into the draft, to be mended and recorded again."""
        entry = self.campaign.record.history[place]
        self.do(self.campaign.undo, place)
        could_pass_for_real = entry.simulated and not self.campaign.simulated
        if entry.kind in ("launch", "late") and not (could_pass_for_real or self.error):
            self.redraft([*self.draft.people, *entry.people], self.draft.unknown)

    def take_draft(self, label: Label, content: bytes) -> None:
        if label.name == self._identity:
            self.draft = Draft(**json.loads(content))


def current() -> OwnCampaign | None:
    return st.session_state.get("campaign")


def offered() -> Campaign | None:
    """A campaign that waits for the visitor's word to replace the open one."""
    return st.session_state.get("offered-campaign")


def refusal() -> str:
    return str(st.session_state.get("campaign-refusal", ""))


def offer(campaign: Campaign | None) -> None:
    st.session_state.update({"offered-campaign": campaign, "campaign-refusal": ""})


def offer_file(name: str, content: bytes) -> None:
    if campaign := _opened(name, content):
        offer(campaign)


def adopt(campaign: Campaign, draft: Draft | None = None) -> None:
    st.session_state["campaign"] = own = OwnCampaign(campaign)
    own.keep()
    own.redraft(**asdict(draft or Draft()))
    offer(None)


def restore() -> None:
    """Takes the browser's campaign if the session has none, and any offer that loses nothing."""
    if not current():
        found, draft = browser_store.fetch("campaign"), browser_store.fetch("draft")
        if found and (campaign := _opened("The campaign in this browser", found[1])):
            st.session_state["campaign"] = own = OwnCampaign(campaign)
            if draft:
                own.take_draft(*draft)
    held = current()
    has_entries = held and (held.campaign.record.history or held.draft != Draft())
    if (campaign := offered()) and not has_entries and not browser_store.is_waiting():
        adopt(campaign)


def forget() -> None:
    """The browser's copy, if it is still there, is then taken afresh."""
    st.session_state.pop("campaign", None)
    browser_store.ask_again("campaign")
    browser_store.ask_again("draft")
    offer(None)


def _opened(name: str, content: bytes) -> Campaign | None:
    try:
        campaign = load_campaign(content)
        if (
            sum(len(each.fixed) + each.picks for each in campaign.record.setup.launches)
            > MOST_SEEDS
        ):
            raise InputError(f"The dashboard takes up to {MOST_SEEDS} seeds; open it from Python.")
    except InputError as error:
        st.session_state["campaign-refusal"] = f"{name} was not opened. {error}"
        return None
    return campaign
