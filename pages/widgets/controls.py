"""Controls that show a field of the set-up and change it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import Any

import streamlit as st

from pages.setup import state
from pages.setup.parameters import Setup
from pages.setup.uploads import File

_RULES = {spec.name: spec.metadata for spec in fields(Setup)}


def bound(name: str, value: object, on_change: Callable[[Any], None] | None = None) -> Any:
    """Arguments that make any widget show `value`. By default a change sets the field `name`."""
    value = list(value) if isinstance(value, tuple) else value
    turns = st.session_state.setdefault("control-turns", Counter())
    # A widget in a closed popover never hears of a change made elsewhere, and would send its old
    # value back. Under a new key, that is ignored.
    if st.session_state.get(f"control-{name}-{turns[name]}", value) != value:
        turns[name] += 1
    key = f"control-{name}-{turns[name]}"
    st.session_state[key] = value

    def changed() -> None:
        new = st.session_state[key]
        if on_change:
            on_change(new)
        elif new is not None:
            state.change(**{name: new})

    return {"key": key, "on_change": changed}


def number(setup: Setup, name: str, label: str, most: int | None = None, **more: Any) -> None:
    value = getattr(setup, name)
    kind, rules = type(value), _RULES[name]
    low, high = kind(rules["low"]), kind(min(rules["high"], most or rules["high"]))
    if kind is float:
        more = {"format": "%g", "step": 1.0} | more
    st.number_input(label, low, high, **bound(name, value), **more)


def slider(setup: Setup, name: str, label: str, most: int | None = None, **more: Any) -> None:
    value = getattr(setup, name)
    kind, rules = type(value), _RULES[name]
    st.slider(label, kind(rules["low"]), kind(most or rules["high"]), **bound(name, value), **more)


def select(name: str, value: object, label: str, options: Mapping[Any, str], **more: Any) -> None:
    on_change = more.pop("on_change", None)
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        **bound(name, value, on_change),
        **more,
    )


def switch(name: str, value: object, label: str, options: Mapping[Any, str], **more: Any) -> None:
    """A row of buttons, of which a click cannot leave none on."""
    shown = bound(name, value if value in options else None, more.pop("on_change", None))
    more = {"label_visibility": "collapsed", "wrap": True, **shown, **more}
    st.segmented_control(
        label, list(options), format_func=options.__getitem__, required=True, **more
    )


def several(name: str, value: Sequence[str], label: str, options: Sequence[str]) -> None:
    st.multiselect(label, options, **bound(name, tuple(value)))


def file_drop(name: str, label: str, on_file: Callable[[File], None], **more: Any) -> None:
    """The drop zone empties after each file, so that the same file can be dropped again."""
    turn = st.session_state.get(f"{name}-turn", 0)
    key = f"{name}-{turn}"

    def dropped() -> None:
        if file := st.session_state[key]:
            st.session_state[f"{name}-turn"] = turn + 1
            on_file(File(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=dropped, **more)
