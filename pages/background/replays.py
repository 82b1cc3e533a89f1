"""Cached replays of a policy on one test task, in one world (a realization)."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from asm_core.advice.adviser import usual_world
from asm_core.advice.search import Search
from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.browser.replay import replay
from asm_core.figures.browser.scene import Data
from asm_core.objectives.protocol import Model
from asm_core.policies.plan import Plan, make_plan
from asm_core.policies.trained import Trained
from asm_core.runs.race import Averages, averages, one_run
from pages.background import requests, results
from pages.background.runner import Request
from pages.background.slots import Kind
from pages.server import memory
from pages.setup.parameters import Setup
from pages.setup.visit import ProblemKey, Visit

Plans = tuple[Plan, ...]


def obtain_training(visit: Visit, policies: Sequence[str]) -> Trained | None:
    return results.obtain(Kind.TRAINING, training(visit, policies), visit.problem)


def training(visit: Visit, policies: Sequence[str]) -> Request[Trained]:
    setup, people = visit.setup, visit.network.node_count
    plans = (
        make_plan(policy, setup.k, setup.l, people, setup.play_waits, visit.initial)
        for policy in policies
    )
    return requests.for_training(visit, tuple(plans))


def replay_of(visit: Visit, trained: Trained) -> Data:
    """Return the replay of one policy, training included, or the race of several."""
    setup, plans = visit.setup, tuple(trained.trainings)
    task, world = setup.product - 1, setup.luck - 1
    return _replay(visit.key, plans, task, world, setup.notation, visit.problem, trained)


def showing_plan(visit: Visit, found: Search) -> Visit:
    """Return a visit whose replay shows this plan, with the seeds that the advice names."""
    setup, plan = visit.setup, found.decision.plan
    assert plan is not None
    world = usual_world(found.result, plan, setup.product - 1, setup.luck - 1)
    waits = plan.limit if plan.batched else Setup.play_waits
    setup = replace(
        setup, play=plan.policy, k=plan.k, l=plan.l, play_waits=waits, luck=world % 10**9 + 1
    )
    return visit.showing(setup)


def averages_of(visit: Visit, trained: Trained) -> Averages:
    """Return each trained policy's mean value on the test task shown."""
    plans, task = tuple(trained.trainings), visit.setup.product - 1
    return _averages(visit.key, plans, task, visit.problem, trained)


# A model holds its RR sets, which take up to a quarter of the memory budget.
@memory.expendable
@st.cache_resource(max_entries=2, ttl="10m", show_spinner="Sampling the product")
def _model(key: ProblemKey, task: int, _problem: CascadeProblem) -> Model:
    with memory.for_solving(_problem):
        return _problem.model(task)


@memory.expendable
@st.cache_resource(max_entries=64, ttl="1h", show_spinner="Averaging over many campaigns")
def _averages(
    key: ProblemKey, plans: Plans, task: int, _problem: CascadeProblem, _trained: Trained
) -> Averages:
    model = _model(key, task, _problem)
    with memory.for_solving(_problem):
        return averages(_problem, model, _trained, task)


@memory.expendable
@st.cache_resource(max_entries=32, ttl="1h", show_spinner="Recording the campaign")
def _replay(
    key: ProblemKey,
    plans: Plans,
    task: int,
    world: int,
    notation: bool,
    _problem: CascadeProblem,
    _trained: Trained,
) -> Data:
    model = _model(key, task, _problem)
    with memory.for_solving(_problem):
        recorded = [one_run(_problem, model, _trained, plan, task, world) for plan in plans]
    if len(plans) == 1:
        return replay(_problem, recorded, notation)
    means, rounds, _ = _averages(key, plans, task, _problem, _trained)
    runs = [run.in_a_race(means[plan], rounds) for plan, run in zip(plans, recorded, strict=True)]
    return replay(_problem, runs)
