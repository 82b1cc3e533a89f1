"""A real campaign's picture, and its reach against what was expected."""

from collections.abc import Sequence
from itertools import accumulate, chain, islice

import numpy as np
import plotly.graph_objects as go

from asm_core.campaigns.campaign import Campaign
from asm_core.chance import LIKELY
from asm_core.figures.beliefs import belief_panel
from asm_core.figures.scene import Data, Scene
from asm_core.figures.style import LOOKS, MUTED, REACHED, finish, tint
from asm_core.networks.view import MOST_NODES, View, cascade_view

_ADOPTERS_DRAWN = 350


def campaign_view(campaign: Campaign) -> View:
    """In a large network: the seeds, the earliest adopters, and the contacts of those listed."""
    network, listed, situation = campaign.network, campaign.record.listed, campaign.situation
    seeds = [seed for launch in situation.launches for seed in launch.listed]
    adopters = islice(chain(*(each.adopters for each in situation.cascades)), _ADOPTERS_DRAWN)
    tries = np.column_stack([network.tails, network.heads])[np.isin(network.tails, listed)]
    people = dict.fromkeys(chain(listed, seeds, adopters, tries[:, 1].tolist())) or {0: None}
    what = "seeds, early adopters, and contacts of those to contact now"
    return cascade_view(network, islice(people, MOST_NODES), tries, what)


def campaign_board(campaign: Campaign, view: View, marked: Sequence[int]) -> Data:
    network, situation, setup = campaign.network, campaign.situation, campaign.record.setup
    scene, belief = Scene(network, view), campaign.belief()
    groups = {
        "reached": np.flatnonzero(situation.adopted),
        "had": np.flatnonzero(situation.had),
        "barred": np.flatnonzero(situation.barred & ~situation.active),
        "marked": np.array(marked, int),
    }
    in_advance = setup.launches[0].fixed if setup.launches else ()
    seeds: list[Data] = [
        {"node": node, "phase": "initial" if seed in in_advance else "adaptive", "waves": []}
        for launch in situation.launches
        for seed in launch.listed
        if (node := scene.place(network.labels[seed])) is not None
    ]
    shapes = dict.fromkeys("initial" if seed["phase"] == "initial" else "chosen" for seed in seeds)
    listed = scene.places(np.array(campaign.record.listed, int))
    legend = [*shapes, *(name for name, nodes in groups.items() if len(nodes))]
    return {
        "graph": scene.graph,
        "colour": _colour(campaign),
        "legend": ["listed", *legend] if listed else legend,
        "picks": seeds,
        "listed": listed,
        "states": [(node, name) for name, nodes in groups.items() for node in scene.places(nodes)],
        "belief": belief_panel(network, scene, [belief]) if belief else None,
        "audiences": scene.audiences,
        "action": "Mark",
        "still": True,
    }


def reach_chart(campaign: Campaign) -> go.Figure:
    situation, ranges, colour = campaign.situation, campaign.outlook(), _colour(campaign)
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
    if done and ranges:
        expected = [0, *accumulate(launch.expected for launch in situation.launches)]
        line = {"color": MUTED, "dash": "dash", "width": 2}
        figure.add_scatter(y=expected, name="Expected", mode="lines+markers", line=line)
    elif done and (first := campaign.first_forecast()):
        reaches = {"array": [first.high - first.mean], "arrayminus": [first.mean - first.low]}
        whisker = reaches | {"color": tint(colour, 0.35), "thickness": 14, "width": 0}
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


def _colour(campaign: Campaign) -> str:
    return LOOKS["learner" if campaign.record.setup.product.is_learnt else "tgp"].colour
