"""The chart of a log's contacts over time, split into training and test data."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from asm_core.figures.style import MUTED, POLICY_STYLES, finish, plain
from asm_core.networks.network import Network

_MOST_TICKS = 8


def activity_chart(network: Network, past: Sequence[str], new: Sequence[str]) -> go.Figure:
    """Draw a log's contacts in each period, coloured by how they are used.

    `past` and `new` are the columns that are trained on and tested on, if any are.
    """
    assert network.activity is not None
    unit, periods, contacts = network.activity
    if network.back_test:
        before = np.array(network.back_test.earlier_contacts)
        label = f"cut: {network.back_test.cut}"
        earlier, later = bool(past) * before, bool(new) * (contacts - before)
    else:
        later = np.isin(periods, new) * np.array(contacts)
        earlier = np.isin(periods, past) * (contacts - later)
        label = "cut"
    sides = {
        "Learnt from": (earlier, MUTED),
        "Tested on": (later, POLICY_STYLES["tgp"].colour),
        "Not used": (contacts - earlier - later, "#C9CDD4"),
    }
    figure, names = go.Figure(), [*map(plain, periods)]
    for name, (values, colour) in sides.items():
        if values.round(6).any():
            hover = "%{customdata}: %{y:,.0f}<extra></extra>"
            figure.add_bar(
                y=values, name=name, marker_color=colour, customdata=names, hovertemplate=hover
            )
    if earlier.any() and later.any():
        last, first = np.flatnonzero(earlier)[-1], np.flatnonzero(later)[0]
        if last <= first:  # the user may interleave training and test periods
            line = {"color": MUTED, "dash": "dot"}
            figure.add_vline((last + first) / 2, line=line, annotation_text=plain(label))
    ticks = range(0, len(names), -(-len(names) // _MOST_TICKS))
    figure.update_xaxes(tickvals=[*ticks], ticktext=[names[tick] for tick in ticks])
    figure.update_yaxes(title=f"Contacts each {unit}", range=[0, 1.2 * max(*contacts, 1)])
    return finish(figure, 240, barmode="stack", showlegend=True)
