"""The lessons on Algorithm 1 and its guarantee."""

import re

import pytest

from asm_core import train
from pages.views.learn import one_hit_wonder
from pages.views.learn.algorithm_steps import K, L, steps
from pages.views.learn.classroom import classroom
from tests.dashboard.whole_app import finding, finished, html_of, opened, press


def test_the_lines_run_in_the_papers_order_and_pick_as_the_solver_does():
    room = classroom()
    run = list(steps(room, product=2, world=5))
    assert [step.line for step in run] == [
        1,
        *[2, 3] * 2,
        *[4, 5, 6] * 2,
        *[7, 8, 9, 10, 11] * 2,
        0,
    ]
    assert [step.seen for step in run if step.line in (6, 10, 11)] == [1, 2, 2, 3, 3, 4]
    trace = train(room.problem, "tgp", K, L).run(task=2, world=5)
    own = [step.gains[step.chosen] for step in run if step.line == 9]
    assert own == pytest.approx([pick.expected for pick in trace.picks[L:]], rel=0.1)
    assert run[-1].picks[0].item == trace.picks[0].item == "F"


def test_each_press_lights_the_next_line_and_fills_the_variables():
    app = finished(opened("learn", "lesson=10"))
    for line in (2, 3, 2, 3, 4, 5, 6):
        page = " ".join(html_of(press(app, "Run the next line")))
        assert re.findall(r'aria-current="step"><td>(\d+)', page) == [str(line)]
    assert page.count('<tr class="depth') == 11 and "<td>F, B</td>" in page and "F reached" in page
    assert "def two_phase_greedy" in app.code[0].value


def test_the_one_hit_wonder_has_its_known_values():
    room = one_hit_wonder.wonder()
    assert len(room.names) == 12
    means = room.solver.mean_gains(frozenset())
    assert [means[room.names.index(who)] for who in "WS"] == pytest.approx([10 / 3, 3])
    assert (room.value("tgp", k=2, l=1), room.solver.optimum(2, 1)) == pytest.approx(
        (19 / 3, 23 / 3)
    )


@pytest.mark.slow
def test_only_one_person_beats_greedy_by_the_most_and_the_proof_adds_up():
    app, winners = finished(opened("learn", "lesson=6")), []
    tgp, a, b = map(float, re.findall(r"\d\.\d\d", finding(app)))
    assert tgp == pytest.approx(a + b)
    room = one_hit_wonder.wonder()
    for seed, name in enumerate(room.names):
        if "best possible" in one_hit_wonder._verdict(room, seed, room.names.index("W")):
            winners.append(name)
    assert winners == ["S"]
