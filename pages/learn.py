"""Short guided lessons, ending in a game."""

from functools import partial
from itertools import pairwise

import streamlit as st

from pages.frame.navigation import current_visit
from pages.setup import state
from pages.views.learn import dial, game, guarantees, ideas, past_products, unknown_product
from pages.widgets import controls

# In teaching order. Links hold the numbers, so a lesson keeps its own.
LESSONS = {
    1: ("A cascade", "Word spreads in a cascade", ideas.cascade),
    2: ("Less each time", "Each extra seed adds less", ideas.diminishing_returns),
    3: ("Watching", "Why watching helps", ideas.watching),
    4: ("Products", "Products want different seeds", ideas.products),
    8: ("Past products", "What past products can teach", past_products.show),
    5: ("The dial l", "The dial: how many in advance?", dial.show),
    9: ("An unknown product", "Learning a product as it spreads", unknown_product.show),
    6: ("Guarantees", "How far from the best can greedy be?", guarantees.show),
    7: ("Your turn", "Can you beat the algorithm?", game.show),
}

setup = current_visit().setup
names = {number: name for number, (name, _, _) in LESSONS.items()}
controls.switch("lesson", setup.lesson, "Lesson", names, width="stretch")
_, title, show = LESSONS[setup.lesson]
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(title, anchor=False, width="stretch")
    if following := dict(pairwise(LESSONS)).get(setup.lesson):
        onward = partial(state.change, lesson=following)
        st.button(f"Next: {names[following]} →", type="primary", on_click=onward)
with st.container(key=f"lesson-{setup.lesson}"):
    show()
st.caption("The people and products in these lessons are invented.")
