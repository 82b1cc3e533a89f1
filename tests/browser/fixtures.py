"""Fixtures for tests in a browser, in whichever folder they are."""

import pytest

from tests.browser.driver import Visitor, chromium, chromium_path, dashboard, free_port
from tests.lacking import lacking

# A test's page lives for seconds, too briefly for optimised scripts to repay their compiling.
SHORT_LIVED = "--js-flags=--no-turbofan --no-maglev --single-threaded-gc --min-semi-space-size=64"


@pytest.fixture(scope="session")
def browser():
    if not chromium_path():
        lacking("no Chromium on PATH or in CHROMIUM")
    with chromium(SHORT_LIVED) as started:
        yield started


@pytest.fixture(scope="session")
def context(browser):
    """Tabs share the browser's cache. Each is still a session of its own."""
    return browser.new_context(viewport={"width": 1280, "height": 720})


@pytest.fixture(scope="session")
def address(refusing_port):
    nowhere = f"http://127.0.0.1:{refusing_port}/"
    with dashboard(ASM_NETHEPT_URL=nowhere, ASM_OFFICE_URL=nowhere) as started:
        yield started


@pytest.fixture(scope="session")
def spare_port():
    """For servers that start afresh. At one address, the browser's cache serves them all."""
    return free_port()


@pytest.fixture
def visit(context, address):
    """Opens a session. Tabs are used again, since a new one takes seconds to load its scripts."""
    visitors = []

    def open_session(path="", at=address, settle=True):
        tabs = context.pages[len(visitors) :]
        visitors.append(Visitor(tabs[0] if tabs else context.new_page(), at, path))
        return visitors[-1].settle() if settle else visitors[-1]

    yield open_session
    for visitor in visitors:
        visitor.leave(address)
    assert [fault for visitor in visitors for fault in visitor.faults] == []
