"""One short journey for each page. These are the only tests in a browser that `make test` runs."""

import re

import pytest
from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, load_network, recommend, sweep, train
from tests.browser.driver import KEPT

pytestmark = pytest.mark.smoke

LINK = "k=3&l=1&train-tasks=4&test-tasks=4&rounds=8"


@pytest.fixture(scope="module")
def problem():
    settings = Settings(tasks="audience", train_tasks=4, test_tasks=4, rounds=8)
    return CascadeProblem(load_network("community"), settings)


def test_the_overview_follows_l(visit, problem):
    visitor, spreads = visit(f"?{LINK}"), sweep(problem, 3, policies=["tgp"]).table.spread
    expect(visitor.finding).to_contain_text(f" {spreads[1]:.0f} people")
    visitor.page.get_by_role("slider", name="in advance (l)").fill("2")
    expect(visitor.finding).to_contain_text(f" {spreads[2]:.0f} people")
    visitor.is_at("l=2")


def test_the_network_page_takes_a_file(visit, tmp_path):
    (path := tmp_path / "ties.csv").write_text("from,to\nann,bo\nbo,cy\ncy,di\n")
    visitor = visit(f"network?{LINK}")
    visitor.upload(path)
    expect(visitor.page.locator("h1")).to_have_text("ties.csv")
    visitor.sees("4 people")
    visitor.is_at("graph=upload")


def test_step_through_replays_the_solvers_run(visit, problem):
    visitor = visit(f"step_through?{LINK}")
    visitor.click("Last step")
    spread = train(problem, "tgp", 3, 1).run().scores["spread"]
    expect(visitor.page.locator(".total b")).to_have_text(f"{spread:.0f}")


def test_the_trade_off_gives_the_solvers_advice(visit, problem):
    visitor, advice = visit(f"trade_off?{LINK}"), recommend(problem, 3)
    expect(visitor.finding).to_contain_text(f"{advice.expected.mean:.1f}")
    assert all(len(curve) > 1 for curve in visitor.curves().values())


def test_a_rehearsed_campaign_outlives_a_reload(visit):
    visitor = visit("campaign")
    visitor.click("Start a rehearsal")
    visitor.sees(KEPT)
    listed = visitor.page.locator(".contact b")
    names = listed.all_inner_texts()
    visitor.settle().page.reload()
    expect(listed).to_have_text(names)
    assert names


def test_the_first_lesson_spreads_from_a_click(visit):
    visitor = visit("learn")
    visitor.click("Seed A")
    expect(visitor.finding).to_contain_text(re.compile(r"reached \d"))
    reached = int(re.search(r"reached (\d+)", visitor.finding.inner_text()).group(1))
    expect(visitor.page.locator(".dot.fresh, .dot.earlier")).to_have_count(reached)
