import re

from playwright.sync_api import expect

from asm_core import exact_table, load_network
from tests import twin


def test_each_lesson_makes_its_point(visit):
    visitor = visit("learn")
    expect(visitor.page.locator("text.tie")).to_have_count(14)
    visitor.click("Seed A")
    expect(visitor.finding).to_contain_text("This time A reached")
    reached = int(re.search(r"reached (\d+)", visitor.finding.inner_text()).group(1))
    expect(visitor.page.locator(".dot.fresh, .dot.earlier")).to_have_count(reached)

    visitor.click("Next")
    visitor.sees("Add a seed near the first")
    visitor.settle().click("Seed B")
    expect(visitor.finding).to_contain_text("their cascades overlap")

    visitor.click("Next")
    expect(visitor.finding).to_contain_text("would be a wasted seed")
    visitor.sees("adaptive submodular")
    visitor.click("It fizzles", "radio")
    expect(visitor.finding).to_contain_text("would add")

    visitor.click("Next")
    expect(visitor.finding).to_contain_text("The best all-rounder is F")
    for product in ("Running shoes ★ A", "Cookbook ★ E", "Board game ★ J"):
        visitor.sees(product)

    visitor.click("Next")
    visitor.click("Try unseen products")
    expect(visitor.finding).to_contain_text("unseen ones")
    seen, unseen = visitor.curves().values()
    expect(visitor.finding).to_contain_text(re.compile(f"with {seen[0]:.1f} .* {unseen[0]:.1f}"))
    assert seen[0] - unseen[0] > 4 * abs(seen[-1] - unseen[-1])

    visitor.click("Next")
    visitor.sees("RMG chooses otherwise 67% of the time")
    exact = exact_table(twin.on_columns(load_network("teaching")), 3, ["tgp"]).value
    expect(visitor.finding).to_contain_text(f"reaches {exact[1]:.2f} people")
    visitor.page.get_by_role("slider").press("ArrowRight")
    expect(visitor.finding).to_contain_text(f"reaches {exact[2]:.2f} people")

    visitor.click("Next")
    visitor.click("Trust the average product", "radio")
    expect(visitor.finding).to_contain_text(re.compile("^[23] of the 3 later seeds went back"))
    visitor.click("Learn from who adopts", "radio")
    expect(visitor.finding).to_contain_text("None of the 3 later seeds")
    bars = visitor.page.evaluate("[...document.querySelector('.js-plotly-plot')._fullData[0].x]")
    assert bars == sorted(bars)  # the average product, a fixed list, the learner, TGP


def test_the_guarantees_are_drawn(visit):
    visitor = visit("learn?lesson=6")
    expect(visitor.finding).to_contain_text("TGP is promised 50%")
    curves = visitor.curves()
    rows = zip(curves["TGP's floor"], curves["TGP"], curves["Best possible"], strict=True)
    assert all(floor < value <= best + 1e-9 for floor, value, best in rows)
    visitor.click("Profit", "radio")
    expect(visitor.finding).to_contain_text("TRGP is promised")
    visitor.click("Sensors", "radio")
    visitor.sees("sensors that may fail")
    visitor.page.get_by_text("Remark 2").click()
    visitor.sees("The gain grew from 0.5 to 1")


def test_the_game(visit):
    visitor = visit("learn?lesson=7")
    visitor.click("Seed K")
    expect(visitor.finding).to_contain_text("Seed 2 of 3")
    visitor.settle().click("Seed K")
    visitor.sees("K is already reached")
    visitor.settle().click("Seed M")
    expect(visitor.finding).to_contain_text("Seed 3 of 3")
    visitor.settle().click("Seed H")
    expect(visitor.finding).to_contain_text(re.compile("TGP wins on this luck.*you passed up"))
    visitor.sees("You: K, M, H")
    visitor.sees("TGP on the same luck: A")
    visitor.click("Play again")
    visitor.sees("Promote the cookbook")


def test_the_game_by_keyboard_keeps_its_place_and_finds_no_fault_with_tgps_picks(visit):
    visitor = visit("learn?lesson=7&picks=A&picks=nobody")
    expect(visitor.finding).to_contain_text("Seed 2 of 3")
    person = visitor.page.get_by_role("button", name="Seed E")
    person.press("Enter")
    expect(visitor.finding).to_contain_text("Seed 3 of 3")
    expect(visitor.settle().page.locator(".seed")).to_have_count(2)
    expect(person).to_be_focused()
    visitor.page.get_by_role("button", name="Seed J").press("Space")
    expect(visitor.finding).to_contain_text(re.compile("A draw.*Each was the best there was"))
    visitor.is_at("picks=A&picks=E&picks=J$")


def test_back_goes_to_the_lesson_before(visit):
    visitor = visit("learn")
    for title in ("adds less", "watching"):
        visitor.settle().click("Next")
        expect(visitor.page.locator("h1")).to_contain_text(title)
    for title in ("adds less", "cascade"):
        visitor.settle().page.go_back()
        expect(visitor.page.locator("h1")).to_contain_text(title)
