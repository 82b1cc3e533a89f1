"""What a new file leaves open: whether its periods are products, and how catching they are."""

from dataclasses import replace

import streamlit as st

from asm_core.cascades.basis import lacks_strength
from asm_core.cascades.defaults import default_tasks
from asm_core.errors import InputError
from asm_core.reading import HALF
from pages.setup import state, uploads
from pages.setup.uploads import Upload
from pages.setup.visit import Visit
from pages.widgets.display import literal


def offer_products(upload: Upload) -> None:
    """Offers each way in which the file could give real products, the most telling first."""
    reading, offers = upload.reading, dict[str, dict[str, object]]()
    if topic := reading.split_on_offer:
        about = (
            f"Each row has a time and a “{topic}”, so a plan can learn from the earlier rows, and "
            "be tested on later ones that it never saw."
        )
        offers[f"Back-test by {topic}"] = {"product": topic, "split": HALF}
    if period := reading.period_on_offer:
        offers[f"Make each {period} a product"] = {"period": period}
    elif reading.product_on_offer:
        offers["Make each kind a product"] = {"product": reading.product_on_offer}
    if not offers:
        return
    if not topic:
        column = (
            reading.columns[reading.roles.index("time")] if period else reading.product_on_offer
        )
        holds = "holds times" if period else "sorts the rows into kinds"
        about = f"“{column}” {holds}, so this file can give real products instead of invented ones."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(literal(about))
        for place, (label, change) in enumerate(offers.items()):
            st.button(
                literal(label),
                type="secondary" if place else "primary",
                on_click=uploads.read_again,
                args=[upload.file, change],
            )


def is_strength_open(visit: Visit) -> bool:
    """Only a new upload is asked about. A link shows what it showed its sender."""
    is_unsaid = visit.setup.usual_reach is None and uploads.is_new(visit.setup.file)
    return is_unsaid and lacks_strength(visit.network, default_tasks(visit.network))


def ask_strength(visit: Visit) -> None:
    seeds = visit.settings.usual_seeds
    with st.form("strength"):
        cause = "The file does not say how catching a product is, so one result will set that."
        if excess := visit.problem.tasks.excess:
            cause += f" The assumed strength is plainly too high for this network: {excess}."
        st.markdown(f"**How far did a past campaign spread?** {cause}")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            most = visit.network.node_count
            st.number_input("Seeds it had", 1, most, min(seeds, most), key="said-seeds", width=150)
            label = "People it reached, seeds included"
            st.number_input(label, 1, 10**9, None, key="said-reach", width=250)
            st.form_submit_button("Use this", type="primary", on_click=_answer, args=[visit])
            st.form_submit_button("Skip: assume a strength", on_click=uploads.stop_asking)
        if refusal := st.session_state.get(_refusal_key(visit)):
            st.error(literal(refusal))


def _refusal_key(visit: Visit) -> str:
    return f"strength-refusal-{visit.network.fingerprint}"


def _answer(visit: Visit) -> None:
    seeds, reach = st.session_state["said-seeds"], st.session_state["said-reach"]
    try:
        if reach is None:
            raise InputError("Say roughly how many people it reached, or skip the question.")
        said = {"usual_seeds": seeds, "usual_reach": float(reach)}
        visit.under(replace(visit.settings, **said)).problem  # noqa: B018
    except InputError as error:
        st.session_state[_refusal_key(visit)] = str(error)
    else:
        st.session_state.pop(_refusal_key(visit), None)
        state.change(**said)
        uploads.stop_asking()
