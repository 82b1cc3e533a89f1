"""A summary of how an uploaded file was parsed, with controls to override each detected option."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from asm_core.reading.options import (
    CONVERSIONS,
    DATES,
    FORMATS,
    LIST_MARKS,
    PERIODS,
    SEPARATORS,
    TWO_MODES,
    Reading,
)
from pages.setup import uploads
from pages.setup.uploads import File, Refusal, Upload
from pages.widgets import controls
from pages.widgets.column_table import MOST_COLUMNS
from pages.widgets.display import literal

_DETECT = "detect"
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "gbk", "shift_jis", "mac_roman")
_DIRECTIONS = {True: "One-way (directed)", False: "Two-way (undirected)"}
_HEADERS = {True: "Names the columns", False: "Is a tie"}
_PERIODS = {name: name.capitalize() for name in PERIODS}
_LISTS = {name: name.capitalize() for name in LIST_MARKS}

_FORMAT_CHOICES = FORMATS | {
    "edges": f"{FORMATS['edges']}: one a row",
    "adjacency": f"{FORMATS['adjacency']}: a person, then all their contacts",
    "matrix": f"{FORMATS['matrix']}: a row and a column for each node",
}


def show_refusal(refusal: Refusal) -> None:
    """Show why a file failed to parse, and offer other parsing options."""
    st.error(
        f"**{literal(refusal.file.name)} could not be read.** {literal(refusal.cause)} "
        "Your network and results are as they were."
    )
    with st.container(horizontal=True):
        held = uploads.upload()
        if not held or held.file != refusal.file:  # else its own controls are below
            with st.popover("Read it another way"):
                _OverrideControls(refusal.file, refusal.overrides, None).show_all()
        st.button("Dismiss", on_click=uploads.dismiss_refusal)


def show_overrides(upload: Upload) -> None:
    """Describe how the file was parsed, above the controls that override each option."""
    reading = upload.reading
    overrides = _OverrideControls(upload.file, upload.overrides, reading)
    st.markdown(literal(_summary(reading, overrides.is_reversed)))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        overrides.show_main()
        with st.popover("More overrides"):
            overrides.show_rest()
    if reading.notes:
        st.caption("  \n".join(map(literal, dict.fromkeys(reading.notes))))


def show_example(upload: Upload) -> None:
    """Describe one row in words, beside the controls for arc direction."""
    network = upload.reading.network
    if not upload.reading.example:
        return
    st.markdown(literal(upload.reading.example))
    with st.container(horizontal=True, vertical_alignment="center"):
        if network.directed and network.is_two_way:
            st.caption("The file lists every tie both ways.")
            return
        controls.switch(
            "direction",
            network.directed,
            "Direction",
            {True: "One-way", False: "Two-way"},
            lambda directed: uploads.read_again(upload.file, {"directed": directed}),
        )
        if network.directed:
            _offer_to_reverse(upload)


def _offer_to_reverse(upload: Upload) -> None:
    """Draw a button that reverses every arc."""
    reading = upload.reading
    changes: dict[str, object] = {"reverse": not uploads.options_of(upload.overrides).reverse}
    if reading.format == "edges":  # name the two ends, so that they are not detected afresh
        roles = zip(reading.columns, reading.roles, strict=True)
        changes |= {
            "source": reading.source,
            "targets": [n for n, role in roles if role == "target"],
        }
    st.button(
        "Turn it round",
        type="tertiary",
        icon=":material/swap_horiz:",
        on_click=uploads.read_again,
        args=[upload.file, changes],
    )


def _summary(reading: Reading, is_reversed: bool) -> str:
    """Describe the file's format and the direction of influence."""
    way = (
        "the contact influences the person" if is_reversed else "the person influences the contact"
    )
    way = "each influences the other" if reading.network.is_two_way else way
    invented = (
        "" if reading.network.columns else " No probabilities are used, so products are invented."
    )
    return f"{FORMATS[reading.format]}. {reading.direction_reason} {way.capitalize()}.{invented}"


class _OverrideControls:
    """The controls for a file's parsing options. `reading` is None if it failed to parse."""

    def __init__(self, file: File, overrides: tuple[str, ...], reading: Reading | None) -> None:
        self._file, self._reading = file, reading
        self._options = uploads.options_of(overrides)
        self._key = "read" if reading else "refused"  # both may be on the page
        self.is_reversed = bool(self._options.reverse)

    def show_all(self) -> None:
        self.show_main()
        self.show_rest()

    def show_main(self) -> None:
        reading = self._reading
        self._choose("directed", "Ties are", _DIRECTIONS)
        if reading is None or reading.header is not None:
            self._choose("header", "The first row", _HEADERS)
        if reading is None or "time" in reading.roles:
            self._choose("period", "One product for each", _PERIODS, "None: merge the rows")
        if self._options.product and (reading is None or "time" in reading.roles):
            controls.text(
                f"{self._key}-split",
                self._options.split or "",
                "Test on the rows from",
                lambda text: self._set("split", text.strip() or None),
                placeholder="A date, or half",
            )
        is_counted = reading and reading.count_columns and not reading.network.origin.unit
        if reading is None or is_counted or self._options.conversion:
            self._choose("conversion", "Turn counts into chances", CONVERSIONS, "No")

    def show_rest(self) -> None:
        self._choose("format", "Format", _FORMAT_CHOICES)
        self._choose("separator", "Separator", SEPARATORS)
        self._choose("encoding", "Text encoding", {name: name for name in _ENCODINGS})
        self._choose("dates", "Times are", DATES)
        self._choose("lists", "Several people in a cell, parted by", _LISTS)
        self._choose("merge", "“Ann” and “ann” are", {True: "One person", False: "Two people"})
        self._choose("two_mode", "If ties join people to things", TWO_MODES, "Read all as people")
        controls.toggle(
            f"{self._key}-verbatim",
            bool(self._options.verbatim),
            "Take 2.0, NA and a referrer of 0 as written",
            partial(self._set, "verbatim"),
        )
        reading = self._reading
        if reading is None:
            return
        if len(reading.sheets) > 1:
            sheets = {name: name for name in reading.sheets}
            self._choose("sheet", "Sheet or member of ties", sheets)
            self._choose("nodes", "Sheet or member of people", sheets | {"none": "None"})
        if len(reading.columns) <= MOST_COLUMNS:
            return
        chosen = self._options.probabilities or ()
        controls.several(
            "read-probabilities",
            chosen,
            "Columns that are products",
            [*reading.columns, *chosen],
            self._edit_products,
            placeholder="Detected",
        )

    def _edit_products(self, added: list[str], removed: list[str]) -> None:
        chosen = uploads.options_of(uploads.overrides_of(self._file)).probabilities or ()
        self._set("probabilities", [*controls.without(chosen, removed), *added])

    def _choose(
        self, name: str, label: str, options: Mapping[Any, str], otherwise: str = "Detected"
    ) -> None:
        """Draw a selector for one parsing option, whose first entry means auto-detect."""
        value = getattr(self._options, name)
        found = self._reading and getattr(
            self._reading.network if name == "directed" else self._reading, name, None
        )
        if value is None and found in options:
            otherwise = f"{options[found]}: detected"
        listed = {_DETECT: otherwise, **options}
        listed.setdefault(_DETECT if value is None else value, str(value))
        shown = _DETECT if value is None else value
        controls.select(
            f"{self._key}-{name}", shown, label, listed, on_change=partial(self._set, name)
        )

    def _set(self, name: str, value: object) -> None:
        value = None if value == _DETECT else value
        uploads.read_again(self._file, {name: value})
