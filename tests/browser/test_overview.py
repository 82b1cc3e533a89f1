import re

import pytest
from playwright.sync_api import expect

from asm_core import CascadeProblem, Settings, load_network, sweep
from asm_core.figures.style import POLICY_STYLES
from tests.browser.driver import Visitor

DRAG_TO = """(slider, l) => {
    slider.value = l;
    for (const name of ["input", "change"]) slider.dispatchEvent(new Event(name));
}"""


def expected_tgp(k=6, **changes):
    settings = Settings(tasks="audience", train_tasks=20, test_tasks=20, rounds=64, **changes)
    result = sweep(CascadeProblem(load_network("community"), settings), k, policies=["tgp"])
    return result.table.spread.tolist()


def slider(visitor):
    return visitor.page.get_by_role("slider", name="in advance (l)")


def test_moving_l_changes_everything_without_the_server(visit):
    visitor, tgp = visit(), expected_tgp()
    at = visitor.page.locator
    assert visitor.curves()[POLICY_STYLES["tgp"].name] == pytest.approx(tgp)
    visitor.page.evaluate("WebSocket.prototype.send = () => {}; 0")
    for l in (0, 5):
        slider(visitor).fill(str(l))
        assert f"you reach {tgp[l]:.0f} people" in visitor.finding.inner_text()
        assert at(".curves b").first.inner_text() == f"{tgp[l]:.1f}"
        assert [at(f"figure path.{kind}").count() for kind in ("initial", "chosen")] == [
            3 * l,
            3 * (6 - l),
        ]
        totals = [int(text.split()[0]) for text in at(".score b").all_inner_texts()]
        assert at("figure .dot.reached").count() == sum(totals)


def test_it_is_the_same_l_on_every_page_and_scenarios_change_the_result(visit):
    visitor = visit("?l=2")
    slider(visitor).press("ArrowLeft")
    visitor.is_at(r"\?l=1$")
    visitor.click("Products alike")
    expect(visitor.finding).to_contain_text(f"reach {expected_tgp(difference=0.1)[1]:.0f} people")
    visitor.go("Network")
    expect(slider(visitor)).to_have_value("1")
    slider(visitor).press("ArrowRight")
    visitor.is_at("l=2")
    expect(visitor.go("Overview").finding).to_contain_text("With 2 of 6 seeds")
    visitor.fill("Seeds in all", 1)
    expect(visitor.finding).to_contain_text("With every seed chosen in advance")
    visitor.click("What if you do not?")
    visitor.is_at("trade_off.*unknown-product=true")


def test_a_phone_has_l_the_pictures_and_the_chart_on_its_first_screen(browser, address):
    with browser.new_context(viewport={"width": 390, "height": 844}) as phone:
        visitor = Visitor(phone.new_page(), address)
        for part in ("figure:last-child", "input", ".plot"):
            expect(visitor.page.locator(f".instrument {part}")).to_be_in_viewport(ratio=0.99)


def test_at_a_large_k_the_slider_stops_only_where_the_headline_can_follow(visit):
    visitor = visit("?k=30&l=1&train-tasks=2&test-tasks=3&rounds=2").has_the_whole_overview()
    label = visitor.page.locator(".dial label b")
    expect(label).to_have_text("l = 0")
    expect(visitor.finding).to_contain_text("none of 30")
    visitor.sees("Your 1 was not run")
    for move, l in ((lambda s: s.press("ArrowRight"), 8), (lambda s: s.evaluate(DRAG_TO, 14), 15)):
        move(slider(visitor))
        expect(slider(visitor)).to_have_value(str(l))
        expect(label).to_have_text(f"l = {l}")
        expect(visitor.finding).to_contain_text(f"{l} of 30")
        visitor.is_at(f"l={l}$")


def test_back_undoes_the_unknown_product(visit):
    visitor = visit().has_the_whole_overview()
    visitor.click("What if you do not?")
    visitor.is_at("trade_off.*unknown-product=true")
    expect(visitor.finding).to_contain_text("fixed list")
    visitor.settle().page.go_back()
    expect(visitor.page).to_have_title(re.compile("^Overview"))
    expect(visitor.has_the_whole_overview().go("Trade-off").finding).to_contain_text("the product")
    assert "unknown" not in visitor.page.url


def test_clicks_drop_and_sign_up_people_and_their_campaign_starts_with_them(visit):
    visitor = visit("?test-tasks=6&rounds=16").has_the_whole_overview()
    page, picture = visitor.page, visitor.page.locator(".instrument figure").first
    usual = visitor.finding.inner_text()

    def click_on(mark):
        box = mark.bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    click_on(picture.locator(".seed.initial").first)
    expect(visitor.finding).to_contain_text("With your 2 in advance")
    click_on(visitor.has_the_whole_overview().page.locator("figure .seed.chosen").first)
    expect(visitor.finding).to_contain_text("With your 3 in advance")
    expect(page.locator(".plot .own")).to_have_count(1)
    with visitor.opened("Your people"):
        page.get_by_role("combobox", name="your own people").fill("runner 5")
        page.get_by_role("option", name="Runner 5", exact=True).click()
        expect(visitor.finding).to_contain_text("With your 4 in advance")
        page.keyboard.press("Escape")  # the list, and then the popover
    key = visitor.has_the_whole_overview().page.locator(".key div").first
    people = re.split(", | and ", key.inner_text().partition(": ")[2])
    slider(visitor).press("ArrowLeft")
    expect(visitor.finding).to_contain_text("With 3 of 6")
    visitor.go("Trade-off").click("Run this campaign")
    visitor.click("Rehearse")
    expect(page.locator(".contact b").first).to_have_text(people[0])
    assert page.locator(".contact b").all_inner_texts()[:4] == people
    visitor.go("Overview").has_the_whole_overview().click("Let TGP choose")
    expect(visitor.finding).to_contain_text("With 4 of 6")
    slider(visitor).press("ArrowLeft")
    expect(visitor.finding).to_have_text(usual)
    assert "initial-set" not in page.url
