"""What each command does. Results go to stdout; progress and notes to stderr."""

import runpy
import sys
import time
from argparse import Namespace
from collections import defaultdict
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from asm_core.advice.advice import advise
from asm_core.advice.limits import Limits
from asm_core.advice.recommend import limits_of, with_initial_set
from asm_core.advice.report_runs import ReportContents, run_for_report
from asm_core.advice.robustness import STRENGTHS, check_plan
from asm_core.advice.search import search
from asm_core.cascades.defaults import DASHBOARD_DEFAULTS, suited_to
from asm_core.cascades.problem import CascadeProblem
from asm_core.cascades.setting_notes import as_flags, setting_notes
from asm_core.cli.inspecting import options_given, print_notes, read_argument
from asm_core.errors import InputError
from asm_core.exact.solver import exact_table
from asm_core.objectives.custom import CustomProblem
from asm_core.objectives.protocol import Problem
from asm_core.policies.plan import NO_LIMIT
from asm_core.reading import cost_file
from asm_core.reading.options import Reading, ReadOptions
from asm_core.results.findings import knowing_sentence
from asm_core.results.paper import check_claims, is_papers_graph, paper_plans, paper_table, verdict
from asm_core.results.spreadsheet import to_csv
from asm_core.runs.sweep import sweep
from asm_core.runs.sweeper import Progress, SweepCache, Sweeper
from asm_core.settings import Settings, unused_settings


def run_sweep(arguments: Namespace) -> None:
    """Run `asm sweep`, which compares policies and prints CSV."""
    problem, notes = _problem(arguments)
    policies = arguments.policies
    result = sweep(
        problem,
        arguments.k,
        arguments.l,
        l_share=arguments.l_share,
        policies=(*policies, "given") if arguments.seeds else policies,
        waits=arguments.waits,
        seeds=arguments.seeds,
        initial_set=arguments.initial_set,
        workers=arguments.workers,
        scheduler=arguments.scheduler,
        progress=_reporter(notes),
    )
    print_notes([problem.basis, *result.notes])
    print(result.to_csv(), end="")


def run_plan(arguments: Namespace) -> None:
    """Run `asm plan`, which prints the advice, and on request saves it and checks it."""
    problem, limits, notes = _problem_and_limits(arguments)
    if arguments.check and not isinstance(problem, CascadeProblem):
        raise InputError("--check changes the strength of ties, so it needs a network.")

    def sweeper_of(problem: Problem, notes: list[str]) -> Sweeper:
        return Sweeper(problem, arguments.workers, arguments.scheduler, _reporter(notes))

    with sweeper_of(problem, notes) as sweeper:
        found = search(sweeper, arguments.k, limits)
        advice = advise(problem, found)
        best = found.decision.best
        print(advice, flush=True)
        if best.traits.learns:
            learner = best.as_trained._replace(limit=NO_LIMIT)
            print(knowing_sentence(sweeper.run([learner, learner._replace(policy="tgp")]), best.l))
    if arguments.out:
        arguments.out.write_text(advice.to_csv(), encoding="utf-8-sig")
    if arguments.check and isinstance(problem, CascadeProblem):
        scaled = problem.at_strength

        def sweeper_at(strength: float) -> Sweeper:
            return sweeper_of(scaled(strength), [f"With every tie {STRENGTHS[strength]}:"])

        check = check_plan(sweeper_at, found, problem.names)
        print(f"\n{check.sentence}\n{check.table.to_string(index=False)}")


def run_report(arguments: Namespace) -> None:
    """Run `asm report`, which prints the advice and saves the report on it."""
    from asm_core.figures.report import plan_report

    problem, limits, notes = _problem_and_limits(arguments)
    if not isinstance(problem, CascadeProblem):
        raise InputError("A report draws cascades, so it needs a network. Use `asm plan` instead.")
    # Notes on flags are for whoever typed them, and not for the report's readers.
    notes, problem.setting_notes = [*notes, *problem.setting_notes], []
    caches: dict[float, SweepCache] = defaultdict(SweepCache)

    def sweeper_at(strength: float, progress: Callable[[Progress], None] | None = None) -> Sweeper:
        scaled = problem
        if strength != 1:
            print_notes([f"With every tie {strength:g} times as strong ..."])
            scaled = problem.at_strength(strength)
        return Sweeper(
            scaled, arguments.workers, arguments.scheduler, progress, cache=caches[strength]
        )

    with sweeper_at(1.0, _reporter(notes)) as sweeper:
        advice = advise(problem, search(sweeper, arguments.k, limits))
    print(advice, flush=True)
    print_notes(["Running the report's charts and replays ..."])
    runs = run_for_report(problem, advice, sweeper_at, ReportContents(), workers=arguments.workers)
    check = check_plan(sweeper_at, advice.search, problem.names) if arguments.check else None
    arguments.out.write_text(plan_report(problem, runs, check=check), encoding="utf-8")
    print_notes([f"Wrote {arguments.out}. It holds people's names and the ties that it draws."])


def _problem_and_limits(arguments: Namespace) -> tuple[Problem, Limits, list[str]]:
    """Check the flags that `plan` and `report` share, and return what they describe, with notes."""
    limits = limits_of(arguments.keep, arguments.waits, arguments.min_l, arguments.unknown_product)
    _check_out(arguments)
    problem, notes = _problem(arguments, use_defaults=True)
    limits = with_initial_set(limits, problem, arguments.initial_set, arguments.k)
    return problem, limits, notes


def _check_out(arguments: Namespace) -> None:
    """Refuse, before a long run, an --out that cannot be written or is one of the inputs."""
    out: Path | None = arguments.out
    if out is None:
        return
    if out.is_dir() or not out.parent.is_dir():
        raise InputError(f"--out must be a file in a folder that exists, and {out} is not.")
    inputs = map(Path, filter(None, [arguments.graph, arguments.script, arguments.cost_file]))
    if out.exists() and any(each.exists() and each.samefile(out) for each in inputs):
        raise InputError(f"--out would overwrite {out}, which this command reads.")


def run_exact(arguments: Namespace) -> None:
    """Run `asm exact`, which prints a tiny instance's exact values as CSV."""
    problem, notes = _problem(arguments, test_on_training=True)
    table = exact_table(problem, arguments.k, arguments.policies)
    caveat = "A floor assumes exact gains and a utility that is never negative."
    print_notes([*notes, *problem.cautions, caveat])
    print(to_csv(table, decimals=6), end="")


def run_reproduce(arguments: Namespace) -> None:
    """Run `asm reproduce`, which writes the paper's figure and checks its claims."""
    from asm_core.figures.charts.paper import paper_figure
    from asm_core.figures.report import paper_report

    reading = read_argument(arguments)
    settings = Settings(tasks="paper", **options_given(Settings, arguments))
    problem = CascadeProblem(reading.network, settings)
    problem.setting_notes = []  # the paper's products and strength are what was asked for
    plans = paper_plans(reading.network.node_count)
    arguments.out.mkdir(parents=True, exist_ok=True)
    report = _reporter(_notes(reading))
    with Sweeper(problem, arguments.workers, arguments.scheduler, report) as sweeper:
        result = sweeper.run(plans)
    claims = check_claims(result)
    files = {
        "figure.csv": to_csv(paper_table(result)),
        "claims.csv": to_csv(claims),
        "figure.html": paper_report(problem, paper_figure(result), claims),
    }
    for name, text in files.items():
        (arguments.out / name).write_text(text, encoding="utf-8")
    summary = verdict(claims, is_papers_graph(reading.network))
    print_notes([*result.notes, summary, f"Wrote {', '.join(files)} to {arguments.out}."])
    print(claims.to_string(index=False))


def _notes(reading: Reading) -> list[str]:
    """Return the network's size, and the notes on how its file was read."""
    network = reading.network
    kind = "undirected" if network.is_two_way else "directed"
    size = f"{network.title}: {network.node_count:,} nodes, {network.arc_count:,} arcs, {kind}."
    return [size, *filter(None, [reading.example]), *reading.notes]


def _problem(
    arguments: Namespace, use_defaults: bool = False, **fixed: Any
) -> tuple[CascadeProblem | CustomProblem, list[str]]:
    """Build the problem that the arguments describe, with notes to print about it.

    With `use_defaults`, the task model defaults to the one that suits the file. `fixed` has
    settings that override the arguments.
    """
    if (arguments.graph is None) == (arguments.script is None):
        raise InputError("Give either a GRAPH or --script.")
    given = options_given(Settings, arguments)
    if arguments.script:
        if given or arguments.cost_file:
            raise InputError("With --script, make the settings in the script itself.")
        sys.path.insert(0, str(arguments.script.resolve().parent))  # as `python script.py` has it
        problem = runpy.run_path(str(arguments.script)).get("problem")
        if not isinstance(problem, CascadeProblem | CustomProblem):
            raise InputError(f"{arguments.script} must set `problem` to a CustomProblem.")
        reading_flags = options_given(ReadOptions, arguments).values()
        if any(value is not None for value in reading_flags):
            return problem, ["The flags for reading a file are not used with --script."]
        return problem, []
    settings = Settings(**given | fixed)
    if settings.objective != "profit" and {"seed_cost", "cost_model", "person_value"} & set(given):
        raise InputError("Seed costs and values apply only with --objective profit.")
    if "usual_seeds" in given and "usual_reach" not in given:
        raise InputError("--usual-seeds applies only with --usual-reach.")
    reading = read_argument(arguments)
    if use_defaults or (reading.network.origin.unit and "test_on_training" not in fixed):
        settings = suited_to(reading.network, settings)
    costs, doubts = cost_file.read(arguments.cost_file) if arguments.cost_file else (None, [])
    print_notes(f"Warning: {doubt}" for doubt in doubts)
    problem = CascadeProblem(reading.network, settings, costs=costs)
    problem.setting_notes = setting_notes(problem.network, settings, problem.tasks, as_flags, given)
    notes = [*_notes(reading), *([] if fixed else _sample_size_notes(settings, given))]
    if problem.can_lose:
        notes.append("Profit can be negative at these costs, so TRGP's ratio does not apply.")
    return problem, notes


def _sample_size_notes(settings: Settings, given: Collection[str]) -> list[str]:
    """Note the numbers of tasks and rounds that were left to defaults unlike the dashboard's."""
    names = ["train_tasks", "test_tasks", "rounds"]
    names = [name for name in names if name not in {*given, *unused_settings(settings)}]
    if not names:
        return []
    ours, theirs = ({n: each[n] for n in names} for each in (vars(settings), DASHBOARD_DEFAULTS))
    return [f"Using {as_flags(ours)}. The dashboard's defaults are {as_flags(theirs)}."]


def _reporter(notes: list[str]) -> Callable[[Progress], None]:
    """Return a callback that prints progress, about once a second.

    The notes wait for its first call, so that a bad argument prints only its one line of error.
    """
    started = last = time.monotonic()

    def report(progress: Progress) -> None:
        nonlocal last
        now = time.monotonic()
        if progress.done == 0:
            print_notes([*notes, "Training (the very first run also compiles) ..."])
        elif progress.done == progress.total or now - last > 1:
            last = now
            print_notes(
                [f"Tested {progress.done} of {progress.total} tasks in {now - started:.1f} s"]
            )

    return report
