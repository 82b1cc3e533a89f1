"""Starts the dashboard and drives it in Chromium. The benchmarks use this too."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ASM = (sys.executable, "-m", "asm_core", "--port")
PATIENCE_MS = 120_000  # the first start compiles
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_QUIET += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
# Which of the two it says depends on the browser, and on how it is run.
KEPT = re.compile("Kept in this browser|This browser may clear its copy")
_FAULT_IN_LOG = re.compile(r"Traceback|\b(asm_core|pages)[\\/]\S+\.py:\d+: \w+Warning")
_STORED = """new Promise((done) => {
    const opening = indexedDB.open("seeds-in-advance", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onsuccess = () => {
        const asking = opening.result.transaction("files").objectStore("files").getAllKeys();
        asking.onsuccess = () => (opening.result.close(), done(asking.result));
    };
})"""
# In one step, as a page may replace its chart between any two. A slow run shows a partial one.
_DRAWN = """(part) => {
    const plot = document.querySelector("[data-testid=stPlotlyChart], .plotly-graph-div");
    const unfinished = plot?.closest("[data-stale=true], .st-key-chart-partial");
    const drawn = plot?.querySelector(part) && !unfinished;
    const lines = drawn && plot.querySelector(part).closest(".js-plotly-plot")._fullData;
    return lines && lines.map(({ name, showlegend, y, text }) => (
        { name, showlegend, text, y: y && [...y] }
    ));
}"""
_COME_TO_REST = """async (element) => {
    const place = () => JSON.stringify(element.getBoundingClientRect());
    const isUnfolding = ({ effect }) => effect.target.tagName === "DETAILS";
    for (let before; before !== place() || document.getAnimations().some(isUnfolding); ) {
        before = place();
        element.scrollIntoView({ block: "center", behavior: "instant" });
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    }
}"""
expect.set_options(timeout=PATIENCE_MS / 2)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def chromium_path():
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _BROWSERS)), None)


@contextmanager
def chromium(*more_flags):
    with sync_playwright() as playwright:
        flags = [*_QUIET, "--no-first-run", "--disable-quic", "--disable-gpu", *more_flags]
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=flags)
        yield browser
        browser.close()


@contextmanager
def dashboard(*arguments, **more):
    """Yields a fresh server's address."""
    with server_process(*arguments, **more) as (address, _):
        yield address


@contextmanager
def server_process(command=ASM, cwd=None, port=None, **environment):
    """It has a cache of its own, and must log no traceback and no warning about our code."""
    port = port or free_port()
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as output:
        own = {"STREAMLIT_SERVER_HEADLESS": "true", "XDG_CACHE_HOME": folder, "ASM_DATA_DIR": ""}
        own["PYTHONWARNINGS"] = "default::DeprecationWarning,default::PendingDeprecationWarning"
        server = subprocess.Popen(
            [*command, str(port)],
            cwd=cwd or folder,
            env=os.environ | own | environment,
            stdout=output,
            stderr=output,
        )
        try:
            while "started on" not in log.read_text():
                assert server.poll() is None, log.read_text()
                time.sleep(0.1)
            assert f"started on 127.0.0.1:{port}" in log.read_text()
            yield f"http://127.0.0.1:{port}", server
        finally:
            server.kill()
            server.wait()
        assert not _FAULT_IN_LOG.search(log.read_text()), log.read_text()


class Visitor:
    """One tab. A script error, or a request to any other address, is a fault."""

    def __init__(self, page, address, path=""):
        self.page, self.faults = page, []
        self._listeners = {
            "pageerror": lambda error: self.faults.append(str(error)),
            "dialog": lambda dialog: self.faults.append(dialog.message),
            "request": lambda request: self._check(request.url, address),
        }
        for event, listener in self._listeners.items():
            page.on(event, listener)
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{address}/{path}")

    def leave(self, address):
        """Ends the session, and keeps the tab's compiled scripts for the next visitor."""
        for event, listener in self._listeners.items():
            self.page.remove_listener(event, listener)
        self.page.emulate_media(color_scheme="light")
        self.forget()
        self.page.goto(f"{address}/_stcore/health")

    def forget(self):
        """Empties the browser's store, as if the next visitor came on another computer."""
        self.page.evaluate("sessionStorage.clear()")
        self.page.evaluate(
            """new Promise((done) => Object.assign(indexedDB.deleteDatabase("seeds-in-advance"),
                {onsuccess: () => done(), onerror: () => done()}))"""
        )

    def stored(self):
        """The keys in the browser's store."""
        return self.page.evaluate(_STORED)

    def _check(self, url, address):
        if url.startswith("http") and not url.startswith(address):
            self.faults.append(f"asked for {url}")

    def settle(self):
        self.page.wait_for_selector("[data-test-script-state=notRunning] h1")
        expect(self.page.locator("[data-testid=stSkeleton], [data-stale=true]")).to_have_count(0)
        assert self.page.get_by_test_id("stException").count() == 0
        return self

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()

    def go(self, title):
        self.click(title, "link")
        expect(self.page).to_have_title(re.compile(f"^{title}"))
        return self.settle()

    def fill(self, label, value):
        field = self.page.get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.evaluate(_COME_TO_REST)  # a scroll that ends late would close the list
        box.click()
        self.click(option, "option")
        expect(self.page.get_by_role("listbox")).to_have_count(0)  # it would take the next Escape

    def upload(self, path):
        self.page.get_by_test_id("stMain").locator("input[type=file]").first.set_input_files(path)

    def paste(self, text):
        box = self.page.get_by_test_id("stChatInputTextArea")
        box.fill(text)
        box.press("Enter")

    def download(self, name):
        with self.page.expect_download() as started:
            self.click(name)
        return Path(started.value.path())

    @contextmanager
    def opened(self, popover):
        self.settle().page.get_by_test_id("stPopoverButton").filter(
            has_text=re.compile(f"^{popover}"), visible=True
        ).first.click()
        yield self
        self.page.keyboard.press("Escape")
        expect(self.page.get_by_test_id("stPopoverBody").filter(visible=True)).to_have_count(0)

    def take(self, name):
        """One of Trade-off's downloads."""
        with self.opened("Download"):
            return self.download(name)

    def report(self):
        with self.opened("Download"):
            self.click("Make the report")
            return self.download("Report (HTML)")

    def view(self, title):
        """One of Trade-off's other views."""
        with self.opened("More"):
            self.page.get_by_test_id("stPopoverBody").get_by_text(title).click()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def is_at(self, pattern):
        expect(self.page).to_have_url(re.compile(pattern))

    @property
    def finding(self):
        return self.page.locator(".finding").first

    def has_the_whole_overview(self):
        """Waits for the run to end, as the pictures and a first chart come before that."""
        self.page.locator("[class*=st-key-instrument][class*=-final] figure").first.wait_for()
        return self.settle()

    def curves(self, so_far=False):
        """The first chart's lines, by name, without the plan's star."""
        # A saved report has no script to wait for.
        if self.page.locator("[data-testid=stApp] .finding").count():
            self.settle()
        if self.page.title().startswith("Overview"):
            return (self if so_far else self.has_the_whole_overview())._instruments_curves()
        lines = self._drawn(".scatterlayer .trace")
        named = {line["name"]: line["y"] for line in lines if line["showlegend"]}
        return {name: values for name, values in named.items() if not name.startswith("The plan")}

    def cells(self):
        """The first chart's grid of values."""
        return self.settle()._drawn(".hm")[0]["text"]

    def _instruments_curves(self):
        lines = []
        while not lines:  # the instrument may be replaced between these two steps
            self.page.locator(".instrument .curve").first.wait_for(state="attached")
            lines = self.page.locator(".instrument .curve").evaluate_all(
                "(lines) => lines.map((line) => ({ ...line.dataset }))"
            )
        return {line["name"]: [*map(float, line["values"].split(","))] for line in lines}

    def _drawn(self, part):
        return self.page.wait_for_function(_DRAWN, arg=part).json_value()
