"""One campaign, pick by pick: a policy alone, or several on the same luck."""

from functools import partial

import streamlit as st

from asm_core.objectives.protocol import Task
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.results.wording import amount, count
from pages.background.replays import average_of, is_ready, replay_of
from pages.frame.navigation import current_visit
from pages.setup import state
from pages.setup.parameters import Setup
from pages.widgets import controls
from pages.widgets.display import player

visit = current_visit()
setup, problem = visit.setup, visit.problem
learners = having(learns=True)
offered = {*PAPER_POLICIES, *learners, *setup.called_for, setup.play}
solos = [policy for policy in POLICIES if policy in offered]
learner_races = setup.unknown_product or not set(learners).isdisjoint(setup.also)
racers = [policy for policy in solos if policy not in learners or learner_races]
every_wait = Plan("tgp", setup.k, setup.l).waits

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("One campaign", anchor=False, width="stretch")
    options = {policy: POLICIES[policy].button for policy in solos} | {"race": "Race them"}
    controls.switch(setup, "play", "What to watch", options)
with st.container(horizontal=True, vertical_alignment="center"):
    if setup.play in (*having(batches=True), "race") and every_wait:
        limits = {Setup.play_waits: "Wait after each", 0: "No wait"}
        limits |= {waits: f"Only {count(waits, 'wait')}" for waits in range(1, every_wait)}
        limit = setup.play_waits if setup.play_waits in limits else Setup.play_waits
        controls.select(
            "play_waits", limit, "Waits", limits, label_visibility="collapsed", width=155
        )
    products = {task + 1: problem.tasks.name(Task(task)) for task in range(problem.test_count)}
    controls.select(
        "product", setup.product, "Product", products, label_visibility="collapsed", width=135
    )
    st.button("Re-roll the luck", on_click=partial(state.change, luck=setup.luck % 10**9 + 1))

policies = racers if setup.play == "race" else [setup.play]
with st.container():
    if not is_ready(visit, policies):
        st.stop()
    replay = replay_of(visit, policies)
player(replay, setup.step)

if setup.play == "race":
    others = tuple(policy for policy in setup.also if policy not in learners)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle(
            "Race the learner too",
            disabled=setup.unknown_product,
            **controls.bound(
                "learner_races",
                learner_races,
                lambda on: state.change(also=(*others, *learners) if on else others),
            ),
        )
        st.caption(
            "Same product, same luck: a tie that works in one picture works in all. One run is an "
            f"anecdote, so compare the averages. {problem.basis}"
        )
else:
    average, rounds = average_of(visit, setup.play)
    st.caption(
        f"One run is an anecdote: over {count(rounds, 'campaign')} for this product, the average "
        f"is {amount(average, problem.measure)}. {problem.basis} Drag to pan; arrow keys step."
    )
