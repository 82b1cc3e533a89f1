"""The network, how products differ on it, and bringing your own."""

import streamlit as st

from asm_core.datasets.builtin import BUILT_INS
from asm_core.figures.network import degree_chart, network_picture
from asm_core.reading import template_csv
from asm_core.results.wording import count
from pages.frame.navigation import current_visit, link_to
from pages.setup import uploads
from pages.setup.parameters import UPLOAD
from pages.views.network.file_summary import show_file_summary, show_refusal
from pages.widgets import controls, keeping
from pages.widgets.display import chart, literal
from pages.widgets.products import show_products, view_of

visit = current_visit()
network, graph = visit.network, visit.setup.graph

with st.container():
    if refusal := uploads.refusal():
        show_refusal(refusal)

view = view_of(network)
about, own = st.columns([3, 2], gap="medium")
with about, st.container(gap="xsmall"):
    st.title(literal(network.title), anchor=False)
    ties = count(network.arc_count, "one-way tie")
    if not network.directed:
        ties = f"{count(network.arc_count // 2, 'two-way tie')} ({network.arc_count:,} arcs)"
    if unit := network.origin.unit:
        ties += f", with a product for each {literal(unit)}"
    origin = "Your file: only you can see it." if graph == UPLOAD else BUILT_INS[graph].about
    st.write(f"**{count(network.node_count, 'person', 'people')}** and **{ties}**. {origin}")
    if graph == UPLOAD:
        with st.container(horizontal=True, vertical_alignment="center"):
            link_to("trade_off", "**Get a plan: whom to contact →**")
            keeping.forget_button()
        keeping.warn_unless_kept("upload", "The file", "After a reload, upload it again.")
    chart(
        network_picture(network, view),
        "network",
        250,
        toolbar=False,
        leave=0 if graph == UPLOAD else 530,
    )
    if view.caption:
        st.caption(view.caption)
with own, st.container(gap="xxsmall"):
    controls.file_drop(
        "graph",
        "Bring your own network",
        uploads.offer_graph,
        help="An edge list, survey, matrix, Excel workbook, Parquet, GraphML, GEXF, GML, Pajek or "
        "JSON file, zipped or not. Each column of probabilities is one of your products.",
    )
    st.download_button(
        "A template with columns for your products",
        template_csv(),
        "template.csv",
        "text/csv",
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )
    chart(degree_chart(network), "degrees", 170, toolbar=False)

with st.container():
    if graph == UPLOAD and (upload := uploads.upload()):
        show_file_summary(upload)

show_products(visit)
