"""A table's first rows, with a control for each column's role above it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape
from typing import NamedTuple

import streamlit as st

from pages.widgets import controls

MOST_COLUMNS, ROWS = 24, 5
IGNORED = "ignored"


class ShownColumn(NamedTuple):
    """One column of the table: its heading, its role and its first cells."""

    name: str
    role: str
    cells: Sequence[str]
    summary: str = ""  # its commonest values


def show_columns(
    key: str,
    columns: Sequence[ShownColumn],
    roles: Mapping[str, str],
    on_change: Callable[[str, str], None],
) -> None:
    """Draw the columns side by side, each below a control for its role.

    `roles` gives each role's label, and `on_change` takes a column's name and its new role.
    """
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        for place, column in enumerate(columns[:MOST_COLUMNS]):
            with st.container(width=170, gap="xxsmall"):
                controls.select(
                    f"{key}-{place}",
                    column.role,
                    f"Role of column {place + 1}",
                    roles,
                    on_change=partial(on_change, column.name),
                    label_visibility="collapsed",
                )
                cells = "".join(f"<div>{escape(cell[:200])}</div>" for cell in column.cells[:ROWS])
                summary = f"<p>{escape(column.summary)}</p>" if column.summary else ""
                st.html(
                    f'<div class="cells{" unused" if column.role == IGNORED else ""}">'
                    f"<div><b>{escape(column.name)}</b></div>{cells}{summary}</div>"
                )
