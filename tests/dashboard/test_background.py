import gc
import weakref

from asm_core.policies.catalogue import Point
from pages.background import replays, results
from pages.background.jobs import Request
from pages.setup.parameters import Setup
from pages.setup.visit import Visit, built_in


def visit_with(**values):
    return Visit(Setup(graph="karate", train_tasks=2, **values), built_in("karate"), "")


def test_a_session_lets_go_of_its_earlier_jobs():
    visit, latest, jobs = visit_with(test_tasks=2), results._LatestRun(), []
    for k in (1, 2, 3):
        latest.start(Request(visit.key, (Point("tgp", k, 0),)), visit.problem)
        latest.job.wait(60)
        jobs.append(weakref.ref(latest.job))
    gc.collect()
    assert [job() for job in jobs] == [None, None, latest.job]


def test_a_race_samples_its_product_once(monkeypatch):
    visit, sampled = visit_with(seed=901), []
    model = visit.problem.model
    monkeypatch.setattr(visit.problem, "model", lambda task: sampled.append(task) or model(task))
    assert len(replays.replay_of(visit, ["tgp", "rmg", "gt"])["lanes"]) == 3
    assert sampled == [0]
