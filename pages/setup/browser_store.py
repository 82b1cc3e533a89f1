"""Files kept in the visitor's own browser, so that they outlive a session and the server."""

import secrets
from base64 import b64decode, b64encode
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

MOST_BYTES = 32_000_000  # they cross the connection on every reload
_SLOTS = ("upload", "costs", "campaign", "draft")
_KEY = "browser-store"
_SCRIPT = (Path(__file__).parent / "browser_store.js").read_text(encoding="utf-8")
_component = st.components.v2.component("asm_browser_store", js=_SCRIPT)


class Label(NamedTuple):
    name: str
    tag: str  # changes with the content
    notes: tuple[str, ...] = ()


@dataclass
class _Store:
    session: str = field(default_factory=secrets.token_hex)
    turn: int = 0  # counts requests, so that a late reply to an earlier one is not believed
    kept: dict[str, Label] = field(default_factory=dict)  # as the browser last said
    seen: dict[str, str] = field(default_factory=dict)  # the tag that this session last held
    gets: dict[str, str] = field(default_factory=dict)
    puts: dict[str, dict[str, Any]] = field(default_factory=dict)
    asked: set[tuple[str, str]] = field(default_factory=set)
    got: dict[str, tuple[Label, bytes]] = field(default_factory=dict)
    troubles: dict[str, str] = field(default_factory=dict)  # "too large", "clash" or "refused"

    @property
    def request_id(self) -> str:
        return f"{self.session}-{self.turn}"


def label(slot: str) -> Label | None:
    return _store().kept.get(slot)


def trouble(slot: str) -> str:
    return _store().troubles.get(slot, "")


def is_kept(slot: str) -> bool:
    store = _store()
    return slot in store.kept and slot not in store.puts and slot not in store.troubles


def is_waiting() -> bool:
    return bool(_store().gets)


def fetch(slot: str, tag_ending: str = "") -> tuple[Label, bytes] | None:
    """Asks once. The file is given, once, on the run after the browser has answered."""
    store = _store()
    if found := store.got.pop(slot, None):
        store.seen[slot] = found[0].tag
        store.asked.discard((slot, tag_ending))
    elif (slot, tag_ending) not in store.asked:
        store.asked.add((slot, tag_ending))
        store.gets[slot], store.turn = tag_ending, store.turn + 1
    return found


def ask_again(slot: str) -> None:
    store = _store()
    store.asked = {each for each in store.asked if each[0] != slot}
    store.troubles.pop(slot, None)


def keep(slot: str, label: Label, content: bytes, guarded: bool = False) -> None:
    """If `guarded`, it does not overwrite what another tab has saved meanwhile."""
    store = _store()
    store.troubles.pop(slot, None)
    if len(content) > MOST_BYTES:
        drop(slot)  # or a reload would bring back an older one
        store.troubles[slot] = "too large"
        return
    is_there = slot in store.kept and store.kept[slot].tag == label.tag and slot not in store.puts
    store.turn += 1
    store.puts[slot] = {
        "label": label._asdict(),
        "content": None if is_there and not guarded else b64encode(content).decode(),
        "after": store.seen.get(slot, "") if guarded else None,
    }


def drop(*slots: str) -> None:
    """By default, everything."""
    store = _store()
    for slot in slots or _SLOTS:
        store.puts[slot], store.turn = {"label": None}, store.turn + 1
        store.kept.pop(slot, None)
        store.troubles.pop(slot, None)


def exchange() -> None:
    """Sends what is outstanding. Call it once a run, after the last `fetch`."""
    store = _store()
    request = {"id": store.request_id, "session": store.session, "first": not store.turn}
    request |= {"slots": _SLOTS, "gets": store.gets, "puts": store.puts}
    _component(data=request, key=_KEY, on_reply_change=_take_reply)


def _take_reply() -> None:
    store, reply = _store(), st.session_state.get(_KEY, {}).get("reply")
    if not reply or reply["id"] != store.request_id:
        return
    store.kept = {
        slot: Label(each["name"], each["tag"], tuple(each["notes"]))
        for slot, each in reply["kept"].items()
    }
    store.got |= {slot: (store.kept[slot], b64decode(text)) for slot, text in reply["got"].items()}
    for slot, put in store.puts.items():
        if slot in reply["clashes"]:
            store.troubles[slot] = "clash"
        elif put["label"] and slot in store.kept and store.kept[slot].tag == put["label"]["tag"]:
            store.seen[slot] = put["label"]["tag"]
        elif put["label"]:
            store.troubles[slot] = "refused"
    store.gets, store.puts, store.turn = {}, {}, store.turn + 1  # so a second reply is ignored


def _store() -> _Store:
    store: _Store = st.session_state.setdefault("browser-store-state", _Store())
    return store
