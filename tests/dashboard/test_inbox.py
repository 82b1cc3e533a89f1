"""Messages that come together, sent to a real server as a browser would send them."""

import sys

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from tests.browser.driver import dashboard
from tests.conftest import ROOT

APP = """
import time
import streamlit as st
import pages.setup.inbox

def note(name):
    for half in ("begun", "ended"):
        st.session_state.setdefault("notes", []).append(f"{name} {half}")
        time.sleep(0.02)

for name in "abz":
    st.button(name, on_click=note, args=[name])
st.text(", ".join(st.session_state.get("notes", [])))
"""


def elements(socket):
    while True:
        yield ForwardMsg.FromString(socket.recv(120, decode=False)).delta.new_element


def test_every_click_is_handled_whole_and_in_order(tmp_path):
    (app := tmp_path / "app.py").write_text(APP)
    command = [sys.executable, "-m", "streamlit", "run", app, "--server.address=127.0.0.1"]
    command += ["--browser.gatherUsageStats=false", "--server.port"]
    with (
        dashboard(command, PYTHONPATH=str(ROOT)) as address,
        connect(f"ws{address[4:]}/_stcore/stream", proxy=None) as socket,
    ):
        socket.send(BackMsg(rerun_script={}).SerializeToString())
        buttons = (each.button for each in elements(socket) if each.HasField("button"))
        ids = {button.label: button.id for button in (next(buttons) for _ in "abz")}
        for name in "aababbz":
            click = {"widgets": [{"id": ids[name], "trigger_value": True}]}
            socket.send(BackMsg(rerun_script={"widget_states": click}).SerializeToString())
        notes = next(each.text.body for each in elements(socket) if "z ended" in each.text.body)
    assert notes == ", ".join(f"{name} begun, {name} ended" for name in "aababbz")
