"""The links that release 6447afc adds, and what it left in browsers. Never edit this file.

`6447afc-browser.json` is a browser's whole store after a back-test by topic, a version 3 campaign
with one launch, and a version 2 unfinished report that remembers how an export was read. It also
holds the link that the visitor was on, and the campaign's open list.
"""

from playwright.sync_api import expect

from tests.released.test_6447afc_api import STORED
from tests.released.test_fa83e36_links import RESTORE, settled_on

# Without the remembered answer, only "Paid" would count.
EXPORT = "id,status\nbo-fan0,Held\nbo-fan2,Failed\ncy-fan7,Held\nann-fan3,Paid"


def test_every_parameter_and_choice_is_kept(visit):
    choices = {"read": ["product:topic", "split:half", "details:x", "details:y", "dates:unix"]}
    assert settled_on(visit, choices) == choices


def test_what_a_browser_kept_opens_whole(visit, address):
    visitor = visit("_stcore/health", settle=False)
    page = visitor.page
    page.evaluate(RESTORE, STORED["files"])
    page.goto(f"{address}/network?{STORED['link']}")
    expect(page.locator("h1")).to_have_text("topics.csv")
    visitor.sees("2024-03-01")  # the cut

    page.goto(f"{address}/campaign?{STORED['link']}")
    for text in ("ann-fan0", "ann-fan2", "Zed Quux"):  # the launch, then the draft
        visitor.sees(text)
    visitor.settle().paste(EXPORT)
    visitor.sees("Add 3 people")
