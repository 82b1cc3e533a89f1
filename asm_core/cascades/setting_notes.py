"""Notes for a caller whose settings did not do what they might expect."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import fields
from typing import Any

from asm_core.cascades.defaults import (
    DASHBOARD_DEFAULTS,
    default_tasks,
    has_own_products,
    starting_settings,
)
from asm_core.cascades.tasks import Tasks
from asm_core.networks.network import Network
from asm_core.settings import AUTO, MODELS_WITH_COLUMNS, DefaultModel, Settings, unused_settings

Spelling = Callable[[Mapping[str, Any]], str]  # writes settings as the caller would type them


def as_keywords(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in values.items())


def as_flags(values: Mapping[str, Any]) -> str:
    def written(value: Any) -> str:
        if isinstance(value, tuple):
            return ",".join(value)
        return f"{value:g}" if isinstance(value, float) else str(value)

    return " ".join(f"--{name.replace('_', '-')} {written(values[name])}" for name in values)


def setting_notes(
    network: Network,
    settings: Settings,
    tasks: Tasks,
    spell: Spelling = as_keywords,
    given: Collection[str] | None = None,
) -> list[str]:
    """Return notes on unused settings, defaults that differ elsewhere, and implausible strength.

    `given` names the settings that the caller gave. By default, those are the ones that differ from
    their defaults.
    """
    if given is None:
        given = [
            each.name for each in fields(Settings) if vars(settings)[each.name] != each.default
        ]
    notes, model, suited = [], settings.tasks, default_tasks(network)
    unused = {name: why for name, why in unused_settings(settings).items() if name in given}
    for why in dict.fromkeys(unused.values()):
        values = {name: vars(settings)[name] for name in given if unused.get(name) == why}
        notes.append(f"Not used, since {why}: {spell(values)}.")
    if model == "varied" and len(settings.train_columns) > 1:
        notes.append(f"Varied products use only the first column, {settings.train_columns[0]}.")
    if has_own_products(network) and model not in MODELS_WITH_COLUMNS:
        notes.append(
            f"The network's own probabilities are not used by {spell({'tasks': model})}. "
            f"To use them, give {spell({'tasks': suited})}."
        )
    elif isinstance(model, DefaultModel) and suited != Settings.tasks:
        notes.append(
            f"No task model was named, so this used {spell({'tasks': model})}. On this network the "
            f"default is {suited} in the dashboard and in asm plan, but {Settings.tasks} in Python."
        )
    if settings.objective == "profit" and "seed_cost" not in given:
        notes.append(
            f"This used {spell({'seed_cost': settings.seed_cost})}. The dashboard's default is "
            f"{DASHBOARD_DEFAULTS['seed_cost']:g}."
        )
    if better := better_settings(network, settings, tasks):
        notes.append(
            f"The assumed strength is {tasks.implausibility}. For one that suits this network, "
            f"give {spell(better)}."
        )
    return notes


def better_settings(network: Network, settings: Settings, tasks: Tasks) -> dict[str, Any]:
    """Return the settings that fix an implausible strength, unless the user chose that strength.

    A task model that the user chose is kept.
    """
    chances = settings.p_high, settings.p_low
    is_named = settings.usual_reach is not None or settings.tasks in ("uniform", "weighted")
    is_named |= settings.tasks == "paper" and chances != (Settings.p_high, Settings.p_low)
    if is_named or not tasks.implausibility:
        return {}
    is_open = isinstance(settings.tasks, DefaultModel) and not has_own_products(network)
    return starting_settings(network) if is_open else {"usual_reach": AUTO}
