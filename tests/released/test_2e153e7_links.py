"""The links that release 2e153e7 adds, and what it left in browsers. Never edit this file.

`2e153e7-browser.json` is a browser's whole store after a log read by day, a cost file, a version 2
campaign that was saved after its first launch, and an unfinished report. It holds the link that the
visitor was on, too.
"""

import json
import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.released.test_fa83e36_links import RESTORE, settled_on

DEFAULTS = {"usual-seeds": 6, "own-l": "false", "game-l": 0, "notation": "false"}
CHOICES = [
    {
        "usual-seeds": ["4"],
        "usual-reach": ["20.5"],
        "own-l": ["true"],
        "game-l": ["3"],
        "notation": ["true"],
        "play": ["plan"],
        "chart": ["sure"],
        "read": ["time:date", "period:week", "dates:day-first", "merge:true", "accept:two-way"],
    },
    {"graph": ["office"], "chart": ["seeds"]},
]
STORED = json.loads((Path(__file__).parent / "2e153e7-browser.json").read_text(encoding="utf-8"))


def test_every_default(visit):
    assert settled_on(visit, DEFAULTS) == {}


@pytest.mark.parametrize("choices", CHOICES)
def test_every_parameter_and_choice_is_kept(visit, choices):
    assert settled_on(visit, choices) == choices


def test_what_a_browser_kept_opens_whole(visit, address):
    visitor = visit("_stcore/health", settle=False)
    page = visitor.page
    page.evaluate(RESTORE, STORED["files"])
    page.goto(f"{address}/campaign?{STORED['link']}")
    for text in ("di.roy", "Ann fan 3", "Cy fan 1", "Zed Quux"):  # the list, the launch, the draft
        visitor.sees(text)
    expect(visitor.settle().page.get_by_text("Save this launch")).to_have_count(0)

    page.goto(f"{address}/network?stray=1&{STORED['link']}")
    expect(page.locator("h1")).to_have_text("meetings.csv")
    expect(page).not_to_have_url(re.compile("stray"))
    expect(visitor.settle().page.get_by_text("This link needs")).to_have_count(0)
    # A link drops the products that its network lacks, so these show that it was read by day.
    assert parse_qs(urlsplit(page.url).query)["train-columns"] == ["2024-03-04", "2024-03-05"]
