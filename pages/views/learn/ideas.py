"""The first four lessons: independent cascade, submodularity, adaptivity and differing tasks.

Each demonstrates its idea before naming it.
"""

from statistics import fmean

import streamlit as st

from asm_core.figures.charts.exact import returns_chart
from asm_core.results.wording import count, joined
from asm_core.runs.trace import Pick
from pages.views.learn import by_hand
from pages.views.learn.classroom import COLUMNS, best_of, classroom, teaching_visit
from pages.views.learn.products import show_products
from pages.widgets.display import board, chart, finding

_SHOES, _COOKBOOK = 0, 1


def cascade() -> None:
    """Draw the lesson in which a click on a person starts a cascade."""
    room = classroom()
    # Each try is a seed, and the index of the world (a realization) in which its cascade runs.
    tries: list[tuple[int, int]] = st.session_state.setdefault("cascade-tries", [])

    def give(person: int) -> None:
        tries.append((person, tries[-1][1] + 1 if tries else 0))
        del tries[:-100]

    picture, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        st.write(
            "Twelve people, and a line between each two who talk. Give one of them a free pair of "
            "running shoes: that person is the **seed**. Whoever is won over gets one try at "
            "each contact, and so on, wave after wave. The number on a line is the chance that a "
            "try along it succeeds."
        )
        if not tries:
            finding("Guess how many people A would reach. Then click A, or anyone else.")
        else:
            person = tries[-1][0]
            counts = [room.play(_SHOES, at, [who])[0].total for who, at in tries if who == person]
            finding(
                f"This time {room.names[person]} reached {count(counts[-1], 'person', 'people')}, "
                f"the seed included. Over all possible outcomes, the average is "
                f"{room.blind_gains(_SHOES, [])[person]:.1f}."
            )
            st.write(f"So far from {room.names[person]}: {', '.join(f'{n:.0f}' for n in counts)}.")
            st.button("Same seed, another try", on_click=give, args=[person])
            st.write("That run of successes is a **cascade**, and its size is the **spread**.")
    with picture:
        picks = room.play(_SHOES, tries[-1][1], [tries[-1][0]]) if tries else []
        # This makes every try's data differ, so that a cascade like the last is still redrawn.
        try_count = {"turn": len(tries) and tries[-1][1] + 1}
        board(room.board(picks) | room.tie_chances(_SHOES) | try_count, "cascade", give)


def diminishing_returns() -> None:
    """Draw the lesson in which each added seed lowers the other nodes' marginal gains."""
    room = classroom()
    alone = room.blind_gains(_SHOES, [])
    seeds: list[int] = st.session_state.setdefault("returns-seeds", [best_of(alone)])

    def toggle(person: int) -> None:
        if person in seeds:
            seeds.remove(person)
        elif len(seeds) < 5:
            seeds.append(person)

    added = [room.blind_gains(_SHOES, seeds[:index])[seed] for index, seed in enumerate(seeds)]
    picture, text_column = st.columns(COLUMNS, gap="medium")
    with picture:
        picks = [Pick("adaptive", room.names[seed], 0, ()) for seed in seeds]
        data = room.board(picks, room.blind_gains(_SHOES, seeds)) | {"legend": ["yours"]}
        board(data, "returns", toggle)
        st.write(
            "Under each person: how many more people they would add, on average. "
            "**Click to add or remove seeds**, up to five, and watch the numbers fall."
        )
    with text_column:
        if len(seeds) > 1:
            finding(
                f"Alone, {room.names[seeds[-1]]} would reach {alone[seeds[-1]]:.1f} people. After "
                f"the other seeds, they add only {added[-1]:.1f}: their cascades overlap."
            )
        else:
            finding("Add a seed near the first one, then try one far away.")
        names = [room.names[seed] for seed in seeds]
        chart(
            returns_chart(names, [alone[seed] for seed in seeds], added), "returns", toolbar=False
        )
        st.write(
            "These **diminishing returns** are called *submodularity*. They are why simply taking "
            "the largest number each time, the **greedy** rule, works well."
        )


def watching() -> None:
    """Draw the lesson in which the first cascade changes who is the best second seed."""
    room = classroom()
    first = best_of(room.blind_gains(_COOKBOOK, []))
    blind = best_of(room.blind_gains(_COOKBOOK, [first]))
    worlds = [room.play(_COOKBOOK, world, [first]) for world in range(100)]
    wasteful = [picks for picks in worlds if room.reached(picks) >> blind & 1]
    outcomes = {
        "It fizzles": min(worlds, key=lambda picks: picks[0].total),
        "It takes off": min(wasteful, key=lambda picks: abs(picks[0].total - 8)),
    }
    picture, text_column = st.columns(COLUMNS, gap="medium")
    with text_column:
        st.write(
            f"You have two cookbooks to give, and the first goes to {room.names[first]}. If you "
            f"must name the second at once, the best bet is {room.names[blind]}. But suppose you "
            "first wait, and see how the cascade goes."
        )
        chosen = st.segmented_control(
            "How does it go?", list(outcomes), default="It takes off", required=True
        )
        picks = outcomes[chosen]
        gains = room.gains(_COOKBOOK, picks)
        best = best_of(gains)
        fate = f"{room.names[blind]} is already reached, and would be a wasted seed"
        if blind in gains:
            fate = f"{room.names[blind]} would add {gains[blind]:.1f}"
        finding(f"{fate}. The best second seed is now {room.names[best]}, at {gains[best]:.1f}.")
        task = room.solver.tasks[_COOKBOOK]
        st.write(
            f"On average, watching reaches **{task.after(frozenset([first]), 1, 0):.2f}** "
            f"people and not watching **{task.value([first, blind]):.2f}**. A policy that watches "
            "is called **adaptive**. Its price is the wait."
        )
        st.write(
            "Whichever way it goes, nobody is worth more than before the first seed. A goal whose "
            "returns diminish whatever you see is **adaptive submodular**, and on such a goal "
            "greedy still works well."
        )
    with picture:
        board(room.board(picks, gains) | room.tie_chances(_COOKBOOK), "watching")
    with st.expander("Check these numbers by hand"):
        by_hand.show(room, _COOKBOOK, first)


def products() -> None:
    """Draw the lesson in which each task has its own best seed."""
    room = classroom()
    gains = [room.blind_gains(product, []) for product in range(len(room.products))]
    own = [best_of(each) for each in gains]
    shared = best_of(room.solver.mean_gains(frozenset()))
    show_products(teaching_visit())
    choice, text_column = st.columns([1, 4], vertical_alignment="center")
    with choice:
        person = st.selectbox(
            "One seed for all three", room.people, shared, format_func=room.names.__getitem__
        )
    with text_column:
        reach = [each[person] for each in gains]
        tailored = fmean(each[seed] for each, seed in zip(gains, own, strict=True))
        parts = [
            f"{people:.1f} with the {product.lower()}"
            for people, product in zip(reach, room.products, strict=True)
        ]
        finding(
            f"{room.names[person]} reaches {joined(parts)}. That averages {fmean(reach):.1f}, "
            f"against {tailored:.1f} with each product's own best seed. "
            f"The best all-rounder is {room.names[shared]}. A seed chosen before "
            "the product is known has to be one."
        )
