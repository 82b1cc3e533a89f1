"""Thirty visitors at once, half with links that ask for much memory, with and without a cap."""

import asyncio
import re
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from statistics import median
from threading import Thread

import psutil

from benchmarks.speaking import ANSWERED, Ending, visit
from tests.browser.driver import server_process

PATIENCE = 600
GIANT = "graph=coauthors&p-high=0.6&memory-mb=8000"
ORDINARY = ["?k=6", "trade_off?k=6", "step_through?play=race"] * 5
GREEDY = [
    "?graph=coauthors&memory-mb=8000",
    "step_through?graph=coauthors&memory-mb=8000&precision=high",
    f"step_through?{GIANT}&train-tasks=60",
    f"step_through?{GIANT}&train-tasks=1000&precision=quick",
    f"?{GIANT}&test-tasks=4",
] * 3


async def crowd(address: str) -> tuple[list[Ending], Ending]:
    """Send all the visitors at once and then one more, and return how their visits ended."""
    links = [link for pair in zip(ORDINARY, GREEDY, strict=True) for link in pair]
    visits = (visit(address, f"{link}&seed={seed}") for seed, link in enumerate(links, 1))
    endings = await asyncio.wait_for(asyncio.gather(*visits), PATIENCE)
    return endings, await visit(address, "?seed=99")


def watch_peak(server: psutil.Process, peaks: list[int]) -> None:
    """Append readings of the server's memory to `peaks`, until the server ends.

    It reads both the peak that Linux records, and the server's present use together with that of
    its compiling children.
    """
    with suppress(psutil.Error, OSError, IndexError):  # the server has ended
        while True:
            status = Path(f"/proc/{server.pid}/status").read_text()
            peaks.append(int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) << 10)
            with suppress(psutil.Error):
                compiling = sum(child.memory_full_info().uss for child in server.children())
                peaks.append(server.memory_info().rss + compiling)
            time.sleep(0.2)


def measure(title: str, **environment: str) -> int:
    """Print the waits and the peak memory of one server under the crowd. Gives the peak in MB."""
    peaks: list[int] = []
    with server_process(**environment) as (address, server):
        Thread(target=watch_peak, args=(psutil.Process(server.pid), peaks), daemon=True).start()
        first = asyncio.run(visit(address, "?seed=0"))
        endings, after = asyncio.run(crowd(address))
    peak = max(peaks) >> 20
    print(f"{title}: peak {peak:,} MB")
    print(f"  The first visitor waited {first.seconds:.1f} s, and the next {after.seconds:.1f} s")
    for kind, own in (("ordinary", endings[::2]), ("greedy", endings[1::2])):
        for what, number in Counter(ending.what[:40] for ending in own).items():
            waits = [ending.seconds for ending in own if ending.what.startswith(what)]
            print(
                f"  {number} {kind}, median {median(waits):.0f} s, last {max(waits):.0f} s: {what}"
            )
    assert after.what == ANSWERED
    return peak


def main() -> None:
    free = measure("No cap")
    capped = measure("1,024 MB", ASM_MAX_MEMORY_MB="1024")
    print(f"The cap takes the peak to {capped / free:.0%} of what it was.")
    with tempfile.TemporaryDirectory() as empty:
        measure("690 MB, compiling first", ASM_MAX_MEMORY_MB="690", NUMBA_CACHE_DIR=empty)
