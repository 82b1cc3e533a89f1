"""The network that a finished campaign hands on."""

import json
from dataclasses import replace

import pytest

from asm_core import CascadeProblem, Settings, load_campaign, load_network, read_graph, train
from asm_core.campaigns import saving
from asm_core.campaigns.ending import network_file
from asm_core.campaigns.upgrade import with_later_fields

OWN = read_graph(b"source,target,tea,jam\na,b,0.5,0.1\nb,c,0.2,0.3\nc,a,0.4,0.6\n").network


@pytest.mark.parametrize(
    ("network", "tasks", "task", "has_chances"),
    [
        (OWN, "columns", 0, True),
        (OWN, "varied", None, True),
        (OWN, "paper", "tea", True),
        (OWN, "paper", {("a", "b"): 0.5, ("b", "c"): 0.5, ("c", "a"): 0.5}, True),
        (OWN, "paper", 0, False),
        (OWN, "paper", None, False),
        (load_network("teaching"), "columns", "Cookbook", False),
    ],
)
def test_it_has_chances_unless_they_were_invented_whatever_the_basis_says(
    network, tasks, task, has_chances
):
    problem = CascadeProblem(network, Settings(tasks=tasks, train_tasks=2, test_tasks=2))
    record = train(problem, "tgp", 2, 1).start(task).record
    product = record.setup.product
    stored_earlier = with_later_fields({"basis": product.basis, "knowledge": product.knowledge})
    assert stored_earlier["invented_chances"] != has_chances
    reworded = replace(product, basis="Nothing is invented." if has_chances else "Made up.")
    content = saving.to_bytes(replace(record, setup=replace(record.setup, product=reworded)))
    links = json.loads(network_file(load_campaign(content).record.setup))["links"]
    assert ("probability" in links[0]) == has_chances
