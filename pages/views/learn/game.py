"""A game: choose an initial set, then adaptive seeds, and compare with TGP on one realization."""

from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple

import pandas as pd
import streamlit as st

from asm_core.results.wording import count
from asm_core.runs.trace import Pick
from pages.setup import state
from pages.views.learn.classroom import COLUMNS, SEEDS, Classroom, best_of, classroom
from pages.widgets import controls
from pages.widgets.display import board, finding


class _Round(NamedTuple):
    """One round of the game. Its `luck` determines both the task and the realization."""

    room: Classroom
    luck: int
    l: int

    @property
    def product(self) -> int:
        """The round's task.

        With l = 0 it is shown at once, so the tasks simply rotate. Otherwise it is drawn at
        random, so that the player cannot guess it.
        """
        products = len(self.room.products)
        return Random(self.luck).randrange(products) if self.l else self.luck % products

    def play(self, seeds: list[int]) -> list[Pick]:
        """Return each seed's pick and cascade, with the first l marked as the initial set."""
        picks = self.room.play(self.product, self.luck, seeds)
        return [replace(pick, phase="initial") for pick in picks[: self.l]] + picks[self.l :]

    def candidates(self, seeds: list[int]) -> dict[int, float]:
        """Return the nodes that may be picked next, with their marginal gains at that point.

        The result is empty once the round is over.
        """
        if len(seeds) < self.l:
            return self.room.solver.mean_gains(frozenset(seeds))
        return self.room.gains(self.product, self.play(seeds)) if len(seeds) < SEEDS else {}


def show() -> None:
    game, seeds = _game_so_far()
    room = game.room
    if not game.candidates(seeds):
        _compare(game, seeds)
        return
    is_hidden = len(seeds) < game.l
    picture, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        if is_hidden:
            picks = [Pick("initial", room.names[seed], 0, ()) for seed in seeds]
            label = "The product will be one of these. See each one's chances:"
            seen = st.segmented_control(
                label, room.products, default=room.products[0], required=True
            )
            chances = room.tie_chances(room.products.index(seen))
            finding(f"Sign up seed {len(seeds) + 1} of {game.l}, before you know the product.")
        else:
            picks, chances = game.play(seeds), room.tie_chances(game.product)
            st.write(
                f"Promote the **{room.products[game.product].lower()}** with {SEEDS} seeds. Watch "
                "each cascade, then choose the next. The number on a line is the chance that a try "
                "along it succeeds."
            )
            so_far = count(picks[-1].total if picks else 0, "person", "people")
            finding(f"Seed {len(picks) + 1} of {SEEDS}. You have reached {so_far}.")
        st.caption("Click a person, or Tab to them and press Enter.")
        if refused := st.session_state.get("game-refused"):
            taken = "signed up" if is_hidden else "reached"
            st.warning(f"{refused} is already {taken}. Pick someone else.")
        sizes = {l: str(l) for l in range(SEEDS + 1)}
        label = "Start again, with this many seeds in advance (l)"
        again = partial(_play_again, game)
        controls.switch("game_l", game.l, label, sizes, on_change=again, label_visibility="visible")
    with picture:
        data = room.board(picks, policy="given") | chances
        data["legend"] = [*(["initial"] if game.l else []), *([] if is_hidden else data["legend"])]
        board(data, "yours", _pick)


def _game_so_far() -> tuple[_Round, list[int]]:
    """Rebuild the round and the player's seeds from the set-up, skipping picks not allowed."""
    room, setup = classroom(), state.wanted()
    game = _Round(room, setup.game - 1, setup.game_l)
    seeds: list[int] = []
    for name in setup.picks:  # a link may name anyone
        seeds += [who for who in game.candidates(seeds) if room.names[who] == name]
    return game, seeds


def _pick(person: int) -> None:
    """Add the clicked node to the player's seeds, or record that it is unavailable."""
    game, seeds = _game_so_far()
    names = game.room.names
    is_offered = person in game.candidates(seeds)
    st.session_state["game-refused"] = None if is_offered else names[person]
    if is_offered:
        state.change(picks=tuple(names[who] for who in (*seeds, person)))


def _play_again(game: _Round, l: int) -> None:
    st.session_state["game-refused"] = None
    state.change(game=(game.luck + 1) % 10**9 + 1, game_l=l, picks=())


def _compare(game: _Round, own: list[int]) -> None:
    """Run TGP on the same realization, and draw its campaign beside the player's `own`."""
    room = game.room
    seeds: list[int] = []
    while gains := game.candidates(seeds):
        seeds.append(best_of(gains))
    yours, theirs = game.play(own), game.play(seeds)
    you, tgp = yours[-1].total, theirs[-1].total
    verdict = "You win" if you > tgp else "TGP wins" if tgp > you else "A draw"
    choices = [(seed, game.candidates(own[:index])) for index, seed in enumerate(own)]
    with st.container(horizontal=True, vertical_alignment="center"):
        finding(
            f"{verdict} on this luck: you reached {you:.0f}, TGP {tgp:.0f}. One run is an "
            f"anecdote, so judge each pick on what you had seen. {_judgement(choices)}"
        )
        st.button("Play again", type="primary", on_click=partial(_play_again, game, game.l))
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
            for seed, gains in choices
        ]
        st.table(pd.DataFrame(rows, columns=["You took", "Best then"]), hide_index=True)
        if game.l:
            fixed, free = (room.value("tgp", k=SEEDS, l=l) for l in (game.l, 0))
            st.write(
                f"It was the {room.products[game.product].lower()}. On average over all products, "
                f"TGP reaches {fixed:.2f} with {game.l} in advance, and {free:.2f} with none."
            )


def _best_then(seed: int, gains: dict[int, float]) -> int:
    """Return the best available pick, preferring the player's own in a tie."""
    return best_of({seed: gains[seed], **gains})


def _judgement(choices: list[tuple[int, dict[int, float]]]) -> str:
    """Describe how many of the player's picks were greedy, and the gain that the others lost."""
    # Gains are rounded as in the table, so that a reader's own subtraction agrees.
    losses = [round(max(gains.values()), 1) - round(gains[seed], 1) for seed, gains in choices]
    if not any(losses):
        return "Each was the best there was, as TGP's are."
    return (
        f"{losses.count(0) or 'None'} of your {len(choices)} matched the best, and you passed up "
        f"{sum(losses):.1f} people in expectation."
    )
