"""The guide's demo: each link shows the sentence that the guide quotes below it."""

import re

import pytest

from tests.conftest import ROOT
from tests.dashboard.whole_app import finding, finished, instrument, opened

LINK_OR_QUOTE = re.compile(r"\(http://localhost:8501/(\w*)\??([^)]*)\)|^> (.*)", re.M)


def headline(app):
    data = instrument(app)
    if "own" in data:
        return data["own"]["headline"]
    return data["headlines"][data["sizes"].index(data["l"])]


@pytest.mark.long
def test_each_link_of_the_demo_says_what_the_guide_quotes():
    quotes = 0
    guide = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
    for path, query, quote in LINK_OR_QUOTE.findall(guide):
        if not quote:
            app = finished(opened(path or "overview", query))
            main_sentence = finding if path else headline
        else:
            assert quote in main_sentence(app)
            quotes += 1
    assert quotes >= 8
