"""The lesson on generalization: one seed's spread on its training tasks and on test tasks."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from asm_core import CascadeProblem, Settings
from asm_core.arrays import Floats
from asm_core.figures.charts.generalisation import gap_chart
from asm_core.results.wording import count
from asm_core.runs.trace import Pick
from pages.views.learn.classroom import COLUMNS, classroom
from pages.widgets.display import board, chart, finding

_SIZES = (1, 2, 4, 8, 16, 32)  # numbers of training tasks
_UNSEEN = 64  # held-out test tasks


class _SeedChoice(NamedTuple):
    """The best seed on some training tasks, with every node's training and test spread."""

    seed: int
    seen: Floats  # each node's expected spread, averaged over the training tasks
    unseen: Floats


def show() -> None:
    room = classroom()
    draw = st.session_state.get("past-products-draw", 0)
    picture, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        st.write(
            "You must name one seed before the next product exists. All you have are past "
            "products, and each of them used different ties. Take whoever did best on those."
        )
        size = st.select_slider("Past products to learn from", _SIZES)
        trials = {each: _trial(each, draw) for each in _SIZES}
        seed, seen, unseen = trials[size]
        who = room.names[seed]
        opening = (
            f"On {count(size, 'past product')}, {who} does best, with {seen[seed]:.1f} people."
        )
        tried = st.session_state.get("past-products-tried")
        if not tried:
            finding(f"{opening} Guess how many {who} reaches on a product that is new.")
            st.button("Try unseen products", on_click=_set, args=["tried", True], type="primary")
        else:
            finding(f"{opening} On {_UNSEEN} unseen ones, {who} averages {unseen[seed]:.1f}.")
            on_past, on_new = zip(
                *((each.seen[each.seed], each.unseen[each.seed]) for each in trials.values()),
                strict=True,
            )
            figure = gap_chart(_SIZES, on_past, on_new, "People reached", size)
            chart(figure, "lesson-gap", 250, toolbar=False)
            st.write(
                "A few products flatter whoever was lucky on them. **Learn from more**, and the "
                "gap closes. Choosing from many past products what will serve one not yet seen is "
                "**meta-learning**."
            )
    with picture:
        chosen = [Pick("initial", who, 0, ())]
        data = room.board(chosen, dict(enumerate(seen.tolist())), "gt") | {"legend": ["initial"]}
        board(data, "past-products")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "Under each person: their average reach on the past products.", width="stretch"
            )
            if tried:
                st.button("Other past products", on_click=_set, args=["draw", draw + 1])


def _set(name: str, value: int) -> None:
    st.session_state[f"past-products-{name}"] = value


def _trial(size: int, draw: int) -> _SeedChoice:
    """Choose a seed from `size` training tasks. `draw` determines the train/test split."""
    reach = np.random.default_rng(draw).permutation(_reach())
    seen = reach[:size].mean(axis=0)
    return _SeedChoice(int(seen.argmax()), seen, reach[-_UNSEEN:].mean(axis=0))


@st.cache_resource(max_entries=1, show_spinner="Making the products")
def _reach() -> Floats:
    """Return the expected spread of a single seed, by task and node.

    In each task, every arc's probability is high or low at random.
    """
    room = classroom()
    products = _SIZES[-1] + _UNSEEN
    settings = Settings(p_high=0.9, p_low=0.1, test_tasks=products, precision="high")
    problem = CascadeProblem(room.network, settings)
    people = np.array(room.people)
    return np.array(
        [
            problem.model(product).estimator(1, watching=False).precise_gains(people)
            for product in range(products)
        ]
    )
