"""Controlled widgets, which show a value and report the visitor's edits without losing any.

By default an edit sets the set-up's field of the same name as the control. A handler may run after
others whose effects are not yet on the page, so it must re-read any state that it changes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from secrets import token_hex
from typing import Any

import streamlit as st

from pages.setup import state
from pages.setup.parameters import Setup
from pages.setup.uploads import File

OnChange = Callable[[Any], None] | None
_RULES = {spec.name: spec.metadata for spec in fields(Setup)}


@dataclass
class _Widget:
    """The Streamlit widget that currently backs one control."""

    value: Any  # the last value that the browser reported
    shape: object  # anything else whose change needs a new widget, such as the options
    key: str = field(default_factory=lambda: f"control-{token_hex(6)}")


def bound(name: str, value: object, on_edit: Callable[[Any, Any], None], shape: object) -> Any:
    """Return the key and callback of a widget whose default is `value`.

    The server never sets a live widget's value, as a late update would overwrite what was typed
    since. When something else changes the value or the `shape`, the widget is replaced by a new
    one. An edit to the old one that is already in flight still applies. `on_edit` receives the
    widget's values after and before the edit.
    """
    widgets: dict[str, _Widget] = st.session_state.setdefault("controls", {})
    if name not in widgets or (widgets[name].value, widgets[name].shape) != (value, shape):
        widgets[name] = _Widget(value, shape)
    widget = widgets[name]

    def changed() -> None:
        before, widget.value = widget.value, st.session_state[widget.key]
        if widget.value != before:  # the browser resends the values of removed widgets
            on_edit(widget.value, before)

    return {"key": widget.key, "on_change": changed}


def number(
    setup: Setup,
    name: str,
    label: str,
    most: int | None = None,
    on_change: OnChange = None,
    least: int = 0,
    **more: Any,
) -> None:
    """Draw a number box for a field of the set-up, within its limits, `least` and `most`."""
    value, rules = getattr(setup, name), _RULES[name]
    value = None if value == rules["word"] else value
    kind = float if value is None else type(value)
    low, high = kind(max(rules["low"], least)), kind(min(rules["high"], most or rules["high"]))
    if kind is float:
        more = {"format": "%g", "step": 1.0} | more
    binding = bound(name, value, _setter(name, on_change), None)
    st.number_input(label, low, high, value, **binding, **more)


def slider(
    name: str,
    value: float,
    label: str,
    ends: tuple[float, float],
    on_change: OnChange = None,
    **more: Any,
) -> None:
    low, high = ends
    st.slider(label, low, high, value, **bound(name, value, _setter(name, on_change), ends) | more)


def toggle(name: str, value: bool, label: str, on_change: OnChange = None, **more: Any) -> None:
    st.toggle(label, value, **bound(name, value, _setter(name, on_change), None), **more)


def text(name: str, value: str, label: str, on_change: OnChange = None, **more: Any) -> None:
    st.text_input(label, value, **bound(name, value, _setter(name, on_change), None), **more)


def select(
    name: str,
    value: object,
    label: str,
    options: Mapping[Any, str],
    on_change: OnChange = None,
    widget: Callable[..., Any] = st.selectbox,
    **more: Any,
) -> None:
    """Draw a choice of one of the `options`, which map values to their labels.

    It is a drop-down list, unless `widget` is `st.radio`.
    """
    index = list(options).index(value) if value in options else None
    widget(label, index=index, **_one_of(name, value, options, on_change), **more)


def switch(
    name: str,
    value: object,
    label: str,
    options: Mapping[Any, str],
    on_change: OnChange = None,
    **more: Any,
) -> None:
    """Draw a choice as a row of buttons. A click on the chosen one does not turn it off."""
    shown = _one_of(name, value, options, on_change)
    shown |= {"default": value if value in options else None, "required": True}
    st.segmented_control(label, **shown | {"label_visibility": "collapsed", "wrap": True} | more)


def several(
    name: str,
    value: Sequence[str],
    label: str,
    options: Mapping[str, str] | Sequence[str],
    on_edit: Callable[[list[str], list[str]], None] | None = None,
    widget: Callable[..., Any] = st.multiselect,
    **more: Any,
) -> None:
    """Draw a choice of any of the options. `on_edit` is given what was added and removed."""
    labels = options if isinstance(options, Mapping) else {option: option for option in options}

    def edited(after: list[str], before: list[str]) -> None:
        added, removed = without(after, before), without(before, after)
        if on_edit:
            on_edit(added, removed)
        else:  # if the set-up holds none, the control was showing those chosen by default
            held = getattr(state.wanted(), name) or before
            state.change(**{name: tuple(dict.fromkeys([*without(held, removed), *added]))})

    chosen = [each for each in value if each in labels]
    shape = more.get("max_selections"), more.get("accept_new_options")
    widget(
        label,
        list(labels),
        default=chosen,
        format_func=lambda option: labels.get(option, option),
        **bound(name, chosen, edited, shape),
        **more,
    )


def without(items: Sequence[Any], unwanted: Sequence[Any]) -> list[Any]:
    return [item for item in items if item not in unwanted]


def file_drop(name: str, label: str, on_file: Callable[[File], None], **more: Any) -> None:
    """Draw a drop zone, and pass each file to `on_file`.

    The zone empties after each file, so that the same file can be dropped again.
    """

    def dropped(file: Any, _: object) -> None:
        if file:
            on_file(File(file.name, file.getvalue()))

    st.file_uploader(label, **bound(f"file-{name}", None, dropped, None), **more)


def _setter(name: str, on_change: OnChange = None) -> Callable[[Any, Any], None]:
    """Make a handler that calls `on_change` or, without one, sets the set-up's field `name`."""
    return lambda value, _: on_change(value) if on_change else state.change(**{name: value})


def _one_of(name: str, value: object, options: Mapping[Any, str], on_change: OnChange) -> Any:
    """Return the arguments that every widget for a single choice takes."""
    # The browser identifies a choice by its label, so new labels need a new widget.
    shown = bound(name, value if value in options else None, _setter(name, on_change), options)
    return {"options": list(options), "format_func": options.__getitem__, **shown}
