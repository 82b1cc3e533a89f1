"""A policy needs its own traits, one entry and a colour, and nothing else."""

from dataclasses import replace

import pytest

from asm_core import CascadeProblem, Settings, load_network, sweep, train
from asm_core.advice.limits import Limits, candidates
from asm_core.figures import style
from asm_core.figures.browser.replay import Recording, replay
from asm_core.figures.charts import curves
from asm_core.policies.catalogue import POLICIES
from asm_core.policies.plan import Plan
from asm_core.policies.policy import Policy


def test_a_new_policy_is_swept_advised_drawn_replayed_and_run(monkeypatch):
    at_once = Policy("AO", "All at once", adapts=True, knows_task=True)
    monkeypatch.setitem(POLICIES, "once", at_once)
    monkeypatch.setitem(
        style.POLICY_STYLES, "once", style.PolicyStyle("AO", at_once.name, "#123456", "x")
    )
    settings = Settings(tasks="audience", train_tasks=4, test_tasks=3, rounds=8)
    problem = CascadeProblem(load_network("community"), settings)

    result = sweep(problem, 3, 1, policies=["once", "tgp"], waits=[0, 2])
    once, no_wait, _ = result.table.spread
    assert once == no_wait
    assert at_once.name in [line.name for line in curves.against_l(result).data]
    assert Plan("once", 3, 1) in candidates(problem, 3, Limits())

    policy = train(problem, "once", 3, 1)
    trace = policy.run()
    assert policy.start(0).next_seeds() == [pick.item for pick in trace.picks]
    (lane,) = replay(problem, [Recording(trace, policy.training)])["lanes"]
    assert lane["colour"] == "#123456" and "do not look" in lane["code"][-1]


@pytest.mark.parametrize("adapts", [False, True], ids=["as it is", "made to adapt"])
@pytest.mark.parametrize("key", POLICIES)
def test_no_policy_places_more_than_k_seeds(monkeypatch, key, adapts):
    if adapts:
        monkeypatch.setitem(POLICIES, key, replace(POLICIES[key], adapts=True, knows_task=True))
    problem = CascadeProblem(load_network("karate"), Settings(train_tasks=2, test_tasks=2))
    for l in (0, 2, 4):
        picks = train(problem, key, 4, l, seeds=problem.labels[:4] * (key == "given")).run().picks
        assert 0 < len(picks) <= 4
