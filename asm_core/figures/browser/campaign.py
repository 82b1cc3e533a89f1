"""Data for drawing a real campaign on its network."""

from collections.abc import Sequence

import numpy as np

from asm_core.campaigns.campaign import Campaign
from asm_core.figures.browser.beliefs import belief_panel
from asm_core.figures.browser.scene import Data, Scene
from asm_core.figures.charts.reach import campaign_colour
from asm_core.networks.view import View, whole_view


def campaign_view(campaign: Campaign) -> View:
    """Lay out the network. A map marks seeds, adopters and the next seeds' out-neighbours."""
    network, listed, situation = campaign.network, campaign.record.listed, campaign.situation
    seeds = [seed for launch in situation.launches for seed in launch.listed]
    contacts = network.heads[np.isin(network.tails, listed)]
    touched = np.flatnonzero(situation.adopted | situation.had | situation.barred)
    return whole_view(network, [*listed, *seeds], [touched, contacts])


def campaign_board(campaign: Campaign, view: View, marked: Sequence[int]) -> Data:
    """Return the data that board.js draws for a campaign. `marked` has the clicked nodes."""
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
    legend += ["contact"] if view.map and listed else []
    return {
        "graph": scene.graph,
        "colour": campaign_colour(campaign),
        "legend": ["listed", *legend] if listed else legend,
        "picks": seeds,
        "listed": listed,
        "tally": scene.tally(groups["reached"]),
        "showsEveryMark": True,
        "states": [(node, name) for name, nodes in groups.items() for node in scene.places(nodes)],
        "belief": belief_panel(network, scene, [belief]) if belief else None,
        "audiences": scene.audiences,
        "action": "Mark",
        "still": True,
    }
