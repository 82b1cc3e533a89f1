import gc
import html
import math
import weakref
from dataclasses import replace
from threading import Event

import pytest

from asm_core import InputError
from asm_core.advice.advice import advise, lead_of
from asm_core.advice.adviser import Decision, signed_up
from asm_core.advice.limits import Limits, candidates
from asm_core.advice.search import Search
from asm_core.machine import Caps
from asm_core.policies.plan import Plan
from pages.background import replays, reports, requests, results, runner
from pages.setup import capacity
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in
from tests.twin import run_plans


def visit_with(**values):
    return Visit(Setup(graph="karate", train_tasks=2, **values), built_in("karate"), "")


def finished(request, problem):
    job = runner.Run(request, problem).job
    assert job.ended.wait(120) and not job.error
    return job.result


def replay(visit, policies):
    return replays.replay_of(visit, finished(replays.training(visit, policies), visit.problem))


def test_a_session_lets_go_of_its_earlier_jobs():
    visit, latest, jobs = visit_with(test_tasks=2), results._LatestRun("l"), []
    for k in (1, 2, 3):
        latest.start(requests.over_l(visit, k), visit.problem)
        latest.run.job.ended.wait(60)
        jobs.append(weakref.ref(latest.run.job))
    gc.collect()
    assert [job() for job in jobs] == [None, None, latest.run.job]


def test_a_training_reaches_its_asker_even_if_others_push_it_out_of_the_cache():
    visit, latest = visit_with(seed=902), results._LatestRun("training")
    latest.start(request := replays.training(visit, ["tgp"]), visit.problem)
    for other in range(130):
        runner.kept_result(replace(request, about=other))
    latest.run.job.ended.wait(60)
    assert runner.kept_result(request) is None
    assert [*latest.result(request).trainings] == [Plan("tgp", 6, 3)]


def test_a_long_training_goes_to_the_long_lane():
    visit, latest = visit_with(seed=903), results._LatestRun("training", asked=True)
    for request in (replays.training(visit, ["rmg"]), requests.over_past_products(visit, [1])):
        assert runner.forecast(request, visit.problem) > 0
    end = Event()
    endless = replace(request, about="endless", trial=lambda _: 100, work=lambda _: end.wait())
    results._get_under_way(latest, endless, visit.problem)
    assert (latest.run.job.forecast, latest.run.job.seat) == (100, 2)
    end.set()


def test_sessions_keep_only_the_latest_samples():
    visits = [visit_with(seed=seed) for seed in range(910, 920)]
    for visit in visits:
        finished(replays.training(visit, ["gt"]), visit.problem)
    assert [len(visit.problem._training_models) for visit in visits] == [0] * 4 + [2] * 6


def test_a_race_samples_its_product_once(monkeypatch):
    visit, sampled = visit_with(seed=901), []
    model = visit.problem.model
    monkeypatch.setattr(visit.problem, "model", lambda task: sampled.append(task) or model(task))
    assert len(replay(visit, ["tgp", "rmg", "gt"])["lanes"]) == 3
    assert sampled == [0]


@pytest.mark.parametrize("k", [1, 4])
def test_every_plans_replay_trains_the_people_that_the_advice_names(k):
    visit = visit_with(k=k, l=0, test_tasks=3, rounds=4, product=2, luck=7, objective="profit")
    result = run_plans(visit.problem, candidates(visit.problem, k, Limits()))
    for plan in result.plans:
        shown = replays.showing_plan(
            visit, Search(k, Limits(), Decision(plan, plan, True), result, result)
        )
        (lane,) = replay(shown, [plan.policy])["lanes"]
        picks = lane["picks"] if plan.policy == "degree" else lane["training"]
        assert [pick["node"] for pick in picks if pick["node"] is not None] == signed_up(
            result, plan
        )


def test_a_report_is_one_run_whose_forecast_is_that_of_its_parts(monkeypatch):
    visit = visit_with(seed=904, test_tasks=3, rounds=4)
    advice = advise(visit.problem, finished(requests.for_advice(visit), visit.problem))
    request = reports.for_report(visit, advice)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="this server allows"):
        patch.setattr(capacity, "caps", lambda: Caps(math.inf, 1e-9))
        runner.forecast(request, visit.problem)
    report = finished(request, visit.problem)
    assert "new Player(" in report and html.escape(lead_of(advice)) in report
    assert runner.kept_result(request) is None  # it holds all of Plotly


@pytest.mark.parametrize(("megabytes", "precedes"), [(690, False), (24_000, True)])
def test_a_large_run_on_a_small_server_waits_for_its_forecast(monkeypatch, megabytes, precedes):
    problem = Visit(Setup(graph="coauthors"), built_in("coauthors"), "").problem
    monkeypatch.setattr(capacity, "caps", lambda: Caps(megabytes * 2**20, math.inf))
    assert runner.may_precede_its_forecast(problem) == precedes
