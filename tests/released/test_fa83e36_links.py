"""The links that release fa83e36 adds, and what it left in browsers. Never edit this file.

`fa83e36-browser.json` is a browser's whole store after an upload, a cost file, a campaign with two
entries and an unfinished report. It holds the link that the visitor was on, too.
"""

import json
import re
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from playwright.sync_api import expect

PARAMETERS = {  # the default, and another value
    "play-waits": (200, 1),
    "step": (0, 4),
    "min-l": (0, 2),
    "unknown-product": ("false", "true"),
    "game": (1, 3),
}
CHOICES = [
    {
        "play": ["learner"],
        "chart": ["check"],
        "rule": ["both"],
        "also": ["learner"],
        "picks": ["A", "B"],
        "read": ["targets:x", "targets:y", "accept:ends"],
    },
    {"play": ["degree"], "chart": ["past"]},
]
STORED = json.loads((Path(__file__).parent / "fa83e36-browser.json").read_text(encoding="utf-8"))
RESTORE = """(entries) => new Promise((done) => {
    const opening = indexedDB.open("seeds-in-advance", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onsuccess = () => {
        const work = opening.result.transaction("files", "readwrite");
        for (const key in entries) work.objectStore("files").put(entries[key], key);
        work.oncomplete = () => done(opening.result.close());
    };
})"""


def settled_on(visit, parameters):
    """Learn ignores the set-up, so it runs nothing. The stray parameter shows when it is read."""
    visitor = visit(f"learn?stray=1&{urlencode(parameters, doseq=True)}")
    expect(visitor.page).not_to_have_url(re.compile("stray"))
    assert visitor.page.get_by_text("In this link").count() == 0
    return parse_qs(urlsplit(visitor.page.url).query)


def test_the_campaigns_path(visit):
    page = visit("campaign").page
    expect(page).to_have_title(re.compile("^Campaign"))
    assert urlsplit(page.url).path == "/campaign"


def test_every_default(visit):
    assert settled_on(visit, {name: default for name, (default, _) in PARAMETERS.items()}) == {}


@pytest.mark.parametrize("choices", CHOICES)
def test_every_parameter_and_choice_is_kept(visit, choices):
    others = {name: [str(other)] for name, (_, other) in PARAMETERS.items()} | choices
    assert settled_on(visit, others) == others


@pytest.mark.parametrize(("number", "topic"), [(8, "past products"), (9, "Learning a product")])
def test_lessons_keep_their_numbers(visit, number, topic):
    expect(visit(f"learn?lesson={number}").page.locator("h1")).to_contain_text(topic)


def test_what_a_browser_kept_opens_whole(visit, address):
    visitor = visit("_stcore/health", settle=False)
    visitor.page.evaluate(RESTORE, STORED["files"])
    visitor.page.goto(f"{address}/campaign?{STORED['link']}")
    for text in ("Ann Lee declined", "Cy fan 1", "Nobody Known"):  # the history, then the draft
        visitor.sees(text)
    visitor.settle().page.goto(f"{address}/network?{STORED['link']}")
    expect(visitor.page.locator("h1")).to_have_text("people.csv")
    expect(visitor.settle().page.get_by_text("This link needs")).to_have_count(0)
