"""The More menu: further views, limits and comparisons."""

from collections.abc import Mapping

import streamlit as st

from asm_core.figures.style import POLICY_STYLES
from asm_core.results.wording import count
from pages.setup import state
from pages.setup.validation import EXTRA_POLICIES
from pages.setup.visit import Visit
from pages.widgets import controls

_SEEDS_LISTED = 1_000  # the nodes of highest degree; others can be typed
_NO_LIMIT = -1


def show(visit: Visit, views: Mapping[str, str]) -> None:
    """Draw what is inside the More button. `views` maps each further view to its title."""
    shown = visit.setup.chart
    views_column, limits_column = st.columns(2)
    with views_column:
        controls.select(
            "view", shown, "Other views", views, lambda to: state.change(chart=to), st.radio
        )
    with limits_column:
        _limits(visit)
    _comparisons(visit)


def _limits(visit: Visit) -> None:
    """Draw the limits on a plan: the most waits between adaptive rounds, and the least l."""
    setup, limits = visit.setup, visit.setup.limits

    def limit(waits: int) -> None:
        keep = round(100 * state.wanted().limits.keep)
        if waits == _NO_LIMIT:
            state.change(rule="keep", keep=keep)
        else:
            state.change(rule="both", keep=keep, waits=waits)

    options = {_NO_LIMIT: "No limit"} | {n: count(n, "wait") for n in range(setup.k + 1)}
    now = _NO_LIMIT if limits.waits is None else limits.waits
    controls.select("waits", now, "Wait at most", options, on_change=limit)
    controls.slider("min_l", setup.min_l, "Fewest seeds in advance", (0, setup.k))


def _comparisons(visit: Visit) -> None:
    """Draw the controls that add other policies, and the visitor's own seeds, to the chart."""
    setup, network = visit.setup, visit.network
    extras = {
        each: POLICY_STYLES[each].name
        for each in EXTRA_POLICIES
        if each not in setup.needed_policies
    }
    controls.several(
        "also", setup.also, "Chart these too", extras, widget=st.pills, selection_mode="multi"
    )
    names = {str(network.labels[n]): network.names[n] for n in network.by_degree[:_SEEDS_LISTED]}
    controls.several(
        "seeds",
        setup.seeds,
        f"And your own seeds, up to {setup.k}",
        names | {seed: seed for seed in setup.seeds if seed not in names},
        max_selections=setup.k,
        accept_new_options=network.node_count > _SEEDS_LISTED,
    )
