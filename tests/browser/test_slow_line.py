"""Nothing that a visitor enters is lost, with 0.7 s of delay each way or a line that stalls."""

from random import Random
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, load_campaign, load_network, train
from tests.browser.driver import KEPT, Visitor
from tests.browser.relay import Relay

FIELDS = {"k": "Seeds in all", "train-tasks": "Past products", "test-tasks": "New products"}


@pytest.fixture(scope="module")
def line(address):
    with Relay(address, 0.7).running() as relay:
        yield relay


@pytest.fixture(scope="module")
def tab(browser, line):
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        yield context.new_page()


@pytest.fixture
def visit(tab, line):
    visitors = []

    def open_session(path):
        visitors.append(Visitor(tab, line.address, path))
        return visitors[-1].settle()

    yield open_session
    for visitor in visitors:
        visitor.leave(line.address)
        assert visitor.faults == []


def link_of(visitor):
    return {name: value for name, (value,) in parse_qs(urlsplit(visitor.page.url).query).items()}


def test_a_series_of_edits_ends_with_the_last_of_each(visit):
    visitor, luck = visit("network?graph=karate&k=9&l=1&train-tasks=9&test-tasks=9"), Random(7)
    edits = [(luck.choice([*FIELDS]), luck.randint(10, 19)) for _ in range(12)]
    edits += [("k", 7), ("k", 8), ("k", 7), ("test-tasks", 5), ("train-tasks", 4)]
    for name, value in edits:
        visitor.fill(FIELDS[name], value)
        visitor.page.wait_for_timeout(luck.choice([0, 100, 400, 800, 1500]))  # the visitor's pace
    visitor.is_at("train-tasks=4&")
    wanted = {name: str(value) for name, value in edits}
    assert link_of(visitor.settle()) == wanted | {"graph": "karate", "l": "1"}
    for name, value in wanted.items():
        expect(visitor.page.get_by_role("spinbutton", name=FIELDS[name])).to_have_value(value)


def test_edits_that_arrive_together_all_count(visit, line):
    visitor = visit("network?graph=karate&k=5&l=1")
    with line.stalled():
        visitor.fill(FIELDS["test-tasks"], 3)
        for k in (4, 5, 4):  # each also gives the slider another range, and so another widget
            visitor.fill(FIELDS["k"], k)
        visitor.page.get_by_test_id("stSidebar").get_by_role("slider").first.press("ArrowRight")
    visitor.is_at("test-tasks=3&.*k=4&l=2$")


def test_a_late_answer_does_not_move_the_front_pages_l_back(visit):
    visitor = visit("?graph=karate&l=0&rounds=4")
    visitor.has_the_whole_overview()
    for l in range(1, 6):
        visitor.page.get_by_role("slider", name="in advance (l)").press("ArrowRight")
        assert f"With {l} of 6" in visitor.finding.inner_text()
        visitor.page.wait_for_timeout(500)  # the visitor's pace
    visitor.is_at("l=5$")


def test_a_campaign_runs_to_its_end_and_is_then_forgotten(visit, line, tmp_path):
    problem = CascadeProblem(load_network("teaching"), Settings(tasks="columns"))
    expected = train(problem, "tgp", k=3, l=2).start("Cookbook")
    expected.save(path := tmp_path / "start.campaign")
    visitor = visit("campaign")
    listed, paste = visitor.page.locator(".contact b"), visitor.paste
    visitor.upload(path)
    visitor.sees(KEPT)

    with line.stalled():
        for place in (0, 1):
            visitor.page.get_by_role("button", name="Declined").nth(place).click()
    for seed in expected.next_seeds():
        expected.decline(seed)
    expect(listed).to_have_text(expected.next_seeds())

    adopters = [name for name in problem.labels if name not in expected.next_seeds()][:4]
    visitor.click(f"Mark {adopters[0]}")
    visitor.click(f"Mark {adopters[1]}")
    paste(adopters[2])
    paste(adopters[3])
    visitor.page.get_by_role("button", name="Record").dblclick()
    expected.observe(adopters)
    expect(listed).to_have_text(expected.next_seeds())

    late = [
        name for name in problem.labels if name not in {*adopters, *expected.history[-1].listed}
    ]
    paste(late := next(name for name in late if name not in expected.next_seeds()))
    visitor.sees("Record 1 person")
    visitor.sees(KEPT)
    visitor.settle().page.reload()
    visitor.click("Record 1 person")
    expected.observe([late])
    visitor.sees("What next?")
    assert load_campaign(visitor.settle().download("Save to a file")).history == expected.history

    with visitor.opened("More"):
        visitor.click("Forget my data")
        visitor.click("Forget them")
    visitor.sees("are forgotten")
    assert visitor.stored() == []
