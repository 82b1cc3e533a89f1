"""The server's side of the browser's store, with the replies written out."""

from base64 import b64encode

import pytest

from pages.setup import browser_store
from pages.setup.browser_store import Label


@pytest.fixture
def reply(session, monkeypatch):
    monkeypatch.setattr(browser_store, "_PART", 4)

    def reply(tag, start, content, clashes=()):
        text = b64encode(content).decode()
        session[browser_store._KEY] = {
            "reply": {
                "id": browser_store._store().request_id,
                "lasting": False,
                "clashes": clashes,
                "kept": {"campaign": {"name": "", "tag": tag, "notes": []}},
                "got": {"campaign": {"start": start, "text": text[start:][:4], "size": len(text)}},
            }
        }
        browser_store._take_reply()

    return reply


def test_a_file_that_changes_between_its_parts_is_not_mixed(reply):
    browser_store.fetch("campaign")
    reply("old", 0, b"aaaaaaaaa")
    reply("old", 4, b"aaaaaaaaa")
    reply("new", 0, b"bbbcc")
    assert browser_store.is_waiting()
    reply("new", 4, b"bbbcc")
    assert browser_store.fetch("campaign") == (Label("", "new"), b"bbbcc")


def test_taking_the_other_tabs_campaign_ends_a_clash_that_was_still_on_its_way(reply):
    browser_store.keep("campaign", Label("", "ours"), b"x", guards=["campaign"])
    browser_store.ask_again("campaign")
    browser_store.fetch("campaign")
    reply("theirs", 0, b"abc", clashes=["campaign"])
    assert browser_store.fetch("campaign")[1] == b"abc"
    assert browser_store.is_kept("campaign")
