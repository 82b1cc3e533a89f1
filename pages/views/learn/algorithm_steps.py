"""A line-by-line trace of Algorithm 1 on the teaching graph, in one world (a realization)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import isclose

from asm_core.results.wording import count, joined
from asm_core.runs.trace import Pick
from pages.views.learn.classroom import Classroom, best_of

K, L = 4, 2


@dataclass(frozen=True)
class LineRun:
    """The algorithm's variables after one line has run, and a sentence on what it did."""

    line: int  # 0 once the algorithm has ended
    say: str
    initial_set: tuple[int, ...] = ()  # S
    picks: tuple[Pick, ...] = ()  # the seeds selected so far, with their cascades
    seen: int = 0  # how many of those are in the partial realization ψ
    chosen: int | None = None  # a seed that is chosen but not yet activated
    gains: dict[int, float] | None = None  # marginal gains, if this line compares them


def steps(room: Classroom, product: int, world: int) -> Iterator[LineRun]:
    """Yield a step for each line that TGP runs, with exact marginal gains."""
    names, seeds = room.names, list[int]()

    def go_out(seed: int) -> tuple[tuple[Pick, ...], str]:
        seeds.append(seed)
        picks = room.play(product, world, seeds)
        picks[:L] = [replace(pick, phase="initial") for pick in picks[:L]]
        added = picks[-1].total - (picks[-2].total if len(picks) > 1 else 0)
        said = f"{names[seed]} gets the product. With the cascade, that adds "
        return tuple(picks), f"{said}{count(added, 'person', 'people')}."

    yield (
        now := LineRun(1, f"There are {K} seeds (k), and {L} of them (l) are chosen in advance.")
    )
    for b in range(1, L + 1):
        yield replace(now, line=2, say=f"Seed {b} of {L} in advance is still to be chosen.")
        gains = room.solver.mean_gains(frozenset(now.initial_set))
        best, held = best_of(gains), joined([names[each] for each in now.initial_set])
        say = (
            f"{f'On top of {held}, ' if held else ''}{names[best]} adds the most: "
            f"{gains[best]:.2f} people, on average over the {len(room.products)} past products."
        )
        say += _tie(names, gains, best)
        now = replace(now, initial_set=(*now.initial_set, best))
        yield replace(now, line=3, say=say, gains=gains)
    for t, seed in enumerate(now.initial_set, 1):
        arrives = f"A product arrives: the {room.products[product].lower()}. " * (t == 1)
        yield replace(now, line=4, say=f"{arrives}{names[seed]} is next in S.")
        yield replace(now, line=5, say=f"Seed {t} is {names[seed]}, whatever the product.")
        picks, say = go_out(seed)
        yield (now := replace(now, line=6, say=f"{say} It goes into ψ.", picks=picks, seen=t))
    for t in range(L + 1, K + 1):
        yield replace(now, line=7, say=f"Seed {t} of {K} is still to be chosen.")
        so_far = count(now.picks[-1].total, "person", "people")
        yield replace(now, line=8, say=f"The cascades in ψ have reached {so_far}.")
        gains = room.gains(product, now.picks)
        best = best_of(gains)
        say = f"Given ψ, {names[best]} should add the most for this product: {gains[best]:.2f}."
        say += _tie(names, gains, best)
        yield replace(now, line=9, say=say, gains=gains, chosen=best)
        picks, say = go_out(best)
        yield (now := replace(now, line=10, say=say, picks=picks))
        yield (now := replace(now, line=11, say="That cascade goes into ψ too.", seen=t))
    reached = count(now.picks[-1].total, "person", "people")
    yield replace(now, line=0, say=f"All {K} seeds are out, and this run has reached {reached}.")


def _tie(names: Sequence[str], gains: dict[int, float], best: int) -> str:
    level = [names[who] for who in gains if who != best and isclose(gains[who], gains[best])]
    return f" {joined(level, 'or')} would do as well." if level else ""
