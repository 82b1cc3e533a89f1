"""The instrument, which is the Overview's interactive figure with a slider for l."""

from collections.abc import Callable
from pathlib import Path
from secrets import token_hex

import streamlit as st

from asm_core.figures.browser.assets import INSTRUMENT_SCRIPT, INSTRUMENT_STYLE
from asm_core.figures.browser.scene import Data
from pages.setup import state

_MOUNT = (Path(__file__).parent / "instrument.js").read_text(encoding="utf-8")
_MOVED_AT = "instrument-moved-at"
_component = st.components.v2.component(
    "asm_instrument", css=INSTRUMENT_STYLE, js=f"{INSTRUMENT_SCRIPT}\n{_MOUNT}"
)


def show_instrument(
    data: Data,
    name: str,
    on_unknown: Callable[[], None],
    on_people: Callable[[str, list[int] | None], None],
) -> None:
    """Draw the instrument, and keep its l in sync with the set-up's.

    `on_unknown` is called when the visitor asks for a plan for an unknown task. `on_people`
    receives the drawn network's fingerprint and the visitor's initial set, or None to restore TGP's
    own.
    """
    # Each session has its own key. Otherwise, after the server restarts, the browser would take
    # every answer to be older than its last move, and ignore it.
    key = f"instrument-{st.session_state.setdefault('instrument-id', token_hex(4))}-{name}"

    def moved() -> None:
        if move := st.session_state.get(key, {}).get("moved"):
            st.session_state[_MOVED_AT] = move["at"]
            state.change(l=max(0, int(move["l"])))

    def edited() -> None:
        if edit := st.session_state.get(key, {}).get("people"):
            on_people(edit["network"], edit["nodes"])

    position = {"l": state.wanted().l, "movedAt": st.session_state.get(_MOVED_AT, 0)}
    _component(
        data=data | position,
        key=key,
        on_moved_change=moved,
        on_unknown_change=on_unknown,
        on_people_change=edited,
    )
