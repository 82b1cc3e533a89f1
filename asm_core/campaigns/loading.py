"""The reader of campaign files. Compiled kernels trust their arrays, so every value is checked."""

import math
import os
from collections.abc import Hashable
from typing import Any

import numpy as np

from asm_core.campaigns.archive import BROKEN, NOT_OURS, Archive
from asm_core.campaigns.history import KINDS, Entry
from asm_core.campaigns.record import Lists, Record
from asm_core.campaigns.saving import ARRAYS, FORMAT, VERSION
from asm_core.campaigns.setup import KNOWLEDGE, CampaignSetup, Product
from asm_core.campaigns.upgrade import from_version_1, with_later_fields
from asm_core.cascades.learning.belief import Belief
from asm_core.cascades.profit import Prices
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.policies.two_phase import Launch
from asm_core.reading import limits
from asm_core.results.intervals import Range
from asm_core.settings import SETS_PER_NODE

_MOST_AUDIENCES, _MOST_LEVELS, _MOST_MEMORY_MB = 26, 64, 8_000


class _Damaged(Exception):
    """A failed check, whose message names the part of the file at fault."""


def read_record(source: str | os.PathLike[str] | bytes) -> Record:
    """Read and validate a campaign file, and raise `InputError` if it is damaged."""
    archive = Archive(source)
    try:
        return _record(archive)
    except InputError:
        raise
    except _Damaged as error:
        cause = f"its {error} cannot be right"
    except KeyError as error:
        cause = f"a part is missing ({str(error.args[0])[:80]})"
    except (*BROKEN, TypeError, OverflowError):
        cause = "a part cannot be read"
    raise InputError(f"The campaign file is damaged: {cause}.")


def _record(archive: Archive) -> Record:
    about = archive.parsed("campaign.json")
    if about["format"] != FORMAT:
        raise InputError(NOT_OURS)
    if _number(about["version"], "version", 1, 10**9) > VERSION:
        raise InputError(
            f"This campaign was saved in format version {about['version']}, by a newer release. "
            f"This one reads up to version {VERSION}: upgrade to open it."
        )
    arrays = {
        name: np.frombuffer(archive.member(f"{name}.bin"), kind).copy()
        for name, kind in ARRAYS.items()
    }
    network = _network(about["network"], archive.parsed("people.json"), arrays)
    setup = _setup(about, network, arrays)
    history = archive.parsed("history.json")
    entries = tuple(_entry(entry, setup) for entry in history["entries"])
    lists = _lists(history["lists"], setup)
    launched = [entry.stage for entry in entries if entry.kind == "launch"]
    used = [*lists, *launched]
    _require(len(set(used)) == len(used) and all(lists.values()), "history")
    if about["version"] == 1:
        return from_version_1(setup, entries, lists)
    issued = _lists(history["issued"], setup)
    _require(set(used) <= set(issued), "history")
    return Record(setup, entries, issued, lists)


def _lists(lists: Any, setup: CampaignSetup) -> Lists:
    last = len(setup.launches) - 1
    stages = (_number(each["stage"], "list", 0, last) for each in lists)
    return {at: _list(each["people"], at, setup) for at, each in zip(stages, lists, strict=True)}


def _list(positions: Any, stage: int, setup: CampaignSetup) -> tuple[int, ...]:
    """Read a stage's seed list, which must be no longer than the plan allows.

    The limit matters because the work on a list is quadratic in its length.
    """
    places = sum(launch.size for launch in setup.launches[stage : stage + 1])
    _require(len(positions) <= places, "list of people to contact")
    return _people(positions, setup.network)


def _network(about: Any, people: Any, arrays: dict[str, Any]) -> Network:
    labels = tuple(map(_label, _typed(people["ids"], list, "people")))
    names = tuple(_typed(name, str, "names") for name in _typed(people["names"], list, "names"))
    _require(0 < len(set(labels)) == len(labels) == len(names), "people")
    tails, heads = (arrays[name].astype(np.int32) for name in ("tails", "heads"))
    _require(len(tails) == len(heads) and _within([tails, heads], 0, len(labels) - 1), "ties")
    _require((np.diff(tails.astype(np.int64) * len(labels) + heads) > 0).all(), "ties")
    _require((tails != heads).all(), "ties")
    directed = _typed(about["directed"], bool, "network")
    title = _typed(about["title"], str, "title")
    listed = _typed(people.get("addresses", []), list, "addresses")
    addresses = tuple(_typed(address, str, "addresses") for address in listed)
    _require(len(addresses) in (0, len(labels)), "addresses")
    last_active = [
        _typed(each, str, "people") for each in _typed(people.get("quiet", []), list, "people")
    ]
    _require(len(last_active) in (0, len(labels)), "people")
    quiet = {node: period for node, period in enumerate(last_active) if period}
    return Network(
        labels, names, tails, heads, directed, title=title, addresses=addresses, quiet=quiet
    )


def _setup(about: Any, network: Network, arrays: dict[str, Any]) -> CampaignSetup:
    nodes = network.node_count
    solver = about["solver"]
    prices = None
    stages = tuple(
        Launch(
            _people(stage["fixed"], network),
            _number(stage["picks"], "plan", 0, nodes),
            _number(stage["shortlist"], "plan", 0, nodes),
            _number(stage["draw"], "plan", 0.0, 1 - 2**-53),
        )
        for stage in about["plan"]["stages"]
    )
    sizes = [stage.size for stage in stages]
    _require(all(sizes) and sum(sizes) <= nodes and not any(s.fixed for s in stages[1:]), "plan")
    if about["person_value"] is not None:
        _require(len(arrays["costs"]) == nodes and _within(arrays["costs"], 0, 1e300), "costs")
        prices = Prices(_number(about["person_value"], "prices", 0.0, 1e9), arrays["costs"])
    _require(solver["precision"] in SETS_PER_NODE, "precision")
    return CampaignSetup(
        network,
        _product(with_later_fields(about["product"]), network, arrays),
        stages,
        _typed(about["plan"]["watches"], bool, "plan"),
        prices,
        _number(solver["seed"], "random seed", 0, 2**32 - 1),
        solver["precision"],
        min(_number(solver["memory_mb"], "memory budget", 16, 10**6), _MOST_MEMORY_MB),
    )


def _product(about: Any, network: Network, arrays: dict[str, Any]) -> Product:
    levels, weights = (np.array(about[name], float) for name in ("levels", "weights"))
    chances, audiences = arrays["chances"], arrays["audiences"]
    _require(levels.ndim == 2 and levels.shape == weights.shape, "belief")
    _require(0 < len(levels) <= _MOST_AUDIENCES and 0 < levels.shape[1] <= _MOST_LEVELS, "belief")
    _require(_within(levels, 0, 1e6) and _within(levels.max(axis=1), 1e-6, 1e6), "belief")
    _require(_within(weights, 0, 1) and np.allclose(weights.sum(axis=1), 1), "belief")
    _require(len(chances) == network.arc_count and _within(chances, 0, 1), "probabilities")
    _require(len(audiences) == network.node_count, "audiences")
    _require(np.array_equal(np.unique(audiences), np.arange(len(levels))), "audiences")
    _require(about["knowledge"] in KNOWLEDGE, "product")
    return Product(
        about["knowledge"],
        _typed(about["name"], str, "product"),
        _typed(about["basis"], str, "product"),
        Belief(chances, audiences, levels, weights),
        _number(about["sample"], "product", 0, 10**6),
        _typed(about["invented"], bool, "product"),
        _range(about["promise"], network),
        _typed(about["back_tested"], bool, "product"),
        _typed(about["invented_chances"], bool, "product"),
    )


def _range(ends: Any, network: Network) -> Range | None:
    if ends is None:
        return None
    mean, low, high = _typed(ends, list, "forecast")
    low, high = (_number(end, "forecast", 0, network.node_count) for end in (low, high))
    return Range(_number(mean, "forecast", 0.0, network.node_count), low, high)


def _entry(entry: Any, setup: CampaignSetup) -> Entry:
    kind, network = entry["kind"], setup.network
    stage = _number(entry["stage"], "history", 0, len(setup.launches))
    people = _people(entry["people"], network)
    listed = _list(entry["listed"], stage, setup)
    if kind == "chosen again":
        _list(entry["people"], stage, setup)
    sizes = {"replaced": 2, "declined": 1}
    _require(kind in KINDS and len(people) == sizes.get(kind, len(people)), "history")
    _require(listed or kind != "launch", "history")
    _require(kind != "replaced" or people[0] in listed, "history")
    return Entry(
        kind,
        people,
        listed,
        stage,
        _typed(entry["date"], str, "history"),
        _number(entry["expected"], "history", 0.0, network.node_count + 1),
        _typed(entry["simulated"], bool, "history"),
    )


def _people(positions: Any, network: Network) -> tuple[int, ...]:
    listed = _typed(positions, list, "list of people")
    people = tuple(_number(each, "list of people", 0, network.node_count - 1) for each in listed)
    _require(len(set(people)) == len(people), "list of people")
    return people


def _label(value: Any, depth: int = 0) -> Hashable:
    """Read a node's label, turning JSON's lists back into tuples."""
    _require(isinstance(value, list | str | int | float) and depth <= limits.NESTING.most, "people")
    _require(type(value) is not float or math.isfinite(value), "people")
    label: Hashable = tuple(_label(v, depth + 1) for v in value) if type(value) is list else value
    return label


def _number(value: Any, part: str, low: float, high: float) -> Any:
    """Read a number from `low` to `high`. It must be an int if `low` is one."""
    _require(type(value) in (int, type(low)) and low <= value <= high, part)
    return type(low)(value)


def _typed(value: Any, kind: type, part: str) -> Any:
    _require(type(value) is kind, part)
    return value


def _within(values: Any, low: float, high: float) -> bool:
    values = np.asarray(values)
    return bool(((low <= values) & (values <= high)).all())


def _require(condition: object, part: str) -> None:
    """Raise `_Damaged` for this part of the file unless the condition holds."""
    if not condition:
        raise _Damaged(part)
