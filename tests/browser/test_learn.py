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
    visitor.page.get_by_text("Check these numbers").click()
    visitor.sees("their sum: 2.026")
    visitor.sees("which makes 7.24")
    assert len(load_network(visitor.download("The twelve")).labels) == 12
    visitor.click("It fizzles", "radio")
    expect(visitor.finding).to_contain_text("would add")

    visitor.click("Next")
    expect(visitor.finding).to_contain_text("The best all-rounder is F")
    for product in ("Running shoes ★ A", "Cookbook ★ E", "Board game ★ J"):
        visitor.sees(product)

    visitor.click("Next")
    visitor.sees("RMG chooses otherwise 67% of the time")
    exact = exact_table(twin.on_columns(load_network("teaching")), 3, ["tgp"]).value
    expect(visitor.finding).to_contain_text(f"reaches {exact[1]:.2f} people")
    visitor.page.get_by_role("slider").press("ArrowRight")
    expect(visitor.finding).to_contain_text(f"reaches {exact[2]:.2f} people")

    visitor.click("Next")
    visitor.click("Try unseen products")
    expect(visitor.finding).to_contain_text("unseen ones")
    seen, unseen = visitor.curves().values()
    expect(visitor.finding).to_contain_text(re.compile(f"with {seen[0]:.1f} .* {unseen[0]:.1f}"))
    assert seen[0] - unseen[0] > 4 * abs(seen[-1] - unseen[-1])

    visitor.click("Our extension", "radio")
    visitor.click("Trust the average product", "radio")
    expect(visitor.finding).to_contain_text(re.compile("^[23] of the 3 later seeds went back"))
    visitor.click("Learn from who adopts", "radio")
    expect(visitor.finding).to_contain_text("None of the 3 later seeds")
    bars = visitor.page.evaluate("[...document.querySelector('.js-plotly-plot')._fullData[0].x]")
    assert bars == sorted(bars)  # the average product, a fixed list, the learner, TGP


def test_a_click_beats_greedy_on_the_one_hit_wonder(visit):
    visitor = visit("learn?lesson=6")
    visitor.click("Sign up N")
    visitor.sees("Somebody else does better")
    visitor.settle().click("Sign up S")
    visitor.sees("you reach 7.67, against TGP's 6.33")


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


def test_the_game_hides_its_product_until_people_are_signed_up(visit):
    visitor = visit("learn?lesson=6")
    visitor.click("Next")
    expect(visitor.finding).to_contain_text("Sign up seed 1 of 1")
    visitor.settle().click("3", "radio")
    for turn, name in enumerate("KMH", 1):
        expect(visitor.finding).to_contain_text(f"Sign up seed {turn} of 3")
        expect(visitor.settle().page.get_by_text("Promote the")).to_have_count(0)
        visitor.click(f"Seed {name}")
    visitor.sees("TGP on the same luck: F")  # the best all-rounder
    exact = exact_table(twin.on_columns(load_network("teaching")), 3, ["tgp"]).value
    visitor.sees(f"{exact[3]:.2f} with 3 in advance, and {exact[0]:.2f} with none")
    visit("learn?lesson=7&game-l=1&picks=F").sees("Seed 2 of 3")


def test_one_switch_shows_the_papers_notation_in_lessons_and_the_replay(visit):
    visitor = visit("learn?lesson=5")
    visitor.sees("Shaojie Tang and Jing Yuan")
    expect(visitor.page.locator(".katex")).to_have_count(0)
    visitor.page.get_by_text("The paper's notation").click()
    visitor.sees("TGP is Algorithm 1")
    visitor.is_at("notation=true")
    paper = visitor.settle().go("Step through").page.locator(".paper")
    for steps, line in ((0, "line 3:"), (4, "lines 4–6"), (3, "line 9:")):
        for _ in range(steps):
            visitor.click("Forward")
        expect(paper).to_contain_text(f"Algorithm 1, {line}")
    for link, words in (
        ("play=learner", "Our extension"),
        ("play=rmg", "A baseline"),
        ("play=trgp", "Algorithm 2, lines 3–5"),
    ):
        expect(visit(f"step_through?notation=true&{link}").page.locator(".paper")).to_contain_text(
            words
        )


def test_back_goes_to_the_lesson_before(visit):
    visitor = visit("learn")
    for title in ("adds less", "watching"):
        visitor.settle().click("Next")
        expect(visitor.page.locator("h1")).to_contain_text(title)
    for title in ("adds less", "cascade"):
        visitor.settle().page.go_back()
        expect(visitor.page.locator("h1")).to_contain_text(title)
