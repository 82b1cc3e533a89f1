"""The chart of a real campaign's observed spread against its forecast."""

from itertools import accumulate

import plotly.graph_objects as go

from asm_core.campaigns.campaign import Campaign
from asm_core.chance import LIKELY
from asm_core.figures.style import MUTED, POLICY_STYLES, REACHED, finish, tint


def reach_chart(campaign: Campaign) -> go.Figure:
    """Draw the observed and expected spread after each launch, and the forecast for the rest."""
    situation = campaign.situation
    ranges = campaign.outlook()
    colour = campaign_colour(campaign)
    done = len(situation.launches)
    reach = [
        sum(len(each.adopters) for each in situation.cascades if each.stage <= launch.stage)
        for launch in situation.launches
    ]
    ahead, now = list(range(done, done + len(ranges) + 1)), campaign.reach
    figure = go.Figure()
    if ranges:
        means, lows, highs = ([now, *values] for values in zip(*ranges, strict=True))
        figure.add_scatter(
            x=ahead + ahead[::-1],
            y=highs + lows[::-1],
            name=f"{LIKELY:.0%} likely",
            mode="none",
            fill="toself",
            fillcolor=tint(colour, 0.2),
            hoverinfo="skip",
        )
        line = {"color": colour, "dash": "dot", "width": 2}
        figure.add_scatter(x=ahead, y=means, name="Forecast", mode="lines", line=line)
    first = campaign.first_forecast() if done and not ranges else None
    if done and ranges:
        expected = [0, *accumulate(launch.expected for launch in situation.launches)]
        line = {"color": MUTED, "dash": "dash", "width": 2}
        figure.add_scatter(y=expected, name="Expected", mode="lines+markers", line=line)
    elif first:
        extents = {"array": [first.high - first.mean], "arrayminus": [first.mean - first.low]}
        whisker = extents | {"color": tint(colour, 0.35), "thickness": 14, "width": 0}
        marker = {"color": colour, "size": 10}
        figure.add_scatter(
            x=[done],
            y=[first.mean],
            name="First forecast",
            mode="markers",
            marker=marker,
            error_y=whisker,
        )
    if done:
        line = {"color": REACHED, "width": 3}
        figure.add_scatter(y=[0, *reach], name="Reached", mode="lines+markers", line=line)
    figure.update_traces(hovertemplate="%{y:,.1f}", selector=lambda trace: not trace.fill)
    figure.update_xaxes(title="Launches", dtick=1 + ahead[-1] // 12)
    figure.update_yaxes(title="People reached", rangemode="tozero")
    return finish(
        figure, 290, hovermode="x unified", legend_traceorder="reversed", margin_r=4, margin_t=60
    )


def campaign_colour(campaign: Campaign) -> str:
    """Return the learner's colour if the task is being learnt, and otherwise TGP's."""
    return POLICY_STYLES["learner" if campaign.record.setup.product.is_learnt else "tgp"].colour
