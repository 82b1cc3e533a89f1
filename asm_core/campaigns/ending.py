"""What a finished campaign passes to the next: its network, and a recalibrated strength."""

import json
import math

import numpy as np

from asm_core import chance
from asm_core.arrays import Floats
from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.setup import CampaignSetup
from asm_core.cascades.problem import CascadeProblem
from asm_core.cascades.strength import UsualReach, at_power
from asm_core.chance import Stream
from asm_core.networks.sparse import column_hazards, hazards_of
from asm_core.objectives.protocol import Task

_WORLDS = 2_000  # worlds (realizations) for each Monte Carlo estimate
_SEARCHED_POWERS = -40.0, 40.0  # bounds on the power's logarithm


def against_forecast(campaign: Campaign) -> float | None:
    """Return the ratio of a campaign's observed spread to its first forecast.

    Return None for a simulated campaign or a synthetic task, which say nothing of real products.
    """
    if not campaign.reach or campaign.simulated or campaign.record.setup.product.is_invented:
        return None
    forecast = campaign.first_forecast()
    return campaign.reach / forecast.mean if forecast and forecast.mean else None


def next_usual_reach(campaign: Campaign, problem: CascadeProblem, surprise: float) -> float:
    """Return the `usual_reach` that calibrates `problem`, on the same network, to this outcome.

    The campaign's strength (the power s in 1 − (1 − p)^s) is adjusted until the expected spread of
    the seeds that it used is multiplied by `surprise`. So a campaign that matches its forecast
    changes nothing.
    """
    setup, tasks = campaign.record.setup, problem.tasks
    seeds = np.unique([seed for launch in campaign.situation.launches for seed in launch.listed])
    hazards = hazards_of(setup.product.prior.average)
    key = chance.key(setup.seed, Stream.STRENGTH)
    own = UsualReach(setup.network, seeds, lambda _: hazards, 1, key)
    power = _power_of(setup, problem) * own.power_to_multiply(surprise, _WORLDS)
    usual = tasks.usual_reach(tasks.train_count)
    reach = usual.at(power, _WORLDS)
    if stated := tasks.strength.reach:
        # Both estimates use common random numbers, so their sampling error cancels in the ratio.
        reach *= stated / usual.at(tasks.power, _WORLDS)
    least, most = usual.possible
    return min(max(round(reach, 1), least), most)


def _power_of(setup: CampaignSetup, problem: CascadeProblem) -> float:
    """Bisect for the strength at which the problem's mean arc probability equals the campaign's."""
    product, tasks = setup.product, problem.tasks
    if problem.settings.tasks == "columns" and product.name in problem.network.columns:
        columns = problem.network.columns if product.is_learnt else problem.known_columns
        shapes = [column_hazards(columns, product.name)]
    else:
        shapes = [tasks.hazards(Task(number, training=True)) for number in range(tasks.train_count)]
    tallies = [np.unique(shape, return_counts=True) for shape in shapes]

    def excess(power: float) -> float:
        totals: list[Floats] = [at_power(hazards, power) @ arcs for hazards, arcs in tallies]
        return float(np.mean(totals) - product.prior.average.sum())

    low, high = _SEARCHED_POWERS
    if abs(excess(tasks.power)) < 1e-9 * problem.network.arc_count:
        return tasks.power
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if excess(math.exp(middle)) < 0 else (low, middle)
    return math.exp(low)


def network_file(setup: CampaignSetup) -> bytes:
    """Return the network as node-link JSON, with the task's probabilities unless synthetic."""
    network, product = setup.network, setup.product
    ids = [*map(str, network.labels)]
    addresses = network.addresses or [""] * network.node_count
    nodes = zip(ids, network.names, addresses, strict=True)
    links: list[dict[str, object]] = [
        {"source": ids[tail], "target": ids[head]}
        for tail, head in zip(network.tails.tolist(), network.heads.tolist(), strict=True)
    ]
    if not product.has_invented_chances:
        for link, probability in zip(links, product.prior.average.tolist(), strict=True):
            link["probability"] = probability
    people = [{"id": label, "name": name, "email": address} for label, name, address in nodes]
    return json.dumps(
        {"directed": bool(network.directed), "nodes": people, "links": links}
    ).encode()
