"""The questions about a new upload: what its tasks are, and how to scale their probabilities."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from asm_core.errors import InputError
from asm_core.reading.options import HALF, Reading
from asm_core.settings import AUTO
from pages.setup import state, uploads
from pages.setup.uploads import File, Upload
from pages.setup.visit import Visit
from pages.widgets.display import literal


class Offer(NamedTuple):
    """A way to derive tasks from a file's own data."""

    label: str
    about: str
    options: Mapping[str, object]


def are_products_open(visit: Visit, upload: Upload) -> bool:
    """Return whether tasks can be derived from a new upload, and the visitor has yet to choose."""
    is_unanswered = uploads.is_new(visit.setup.file) and uploads.is_open("products")
    return is_unanswered and bool(product_offers(upload.reading))


def product_offers(reading: Reading) -> list[Offer]:
    """List the ways to derive tasks from the file, the most informative first."""
    offers = []
    if topic := reading.split_on_offer:
        about = "Plans learn from each one's earlier rows, and are tested on rows they never saw."
        offers.append(Offer(f"Back-test by {topic}", about, {"product": topic, "split": HALF}))
    if period := reading.period_on_offer:
        about = f"Plans learn from the earlier {period}s, and are told each later one's contacts."
        offers.append(Offer(f"Make each {period} a product", about, {"period": period}))
    elif kind := reading.product_on_offer:
        about = f"Each value of “{kind}” is a product, which spreads along its own rows."
        offers.append(Offer("Make each kind a product", about, {"product": kind}))
    return offers


def offer_button(file: File, offer: Offer, **button_options: Any) -> None:
    st.button(
        literal(offer.label), on_click=_accept_offer, args=[file, offer.options], **button_options
    )


def _accept_offer(file: File, options: Mapping[str, object]) -> None:
    """Parse the file with an offer's options, and close the question unless that fails."""
    if options:
        uploads.read_again(file, options)
    if not (options and uploads.refusal()):
        uploads.close("products")


def ask_products(upload: Upload) -> None:
    st.markdown("**What are the products?** This file can give real ones.")
    rest = Offer("Invent products", "Only the ties are used, with made-up products.", {})
    if upload.reading.network.columns:
        rest = Offer("Keep the products", "They stay as the columns give them.", {})
    for place, offer in enumerate([*product_offers(upload.reading), rest]):
        with st.container(horizontal=True, vertical_alignment="center"):
            offer_button(upload.file, offer, type="secondary" if place else "primary", width=240)
            st.caption(literal(offer.about))


def is_strength_open(visit: Visit) -> bool:
    """Return whether the visitor should be asked how far a past campaign spread.

    Only a new upload is asked about, so that a link shows what it showed its sender.
    """
    return visit.setup.usual_reach == AUTO and uploads.is_new(visit.setup.file)


def ask_strength(visit: Visit) -> None:
    seeds = visit.settings.usual_seeds
    with st.form("strength", border=False):
        st.markdown(
            "**How far did a past campaign spread?** The file does not say how catching a product "
            "is. If you have no such result, skip this, and we assume a strength that suits a "
            "network of this size."
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            most = visit.network.node_count
            st.number_input("Seeds it had", 1, most, min(seeds, most), key="said-seeds", width=130)
            label = "People it reached, seeds included"
            st.number_input(label, 1, 10**9, None, key="said-reach", width=240)
            st.form_submit_button("Use this", on_click=_answer, args=[visit])
            st.form_submit_button(
                "Skip: assume a strength", type="primary", on_click=uploads.stop_asking
            )
        if refusal := st.session_state.get(_refusal_key(visit)):
            st.error(literal(refusal))


def _refusal_key(visit: Visit) -> str:
    return f"strength-refusal-{visit.network.fingerprint}"


def _answer(visit: Visit) -> None:
    """Calibrate to a past campaign's spread, or record why that spread is unattainable."""
    seeds, reach = st.session_state["said-seeds"], st.session_state["said-reach"]
    try:
        if reach is None:
            raise InputError("Say roughly how many people it reached, or skip the question.")
        said = {"usual_seeds": seeds, "usual_reach": float(reach)}
        # Building the problem raises InputError if no scale factor gives this spread.
        visit.under(replace(visit.settings, **said)).problem  # noqa: B018
    except InputError as error:
        st.session_state[_refusal_key(visit)] = str(error)
    else:
        st.session_state.pop(_refusal_key(visit), None)
        state.change(**said)
        uploads.stop_asking()
