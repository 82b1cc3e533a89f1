"""Controls with which a visitor chooses their own initial set."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from asm_core.errors import InputError
from asm_core.results.wording import joined, person
from asm_core.runs.initial_set import check_initial_set
from pages.background import results
from pages.background.slots import Kind
from pages.setup import own_people, state
from pages.setup.visit import Visit
from pages.widgets import controls
from pages.widgets.display import literal

_LISTED = 1_000  # the nodes of highest degree; any other can be typed


def sign_up(visit: Visit, nodes: Sequence[int]) -> None:
    """Make these nodes the initial set, or show why they are invalid."""
    setup = state.wanted()
    try:
        check_initial_set(nodes, visit.network.names, setup.k)
    except InputError as error:
        state.note(f"Nothing was changed. {error}")
        return
    state.change(initial_set=own_people.spelled(setup, visit.network, nodes), l=len(nodes))
    results.ask_for(Kind.OVERVIEW)


def go_back() -> None:
    """Let the policy choose the initial set again, at the same size."""
    state.change(initial_set=())


def show_search(visit: Visit) -> None:
    """Draw a multiselect of the visitor's initial set, searchable by name."""
    network = visit.network
    nodes = list(dict.fromkeys([*visit.initial, *network.by_degree[:_LISTED].tolist()]))
    uses = Counter(network.names[node] for node in nodes)
    names = {
        node: person(name) + f" (id {network.labels[node]})" * (uses[name] > 1)
        for node in nodes
        for name in [network.names[node]]
    }
    listed = {name: node for node, name in names.items()}

    def edited(added: list[str], removed: list[str]) -> None:
        setup = state.wanted()
        try:
            held = own_people.find(setup, network, setup.initial_set)
            new = [
                listed[text] if text in listed else own_people.find(setup, network, [text])[0]
                for text in added
            ]
        except InputError as error:
            state.note(f"Nothing was changed. {error}")
            return
        sign_up(visit, [*controls.without(held, [listed.get(text) for text in removed]), *new])

    controls.several(
        "initial_set",
        [names[node] for node in visit.initial],
        f"Sign up your own people in advance, up to {visit.setup.k}",
        [names[node] for node in sorted(names, key=names.__getitem__)],
        edited,
        accept_new_options=True,
        select_all=False,
        placeholder="A name, an id or an address",
    )
    st.caption(
        "TGP then picks the rest, on every page. In the pictures you can also click a square to "
        "drop that person, or click anyone else to sign them up."
    )


def show_summary(visit: Visit) -> None:
    """List the visitor's initial set, with a button that restores the policy's own."""
    names = joined([person(visit.network.names[node]) for node in visit.initial])
    st.markdown(f"**Your own people in advance:** {literal(names)}")
    st.button("Let TGP choose them", on_click=go_back, width="stretch")
