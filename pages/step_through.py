"""The Step through page: a replay of the plan, of a policy at the visitor's l, or of a race."""

from dataclasses import replace
from typing import Any

import streamlit as st

from asm_core.objectives.protocol import Task
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES, having
from asm_core.policies.plan import Plan
from asm_core.results.wording import amount, count, split_of_seeds
from pages.background.advice import obtain_shown_advice
from pages.background.replays import averages_of, obtain_training, replay_of, showing_plan
from pages.frame.navigation import current_visit
from pages.setup import state
from pages.setup.parameters import Setup
from pages.widgets import controls, notation
from pages.widgets.display import literal, player

visit = current_visit()
setup, problem = visit.setup, visit.problem
learners = having(learns=True)
offered = {*PAPER_POLICIES, *learners, *setup.needed_policies, setup.play}
replayable = [policy for policy in POLICIES if policy in offered]
learner_races = setup.unknown_product or not set(learners).isdisjoint(setup.also)
has_real_products = problem.settings.tasks == "columns"


def choose_product(**widget_options: Any) -> None:
    """Draw the selector for the test task to replay."""
    products = {task + 1: problem.tasks.title(Task(task)) for task in range(problem.test_count)}
    controls.select("product", setup.product, "Product", products, **widget_options)


def show_options() -> None:
    others = {key: POLICIES[key].button for key in replayable if key not in PAPER_POLICIES}
    controls.select("policy", setup.play, "Another policy", others, watch, placeholder="None")
    most_waits = Plan("tgp", setup.k, setup.l).waits
    if setup.play in (*having(can_batch=True), "race") and most_waits:
        limits = {Setup.play_waits: "Wait after each", 0: "No wait"}
        limits |= {waits: f"Only {count(waits, 'wait')}" for waits in range(1, most_waits)}
        limit = setup.play_waits if setup.play_waits in limits else Setup.play_waits
        controls.select("play_waits", limit, "Waits (batches are our extension)", limits)
    if not has_real_products:
        choose_product()
    notation.switch(setup)
    if setup.play == "race":
        label = "Race the learner too"
        controls.toggle(
            "learner_races", learner_races, label, race_the_learner, disabled=setup.unknown_product
        )


def watch(play: str) -> None:
    """Switch what is replayed. A race then chooses a typical realization."""
    state.change(play=play)
    state.want_typical_luck(play == "race")


def new_luck() -> None:
    state.change(luck=state.wanted().luck % 10**9 + 1)
    state.want_typical_luck(False)


def race_the_learner(is_on: bool) -> None:
    """Add the learner to the race, or take it out."""
    others = controls.without(state.wanted().also, learners)
    state.change(also=(*others, *(learners if is_on else ())))


with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    shown = [key for key in replayable if key in (*PAPER_POLICIES, setup.play)]
    modes = {"plan": "The plan", **{key: POLICIES[key].button for key in shown}, "race": "A race"}
    controls.switch("play", setup.play, "What to watch", modes, watch)
    st.space("stretch")
    st.button("Simulate again", on_click=new_luck)
    with st.popover("Options"):
        show_options()
with st.container(horizontal=True, vertical_alignment="center", key="replay-heading"):
    st.title("One campaign", anchor=False, width="content")
    if has_real_products:  # the visitor knows these by name, and will want to compare them
        choose_product(label_visibility="collapsed", width=190)
    caveat = st.container(gap=None)

with caveat:
    if setup.play == "plan":
        advice = obtain_shown_advice(visit)
        if not advice:
            st.stop()
        if not advice.policy:
            st.info("The advice is to seed nobody, so there is no campaign to watch.")
            st.stop()
        visit = showing_plan(visit, advice.search)
    policies = [visit.setup.play]
    if setup.play == "race":
        policies = [policy for policy in replayable if policy not in learners or learner_races]
    trained = obtain_training(visit, policies)
    if not trained:
        st.stop()
    is_typical = setup.play == "race" and state.wants_typical_luck()
    if is_typical:
        luck = averages_of(visit, trained).typical_world + 1
        visit = visit.showing(replace(setup, luck=luck))
        state.publish(replace(state.wanted(), luck=luck))
    replay = replay_of(visit, trained)
player(replay, setup.step)
keys = "Drag to pan. Step with the arrow keys or a clicker."
st.caption(literal(" ".join([problem.basis, *problem.cautions, keys])))

first = next(iter(trained.trainings))
in_advance = split_of_seeds(first.k, first.l, len(first.initial))
# The caveat is filled in last, so that the player need not wait for an average.
if setup.play == "race":
    which = ": the one nearest their averages" if is_typical else ""
    caveat.caption(
        f"{in_advance}, on the same luck{which}. One run is an anecdote: compare the averages."
    )
else:
    means, rounds, _ = averages_of(visit, trained)
    (average,) = means.values()
    caveat.caption(
        f"{in_advance}. One run is an anecdote: over {count(rounds, 'campaign')} for this "
        f"product, the average is {amount(average, problem.measure)}."
    )
if setup.notation:
    caveat.caption(notation.IN_A_REPLAY)
