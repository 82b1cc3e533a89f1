import pytest

from pages.views.learn import by_hand
from pages.views.learn.classroom import classroom


@pytest.mark.parametrize("product", range(3))
def test_the_working_by_hand_agrees_with_the_exact_solver(product):
    room = classroom()
    task, (a, e, f) = room.solver.tasks[product], map(room.network.position, "AEF")
    assert f"**{task.open_gains(1 << f)[a]:.3f}**" in by_hand.worked_gain(room, product)
    table = by_hand.second_seeds(room, product, e)
    assert table.Chance.sum() == pytest.approx(1)
    later = (table.Chance * table["Mean gain"]).sum()
    assert task.value([e]) + later == pytest.approx(task.after(frozenset([e]), 1, 0))
