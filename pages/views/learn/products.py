"""A few tasks drawn on the network, to show how they differ."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.charts.network import product_picture
from asm_core.objectives.protocol import Task
from asm_core.policies.two_phase import Run, drive, picks_of, two_phase
from asm_core.results.wording import count, percent
from pages.server import memory
from pages.setup.visit import ProblemKey, Visit
from pages.widgets import warm_up
from pages.widgets.display import chart, literal
from pages.widgets.networks import view_of

_SHOWN = 3


class _ProductPicture(NamedTuple):
    name: str
    figure: go.Figure
    seeds: list[str]


def show_products(visit: Visit) -> None:
    if not warm_up.is_solver_ready():
        warm_up.show_progress()
        return
    drawn, strong = _product_pictures(visit.key, visit.problem)
    green = f"Green ties work {percent(strong)} of the time or more. " if strong >= 0.0005 else ""
    st.markdown(
        f"**The same people, {count(len(drawn), 'product')}.** Greener people would reach more. "
        f"{green}A star is the best seed. "
        f"{visit.problem.basis}"
    )
    for place, (column, product) in enumerate(zip(st.columns(len(drawn)), drawn, strict=True)):
        with column, st.container(gap=None):
            st.markdown(f"**{literal(product.name)}** ★ {literal(', '.join(product.seeds))}")
            chart(product.figure, f"product-{place}", 300, toolbar=False, leave=440)


@memory.expendable
@st.cache_resource(max_entries=16, ttl="1h", show_spinner="Drawing the products")
def _product_pictures(
    key: ProblemKey, _problem: CascadeProblem
) -> tuple[list[_ProductPicture], float]:
    """Return figures of the first few tasks, and the least probability that is drawn green."""
    network = _problem.network
    tasks = [Task(n) for n in range(min(_SHOWN, _problem.test_count))]
    chances = [_problem.tasks.probabilities(task) for task in tasks]
    strong = float(np.mean(chances)) if network.arc_count else 0.0
    reaches, seed_lists = [], []
    for task in tasks:
        with memory.for_one_product(network, key.settings):
            estimator = _problem.reach_model(task.number).estimator(1, watching=False)
            reaches.append(
                estimator.marginal_gains(np.arange(network.node_count), np.ones(1, bool))[0]
            )
            steps = drive(two_phase(estimator, [Run(batches=(1,))]))
            del estimator
        seed_lists.append(picks_of(steps, 1)[0].tolist())
    view = view_of(network)
    largest = float(np.max(reaches))
    return [
        _ProductPicture(
            _problem.tasks.name(task),
            product_picture(
                network, view, chance, reach, seeds, max(strong - 1e-9, 1e-12), largest
            ),
            [network.names[seed] for seed in seeds],
        )
        for task, chance, reach, seeds in zip(tasks, chances, reaches, seed_lists, strict=True)
    ], strong
