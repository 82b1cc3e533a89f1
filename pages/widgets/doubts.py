"""Prompts for doubts (signs that a file was misparsed), shown one at a time until answered."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from asm_core.reading.messages import Doubt
from pages.setup import uploads
from pages.setup.uploads import File, Upload
from pages.widgets.display import literal

AS_READ = "It is right as read"


def show_answers(doubt: Doubt, answer: Callable[[Mapping[str, Any]], None]) -> None:
    """Draw a button for each other way to parse the file. `answer` takes its options."""
    for label, changes in doubt.answers.items():
        st.button(literal(label), f"doubt-{doubt.kind}-{label}", on_click=answer, args=[changes])


def ask_first_doubt(upload: Upload) -> None:
    """Draw the first doubt about an upload, with a button for each answer."""
    doubt = upload.reading.doubts[0]
    answer = partial(_answer, upload.file)
    # A column of ones was left out of the parse, so "right as read" is not offered for it.
    is_unused = doubt.kind == "ones"
    cause = literal(doubt.cause) + " It is not used until you say so." * is_unused
    st.warning(f"**Check {literal(upload.file.name)}.** {cause}")
    with st.container(horizontal=True):
        if not is_unused:
            accept = {"accept": (doubt.kind,)}
            key = f"accept-{doubt.kind}"
            st.button(AS_READ, key, type="primary", on_click=answer, args=[accept])
        show_answers(doubt, answer)


def _answer(file: File, changes: Mapping[str, Any]) -> None:
    """Parse the file again, adding any `ignore` and `accept` options to the earlier ones."""
    options = uploads.options_of(uploads.overrides_of(file))
    longer = {
        name: (*(getattr(options, name) or ()), *changes[name])
        for name in ("ignore", "accept")
        if name in changes
    }
    uploads.read_again(file, {**changes, **longer})
