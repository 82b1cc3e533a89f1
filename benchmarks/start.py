"""From the `asm` command to a title and a first result in Chromium.

A first start has an empty cache of kernels, and a later one a full cache. Each has a browser with
no scripts in its cache, which opens the page as soon as the server listens, on the same cores.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from benchmarks.common import ROOT, asm
from tests.browser.driver import Visitor, chromium, chromium_path, dashboard

ROUNDS = 3


def one_start(browser, environment: dict[str, str]) -> tuple[float, float]:
    """Return the seconds until the title, and until the headline with its pictures."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        page, started = context.new_page(), time.perf_counter()
        with dashboard(**environment) as address:
            Visitor(page, address)
            page.locator("h1").wait_for()
            title = time.perf_counter() - started
            for part in (".finding", ".instrument figure"):
                page.locator(part).first.wait_for(state="attached")
            return title, time.perf_counter() - started


def both_starts(browser) -> list[float]:
    """Return the two times of a first start, those of a later one, and that of `asm inspect`."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        environment = {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(ROOT)}
        first = one_start(browser, environment)
        command = [sys.executable, "-m", "asm_core", "compile"]
        subprocess.run(command, env=os.environ | environment, cwd=ROOT, check=True)
        later = one_start(browser, environment)
    return [*first, *later, asm("inspect", "community").seconds]


def main() -> None:
    if not chromium_path():
        print("Not measured: no Chromium on PATH or in CHROMIUM.")
        return
    for package in ("asm_core", "pages"):
        compileall.compile_dir(ROOT / package, quiet=1)
    with chromium() as browser:
        rounds = [both_starts(browser) for _ in range(ROUNDS)]
    names = [f"{when} start, {what}" for when in ("First", "Later") for what in ("title", "result")]
    for name, seconds in zip(
        [*names, "asm inspect community"], zip(*rounds, strict=True), strict=True
    ):
        print(f"  {name}: {median(seconds):.1f} s")
