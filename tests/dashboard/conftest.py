from base64 import b64decode, b64encode

import pytest
import streamlit as st

from pages.setup import browser_store


@pytest.fixture
def session(monkeypatch):
    """A visitor's session, without a server."""
    monkeypatch.setattr(st, "session_state", state := {})
    return state


class Replies:
    """Plays the browser's part, which here never finds a clash by itself."""

    def __init__(self, session):
        self._session, self.files = session, {}

    @property
    def puts(self):
        return browser_store._store().puts

    def reply(self, clashes=(), failed=False):
        store = browser_store._store()
        for slot, put in store.puts.items():
            if failed or slot in clashes:
                continue
            _, content = self.files.pop(slot, (None, None))
            if put["label"]:
                content = content if put["content"] is None else b64decode(put["content"])
                self.files[slot] = put["label"], content
        files = {} if failed else self.files
        texts = {slot: b64encode(files[slot][1]).decode() for slot in store.gets if slot in files}
        reply = {
            "id": store.request_id,
            "lasting": False,
            "failed": failed,
            "clashes": clashes,
            "kept": {slot: label for slot, (label, _) in files.items()},
            "got": {slot: {"start": 0, "text": t, "size": len(t)} for slot, t in texts.items()},
        }
        self._session[browser_store._KEY] = {"reply": reply}
        browser_store._take_reply()


@pytest.fixture
def replies(session):
    return Replies(session)
