"""Makes the pictures of the README and the guide: make screenshot"""

from pathlib import Path
from shutil import copyfile

from asm_core.paths import DATA
from tests.browser.driver import KEPT, Visitor, chromium, dashboard

PICTURES = Path(__file__).parent / "pictures"
DEMO = {  # a picture's name, its link, and words that appear once it is whole
    "overview": ("", "Each picture is"),
    "replay": ("step_through?step=8", "One run is an anecdote"),
    "plan": ("trade_off", "Bands are 95%"),
    "how-sure": ("trade_off?chart=sure", "The range allows"),
}


def save(visitor: Visitor, name: str, words: object) -> None:
    visitor.sees(words)
    page = visitor.settle().page
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)  # for charts to be drawn
    page.screenshot(path=PICTURES / f"{name}.png", animations="disabled")


def animate_l(visitor: Visitor) -> None:
    visitor.has_the_whole_overview().page.locator("summary", has_text="Save").click()
    copyfile(visitor.download("An animation"), PICTURES / "moving-l.gif")


def from_a_file_to_a_campaign(visitor: Visitor) -> None:
    visitor.upload(DATA / "topics.csv")
    save(visitor, "columns", "Is this how to read it?")
    visitor.click("Yes, go on")
    save(visitor, "products", "What are the products?")
    visitor.click("Back-test by topic")
    visitor.sees("How far did a past campaign spread?")
    visitor.settle().fill("People it reached", 14)
    visitor.is_at("usual-reach=14")
    save(visitor.settle().go("Trade-off"), "own-plan", "Bands are 95%")
    visitor.click("Run this campaign")
    visitor.click("Start")
    save(visitor, "campaign", KEPT)


if __name__ == "__main__":
    with chromium() as browser, dashboard() as address:
        context = browser.new_context(viewport={"width": 1280, "height": 720})
        for name, (link, words) in DEMO.items():
            save(Visitor(context.new_page(), address, link), name, words)
        animate_l(Visitor(context.new_page(), address))
        from_a_file_to_a_campaign(Visitor(context.new_page(), address, "network").settle())
