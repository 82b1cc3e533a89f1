"""The result of `recommend`: a plan with its initial set, estimates and description."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from asm_core.advice import words
from asm_core.advice.adviser import usual_training
from asm_core.advice.promise import fixed_lists, one_campaign, seeds_to_match
from asm_core.advice.search import Search
from asm_core.cascades.cautions import quiet_cautions
from asm_core.cascades.problem import CascadeProblem
from asm_core.display import notebook
from asm_core.errors import InputError
from asm_core.objectives.protocol import Problem
from asm_core.policies.plan import Plan, fixed_list
from asm_core.policies.two_phase import Launch
from asm_core.results.intervals import Estimate, Range, estimate
from asm_core.results.spreadsheet import to_csv
from asm_core.results.sweep_result import SweepResult
from asm_core.results.wording import number, person
from asm_core.runs.trained_policy import TrainedPolicy, campaign_run

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, repr=False)
class Advice:
    """The result of `recommend`: a plan, its initial set and its estimates. Print it to read it.

    Attributes:
        policy, k, l, waits: The plan. `policy` is None when the advice is to seed nobody.
        initial_set, batches: The seeds chosen in advance, and the size of each later batch.
        one_campaign: The `mean`, and the `low` and `high` of the middle 80% of single campaigns.
        expected, gain_over_gt, gain_over_degree: Each has a `mean` and a 95% confidence interval.
        seeds_to_match: The budget at which GT, the non-adaptive baseline, does as well.
        sentence, basis, notes: The advice in words, its data and assumptions, and caveats.

    Besides `start`, `figure` and `to_csv`, its other members serve the dashboard and may change.
    """

    policy: str | None
    k: int
    l: int
    waits: int
    initial_set: list[Hashable]
    batches: tuple[int, ...]
    one_campaign: Range
    expected: Estimate
    gain_over_gt: Estimate
    gain_over_degree: Estimate | None  # None where there is no network
    seeds_to_match: float | None  # None if GT falls short at every budget up to 3k
    basis: str
    sentence: str
    notes: tuple[str, ...]
    search: Search = field(compare=False)  # the plans that were run, and the choice among them
    lead: str  # the start of the sentence: what to do, and the expected score
    details: str  # its middle: one campaign's range, and how the plan compares with the best
    caveat: str  # its end: the strength of the evidence
    _launches: tuple[Launch, ...]
    _names: list[str]
    _addresses: list[str]
    _trained: TrainedPolicy | None = field(compare=False)
    _problem: Problem = field(compare=False)

    @property
    def plan(self) -> Plan | None:
        return self.search.decision.plan

    @property
    def result(self) -> SweepResult:
        """The sweep that the advice's figures come from."""
        return self.search.result

    @property
    def instructions(self) -> list[words.Instruction]:
        names = [*map(person, self._names)]
        return words.instructions(self.plan, self._launches, names) if self.plan else []

    @property
    def price_in_seeds(self) -> str:
        """A sentence on the budget that GT needs to match; empty under profit or with no gain."""
        if self.gain_over_gt.mean <= 0 or not self.plan or self.result.measure == "profit":
            return ""
        needed = self.seeds_to_match
        seeds = number(needed) if needed else f"over {fixed_lists(self.result, self.k)[-1].k}"
        return f"A fixed list needs {seeds} seeds to do as well as this plan's {self.k}."

    def start(self, task: Any = None, *, like: int | str | None = None) -> Any:
        """Start a real campaign under this plan, with its initial set.

        Args:
            task: The product, as a trained policy's `start` takes it. Without one it is learnt.
            like: The number or name of a past product that a learnt one should start from.

        Returns:
            The `Campaign`.

        Raises:
            InputError: The advice is to seed nobody, or the product is unknown.
        """
        if self._trained is None:
            raise InputError("The advice is to seed nobody, so there is no campaign to start.")
        if task is None and self.plan and self.plan.traits.knows_task:
            warnings.warn(
                "This advice assumed a known product, so its figures do not hold for one that is "
                "learnt. Give the product, or ask for advice with unknown_product=True.",
                stacklevel=2,
            )
        return self._trained.start(task, like=like)

    def to_csv(self) -> str:
        """Return a CSV with a row for each seed of the initial set, then for each batch."""
        rows = [
            (1, "in advance", 1, name, label)
            for name, label in zip(self._names, self.initial_set, strict=True)
        ]
        for waits, launch in enumerate(self._launches):
            if launch.picks:
                when = f"after wait {waits}" if waits else "once the product is known"
                rows.append((waits + 1, when, launch.picks, "", ""))
        columns = ["launch", "chosen", "seeds", "name", "id"]
        table = pd.DataFrame(rows, columns=columns, dtype=object)
        if self._addresses:
            table["address"] = self._addresses + [""] * (len(rows) - len(self._addresses))
        return to_csv(table)

    def figure(self) -> Figure:
        """Return the dashboard's Plotly chart against l, with a star for the plan.

        The search pruned the plans that could not be chosen, so this first runs a sweep over l.
        """
        return notebook().advice_figure(self._problem, self)

    @property
    def statistics(self) -> list[str]:
        """The mean score, the gains over the baselines and `price_in_seeds`, as lines of text."""
        return [*_figures(self), *filter(None, [self.price_in_seeds])]

    def _repr_html_(self) -> str:
        return str(notebook().advice_html(self))

    def __repr__(self) -> str:
        steps = [f"{at}. {title}: {text}" for at, (title, text) in enumerate(self.instructions, 1)]
        parts = [[self.sentence], steps, self.statistics, [self.basis, *self.notes]]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)


def advise(problem: Problem, found: Search) -> Advice:
    """Build the `Advice` from a finished search."""
    result, plan = found.result, found.decision.plan
    k = found.seeds_used
    trained = _as_named(problem, result, plan) if plan else None
    launches = campaign_run(trained).launches if trained else ()
    people = launches[0].fixed if launches else ()
    nothing = 0 * result.units(found.decision.best)  # what seeding nobody gets

    def gain_over(other: Plan) -> Estimate:
        return result.gain(plan, over=other) if plan else estimate(nothing - result.units(other))

    likely = one_campaign(result, plan, result.measure) if plan else Range(0.0, 0.0, 0.0)
    fixed, connected = fixed_list(k), Plan("degree", k, k)
    lead, details = words.lead(found, launches), words.details(found, likely)
    caveat = words.caveat(found)
    return Advice(
        policy=plan.policy if plan else None,
        k=k,
        l=plan.l if plan else 0,
        waits=plan.waits if plan else 0,
        initial_set=[problem.labels[item] for item in people],
        batches=tuple(launch.picks for launch in launches if launch.picks),
        one_campaign=likely,
        expected=result.score(plan) if plan else estimate(nothing),
        gain_over_gt=gain_over(fixed),
        gain_over_degree=gain_over(connected) if connected in result.plans else None,
        seeds_to_match=seeds_to_match(result, plan) if plan else None,
        basis=problem.basis
        + (words.what_is_told(problem.task_knowledge, plan) if problem.has_network else ""),
        sentence=" ".join(filter(None, [lead, details, caveat])),
        notes=(*_cautions(problem, k, people), *result.notes, *words.draws(result, plan, launches)),
        search=found,
        lead=lead,
        details=details,
        caveat=caveat,
        _launches=launches,
        _names=[problem.names[item] for item in people],
        _addresses=[problem.addresses[item] for item in people if problem.addresses],
        _trained=trained,
        _problem=problem,
    )


def _as_named(problem: Problem, result: SweepResult, plan: Plan) -> TrainedPolicy:
    """Return the trained policy whose initial set is the one that the advice lists.

    The learner becomes TGP here, so that it uses the task's probabilities if they are given.
    """
    attempt, promise = usual_training(result, plan), None
    is_back_test = isinstance(problem, CascadeProblem) and problem.tasks.back_test
    if is_back_test or (problem.has_network and not plan.traits.knows_task):
        promise = one_campaign(result, plan, "spread")
    training = result.trained.trainings[plan][attempt]
    knows_task = plan.traits.knows_task
    plan = plan._replace(policy="tgp") if plan.traits.learns else plan
    return TrainedPolicy(
        problem, plan, training, (), attempt, promise, promise_knows_task=knows_task
    )


def _cautions(problem: Problem, k: int, people: Sequence[int]) -> list[str]:
    """Return warnings about seeds who may have left, or too few nodes in the training data."""
    if not isinstance(problem, CascadeProblem):
        return []
    notes = quiet_cautions(problem.network, people, [person(problem.names[p]) for p in people])
    known = len(problem.tasks.past.nodes)
    if k > known:
        notes.append(f"The past shows only {known:,} people, so no more can be signed up.")
    return notes


def _figures(advice: Advice) -> list[str]:
    """Format the mean score and the gains, omitting a baseline that is the plan itself."""
    figures = [("Average", advice.expected, "")] if advice.policy else []
    if not (advice.plan and advice.plan.is_fixed_list):
        figures.append(("Gain over one fixed list", advice.gain_over_gt, "+"))
    if advice.policy != "degree" and advice.gain_over_degree:
        figures.append(("Gain over the best connected", advice.gain_over_degree, "+"))
    return [
        f"{title}: {number(found.mean, sign)} ({words.interval(found, sign)})"
        for title, found, sign in figures
    ]
