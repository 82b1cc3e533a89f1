"""From the `asm` command to a title and a first result in Chromium, beside release 2e153e7.

A first start has an empty cache of kernels, and a later one a full cache. Each has a browser with
no scripts in its cache, which opens the page as soon as the server listens, on the same cores.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import ROOT, asm, release
from tests.browser.driver import Visitor, chromium, chromium_path, dashboard

RELEASE, ROUNDS = "2e153e7", 3
_PICTURE = ".scatterlayer .trace, .instrument figure"  # the release has a chart, and no figures


def one_start(browser, environment: dict[str, str]) -> tuple[float, float]:
    """Return the seconds until the title, and until the headline with its chart."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        page, started = context.new_page(), time.perf_counter()
        with dashboard(**environment) as address:
            Visitor(page, address)
            page.locator("h1").wait_for()
            title = time.perf_counter() - started
            for part in (".finding", _PICTURE):
                page.locator(part).first.wait_for(state="attached")
            return title, time.perf_counter() - started


def both_starts(browser, source: Path) -> list[float]:
    """Return the two times of a first start, those of a later one, and that of `asm inspect`."""
    compile_all = ["asm_core", "compile"] if source == ROOT else ["asm_core.runs.kernels"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        environment = {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(source)}
        first = one_start(browser, environment)
        command = [sys.executable, "-m", *compile_all]
        subprocess.run(command, env=os.environ | environment, cwd=source, check=True)
        later = one_start(browser, environment)
    return [*first, *later, asm("inspect", "community", source=source).seconds]


def main() -> None:
    if not chromium_path():
        print("Not measured: no Chromium on PATH or in CHROMIUM.")
        return
    with release(RELEASE) as earlier, chromium() as browser:
        for source in (earlier, ROOT):
            for package in ("asm_core", "pages"):
                compileall.compile_dir(source / package, quiet=1)
        rounds = [[both_starts(browser, each) for each in (earlier, ROOT)] for _ in range(ROUNDS)]
    names = [f"{when} start, {what}" for when in ("First", "Later") for what in ("title", "result")]
    for place, name in enumerate([*names, "asm inspect community"]):
        then, now = (median(each[side][place] for each in rounds) for side in (0, 1))
        print(f"  {name}: {now:.1f} s against {then:.1f} s, {then / now:.1f} times as soon")
