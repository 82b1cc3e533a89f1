"""Pick your own seeds, then meet TGP on the same luck."""

from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from asm_core.results.wording import count
from asm_core.runs.trace import Pick
from pages.views.learn.classroom import SEEDS, Classroom, best_of, classroom
from pages.widgets.display import board, finding


@dataclass
class _Game:
    number: int = 0  # sets the product and the luck
    seeds: list[int] = field(default_factory=list)
    refused: int | None = None

    def again(self) -> None:
        self.number, self.seeds, self.refused = self.number + 1, [], None


def show() -> None:
    room = classroom()
    game: _Game = st.session_state.setdefault("game", _Game())
    product = game.number % len(room.products)
    picks = room.play(product, game.number, game.seeds)
    gains = room.gains(product, picks)
    if len(picks) == SEEDS or not gains:
        _compare(room, game, product, picks)
        return

    def pick(person: int) -> None:
        game.refused = None if person in gains else person
        if person in gains and len(game.seeds) < SEEDS:
            game.seeds.append(person)

    picture, words = st.columns([3, 2], gap="medium")
    with words:
        st.write(
            f"Promote the **{room.products[product].lower()}** with {SEEDS} seeds. Click a person, "
            "watch the cascade, then choose the next. Under each person is their interest. A try "
            "succeeds with the lower of the two people's interests."
        )
        so_far = count(picks[-1].total if picks else 0, "person", "people")
        finding(f"Seed {len(picks) + 1} of {SEEDS}. You have reached {so_far}.")
        if game.refused is not None:
            st.warning(f"{room.names[game.refused]} is already reached. Pick someone else.")
    with picture:
        chances = room.network.columns[room.products[product]]
        notes = {who: f"{chances[room.network.heads == who].max():.0%}" for who in gains}
        board(room.board(picks, policy="given") | {"notes": notes}, "yours", pick)


def _compare(room: Classroom, game: _Game, product: int, yours: list[Pick]) -> None:
    seeds: list[int] = []
    while len(seeds) < SEEDS and (
        gains := room.gains(product, room.play(product, game.number, seeds))
    ):
        seeds.append(best_of(gains))
    theirs = room.play(product, game.number, seeds)
    you, tgp = yours[-1].total, theirs[-1].total
    verdict = "You win" if you > tgp else "TGP wins" if tgp > you else "A draw"
    task = room.solver.tasks[product]
    with st.container(horizontal=True, vertical_alignment="center"):
        finding(
            f"{verdict} on this luck: you reached {you:.0f}, TGP {tgp:.0f}. One run is an "
            f"anecdote. Over all luck your seeds, as a fixed list, reach "
            f"{task.value(game.seeds):.2f}; TGP, watching, reaches "
            f"{task.after(frozenset(), SEEDS, 0):.2f}."
        )
        st.button("Play again", type="primary", on_click=game.again)
    left, right, table = st.columns([3, 3, 2.4])
    with left:
        st.markdown(f"**You: {', '.join(str(pick.item) for pick in yours)}**")
        board(room.board(yours, policy="given") | {"legend": []}, "yours")
    with right:
        st.markdown(f"**TGP on the same luck: {', '.join(str(pick.item) for pick in theirs)}**")
        board(room.board(theirs) | {"legend": []}, "theirs")
    with table:
        st.markdown("**Each of your picks, in expectation**")
        rows = []
        for turn, seed in enumerate(game.seeds):
            gains = room.gains(product, yours[:turn])
            rows.append([f"{room.names[who]}: +{gains[who]:.1f}" for who in (seed, best_of(gains))])
        st.table(pd.DataFrame(rows, columns=["You took", "Best then"]), hide_index=True)
