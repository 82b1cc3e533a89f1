"""The waits when a class of thirty opens one server at once."""

import asyncio
from collections.abc import Sequence
from statistics import median

from benchmarks.speaking import ANSWERED, visit
from tests.browser.driver import dashboard

CLASS, PATIENCE = 30, 200
LONG = "test-tasks=1000&rounds=96"  # a run that starts without a click, and takes most of a minute


async def together(address: str, links: Sequence[str]) -> list[float]:
    """Open the Overview with all these links at once, and return each one's wait in seconds."""
    visits = (visit(address, f"?{link}") for link in links)
    endings = await asyncio.wait_for(asyncio.gather(*visits), PATIENCE)
    assert {ending.what for ending in endings} == {ANSWERED}, endings
    return [ending.seconds for ending in endings]


async def measure(address: str) -> None:
    await together(address, ["seed=1"])
    await asyncio.sleep(5)  # the server loads its other kernels
    alone = median([(await together(address, [f"seed={seed}"]))[0] for seed in (2, 3, 4)])
    print(f"One visitor, to the Overview's finding: {alone:.1f} s")
    for what, links in (
        ("one link", ["seed=5"] * CLASS),
        ("different set-ups", [f"seed={100 + seed}" for seed in range(CLASS)]),
    ):
        waits = await together(address, links)
        print(
            f"{CLASS} on {what}: first {min(waits):.1f} s, median {median(waits):.1f} s, "
            f"last {max(waits):.1f} s ({max(waits) / alone:.1f}x one visitor)"
        )
    links = [f"{LONG}&seed={seed}" for seed in (6, 7, 8)]
    others = [asyncio.create_task(visit(address, f"?{link}")) for link in links]
    await asyncio.sleep(3)
    (quick,) = await together(address, ["seed=9"])
    assert all(other.cancel() for other in others), "a long run has ended too soon"
    await asyncio.wait(others)
    print(f"A quick one behind three long ones: {quick:.1f} s ({quick / alone:.1f}x)")


def main() -> None:
    with dashboard() as address:
        asyncio.run(measure(address))
