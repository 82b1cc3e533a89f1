"""Ways to put figures, replays and users' text on a page."""

import re
import string
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from asm_core.figures.browser.assets import SCRIPT, STYLE
from asm_core.figures.browser.scene import Data, with_id
from asm_core.figures.style import chart_config

_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
_REWRITTEN = re.compile(r"(?<=[:@])(?=\S)|(?<=[-<>~])(?=[->=])|(?<=www)(?=\.)", re.IGNORECASE)
_MOUNT = (Path(__file__).parent / "mount.js").read_text(encoding="utf-8")


def literal(text: object) -> str:
    """Escape users' text, so that Markdown shows it as it is written.

    Backslashes are not enough: Streamlit also rewrites :smile:, -> and bare addresses. A word
    joiner, which has no width, breaks those up.
    """
    joined = _REWRITTEN.sub("\u2060", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", joined)


def finding(sentence: str, basis: str = "") -> None:
    """Draw a screen's main sentence, with the `basis` of its numbers in small print."""
    note = f" <small>{escape(basis)}</small>" if basis else ""
    st.html(f'<p class="finding">{escape(sentence)}{note}</p>')


def chart(
    figure: go.Figure, name: str, height: int | None = None, toolbar: bool = True, leave: int = 0
) -> None:
    """Draw a Plotly figure. `name` is its key, and the name of the image that it saves.

    With `leave`, it is as tall as the window less that many pixels, within limits, and `height` is
    the least that it can be.
    """
    config = chart_config(figure, name) | {"displayModeBar": toolbar or "hover"}
    if not leave:
        st.plotly_chart(
            figure, config=config, key=f"chart-{name}", height=height or figure.layout.height
        )
        return
    tall = f"clamp({height or 375}px, min(100vh - {leave}px, 60vw), 760px)"
    st.html(f"<style>.st-key-chart-{name} {{ height: {tall} !important; flex: none; }}</style>")
    st.plotly_chart(figure, config=config, key=f"chart-{name}", height="stretch")


def charting(draw: Callable[[Any], go.Figure]) -> Callable[[Any, str], None]:
    """Return a callback that charts a partial result under a given name."""
    return lambda result, name: chart(draw(result), name)


def offer(label: str, name: str, text: str) -> None:
    """Draw a button that downloads this text as a CSV or HTML file.

    The bytes are passed eagerly, since Streamlit may delete a file that is made on demand before it
    is fetched.
    """
    is_csv = name.endswith(".csv")
    st.download_button(
        label,
        # Without a byte order mark, Excel reads names in the computer's own code page.
        text.encode("utf-8-sig" if is_csv else "utf-8"),
        name,
        "text/csv" if is_csv else "text/html",
        on_click="ignore",
        icon=":material/download:",
    )


def player(replay: Data, step: int) -> None:
    """Draw a replay, opened at `step`."""
    _mount(data={"kind": "player", "step": step, **replay}, key="player")


def board(data: Data, key: str, on_pick: Callable[[int], None] | None = None) -> None:
    """Draw a small network. With `on_pick`, its nodes can be clicked."""

    def picked() -> None:
        node = st.session_state.get(key, {}).get("picked")  # gone if the page has changed
        if on_pick and node is not None:
            on_pick(int(node))

    data = with_id({"kind": "board", "clickable": on_pick is not None, **data})
    _mount(data=data, key=key, on_picked_change=picked)


_mount = st.components.v2.component("asm_picture", css=STYLE, js=f"{SCRIPT}\n{_MOUNT}")
