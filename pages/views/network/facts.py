"""Network statistics: communities, connected components, hubs and the degree distribution."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from asm_core.networks.communities import LEAST_MODULARITY
from asm_core.networks.facts import Facts, facts_about
from asm_core.networks.network import Network
from asm_core.results.wording import count, person

_BEST_SHOWN = 6


def show_shape(network: Network) -> None:
    """Describe the network's communities and connected components."""
    facts = facts_about(network)
    st.markdown(f"{_communities(facts)} {_parts(facts, network.node_count)}")


def show_contacts(network: Network) -> None:
    """Draw the nodes of highest degree, beside the degree distribution."""
    facts = facts_about(network)
    best = [
        (person(network.names[node]), int(network.out_degree[node]))
        for node in network.by_degree[:_BEST_SHOWN]
    ]
    ranges = [
        (f"{least:,}" if least == most else f"{least:,}–{most:,}", people)
        for least, most, people in facts.degrees
    ]
    typical = f"Typically {count(facts.median_degree, 'contact')} each"
    st.html(
        f'<div class="network-facts">{_bars("The best connected", ("Who", "Contacts"), best)}'
        f"{_bars(typical, ('Contacts', 'People'), ranges)}</div>"
    )
    if not network.is_two_way:
        st.caption("A person's contacts are those whom they can influence.")


def _communities(facts: Facts) -> str:
    measure = f"(modularity {facts.modularity:.2f})"
    if facts.modularity < LEAST_MODULARITY:
        return f"It has **no clear communities** {measure}: ties cross freely between any groups."
    return (
        f"It has **{count(facts.communities, 'community', 'communities')}**, groups whose ties "
        f"run mostly inside {measure}. The largest has {facts.largest_community:,} people."
    )


def _parts(facts: Facts, people: int) -> str:
    if facts.components == 1:
        return "It is **all in one piece**."
    alone = f" {count(facts.isolated, 'person has', 'people have')} no tie." * bool(facts.isolated)
    return (
        f"It falls into **{facts.components:,} separate parts**, between which word cannot pass. "
        f"The largest holds {facts.largest_component:,} of the {people:,} people.{alone}"
    )


def _bars(title: str, headings: tuple[str, str], rows: Sequence[tuple[str, int]]) -> str:
    """Return a small table with a bar for each number."""
    most = max(1, *(value for _, value in rows))
    body = "".join(
        f'<tr><td title="{escape(label)}">{escape(label)}</td><td>{value:,}</td>'
        f'<td><i style="width: {100 * value / most:.1f}%"></i></td></tr>'
        for label, value in rows
    )
    head = f"<tr><th>{headings[0]}</th><th>{headings[1]}</th><td></td></tr>"
    return f"<table><caption>{title}</caption>{head}{body}</table>"
