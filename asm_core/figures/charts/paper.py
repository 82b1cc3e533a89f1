"""The paper's four-panel figure."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from asm_core.figures.charts.curves import add_curve
from asm_core.figures.style import AXIS_TITLES, K_TITLE, L_TITLE, finish
from asm_core.policies.catalogue import PAPER_POLICIES
from asm_core.results.paper import PANELS
from asm_core.results.sweep_result import SweepResult


def paper_figure(result: SweepResult) -> go.Figure:
    """Draw the paper's four panels, from a sweep of `paper_plans`."""
    titles = [f"({panel.name}) {panel.title}" for panel in PANELS]
    figure = make_subplots(2, 2, subplot_titles=titles, vertical_spacing=0.2)
    for place, panel in enumerate(PANELS):
        row, col = place // 2 + 1, place % 2 + 1
        along = [l if panel.axis == "l" else k for k, l in panel.budgets]
        for policy in PAPER_POLICIES:
            add_curve(figure, result, panel.curve(policy), along, place == 0, row=row, col=col)
        title = L_TITLE if panel.axis == "l" else K_TITLE
        figure.update_xaxes(title=title, tickvals=along, row=row, col=col)
    figure.update_yaxes(title=AXIS_TITLES["spread"], col=1)
    return finish(figure, 620, hovermode="x unified", legend_y=1.06, margin_t=70)
