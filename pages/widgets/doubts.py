"""Signs that an upload was misread. Each stays in view until it is answered."""

from typing import Any

import streamlit as st

from pages.setup import uploads
from pages.setup.uploads import File, Upload
from pages.widgets.display import literal


def show_doubts(upload: Upload) -> None:
    for doubt in upload.reading.doubts:
        answers, cause = dict(doubt.answers), literal(doubt.cause)
        if doubt.kind == "ones":
            cause += " It is not used until you say so."
        else:
            answers["It is right as read"] = {"accept": (doubt.kind,)}
        words, choices = st.columns([3, 2], vertical_alignment="center")
        words.warning(f"**Check {literal(upload.file.name)}.** {cause}")
        buttons = choices.container(horizontal=True)
        for label, changes in answers.items():
            key = f"doubt-{doubt.kind}-{label}"
            buttons.button(literal(label), key, on_click=_answer, args=[upload.file, changes])


def _answer(file: File, changes: dict[str, Any]) -> None:
    """Reads the file again. Columns to ignore and doubts to accept join the earlier ones."""
    options = uploads.options_of(uploads.overrides_of(file))
    longer = {
        name: (*(getattr(options, name) or ()), *changes[name])
        for name in ("ignore", "accept")
        if name in changes
    }
    uploads.read_again(file, changes | longer)
