"""Makes the README's picture: make screenshot"""

from pathlib import Path

from tests.browser.driver import Visitor, chromium, dashboard

FIRST_ADAPTIVE_PICK = 7

with chromium() as browser, dashboard() as address:
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    visitor = Visitor(context.new_page(), address, "step_through").settle()
    for _ in range(FIRST_ADAPTIVE_PICK):
        visitor.click("Forward")
    visitor.page.mouse.move(0, 0)
    visitor.page.screenshot(path=Path(__file__).with_suffix(".png"), animations="disabled")
