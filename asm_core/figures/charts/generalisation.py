"""The chart of the generalisation gap between training and test tasks."""

from collections.abc import Sequence

import plotly.graph_objects as go

from asm_core.figures.style import MUTED, POLICY_STYLES, REACHED, finish, tint


def gap_chart(
    sizes: Sequence[int],
    seen: Sequence[float],
    unseen: Sequence[float],
    value_title: str,
    mark: int,
    mark_name: str = "",
) -> go.Figure:
    """Draw a seed set's training and test scores against the number of training tasks.

    A dotted line labelled `mark_name` stands at the size `mark`, if that is one of the `sizes`.
    """
    figure = go.Figure()
    for values, name, line, fill in (
        (
            seen,
            "On those same past products",
            {"color": POLICY_STYLES["gt"].colour, "dash": "dash"},
            None,
        ),
        (unseen, "On unseen products", {"color": REACHED}, "tonexty"),
    ):
        figure.add_scatter(
            x=list(sizes),
            y=list(values),
            name=name,
            mode="lines+markers",
            line={"width": 3, **line},
            marker_size=9,
            fill=fill,
            fillcolor=tint(MUTED, 0.13),
            hovertemplate="%{y:,.1f}",
        )
    if mark in sizes:
        figure.add_shape(
            type="line",
            x0=mark,
            x1=mark,
            y0=0,
            y1=1,
            yref="paper",
            line={"color": MUTED, "dash": "dot", "width": 1.5},
            label={
                "text": mark_name and f"{mark_name} ",
                "textposition": "end",
                "textangle": 0,
                "xanchor": "right",
                "yanchor": "top",
            },
        )
    figure.update_xaxes(title="Past products learnt from", type="log", tickvals=list(sizes))
    return finish(figure.update_yaxes(title=value_title), hovermode="x unified")
