"""A pasted list or a file, as it was understood, before any of it joins the form."""

from functools import partial
from typing import Any

import streamlit as st

from asm_core.campaigns.reports.answers import NO_COLUMN
from asm_core.campaigns.reports.people import EVERY_COLUMN
from asm_core.errors import InputError
from asm_core.results.wording import count
from pages.setup import memory
from pages.setup.own_campaign import OwnCampaign, Pending
from pages.setup.uploads import File
from pages.widgets import controls
from pages.widgets.display import literal

_MOST_VALUES = 30  # to choose among


def offer(own: OwnCampaign, file: File, **options: Any) -> None:
    """A plain list with nothing to doubt needs no review."""
    try:
        with memory.for_a_file():
            report = own.campaign.read_report(file.content, **options, accept="unknown")
    except InputError as error:
        own.error = f"{file.name} could not be read. {error}"
        return
    own.pending, own.error = Pending(file, options, report), ""
    if not report.columns and not report.doubts:
        _use(own)


def show(own: OwnCampaign, pending: Pending) -> None:
    file, _, report = pending
    taken = len(report.people) + len(report.unknown)

    def read_again(**changes: Any) -> None:
        options = (own.pending or pending).options
        offer(own, file, **options | ({"yes": None} if "adopted" in changes else {}) | changes)

    with st.container(border=True, gap="xsmall"):
        everyone = count(report.named, "person", "people")
        st.markdown(f"**{taken:,} of these {everyone}**, from {literal(file.name)}")
        if report.columns:
            _columns(own, pending, read_again)
        for doubt in report.doubts:
            st.warning(literal(doubt.cause))
            if doubt.kind == "header":  # the controls above answer the others
                st.button(next(iter(doubt.answers)), on_click=partial(read_again, header=False))
        with st.container(horizontal=True):
            label = f"Add {count(taken, 'person', 'people')}"
            st.button(label, type="primary", on_click=_use, args=[own])
            st.button("Cancel", on_click=partial(setattr, own, "pending", None))


def _columns(own: OwnCampaign, pending: Pending, read_again: Any) -> None:
    report, answers = pending.report, pending.report.answers
    names = {name: name for name in dict.fromkeys([*report.columns, str(report.people_column)])}
    with st.container(horizontal=True):
        controls.select(
            "report-people",
            report.people_column,
            "People are in",
            names | {EVERY_COLUMN: "Every column"},
            on_change=lambda name: read_again(people=name),
        )
        controls.select(
            "report-adopted",
            answers.column if answers else NO_COLUMN,
            "Count a row by",
            {NO_COLUMN: "Every row counts"} | {name: name for name in report.columns},
            on_change=lambda name: read_again(adopted=name),
        )

    def edit_yes(added: list[str], removed: list[str]) -> None:
        if latest := (own.pending or pending).report.answers:
            read_again(adopted=latest.column, yes=[*controls.without(latest.yes, removed), *added])

    if answers and len(answers.values) <= _MOST_VALUES:
        values = {value: value or "(blank)" for value in answers.values}
        controls.several("report-yes", answers.yes, "When it says", values, edit_yes)
    elif answers:
        st.caption("A yes, a date or an amount counts. A no, a blank or 0 does not.")


def _use(own: OwnCampaign) -> None:
    if own.pending:
        report, own.pending = own.pending.report, None
        people = own.campaign.directory.everyone(report.people)
        own.redraft(own.draft.people + people, own.draft.unknown + report.unknown)
