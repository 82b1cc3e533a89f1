"""A visitor's own files. They live in that visitor's session and browser, and nowhere else."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import streamlit as st

from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.networks.spellings import Spellings
from asm_core.reading import cost_file
from asm_core.reading.api import read_graph
from asm_core.reading.options import SEVERAL, Reading, ReadOptions
from pages.server import memory
from pages.setup import browser_store, state
from pages.setup.browser_store import Label
from pages.setup.parameters import UPLOAD, Setup

_FLAGS = {"true": True, "false": False}
_SWITCHES = ("merge", "directed", "header", "reverse", "verbatim")


@dataclass(frozen=True)
class File:
    """An uploaded file's name and bytes."""

    name: str
    content: bytes

    @cached_property
    def tag(self) -> str:
        """The file's name and checksum, by which a link refers to it."""
        return f"{self.name[:200]}@{hashlib.sha256(self.content).hexdigest()[:12]}"

    def is_named_by(self, tag: str) -> bool:
        """Return whether a tag refers to this content, whatever the file is now called."""
        return _checksum(tag) == _checksum(self.tag)


@dataclass(frozen=True)
class Upload:
    """A parsed graph file, with the overrides used, each as `name:value`."""

    file: File
    overrides: tuple[str, ...]
    reading: Reading


@dataclass(frozen=True)
class Refusal:
    """A graph file that failed to parse with these overrides, and why."""

    file: File
    overrides: tuple[str, ...]
    cause: str


def name_in(tag: str) -> str:
    """Return the file's name from a tag."""
    return tag.rpartition("@")[0] or tag


def _checksum(tag: str) -> str:
    return f"@{tag.rpartition('@')[2]}"


def available_graph_file() -> Label | None:
    """Return the label of the graph file that this session, or else its browser, holds.

    The label's notes are the file's overrides.
    """
    held = upload()
    return (
        Label(held.file.name, held.file.tag, held.overrides)
        if held
        else browser_store.label("upload")
    )


def restore(setup: Setup) -> None:
    """Fetch from the browser any files that the set-up names and the session lacks."""
    held = upload()
    lacks_graph = setup.graph == UPLOAD and not (held and held.file.is_named_by(setup.file))
    found = browser_store.fetch("upload", _checksum(setup.file)) if lacks_graph else None
    if found:
        label, content = found
        _read(File(label.name, content), setup.read)
    lacks_costs = setup.cost_file and not uploaded_costs(setup.cost_file)
    found = browser_store.fetch("costs", _checksum(setup.cost_file)) if lacks_costs else None
    if found:
        label, content = found
        with suppress(InputError), memory.for_a_file():  # on an error, the page asks for the file
            st.session_state["costs"] = File(label.name, content), cost_file.read(content)[0]


def forget() -> None:
    """Drop this session's files, and take them out of the set-up."""
    for name in ("upload", "refusal", "costs"):
        st.session_state.pop(name, None)
    state.change(cost_file="")
    if state.wanted().graph == UPLOAD:
        state.change_network(Setup.graph)


def upload() -> Upload | None:
    return st.session_state.get("upload")


def refusal() -> Refusal | None:
    return st.session_state.get("refusal")


def dismiss_refusal() -> None:
    st.session_state.pop("refusal", None)


def offer_graph(file: File, overrides: tuple[str, ...] | None = None) -> None:
    """Switch to the file if it parses. Otherwise only record the error, for the page to show."""
    setup = state.wanted()
    expected = setup.graph == UPLOAD and file.is_named_by(setup.file)
    if overrides is None:
        overrides = setup.read if expected else ()
    if not _read(file, overrides):
        return
    if expected:
        state.change(read=overrides)
    else:
        state.change_network(UPLOAD, file=file.tag, read=overrides)
        start_asking(file.tag)


def is_new(tag: str) -> bool:
    """Return whether this file was just uploaded, so that the visitor is still asked about it."""
    return st.session_state.get("new-upload") == tag


def start_asking(tag: str) -> None:
    """Mark this file as a new upload, with every question about it open."""
    st.session_state.update({"new-upload": tag, "closed-questions": ()})


def stop_asking() -> None:
    """End the questions about a new upload."""
    st.session_state.pop("new-upload", None)


def is_open(question: str) -> bool:
    """Return whether this question about a new upload has yet to be answered."""
    return question not in st.session_state.get("closed-questions", ())


def close(question: str) -> None:
    """Mark this question about a new upload as answered."""
    st.session_state["closed-questions"] = (*st.session_state.get("closed-questions", ()), question)


def uploaded_reading(tag: str, overrides: tuple[str, ...]) -> Reading | None:
    """Return the file parsed with these overrides, or None if this session does not hold it.

    If it fails to parse with them, return the last successful parse.
    """
    held = upload()
    if held is None or not held.file.is_named_by(tag):
        return None
    if held.overrides != overrides and _read(held.file, overrides):
        return uploaded_reading(tag, overrides)
    return held.reading


def _read(file: File, overrides: tuple[str, ...]) -> bool:
    """Parse a graph file, store the result or the error, and return whether it succeeded."""
    try:
        with st.spinner("Reading the file"), memory.for_a_file():
            reading = _cautious_reading(file, options_of(overrides))
    except InputError as error:
        st.session_state["refusal"] = Refusal(file, overrides, str(error))
        return False
    st.session_state["upload"] = Upload(file, overrides, reading)
    browser_store.keep("upload", Label(file.name, file.tag, overrides), file.content)
    dismiss_refusal()
    return True


def _cautious_reading(file: File, options: ReadOptions) -> Reading:
    """Parse a graph file, ignoring its probabilities if a column of ones raises a doubt.

    Such a column would make every arc live, so it is not used until the visitor confirms it.
    """
    reading = read_graph(file.content, options, name=file.name)
    if not any(doubt.kind == "ones" for doubt in reading.doubts):
        return reading
    without = replace(options, ignore=(*(options.ignore or ()), *reading.network.columns))
    return replace(read_graph(file.content, without, name=file.name), doubts=reading.doubts)


def options_of(overrides: tuple[str, ...]) -> ReadOptions:
    """Convert overrides, each written as `name:value`, to `ReadOptions`."""
    values: dict[str, Any] = {}
    for override in overrides:
        name, _, text = override.partition(":")
        if name not in {spec.name for spec in fields(ReadOptions)}:
            raise InputError(f"{override!r} is not a way to read a file.")
        if name in SEVERAL:
            values[name] = (*values.get(name, ()), text)
        else:
            values[name] = _FLAGS.get(text) if name in _SWITCHES else text
    return ReadOptions(**values)


def with_overrides(overrides: tuple[str, ...], changes: Mapping[str, object]) -> tuple[str, ...]:
    """Return the overrides with these changes made.

    A value of None, or an empty list, removes an override, so that the option is detected again.
    """
    if changes.get("target") or changes.get("targets"):  # each replaces the other
        changes = {"target": None, "targets": None, **changes}
    if changes.get("period") or changes.get("product"):  # and so do these
        changes = {"period": None, "product": None, **changes}
    if not all(changes.get(name, True) for name in ("product", "time")):  # a split needs both
        changes = {**changes, "split": None}
    kept = [override for override in overrides if override.partition(":")[0] not in changes]
    for name, value in changes.items():
        values = value if isinstance(value, list | tuple) else [] if value is None else [value]
        kept += [f"{name}:{str(v).lower() if isinstance(v, bool) else v}" for v in values]
    return tuple(kept)


def overrides_of(file: File) -> tuple[str, ...]:
    """Return the overrides of this file's last successful parse, or else of its failed one."""
    return next(
        (each.overrides for each in (upload(), refusal()) if each and each.file == file), ()
    )


def read_again(file: File, changes: Mapping[str, object]) -> None:
    """Parse the file again, with these changes to its overrides."""
    offer_graph(file, with_overrides(overrides_of(file), changes))


def offer_costs(file: File, network: Network) -> None:
    """Use a file of node costs if it parses and matches the network, or show why not."""
    try:
        with memory.for_a_file():
            costs, doubts = cost_file.read(file.content)
            Spellings(network).by_position(costs)
    except InputError as error:
        state.note(f"{file.name} was not used. {error}")
        return
    st.session_state["costs"] = file, costs
    browser_store.keep("costs", Label(file.name, file.tag), file.content)
    state.change(cost_file=file.tag)
    if doubts:
        state.note(f"Check {file.name}. {' '.join(doubts)}")


def uploaded_costs(tag: str) -> dict[str, float] | None:
    """Return each node's cost from the file with this tag, or None if the session lacks it."""
    file, costs = st.session_state.get("costs", (None, None))
    return costs if file and file.is_named_by(tag) else None
