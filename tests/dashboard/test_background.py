import gc
import html
import math
import weakref
from collections import defaultdict
from dataclasses import replace
from threading import Event
from types import SimpleNamespace

import pytest

from asm_core import InputError, sweep
from asm_core.advice.advice import advise
from asm_core.advice.adviser import Decision, signed_up
from asm_core.advice.limits import Limits, candidates
from asm_core.advice.search import Search
from asm_core.machine import Caps
from asm_core.policies.plan import Plan
from asm_core.runs.sweeper import Progress, SweepCache
from pages.background import replays, reports, requests, results, runner, store
from pages.background.slots import Kind, Slot
from pages.server import capacity
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in
from tests.twin import run_plans


def visit_with(**values):
    return Visit(Setup(graph="karate", train_tasks=2, **values), built_in("karate"), "")


def finished(request, problem):
    run = runner.BackgroundRun(request, problem)
    assert run.job.ended.wait(120) and not run.job.error
    return run.entry.result


def replay(visit, policies):
    return replays.replay_of(visit, finished(replays.training(visit, policies), visit.problem))


def test_a_session_lets_go_of_its_earlier_jobs():
    visit, slot, jobs = visit_with(test_tasks=2), Slot(Kind.OVERVIEW), []
    for k in (1, 2, 3):
        slot.start(requests.over_l(visit, k), visit.problem)
        slot.run.job.ended.wait(60)
        jobs.append(weakref.ref(slot.run.job))
    gc.collect()
    assert [job() for job in jobs] == [None, None, slot.run.job]


def test_a_training_reaches_its_asker_even_if_others_push_it_out_of_the_store():
    visit, slot = visit_with(seed=902), Slot(Kind.TRAINING)
    slot.start(request := replays.training(visit, ["tgp"]), visit.problem)
    for other in range(store.MOST_RESULTS + 2):
        replace(request, result_key=other).entry()
    slot.run.job.ended.wait(60)
    assert [*slot.result(request).trainings] == [Plan("tgp", 6, 3)]


def test_a_long_training_goes_to_the_long_lane(session):
    visit, slot = visit_with(seed=903), Slot(Kind.TRAINING)
    for request in (replays.training(visit, ["rmg"]), requests.over_past_products(visit, [1])):
        assert runner.forecast(request, visit.problem) > 0
    end = Event()
    endless = replace(request, result_key="endless", trial=lambda _: 100, work=lambda _: end.wait())
    results._get_under_way(slot, endless, visit.problem)
    assert (slot.run.job.forecast, slot.run.job.held_lane) == (100, 2)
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


@pytest.mark.slow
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
    request = reports.for_report(visit)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="this server allows"):
        patch.setattr(capacity, "caps", lambda: Caps(math.inf, 1e-9))
        runner.forecast(request, visit.problem)
    report = finished(request, visit.problem)
    assert "startReport(" in report and html.escape(advice.lead) in report
    gc.collect()
    assert request.entry().result is None  # it holds all of Plotly


@pytest.mark.parametrize(("megabytes", "precedes"), [(690, False), (24_000, True)])
def test_a_large_run_on_a_small_server_waits_for_its_forecast(monkeypatch, megabytes, precedes):
    problem = Visit(Setup(graph="coauthors"), built_in("coauthors"), "").problem
    monkeypatch.setattr(capacity, "caps", lambda: Caps(megabytes * 2**20, math.inf))
    assert runner.may_precede_its_forecast(problem) == precedes


def test_the_overviews_pictures_come_after_three_products_and_change_no_figure():
    visit = Visit(Setup(k=2, train_tasks=3, test_tasks=6, rounds=8), built_in("community"), "")
    seen = []

    class Watched(SimpleNamespace):
        def __setattr__(self, name, pace):
            seen.append(
                (
                    pace.progress.done,
                    "products" in (pace.progress.result or dict)(),
                    pace.milestones,
                )
            )
            super().__setattr__(name, pace)

    job = Watched(stop=Event(), progress=None)
    context = runner.RunContext(job, visit.problem, defaultdict(SweepCache), 1)
    data = requests.for_instrument(visit).work(context)
    assert seen == [(n, False, 0) for n in range(4)] + [(n, True, 1) for n in range(3, 7)]
    table = sweep(visit.problem, 2, policies=["tgp"]).table
    assert data["curves"][0]["values"] == table.spread.tolist()


@pytest.mark.parametrize(
    ("elapsed", "done", "left"), [(2, 0, 18), (40, 0, None), (19, 2, None), (40, 11, 78)]
)
def test_the_time_left_follows_the_runs_own_pace(monkeypatch, elapsed, done, left):
    """The forecast is 20 s for 50 products, and the first was done 20 s ago."""
    monkeypatch.setattr(runner.time, "monotonic", lambda: 100.0)
    run = object.__new__(runner.BackgroundRun)
    run.request, run.job = SimpleNamespace(parts=()), SimpleNamespace(forecast=20, seconds=elapsed)
    run.ticket = SimpleNamespace(progress=runner._Pace(Progress(done, 50, None), 80.0))
    assert run.seconds_left() == left
