"""Every choice that shapes a result. Cache keys, URL parameters and flags all come from here."""

import math
from dataclasses import Field, dataclass, field, fields
from numbers import Integral, Real
from typing import Any, Final, Literal

from asm_core.errors import InputError

AUTO: Final = "auto"
MODELS_WITH_DIFFERENCE = ("audience", "varied", "weighted")
MODELS_WITH_COLUMNS = ("columns", "varied")
TASK_MODELS = ("paper", "trivalency", "audience", "weighted", "uniform", *MODELS_WITH_COLUMNS)
SETS_PER_NODE = {"quick": 48, "standard": 128, "high": 512}


class DefaultModel(str):
    """The name of a task model that nobody chose. A result then says what else could apply."""


def setting(
    default: Any,
    meaning: str,
    *,
    choices: tuple[str, ...] = (),
    low: float | None = None,
    high: float = math.inf,
    word: str | None = None,
) -> Any:
    """Declare a field of `Settings`, with its help text and the values that it allows.

    A number from `low` to `high` may also be the `word`.
    """
    rules = {"meaning": meaning, "choices": choices, "low": low, "high": high, "word": word}
    return field(default=default, metadata=rules)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The task model, the numbers of tasks, and the effort spent on each. A task is a product.

    It is frozen, and takes keywords only.

    Attributes:
        tasks: How a task's propagation probabilities are made. With "paper", each is `p_high` or
            `p_low` by a fair coin. With "trivalency", it is 0.1, 0.01 or 0.001. With "audience", a
            task spreads well in some communities. With "weighted", it varies at random around the
            weighted cascade, in which an arc is 1 ÷ the in-degree of its head. With "uniform",
            every arc is `p`. With "columns", it is one of the network's probability columns. With
            "varied", it varies at random around one column.
        p_high: A strong tie's probability in "paper" tasks.
        p_low: A weak tie's probability in "paper" tasks.
        p: Every tie's probability in "uniform" tasks.
        difference: How much "audience", "weighted" and "varied" tasks differ, from 0 to 1.
        usual_seeds: How many seeds a past campaign had.
        usual_reach: How many people those seeds reached, themselves included. If it is given, all
            products are scaled so that the `usual_seeds` best connected reach this many on the
            average past product. With "auto", a reach that suits the network's size is assumed.
        train_columns: The columns to train on. "varied" tasks use the first.
        test_columns: The columns to test on. Unlisted columns go to the other side, and by
            default each side gets half.
        train_tasks: The number of training tasks (the paper's m), unless they are columns.
        test_tasks: The number of test tasks, unless they are columns.
        test_on_training: Whether to test on the training tasks, which is the paper's objective.
        rounds: The number of Monte Carlo runs (worlds) for each test task.
        precision: The number of reverse-reachable sets: "quick", "standard" or "high".
        seed: The random seed, which fixes tasks, samples and worlds.
        objective: What to maximise: "spread" (people reached) or "profit".
        person_value: The value of a person reached, under profit.
        seed_cost: The cost of a seed, under profit.
        cost_model: "flat" for one cost for all, or "degree" for a cost of
            `seed_cost` × (1 + degree) ÷ (1 + mean degree).
        memory_mb: The memory for reverse-reachable sets, in MB.

    Raises:
        InputError: If a value is of the wrong kind or out of range.

    Example:
        >>> Settings(tasks="audience", train_tasks=20).precision
        'standard'
    """

    tasks: str = setting(DefaultModel("paper"), "the task model", choices=TASK_MODELS)
    p_high: float = setting(0.1, "the higher arc probability of paper tasks", low=0, high=1)
    p_low: float = setting(0.01, "the lower arc probability of paper tasks", low=0, high=1)
    p: float = setting(0.1, "the arc probability of uniform tasks", low=0, high=1)
    difference: float = setting(
        1.0, "how much audience, weighted and varied tasks differ, from 0 to 1", low=0, high=1
    )
    usual_seeds: int = setting(
        6, "the number of seeds that --usual-reach is for", low=1, high=10_000_000
    )
    usual_reach: float | Literal["auto"] | None = setting(
        None,
        "scale all probabilities so that the top-degree seeds have this spread; or 'auto'",
        low=1,
        high=1e9,
        word=AUTO,
    )
    train_columns: tuple[str, ...] = setting((), "the probability columns to train on")
    test_columns: tuple[str, ...] = setting((), "the probability columns to test on")
    train_tasks: int = setting(50, "the number of training tasks", low=1, high=10_000)
    test_tasks: int = setting(50, "the number of test tasks", low=1, high=10_000)
    test_on_training: bool = setting(False, "test on the training tasks themselves")
    rounds: int = setting(100, "Monte Carlo runs for each test task", low=1, high=1_000_000)
    precision: str = setting(
        "standard", "how many reverse-reachable sets to draw", choices=tuple(SETS_PER_NODE)
    )
    seed: int = setting(0, "random seed", low=0, high=2**32 - 1)
    objective: str = setting("spread", "what to maximise", choices=("spread", "profit"))
    person_value: float = setting(
        1.0, "the value of each node reached, for profit", low=0, high=1e9
    )
    seed_cost: float = setting(1.0, "the cost of a seed, for profit", low=0, high=1e9)
    cost_model: str = setting(
        "flat",
        "whether a seed's cost is the same for all, or grows with its degree",
        choices=("flat", "degree"),
    )
    memory_mb: int = setting(
        1500, "memory for reverse-reachable sets, in MB", low=16, high=1_000_000
    )

    def __post_init__(self) -> None:
        for spec in fields(self):
            value = getattr(self, spec.name)
            if isinstance(value, list):
                object.__setattr__(self, spec.name, tuple(value))
            check_setting(spec, getattr(self, spec.name))


def parse_setting(spec: Field[Any], text: str) -> Any:
    """Convert the text of a flag or a URL parameter to a setting's type.

    Text that is no number stays text, for `check_setting` to take or refuse.
    """
    if spec.metadata["low"] is None:
        return text
    try:
        return int(text) if isinstance(spec.default, int) else float(text)
    except ValueError:
        return text


def unused_settings(settings: Settings) -> dict[str, str]:
    """Return the settings that have no effect beside the others, each with the reason."""
    model, reach = settings.tasks, settings.usual_reach
    by_model = f"the products are made as {model}"
    no_tests = "the past products are tested on"
    rules = [  # names, whether they have no effect, and why
        ("p_high p_low", model != "paper", f"{by_model}, and not as paper"),
        ("p", model != "uniform", f"{by_model}, and not as uniform"),
        ("p", reach is not None, "the usual reach sets the strength"),
        ("difference", model not in MODELS_WITH_DIFFERENCE, by_model),
        ("train_columns", model not in MODELS_WITH_COLUMNS, by_model),
        ("test_columns", model != "columns", by_model),
        ("train_tasks test_tasks", model == "columns", "each column is one product"),
        ("test_tasks test_columns", settings.test_on_training, no_tests),
        ("usual_seeds", reach in (None, AUTO), "no usual reach is stated"),
        ("person_value seed_cost cost_model", settings.objective != "profit", "the goal is spread"),
    ]
    return {name: why for names, holds, why in rules[::-1] if holds for name in names.split()}


def check_setting(spec: Field[Any], value: object) -> None:
    """Raise an InputError unless the setting allows this value."""
    name, rules = spec.name.replace("_", "-"), spec.metadata
    if rules["choices"] and value not in rules["choices"]:
        raise InputError(f"{name} must be one of {', '.join(rules['choices'])}, not {value!r}.")
    if isinstance(spec.default, tuple) and not isinstance(value, tuple):
        raise InputError(f"{name} must be a list of names, not {value!r}.")
    if isinstance(spec.default, bool) and value not in (True, False):
        raise InputError(f"{name} must be true or false, not {value!r}.")
    if rules["low"] is not None and value is not spec.default and not _is_word(spec, value):
        whole = isinstance(spec.default, int)
        low, high = rules["low"], rules["high"]
        if not isinstance(value, Integral if whole else Real) or not low <= value <= high:
            kind = "a whole number" if whole else "a number"
            kind = f"{rules['word']} or {kind}" if rules["word"] else kind
            raise InputError(
                f"{name} must be {kind} from {low:,.0f} to {high:,.0f}, not {value!r}."
            )


def _is_word(spec: Field[Any], value: object) -> bool:
    return isinstance(value, str) and value == spec.metadata["word"]
