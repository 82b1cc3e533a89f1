"""Results in a notebook, and the tutorial."""

import ast
import json
import pickle
import re
from dataclasses import asdict
from html import unescape

import pytest

from asm_core import CascadeProblem, InputError, Network, Settings, recommend, sweep, train
from asm_core.policies.catalogue import POLICIES
from tests.conftest import ROOT

ODD = "</script><b>Ann & co"


@pytest.fixture(scope="module")
def problem():
    ties = [
        (hub, f"{place}.{n}") for place, hub in enumerate([ODD, "Bo"]) for n in range(9 - place)
    ]
    settings = Settings(p_high=0.9, p_low=0.5, train_tasks=3, test_tasks=3, rounds=8)
    return CascadeProblem(Network.from_edges(ties), settings)


def points(figure):
    lines = [line for line in figure.data if line.showlegend is not False]
    return {line.name: dict(zip(line.x, line.y, strict=True)) for line in lines}


@pytest.mark.parametrize(
    ("asked", "axis"),
    [
        ({"k": 3}, "l"),
        ({"k": 3, "l": 1, "policies": ["rmg"]}, "l"),
        ({"k": 3, "policies": ["gt", "degree"]}, "l"),
        ({"k": 4, "waits": [0, 1, 9]}, "l"),
        ({"k": [2, 4], "l_share": 0.5}, "k"),
        ({"k": [2, 4], "l": 0, "waits": [1, 9], "policies": ["tgp"]}, "k"),
    ],
)
def test_a_sweeps_figure_has_every_row_of_its_table(problem, asked, axis):
    result = sweep(problem, **asked)
    drawn = [pair for line in points(result.figure()).values() for pair in line.items()]
    for row in result.table.itertuples():
        is_level = axis == "l" and not POLICIES[row.policy].adapts
        assert any((is_level or x == getattr(row, axis)) and y == row.spread for x, y in drawn)
    assert "invented" in result.figure().layout.annotations[-1].text
    assert "invented" in result._repr_html_() and "gain_over_gt" in result._repr_html_()


def test_a_sweep_over_both_k_and_l_asks_which_k(problem):
    result = sweep(problem, [2, 3])
    assert points(result.figure(k=2)) == points(sweep(problem, 2).figure())
    for k, cause in ((None, "varies both"), (5, "it has 2, 3")):
        with pytest.raises(InputError, match=cause):
            result.figure(k)


def test_advice_charts_its_plan_on_the_curves_and_shows_names_as_text(problem):
    advice = recommend(problem, 2, keep=0.5)
    *curves, (_, star) = points(advice.figure()).items()
    assert star == {advice.l: advice.expected.mean}
    assert dict(curves) == points(sweep(problem, 2).figure())
    assert ODD in unescape(advice._repr_html_()) and ODD not in advice._repr_html_()


@pytest.mark.slow
@pytest.mark.parametrize("policy", POLICIES)
def test_every_policys_trace_shows_its_replay_and_stays_plain_data(problem, policy):
    trace = train(problem, policy, 3, 1, seeds=[ODD] * (policy == "given")).run()
    page = unescape(re.search('srcdoc="([^"]*)"', trace._repr_html_()).group(1))
    assert page.count("</script>") == 1
    (lane,) = json.loads(page[page.rindex('{"graph"') : page.rindex(");")])["lanes"]
    assert lane["frames"][-1]["total"] == trace.scores["spread"]
    stored = pickle.loads(pickle.dumps(trace))
    assert (
        stored == trace
        and json.dumps(asdict(trace))
        and b"CascadeProblem" not in pickle.dumps(trace)
    )
    assert "<table" in stored._repr_html_()


@pytest.mark.slow
def test_the_tutorial_runs_and_is_stored_without_outputs():
    cells = json.loads((ROOT / "docs" / "tutorial.ipynb").read_text("utf-8"))["cells"]
    names, shown = {}, []
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        assert cell["outputs"] == [] and cell["execution_count"] is None
        code = ast.parse("".join(cell["source"]))
        last = code.body.pop() if isinstance(code.body[-1], ast.Expr) else None
        exec(ast.unparse(code), names)
        if last:
            shown.append(eval(ast.unparse(last), names))
    kinds = "Figure SweepResult Trace Advice Figure Figure DataFrame"
    assert [type(each).__name__ for each in shown] == kinds.split()
    tgp, rmg, gt = points(shown[0]).values()
    assert tgp[0] > rmg[0] > gt[0] and tgp[5] == rmg[5] == gt[5]  # as its text says
    assert (shown[-1].value >= shown[-1].floor).all()
