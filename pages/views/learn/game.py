"""Pick your own seeds, then meet TGP on the same luck."""

from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from asm_core.results.wording import count
from asm_core.runs.trace import Pick
from pages.views.learn.classroom import COLUMNS, SEEDS, Classroom, best_of, classroom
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

    picture, words = st.columns(COLUMNS, gap="medium")
    with words:
        st.write(
            f"Promote the **{room.products[product].lower()}** with {SEEDS} seeds. Click a person, "
            "watch the cascade, then choose the next. The number on a line is the chance that a "
            "try along it succeeds."
        )
        so_far = count(picks[-1].total if picks else 0, "person", "people")
        finding(f"Seed {len(picks) + 1} of {SEEDS}. You have reached {so_far}.")
        if game.refused is not None:
            st.warning(f"{room.names[game.refused]} is already reached. Pick someone else.")
    with picture:
        board(room.board(picks, policy="given") | room.tie_chances(product), "yours", pick)


def _compare(room: Classroom, game: _Game, product: int, yours: list[Pick]) -> None:
    seeds: list[int] = []
    while len(seeds) < SEEDS and (
        gains := room.gains(product, room.play(product, game.number, seeds))
    ):
        seeds.append(best_of(gains))
    theirs = room.play(product, game.number, seeds)
    you, tgp = yours[-1].total, theirs[-1].total
    verdict = "You win" if you > tgp else "TGP wins" if tgp > you else "A draw"
    offers = [room.gains(product, yours[:turn]) for turn in range(len(yours))]
    turns = list(zip(game.seeds, offers, strict=True))
    with st.container(horizontal=True, vertical_alignment="center"):
        finding(
            f"{verdict} on this luck: you reached {you:.0f}, TGP {tgp:.0f}. One run is an "
            f"anecdote, so judge each pick on what you had seen. {_judgement(turns)}"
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
        rows = [
            [f"{room.names[who]}: +{gains[who]:.1f}" for who in (seed, _best_then(seed, gains))]
            for seed, gains in turns
        ]
        st.table(pd.DataFrame(rows, columns=["You took", "Best then"]), hide_index=True)


def _best_then(seed: int, gains: dict[int, float]) -> int:
    """The player's own pick, if none was better."""
    return best_of({seed: gains[seed], **gains})


def _judgement(turns: list[tuple[int, dict[int, float]]]) -> str:
    # From the table as it is printed, so that a reader's subtraction agrees.
    losses = [round(max(gains.values()), 1) - round(gains[seed], 1) for seed, gains in turns]
    if not any(losses):
        return "Each was the best there was, as TGP's are."
    return (
        f"{losses.count(0) or 'None'} of your {len(turns)} matched the best, and you passed up "
        f"{sum(losses):.1f} people in expectation."
    )
