"""The lesson on an unknown task: why the prior mean fails, and updating a posterior works."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from asm_core import CascadeProblem, Settings, sweep, train
from asm_core.cascades.learning.belief import certain_prior
from asm_core.figures.browser import beliefs
from asm_core.figures.browser.scene import Data, Scene
from asm_core.figures.charts.exact import ranked_bars
from asm_core.figures.style import POLICY_STYLES
from asm_core.policies.plan import Plan
from asm_core.results.wording import count, joined
from asm_core.runs.trace import Trace
from pages.setup.visit import built_in
from pages.views.learn.classroom import COLUMNS
from pages.widgets.display import board, chart, finding
from pages.widgets.networks import view_of

_K, _L = 6, 3
_SETTINGS = Settings(tasks="audience", train_tasks=20, test_tasks=30, rounds=16)
_AVERAGE, _LEARN = "Trust the average product", "Learn from who adopts"
_COLOURS = {_AVERAGE: POLICY_STYLES["random"].colour, _LEARN: POLICY_STYLES["learner"].colour}
_TRIED = 6  # test tasks searched for one on which the prior mean wastes seeds


class _Lesson(NamedTuple):
    """The lesson's figures, pictures and sentences, for each way of choosing the later seeds."""

    means: dict[str, float]  # by way of choosing, and by policy
    boards: dict[str | None, Data]  # None is before the choice
    sentences: dict[str | None, str]


def show() -> None:
    lesson = _lesson()
    picture, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        st.write(
            "The paper tells TGP the chance on every tie. Nobody launching a product knows that, "
            "so we added a learner. Like seeding in batches, it is our extension. Here are "
            f"320 people in eight audiences, and a product that suits three of them. {_L} seeds "
            f"went out in advance. How would you choose the other {_K - _L}?"
        )
        way = st.segmented_control(
            "Your way", list(_COLOURS), label_visibility="collapsed", wrap=True
        )
        finding(lesson.sentences[way])
        if way:
            bars = {
                _AVERAGE: (lesson.means[_AVERAGE], _COLOURS[_AVERAGE]),
                POLICY_STYLES["gt"].name: (lesson.means["gt"], POLICY_STYLES["gt"].colour),
                _LEARN: (lesson.means[_LEARN], _COLOURS[_LEARN]),
                "Told the product (TGP)": (lesson.means["tgp"], POLICY_STYLES["tgp"].colour),
            }
            title = f"Average reach, {_SETTINGS.test_tasks} products"
            chart(ranked_bars(bars, title), "unknown-product", toolbar=False)
            st.write(
                "That is the trap. An audience that ignored the product still has everyone left to "
                "win, and an estimate that never moves keeps going back. Now try the other way."
                if way == _AVERAGE
                else "Every try, failed or not, is evidence on that audience. The **learner** "
                "updates its belief by Bayes' rule, and seeds where the product still may catch on."
            )
    with picture:
        board(lesson.boards[way], "unknown-product")


@st.cache_resource(max_entries=1, show_spinner="Running the campaigns")
def _lesson() -> _Lesson:
    """Evaluate both strategies, and illustrate them where the prior mean wastes most seeds."""
    learning = CascadeProblem(built_in("community").network, _SETTINGS)
    network, prior = learning.network, learning.reach_learner().prior
    problems = {
        _AVERAGE: learning.with_prior(certain_prior(prior.average, network.node_count)),
        _LEARN: learning,
    }
    results = sweep(learning, _K, _L, policies=["gt", "tgp", "learner"])
    trusting = sweep(problems[_AVERAGE], _K, _L, policies=["learner"])
    means = {plan.policy: results.score(plan).mean for plan in results.plans}
    plan = Plan("learner", _K, _L)
    means |= {_AVERAGE: trusting.score(plan).mean, _LEARN: means["learner"]}

    policies = {way: train(problem, "learner", _K, _L) for way, problem in problems.items()}
    pairs = [{way: each.run(task) for way, each in policies.items()} for task in range(_TRIED)]
    traces = max(pairs, key=lambda pair: len(_reseeded_audiences(learning, pair[_AVERAGE])))
    states = beliefs.beliefs_along(learning, traces[_LEARN])
    scene = Scene(network, view_of(network))

    def picture(way: str, seeds: int, belief: beliefs.Beliefs) -> Data:
        return {
            "graph": scene.graph,
            "colour": _COLOURS[way] if seeds > _L else POLICY_STYLES["gt"].colour,
            "legend": ["initial", "chosen", "earlier"],
            "picks": [scene.pick(pick) for pick in traces[way].picks[:seeds]],
            "belief": beliefs.belief_panel(network, scene, [states[0], belief]),
            "still": True,
        }

    def outcome(way: str) -> str:
        back = [states[0][audience].name for audience in _reseeded_audiences(learning, traces[way])]
        where = f" ({joined(sorted(set(back)))})" if back else ""
        return (
            f"{len(back) or 'None'} of the {_K - _L} later seeds went back to an audience that had "
            f"ignored the product{where}. This campaign reaches "
            f"{count(traces[way].scores['spread'], 'person', 'people')}."
        )

    so_far = count(traces[_LEARN].picks[_L - 1].total, "person", "people")
    return _Lesson(
        means,
        {
            None: picture(_LEARN, _L, states[0]),
            _AVERAGE: picture(_AVERAGE, _K, states[0]),
            _LEARN: picture(_LEARN, _K, states[-1]),
        },
        {None: f"So far they have reached {so_far}. Guess which way does better, then try it."}
        | {way: outcome(way) for way in _COLOURS},
    )


def _reseeded_audiences(problem: CascadeProblem, trace: Trace) -> list[int]:
    """List the audience of each later seed that went back to one with little interest.

    That is an audience which already had a seed, and whose true rate is below the mean.
    """
    rates = beliefs.true_rates(problem, trace.task)
    audience = problem.reach_learner().prior.audience
    seeded = [int(audience[problem.position(pick.item)]) for pick in trace.picks]
    return [
        seeded[index]
        for index in range(_L, _K)
        if seeded[index] in seeded[:index] and rates[seeded[index]] < np.mean(rates)
    ]
