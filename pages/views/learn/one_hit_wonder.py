"""An instance on which TGP's greedy initial set is suboptimal, for the student to beat."""

from dataclasses import replace
from statistics import fmean

import numpy as np
import streamlit as st

from asm_core import CascadeProblem, Network, Settings
from asm_core.figures.browser.scene import with_id
from asm_core.networks.view import View
from asm_core.results.wording import count
from asm_core.runs.trace import Pick
from pages.views.learn.classroom import Classroom, best_of
from pages.widgets.display import board, finding

_PRODUCTS = ("Product 1", "Product 2", "Product 3")
# Each arc, with its propagation probability in each task.
_TIES = (
    *(("W", fan, 1, 0, 0) for fan in "abcdefg"),
    *(("S", fan, 1, 1, 1) for fan in "hj"),
    *(("N", fan, 0, 1, 1) for fan in "fg"),
)
_PLACES = {
    **{"W": (2, 2), "a": (2, 4), "b": (0.4, 3.6), "c": (0, 2), "d": (0.4, 0.4), "e": (2, 0)},
    **{"f": (3.6, 1), "g": (3.6, 3), "N": (5.2, 2), "S": (7, 2), "h": (7, 4), "j": (7, 0)},
}
_CHOSEN = "wonder-seed"


def show() -> None:
    room = wonder()
    means = room.solver.mean_gains(frozenset())
    greedy, (runner_up, *_) = best_of(means), sorted(means, key=lambda who: -means[who])[1:]
    seed = st.session_state.get(_CHOSEN, greedy)
    st.write(
        "Here are twelve new people and three products, and every arrow is certain to work. "
        "You have two seeds: one signed up in advance, and then the best one for the product. "
        f"TGP signs up {room.names[greedy]}, whose average of {means[greedy]:.2f} people is the "
        f"highest, ahead of {means[runner_up]:.2f} for {room.names[runner_up]}."
    )
    finding(_verdict(room, seed, greedy))
    for product, column in enumerate(st.columns(len(_PRODUCTS))):
        picks = _campaign(room, product, seed)
        with column, st.container(gap=None):
            reached = count(picks[-1].total, "person", "people")
            st.markdown(
                f"**{_PRODUCTS[product]}:** {picks[0].item}, then {picks[1].item}: {reached}"
            )
            data = room.board(picks)
            arcs = np.column_stack([room.network.tails, room.network.heads])
            ties = arcs[room.network.columns[_PRODUCTS[product]] > 0].tolist()
            data |= {
                "graph": with_id(data["graph"] | {"ties": ties, "hasArrows": True}),
                "legend": [] if product else ["initial", "chosen", "reached"],
                "action": "Sign up",
                "still": True,
                "height": "250px",
            }
            board(data, f"wonder-{product}", _sign_up)


def _sign_up(person: int) -> None:
    st.session_state[_CHOSEN] = person


def _campaign(room: Classroom, product: int, seed: int) -> list[Pick]:
    """Return the picks of a run that starts with this seed, and then picks one greedily."""
    later = best_of(room.gains(product, room.play(product, 0, [seed])))
    first, second = room.play(product, 0, [seed, later])
    return [replace(first, phase="initial"), second]


def _verdict(room: Classroom, seed: int, greedy: int) -> str:
    """Compare the student's initial seed with TGP's, and with the optimum."""
    yours = fmean(_campaign(room, product, seed)[-1].total for product in range(len(_PRODUCTS)))
    tgp, best = room.value("tgp", k=2, l=1), room.solver.optimum(2, 1)
    who, theirs = room.names[seed], room.names[greedy]
    if seed == greedy:
        return f"TGP reaches {tgp:.2f} on average. Can you beat it? Click somebody to sign up."
    opening = f"With {who} in advance you reach {yours:.2f}, against TGP's {tgp:.2f}."
    if yours < best - 1e-9:
        return f"{opening} Somebody else does better, so try again."
    return (
        f"{opening} That is the best possible, and TGP gets {tgp / best:.0%} of it. {theirs} is a "
        f"one-hit wonder: better kept for the one product that suits {theirs}. Greedy cannot see "
        "that, as line 3 of the algorithm ignores the seeds that come later."
    )


@st.cache_resource(max_entries=1, show_spinner=False)
def wonder() -> Classroom:
    """Return the classroom for this twelve-node instance."""
    network = Network.from_edges(_TIES, columns=_PRODUCTS)
    points = np.array([_PLACES[name] for name in network.names]) / 7
    view = View(np.arange(network.node_count), points, np.empty((0, 2), int), "")
    settings = Settings(tasks="columns", test_on_training=True)
    return Classroom(CascadeProblem(network, settings), view)
