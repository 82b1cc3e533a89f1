"""The Campaign page: whom to contact now, who adopted, and how it is going."""

import streamlit as st

from asm_core.campaigns import words
from pages.frame.navigation import current_visit
from pages.setup import own_campaign
from pages.views.campaign import contact_list, ending, files, product, progress, report, review
from pages.widgets import warm_up
from pages.widgets.display import finding

visit = current_visit()
own = own_campaign.current()
if own is None:
    files.show_no_campaign()
    st.stop()

if not warm_up.is_solver_ready():
    st.title("Your campaign", anchor=False)
    warm_up.show_progress()
    st.stop()

campaign, record = own.campaign, own.campaign.record
done = len(campaign.situation.launches)
launch = f"Launch {done + 1} of {done + len(record.lists) + len(record.later)}"
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(launch if record.listed else "Your campaign", anchor=False, width="content")
    if campaign.simulated:
        st.badge("Simulated", color="orange", icon=":material/casino:")
    elif record.setup.product.is_invented:
        st.badge("Rehearsal", color="orange", icon=":material/casino:")
    st.space("stretch")
    files.show_buttons(own)
with st.container():
    files.show_notes(own)
if own.pending:
    review.show(own, own.pending)
    st.stop()
headline = st.container()

contact_column, report_column, picture_column = st.columns([1, 1, 1.1], gap="medium")
with contact_column, st.container(gap="xsmall"):
    with st.container(gap="xsmall"):
        if record.listed:
            with own.working():
                contact_list.show(own)
        else:
            ending.show(visit, own)
    with st.container(gap="xsmall"):
        product.show(visit, own)
    chart_area = st.container()
with report_column, st.container(gap="xsmall"):
    is_form_in_use = bool(own.error or own.draft != own_campaign.Draft())
    form = (
        st.container(gap="xsmall")
        if record.listed
        else st.expander("Add to the record", is_form_in_use)
    )
    with form:
        report.show(own)
    progress.show_history(own)
with picture_column, st.container(gap="xsmall"):
    progress.show_picture(own)
# The chart and the headline come last, so that the contact list does not wait for the forecast.
if record.history or not record.listed:
    with chart_area, own.working():
        progress.show_chart(own)
with headline, own.working():
    basis = ("Outcomes are simulated. " if campaign.simulated else "") + record.setup.product.basis
    finding(f"{words.so_far(campaign)} {words.prospect(campaign)}".strip(), basis)
