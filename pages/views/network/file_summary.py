"""How an uploaded file was understood, with a way to overrule each guess."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from asm_core.reading import CONVERSIONS, FORMATS, SEPARATORS, Reading
from pages.setup import uploads
from pages.setup.uploads import File, Refusal, Upload
from pages.widgets import controls
from pages.widgets.display import literal

_DETECT = "detect"
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "gbk", "shift_jis", "mac_roman")
_DIRECTIONS = {True: "One-way (directed)", False: "Two-way (undirected)"}
_HEADERS = {True: "Names the columns", False: "Is a tie"}


def show_refusal(refusal: Refusal) -> None:
    st.error(
        f"**{literal(refusal.file.name)} could not be read.** {literal(refusal.cause)} "
        "Your network and results are as they were."
    )
    with st.container(horizontal=True):
        with st.popover("Read it another way"):
            held = uploads.upload()
            known = held.reading if held and held.file == refusal.file else None
            _OverrideControls(refusal.file, refusal.overrides, known).show_all()
        st.button("Dismiss", on_click=uploads.dismiss_refusal)


def show_file_summary(upload: Upload) -> None:
    reading, overrides = (
        upload.reading,
        _OverrideControls(upload.file, upload.overrides, upload.reading),
    )
    with st.expander("How the file was understood", expanded=True):
        facts, preview = st.columns([3, 2], gap="medium")
        with facts:
            st.markdown("\n".join(f"- {literal(fact)}" for fact in _facts(reading)))
        with preview:
            names = [f"{name}{' ' * place}" for place, name in enumerate(reading.columns)]
            rows = pd.DataFrame(list(reading.preview[:5]), columns=names, dtype=str)
            st.dataframe(rows, hide_index=True, row_height=28, placeholder="")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            overrides.show_main()
            with st.popover("More overrides"):
                overrides.show_rest()


def _facts(reading: Reading) -> list[str]:
    layout = [FORMATS[reading.format]]
    if reading.separator:
        layout.append(f"Separator: {SEPARATORS[reading.separator].lower()}")
    if reading.header is not None:
        layout.append("With a header" if reading.header else "No header")
    untouched = not reading.self_loops and not reading.repeats
    facts = [
        ". ".join(layout) + ".",
        reading.direction_reason,
        f"Ties run from “{reading.source}” to “{reading.target}”." if reading.source else "",
        "" if reading.network.columns else "No probabilities are used, so products are generated.",
        "No self-loop was dropped and no repeat merged." if untouched else "",
        *reading.notes,
    ]
    return [fact for fact in dict.fromkeys(facts) if fact]


class _OverrideControls:
    def __init__(self, file: File, overrides: tuple[str, ...], reading: Reading | None) -> None:
        self._file, self._overrides, self._reading = file, overrides, reading
        self._options = uploads.options_of(overrides)

    def show_all(self) -> None:
        self.show_main()
        self.show_rest()

    def show_main(self) -> None:
        reading = self._reading
        self._choose("directed", "Ties are", _DIRECTIONS)
        if reading is None or reading.header is not None:
            self._choose("header", "The first row", _HEADERS)
        if reading is None or reading.count_columns or self._options.conversion:
            self._choose("conversion", "Turn counts into chances", CONVERSIONS, "No")

    def show_rest(self) -> None:
        self._choose("format", "Format", FORMATS)
        self._choose("separator", "Separator", SEPARATORS)
        self._choose("encoding", "Text encoding", {name: name for name in _ENCODINGS})
        if (reading := self._reading) is None:
            return
        if len(reading.sheets) > 1:
            self._choose("sheet", "Sheet or member", {name: name for name in reading.sheets})
        if reading.source:
            columns = {name: name for name in reading.columns}
            self._choose("source", "Ties run from", columns)
            self._choose("target", "Ties run to", columns)
        chosen = self._options.probabilities or ()
        st.multiselect(
            "Columns that are products",
            list(dict.fromkeys([*reading.columns, *chosen])),
            placeholder="Detected",
            **controls.bound("read-probabilities", chosen, partial(self._set, "probabilities")),
        )

    def _choose(
        self, name: str, label: str, options: Mapping[Any, str], otherwise: str = "Detected"
    ) -> None:
        value = getattr(self._options, name)
        found = self._reading and getattr(
            self._reading.network if name == "directed" else self._reading, name, None
        )
        if value is None and found in options:
            otherwise = f"{options[found]}: detected"
        listed = {_DETECT: otherwise, **options}
        listed.setdefault(_DETECT if value is None else value, str(value))
        shown = _DETECT if value is None else value
        controls.select(f"read-{name}", shown, label, listed, on_change=partial(self._set, name))

    def _set(self, name: str, value: object) -> None:
        value = None if value == _DETECT else value
        uploads.offer_graph(self._file, uploads.with_override(self._overrides, name, value))
