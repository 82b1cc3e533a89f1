"""An objective's own `gains`, against the same objective without it."""

import numpy as np
import pytest

from asm_core import CustomProblem, InputError, Objective, recommend, sweep, train


class Plain(Objective):
    items = tuple("abcdefghij")

    def __init__(self, seed):
        luck = np.random.default_rng(seed)
        self.serves, self.works, self.calls = luck.random((10, 6)), luck.uniform(0.3, 1, 10), 0

    def served(self, seen):
        return self.serves[[bool(seen.get(item)) for item in self.items]].max(axis=0, initial=0)

    def states(self, item, seen):
        return {True: (chance := self.works[self.items.index(item)]), False: 1 - chance}

    def utility(self, seen):
        self.calls += 1
        return self.served(seen).sum()


class Quick(Plain):
    def gains(self, seen):
        return self.works * np.maximum(self.serves - self.served(seen), 0).sum(axis=1)


def problem_of(kind):
    return CustomProblem([*map(kind, range(3))], [*map(kind, range(3, 6))], rounds=6)


def test_sweeps_advice_and_traces_are_the_same_with_it():
    def figures(problem):
        table = sweep(problem, 4, policies=["tgp", "rmg", "gt", "trgp"]).table
        picks = train(problem, "tgp", 4, 1).run().picks
        advice = recommend(problem, 3)
        numbers = [*table.utility, *(pick.expected for pick in picks), advice.expected.mean]
        return numbers, [*(pick.item for pick in picks), *advice.initial_set]

    (numbers, items), (plain_numbers, plain_items) = map(figures, map(problem_of, (Quick, Plain)))
    assert items == plain_items and numbers == pytest.approx(plain_numbers)


@pytest.mark.parametrize("policy", ["gt", "tgp", "rmg", "trgp"])
def test_choosing_never_asks_for_a_utility(policy):
    problem = problem_of(Quick)
    before = [task.calls for task in problem.training]
    train(problem, policy, 4, 2)
    assert [task.calls for task in problem.training] == before


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda task, seen: Quick.gains(task, seen)[::-1], "disagrees with utility"),
        (lambda task, seen: Quick.gains(task, {}), "With seen = {'.': (True|False)"),
        (lambda task, seen: Quick.gains(task, seen) / task.works, "expected rise"),
        (lambda task, seen: Quick.gains(task, seen)[1:], r"10 items, not shape \(9,\)"),
        (lambda task, seen: dict.fromkeys(task.items, 1), "not a dict"),
        (lambda task, seen: [1, np.nan, *range(8)], "nan for 'b'"),
    ],
)
def test_wrong_gains_are_refused_at_the_start(spoil, cause):
    wrong = type("Wrong", (Plain,), {"gains": spoil})
    with pytest.raises(InputError, match=cause):
        problem_of(wrong)
    with pytest.raises(InputError, match=cause):
        train(problem_of(Quick), "tgp", 2, 1).start(wrong(0))


@pytest.mark.parametrize("other", [[1, 2], lambda self, item: 1 / 0])
def test_the_name_may_mean_something_else(other):
    older = problem_of(type("Older", (Plain,), {"gains": other}))
    assert train(older, "gt", 3, 3).initial_set == train(problem_of(Plain), "gt", 3, 3).initial_set


def test_the_gains_that_are_kept_have_a_bound():
    class Wide(Objective):
        items = range(20_000)
        states = staticmethod(lambda item, seen: {"picked": 1.0})
        utility = staticmethod(len)

        def gains(self, seen):
            return np.ones(len(self.items))

    model = CustomProblem([Wide()]).model(0)
    for item in range(50):
        model.gains(frozenset({(item, "picked")}))
    assert model.gains.cache_info().currsize == 3
