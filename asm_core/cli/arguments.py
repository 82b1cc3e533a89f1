"""The commands and their flags.

Each command has a function here that adds its flags and returns the function that runs it.
"""

import argparse
import csv
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from asm_core.errors import InputError
from asm_core.settings import TASK_MODELS, Settings, parse_setting

_Command = Callable[[argparse.Namespace], None]
_SETTINGS = [spec.name for spec in fields(Settings)]
_REPRODUCE_SETTINGS = ("train_tasks", "test_tasks", "rounds", "precision", "seed", "memory_mb")
_SAMPLING_SETTINGS = ("test_tasks", "test_columns", "rounds", "precision", "memory_mb")


class _Parser(argparse.ArgumentParser):
    """A parser that raises `InputError` for a bad argument, where argparse's would exit."""

    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def build_parser(version: str, chosen: str) -> argparse.ArgumentParser:
    """Build the parser, with flags for the `chosen` command only.

    Some commands need the solver for their flags, and the others should not wait for its import.
    """
    parser = _Parser(
        prog="asm", description="Adaptive submodular meta-learning for influence maximization."
    )
    parser.add_argument("--version", action="version", version=version)
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, add_flags, meaning in (
        ("serve", _serve, "open the dashboard (the default command)"),
        ("sweep", _sweep, "compare policies' expected spread over k and l, and print CSV"),
        ("plan", _plan, "recommend an initial set and a number of adaptive rounds"),
        ("report", _report, "save the plan, with its slider and replays, as one HTML file"),
        ("exact", _exact, "compute exact values and the optimum of a tiny instance"),
        ("reproduce", _reproduce, "reproduce the paper's figure, and check its claims"),
        ("inspect", _inspect, "show how a graph file is parsed"),
        ("compile", _compile, "compile the Numba kernels ahead of time"),
    ):
        command = choices.add_parser(name, help=meaning, description=meaning, allow_abbrev=False)
        if name == chosen:
            command.set_defaults(run=add_flags(command))
    return parser


def _serve(serving: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.serve import serve

    serving.add_argument("--port", type=int, help="default: 8501, or the next free port")
    serving.add_argument("--host", default="127.0.0.1", help="default: this computer only")
    return serve


def _sweep(sweep: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.commands import run_sweep
    from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES

    _add_problem(sweep, _SETTINGS)
    sweep.add_argument(
        "--k",
        type=_numbers,
        default=[20],
        help="the seed budget, or several, as in 10,20,30 (default: 20)",
    )
    sweep.add_argument(
        "--l", type=_numbers, help="the initial set's size, or several (default: 0 to k)"
    )
    sweep.add_argument("--l-share", type=float, help="l as a share of each k, such as 0.2")
    sweep.add_argument(
        "--policies",
        type=_names,
        default=PAPER_POLICIES,
        help=f"any of {','.join(POLICIES)} (default: {','.join(PAPER_POLICIES)})",
    )
    sweep.add_argument(
        "--waits",
        type=_numbers,
        help="limits on adaptive rounds; TGP and the learner then seed in batches",
    )
    sweep.add_argument(
        "--seeds",
        type=_names,
        default=(),
        help="a whole seed set to evaluate, as the policy 'given'",
    )
    _add_initial_set(sweep)
    _add_workers(sweep)
    return run_sweep


def _plan(plan: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.commands import run_plan

    _add_advice(plan)
    plan.add_argument("--out", type=Path, help="save the plan as this CSV file")
    return run_plan


def _report(report: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.commands import run_report

    _add_advice(report)
    report.add_argument("--out", type=Path, required=True, help="the HTML file to write")
    return run_report


def _add_advice(plan: argparse.ArgumentParser) -> None:
    """Add the flags that define a problem and the limits on its plan."""
    _add_problem(plan, [name for name in _SETTINGS if name != "tasks"])
    plan.add_argument(
        "--tasks",
        choices=TASK_MODELS,
        default=argparse.SUPPRESS,
        help="the task model (default: the file's probabilities, if it has any)",
    )
    plan.add_argument("--k", type=int, default=6, help="the seed budget (default: 6)")
    plan.add_argument(
        "--keep",
        type=_share,
        help="the share of the best result to keep (default: 0.95, or 1 with --waits)",
    )
    plan.add_argument("--waits", type=int, help="the most adaptive rounds, or waits for a cascade")
    plan.add_argument("--min-l", type=int, default=0, help="the least size of the initial set")
    plan.add_argument(
        "--unknown-product",
        action="store_true",
        help="the test task's probabilities are unknown, and must be learnt from its cascades",
    )
    plan.add_argument(
        "--check",
        action="store_true",
        help="also test the plan with all probabilities halved, and doubled",
    )
    _add_initial_set(plan)
    _add_workers(plan)


def _exact(exact: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.commands import run_exact
    from asm_core.exact.solver import EXACT_POLICIES

    _add_problem(exact, [name for name in _SETTINGS if name not in _SAMPLING_SETTINGS])
    exact.add_argument("--k", type=int, required=True, help="the seed budget")
    exact.add_argument(
        "--policies",
        type=_names,
        default=EXACT_POLICIES,
        help=f"default: {','.join(EXACT_POLICIES)}",
    )
    return run_exact


def _reproduce(reproduce: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.commands import run_reproduce

    _add_graph(reproduce)
    reproduce.add_argument("--out", type=Path, required=True, help="folder for the CSV and chart")
    _add_settings(reproduce, list(_REPRODUCE_SETTINGS))
    _add_workers(reproduce)
    return run_reproduce


def _inspect(inspect: argparse.ArgumentParser) -> _Command:
    from asm_core.cli.inspecting import run_inspect

    _add_graph(inspect)
    inspect.add_argument("--json", action="store_true", help="print JSON")
    return run_inspect


def _compile(_: argparse.ArgumentParser) -> _Command:
    from asm_core.runs.compiling import compile_all

    return lambda _: compile_all()


def _add_problem(parser: argparse.ArgumentParser, settings: list[str]) -> None:
    """Add the flags that define a problem: a graph or a script, these settings, and costs."""
    _add_graph(parser, nargs="?")
    parser.add_argument(
        "--script", type=Path, help="instead of GRAPH: run this Python file and use its `problem`"
    )
    _add_settings(parser, settings)
    parser.add_argument(
        "--cost-file", type=Path, help="a file of node,cost rows, for --objective profit"
    )


def _add_graph(parser: argparse.ArgumentParser, **options: Any) -> None:
    """Add the GRAPH argument, and the flags that say how to read it."""
    from asm_core.datasets.builtin import BUILT_INS
    from asm_core.reading.options import (
        CONVERSIONS,
        DATES,
        FORMATS,
        LIST_MARKS,
        PERIODS,
        SEPARATORS,
        TWO_MODES,
    )

    parser.add_argument(
        "graph", metavar="GRAPH", help=f"a file, or {', '.join(BUILT_INS)}", **options
    )
    group = parser.add_argument_group("reading the file (each is detected unless given)")
    direction = group.add_mutually_exclusive_group()
    direction.add_argument(
        "--directed", action="store_const", const=True, help="each tie is one arc"
    )
    direction.add_argument(
        "--undirected",
        action="store_const",
        const=False,
        dest="directed",
        help="each tie is two arcs",
    )
    group.add_argument("--format", choices=list(FORMATS), help="the file's format")
    group.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header"
    )
    group.add_argument("--separator", choices=list(SEPARATORS), help="the column separator")
    group.add_argument("--encoding", help="the text encoding, such as cp1250")
    group.add_argument("--sheet", help="a workbook's sheet or an archive's member")
    group.add_argument("--source", help="the column of source nodes")
    group.add_argument("--target", help="the column of target nodes")
    group.add_argument(
        "--targets", type=_names, help="several columns of target nodes, which may have blanks"
    )
    group.add_argument(
        "--lists", choices=list(LIST_MARKS), help="the separator between several nodes in one cell"
    )
    group.add_argument("--product", help="the column that names each row's task")
    group.add_argument("--period", choices=PERIODS, help="make a task of each such period of a log")
    group.add_argument(
        "--split",
        metavar="DATE",
        help="train on each task's rows before this date and test on the rest; or 'half'",
    )
    group.add_argument("--time", help="the column of timestamps")
    group.add_argument("--dates", choices=list(DATES), help="the timestamps' format")
    group.add_argument("--tie", help="the column in which 0 or less means that there is no tie")
    group.add_argument(
        "--two-mode",
        choices=list(TWO_MODES),
        help="for a bipartite graph: project it onto the people, or keep both kinds of node",
    )
    group.add_argument("--ignore", type=_names, help="columns to leave out")
    group.add_argument("--reverse", action=argparse.BooleanOptionalAction, help="reverse every arc")
    group.add_argument("--nodes", help="the sheet or member that lists the people, or none")
    group.add_argument(
        "--merge",
        action=argparse.BooleanOptionalAction,
        help="merge labels that differ only in case, spaces or Unicode form",
    )
    group.add_argument(
        "--verbatim",
        action="store_const",
        const=True,
        help="keep labels such as 2.0 and NA as they are written",
    )
    group.add_argument("--details", type=_names, help="columns of people's names or addresses")
    group.add_argument(
        "--accept", type=_names, help="doubts (warnings about the file) to dismiss, by name"
    )
    group.add_argument(
        "--probabilities", type=_names, help="the columns of probabilities, one for each task"
    )
    group.add_argument(
        "--conversion", choices=list(CONVERSIONS), help="how to convert counts to probabilities"
    )


def _add_settings(parser: argparse.ArgumentParser, names: list[str]) -> None:
    """Add a flag for each named field of `Settings`."""
    group = parser.add_argument_group("settings")
    for spec in fields(Settings):
        if spec.name not in names:
            continue
        options: dict[str, Any] = {"help": spec.metadata["meaning"], "default": argparse.SUPPRESS}
        if isinstance(spec.default, bool):
            options["action"] = "store_true"
        elif isinstance(spec.default, tuple):
            options["type"] = _names
        else:
            options |= {
                "type": partial(parse_setting, spec),
                "choices": spec.metadata["choices"] or None,
            }
            options["help"] += "" if spec.default is None else f" (default: {spec.default})"
        group.add_argument("--" + spec.name.replace("_", "-"), **options)


def _add_initial_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--initial-set", type=_names, help="your own seeds in advance, by id, name or address"
    )


def _add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=int, help="threads (default: one for each core)")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run the test tasks on this Dask cluster"
    )


def _names(text: str) -> tuple[str, ...]:
    """Parse a list of names separated by commas. A name that holds one goes in double quotes."""
    cells = next(csv.reader([text.replace("\n", " ")], skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells if cell.strip())


def _share(text: str) -> float:
    """Parse a share written as 0.9, 90 or 90%."""
    try:
        value = float(text.removesuffix("%"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a share such as 0.9 or 90%") from None
    return value / 100 if value > 1 or text.endswith("%") else value


def _numbers(text: str) -> list[int]:
    try:
        return [int(name) for name in _names(text)]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of whole numbers") from None
