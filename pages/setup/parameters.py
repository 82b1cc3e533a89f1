"""The set-up that all pages share, and its encoding in a URL."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import Field, dataclass, fields
from typing import Any

from asm_core.advice.limits import Limits, further_policies
from asm_core.cascades.defaults import DASHBOARD_DEFAULTS as DEFAULTS
from asm_core.datasets.builtin import BUILT_INS
from asm_core.errors import InputError
from asm_core.policies.catalogue import having
from asm_core.settings import AUTO, TASK_MODELS, Settings, check_setting, parse_setting, setting

UPLOAD = "upload"
MOST_SEEDS, MOST_TASKS, MOST_ROUNDS = 200, 1_000, 2_000
_REPLAYED = having(button=True)
_CHARTS = ("l", "sure", "seeds", "check", "sources", "cost", "k", "past", "paper")
_SAMPLE_MB = 8_000  # a link must not be able to claim all of a server's memory


@dataclass(frozen=True, kw_only=True)
class Setup(Settings):
    """The solver's settings, with the graph, the budget and what each page is showing."""

    graph: str = setting("community", "the network", choices=(*BUILT_INS, UPLOAD))
    file: str = setting("", "the uploaded graph's name and checksum")
    read: tuple[str, ...] = setting((), "overrides for reading it, as name:value")
    k: int = setting(6, "seeds in all", low=1, high=MOST_SEEDS)
    l: int = setting(3, "seeds chosen in advance", low=0, high=MOST_SEEDS)
    initial_set: tuple[str, ...] = setting((), "the visitor's own seeds in advance, which set l")

    tasks: str = setting(AUTO, "how products are made", choices=(AUTO, *TASK_MODELS))
    train_tasks: int = setting(DEFAULTS["train_tasks"], "past products", low=1, high=MOST_TASKS)
    test_tasks: int = setting(DEFAULTS["test_tasks"], "new products", low=1, high=MOST_TASKS)
    rounds: int = setting(DEFAULTS["rounds"], "campaigns for each product", low=1, high=MOST_ROUNDS)
    memory_mb: int = setting(1500, "memory for samples, in MB", low=16, high=_SAMPLE_MB)
    seed_cost: float = setting(DEFAULTS["seed_cost"], "the cost of a seed", low=0, high=1e9)
    cost_file: str = setting("", "the uploaded cost file's name and checksum")

    play: str = setting("tgp", "what is replayed", choices=(*_REPLAYED, "race", "plan"))
    play_waits: int = setting(MOST_SEEDS, "the most waits in a replay", low=0, high=MOST_SEEDS)
    product: int = setting(1, "the test product replayed", low=1, high=MOST_TASKS)
    luck: int = setting(1, "the world replayed", low=1, high=10**9)
    step: int = setting(0, "the step at which a replay opens", low=0, high=10**6)

    chart: str = setting("l", "the chart shown", choices=_CHARTS)
    cost: str = setting("waits", "the cost charted", choices=("waits", "seconds"))
    rule: str = setting("keep", "what limits the plan", choices=("keep", "waits", "both"))
    keep: int = setting(95, "the percentage of the best reach to keep", low=50, high=100)
    waits: int = setting(2, "the most waits allowed", low=0, high=MOST_SEEDS)
    min_l: int = setting(0, "the fewest seeds to fix in advance", low=0, high=MOST_SEEDS)
    unknown_product: bool = setting(False, "nobody knows how the new product will spread")
    own_l: bool = setting(False, "the plan takes the visitor's l, and not the advised one")
    every_l: bool = setting(False, "run every l, however large k is")
    also: tuple[str, ...] = setting((), "further policies to chart")
    seeds: tuple[str, ...] = setting((), "the visitor's own seeds")

    lesson: int = setting(1, "the lesson shown", low=1, high=10)
    game: int = setting(1, "the game's round, which sets its product and luck", low=1, high=10**9)
    game_l: int = setting(0, "the seeds signed up before the game's product", low=0, high=3)
    notation: bool = setting(False, "show the paper's notation")
    picks: tuple[str, ...] = setting((), "the player's seeds in that round")

    @property
    def needed_policies(self) -> list[str]:
        """The policies, beyond the paper's, that the objective or an unknown task calls for."""
        return further_policies(self.objective, self.unknown_product)

    @property
    def limits(self) -> Limits:
        """The limits within which the adviser must choose a plan."""
        keep = 1.0 if self.rule == "waits" else self.keep / 100
        waits = None if self.rule == "keep" else self.waits
        return Limits(keep, waits, self.min_l, self.unknown_product)


def to_url(setup: Setup) -> dict[str, list[str]]:
    """Return the URL parameters for a set-up, leaving out every value that is the default."""
    values = {spec.name: getattr(setup, spec.name) for spec in fields(Setup)}
    return {
        _url_name(spec): [_spelled(part) for part in (value if type(value) is tuple else [value])]
        for spec in fields(Setup)
        if (value := values[spec.name]) != spec.default
    }


def from_url(parameters: Mapping[str, Sequence[str]]) -> tuple[Setup, list[str]]:
    """Parse a set-up from URL parameters, and return it with a warning for each bad value.

    A bad value falls back to its default.
    """
    values, notes = {}, []
    for spec in fields(Setup):
        if texts := parameters.get(_url_name(spec)):
            value = _parsed(spec, texts)
            try:
                check_setting(spec, value)
                values[spec.name] = value
            except InputError as error:
                usual = "none" if spec.default is None else _spelled(spec.default)
                notes.append(f"In this link, {error} Using {usual} instead.")
    return Setup(**values), notes


def _parsed(spec: Field[Any], texts: Sequence[str]) -> Any:
    """Convert a parameter's text to the field's type.

    Text that does not convert is returned unchanged, for validation to reject.
    """
    if isinstance(spec.default, tuple):
        return tuple(texts if spec.name == "initial_set" else dict.fromkeys(texts))
    text = texts[-1][:300]
    if isinstance(spec.default, bool):
        return {"true": True, "false": False, "1": True, "0": False}.get(text.lower(), text)
    return parse_setting(spec, text)


def _spelled(value: object) -> str:
    """Format a value for a URL."""
    if isinstance(value, float):
        return re.sub(r"\.0$", "", repr(value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _url_name(spec: Field[Any]) -> str:
    return spec.name.replace("_", "-")
