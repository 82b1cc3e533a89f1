"""A visitor who speaks Streamlit's protocol, and so needs no browser."""

import asyncio
import time
from contextlib import suppress
from typing import NamedTuple

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

ANSWERED = "an answer"


class Ending(NamedTuple):
    """How long a visit took, and what it ended with."""

    seconds: float
    what: str  # ANSWERED, or the message that came instead


async def visit(address: str, link: str) -> Ending:
    """Open a link, written as `page?parameters`, and return how the visit ended.

    It ends at a finding, a replay, an error or an offer to run.
    """
    started = time.monotonic()
    timers: dict[str, asyncio.Task[None]] = {}
    url = f"ws{address[4:]}/_stcore/stream"
    async with connect(url, max_size=None, proxy=None, ping_interval=None) as socket:
        state = ClientState()
        state.page_name, _, state.query_string = link.partition("?")
        await _rerun(socket, state)
        try:
            while True:
                message = ForwardMsg.FromString(await socket.recv(decode=False))
                if message.HasField("navigation"):
                    state.page_script_hash = message.navigation.page_script_hash
                if what := _ending(message.delta.new_element):
                    return Ending(time.monotonic() - started, what)
                for fragment in message.stop_auto_rerun.fragment_ids:
                    if timer := timers.pop(fragment, None):
                        timer.cancel()
                fragment = message.auto_rerun.fragment_id
                if fragment and fragment not in timers:
                    timers[fragment] = asyncio.create_task(_poll(socket, state, message))
        finally:
            for timer in timers.values():
                timer.cancel()
            with suppress(TimeoutError):  # Streamlit logs an error if it is cut off in mid-run
                while True:
                    await asyncio.wait_for(socket.recv(), 2)


def _ending(element: Element) -> str:
    """Return what the visit ends with if this element ends it, and otherwise an empty string."""
    component = element.bidi_component.id.rpartition("-")[2]  # the end of its key
    if 'class="finding"' in element.html.body or component in ("player", "final"):
        return ANSWERED
    if element.alert.format == Alert.ERROR or element.alert.body.startswith("Ready to run"):
        return element.alert.body.replace("\\", "")
    return element.exception.message


async def _rerun(socket: ClientConnection, state: ClientState, fragment: str = "") -> None:
    message = BackMsg(rerun_script=state)
    message.rerun_script.fragment_id = fragment
    message.rerun_script.is_auto_rerun = bool(fragment)
    await socket.send(message.SerializeToString())


async def _poll(socket: ClientConnection, state: ClientState, asked: ForwardMsg) -> None:
    """Reruns a fragment at the interval that the server asked for, as a browser's timer would."""
    while True:
        await asyncio.sleep(asked.auto_rerun.interval)
        await _rerun(socket, state, asked.auto_rerun.fragment_id)
