import pytest

from tests.browser.driver import Visitor, chromium, chromium_path, dashboard
from tests.conftest import lacking


@pytest.fixture(scope="package")
def browser():
    if not chromium_path():
        lacking("no Chromium on PATH or in CHROMIUM")
    with chromium() as started:
        yield started


@pytest.fixture(scope="package")
def context(browser):
    """Tabs share the browser's cache. Each is still a session of its own."""
    return browser.new_context(viewport={"width": 1280, "height": 720})


@pytest.fixture(scope="package")
def address(refusing_port):
    with dashboard(ASM_NETHEPT_URL=f"http://127.0.0.1:{refusing_port}/") as started:
        yield started


@pytest.fixture
def visit(context, address):
    visitors = []

    def open_tab(path="", at=address, settle=True):
        visitors.append(Visitor(context, at, path))
        return visitors[-1].settle() if settle else visitors[-1]

    yield open_tab
    for visitor in visitors:
        visitor.page.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
