"""Signs that an upload was misread. Each stays in view until it is answered."""

import streamlit as st

from pages.setup import uploads
from pages.setup.uploads import Upload
from pages.widgets.display import literal


def show_doubts(upload: Upload) -> None:
    options = uploads.options_of(upload.overrides)
    for doubt in upload.reading.doubts:
        answers, cause = dict(doubt.answers), literal(doubt.cause)
        if doubt.kind == "ones":
            cause += " It is not used until you say so."
        else:
            answers["It is right as read"] = {"accept": (*(options.accept or ()), doubt.kind)}
        words, choices = st.columns([3, 2], vertical_alignment="center")
        words.warning(f"**Check {literal(upload.file.name)}.** {cause}")
        buttons = choices.container(horizontal=True)
        for label, changes in answers.items():
            if "ignore" in changes:
                changes = {"ignore": (*(options.ignore or ()), *changes["ignore"])}
            buttons.button(
                literal(label),
                f"doubt-{doubt.kind}-{label}",
                on_click=uploads.read_again,
                args=[upload.file, upload.overrides, changes],
            )
