"""What a page works with: the set-up in force, its network, and the problem they make."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import streamlit as st

from asm_core.cascades.problem import CascadeProblem
from asm_core.datasets.builtin import BUILT_INS, read_built_in
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.reading.options import Reading, ReadOptions
from asm_core.settings import Settings
from pages.server import memory
from pages.setup import state, uploads
from pages.setup.parameters import UPLOAD, Setup
from pages.setup.validation import settings_of, validated

_LOOK_ALIKES = {"nethept": "coauthors"}  # shown while a graph is missing; else the default is


class ProblemKey(NamedTuple):
    """Equal only for visitors who hold the same file under the same name."""

    fingerprint: str
    title: str
    settings: Settings
    cost_file: str


@dataclass(frozen=True)
class Visit:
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
        wanted = self.setup.objective == "profit" and not self.missing
        return uploads.uploaded_costs(self.setup.cost_file) if wanted else None

    @cached_property
    def key(self) -> ProblemKey:
        network, cost_file = self.network, self.setup.cost_file if self.costs else ""
        return ProblemKey(network.fingerprint, network.title, self.settings, cost_file)

    @cached_property
    def problem(self) -> CascadeProblem:
        return _problem(self.key, self.network, self.costs)

    def showing(self, setup: Setup) -> "Visit":
        """The same problem in another view. It needs no session, so a download can use it."""
        other = replace(self, setup=setup)
        vars(other).update(key=self.key, problem=self.problem)
        return other

    @property
    def has_real_products(self) -> bool:
        return self.settings.tasks == "columns" and self.network.origin.columns != "invented"

    def under(self, settings: Settings) -> "Visit":
        """The same network with other settings."""
        return Visit(replace(self.setup, **vars(settings)), self.reading, self.missing)


def begin_visit(page: str) -> Visit:
    from_link = state.follow_link(page)
    setup = state.wanted()
    uploads.restore(setup)
    reading, missing = _reading(setup)
    shown = replace(setup, graph=_placeholder(setup), usual_reach=None) if missing else setup
    shown, notes = validated(shown, reading.network)
    if from_link and not missing:
        state.link_notes().extend(notes)
    # What a link asks of a missing graph is kept for when the graph arrives.
    state.publish(setup if missing else shown)
    return Visit(shown, reading, missing)


def _reading(setup: Setup) -> tuple[Reading, str]:
    if setup.graph == UPLOAD:
        if reading := uploads.uploaded_reading(setup.file, setup.read):
            return reading, ""
        name = uploads.name_in(setup.file)
        missing = f"This link needs the file {name}." if name else "This link needs a graph file."
    elif (download := BUILT_INS[setup.graph].download) and not download.find():
        missing = f"{download.name} is not on this computer yet."
    else:
        try:
            return built_in(setup.graph), ""
        except InputError as error:
            missing = str(error)
    return built_in(_placeholder(setup)), missing


def _placeholder(setup: Setup) -> str:
    return _LOOK_ALIKES.get(setup.graph, Setup.graph)


@st.cache_resource(max_entries=8, show_spinner=False)
def built_in(name: str) -> Reading:
    return read_built_in(name, ReadOptions())


@st.cache_resource(max_entries=4, ttl="1h", show_spinner="Making the products")
def _problem(key: ProblemKey, _network: Network, _costs: dict[str, float] | None) -> CascadeProblem:
    with memory.for_one_product(_network, key.settings):
        return CascadeProblem(_network, key.settings, costs=_costs)
