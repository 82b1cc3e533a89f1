import gc
import weakref

import pytest

from asm_core.advice.adviser import Decision, signed_up
from asm_core.advice.limits import Limits, candidates
from asm_core.advice.search import Search
from asm_core.policies.plan import Plan
from pages.background import replays, results, sweep_requests
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in
from tests.twin import run_plans


def visit_with(**values):
    return Visit(Setup(graph="karate", train_tasks=2, **values), built_in("karate"), "")


def test_a_session_lets_go_of_its_earlier_jobs():
    visit, latest, jobs = visit_with(test_tasks=2), results._LatestRun("l"), []
    for k in (1, 2, 3):
        latest.start(
            sweep_requests.SweepRequest(key=visit.key, plans=(Plan("tgp", k, 0),)), visit.problem
        )
        latest.sweep.ticket.wait(60)
        jobs.append(weakref.ref(latest.sweep.job))
    gc.collect()
    assert [job() for job in jobs] == [None, None, latest.sweep.job]


def test_a_race_samples_its_product_once(monkeypatch):
    visit, sampled = visit_with(seed=901), []
    model = visit.problem.model
    monkeypatch.setattr(visit.problem, "model", lambda task: sampled.append(task) or model(task))
    assert len(replays.replay_of(visit, ["tgp", "rmg", "gt"])["lanes"]) == 3
    assert sampled == [0]


@pytest.mark.parametrize("k", [1, 4])
def test_every_plans_replay_trains_the_people_that_the_advice_names(k):
    visit = visit_with(k=k, l=0, test_tasks=3, rounds=4, product=2, luck=7, objective="profit")
    result = run_plans(visit.problem, candidates(visit.problem, k, Limits()))
    for plan in result.plans:
        shown = replays.showing_plan(
            visit, Search(k, Limits(), Decision(plan, plan, True), result, result)
        )
        (lane,) = replays.replay_of(shown, [plan.policy])["lanes"]
        picks = lane["picks"] if plan.policy == "degree" else lane["training"]
        assert [pick["node"] for pick in picks if pick["node"] is not None] == signed_up(
            result, plan
        )
