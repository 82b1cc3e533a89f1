"""One remembered result sets how catching every product is."""

from dataclasses import replace

import numpy as np
import pytest

from asm_core import (
    CascadeProblem,
    InputError,
    ReadOptions,
    Settings,
    load_network,
    read_graph,
    recommend,
    sweep,
)
from asm_core.advice.answers import is_it_real
from asm_core.cascades.strength import UsualReach
from asm_core.objectives.protocol import Task
from tests import twin
from tests.sentences import numbers_in


@pytest.fixture
def office(public_graph, monkeypatch):
    monkeypatch.setenv("ASM_DATA_DIR", str(public_graph("office_contacts.dat.gz").parent))
    settings = Settings(tasks="columns", usual_reach=20, rounds=400)
    return CascadeProblem(load_network("office"), settings)


def usual_reach(problem):
    """By the simulator that judges every policy, on other luck than the solver's."""
    past = CascadeProblem(problem.network, replace(problem.settings, test_on_training=True))
    seeds = np.tile(problem.by_degree()[: problem.settings.usual_seeds], (128, 1))
    spreads = []
    for group in range(120):
        worlds = past.worlds(group % past.test_count)(np.arange(128) + 128 * group)
        worlds.play(seeds)
        spreads.append(worlds.scores()["spread"])
    return np.mean(spreads)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("graph", "tasks", "seeds", "reach"),
    [
        ("community", "paper", 6, 250),
        ("community", "trivalency", 1, 5),
        ("community", "audience", 5, 18),
        ("community", "audience", 6, 6),
        ("teaching", "columns", 2, 3),
        ("teaching", "varied", 2, 11.5),
    ],
)
def test_the_best_connected_reach_what_was_said(graph, tasks, seeds, reach):
    settings = Settings(tasks=tasks, train_tasks=6, usual_seeds=seeds, usual_reach=reach)
    assert usual_reach(CascadeProblem(load_network(graph), settings)) == pytest.approx(
        reach, rel=0.03
    )


def test_it_agrees_with_an_exact_answer_and_scales_every_way_of_giving_a_product():
    star = twin.certain("a b, a c, a d, a e", 0.5, usual_seeds=1, usual_reach=4)
    by_arc = {("a", fan): 0.5 for fan in "bcde"}
    for task in (0, "p", by_arc):
        assert star.probabilities(task) == pytest.approx([0.75] * 4, rel=0.02)
    assert star.at_strength(0.5).probabilities(0) == pytest.approx(star.probabilities(0) / 2)


def test_sure_and_absent_ties_stay_and_bound_what_is_possible():
    reading = read_graph(b"from,to,p\na,b,1\na,c,0.5\na,d,0\n")
    settings = Settings(tasks="columns", test_on_training=True, usual_seeds=1, usual_reach=2.1)
    sure, some, absent = CascadeProblem(reading.network, settings).probabilities(0)
    assert (sure, some, absent) == (1, pytest.approx(0.1, abs=0.02), 0)
    for reach in (1.9, 3.1):
        with pytest.raises(InputError, match="from 2 to 3 people"):
            CascadeProblem(reading.network, replace(settings, usual_reach=reach))
    with pytest.raises(InputError, match="more than the 4 people"):
        CascadeProblem(reading.network, replace(settings, usual_seeds=5))


def chance_of_one_contact(problem):
    column = problem.tasks.probabilities(Task(0, training=True))
    return column[column > 0].min()


def test_the_offices_best_connected_are_those_of_its_past_days(office):
    network = office.network
    is_past = sum(map(network.columns.get, office.tasks.sides[0])) > 0
    ties = np.bincount(network.tails[is_past])
    assert ties[office.by_degree()[:6]].tolist() == sorted(ties, reverse=True)[:6]
    named = replace(office.settings, train_columns=office.tasks.sides[0])
    assert usual_reach(CascadeProblem(network, named)) == pytest.approx(20, rel=0.03)


def test_the_offices_known_answers(office):
    """They were found for the best connected of all ten days, so the strength is set from those."""
    network, tasks = office.network, office.tasks
    all_days = UsualReach(
        network, network.by_degree[:6], lambda day: tasks.hazards(Task(day, True)), 5, np.uint64(1)
    )
    tasks.power = all_days.power_for(20)
    assert chance_of_one_contact(office) == pytest.approx(0.0074, rel=0.03)
    spreads = sweep(office, 6, [0, 3]).table.set_index(["policy", "l"]).spread
    known = {("tgp", 0): 25.1, ("tgp", 3): 22.6, ("gt", 6): 15.5, ("rmg", 0): 23.7}
    assert {plan: spreads[plan] for plan in known} == pytest.approx(known, abs=0.6)


def test_the_known_answers_for_months_of_messages(public_graph):
    network = read_graph(public_graph("CollegeMsg.txt"), ReadOptions(period="month")).network
    problem = CascadeProblem(network, Settings(tasks="columns", usual_reach=30, rounds=400))
    assert (problem.train_count, problem.test_count) == (4, 3)
    assert chance_of_one_contact(problem) == pytest.approx(0.0107, rel=0.03)
    spreads = sweep(problem, 6, 0, policies=["tgp", "gt"]).table.spread.tolist()
    assert spreads == pytest.approx([11.2, 6.8], abs=0.4)


def test_every_result_says_what_is_real(office):
    assert states(office) == ["Real", "Observed", "Assumed"]
    assert numbers_in(office.basis) == [6, 20]
    assert all(word in office.basis for word in ("real", "observed", "assumed"))
    verdict = is_it_real(office.tasks.facts)
    assert ["Partly" in verdict, "products" in verdict, "strength" in verdict] == [
        True,
        True,
        False,
    ]
    assert "told each day's contacts" in str(recommend(office, 2))
    invented = CascadeProblem(office.network)
    assert states(invented) == ["Real", "Invented", "Assumed"]
    assert all(word in invented.basis for word in ("real", "invented", "assumed", "too high"))


def test_a_generated_network_says_that_nothing_is_real():
    problem = CascadeProblem(load_network("community"))
    assert states(problem) == ["Generated", "Invented", "Assumed"]
    assert all(word in problem.basis for word in ("generated", "invented", "assumed"))
    assert "too high" not in problem.basis


def states(problem):
    return [fact.state for fact in problem.tasks.facts]
