"""A page's context: the current set-up, its network, and the problem that they define."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import streamlit as st

from asm_core.advice.limits import Limits
from asm_core.cascades.problem import CascadeProblem
from asm_core.datasets.builtin import BUILT_INS, read_built_in
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.reading.options import Reading, ReadOptions
from asm_core.settings import Settings
from pages.server import memory
from pages.setup import own_people, state, uploads
from pages.setup.parameters import UPLOAD, Setup
from pages.setup.starting import started
from pages.setup.validation import settings_of, unused_parameters, validated

# What is shown while a graph is missing. For a graph not listed here, it is the default graph.
_PLACEHOLDERS = {"nethept": "coauthors"}


class ProblemKey(NamedTuple):
    """The key under which a problem is cached.

    Visitors share a key only if they hold the same file, under the same name and settings.
    """

    fingerprint: str
    title: str
    settings: Settings
    cost_file: str


@dataclass(frozen=True)
class Visit:
    """The context of one script run: a valid set-up, its network and their problem."""

    setup: Setup
    reading: Reading
    missing: str  # why the graph asked for is not the one shown; empty if it is

    @property
    def network(self) -> Network:
        return self.reading.network

    @cached_property
    def settings(self) -> Settings:
        return settings_of(self.setup, self.network)

    @cached_property
    def costs(self) -> dict[str, float] | None:
        """Each node's cost, if the objective is profit and a cost file is loaded."""
        wanted = self.setup.objective == "profit" and not self.missing
        return uploads.uploaded_costs(self.setup.cost_file) if wanted else None

    @cached_property
    def initial(self) -> tuple[int, ...]:
        """The visitor's own initial set, as node indices. It is empty if the policy chooses it."""
        return tuple(own_people.find(self.setup, self.network, self.setup.initial_set))

    @property
    def limits(self) -> Limits:
        """The set-up's limits on a plan, including the visitor's own initial set."""
        return replace(self.setup.limits, initial=self.initial or None)

    @cached_property
    def key(self) -> ProblemKey:
        network = self.network
        cost_file = self.setup.cost_file if self.costs else ""
        return ProblemKey(network.fingerprint, network.title, self.settings, cost_file)

    @cached_property
    def problem(self) -> CascadeProblem:
        return _problem(self.key, self.network, self.costs)

    def showing(self, setup: Setup) -> "Visit":
        """Return a visit to the same problem, with a set-up that displays it differently.

        The problem is carried over, so the new visit needs no session, and a download can use it.
        """
        other = replace(self, setup=setup)
        vars(other).update(key=self.key, problem=self.problem, initial=self.initial)
        return other

    @property
    def has_real_products(self) -> bool:
        return self.settings.tasks == "columns" and self.network.origin.columns != "invented"

    def under(self, settings: Settings) -> "Visit":
        """Return a visit to the same network, with other settings."""
        return Visit(replace(self.setup, **vars(settings)), self.reading, self.missing)


def begin_visit() -> Visit:
    """Build this run's visit from the URL, the session and the browser, and update the URL."""
    state.follow_link()
    setup = state.wanted()
    uploads.restore(setup)
    reading, missing = _reading(setup)
    if missing:
        shown = replace(setup, graph=_placeholder(setup), usual_reach=None, initial_set=())
    else:
        shown = started(setup, reading.network)
    had_people = shown.initial_set
    shown, notes = validated(shown, reading.network)
    if had_people and not shown.initial_set and not state.is_link_unchecked():
        state.note(" ".join(notes))  # such as after the file is parsed differently
    if not missing:  # a link's file may come from the browser some runs later
        state.note_on_link([*notes, *unused_parameters(shown, reading.network)])
    # Keep the URL's parameters for a missing graph until that graph arrives.
    state.publish(setup if missing else shown)
    return Visit(shown, reading, missing)


def _reading(setup: Setup) -> tuple[Reading, str]:
    """Return the set-up's graph and no message, or else a placeholder and why it is shown."""
    download = None if setup.graph == UPLOAD else BUILT_INS[setup.graph].download
    if setup.graph == UPLOAD:
        if reading := uploads.uploaded_reading(setup.file, setup.read):
            return reading, ""
        name = uploads.name_in(setup.file)
        missing = f"This link needs the file {name}." if name else "This link needs a graph file."
    elif download and not download.find():
        missing = f"{download.name} is not on this computer yet."
    else:
        try:
            return built_in(setup.graph), ""
        except InputError as error:
            missing = str(error)
    return built_in(_placeholder(setup)), missing


def _placeholder(setup: Setup) -> str:
    return _PLACEHOLDERS.get(setup.graph, Setup.graph)


@st.cache_resource(max_entries=8, show_spinner=False)
def built_in(name: str) -> Reading:
    """Load a built-in graph, cached for all visitors."""
    return read_built_in(name, ReadOptions())


@st.cache_resource(max_entries=4, ttl="1h", show_spinner="Making the products")
def _problem(key: ProblemKey, _network: Network, _costs: dict[str, float] | None) -> CascadeProblem:
    with memory.for_one_product(_network, key.settings):
        problem = CascadeProblem(_network, key.settings, costs=_costs)
    problem.setting_notes = []  # a URL's are shown on load, and the controls show the rest
    return problem
