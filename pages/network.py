"""The Network page: the current network, and a way to upload your own."""

import streamlit as st

from asm_core.datasets.builtin import BUILT_INS
from asm_core.figures.charts.activity import activity_chart
from asm_core.paths import DATA
from asm_core.results.wording import count, ties
from pages.frame.navigation import current_visit, link_to
from pages.setup import browser_store, state, uploads
from pages.setup.parameters import UPLOAD
from pages.views.network import import_step
from pages.views.network.facts import show_contacts, show_shape
from pages.views.network.file_summary import show_example, show_overrides, show_refusal
from pages.views.network.graph_columns import show_roles
from pages.widgets import controls, keeping, questions
from pages.widgets.display import chart, literal
from pages.widgets.doubts import ask_first_doubt
from pages.widgets.networks import show_network

visit = current_visit()
network, graph = visit.network, visit.setup.graph
upload = uploads.upload() if graph == UPLOAD else None
step = import_step.open_step(visit, upload) if upload else None
is_read = step in (None, "strength")  # the network is drawn only once its parsing is confirmed

top = st.container()
with top:
    keeping.show_forgetting()
    if refusal := uploads.refusal():
        show_refusal(refusal)

about, picture = st.columns(2, gap="medium") if is_read else (st.container(), st.container())
with about, st.container(gap="xsmall"):
    st.title(literal(network.title), anchor=False)
    size = f"**{count(network.node_count, 'person', 'people')}** and **{ties(network)}**"
    if unit := network.origin.unit:
        size += f", with a product for each {literal(unit)}"
    if network.back_test:
        size += f". Plans know the rows before {network.back_test.cut}, and are tested on the rest"
    st.write(f"{size}. {'Only you can see your file.' if upload else BUILT_INS[graph].about}")
    if upload:
        with st.container(gap="xsmall"):
            if is_read:
                show_example(upload)
            if step:
                import_step.show(visit, upload, step)
            elif upload.reading.doubts:
                ask_first_doubt(upload)
            else:
                with st.container(horizontal=True, vertical_alignment="center"):
                    link_to("overview", "**See the trade-off →**")
                    link_to("trade_off", "**Get a plan: whom to contact →**")
                    for offer in questions.product_offers(upload.reading):
                        questions.offer_button(upload.file, offer, help=literal(offer.about))
        trouble = browser_store.trouble("upload")
        keeping.warn_unless_kept(trouble, "The file", "After a reload, upload it again.")
    shape = st.container()
    with top if state.wants_upload() else st.container():
        controls.file_drop(
            "graph",
            "Bring your own network, or a dated log of contacts",
            uploads.offer_graph,
            help="A list of ties, survey, matrix, Excel workbook, Parquet, GraphML, GEXF, GML, "
            "Pajek or JSON file, zipped or not. Each column of probabilities is a product.",
        )
    row = st.container(horizontal=True, vertical_alignment="center")
    for label, name in (
        ("A template log, with topics", "topics.csv"),
        ("A template of probabilities", "template.csv"),
    ):
        row.download_button(
            label,
            (DATA / name).read_bytes(),
            name,
            "text/csv",
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )
    if upload:
        with row:
            keeping.forget_button()
if not is_read:
    st.stop()
with picture:
    show_network(network)
if not step:  # an open question comes first
    with shape:
        show_shape(network)
    with about:
        show_contacts(network)

with st.container(gap="xsmall"):
    if network.activity:
        tasks = visit.problem.tasks
        chart(activity_chart(network, *tasks.sides), "activity", toolbar=False)
        for caution in tasks.cautions:
            st.info(literal(caution))
with st.container():
    if upload:
        with st.expander("How the file was understood: choose other columns"):
            if upload.reading.format != "edges":
                st.caption("The first ties, as they were read:")
            show_roles(upload)
            show_overrides(upload)
