"""The Learn page: short guided lessons, and a game."""

from functools import partial
from itertools import pairwise

import streamlit as st

from asm_core.figures.browser.notation import CITATION
from pages.frame.navigation import current_visit
from pages.setup import state
from pages.views.learn import (
    algorithm,
    dial,
    game,
    guarantees,
    ideas,
    past_products,
    unknown_product,
)
from pages.widgets import controls, notation

# Each lesson's button, title and view, in teaching order. Links hold the numbers, so keep them.
LESSONS = {
    1: ("Cascade", "Word spreads in a cascade", ideas.cascade),
    2: ("Less each time", "Each extra seed adds less", ideas.diminishing_returns),
    3: ("Watching", "Why watching helps", ideas.watching),
    4: ("Products", "Products want different seeds", ideas.products),
    5: ("How many ahead?", "How many seeds should be chosen in advance?", dial.show),
    8: ("Past products", "What past products can teach", past_products.show),
    10: ("The algorithm", "The algorithm, line by line", algorithm.show),
    6: ("Why a half", "How far from the best can greedy be? Never under half", guarantees.show),
    7: ("Your turn", "Can you beat the algorithm?", game.show),
    9: ("Our extension", "Learning a product as it spreads", unknown_product.show),
}
PATHS = {"The idea in five minutes": [*LESSONS][:5], "Going further": [*LESSONS][5:]}

setup = current_visit().setup


def open_lesson(number: int) -> None:
    """Switch to a lesson, and start a new game at l = 1.

    The default of `game_l` stays 0, because that is what a link without it means.
    """
    is_new_game = LESSONS[number][2] is game.show and not (setup.picks or setup.game_l)
    state.change(lesson=number, game_l=1 if is_new_game else setup.game_l)


with st.container(horizontal=True):
    for path, numbers in PATHS.items():
        names = {number: LESSONS[number][0] for number in numbers}
        controls.switch(
            path, setup.lesson, path, names, open_lesson, label_visibility="visible", wrap=False
        )
_, title, show = LESSONS[setup.lesson]
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(title, anchor=False, width="stretch")
    notation.switch(setup)
    if following := dict(pairwise(LESSONS)).get(setup.lesson):
        open_next = partial(open_lesson, following)
        st.button(f"Next: {LESSONS[following][0]} →", type="primary", on_click=open_next)
notation.show(setup, notation.IN_LESSONS[setup.lesson])
with st.container(key=f"lesson-{setup.lesson}"):
    show()
st.caption(
    f"From {CITATION}, where a product is called a task. The people and products here are invented."
)
