"""The form that records who adopted. People are searched for, clicked, pasted or in a file."""

import secrets
from functools import partial

import numpy as np
import streamlit as st

from asm_core.campaigns.campaign import Campaign
from asm_core.results.wording import count
from pages.setup.own_campaign import OwnCampaign
from pages.setup.uploads import File
from pages.views.campaign import review
from pages.widgets import controls
from pages.widgets.display import literal

_SEARCHED = 20_000  # the most out-neighbours, and the most hubs, that the search box lists
_AS_CHIPS = 60  # a longer draft is shown as a count
_UNKNOWN_SHOWN = 5  # unrecognised names that get buttons of their own
# Each kind of report, by the method of Campaign that records it, with its button and heading.
_KINDS = {
    "observe": ("Adopted", "Who adopted?"),
    "report_late": ("Reported late", "Who adopted earlier?"),
    "had_before": ("Had it before", "Who had the product before the start?"),
    "rule_out": ("Rule out", "Who must not be asked?"),
}


def searchable(campaign: Campaign) -> list[str]:
    """List the names that a search box offers.

    In a large network these are only the listed seeds' out-neighbours and the nodes of highest
    degree. Anyone else's name can be typed.
    """
    network = campaign.network
    near = network.heads[np.isin(network.tails, campaign.record.listed)][:_SEARCHED]
    hubs = network.by_degree[:_SEARCHED]
    return [campaign.directory.shown[person] for person in dict.fromkeys([*near, *hubs])]


def show(own: OwnCampaign) -> None:
    """Draw the form: what to record, whom it is about, and the button that records it."""
    campaign, draft = own.campaign, own.draft
    kind = _chosen_kind(campaign)
    if campaign.record.listed:
        st.header(_KINDS[kind][1], anchor=False)
    names = {each: _KINDS[each][0] for each in _possible_kinds(campaign)}
    controls.switch("kind", kind, "What to record", names, _choose_kind)
    with st.container(gap="xsmall"):
        _search(own)
        st.chat_input(
            "Or paste a list, or attach a file",
            key="pasted",
            accept_file=True,
            on_submit=partial(_paste, own),
        )
    with st.container(gap="xsmall"):
        if len(draft.people) > _AS_CHIPS:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.write(f"{len(draft.people):,} people are marked.")
                st.button("Clear", on_click=lambda: own.redraft([], own.draft.unknown))
        if draft.unknown:
            _show_unknown(own)
        if own.error:
            st.error(literal(own.error))
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Record {count(len(draft.people), 'person', 'people')}"
        if kind == "observe" and not draft.people:
            label = "Record that only the seeds adopted"
        st.button(
            label,
            f"record-{len(campaign.record.history)}",
            type="primary",
            disabled=kind != "observe" and not draft.people,
            on_click=own.if_unchanged(partial(_record, own)),
        )
        if kind == "observe" and is_demo(own):
            simulate_button(own)


def _possible_kinds(campaign: Campaign) -> list[str]:
    possible = {"observe": campaign.record.listed, "report_late": campaign.situation.launches}
    return [kind for kind in _KINDS if possible.get(kind, True)]


def _chosen_kind(campaign: Campaign) -> str:
    kinds = _possible_kinds(campaign)
    chosen = st.session_state.get("report-kind", "")
    return chosen if chosen in kinds else kinds[0]


def _choose_kind(kind: str) -> None:
    st.session_state["report-kind"] = kind


def is_demo(own: OwnCampaign) -> bool:
    """Return whether the campaign is simulated, or is a rehearsal on a synthetic task."""
    return own.campaign.simulated or own.campaign.record.setup.product.is_invented


def simulate_button(own: OwnCampaign) -> None:
    st.button(
        "Simulate an outcome",
        f"simulate-{len(own.campaign.record.history)}",
        help="For a demo or a class. The campaign is then marked as simulated.",
        on_click=own.if_unchanged(lambda: own.do(own.campaign.simulate, secrets.randbits(32))),
    )


def _search(own: OwnCampaign) -> None:
    """Draw the search box, which also shows the people in a short draft."""
    directory, draft = own.campaign.directory, own.draft
    as_chips = len(draft.people) <= _AS_CHIPS
    chips = [directory.shown[person] for person in draft.people] if as_chips else []

    def edit(added: list[str], removed: list[str]) -> None:
        people, unknown = directory.find(added)
        staying = controls.without(own.draft.people, directory.find(removed)[0])
        own.redraft(staying + people, own.draft.unknown + unknown)

    controls.several(
        "people",
        chips,
        "People",
        [*searchable(own.campaign), *chips],
        edit,
        placeholder="Search by name, or click the picture",
        accept_new_options=True,
        label_visibility="collapsed",
    )


def _paste(own: OwnCampaign) -> None:
    """Read what was pasted or attached, and offer it for review."""
    sent = st.session_state["pasted"]
    if sent.text.strip():
        review.offer(own, File("your list", sent.text.encode()), encoding="utf-8")
    for file in sent.files:
        review.offer(own, File(file.name, file.getvalue()))


def _show_unknown(own: OwnCampaign) -> None:
    """List the names that were not recognised, with buttons to match or leave out each."""
    directory, unknown = own.campaign.directory, own.draft.unknown

    def settle(name: str, *people: int) -> None:
        rest = [other for other in own.draft.unknown if other != name]
        own.redraft([*own.draft.people, *people], rest)

    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{count(len(unknown), 'name')} not recognised**")
        for name in unknown[:_UNKNOWN_SHOWN]:
            near = directory.near(name)
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(f"“{literal(name[:100])}”{': is it' if near else ''}", width="content")
                for person in near:
                    shown = literal(directory.shown[person])
                    st.button(shown, f"near-{person}-{name}", on_click=settle, args=[name, person])
                st.button(
                    "Leave out", f"skip-{name}", type="tertiary", on_click=settle, args=[name]
                )
        if rest := unknown[_UNKNOWN_SHOWN:]:
            st.code("\n".join(rest), language=None, height=90)
            st.button("Leave them all out", on_click=lambda: own.redraft(own.draft.people, []))


def _record(own: OwnCampaign) -> None:
    """Record the draft as the chosen kind of report, unless it has unrecognised names."""
    if own.draft.unknown:
        own.error = "Nothing is recorded yet. Match or leave out each name that is not recognised."
        return
    labels = own.campaign.network.labels
    kind = _chosen_kind(own.campaign)
    own.do(getattr(own.campaign, kind), [labels[person] for person in own.draft.people])
    if not own.error:
        own.redraft([], [])
        st.session_state.pop("report-kind", None)
