"""Pick your own seeds, then meet TGP on the same luck."""

from functools import partial

import pandas as pd
import streamlit as st

from asm_core.results.wording import count
from asm_core.runs.trace import Pick
from pages.setup import state
from pages.views.learn.classroom import COLUMNS, SEEDS, Classroom, best_of, classroom
from pages.widgets.display import board, finding


def show() -> None:
    room, setup = classroom(), state.wanted()
    luck, seeds = setup.game - 1, list[int]()
    product = luck % len(room.products)
    for name in setup.picks:  # a link may name anyone
        open_to = {
            room.names[who]: who for who in room.gains(product, room.play(product, luck, seeds))
        }
        if name in open_to and len(seeds) < SEEDS:
            seeds.append(open_to[name])
    picks = room.play(product, luck, seeds)
    gains = room.gains(product, picks)
    if len(picks) == SEEDS or not gains:
        _compare(room, luck, product, seeds, picks)
        return

    def pick(person: int) -> None:
        st.session_state["game-refused"] = None if person in gains else room.names[person]
        if person in gains:
            state.change(picks=tuple(room.names[who] for who in (*seeds, person)))

    picture, words = st.columns(COLUMNS, gap="medium")
    with words:
        st.write(
            f"Promote the **{room.products[product].lower()}** with {SEEDS} seeds. Click a person, "
            "or Tab to them and press Enter. Watch the cascade, then choose the next. The number "
            "on a line is the chance that a try along it succeeds."
        )
        so_far = count(picks[-1].total if picks else 0, "person", "people")
        finding(f"Seed {len(picks) + 1} of {SEEDS}. You have reached {so_far}.")
        if refused := st.session_state.get("game-refused"):
            st.warning(f"{refused} is already reached. Pick someone else.")
    with picture:
        board(room.board(picks, policy="given") | room.tie_chances(product), "yours", pick)


def _compare(room: Classroom, luck: int, product: int, own: list[int], yours: list[Pick]) -> None:
    seeds: list[int] = []
    while len(seeds) < SEEDS and (gains := room.gains(product, room.play(product, luck, seeds))):
        seeds.append(best_of(gains))
    theirs = room.play(product, luck, seeds)
    you, tgp = yours[-1].total, theirs[-1].total
    verdict = "You win" if you > tgp else "TGP wins" if tgp > you else "A draw"
    offers = [room.gains(product, yours[:turn]) for turn in range(len(yours))]
    turns = list(zip(own, offers, strict=True))
    with st.container(horizontal=True, vertical_alignment="center"):
        finding(
            f"{verdict} on this luck: you reached {you:.0f}, TGP {tgp:.0f}. One run is an "
            f"anecdote, so judge each pick on what you had seen. {_judgement(turns)}"
        )
        st.button(
            "Play again",
            type="primary",
            on_click=partial(state.change, game=(luck + 1) % 10**9 + 1, picks=()),
        )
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
