from axe_playwright_python.sync_playwright import Axe

from tests.browser.driver import KEPT

STREAMLITS_OWN = "stFileUploaderDropzone"


def faults(visitor):
    visitor.settle().page.wait_for_function(
        "document.getAnimations().every((each) => each.playState !== 'running')"
    )
    found = Axe().run(visitor.page).response["violations"]
    nodes = [(rule["id"], node["html"]) for rule in found for node in rule["nodes"]]
    return [(rule, html) for rule, html in nodes if STREAMLITS_OWN not in html]


def test_axe_finds_nothing_of_ours_on_any_page(visit):
    visitor = visit("?graph=teaching&k=3&l=1")
    visitor.page.emulate_media(color_scheme="dark")  # where contrast is tightest
    for page in ("Network", "Step through", "Learn", "Overview", "Trade-off"):
        assert faults(visitor.go(page)) == [], page
    visitor.click("Run this campaign")
    visitor.sees(KEPT)
    assert faults(visitor) == []
