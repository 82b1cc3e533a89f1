"""File storage in the visitor's browser, which outlives a session and a server restart."""

import secrets
import time
from base64 import b64decode, b64encode
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import streamlit as st

MOST_BYTES = 32_000_000  # for one file, as it crosses the connection on every reload
# A file comes back in chunks of this many characters: Streamlit disconnects on messages over 25 MB.
_PART = 4_000_000
_PATIENCE_SECONDS, _ATTEMPTS = 3, 5
_SLOTS = ("upload", "costs", "campaign", "draft")  # each holds one file
_KEY = "browser-store"
_SCRIPT = (Path(__file__).parent / "browser_store.js").read_text(encoding="utf-8")
_component = st.components.v2.component("asm_browser_store", js=_SCRIPT)

Forgetting = Literal["under way", "done", "failed"]


class Label(NamedTuple):
    """A stored file's metadata, which can be read without fetching its content."""

    name: str
    tag: str  # changes with the content
    notes: tuple[str, ...] = ()


@dataclass
class _Fetch:
    """A file being received from the browser, in chunks."""

    ending: str  # only a file whose tag ends with this is wanted
    label: Label | None = None
    parts: list[bytes] = field(default_factory=list)
    is_done: bool = False

    @property
    def request(self) -> dict[str, Any]:
        tag = self.label and self.label.tag
        return {"ending": self.ending, "tag": tag, "start": _PART * len(self.parts)}

    def take(self, label: Label, start: int, text: str, size: int) -> None:
        """Store the chunk that begins at character `start`, discarding any from there on."""
        self.label = label
        self.is_done = start + len(text) >= size
        self.parts[start // _PART :] = [b64decode(text)]


@dataclass
class _Store:
    """One session's view of the browser's storage, and its pending reads and writes."""

    session: str = field(default_factory=secrets.token_hex)
    request_number: int = 0  # so that a late reply to an earlier request is ignored
    attempt: int = 0  # counts resends, as Streamlit passes on only a request that has changed
    sent: tuple[int, int, float] = (-1, 0, 0.0)  # the latest request, its attempt, and when
    is_silent: bool = False
    forgetting: Forgetting | None = None
    is_lasting: bool = False  # the browser has granted persistent storage
    kept: dict[str, Label] = field(default_factory=dict)  # as the browser last reported
    seen: dict[str, str] = field(default_factory=dict)  # the tag that this session last held
    gets: dict[str, _Fetch] = field(default_factory=dict)
    puts: dict[str, dict[str, Any]] = field(default_factory=dict)
    asked: set[tuple[str, str]] = field(default_factory=set)
    got: dict[str, tuple[Label, bytes]] = field(default_factory=dict)
    troubles: dict[str, str] = field(default_factory=dict)  # "too large", "clash" or "refused"

    @property
    def request_id(self) -> str:
        return f"{self.session}-{self.request_number}"


def label(slot: str) -> Label | None:
    """Return the label that the browser last reported for this slot."""
    return _store().kept.get(slot)


def trouble(slot: str) -> str:
    """Return the reason why the browser lacks the file that this session holds in this slot.

    It is "too large", "clash", "refused" or "gone". It is empty if the browser has the file, or may
    yet store it.
    """
    store = _store()
    if slot in store.troubles or slot in store.puts or slot not in store.seen:
        return store.troubles.get(slot, "")
    if slot not in store.kept:
        return "gone"
    return "" if store.kept[slot].tag == store.seen[slot] else "clash"


def is_kept(slot: str) -> bool:
    """Return whether the browser holds this session's file, with no writes pending."""
    store = _store()
    return slot in store.kept and not store.puts and not trouble(slot)


def is_lasting() -> bool:
    """Return whether the browser has granted persistent storage."""
    return _store().is_lasting


def is_silent() -> bool:
    """Return whether a `fetch` went unanswered after all retries."""
    return _store().is_silent


def is_waiting() -> bool:
    """Return whether a `fetch` is still waiting for the browser."""
    return bool(_store().gets)


def fetch(slot: str, tag_ending: str = "") -> tuple[Label, bytes] | None:
    """Request a slot's file, and return it on the rerun after the browser has replied.

    Until then, return None without repeating the request. The file is returned only once, and only
    if its tag ends with `tag_ending`.
    """
    store = _store()
    if found := store.got.pop(slot, None):
        store.seen[slot] = found[0].tag
        store.troubles.pop(slot, None)  # any trouble was about the file that this one replaces
        store.asked.discard((slot, tag_ending))
    elif (slot, tag_ending) not in store.asked:
        store.asked.add((slot, tag_ending))
        store.gets[slot] = _Fetch(tag_ending)
        store.request_number += 1
    return found


def ask_again(slot: str) -> None:
    """Let the next `fetch` of this slot send a new request, and clear the slot's error."""
    store = _store()
    store.asked = {each for each in store.asked if each[0] != slot}
    store.troubles.pop(slot, None)


def keep(slot: str, label: Label, content: bytes, guards: Sequence[str] = ()) -> None:
    """Store a file, unless another tab has meanwhile changed one of the slots in `guards`."""
    store = _store()
    store.request_number += 1
    store.forgetting = None
    store.troubles.pop(slot, None)
    seen = {each: store.seen.get(each, "") for each in guards}
    if len(content) > MOST_BYTES:
        # Empty the slot, or a reload would bring back an older file.
        store.puts[slot] = {"label": None, "seen": seen}
        store.troubles[slot] = "too large"
        return
    is_there = slot in store.kept and store.kept[slot].tag == label.tag and slot not in store.puts
    text = None if is_there and not guards else b64encode(content).decode()
    store.puts[slot] = {"label": label._asdict(), "content": text, "seen": seen}


def forget() -> None:
    """Ask the browser to delete everything. `forgetting` reports the status."""
    store = _store()
    store.puts = {slot: {"label": None, "seen": {}} for slot in _SLOTS}
    store.kept, store.seen, store.troubles, store.gets, store.got = {}, {}, {}, {}, {}
    store.request_number += 1
    store.forgetting = "under way"


def forgetting() -> Forgetting | None:
    """Return the status of `forget`, or None if it was not called or a file was stored since."""
    store = _store()
    return None if store.forgetting == "done" and store.kept else store.forgetting


def exchange() -> None:
    """Send the pending reads and writes. Call it once per script run, after the last `fetch`."""
    store = _store()
    if store.sent[0] != store.request_number:
        store.attempt = 0
    if store.sent[:2] != (store.request_number, store.attempt):
        store.sent = store.request_number, store.attempt, time.monotonic()
    request = {
        "id": store.request_id,
        "attempt": store.attempt,
        "session": store.session,
        "slots": _SLOTS,
        "part": _PART,
        "known": {slot: label.tag for slot, label in store.kept.items()},
        "lasting": store.is_lasting,
        "gets": {slot: get.request for slot, get in store.gets.items() if not get.is_done},
        "puts": store.puts,
    }
    _component(data=request, key=_KEY, on_reply_change=_take_reply)
    if store.gets or store.puts:
        _ask_until_answered()


@st.fragment(run_every=_PATIENCE_SECONDS)
def _ask_until_answered() -> None:
    """Resend an overdue request, and give up after several attempts.

    The browser's own timer triggers this, so it cannot overtake a reply on a slow connection.
    """
    store = _store()
    parts = sum(len(put.get("content") or "") for put in store.puts.values()) / _PART
    is_due = time.monotonic() - store.sent[2] > _PATIENCE_SECONDS * (1 + parts)
    if not (is_due and (store.gets or store.puts)):
        return
    store.attempt += 1
    if store.attempt >= _ATTEMPTS:
        store.troubles |= {slot: "refused" for slot, put in store.puts.items() if put["label"]}
        store.is_silent |= bool(store.gets)
        if store.forgetting == "under way":
            store.forgetting = "failed"
        store.gets, store.puts = {}, {}
        store.request_number += 1
    st.rerun()


def _take_reply() -> None:
    """Update the store from the browser's reply, unless that answers an earlier request."""
    store = _store()
    reply = st.session_state.get(_KEY, {}).get("reply")
    if not reply or reply["id"] != store.request_id:
        return
    store.is_lasting = reply["lasting"]
    store.kept = {
        slot: Label(each["name"], each["tag"], tuple(each["notes"]))
        for slot, each in reply["kept"].items()
    }
    for slot, put in store.puts.items():
        if slot in reply["clashes"]:
            store.troubles[slot] = "clash"
        elif put["label"] and slot in store.kept and store.kept[slot].tag == put["label"]["tag"]:
            store.seen[slot] = put["label"]["tag"]
        elif put["label"]:
            store.troubles[slot] = "refused"
    if store.forgetting == "under way":
        store.forgetting = "failed" if reply["failed"] else "done"
    store.puts = {}
    store.request_number += 1  # so that a second reply is ignored
    _take_parts(store, reply["got"])


def _take_parts(store: _Store, parts: dict[str, dict[str, Any]]) -> None:
    """Store the received chunks, and release the files once all are complete.

    They are released together, as a draft report is meaningless without its campaign.
    """
    for slot, part in parts.items():
        store.gets[slot].take(store.kept[slot], **part)
    store.gets = {slot: get for slot, get in store.gets.items() if get.is_done or slot in parts}
    if all(get.is_done for get in store.gets.values()):
        whole = ((slot, get.label, get.parts) for slot, get in store.gets.items())
        store.got |= {slot: (label, b"".join(parts)) for slot, label, parts in whole if label}
        store.gets = {}


def _store() -> _Store:
    store: _Store = st.session_state.setdefault("browser-store-state", _Store())
    return store
