"""Links as release e390514 documents them. Never edit this file: add parameters instead.

A link leaves out what is default and drops what is unknown or bad, so the address that a page
settles on shows how each parameter was taken.
"""

import re
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from playwright.sync_api import expect

PARAMETERS = {  # the default, and another value
    "graph": ("community", "teaching"),
    "k": (6, 4),
    "l": (3, 1),
    "tasks": ("auto", "columns"),
    "train-tasks": (20, 1000),
    "test-tasks": (20, 1000),
    "rounds": (64, 2000),
    "seed-cost": (5, 2),
    "memory-mb": (1500, 8000),
    "p-high": (0.1, 0.2),
    "p-low": (0.01, 0.02),
    "difference": (1, 0.5),
    "test-on-training": ("false", "true"),
    "precision": ("standard", "quick"),
    "seed": (0, 7),
    "objective": ("spread", "profit"),
    "person-value": (1, 3),
    "cost-model": ("flat", "degree"),
    "play": ("tgp", "race"),
    "product": (1, 2),
    "luck": (1, 9),
    "chart": ("l", "cost"),
    "cost": ("waits", "seconds"),
    "rule": ("keep", "waits"),
    "keep": (95, 80),
    "waits": (2, 1),
    "every-l": ("false", "true"),
    "lesson": (1, 2),
}
EMPTY_BY_DEFAULT = {
    "file": ["ties.csv@0123456789ab"],
    "cost-file": ["costs.csv@0123456789ab"],
    "read": ["directed:false"],
    "train-columns": ["Cookbook", "Board game"],
    "test-columns": ["Running shoes"],
    "also": ["trgp", "degree", "random"],
    "seeds": ["A", "B"],
}
CHOICES = {
    "graph": "coauthors karate lesmis nethept upload",
    "tasks": "paper trivalency audience",
    "precision": "high",
    "play": "rmg gt trgp",
    "chart": "sources k paper",
}
LESSONS = [
    "cascade",
    "adds less",
    "watching",
    "different seeds",
    "in advance",
    "from the best",
    "beat the algorithm",
]


def settled_on(visit, parameters):
    """Learn ignores the set-up, so it runs nothing. The unknown parameter shows when it is read."""
    visitor = visit(f"learn?unknown=1&{urlencode(parameters, doseq=True)}")
    expect(visitor.page).not_to_have_url(re.compile("unknown"))
    assert visitor.page.get_by_text("In this link").count() == 0
    return parse_qs(urlsplit(visitor.page.url).query)


@pytest.mark.parametrize(
    ("path", "title"),
    [
        ("", "Overview"),
        ("network", "Network"),
        ("step_through", "Step through"),
        ("trade_off", "Trade-off"),
        ("learn", "Learn"),
    ],
)
def test_page_paths(visit, path, title):
    page = visit(path).page
    expect(page).to_have_title(re.compile(f"^{title}"))
    assert urlsplit(page.url).path == f"/{path}"


def test_every_default(visit):
    assert settled_on(visit, {name: default for name, (default, _) in PARAMETERS.items()}) == {}


def test_every_parameter_is_kept(visit):
    others = {name: [str(other)] for name, (_, other) in PARAMETERS.items()} | EMPTY_BY_DEFAULT
    assert settled_on(visit, others) == others


@pytest.mark.parametrize("place", range(5))
def test_every_other_choice_is_kept(visit, place):
    chosen = {name: values.split()[place : place + 1] for name, values in CHOICES.items()}
    chosen = {name: value for name, value in chosen.items() if value}
    assert settled_on(visit, chosen) == chosen


@pytest.mark.parametrize(("number", "topic"), list(enumerate(LESSONS, 1)))
def test_lessons_keep_their_numbers(visit, number, topic):
    expect(visit(f"learn?lesson={number}").page.locator("h1")).to_contain_text(topic)
