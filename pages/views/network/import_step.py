"""The import wizard, which asks in turn about a file's columns, tasks and probability scale."""

import streamlit as st

from pages.setup import uploads
from pages.setup.uploads import Upload
from pages.setup.visit import Visit
from pages.views.network.file_summary import show_example, show_overrides
from pages.views.network.graph_columns import show_roles
from pages.widgets import questions
from pages.widgets.display import literal
from pages.widgets.doubts import ask_first_doubt


def open_step(visit: Visit, upload: Upload) -> str | None:
    """Return the step that a new upload has reached, or None once the import is complete."""
    is_unchecked = _has_columns_to_check(upload) and uploads.is_open("columns")
    if uploads.is_new(visit.setup.file) and (upload.reading.doubts or is_unchecked):
        return "columns"
    if questions.are_products_open(visit, upload):
        return "products"
    return "strength" if questions.is_strength_open(visit) else None


def show(visit: Visit, upload: Upload, step: str) -> None:
    """Draw the question of this step, below the list of steps."""
    with st.container(border=True):
        _show_progress(visit, upload, step)
        if step == "columns":
            _ask_columns(upload)
        elif step == "products":
            questions.ask_products(upload)
        else:
            questions.ask_strength(visit)


def _has_columns_to_check(upload: Upload) -> bool:
    return upload.reading.format == "edges" and len(upload.reading.columns) > 2


def _show_progress(visit: Visit, upload: Upload, step: str) -> None:
    """List the steps that apply to this file, if there are several, with a Back button."""
    applies = {
        "columns": _has_columns_to_check(upload),
        "products": questions.product_offers(upload.reading) or not uploads.is_open("products"),
        "strength": questions.is_strength_open(visit),
    }
    steps = [name for name in applies if applies[name] or name == step]
    if len(steps) == 1:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        labels = [
            f":blue-badge[{number}. {name.capitalize()}]"
            if name == step
            else f":gray[:small[{number}. {name.capitalize()}]]"
            for number, name in enumerate(steps, 1)
        ]
        st.markdown(" &nbsp; ".join(labels))
        if step != steps[0]:
            st.button(
                "Back",
                type="tertiary",
                icon=":material/undo:",
                on_click=_start_again,
                args=[upload.file],
            )


def _ask_columns(upload: Upload) -> None:
    st.markdown(
        "**Is this how to read it?** Each column's role is above it, and you can change it."
    )
    show_roles(upload)
    show_example(upload)
    topic = upload.reading.product_on_offer
    if topic and uploads.is_open("products"):
        st.caption(literal(f"“{topic}” has no role yet. The next step can make products of it."))
    if upload.reading.doubts:
        ask_first_doubt(upload)
    else:
        st.button("Yes, go on", type="primary", on_click=uploads.close, args=["columns"])
    with st.expander("How the file was understood"):
        show_overrides(upload)


def _start_again(file: uploads.File) -> None:
    """Go back to the first step, and undo any answer about products."""
    if not uploads.is_open("products"):
        uploads.read_again(file, {"period": None, "product": None})
    uploads.start_asking(file.tag)
