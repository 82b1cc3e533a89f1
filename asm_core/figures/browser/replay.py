"""Conversion of traces to frames for the browser's player: one run, or several side by side."""

from collections.abc import Sequence
from itertools import zip_longest

from asm_core.cascades.problem import CascadeProblem
from asm_core.figures.browser import beliefs, narration
from asm_core.figures.browser.batches import as_launched, batch_of
from asm_core.figures.browser.narration import Narrator
from asm_core.figures.browser.notation import in_the_paper
from asm_core.figures.browser.scene import (
    Data,
    Scene,
    race_view,
    shown_waves,
    touched_view,
    with_id,
)
from asm_core.figures.style import MEASURE_TITLES, POLICY_STYLES, batched_style
from asm_core.objectives.protocol import Task
from asm_core.results.wording import split_of_seeds
from asm_core.runs.race import Recording
from asm_core.runs.trace import Pick


def replay(problem: CascadeProblem, runs: Sequence[Recording], notation: bool = False) -> Data:
    """Return the data that player.js plays, with a lane for each run.

    With `notation`, each frame also names its line in the paper's algorithms.
    """
    network = problem.network
    runs = [run._replace(trace=as_launched(problem, run.trace)) for run in runs]
    picks = [(*run.training, *run.trace.picks) for run in runs]
    view = race_view(network, picks) if len(runs) > 1 else touched_view(network, *picks)
    scene = Scene(network, view)
    # Lanes are synchronised, so each round of picks lasts as long as its longest cascade.
    rounds = zip_longest(*(run.trace.picks for run in runs))
    lengths = [max(len(shown_waves(pick)) for pick in row if pick) for row in rounds]
    lanes = [_Lane(problem, scene, run).data(lengths) for run in runs]
    for lane, run in zip(lanes, runs, strict=True):
        for frame in lane["frames"] if notation else ():
            frame["paper"] = in_the_paper(run.trace, frame["lines"])
    trace = runs[0].trace
    who = lanes[0]["name"] if len(lanes) == 1 else "A race on the same luck"
    product = problem.tasks.title(Task(trace.task))
    ahead = split_of_seeds(trace.k, trace.l, trace.own)
    return with_id(
        {
            "graph": scene.graph,
            "audiences": scene.audiences,
            "measure": MEASURE_TITLES[problem.measure].lower(),
            "lanes": lanes,
            "title": f"{who} · {ahead} · {product}",
            "basis": " ".join(["One simulated campaign.", problem.basis, *problem.cautions]),
        }
    )


class _Lane:
    """The builder of one run's frames.

    A frame is one step of the player. A board is a ranking of candidates by marginal gain, which
    frames refer to by index. A wave is one time step of an independent cascade.
    """

    def __init__(self, problem: CascadeProblem, scene: Scene, run: Recording) -> None:
        self._problem, self._scene, self._run = problem, scene, run
        product = problem.tasks.title(Task(run.trace.task))
        self._narrator = Narrator(
            problem.network, run.trace, product, problem.train_count, problem.task_knowledge
        )
        self._value = problem.prices.value if problem.prices else 1.0
        self._beliefs = (
            beliefs.beliefs_along(problem, run.trace) if self._narrator.traits.learns else []
        )
        self._seen = 0  # picks whose outcome has been shown
        self._gain_title = (
            f"Expected gain {'on its belief' if self._beliefs else 'for this product'}"
        )
        self._frames: list[Data] = []
        self._boards: list[Data] = []

    def data(self, lengths: list[int]) -> Data:
        """Build the lane. `lengths` has the number of waves that each round of picks lasts."""
        trace, training, narrator = self._run.trace, self._run.training, self._narrator
        for index, pick in enumerate(training):
            self._add_board(pick, "Average gain over past products")
            where = f"Training {index + 1} of {len(training)}"
            say = narrator.training(pick, index)
            self._add_frame(where, say, index, 0, [narration.TRAIN], stage="training")
        self._add_board(trace.picks[0] if trace.picks else None, self._gain_title, False)
        self._add_frame(
            "The product arrives", narrator.arrival(), -1, 0, [2], brief="No seed is placed yet."
        )
        total = 0.0
        for index, length in enumerate(lengths):
            if index < len(trace.picks):
                self._add_pick(index, length, total)
                total = trace.picks[index].total
            else:
                for _ in range(length + 2):
                    self._frames.append({**self._frames[-1], "brief": "Has finished."})
                self._align(index, length)
        last = len(trace.picks) - 1
        ending, belief = narrator.ending(), None
        if self._beliefs:
            truth = beliefs.true_rates(self._problem, trace.task)
            ending += f" {beliefs.against_truth(self._beliefs[-1], truth)}"
            belief = beliefs.belief_panel(narrator.network, self._scene, self._beliefs, truth)
        self._list_the_seeds()
        self._add_frame(
            "The end",
            ending,
            last,
            total,
            [],
            brief=f"{narrator.tally()} {narrator.seeds()}",
            over=True,
        )
        waits = max((pick.launch for pick in trace.picks), default=0)
        style = batched_style(trace.policy, waits) if trace.batches else POLICY_STYLES[trace.policy]
        return {
            "name": style.name,
            "colour": style.colour,
            "average": self._run.average,
            "code": narrator.pseudo_code(),
            "training": [self._scene.pick(pick) for pick in training],
            "picks": [self._scene.pick(pick) for pick in trace.picks],
            "boards": self._boards,
            "belief": belief,
            "frames": self._frames,
        }

    def _add_pick(self, index: int, length: int, before: float) -> None:
        """Add one pick's frames: the choice, `length` waves, and the outcome.

        `before` is the score before the pick.
        """
        pick, narrator = self._run.trace.picks[index], self._narrator
        where = f"Seed {index + 1} of {self._run.trace.k}"
        initial = pick.phase == "initial"
        choose = [narration.LAUNCH if initial else narration.CHOOSE]
        batch = batch_of(self._run.trace, index)
        opens, closes = index == batch[0], index == batch[-1]
        watch = [narration.LAUNCH if initial else narration.WATCH] if closes else []
        waves = shown_waves(pick)
        total = pick.total - self._value * sum(len(wave.fired) for wave in waves)
        why = narrator.why(pick, opens)
        self._add_board(pick, self._gain_title, seen=opens)
        self._add_frame(where, why, index, before, choose, done=False)
        for number in range(1, length + 1):
            say = "The cascade has ended." if closes else "The batch has not gone out yet."
            if number <= len(waves):
                fired, failed = waves[number - 1].fired, waves[number - 1].failed
                total += self._value * len(fired)
                say = narrator.wave(number, len(fired), len(failed))
            at = f"Seed {index + 1}, wave {number}"
            self._add_frame(at, say, index, total, watch, waves=number, done=False)
        self._add_board(pick, self._gain_title, after=True, seen=closes)
        outcome, brief = narrator.outcome(pick), narrator.brief(pick)
        if len(batch) > 1:
            outcome = narrator.batch_outcome(pick, len(batch), closes)
            brief = f"{narrator.name(pick.item)}: expected {pick.expected:,.1f}. {outcome}"
        self._seen = index + 1
        if self._beliefs and closes:
            outcome += f" {beliefs.what_moved(*self._beliefs[index : index + 2])}"
        say = f"{why} {outcome}"
        self._add_frame(where, say, index, pick.total, choose + watch, waves=length, brief=brief)

    def _list_the_seeds(self) -> None:
        """Add the last board, which lists every seed."""
        seeds = [pick for pick in self._run.trace.picks if pick.item is not None]
        rows = [
            self._row(pick.item, None, pick.expected, False, "")
            | {"text": "in advance" if pick.phase == "initial" else "for the product"}
            for pick in seeds
        ]
        self._boards.append({"title": "The seeds", "key": "Bars are expected gains.", "rows": rows})

    def _align(self, index: int, length: int) -> None:
        """Relabel the padding frames of a finished lane, to keep it in step with the others."""
        for frame in self._frames[-length - 2 :]:
            frame.update(where=f"Seed {index + 1} of {self._run.trace.k}", done=False, over=True)
        self._frames[-1]["done"] = True

    def _add_frame(
        self, where: str, say: str, pick: int, total: float, lines: list[int], **more: object
    ) -> None:
        """Add a frame with the latest board. `lines` are the pseudo-code's lines to highlight."""
        frame = {"where": where, "say": say, "brief": say, "pick": pick, "total": total}
        frame |= {"lines": lines, "board": len(self._boards) - 1, "waves": 0, "done": True}
        self._frames.append(frame | {"seen": self._seen} | more)

    def _add_board(
        self,
        pick: Pick | None,
        title: str,
        chosen: bool = True,
        after: bool = False,
        seen: bool = True,
    ) -> None:
        """Add a board of the top candidates, with their marginal gains before and after a pick.

        That is this pick if `after`, and otherwise the previous one. `chosen` highlights this pick,
        and `seen` says whether the cascade between the two gains has been observed.
        """
        watches = seen and self._narrator.watches
        rows = []
        for each in pick.candidates if pick else ():
            is_pick = bool(chosen and pick and each.item == pick.item)
            before, now = (each.gain, each.after) if after else (each.before, each.gain)
            gone = "seeded" if is_pick else "reached"
            rows.append(self._row(each.item, before, now, is_pick, gone))
        dummies = pick.shortlist.count(None) if pick else 0
        if pick and dummies:
            # Dummies have zero marginal gain, so they rank above the nodes that would lose money.
            row = self._row(None, None, 0.0, chosen and pick.item is None, "")
            rows.insert(len(pick.shortlist) - dummies, row | {"name": f"dummy ×{dummies}"})
        elif pick and len(pick.shortlist) > 1:
            del rows[len(pick.shortlist) :]
        event = ("this " if after else "the last ") + ("cascade" if watches else "seed")
        compared = any(row["before"] is not None for row in rows)
        key = (
            f"Outline: before {event}. Solid: after it." if compared else "The leading candidates."
        )
        if pick and len(pick.shortlist) > 1:
            title = f"Shortlist of {len(pick.shortlist)}: {title[0].lower()}{title[1:]}"
        self._boards.append({"title": title, "key": key, "rows": rows})

    def _row(
        self, item: object, before: float | None, now: float | None, picked: bool, gone: str
    ) -> Data:
        """Return one row of a board. `gone` is shown in place of a gain that is None."""
        row = {"name": self._narrator.name(item), "node": self._scene.place(item)}
        # Formatted here to match the sentences, since the browser rounds a half the other way.
        was, text = (gone if gain is None else f"{gain:,.1f}" for gain in (before, now))
        text = f"{was} → {text}" if before is not None and was != text else text
        return row | {"before": before, "now": now, "picked": picked, "text": text}
