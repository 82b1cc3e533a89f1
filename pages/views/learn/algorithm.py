"""The lesson that lists the paper's Algorithm 1 (TGP), and steps through it line by line.

It runs on one task, in one world (a realization).
"""

import inspect

import streamlit as st

from asm_core.figures.browser.scene import Data
from asm_core.policies import plain_tgp
from asm_core.runs.trace import Pick
from pages.views.learn.algorithm_steps import K, L, LineRun, steps
from pages.views.learn.classroom import Classroom, classroom
from pages.widgets import controls
from pages.widgets.display import board, finding

_PRODUCT, _WORLD = 2, 5  # a cascade dies out here, so the observation changes the last seed
_AT = "algorithm-step"
_PHASES = {
    2: "Phase 1: before the product is known (initialization)",
    4: "Phase 2: when product <var>i</var> arrives (execution)",
}
# Each line's depth, its statement, and the same in words.
_LINES = (
    (0, "S ← ∅; ψ ← ∅; b ← 1; t ← 1", "Nobody is chosen, and nothing is seen."),
    (0, "<b>while</b> b ≤ l", "Repeat <var>l</var> times:"),
    (
        1,
        "S ← S ∪ {<b>arg max</b><sub>e</sub> (1/m) Σ<sub>i</sub> "
        "[f<sup>&nbsp;i</sup>(S ∪ {e}) − f<sup>&nbsp;i</sup>(S)]}; b ← b + 1",
        "sign up whoever adds the most on top of those in S, on average over the past products.",
    ),
    (0, "<b>for</b> e ∈ S", "For each person signed up:"),
    (1, "e<sub>t</sub> ← e", "they are the next seed;"),
    (
        1,
        "select e<sub>t</sub>; observe φ(e<sub>t</sub>); add it to ψ; t ← t + 1",
        "give them the product, watch their cascade, and remember it.",
    ),
    (0, "<b>while</b> t ≤ k", "Until all <var>k</var> seeds are out:"),
    (1, "observe ψ", "look at who is reached so far;"),
    (
        1,
        "e<sub>t</sub> ← <b>arg max</b><sub>e</sub> Δ<sub>i</sub>(e | ψ)",
        "choose whoever should add the most for this product, given those cascades;",
    ),
    (1, "select e<sub>t</sub>; observe φ(e<sub>t</sub>)", "give them the product, and watch;"),
    (1, "add φ(e<sub>t</sub>) to ψ; t ← t + 1", "remember their cascade."),
)
_SYMBOLS = r"""
**The symbols.** There are $k$ seeds, and $l$ of them are chosen in advance, as the set $S$. $e$ is
a person. $i$ is a product (a *task*): in line 3 each of the $m$ past ones, and later the one at
hand. $f^i(S)$ is how many people the seeds $S$ reach on average, seeds included (the *spread*).
$φ(e)$ is the cascade that $e$ starts, and $ψ$ holds those seen so far. $Δ_i(e \mid ψ)$ is how many
more $e$ should reach, given $ψ$ (the *marginal gain*). “arg max” means whoever makes it largest.
$b$ numbers the next seed to sign up, and $t$ the next to go out.
"""
_OTHERS = """
**The other two policies change only a few lines.**
- **GT**, Greedy Train, repeats **line 3** for all $k$ seeds, so lines 7–11 never run.
- **RMG**, Randomized Meta-Greedy, drops every “observe”, so $ψ$ stays empty. Its **line 9** knows
  the product and the earlier seeds, but not their cascades. Its **line 3** is randomized: at random
  turns each past product adds a seed of its own, and gains count on top of those.
"""


def show() -> None:
    room, run = classroom(), _run()
    at = st.session_state.get(_AT, 0)
    step = run[at]

    def go(to: int) -> None:
        st.session_state[_AT] = to % len(run)

    def move(by: int) -> None:
        go(st.session_state.get(_AT, 0) + by)

    code, picture = st.columns([1.15, 1], gap="medium")
    with code, st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.button("Back", on_click=move, args=[-1], disabled=not at)
            label = "Run the next line" if step.line else "Start again"
            st.button(label, "algorithm-forward", on_click=move, args=[1], type="primary")
            ends = (0, len(run) - 1)
            controls.slider(_AT, at, "Step", ends, go, label_visibility="collapsed", format=" ")
        st.html(_listing(step.line))
        st.markdown(_SYMBOLS)
    with picture, st.container(gap="xsmall"):
        finding(f"Line {step.line}. {step.say}" if step.line else step.say)
        board(_picture(room, step), "algorithm")
        st.html(_variables(room, step))
    st.markdown(_OTHERS)
    with st.expander("The same lines in Python"):
        st.write("This is `asm_core/policies/plain_tgp.py`. A test holds the fast solver to it.")
        st.code(inspect.getsource(plain_tgp))


@st.cache_resource(max_entries=1, show_spinner="Running the algorithm")
def _run() -> list[LineRun]:
    return list(steps(classroom(), _PRODUCT, _WORLD))


def _listing(current: int) -> str:
    """Return Algorithm 1 as an HTML table, with the current line highlighted."""
    rows = []
    for number, (depth, statement, words) in enumerate(_LINES, 1):
        if number in _PHASES:
            rows.append(f'<tr><th colspan="3">{_PHASES[number]}</th></tr>')
        lit = ' aria-current="step"' if number == current else ""
        clauses = f"<span>{statement.replace('; ', ';</span> <span>')}</span>"
        rows.append(
            f'<tr class="depth-{depth}"{lit}><td>{number}</td><td><var>{clauses}</var></td>'
            f"<td>{words}</td></tr>"
        )
    return (
        '<table class="algorithm"><caption>Algorithm 1: the Two-phase Greedy Policy (TGP), here '
        f"with <var>k</var> = {K} and <var>l</var> = {L}</caption>{''.join(rows)}</table>"
    )


def _picture(room: Classroom, step: LineRun) -> Data:
    """Return the board's data: the cascades so far, pending seeds and any marginal gains."""
    waiting = [
        Pick("training", room.names[seed], 0, ()) for seed in step.initial_set[len(step.picks) :]
    ]
    data = room.board([*waiting, *step.picks], step.gains)
    return data | {
        "legend": ["initial", "chosen", "fresh", "earlier", "fired", "failed"],
        "listed": [] if step.chosen is None else [step.chosen],
        "still": step.line not in (6, 10),
        "height": "clamp(300px, 100vh - 490px, 520px)",
    }


def _variables(room: Classroom, step: LineRun) -> str:
    """Return S, ψ and the largest marginal gains as an HTML table."""

    def cascade(pick: Pick) -> str:
        heads = (str(head) for wave in pick.waves for _, head in wave.fired)
        return f"{pick.item} reached {', '.join(heads) or 'nobody else'}"

    gains = sorted((step.gains or {}).items(), key=lambda pair: -round(pair[1], 9))[:4]
    rows = {
        "<var>S</var>, chosen in advance": ", ".join(room.names[each] for each in step.initial_set),
        "<var>ψ</var>, cascades seen": "; ".join(map(cascade, step.picks[: step.seen])),
    }
    rows = {name: value or "empty" for name, value in rows.items()}
    rows["<var>b</var> and <var>t</var>, the next"] = (
        f"{len(step.initial_set) + 1} and {step.seen + 1}"
    )
    leading = ", ".join(f"{room.names[who]} +{gain:.2f}" for who, gain in gains)
    rows["The largest gains"] = leading or "worked out in lines 3 and 9"
    cells = (f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in rows.items())
    return f'<table class="variables">{"".join(cells)}</table>'
