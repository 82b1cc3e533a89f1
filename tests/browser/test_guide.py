"""The guide's demo: each link shows the sentence that the guide quotes below it."""

import re

from playwright.sync_api import expect

from tests.conftest import ROOT

LINK_OR_QUOTE = re.compile(r"\(http://localhost:8501/([^)]*)\)|^> (.*)", re.M)


def test_each_link_of_the_demo_says_what_the_guide_quotes(visit, address):
    visitor, quotes = visit(), 0
    guide = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
    for link, quote in LINK_OR_QUOTE.findall(guide):
        if quote:
            expect(visitor.finding).to_contain_text(quote)
            quotes += 1
        else:
            visitor.page.goto(f"{address}/{link}")
            visitor.settle()
    assert quotes >= 8
