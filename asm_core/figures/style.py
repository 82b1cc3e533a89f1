"""Shared chart styles, with one name, colour and marker for each policy."""

import html
from typing import Any, NamedTuple

import plotly.graph_objects as go

from asm_core.policies.catalogue import POLICIES
from asm_core.results.wording import count


class PolicyStyle(NamedTuple):
    """How a policy is named and drawn."""

    short: str
    name: str
    colour: str  # after Okabe and Ito's colour-blind-safe set; each reads on light and dark
    marker: str


_MARKS = {
    "tgp": ("#1F83C9", "circle"),
    "rmg": ("#E69F00", "square"),
    "gt": ("#858B94", "diamond"),
    "trgp": ("#CC79A7", "triangle-up"),
    "learner": ("#8E6BD8", "pentagon"),
    "degree": ("#8C6D31", "x"),
    "random": ("#D55E00", "cross"),
    "given": ("#56B4E9", "star"),
}
POLICY_STYLES = {
    key: PolicyStyle(each.short_name, each.name, *_MARKS[key]) for key, each in POLICIES.items()
}
REACHED, MUTED = "#009E73", "#858B94"
MEASURE_TITLES = {"spread": "People reached", "profit": "Profit", "utility": "Utility"}
AXIS_TITLES = MEASURE_TITLES | {"spread": "People reached (spread)"}  # with the paper's word
L_TITLE, K_TITLE = "Seeds chosen in advance (l)", "Seeds in all (k)"
TASK_NAMES = {
    "audience": "Each suits a few audiences",
    "paper": "The paper's: ties at random",
    "trivalency": "Three tie strengths (trivalency)",
    "weighted": "Weighted cascade",
    "uniform": "One chance for every tie",
    "columns": "The file's own columns",
    "varied": "Varied around one column",
}
BANDS = "Bands are 95% intervals of the gain over one fixed list."
WHISKERS = "Whiskers are 95% intervals over the new products."
# A saved image cannot load the page's web font, and a fallback font would overflow the legend.
_CHART_FONT = "system-ui, sans-serif"


def batched_style(policy: str, waits: int) -> PolicyStyle:
    """Return the style of a policy under a limit on waits: its own colour, with an open marker."""
    short, _, colour, marker = POLICY_STYLES[policy]
    name = f"{short} in batches, {count(waits, 'wait')}" if waits else f"{short} with no wait"
    return PolicyStyle(name, name, colour, f"{marker}-open")


def tint(colour: str, opacity: float) -> str:
    """Return a "#rrggbb" colour with this opacity, as "rgba(...)"."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: object) -> str:
    """Escape user-supplied text, so that Plotly does not interpret tags in it."""
    return html.escape(str(text), quote=False)


def finish(figure: go.Figure, height: int = 400, **layout: Any) -> go.Figure:
    """Apply the layout that all charts share, then any overrides in `layout`."""
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 32, "t": 36, "b": 10},
        modebar={"orientation": "v", "color": MUTED},
        font={"size": 15, "family": _CHART_FONT},
        legend={"orientation": "h", "x": 0, "y": 1.0, "yanchor": "bottom", "font": {"size": 14}},
        legend_traceorder="normal",
    )
    axis = {"automargin": True, "title_font_size": 15, "tickfont_size": 14, "zeroline": False}
    return figure.update_xaxes(**axis).update_yaxes(**axis).update_layout(**layout)


def chart_config(figure: go.Figure, name: str = "chart") -> dict[str, Any]:
    """Return Plotly's configuration, which exports a slide-shaped PNG on any screen."""
    size = {"width": 960, "height": max(540, figure.layout.height or 0), "scale": 2}
    return {
        "displaylogo": False,
        "showSendToCloud": False,
        "displayModeBar": True,
        "modeBarButtons": [["toImage", "resetScale2d"]],
        "toImageButtonOptions": {"format": "png", "filename": name, **size},
    }
