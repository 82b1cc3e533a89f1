"""The review of how a pasted list or a file was parsed, before its people join the draft."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from asm_core.campaigns.reports.answers import NO_COLUMN
from asm_core.campaigns.reports.people import EVERY_COLUMN
from asm_core.campaigns.reports.report import Report
from asm_core.errors import InputError
from asm_core.reading.messages import listed
from asm_core.reading.tables.cells import blank
from asm_core.reading.tables.column_names import is_unnamed
from asm_core.reading.tables.roles import commonest_values
from asm_core.results.wording import count
from pages.server import memory
from pages.setup.own_campaign import OwnCampaign, Pending, Remembered
from pages.setup.uploads import File
from pages.widgets import controls
from pages.widgets.column_table import IGNORED, MOST_COLUMNS, ROWS, ShownColumn, show_columns
from pages.widgets.display import literal
from pages.widgets.doubts import AS_READ, show_answers

_MOST_VALUES = 30  # with more distinct answers than this, the visitor cannot choose among them
_MOST_REMEMBERED = 20
_ROLES = {"people": "Person", "adopted": "Who adopted", IGNORED: "Ignored"}


def offer(own: OwnCampaign, file: File, **options: Any) -> None:
    """Parse a new report for review, reusing the options of the last with the same headings.

    A plain list that raises no doubt needs no review, and goes straight into the draft.
    """
    pending = _read(own, file, options)
    if not pending:
        return
    if earlier := _remembered(own, pending.report):
        with suppress(InputError):
            again = options | earlier["options"]
            own.pending = Pending(file, again, _report(own, file, again), is_remembered=True)
    if not pending.report.columns and not pending.report.doubts:
        add_to_form(own)


def show(own: OwnCampaign, pending: Pending) -> None:
    """Show how the report was parsed, with ways to correct it, accept it or cancel."""
    report = pending.report
    taken = len(report.people) + len(report.unknown)
    with st.container(border=True):
        everyone = count(report.named, "person", "people")
        st.markdown(f"**{taken:,} of these {everyone}**, from {literal(pending.file.name)}")
        if pending.is_remembered:
            st.caption("It was read as you read the last file with these headings.")
        if report.columns:
            show_columns("report-role", _shown(report), _ROLES, partial(_give_role, own))
            _choose_values(own, report)
            st.markdown(literal(report.example))
        with st.container(gap="xsmall"):
            if new := _new_values(own, pending):
                st.warning(literal(f"The last file had no {listed(new)}, which was taken as no."))
            if report.doubts:
                st.warning(literal(report.doubts[0].cause))
            if own.error:
                st.error(literal(own.error))
        with st.container(horizontal=True):
            if len(report.doubts) > 1:
                accept = [*pending.options.get("accept", ()), report.doubts[0].kind]
                st.button(AS_READ, type="primary", on_click=_change, args=[own, {"accept": accept}])
            else:
                label = f"Add {count(taken, 'person', 'people')}"
                st.button(label, type="primary", on_click=add_to_form, args=[own])
            if report.doubts:
                show_answers(report.doubts[0], partial(_change, own))
            if len(report.columns) > 1 and all(map(is_unnamed, report.columns)):
                every = {"people": EVERY_COLUMN}
                st.button("Every cell is a person", on_click=_change, args=[own, every])
            st.button("Cancel", on_click=partial(setattr, own, "pending", None))


def _shown(report: Report) -> list[ShownColumn]:
    """List the columns to show: those with a role, the candidates, then any others not empty."""
    roles = {str(report.people_column): "people"}
    if report.people_column not in report.cells:
        roles = dict.fromkeys(report.columns, "people")
    if report.answers:
        roles[report.answers.column] = "adopted"
    answering = [name for name in (*roles, *report.candidates) if roles.get(name) != "people"]
    filled = [name for name, cells in report.cells.items() if not blank(cells).all()]
    return [
        ShownColumn(
            name,
            roles.get(name, IGNORED),
            report.cells[name][:ROWS].to_pylist(),
            commonest_values(report.cells[name]) if name in answering else "",
        )
        for name in [*dict.fromkeys([*roles, *report.candidates, *filled])][:MOST_COLUMNS]
    ]


def _give_role(own: OwnCampaign, name: str, role: str) -> None:
    """Parse the report again with this role for the named column, or set an error."""
    answers = own.pending.report.answers if own.pending else None
    if role != IGNORED:
        _change(own, {role: name})
    elif answers and answers.column == name:
        _change(own, {"adopted": NO_COLUMN})
    else:
        own.error = "One column must name the people. Give that role to another column."


def _choose_values(own: OwnCampaign, report: Report) -> None:
    """Let the visitor choose which values in the column of answers count as adopting."""

    def edit(added: list[str], removed: list[str]) -> None:
        latest = own.pending.report.answers if own.pending else None
        if latest:
            yes = [*controls.without(latest.yes, removed), *added]
            _change(own, {"adopted": latest.column, "yes": yes})

    answers = report.answers
    if answers and len(answers.values) <= _MOST_VALUES:
        values = {value: value or "(blank)" for value in answers.values}
        label = "A row counts when it says"
        controls.several("report-yes", answers.yes, label, values, edit, width=520)
    elif answers:
        st.caption("A yes, a date or an amount counts. A no, a blank or 0 does not.")


def _change(own: OwnCampaign, changes: Mapping[str, Any]) -> None:
    """Parse the pending report again, with these changes to its options."""
    if pending := own.pending:
        afresh = {"yes": None} if "adopted" in changes else {}
        _read(own, pending.file, {**pending.options, **afresh, **changes})


def _read(own: OwnCampaign, file: File, options: dict[str, Any]) -> Pending | None:
    """Parse the file into the pending report and return it, or set the error and return None."""
    try:
        own.pending = Pending(file, options, _report(own, file, options))
        own.error = ""
    except InputError as error:
        own.error = f"{file.name} could not be read. {error}"
        return None
    return own.pending


def _report(own: OwnCampaign, file: File, options: dict[str, Any]) -> Report:
    accept = ["unknown", *options.get("accept", ())]  # the form asks about each unknown name
    with memory.for_a_file():
        return own.campaign.read_report(file.content, **options | {"accept": accept})


def _remembered(own: OwnCampaign, report: Report) -> Remembered | None:
    """Return the parsing options of the last report with the same headings, if any."""
    return next((each for each in own.remembered if {*each["headings"]} == {*report.columns}), None)


def _new_values(own: OwnCampaign, pending: Pending) -> list[str]:
    """List answers that the visitor had not seen when they chose which ones count."""
    earlier, answers = _remembered(own, pending.report), pending.report.answers
    if not (pending.is_remembered and earlier and earlier["values"] and answers):
        return []
    return controls.without(answers.values, [*earlier["values"], *answers.yes])


def _remember(own: OwnCampaign, pending: Pending) -> None:
    """Save this report's parsing options, for the next one with the same headings."""
    report, yes = pending.report, pending.options.get("yes")
    options: dict[str, Any] = {"people": report.people_column, "adopted": NO_COLUMN, "header": True}
    values: list[str] = []
    if report.answers:
        options |= {"adopted": report.answers.column, "yes": None if yes is None else list(yes)}
        values = [] if yes is None else list(report.answers.values)
    earlier = _remembered(own, report)
    others = [each for each in own.remembered if each is not earlier]
    latest = Remembered(headings=list(report.columns), options=options, values=values)
    own.remembered = [latest, *others][:_MOST_REMEMBERED]


def add_to_form(own: OwnCampaign) -> None:
    """Move the pending report's people into the draft, and save its parsing options."""
    if pending := own.pending:
        report = pending.report
        own.pending = None
        if not all(map(is_unnamed, report.columns)):
            _remember(own, pending)
        people = own.campaign.directory.everyone(report.people)
        own.redraft(own.draft.people + people, own.draft.unknown + report.unknown)
