import sys

import pytest
from playwright.sync_api import expect

from asm_core.figures.style import POLICY_STYLES
from tests.browser.driver import dashboard
from tests.browser.test_overview import expected_tgp
from tests.conftest import ROOT

STREAMLIT_RUN = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.port")


@pytest.mark.parametrize(
    ("path", "content"),
    [
        ("step_through", ".player"),
        ("trade_off", ".finding"),
        ("learn", ".board"),
    ],
)
def test_each_page_works_as_a_servers_first_request(visit, spare_port, path, content):
    """Network is opened cold by the download test, and Overview by the install test."""
    with dashboard(STREAMLIT_RUN, cwd=ROOT, port=spare_port) as fresh:
        visitor = visit(f"{path}?k=4", at=fresh)
        expect(visitor.page.locator(content).first).to_be_visible()
        expect(visitor.page.get_by_test_id("stTopNavLink")).to_have_count(6)
        visitor.is_at(rf"/{path}\?k=4$")


def test_the_set_up_survives_pages_and_a_link_reproduces_the_view(visit):
    visitor = visit()
    visitor.choose("Network", "Karate club")
    visitor.is_at("graph=karate")
    visitor.fill("Seeds in all", 2)
    visitor.is_at("k=2&l=2")
    visitor.go("Learn").go("Trade-off").view("What it costs")
    expect(visitor.finding).to_contain_text("the first wait")
    friend = visit(visitor.page.url.split("/")[-1])
    expect(friend.finding).to_have_text(visitor.settle().finding.inner_text())
    assert friend.cells() == visitor.cells()
    expect(friend.page.get_by_role("spinbutton", name="Seeds in all")).to_have_value("2")
    visitor.page.go_back()
    visitor.is_at("/learn.*graph=karate")


def test_a_closed_popover_does_not_bring_back_its_old_value(visit):
    visitor = visit("?graph=karate&k=3&l=1")
    with visitor.opened("Strength"):
        visitor.fill("Its reach", 12)
        visitor.is_at("usual-reach=12")
    visitor.settle().click("The paper's set-up")
    visitor.sees("Strength: assumed")
    visitor.settle().click("Back to my set-up")
    visitor.sees("Strength: 6 seeds reached 12")
    visitor.settle().choose("Network", "Les Mis")
    visitor.sees("Strength: assumed")
    visitor.settle().fill("Seeds in all", 4)
    visitor.is_at(r"\?tasks=audience&usual-reach=auto&graph=lesmis&k=4&l=1$")
    with visitor.opened("Strength"):
        expect(visitor.page.get_by_role("spinbutton", name="Its reach")).to_have_value("")


def test_bad_link_values_fall_back_with_a_note(visit):
    visitor = visit("?graph=karate&k=99&l=-1&tasks=columns&precision=<b>x</b>")
    for note in ("k = 99 is more than the people", "l must be a whole number", "has none"):
        visitor.sees(note)
    visitor.is_at(r"\?graph=karate&k=34$")
    expect(visitor.finding).to_be_visible()


def test_four_sessions_at_once_get_their_own_results(visit):
    cases = [(3, 11), (4, 12), (5, 13), (3, 14)]
    visitors = [visit(f"trade_off?k={k}&seed={seed}", settle=False) for k, seed in cases]
    for visitor, (k, seed) in zip(visitors, cases, strict=True):
        expect(visitor.finding).to_be_visible()
        assert visitor.curves()[POLICY_STYLES["tgp"].name] == pytest.approx(
            expected_tgp(k, seed=seed)
        )


def test_the_dark_theme_reaches_the_player(visit):
    visitor = visit("step_through")
    expect(visitor.page.locator(".player")).to_have_css("color", "rgb(28, 35, 48)")
    visitor.page.emulate_media(color_scheme="dark")
    expect(visitor.page.locator(".player")).to_have_css("color", "rgb(237, 240, 244)")


def test_nethept_offline_says_where_to_put_it(visit):
    visitor = visit("network?graph=nethept")
    visitor.click("Download NetHEPT")
    visitor.sees("ASM_DATA_DIR")
    expect(visitor.page.locator("h1")).to_have_text("Co-authors")


def test_nethept_is_downloaded_on_a_click(visit, spare_port, mirror, public_graph):
    url = mirror(public_graph("NetHEPT.txt").read_bytes())
    with dashboard(port=spare_port, ASM_NETHEPT_URL=url) as fresh:
        visitor = visit("network?graph=nethept", at=fresh)
        visitor.click("Download NetHEPT")
        visitor.sees("31,376 two-way ties")
