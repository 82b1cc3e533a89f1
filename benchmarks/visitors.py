"""A class opens one server at once. Visitors speak Streamlit's protocol, without a browser each."""

import asyncio
import time
from collections.abc import Sequence
from contextlib import suppress
from statistics import median

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from tests.browser.driver import dashboard

CLASS, PATIENCE = 30, 200
LONG = "test-tasks=1000&rounds=96"  # starts unasked, and takes most of a minute


async def seconds_to_a_finding(address: str, link: str) -> float:
    started, timers = time.monotonic(), dict[str, asyncio.Task[None]]()
    async with connect(f"ws{address[4:]}/_stcore/stream", max_size=None, proxy=None) as socket:
        await _rerun(socket, link)
        try:
            while True:
                message = ForwardMsg.FromString(await socket.recv(decode=False))
                if 'class="finding"' in message.delta.new_element.html.body:
                    return time.monotonic() - started
                for fragment in message.stop_auto_rerun.fragment_ids:
                    if timer := timers.pop(fragment, None):
                        timer.cancel()
                if (fragment := message.auto_rerun.fragment_id) and fragment not in timers:
                    timers[fragment] = asyncio.create_task(_poll(socket, link, message))
        finally:
            for timer in timers.values():
                timer.cancel()
            with suppress(TimeoutError):  # Streamlit logs an error if it is cut off in mid-run
                while True:
                    await asyncio.wait_for(socket.recv(), 2)


async def _rerun(socket: ClientConnection, link: str, fragment: str = "") -> None:
    message = BackMsg()
    message.rerun_script.query_string, message.rerun_script.fragment_id = link, fragment
    message.rerun_script.is_auto_rerun = bool(fragment)
    await socket.send(message.SerializeToString())


async def _poll(socket: ClientConnection, link: str, asked: ForwardMsg) -> None:
    while True:
        await asyncio.sleep(asked.auto_rerun.interval)
        await _rerun(socket, link, asked.auto_rerun.fragment_id)


async def together(address: str, links: Sequence[str]) -> list[float]:
    visits = (seconds_to_a_finding(address, link) for link in links)
    return await asyncio.wait_for(asyncio.gather(*visits), PATIENCE)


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
    others = [asyncio.create_task(seconds_to_a_finding(address, link)) for link in links]
    await asyncio.sleep(3)
    (quick,) = await together(address, ["seed=9"])
    assert all(other.cancel() for other in others), "a long run has ended too soon"
    await asyncio.wait(others)
    print(f"A quick one behind three long ones: {quick:.1f} s ({quick / alone:.1f}x)")


def main() -> None:
    with dashboard() as address:
        asyncio.run(measure(address))
