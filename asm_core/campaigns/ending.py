"""What a finished campaign hands on to the next: its network, and its result."""

import json

from asm_core.campaigns.campaign import Campaign
from asm_core.campaigns.setup import CampaignSetup


def usual_result(campaign: Campaign) -> dict[str, float]:
    """As settings. Empty for a simulation or a rehearsal, which says nothing of real products."""
    seeds = {seed for launch in campaign.situation.launches for seed in launch.listed}
    seeds = {seed for seed in seeds if campaign.situation.adopted[seed]}
    if not seeds or campaign.simulated or campaign.record.setup.product.is_invented:
        return {}
    return {"usual_seeds": len(seeds), "usual_reach": float(campaign.reach)}


def network_file(setup: CampaignSetup) -> bytes:
    """Node-link JSON, with the product's chances unless they were invented."""
    network, product = setup.network, setup.product
    ids = [*map(str, network.labels)]
    addresses = network.addresses or [""] * network.node_count
    nodes = zip(ids, network.names, addresses, strict=True)
    links: list[dict[str, object]] = [
        {"source": ids[tail], "target": ids[head]}
        for tail, head in zip(network.tails.tolist(), network.heads.tolist(), strict=True)
    ]
    if "invented" not in product.basis:
        for link, chance in zip(links, product.prior.average.tolist(), strict=True):
            link["probability"] = chance
    people = [{"id": label, "name": name, "email": address} for label, name, address in nodes]
    return json.dumps(
        {"directed": bool(network.directed), "nodes": people, "links": links}
    ).encode()
