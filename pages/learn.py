"""A short guided lesson on the teaching graph, ending in a game."""

from functools import partial

import streamlit as st

from pages.frame.navigation import current_visit
from pages.setup import state
from pages.views.learn import game, guarantees, ideas
from pages.widgets import controls

LESSONS = [
    ("A cascade", "Word spreads in a cascade", ideas.cascade),
    ("Less each time", "Each extra seed adds less", ideas.diminishing_returns),
    ("Watching", "Why watching helps", ideas.watching),
    ("Products", "Products want different seeds", ideas.products),
    ("The dial l", "The dial: how many in advance?", ideas.dial),
    ("Guarantees", "How far from the best can greedy be?", guarantees.show),
    ("Your turn", "Can you beat the algorithm?", game.show),
]

setup = current_visit().setup
names = {number: f"{number}\\. {name}" for number, (name, _, _) in enumerate(LESSONS, 1)}
controls.switch(setup, "lesson", "Lesson", names, width="stretch")
_, title, show = LESSONS[setup.lesson - 1]
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(title, anchor=False, width="stretch")
    if setup.lesson < len(LESSONS):
        onward = partial(state.change, lesson=setup.lesson + 1)
        st.button(f"Next: {LESSONS[setup.lesson][0]} →", type="primary", on_click=onward)
with st.container(key=f"lesson-{setup.lesson}"):
    show()
st.caption("The people and products in these lessons are invented.")
