"""A real campaign's picture."""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from asm_core.campaigns.campaign import Campaign
from asm_core.figures.browser.beliefs import belief_panel
from asm_core.figures.browser.scene import Data, Scene
from asm_core.figures.charts.reach import campaign_colour
from asm_core.networks.view import MOST_NODES, View, cascade_view

_ADOPTERS_DRAWN = 350


def campaign_view(campaign: Campaign) -> View:
    """Chooses the people to draw for a campaign.

    In a large network they are the seeds, the earliest adopters, and those listed with their
    contacts.
    """
    network, listed, situation = campaign.network, campaign.record.listed, campaign.situation
    seeds = [seed for launch in situation.launches for seed in launch.listed]
    adopters = islice(chain(*(each.adopters for each in situation.cascades)), _ADOPTERS_DRAWN)
    tries = np.column_stack([network.tails, network.heads])[np.isin(network.tails, listed)]
    people = dict.fromkeys(chain(listed, seeds, adopters, tries[:, 1].tolist())) or {0: None}
    what = "seeds, early adopters, and contacts of those to contact now"
    return cascade_view(network, islice(people, MOST_NODES), tries, what)


def campaign_board(campaign: Campaign, view: View, marked: Sequence[int]) -> Data:
    """Gives the data that board.js draws for a campaign. `marked` are those the user clicked."""
    network, situation, setup = campaign.network, campaign.situation, campaign.record.setup
    scene = Scene(network, view)
    belief = campaign.belief()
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
        "colour": campaign_colour(campaign),
        "legend": ["listed", *legend] if listed else legend,
        "picks": seeds,
        "listed": listed,
        "states": [(node, name) for name, nodes in groups.items() for node in scene.places(nodes)],
        "belief": belief_panel(network, scene, [belief]) if belief else None,
        "audiences": scene.audiences,
        "action": "Mark",
        "still": True,
    }
