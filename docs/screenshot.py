"""Makes the README's picture: make screenshot"""

from pathlib import Path

from tests.browser.driver import Visitor, chromium, dashboard

with chromium() as browser, dashboard() as address:
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    visitor = Visitor(context.new_page(), address)
    visitor.sees("Each picture is")
    visitor.settle().page.screenshot(path=Path(__file__).with_suffix(".png"), animations="disabled")
