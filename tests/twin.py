"""The kernels again, in plain Python, flipping the same coins."""

from itertools import product
from random import Random

import numpy as np
from hypothesis import strategies as st

from asm_core import CascadeProblem, Network, Settings
from asm_core.policies.trained import Trained
from asm_core.policies.training import TrainingPick
from asm_core.results.sweep_result import Outcome, SweepResult, TaskResult
from asm_core.runs.sweeper import Sweeper

M32, M64 = 2**32 - 1, 2**64 - 1


def subkey(key, number):
    x = (int(key) + (number + 1) * 0x9E3779B97F4A7C15) & M64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & M64
    x = (x ^ x >> 27) * 0x94D049BB133111EB & M64
    return x ^ x >> 31


def is_live(probability, number, key):
    x = (number * 0x9E3779B9 + key) & M32
    x = (x ^ x >> 16) * 0x21F0AAAD & M32
    x = ((x ^ x >> 15) + (key >> 32)) * 0x735A2D97 & M32
    return x >> 1 < round(probability * 2**31)


def arcs_of(network):
    return list(zip(network.tails.tolist(), network.heads.tolist(), strict=True))


def reachable(arcs, starts, without=()):
    reached = set(starts) - set(without)
    while new := {b for a, b in arcs if a in reached and b not in without} - reached:
        reached |= new
    return reached


def live_in_world(network, probabilities, key, world):
    world_key = subkey(key, world)
    arcs = enumerate(arcs_of(network))
    return [arc for number, arc in arcs if is_live(probabilities[number], number, world_key)]


def reverse_worlds(network, probabilities, key, per_root):
    """Each root with the live arcs, reversed, of each of its imagined worlds."""
    arcs = arcs_of(network)
    inward = sorted(range(len(arcs)), key=lambda arc: arcs[arc][1])
    for root, turn in product(range(network.node_count), range(per_root)):
        root_key = subkey(key, root)
        live = []
        for place, arc in enumerate(inward):
            tail, head = arcs[arc]
            own = (turn, subkey(root_key, place))
            coin = own if head == root else (place, subkey(~root_key & M64, turn))
            if is_live(probabilities[arc], *coin):
                live.append((head, tail))
        yield root, live


def sampled_gains(worlds, nodes, per_root, active=(), unseen_seeds=()):
    """Gains after seeing `active`, or after placing seeds without looking."""
    gains = [1.0] * nodes
    for root, live in worlds:
        members = reachable(live, [root], without=active)
        if members & set(unseen_seeds):
            if len(members) > 1:
                gains[root] -= 1 / per_root
        else:
            for member in members - {root}:
                gains[member] += 1 / per_root
    return gains


def exact_spread(network, probabilities, seeds, without=()):
    """By listing every world."""
    arcs, total = arcs_of(network), 0.0
    for fates in product([True, False], repeat=len(arcs)):
        chance = 1.0
        for fate, p in zip(fates, probabilities, strict=True):
            chance *= p if fate else 1 - p
        live = [arc for arc, fate in zip(arcs, fates, strict=True) if fate]
        total += chance * len(reachable(live, seeds, without))
    return total


@st.composite
def networks(draw, most_nodes=9, most_arcs=30, columns=1):
    nodes = draw(st.integers(3, most_nodes))
    pairs = [(a, b) for a, b in product(range(nodes), repeat=2) if a != b]
    random = Random(draw(st.integers(0, 10**6)))
    arcs = random.sample(pairs, random.randint(2, min(most_arcs, len(pairs))))
    names = [f"p{column}" for column in range(columns)]
    rows = [(*arc, *(random.choice([0, 0.1, 0.4, 0.5, 0.8, 1]) for _ in names)) for arc in arcs]
    loops = [(node, node, *[0] * columns) for node in range(nodes)]  # declares every node
    return Network.from_edges(loops + rows, columns=names)


def on_columns(network, **settings):
    return CascadeProblem(network, Settings(tasks="columns", test_on_training=True, **settings))


def certain(edges, probability=1, **settings):
    """A problem from "a b, a c", with one probability on every arc."""
    rows = [(*pair.split(), probability) for pair in edges.split(",")]
    return on_columns(Network.from_edges(rows, columns=["p"]), **settings)


def run_plans(problem, plans, **options):
    with Sweeper(problem, **options) as sweeper:
        return sweeper.run(plans)


def result_of(units, measure="spread", labels=()):
    """A sweep's result from each plan's score on each task. Initial sets are the first items."""
    picks = [TrainingPick(item, *np.empty((2, 0), int)) for item in range(30)]
    trained = Trained({plan: [tuple(picks[: plan.l])] for plan in units}, ())
    tasks = [
        TaskResult(
            {
                plan: Outcome({measure: score}, {measure: np.array([score])}, 0.02)
                for plan, score in zip(units, scores, strict=True)
            }
        )
        for scores in np.array([*units.values()], float).T
    ]
    return SweepResult(tuple(units), measure, labels, trained, tuple(tasks))
