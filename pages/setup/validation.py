"""Validation of a set-up against a network, so that no control or URL can make it infeasible."""

from dataclasses import fields, replace

from asm_core.cascades.defaults import suited_to
from asm_core.cascades.tasks import task_counts
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.policies.catalogue import PAPER_POLICIES, POLICIES
from asm_core.runs.initial_set import check_initial_set
from asm_core.settings import AUTO, MODELS_WITH_COLUMNS, Settings, unused_settings
from pages.server import memory
from pages.setup import own_people
from pages.setup.parameters import Setup

EXTRA_POLICIES = tuple(key for key in POLICIES if key not in (*PAPER_POLICIES, "given"))


def validated(setup: Setup, network: Network) -> tuple[Setup, list[str]]:
    """Return the nearest set-up that is valid on this network, with notes on what was changed."""
    notes: list[str] = []

    def at_most(name: str, limit: int, reason: str) -> int:
        value: int = getattr(setup, name)
        # A default that does not fit is lowered without a note, as the visitor did not choose it.
        if value > limit and value != getattr(Setup, name):
            notes.append(
                f"{name.replace('_', '-')} = {value} is more than {reason}. Using {limit} instead."
            )
        return min(value, limit)

    def known(name: str, allowed: tuple[str, ...]) -> tuple[str, ...]:
        wanted: tuple[str, ...] = getattr(setup, name)
        if unknown := [each for each in wanted if each not in allowed]:
            notes.append(f"Left out of {name.replace('_', '-')}, as unknown: {', '.join(unknown)}.")
        return tuple(each for each in wanted if each in allowed)

    k = at_most("k", network.node_count, "the people in this network")
    tasks = setup.tasks
    if tasks not in (AUTO, *task_models(network)):
        notes.append(f"Such products ({tasks}) need a probability column; this network has none.")
        tasks = AUTO
    people = {_node(network, seed): seed for seed in setup.seeds}
    seeds = known("seeds", tuple(seed for node, seed in people.items() if node is not None))
    if len(seeds) > k:
        notes.append(f"Only the first k = {k} of your own seeds are used.")
    setup = replace(
        setup,
        k=k,
        l=at_most("l", k, "all the seeds"),
        usual_seeds=at_most("usual_seeds", network.node_count, "the people in this network"),
        waits=min(setup.waits, k),
        min_l=at_most("min_l", k, "all the seeds"),
        tasks=tasks,
        train_columns=known("train_columns", tuple(network.columns)),
        test_columns=known("test_columns", tuple(network.columns)),
        also=known("also", EXTRA_POLICIES),
        seeds=seeds[:k],
    )
    if setup.initial_set:
        setup, refusal = _with_own_people(setup, network)
        notes += [f"Your own people in advance are not used. {refusal}"] if refusal else []
    _, test_count = task_counts(network, settings_of(setup, network))
    product = at_most("product", test_count, "the new products")
    return replace(setup, product=product), notes


def _with_own_people(setup: Setup, network: Network) -> tuple[Setup, str]:
    """Set l to the initial set's size, or drop an invalid set. Return the set-up and any error."""
    try:
        nodes = own_people.find(setup, network, setup.initial_set)
        check_initial_set(nodes, network.names, setup.k)
    except InputError as error:
        return replace(setup, initial_set=()), str(error)
    people, l = own_people.spelled(setup, network, nodes), len(nodes)
    return replace(setup, initial_set=people, l=l, own_l=False), ""


def unused_parameters(setup: Setup, network: Network) -> list[str]:
    """Return a warning for each URL parameter that has no effect, given the others."""
    usual = replace(Setup(), usual_seeds=min(Setup.usual_seeds, network.node_count))
    return [
        f"The link's {name.replace('_', '-')} is not used, since {why}."
        for name, why in unused_settings(settings_of(setup, network)).items()
        if getattr(setup, name) not in (getattr(Setup, name), getattr(usual, name))
    ]


def task_models(network: Network) -> tuple[str, ...]:
    """List the task models that this network supports."""
    generated = ("audience", "paper", "weighted", "uniform", "trivalency")
    return (*generated, *MODELS_WITH_COLUMNS) if network.columns else generated


def settings_of(setup: Setup, network: Network) -> Settings:
    """Return the solver's settings, with automatic choices resolved for this network."""
    values = {spec.name: getattr(setup, spec.name) for spec in fields(Settings)}
    values["memory_mb"] = memory.budget_mb(setup.memory_mb)  # the URL keeps the uncapped value
    if setup.tasks == AUTO:
        del values["tasks"]
    return suited_to(network, Settings(**values))


def _node(network: Network, label: str) -> int | None:
    try:
        return network.position(label)
    except InputError:
        return None
