"""What few visitors need: further views, limits and comparisons."""

from collections.abc import Mapping

import streamlit as st

from asm_core.figures.style import LOOKS
from asm_core.results.wording import count
from pages.setup import state
from pages.setup.validation import EXTRA_POLICIES
from pages.setup.visit import Visit
from pages.widgets import controls

_SEEDS_LISTED = 1_000  # the best connected; others can be typed
_NO_LIMIT = -1


def show(visit: Visit, views: Mapping[str, str]) -> None:
    shown = visit.setup.chart
    looking, limiting = st.columns(2)
    looking.radio(
        "Other views",
        list(views),
        index=None,
        format_func=views.__getitem__,
        **controls.bound(
            "view", shown if shown in views else None, lambda to: state.change(chart=to)
        ),
    )
    with limiting:
        _limits(visit)
    _comparisons(visit)


def _limits(visit: Visit) -> None:
    setup, limits = visit.setup, visit.setup.limits

    def limit(waits: int) -> None:
        keep = round(100 * limits.keep)
        if waits == _NO_LIMIT:
            state.change(rule="keep", keep=keep)
        else:
            state.change(rule="both", keep=keep, waits=waits)

    options = {_NO_LIMIT: "No limit"} | {n: count(n, "wait") for n in range(setup.k + 1)}
    now = _NO_LIMIT if limits.waits is None else limits.waits
    controls.select("waits", now, "Wait at most", options, on_change=limit)
    controls.slider(setup, "min_l", "Fewest seeds in advance", setup.k)


def _comparisons(visit: Visit) -> None:
    setup, network = visit.setup, visit.network
    extras = [policy for policy in EXTRA_POLICIES if policy not in setup.called_for]
    st.pills(
        "Chart these too",
        extras,
        selection_mode="multi",
        format_func=lambda policy: LOOKS[policy].name,
        **controls.bound("also", tuple(policy for policy in setup.also if policy in extras)),
    )
    names = {str(network.labels[n]): network.names[n] for n in network.by_degree[:_SEEDS_LISTED]}
    st.multiselect(
        f"And your own seeds, up to {setup.k}",
        list(dict.fromkeys([*names, *setup.seeds])),
        format_func=lambda label: names.get(label, label),
        max_selections=setup.k,
        accept_new_options=network.node_count > _SEEDS_LISTED,
        **controls.bound("seeds", setup.seeds),
    )
